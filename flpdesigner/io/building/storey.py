"""What every reader gives: a storey's faces, walls, openings, columns and names.

Lengths are in metres, in coordinates that are turned square to the walls.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.squaring import turning
from flpdesigner.io.tables.options import Caveat
from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.geometry import Point

# A `solid` face is part of the floor; one that is `wall` belongs to the storey's walls.
Use = Literal["room", "corridor", "solid", "outside", "wall"]
# A `gap` lies between two ends of wall, and a `side gap` between an end and the side of a wall.
OpeningKind = Literal["door", "gap", "side gap", "closed"]
# Is told what is being done, and how much of it is done if that is known.
Progress = Callable[[str, float | None], None]


def unwatched(doing: str, share: float | None) -> None:
    """The progress report of those who want none."""


@dataclass(frozen=True, eq=False)
class PlanView:
    """The lines of one drawing, or of one storey of a model, in the file's own coordinates."""

    file: str
    lines: np.ndarray


class Squaring(NamedTuple):
    """The map from a file's coordinates to a storey's. `metres` is the length of its unit."""

    metres: float
    angle: float = 0
    anchor: Point = (0, 0)

    def from_file(self, points: np.ndarray) -> np.ndarray:
        return (points - self.anchor) * self.metres @ turning(self.angle)

    def to_file(self, points: np.ndarray) -> np.ndarray:
        return points @ turning(self.angle).T / self.metres + self.anchor

    def point(self, in_file: Point) -> shapely.Point:
        return shapely.Point(self.from_file(np.array(in_file)))


class Face(NamedTuple):
    """An enclosed area, with the use that is proposed or chosen for it."""

    shape: Polygon
    use: Use
    name: str = ""


class Opening(NamedTuple):
    """A way through a wall, from jamb to jamb."""

    line: LineString
    kind: OpeningKind
    thickness: float = 0


class Solids(NamedTuple):
    """Shapes of one sort that stand on the floor, such as those of a layer."""

    name: str
    shapes: list[Polygon]
    kind: Literal["column", "outside"] | None = None


class Shaft(NamedTuple):
    """Where stairs or a lift meet a storey."""

    shape: Polygon
    name: str


class DrawnMachine(NamedTuple):
    """A machine's lines where it stands, and by how many degrees it is turned there."""

    name: str
    lines: list[LineString]
    angle: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Storey:
    """One floor plan within its `shell`, the outer face of its outer wall."""

    view: PlanView
    squaring: Squaring
    shell: Any
    faces: list[Face]
    walls: list[Any]  # Polygons, and lines for those drawn without thickness.
    openings: list[Opening]
    obstructions: list[Solids]
    shafts: list[Shaft] = field(default_factory=list)
    machines: list[DrawnMachine] = field(default_factory=list)
    name: str = ""
    elevation: float | None = None


class FileSurvey(NamedTuple):
    """What a reader found in one file. The storeys that it proposes are `proposed`, by index."""

    file: str
    unit: DrawingUnit
    metres: float  # The length of the file's unit, at its scale.
    storeys: list[Storey]
    proposed: list[int]
    notices: list[Caveat]
    doubt: Caveat | None = None  # A question about the reading.
    rivalry: str | None = None  # Why other storeys might be meant instead of the proposed ones.
    walls: tuple[str, ...] = ()  # The layers that were read as such.
    obstacles: tuple[str, ...] = ()
