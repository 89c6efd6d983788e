"""A plan fitted into part of a page, to be compared with others and not to be measured."""

from dataclasses import replace

from flpdesigner.io.drawing import building
from flpdesigner.io.drawing.floor import floor_cells
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.page import place
from flpdesigner.io.drawing.plan import ScaledPlan
from flpdesigner.io.drawing.scale import Scale
from flpdesigner.io.drawing.shapes import Drawing, Shape, all_shapes
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

PADDING = 4.0  # Pixels around each floor.


def fitting_zoom(subject: Subject, box: Rect) -> float:
    return _cells(subject, box)[0]


def height_needed(subject: Subject, box: Rect) -> float:
    """As much of the box's height as the plan takes."""
    zoom, middles = _cells(subject, box)
    tallest = max(storey.extent.height for storey in subject.storeys) * zoom
    rims = building.rim(subject.project) + building.side_rim(subject.project) + 2 * PADDING
    return min(box.height, middles[-1][1] - middles[0][1] + tallest + rims + 1)


def small_plan(
    subject: Subject,
    options: ExportOptions,
    box: Rect,
    marked: frozenset[str] = frozenset(),
    zoom: float | None = None,
) -> list[Shape]:
    """In page pixels. It is as large as `box` allows, unless a smaller `zoom` is given."""
    subject = subject.with_readable_rows(zoom or fitting_zoom(subject, box))
    arches_out = ScaledPlan(subject, options).extent.height > 1.01 * subject.extent.height
    flows = "none" if arches_out else options.flows
    options = replace(options, dimensions=False, flows=flows, products=())
    largest, middles = _cells(subject, box)
    scale, shapes = Scale(min(zoom or largest, largest)), list[Shape]()
    for storey, (x, y) in zip(subject.storeys, middles, strict=True):
        extent = storey.extent
        drawing = Drawing(
            ScaledPlan(storey, options, scale, marked=marked, is_small=True).layers(), extent, scale
        )
        corner = x - extent.width * scale.zoom / 2, y - extent.height * scale.zoom / 2
        shapes += all_shapes(place(drawing, corner))
    return shapes


def _cells(subject: Subject, box: Rect) -> tuple[float, list[Point]]:
    side, top = (rim(subject.project) + PADDING for rim in (building.side_rim, building.rim))
    room = Rect(box.x + side, box.y + top, box.width - 2 * side, box.height - top - side)
    return floor_cells([storey.extent for storey in subject.storeys], room, (2 * side, top + side))
