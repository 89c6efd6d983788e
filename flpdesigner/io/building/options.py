"""What the planner can settle about a building's file."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.errors import require_positive
from flpdesigner.model.geometry import Point

MarkKind = Literal["room", "corridor", "solid", "outside", "doorway", "wall"]


class Mark(NamedTuple):
    """The planner's word on the face or the opening at a point, of one plan or of all."""

    point: Point
    kind: MarkKind
    plan: int | None = None


@dataclass(frozen=True, kw_only=True)
class BuildingOptions:
    """The planner's choices for an import. None leaves a matter to be read from the file.

    Points are in the file's coordinates, lengths in the project's unit, and plans count from 1.
    """

    outline: str | tuple[str, ...] | None = None  # The layers of the walls or the outline.
    obstacles: tuple[str, ...] | None = None
    drawing_unit: DrawingUnit | None = None
    scale: float | None = None  # 200 for a plan that is drawn at 1:200.
    known_length: tuple[float, float] | None = None  # As it is drawn, and as it really is.
    underlay: bool = True
    inner_walls: bool = True
    widest_door: float | None = None
    inside: Point | None = None  # The floor is the building around this point,
    rooms: tuple[Point, ...] = ()  # or only the rooms around these,
    corners: tuple[Point, ...] = ()  # or what lies within this outline.
    marks: tuple[Mark, ...] = ()
    floors: tuple[int, ...] | Literal["all"] | None = None  # The plans to take, lowest first.
    align: tuple[Point, ...] = ()  # One point of each floor; they lie above each other.
    storey_height: float | None = None
    machines: bool = False  # Whether named blocks become machines.
    spaces: bool = False  # Whether named rooms become departments.

    def __post_init__(self) -> None:
        require_positive("the widest door", self.widest_door)
        require_positive("the scale", self.scale)
        require_positive("the storey height", self.storey_height)
        for length in self.known_length or ():
            require_positive("the known length", length)

    @property
    def states_size(self) -> bool:
        return bool(self.drawing_unit or self.scale or self.known_length)
