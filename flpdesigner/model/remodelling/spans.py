"""Rectangles as a span along one axis and a span across it, so that x and y share their code."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, TypeVar

from flpdesigner.model.building.parts import Doorway, Floor
from flpdesigner.model.geometry import Aisle, Point, Rect, gap
from flpdesigner.model.parts import Region, Zone

Placed = TypeVar("Placed", Region, Aisle, Zone, Doorway, Floor)


class Span(NamedTuple):
    low: float
    high: float

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def matches(self, other: "Span", slack: float) -> bool:
        return max(abs(self.low - other.low), abs(self.high - other.high)) <= slack

    def shared(self, other: "Span") -> float:
        """The length that both cover; negative if there is a gap between them."""
        return min(self.high, other.high) - max(self.low, other.low)

    def without(self, holes: Iterable["Span"], slack: float) -> list["Span"]:
        parts, low = [], self.low
        for hole in sorted(holes):
            parts.append(Span(low, min(hole.low, self.high)))
            low = max(low, hole.high)
        return [part for part in (*parts, Span(low, self.high)) if part.length > slack]


def span(rect: Rect, axis: int) -> Span:
    return Span(rect.y, rect.top) if axis else Span(rect.x, rect.right)


def long_axis(rect: Rect) -> int:
    return int(rect.height > rect.width)


def rect_of(axis: int, along: Span, across: Span) -> Rect:
    xs, ys = (across, along) if axis else (along, across)
    return Rect(rounded(xs.low), rounded(ys.low), rounded(xs.length), rounded(ys.length))


def rounded(value: float) -> float:
    """The value without rounding error, so that the tables show 0.3 for 3 × 0.1."""
    return round(value, 9) + 0.0


def pushed_into(rect: Rect, bounds: Rect) -> Rect:
    """The rectangle moved into the bounds, and cut to their size if it is larger."""
    width, height = min(rect.width, bounds.width), min(rect.height, bounds.height)
    x = max(bounds.x, min(rect.x, bounds.right - width))
    y = max(bounds.y, min(rect.y, bounds.top - height))
    return Rect(rounded(x), rounded(y), width, height, rect.turn)


def distance_to(rect: Rect, point: Point) -> float:
    """The distance along the axis on which it is farthest; negative inside the rectangle."""
    return max(rect.x - point[0], point[0] - rect.right, rect.y - point[1], point[1] - rect.top)


def placed_at(part: Placed, rect: Rect) -> Placed:
    x, y, width, height = map(rounded, (rect.x, rect.y, rect.width, rect.height))
    return replace(part, x=x, y=y, width=width, height=height)


def remainder(rect: Rect, holes: Iterable[Rect], slack: float) -> list[Rect]:
    """Rectangles that cover what the holes leave of one, each as long as it can be."""
    axis, parts = long_axis(rect), [rect]
    for hole in holes:
        parts = [piece for part in parts for piece in _around(part, hole, axis, slack)]
    return parts


def _around(rect: Rect, hole: Rect, axis: int, slack: float) -> list[Rect]:
    if gap(rect, hole) >= -slack:
        return [rect]
    along, across, band = span(rect, axis), span(rect, 1 - axis), span(hole, 1 - axis)
    beside = [rect_of(axis, along, side) for side in across.without([band], slack)]
    band = Span(max(band.low, across.low), min(band.high, across.high))
    return beside + [rect_of(axis, end, band) for end in along.without([span(hole, axis)], slack)]
