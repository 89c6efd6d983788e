"""Rectangles, aisles and layouts. The origin is the floor's lower left corner; y points up."""

import math
from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from flpdesigner.model.errors import (
    LARGEST_NUMBER,
    SMALLEST_SIZE,
    InputError,
    require_at_most,
    require_choice,
    require_number,
    require_positive,
)

TOLERANCE = 1e-6  # Relative: to the floor's longer side for positions, else to the value.
MAX_AISLES = 200  # Of the planner's, and again of a layout's own. Junctions grow with the square.

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Rect:
    """A rectangle by its lower left corner and its size.

    `turn` is in degrees anticlockwise, and matters only to a machine with listed doors or service.
    """

    x: float
    y: float
    width: float
    height: float
    turn: int = 0

    def __post_init__(self) -> None:
        extent = abs(self.x) + abs(self.y) + self.width + self.height
        # One test for the usual case, since a drag makes thousands a second.
        if not (extent <= LARGEST_NUMBER and min(self.width, self.height) >= SMALLEST_SIZE):
            require_number("x", self.x)
            require_number("y", self.y)
            require_positive("width", self.width)
            require_positive("height", self.height)
        if self.turn not in (0, 90, 180, 270):
            raise InputError(f"turn must be 0, 90, 180 or 270, not {self.turn}")

    @classmethod
    def around(cls, centre_x: float, centre_y: float, width: float, height: float) -> "Rect":
        return cls(centre_x - width / 2, centre_y - height / 2, width, height)

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def top(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def aspect(self) -> float:
        return max(self.width / self.height, self.height / self.width)

    def holds(self, point: Point, slack: float = 0) -> bool:
        x, y = point
        return self.x - slack <= x <= self.right + slack and self.y - slack <= y <= self.top + slack

    def contains(self, other: "Rect | Spot", slack: float = 0) -> bool:
        beyond = self.x - other.x, self.y - other.y, other.right - self.right, other.top - self.top
        return max(beyond) <= slack

    def moved(self, dx: float, dy: float) -> "Rect":
        return Rect(self.x + dx, self.y + dy, self.width, self.height, self.turn)

    def turned(self) -> "Rect":
        return Rect.around(*self.centre, self.height, self.width)


@dataclass(frozen=True, slots=True)
class Aisle:
    """A rectangle of floor on which traffic runs `along` x or y."""

    x: float
    y: float
    width: float
    height: float
    along: Literal["x", "y"]

    def __post_init__(self) -> None:
        Rect(self.x, self.y, self.width, self.height)  # Raises for a bad position or size.
        require_choice("an aisle's direction", self.along, "xy")

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.width, self.height)

    @property
    def axis(self) -> int:
        return 0 if self.along == "x" else 1

    @property
    def ends(self) -> tuple[float, float]:
        return (self.y, self.y + self.height) if self.axis else (self.x, self.x + self.width)

    @property
    def line(self) -> float:
        """The centre line's place across the aisle."""
        return self.x + self.width / 2 if self.axis else self.y + self.height / 2

    @property
    def breadth(self) -> float:
        return self.width if self.axis else self.height

    def point_at(self, place: float) -> Point:
        """On the centre line."""
        return (self.line, place) if self.axis else (place, self.line)

    def __str__(self) -> str:
        direction = "north–south aisle at x" if self.axis else "west–east aisle at y"
        return f"{direction} = {self.line:.6g}"


class Spot(NamedTuple):
    """A point such as an entrance, as a rectangle without a size."""

    x: float
    y: float
    right: float
    top: float

    @property
    def centre(self) -> Point:
        return self.x, self.y


def gap(a: Rect | Spot, b: Rect | Spot) -> float:
    """The clear distance along the axis that separates best; negative on overlap."""
    return max(b.x - a.right, a.x - b.right, b.y - a.top, a.y - b.top)


def facing(a: Rect | Spot, b: Rect | Spot) -> float:
    """The length over which they face each other; negative if they lie corner to corner."""
    return max(min(a.right, b.right) - max(a.x, b.x), min(a.top, b.top) - max(a.y, b.y))


def bounding_rect(rects: Iterable[Rect]) -> Rect:
    """The smallest rectangle around one or more rectangles."""
    rects = list(rects)
    x, y = min(r.x for r in rects), min(r.y for r in rects)
    return Rect(x, y, max(r.right for r in rects) - x, max(r.top for r in rects) - y)


@dataclass(frozen=True, slots=True)
class Circle:
    """A department in the first stage: a circle of its area, by its centre."""

    x: float
    y: float
    radius: float

    def as_square(self) -> Rect:
        side = self.radius * math.sqrt(math.pi)
        return Rect.around(self.x, self.y, side, side)


Circles = Mapping[str, Circle]


class Layout(Mapping[str, Rect]):
    """An immutable map from department names to rectangles, and the aisles laid for them."""

    __slots__ = ("_network", "_rects")

    def __init__(
        self,
        rects: Mapping[str, Rect] | Iterable[tuple[str, Rect]] = (),
        network: Iterable[Aisle] | None = None,
    ) -> None:
        """A copy of a layout keeps its aisles, unless others are given."""
        self._rects = dict(rects.items() if isinstance(rects, Mapping) else rects)
        self._network = tuple(network_of(rects) if network is None else network)
        require_at_most("aisles in a layout", len(self._network), MAX_AISLES)

    @property
    def network(self) -> tuple[Aisle, ...]:
        return self._network

    def __getitem__(self, name: str) -> Rect:
        return self._rects[name]

    # These three are several times faster than those of `Mapping`, and each frame of a drag asks.
    def __contains__(self, name: object) -> bool:
        return name in self._rects

    def items(self) -> ItemsView[str, Rect]:
        return self._rects.items()

    def values(self) -> ValuesView[Rect]:
        return self._rects.values()

    def __iter__(self) -> Iterator[str]:
        return iter(self._rects)

    def __len__(self) -> int:
        return len(self._rects)

    def __bool__(self) -> bool:
        """A plant that is being traced may have its aisles before any department."""
        return bool(self._rects or self._network)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Mapping):
            return NotImplemented
        return self._network == network_of(other) and self._rects == dict(other.items())

    def __hash__(self) -> int:
        return hash(frozenset(self._rects.items()))

    def __repr__(self) -> str:
        aisles = f", {self._network!r}" if self._network else ""
        return f"Layout({self._rects!r}{aisles})"

    def with_rects(self, rects: Mapping[str, Rect]) -> "Layout":
        return Layout({**self._rects, **rects}, self._network)

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: Any, handler: Any) -> Any:
        """Let the project file's reader treat a layout as a dict of rectangles."""
        from pydantic_core import core_schema

        return core_schema.no_info_after_validator_function(cls, handler(dict[str, Rect]))


def network_of(layout: object) -> tuple[Aisle, ...]:
    """A plain mapping of rectangles has no aisles."""
    return layout.network if isinstance(layout, Layout) else ()


def only(names: Iterable[str], layout: Mapping[str, Rect]) -> Layout:
    """Those of the names that the layout places, in their order, with its aisles."""
    return Layout(((name, layout[name]) for name in names if name in layout), network_of(layout))
