"""DXF: the plan at full size or over the building's drawing."""

import io
import math

from ezdxf.document import Drawing as DxfDocument
from ezdxf.filemanagement import new
from ezdxf.math import Matrix44

from flpdesigner.io.building.units import UNIT_CODES, planning_unit
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.picture import draw_picture
from flpdesigner.io.drawing.plan import ScaledPlan
from flpdesigner.io.drawing.shapes import (
    DASH,
)
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.dxf_entities import (
    APPLICATION,
    LAYERS,
    TEXT_STYLE,
    EntityWriter,
    moved_extent,
)
from flpdesigner.io.export.formats import Output
from flpdesigner.model import Rect, bounding_rect
from flpdesigner.model.drawing_place import DrawingPlace, DrawingUnit
from flpdesigner.model.geometry import gap

WINDOW_ASPECT = 1.3  # The opening view shows everything in a window at least this wide.


def write_dxf(subject: Subject, options: ExportOptions) -> Output:
    drawing = draw_picture(subject, options, for_cad=True)
    project, pixel = subject.project, 1 / drawing.scale.zoom
    own_places = [floor.drawing for floor in project.floors if floor.drawing]
    place = project.drawing or next(iter(own_places), None) if options.origin == "drawing" else None
    if place:
        document = _new_document(place.unit, pixel * place.scale)
    else:
        document = _new_document(project.unit, pixel)
    writer, notices = EntityWriter(document, project, subject.layout, pixel), list[str]()
    if not (place and own_places):
        extent = writer.add(drawing.layers, drawing.extent, _matrix(place))
    else:
        writer.add({"legend": drawing.layers["legend"]}, drawing.extent, _matrix(place))
        plans = [ScaledPlan(storey, options, drawing.scale, True) for storey in subject.storeys]
        extent, notices = _add_floors(writer, plans, place)
    _open_on(document, extent)
    stream = io.StringIO()
    document.write(stream)
    return Output(document.encode(stream.getvalue()), tuple(notices))


def _add_floors(
    writer: EntityWriter, plans: list[ScaledPlan], sheet: DrawingPlace
) -> tuple[Rect, list[str]]:
    """Each where it lay in its own drawing. Returns their extent, and notices."""
    extents, hidden = list[Rect](), []
    for plan in plans:
        floor = plan.subject.storey
        assert floor is not None
        matrix = _matrix(floor.drawing, floor.rect) if floor.drawing else _matrix(sheet)
        extent = moved_extent(floor.rect, matrix)
        covers = any(
            gap(extent, other) < -0.1 * min(extent.width, extent.height) for other in extents
        )
        writer.add(plan.layers(), floor.rect, matrix, floor.name * covers)
        hidden += [floor.name] * covers
        extents.append(extent)
    notice = (
        f"In their drawings the floors lie on each other, so {', '.join(hidden)} "
        f"{'have' if hidden[1:] else 'has'} layers with the floor's name, which are switched off. "
        "With the floor's corner as the origin, all lie side by side."
    )
    return bounding_rect(extents), [notice] * bool(hidden)


def _new_document(unit: DrawingUnit | None, pixel: float) -> DxfDocument:
    document = new("R2010", units=UNIT_CODES[unit] if unit else 0)
    document.header["$MEASUREMENT"] = int(planning_unit(unit or "m") == "m")
    document.header["$LWDISPLAY"] = 1
    document.appids.add(APPLICATION)
    document.styles.add(TEXT_STYLE, font="arial.ttf")
    line, space = (length * pixel for length in DASH)
    document.linetypes.add("DASHED", [line + space, line, -space], description="Dashed")
    for name, (colour, weight) in LAYERS.items():
        document.layers.add(name, color=colour, lineweight=weight)
    return document


def _matrix(place: DrawingPlace | None, floor: Rect | None = None) -> Matrix44 | None:
    """From the sheet to a drawing, in which the place is that of the floor's corner."""
    return place and Matrix44.chain(
        Matrix44.translate(-floor.x, -floor.y, 0) if floor else Matrix44(),
        Matrix44.scale(place.scale),
        Matrix44.z_rotate(math.radians(place.angle)),
        Matrix44.translate(place.x, place.y, 0),
    )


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
