"""How things get from one department to another: aisles, doors, entrances and vehicles."""

from dataclasses import dataclass
from typing import Literal, get_args

from flpdesigner.model.errors import (
    InputError,
    require_at_most,
    require_choice,
    require_number,
    require_positive,
)
from flpdesigner.model.geometry import MAX_AISLES, Aisle, Point, Rect

Side = Literal["south", "east", "north", "west"]  # A quarter turn takes each to the next.
DoorUse = Literal["both", "in", "out"]

SIDES: tuple[Side, ...] = get_args(Side)
SECONDS_AN_HOUR = 3600


@dataclass(frozen=True, slots=True)
class Aisles:
    """The solver lays at most `most` aisles of this `width`, beside the planner's `fixed` ones."""

    width: float
    fixed: tuple[Aisle, ...] = ()
    automatic: bool = True
    most: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "fixed", tuple(self.fixed))
        require_positive("the aisle width", self.width)
        require_number("the most aisles", self.most, 0)
        require_at_most("fixed aisles", len(self.fixed), MAX_AISLES)

    @property
    def allowed(self) -> int:
        """How many aisles a layout may have of its own."""
        if not self.automatic:
            return 0
        return MAX_AISLES if self.most is None else min(self.most, MAX_AISLES)


@dataclass(frozen=True, slots=True)
class Entrance:
    """A gate, a dock, or the door of a lift: a point where flows may start and end."""

    name: str
    x: float
    y: float

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("an entrance needs a name")
        require_number(f"the x of {self.name!r}", self.x)
        require_number(f"the y of {self.name!r}", self.y)

    @property
    def point(self) -> Point:
        return self.x, self.y


@dataclass(frozen=True, slots=True)
class Door:
    """On a `side` of the unturned machine, `at` from 0 to 1 anticlockwise along it."""

    side: Side
    at: float = 0.5
    use: DoorUse = "both"

    def __post_init__(self) -> None:
        require_choice("a door's side", self.side, SIDES)
        require_choice("a door's use", self.use, get_args(DoorUse))
        if not 0 <= self.at <= 1:
            raise InputError(f"a door's 'at' must be from 0 to 1, not {self.at:g}")

    def side_on(self, rect: Rect) -> Side:
        return SIDES[(SIDES.index(self.side) + rect.turn // 90) % 4]

    def point_on(self, rect: Rect) -> Point:
        return {
            "south": (rect.x + self.at * rect.width, rect.y),
            "east": (rect.right, rect.y + self.at * rect.height),
            "north": (rect.right - self.at * rect.width, rect.top),
            "west": (rect.x, rect.top - self.at * rect.height),
        }[self.side_on(rect)]


@dataclass(frozen=True, slots=True)
class Vehicle:
    """`speed` is in the project's unit a second; `handling` is seconds to load and unload once.

    Doorways narrower than its `width` are closed to it.
    """

    name: str
    speed: float
    cost_per_hour: float
    handling: float = 0
    width: float | None = None

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a vehicle needs a name")
        require_positive(f"the speed of {self.name!r}", self.speed)
        require_number(f"the cost per hour of {self.name!r}", self.cost_per_hour, 0)
        require_number(f"the handling time of {self.name!r}", self.handling, 0)
        require_number(f"the width of {self.name!r}", self.width, 0)

    @property
    def cost_per_length(self) -> float:
        return self.cost_per_hour / SECONDS_AN_HOUR / self.speed
