"""The sizes and names that new walls, doorways, shafts and storeys start with."""

import itertools
from collections.abc import Collection
from typing import Literal

from flpdesigner.model.parts import METRES_PER_UNIT
from flpdesigner.model.project import Project

Part = Literal["wall", "doorway", "shaft", "storey", "boarding", "passage"]

# In metres and in feet, so that each system gets round figures.
USUAL: dict[Part, tuple[float, float]] = {
    "wall": (0.2, 0.5),
    "doorway": (1, 3),
    "shaft": (2.5, 8),
    "storey": (4, 12),
    "boarding": (10, 30),
    "passage": (1.5, 5),  # An aisle for people.
}
USUAL_DEPTH = 25  # Metres. Without a unit, the floor's shorter side is taken to be this long.


def usual_size(project: Project, part: Part) -> float:
    metres, feet = USUAL[part]
    if project.unit is None:
        floor = project.building.floors[0]
        side = min(floor.width, floor.height)
        return float(f"{metres * side / USUAL_DEPTH:.1g}")
    length = feet * METRES_PER_UNIT["ft"] if project.unit in ("in", "ft") else metres
    return round(length / METRES_PER_UNIT[project.unit], 6)


def unused_name(stem: str, taken: Collection[str], first: int = 1) -> str:
    return next(name for n in itertools.count(first) if (name := f"{stem} {n}") not in taken)
