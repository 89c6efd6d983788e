"""DXF: the plan at full size or over the building's drawing, on layers whose names never change."""

import io
import json
import math
import re
from collections.abc import Sequence

from ezdxf.document import Drawing as DxfDocument
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.lldxf.const import BYLAYER, VALID_DXF_LINEWEIGHTS
from ezdxf.math import Matrix44

from flpdesigner.io.building.units import UNIT_CODES, planning_unit
from flpdesigner.io.drawing.fonts import CAP_HEIGHT
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.picture import draw_picture
from flpdesigner.io.drawing.scale import PIXELS_PER_MM
from flpdesigner.io.drawing.shapes import DASH, Box, Dot, Group, LayerName, Lines, Polygon, Text
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.formats import Output
from flpdesigner.model import Rect
from flpdesigner.model.drawing_place import DrawingPlace, DrawingUnit
from flpdesigner.model.geometry import Point

APPLICATION = "FLPDESIGNER"
# LibreCAD takes a style's name for its font's, and "unicode" is its font with the most scripts.
TEXT_STYLE = "unicode"
LONGEST_TEXT = 250  # DXF readers need not take more than 255 characters in a value.
WINDOW_ASPECT = 1.3  # The opening view shows everything in a window at least this wide.
FLOW_WIDTH_SHARE = 0.6  # Flows are opaque in most CAD programs, so they are drawn thinner.
HATCH_SCALE = 4  # Pixels for a unit of the pattern ANSI31, whose lines are 3.175 units apart.
FIXED_AISLE_COLOUR = 30

# Colour number, readable on black and on white, and line weight in hundredths of a millimetre.
LAYERS = {
    "FACILITY": (7, 50),
    "OCCUPIED": (8, 25),
    "DEPARTMENTS": (150, 35),
    "LABELS": (7, 18),
    "PINS": (150, 18),
    "OUTSIDE": (9, 13),
    "WALLS": (7, 35),
    "COLUMNS": (7, 25),
    "CORRIDORS": (43, 13),
    "DOORWAYS": (32, 25),
    "LIFTS": (170, 25),
    "SERVICE": (94, 13),
    "SYMBOLS": (150, 13),
    "FLOOR_NAMES": (7, 25),
    "UNREACHED": (1, 13),
    "PRODUCTS": (210, 35),
    "ZONES": (200, 25),
    "AISLES": (42, 18),
    "AISLE_EDGES": (42, 35),
    "TRAFFIC": (153, 13),
    "DOORS": (94, 18),
    "ENTRANCES": (94, 35),
    "FLOWS": (35, 13),
    "MOVES": (30, 35),
    "DIMENSIONS": (7, 13),
    "LEGEND": (7, 18),
}
_RENAMED = {"walls": "FACILITY", "inner_walls": "WALLS"}
_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}


def write_dxf(subject: Subject, options: ExportOptions) -> Output:
    drawing = draw_picture(subject, options, for_cad=True)
    pixel = 1 / drawing.scale.zoom
    place = subject.project.drawing if options.origin == "drawing" else None
    if place:
        document = _new_document(place.unit, pixel * place.scale)
    else:
        document = _new_document(subject.project.unit, pixel)
    writer = _Writer(document.modelspace(), pixel, bool(subject.project.rows))
    for layer, groups in drawing.layers.items():
        if layer != "floor":  # Only a background colour; "walls" has the same outline.
            for group in groups:
                writer.add_group(layer, group)
    _open_on(document, _move(document, drawing.extent, place) if place else drawing.extent)
    stream = io.StringIO()
    document.write(stream)
    return Output(document.encode(stream.getvalue()))


def plain(text: str) -> str:
    """Text in which CAD finds no code: neither %%d nor ^J nor \\U+00B0."""
    if len(text) > LONGEST_TEXT:
        text = text[: LONGEST_TEXT - 1] + "…"
    # Readers disagree on how to escape a per cent sign, but none shows a zero-width space.
    text = re.sub(r"%(?=%[%\dcdkopu])", "%\u200b", text, flags=re.IGNORECASE)
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text).replace("^", "^ ")


def _new_document(unit: DrawingUnit | None, pixel: float) -> DxfDocument:
    document = new("R2010", units=UNIT_CODES[unit] if unit else 0)
    document.header["$MEASUREMENT"] = int(planning_unit(unit or "m") == "m")
    document.header["$LWDISPLAY"] = 1
    document.appids.add(APPLICATION)
    document.styles.add(TEXT_STYLE, font="arial.ttf")
    line, gap = (length * pixel for length in DASH)
    document.linetypes.add("DASHED", [line + gap, line, -gap], description="Dashed")
    for name, (colour, weight) in LAYERS.items():
        document.layers.add(name, color=colour, lineweight=weight)
    return document


def _move(document: DxfDocument, extent: Rect, place: DrawingPlace) -> Rect:
    """Put everything where the floor lies in its drawing, and give the extent there."""
    matrix = Matrix44.chain(
        Matrix44.scale(place.scale),
        Matrix44.z_rotate(math.radians(place.angle)),
        Matrix44.translate(place.x, place.y, 0),
    )
    for entity in document.modelspace():
        entity.transform(matrix)
    xs, ys = zip(*(place.to_drawing(x, y) for x, y in _corners(extent)), strict=True)
    return Rect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def _open_on(document: DxfDocument, extent: Rect) -> None:
    space = document.modelspace()
    low, high = (extent.x, extent.y), (extent.right, extent.top)
    space.reset_extents((*low, 0), (*high, 0))
    space.reset_limits(low, high)
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (*low, 0), (*high, 0)
    # LibreCAD puts the window's upper right corner at twice the centre, so that is made true.
    x, y = extent.right / 2, extent.top / 2
    if max(abs(extent.x), abs(extent.y)) > max(extent.width, extent.height) / 2:
        x, y = extent.centre  # Far from the origin, that view would show the plan as a dot.
    half_width, half_height = max(x - extent.x, extent.right - x), max(y - extent.y, extent.top - y)
    height = 2 * max(half_height, half_width / WINDOW_ASPECT)
    document.set_modelspace_vport(height, (x, y), dxfattribs={"aspect_ratio": WINDOW_ASPECT})


class _Writer:
    def __init__(self, space: Modelspace, pixel: float, in_rows: bool) -> None:
        self._space, self._pixel, self._in_rows = space, pixel, in_rows

    def add_group(self, source: LayerName, group: Group) -> None:
        layer = _RENAMED.get(source, source.upper())
        named = source not in ("walls", "traffic", "legend")
        texts = (shape for shape in group.shapes if isinstance(shape, Text))
        for shape in group.shapes:
            match shape:
                case Box() if source == "aisles" and self._in_rows:
                    pass  # That aisle has no true width, only a line.
                case Box(rect, pen=None):
                    self._add_solid(_corners(rect), layer)
                case Box(rect):
                    outline = self._add_polyline(_corners(rect), layer, closed=True)
                    if named:
                        _attach_name(outline, group.name)
                    if shape.hatch:
                        self._add_hatch(rect, layer)
                    if source in ("columns", "inner_walls", "entrances"):
                        self._add_solid(_corners(rect), layer)
                    if source == "aisles" and group.name.startswith("Fixed"):
                        outline.dxf.color = FIXED_AISLE_COLOUR
                case Polygon(corners):
                    outline = self._add_polyline(corners, layer, closed=True)
                    if named:
                        _attach_name(outline, group.name)
                case Lines():
                    self._add_lines(shape, layer)
                case Dot(at, radius):
                    attributes = {"layer": layer if source == "legend" else "PINS"}
                    self._space.add_circle(at, radius * self._pixel, attributes)
        for text in texts:
            self._add_text(text, "LABELS" if source in ("departments", "occupied") else layer)

    def _add_polyline(self, path: Sequence[Point], layer: str, closed: bool = False) -> DXFGraphic:
        if len(path) > 3 and path[0] == path[-1]:
            path, closed = path[:-1], True
        return self._space.add_lwpolyline(path, close=closed, dxfattribs={"layer": layer})

    def _add_solid(self, corners: Sequence[Point], layer: str) -> None:
        a, b, c, d = corners
        self._space.add_solid([a, b, d, c], {"layer": layer})  # DXF wants them crosswise.

    def _add_hatch(self, rect: Rect, layer: str) -> None:
        hatch = self._space.add_hatch(BYLAYER, {"layer": layer})
        hatch.set_pattern_fill("ANSI31", BYLAYER, scale=HATCH_SCALE * self._pixel)
        hatch.paths.add_polyline_path(_corners(rect))

    def _add_lines(self, lines: Lines, layer: str) -> None:
        for path in lines.paths:
            line = self._add_polyline(path, layer)
            if lines.pen.dashed:
                line.dxf.linetype = "DASHED"
            elif lines.pen.rounded:
                line.dxf.const_width = lines.pen.width * self._pixel
            elif lines.pen.opacity < 1:
                weight = 100 * FLOW_WIDTH_SHARE * lines.pen.width / PIXELS_PER_MM
                line.dxf.lineweight = min(VALID_DXF_LINEWEIGHTS, key=lambda w: abs(w - weight))
                line.transparency = 1 - lines.pen.opacity

    def _add_text(self, text: Text, layer: str) -> None:
        (x, y), turned = text.at, text.label.turned
        for number, (line, size, below) in enumerate(text.label.placed_lines()):
            is_detail = number == len(text.label.lines)
            entity = self._space.add_text(
                plain(line),
                height=CAP_HEIGHT * size * self._pixel,
                rotation=90 * turned,
                dxfattribs={"layer": "DIMENSIONS" if is_detail else layer, "style": TEXT_STYLE},
            )
            shift = below * self._pixel
            at = (x + shift, y) if turned else (x, y - shift)
            entity.set_placement(at, align=_ALIGNMENTS[text.anchor])


def _corners(rect: Rect) -> list[tuple[float, float]]:
    return [(rect.x, rect.y), (rect.right, rect.y), (rect.right, rect.top), (rect.x, rect.top)]


def _attach_name(entity: DXFGraphic, name: str) -> None:
    """The exact name as a JSON string in extended data, for programs that read the drawing."""
    text = json.dumps(name).replace("^", "\\u005e")
    chunks = (text[i : i + LONGEST_TEXT] for i in range(0, len(text), LONGEST_TEXT))
    entity.set_xdata(APPLICATION, [(1000, chunk) for chunk in chunks])
