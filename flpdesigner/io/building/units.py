"""The units that drawings come in, and the sizes that buildings have."""

import math
from typing import get_args

from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.parts import METRES_PER_UNIT, Unit

# The values of $INSUNITS.
UNIT_CODES: dict[DrawingUnit, int] = {
    "mm": 4,
    "cm": 5,
    "dm": 14,
    "m": 6,
    "in": 1,
    "ft": 2,
    "us-ft": 21,
    "yd": 10,
}
METRES: dict[str, float] = {"dm": 0.1, "us-ft": 1200 / 3937, "yd": 0.9144}
METRES.update(METRES_PER_UNIT.items())

# A floor's long side in metres.
USUAL = (5, 300)
CREDIBLE = (3, 600)


def planning_unit(drawn_in: DrawingUnit) -> Unit:
    return "m" if drawn_in.endswith("m") else "ft"


def unit_name(unit: DrawingUnit) -> str:
    return "inches" if unit == "in" else unit  # Not "in in".


def is_within(metres: float, sizes: tuple[float, float]) -> bool:
    return sizes[0] <= metres <= sizes[1]


def likely_units(length: float) -> list[Unit]:
    """The units in which a building may be this long, the likeliest first."""
    fitting = [unit for unit in get_args(Unit) if is_within(length * METRES[unit], USUAL)]
    return sorted(fitting, key=lambda unit: abs(math.log(length * METRES[unit] / 40)))


def lengths_by_unit(length: float, doubted: DrawingUnit | None = None) -> str:
    """A sentence on how long the floor would be in each likely unit."""
    told = [
        f"{length * METRES[unit]:.3g} m long in {unit_name(unit)}"
        for unit in likely_units(length)
        if unit != doubted
    ]
    return f" It would be {', or '.join(told)}" if told else ""
