"""The description of a drawing, from which every picture format is written.

The same shapes make up a `Drawing`, whose positions are in the project's unit with y up, and a
`Page`, whose positions are in pixels with y down. Line widths and font sizes are always in pixels,
96 to the inch.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from flpdesigner.io.drawing.labels import Label
from flpdesigner.io.drawing.palette import Swatch
from flpdesigner.io.drawing.scale import Scale
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

Anchor = Literal["start", "middle", "end"]
LayerName = Literal[
    "floor", "departments", "aisles", "aisle_edges", "occupied", "outside", "columns", "walls",
    "inner_walls", "zones", "traffic", "flows", "moves", "doors", "entrances", "dimensions",
    "legend", "corridors", "doorways", "lifts", "service", "symbols", "floor_names", "unreached",
    "products",
]  # fmt: skip

HATCH_SPACING = 7.0
DASH = (9.0, 5.0)  # Pixels of line and of gap.
ANCHOR_SHARE: dict[Anchor, float] = {"start": 0, "middle": 0.5, "end": 1}


class Pen(NamedTuple):
    colour: str
    width: float = 1
    opacity: float = 1
    dashed: bool = False
    rounded: bool = False  # A band with round ends, which has a true width in CAD.


class Box(NamedTuple):
    rect: Rect
    fill: str | None = None
    pen: Pen | None = None
    hatch: Pen | None = None


class Lines(NamedTuple):
    paths: Sequence[Sequence[Point]]
    pen: Pen


class Polygon(NamedTuple):
    corners: Sequence[Point]
    fill: str
    pen: Pen


class Dot(NamedTuple):
    at: Point
    radius: float
    fill: str


class Text(NamedTuple):
    """A label whose middle height is at `at`."""

    at: Point
    label: Label
    colour: str
    anchor: Anchor = "middle"
    bold: bool = False
    backing: str | None = None  # The colour of a patch that hides what lies under it.


class Name(NamedTuple):
    """Words to fit into a rectangle. The canvas and the exports each do that in their own font."""

    rect: Rect
    text: str
    swatch: Swatch
    detail: str = ""


class Pin(NamedTuple):
    """In the rectangle's corner: a dot on paper, and a button on the canvas."""

    rect: Rect
    colour: str


Shape = Box | Lines | Polygon | Dot | Text | Name | Pin


class Group(NamedTuple):
    """One thing on the plan, such as a department under its exact name."""

    name: str
    shapes: Sequence[Shape]


Layers = dict[LayerName, list[Group]]  # In painting order.


class Drawing(NamedTuple):
    layers: Layers
    extent: Rect
    scale: Scale


class Page(NamedTuple):
    layers: Layers
    width: float
    height: float
    background: str


def all_shapes(layers: Layers) -> Iterator[Shape]:
    return (shape for groups in layers.values() for group in groups for shape in group.shapes)


def line_of_text(
    at: Point, text: str, size: float, colour: str, anchor: Anchor = "start", bold: bool = False
) -> Text:
    return Text(at, Label((text,), size), colour, anchor, bold)


def hatching(rect: Rect) -> list[list[Point]]:
    """The lines x + y = k in pixels, so that the hatching of regions that touch runs on."""
    step = HATCH_SPACING * math.sqrt(2)
    counts = range(math.ceil((rect.x + rect.y) / step), math.ceil((rect.right + rect.top) / step))
    return [
        [(x, k - x) for x in (max(rect.x, k - rect.top), min(rect.right, k - rect.y))]
        for k in (count * step for count in counts)
    ]
