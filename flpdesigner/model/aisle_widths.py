"""Widths to start from. What a plant really needs is set by local rules."""

import math

from flpdesigner.model.parts import METRES_PER_UNIT
from flpdesigner.model.project import Project

# In metres and in feet, so that each system gets round figures.
TYPICAL = {"People": (1.5, 5), "Pallet trucks": (2.5, 8), "Forklifts": (3.5, 12)}
USUAL_METRES = 3
SHARE_OF_FLOOR = 0.06  # Of its shorter side, where there is no unit to go by.


def typical_widths(project: Project) -> dict[str, float]:
    """By who uses the aisle, in the project's unit; none without a unit."""
    if project.unit is None:
        return {}
    imperial = project.unit in ("in", "ft")
    scale = METRES_PER_UNIT["ft" if imperial else "m"] / METRES_PER_UNIT[project.unit]
    return {who: round(widths[imperial] * scale, 6) for who, widths in TYPICAL.items()}


def usual_width(project: Project) -> float:
    """The project's aisle width, or one to turn aisles on with."""
    if project.aisles:
        return project.aisles.width
    floor = project.facility
    side = min(floor.width, floor.height) if floor else math.inf
    if project.unit or not floor:
        return min(float(f"{USUAL_METRES / METRES_PER_UNIT[project.unit or 'm']:.1g}"), side / 2)
    return float(f"{SHARE_OF_FLOOR * side:.1g}")
