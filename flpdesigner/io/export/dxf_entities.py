"""A drawing's shapes as DXF entities, on layers whose names never change."""

import json
import re
from collections.abc import Sequence
from itertools import chain, count

from ezdxf.document import Drawing as DxfDocument
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.const import BYLAYER, VALID_DXF_LINEWEIGHTS
from ezdxf.math import Matrix44

from flpdesigner.io.drawing.fonts import CAP_HEIGHT
from flpdesigner.io.drawing.scale import PIXELS_PER_MM
from flpdesigner.io.drawing.shapes import (
    Box,
    Dot,
    Group,
    LayerName,
    Layers,
    Lines,
    Polygon,
    Text,
)
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.model.geometry import Point

APPLICATION = "FLPDESIGNER"
# LibreCAD takes a style's name for its font's, and "unicode" is its font with the most scripts.
TEXT_STYLE = "unicode"
LONGEST_TEXT = 250  # DXF readers need not take more than 255 characters in a value.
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
_NOT_IN_NAME = re.compile(r'[<>/\\":;?*|,=`^%\x00-\x1f\x7f-\x9f\ud800-\udfff]')
_ALIGNMENTS = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}


class EntityWriter:
    def __init__(
        self, document: DxfDocument, project: Project, layout: Layout, pixel: float
    ) -> None:
        self._document, self._space, self._pixel = document, document.modelspace(), pixel
        self._project, self._layout, self._in_rows = project, layout, bool(project.rows)

    def add(
        self, layers: Layers, extent: Rect, matrix: Matrix44 | None, hidden_as: str = ""
    ) -> Rect:
        """Returns the extent as it is moved. With `hidden_as`, layers get that name and are off."""
        first = len(self._space)
        for layer, groups in layers.items():
            for group in groups if layer != "floor" else ():  # "walls" has the same outline.
                if layer == "symbols":
                    self._add_symbol(group.name)
                else:
                    self._add_group(layer, group)
        for entity in list(self._space)[first:]:
            if matrix is not None:
                entity.transform(matrix)
            if hidden_as:
                entity.dxf.layer = self._hidden_layer(entity.dxf.layer, hidden_as)
        return moved_extent(extent, matrix)

    def _hidden_layer(self, layer: str, suffix: str) -> str:
        name, layers = f"{layer}-{_table_name(suffix)}", self._document.layers
        if name not in layers:
            colour, weight = LAYERS[layer]
            layers.add(name, color=colour, lineweight=weight).off()
        return name

    def _add_symbol(self, name: str) -> None:
        """A block of the unturned machine about its middle, inserted with its turn."""
        department, blocks = self._project.department(name), self._document.blocks
        rect = department.facing(self._layout[name])
        width, height = (rect.height, rect.width) if rect.turn % 180 else (rect.width, rect.height)
        stem = _table_name(name)
        titles = chain([stem], (f"{stem}_{number}" for number in count(2)))
        block = blocks.new(next(title for title in titles if title not in blocks))
        for line in department.symbol:
            points = [((x - 0.5) * width, (y - 0.5) * height) for x, y in line]
            closed = len(points) > 3 and points[0] == points[-1]
            block.add_lwpolyline(points[: len(points) - closed], close=closed)
        attributes = {"layer": "SYMBOLS", "rotation": rect.turn}
        _attach_name(self._space.add_blockref(block.name, rect.centre, attributes), name)

    def _add_group(self, source: LayerName, group: Group) -> None:
        layer = _RENAMED.get(source, source.upper())
        named = source not in ("walls", "traffic", "legend")
        texts = (shape for shape in group.shapes if isinstance(shape, Text))
        for shape in group.shapes:
            match shape:
                case Box() if source == "aisles" and self._in_rows:
                    pass  # That aisle has no true width, only a line.
                case Box(rect, pen=None) if shape.hatch:
                    self._add_hatch(rect, layer)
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


def plain(text: str) -> str:
    """Text in which CAD finds no code: neither %%d nor ^J nor \\U+00B0."""
    if len(text) > LONGEST_TEXT:
        text = text[: LONGEST_TEXT - 1] + "…"
    # Readers disagree on how to escape a per cent sign, but none shows a zero-width space.
    text = re.sub(r"%(?=%[%\dcdkopu])", "%\u200b", text, flags=re.IGNORECASE)
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text).replace("^", "^ ")


def moved_extent(extent: Rect, matrix: Matrix44 | None) -> Rect:
    if matrix is None:
        return extent
    xs, ys, _ = zip(*matrix.transform_vertices(_corners(extent)), strict=True)
    return Rect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def _table_name(text: str) -> str:
    """As a layer or a block may be called."""
    return _NOT_IN_NAME.sub("_", text).strip()[:100] or "_"
