"""The parts of a building with rooms or storeys, as the planner lists them."""

from dataclasses import dataclass
from typing import Literal

from flpdesigner.model.drawing_place import DrawingPlace
from flpdesigner.model.errors import InputError, require_choice, require_number
from flpdesigner.model.geometry import Point, Rect
from flpdesigner.model.transport import Vehicle


@dataclass(frozen=True, slots=True)
class Floor:
    """A storey, or a separate building: a rectangle of the sheet, which is the `facility`.

    `drawing` says where its own lower left corner lies in the CAD drawing that it was read from.
    """

    name: str
    x: float
    y: float
    width: float
    height: float
    elevation: float = 0
    drawing: DrawingPlace | None = None

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a floor needs a name")
        Rect(self.x, self.y, self.width, self.height)  # Raises for a bad position or size.
        require_number(f"the elevation of {self.name!r}", self.elevation)

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.width, self.height)


@dataclass(frozen=True, slots=True)
class Doorway:
    """An opening in a wall, passed `along` x or y by all vehicles but those it is `closed_to`."""

    x: float
    y: float
    width: float
    height: float
    along: Literal["x", "y"]
    name: str = ""
    closed_to: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "closed_to", tuple(self.closed_to))
        Rect(self.x, self.y, self.width, self.height)  # Raises for a bad position or size.
        require_choice("a doorway's direction", self.along, "xy")

    def __str__(self) -> str:
        return self.name or "the doorway at {:.6g}, {:.6g}".format(*self.rect.centre)

    @property
    def rect(self) -> Rect:
        return Rect(self.x, self.y, self.width, self.height)

    @property
    def clear_width(self) -> float:
        return self.height if self.along == "x" else self.width

    @property
    def faces(self) -> tuple[Point, Point]:
        """The middle of each face, the west or south one first."""
        right, top = self.x + self.width, self.y + self.height
        if self.along == "x":
            return (self.x, (self.y + top) / 2), (right, (self.y + top) / 2)
        return ((self.x + right) / 2, self.y), ((self.x + right) / 2, top)

    def admits(self, vehicle: Vehicle | None) -> bool:
        if vehicle is None:
            return True
        fits = (vehicle.width or 0) <= self.clear_width * (1 + 1e-9)
        return fits and vehicle.name not in self.closed_to


@dataclass(frozen=True, slots=True)
class Stop:
    """The point where a lift opens on one floor."""

    x: float
    y: float

    def __post_init__(self) -> None:
        require_number("the x of a stop", self.x)
        require_number("the y of a stop", self.y)

    @property
    def point(self) -> Point:
        return self.x, self.y


@dataclass(frozen=True, slots=True)
class Lift:
    """A lift, stairs, or a link between buildings, with `stops` on different floors.

    A ride counts as the length `boarding` + `vertical` × the difference in elevation.
    """

    name: str
    stops: tuple[Stop, ...]
    boarding: float = 0
    vertical: float = 1
    closed_to: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "stops", tuple(self.stops))
        object.__setattr__(self, "closed_to", tuple(self.closed_to))
        if not self.name.strip():
            raise InputError("a lift needs a name")
        if len(self.stops) < 2:
            raise InputError(f"the lift {self.name!r} needs stops on at least two floors")
        require_number(f"the boarding of {self.name!r}", self.boarding, 0)
        require_number(f"the vertical factor of {self.name!r}", self.vertical, 0)

    def __str__(self) -> str:
        return self.name

    def ride(self, start: Floor, end: Floor) -> float:
        return self.boarding + self.vertical * abs(start.elevation - end.elevation)

    def admits(self, vehicle: Vehicle | None) -> bool:
        return vehicle is None or vehicle.name not in self.closed_to
