"""What a project is made of. Each part checks itself when it is made."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np

from flpdesigner.model.errors import (
    LARGEST_NUMBER,
    SMALLEST_SIZE,
    InputError,
    require_at_most,
    require_choice,
    require_number,
    require_positive,
)
from flpdesigner.model.geometry import Layout, Point, Rect
from flpdesigner.model.transport import SIDES, Door

Metric = Literal["rectilinear", "euclidean", "horizontal"]
Unit = Literal["mm", "cm", "m", "in", "ft"]
RegionKind = Literal["column", "outside", "corridor"]

METRICS: dict[str, Callable[[Any, Any], Any]] = {  # Of numbers, or of arrays.
    "rectilinear": lambda dx, dy: abs(dx) + abs(dy),
    "euclidean": np.hypot,
    "horizontal": lambda dx, dy: abs(dx),
}
MAX_DOORS = 16  # Of one machine.
MAX_SYMBOL_POINTS = 2000  # Likewise.
_REGION_WORDS: dict[str | None, str] = {"outside": "the outside", "corridor": "a corridor"}
METRES_PER_UNIT: dict[str, float] = {"mm": 0.001, "cm": 0.01, "m": 1, "in": 0.0254, "ft": 0.3048}


@dataclass(frozen=True, slots=True)
class Facility:
    """The floor. In row mode its width is the length of the hall."""

    width: float
    height: float

    def __post_init__(self) -> None:
        require_positive("the facility's width", self.width)
        require_positive("the facility's height", self.height)


@dataclass(frozen=True, slots=True)
class Rows:
    """Row mode: row r spans y from r × pitch to (r + 1) × pitch."""

    count: int
    pitch: float = 1

    def __post_init__(self) -> None:
        require_number("the number of rows", self.count, 1)
        require_positive("the row pitch", self.pitch)


@dataclass(frozen=True, slots=True)
class Service:
    """The depths of the strips that stay free along the sides of an unturned machine."""

    south: float = 0
    east: float = 0
    north: float = 0
    west: float = 0

    def __post_init__(self) -> None:
        for side in SIDES:
            require_number(f"the service strip on the {side} side", getattr(self, side), 0)

    def __bool__(self) -> bool:
        return any(self.depths(0))

    def depths(self, turn: int) -> tuple[float, ...]:
        """To the south, east, north and west of the machine when it is turned so far."""
        return tuple(getattr(self, SIDES[(k - turn // 90) % 4]) for k in range(4))

    def strips(self, rect: Rect) -> list[Rect]:
        south, east, north, west = self.depths(rect.turn)
        boxes = (
            (rect.x, rect.y - south, rect.width, south),
            (rect.right, rect.y, east, rect.height),
            (rect.x, rect.top, rect.width, north),
            (rect.x - west, rect.y, west, rect.height),
        )
        return [Rect(*box) for box in boxes if min(box[2:]) >= SMALLEST_SIZE]


@dataclass(frozen=True, slots=True)
class Department:
    """An `area` that takes any shape within its limits, or a fixed `width` and `height`.

    Without `doors` it has one on every aisle that it borders; with none listed it needs no aisle.
    An area may grow up to `max_area`. A machine may need `service` strips.
    A `symbol` is the polylines that picture the unturned machine, from 0 to 1 along each side.
    """

    name: str
    area: float | None = None
    width: float | None = None
    height: float | None = None
    length: float | None = None
    rotatable: bool = True
    max_aspect: float | None = None
    min_aspect: float | None = None
    min_side: float | None = None
    fixed: Rect | None = None
    colour: str | None = None
    doors: tuple[Door, ...] | None = None
    move_cost: float = 0
    max_area: float | None = None
    service: Service | None = None
    symbol: tuple[tuple[Point, ...], ...] = ()

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a department needs a name")
        for size in ("area", "width", "height", "length"):
            require_positive(f"the {size} of {self.name!r}", getattr(self, size))
        require_number(f"the max_aspect of {self.name!r}", self.max_aspect, self.min_aspect or 1)
        require_number(f"the min_aspect of {self.name!r}", self.min_aspect, 1)
        require_number(f"the min_side of {self.name!r}", self.min_side, 0)
        require_number(f"the move_cost of {self.name!r}", self.move_cost, 0)
        if self.area and (self.width or self.height):
            raise InputError(f"{self.name!r} needs either an area or a width and height, not both")
        if not (self.area or self.width or self.length):
            raise InputError(f"{self.name!r} needs an area, a width and height, or a length")
        if self.max_area is not None and not self.area:
            raise InputError(f"{self.name!r} needs an area to have a max_area")
        require_number(f"the max_area of {self.name!r}", self.max_area, self.area or 0)
        if self.service and not (self.width and self.height):
            raise InputError(f"{self.name!r} needs a fixed width and height to have service strips")
        if self.colour is not None and not re.fullmatch("#[0-9a-fA-F]{6}", self.colour):
            raise InputError(
                f"the colour of {self.name!r} must look like #4477aa, not {self.colour!r}"
            )
        if self.doors is not None:
            object.__setattr__(self, "doors", tuple(self.doors))
            require_at_most(f"doors on {self.name!r}", len(self.doors), MAX_DOORS)
            if self.doors and not (self.width and self.height):
                raise InputError(
                    f"{self.name!r} needs a fixed width and height to have its doors listed"
                )
        if self.symbol:
            self._check_symbol()

    def _check_symbol(self) -> None:
        object.__setattr__(self, "symbol", tuple(tuple(map(tuple, line)) for line in self.symbol))
        points = [point for line in self.symbol for point in line]
        require_at_most(f"points in the symbol of {self.name!r}", len(points), MAX_SYMBOL_POINTS)
        if min(map(len, self.symbol)) < 2 or not all(0 <= n <= 1 for p in points for n in p):
            raise InputError(
                f"each line in the symbol of {self.name!r} needs two or more points, "
                "with x and y from 0 to 1"
            )

    @property
    def block_area(self) -> float:
        """The floor it covers in block mode; 0 if it has only a length."""
        return self.area or (self.width or 0) * (self.height or 0)

    @property
    def can_grow(self) -> bool:
        return not self.fixed and (self.max_area or 0) > self.block_area

    @property
    def has_front(self) -> bool:
        """Whether its sides differ, by doors, strips or a symbol, so that `turn` matters."""
        return bool(self.doors or self.service or (self.symbol and self.width and self.height))

    def symbol_on(self, rect: Rect) -> list[tuple[Point, ...]]:
        """The lines of its symbol on the floor, when it stands at `rect`."""
        lines = list(self.symbol)
        for _ in range(self.facing(rect).turn // 90):
            lines = [tuple((1 - y, x) for x, y in line) for line in lines]
        return [
            tuple((rect.x + x * rect.width, rect.y + y * rect.height) for x, y in line)
            for line in lines
        ]

    def row_length(self, pitch: float) -> float:
        return self.length or self.width or self.block_area / pitch

    def turned(self, rect: Rect) -> Rect:
        """A quarter turn anticlockwise about the centre, which takes doors and strips along."""
        return replace(rect.turned(), turn=(rect.turn + 90) % 360 if self.has_front else 0)

    def facing(self, rect: Rect) -> Rect:
        """The rectangle with a `turn` that suits the way it lies, its own if that does."""
        if not (self.has_front and self.rotatable and self.width and self.height):
            return replace(rect, turn=0) if rect.turn else rect
        crosswise = abs(rect.width - self.height) - abs(rect.width - self.width)
        if crosswise and (crosswise < 0) != bool(rect.turn % 180):
            return replace(rect, turn=90 if crosswise < 0 else 0)
        return rect


@dataclass(frozen=True, slots=True)
class Flow:
    """Traffic between departments or entrances; `from` and `to` in the project file.

    A `direct` flow ignores aisles. With a `vehicle`, the amount is its trips in a period.
    With a `scenario`, it counts in that scenario only.
    """

    source: str
    target: str
    amount: float
    unit_cost: float = 1
    direct: bool = False
    vehicle: str | None = None
    scenario: str | None = None

    def __post_init__(self) -> None:
        if 0 <= self.amount <= LARGEST_NUMBER and 0 <= self.unit_cost <= LARGEST_NUMBER:
            return  # A large chart has too many flows to word each one's message in advance.
        flow = f"the flow from {self.source!r} to {self.target!r}"
        require_number(f"the amount of {flow}", self.amount, 0)
        require_number(f"the unit cost of {flow}", self.unit_cost, 0)

    @property
    def weight(self) -> float:
        return self.amount * self.unit_cost


@dataclass(frozen=True, slots=True)
class Region:
    """An occupied part of the floor, which no department may cover.

    A department with an area may enclose a `column`. What is `outside` lies beyond the outer wall.
    Trips may run within a `corridor`.
    """

    x: float
    y: float
    width: float
    height: float
    name: str = ""
    kind: RegionKind | None = None

    def __post_init__(self) -> None:
        Rect(self.x, self.y, self.width, self.height)  # Raises for a bad position or size.
        if self.kind is not None:
            require_choice("a region's kind", self.kind, get_args(RegionKind))

    def __str__(self) -> str:
        if self.is_column and not self.name:
            return f"the column at {self.x:.6g}, {self.y:.6g}"
        return self.name or _REGION_WORDS.get(self.kind, "an occupied region")

    @property
    def is_column(self) -> bool:
        return self.kind == "column"

    @property
    def is_outside(self) -> bool:
        return self.kind == "outside"

    @property
    def is_corridor(self) -> bool:
        return self.kind == "corridor"

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.width, self.height)


@dataclass(frozen=True, slots=True)
class Zone:
    """A named part of the floor that blocks nothing, such as the reach of a crane."""

    name: str
    x: float
    y: float
    width: float
    height: float

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a zone needs a name")
        Rect(self.x, self.y, self.width, self.height)  # Raises for a bad position or size.

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.width, self.height)


@dataclass(frozen=True, slots=True)
class Moves:
    """At `most` so many departments differ from the baseline, at a `move_cost` within `budget`."""

    most: int | None = None
    budget: float | None = None
    change_aisles: bool = False

    def __post_init__(self) -> None:
        require_number("the most moves", self.most, 0)
        require_number("the budget for moves", self.budget, 0)
        if self.most is not None and self.most % 1:
            raise InputError(f"the most moves must be a whole number, not {self.most:g}")


@dataclass(frozen=True, slots=True)
class Alternative:
    """Another layout of the same plant. The next search replaces those that are not `kept`.

    One that is `on_curve` is a point of "What is worth moving?", and stays until the next curve.
    """

    name: str
    layout: Layout
    kept: bool = False
    on_curve: bool = False


@dataclass(frozen=True, slots=True)
class Underlay:
    """A picture under the floor, held in the project so that the file stands alone."""

    lines: tuple[tuple[tuple[float, float], ...], ...] = ()  # Polylines in floor coordinates.
    image: str | None = None  # A PNG or JPEG in base64, stretched over `place`.
    place: Rect | None = None
    opacity: float = 0.5

    def __post_init__(self) -> None:
        if self.image is not None and self.place is None:
            raise InputError("an underlay image needs a place")
        if not 0 <= self.opacity <= 1:
            raise InputError(f"the underlay's opacity must be from 0 to 1, not {self.opacity:g}")
