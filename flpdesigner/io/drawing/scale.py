"""How large the floor is drawn."""

import math
from typing import NamedTuple

from flpdesigner.io.figures.numbers import format_number
from flpdesigner.model import InputError
from flpdesigner.model.parts import METRES_PER_UNIT

PIXELS_PER_INCH = 96
PIXELS_PER_MM = PIXELS_PER_INCH / 25.4

# The ratios on metric and on imperial scale rules, each times any power of ten.
_METRIC_RATIOS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10)
_IMPERIAL_RATIOS = (1.2, 1.92, 2.4, 3.6, 4.8, 6, 7.2, 9.6, 12)


class Scale(NamedTuple):
    zoom: float  # Pixels for one unit of the floor.
    ratio: float | None = None  # 100 for 1:100. A project without a unit has none.

    def __str__(self) -> str:
        return f"1:{format_number(self.ratio)}" if self.ratio else "see the scale bar"


def exact_scale(ratio: float, unit: str | None) -> Scale:
    if unit is None:
        raise InputError(
            f"a scale of 1:{format_number(ratio)} needs a unit, and the project has none; "
            "set its unit, or leave the scale open"
        )
    return Scale(METRES_PER_UNIT[unit] * 1000 * PIXELS_PER_MM / ratio, ratio)


def fitting_scale(zoom: float, unit: str | None) -> Scale:
    """The largest customary scale that is no larger than `zoom`."""
    if unit is None:
        return Scale(zoom)
    least = exact_scale(1, unit).zoom / zoom
    power = 10.0 ** math.floor(math.log10(least))
    ratios = _IMPERIAL_RATIOS if unit in ("in", "ft") else _METRIC_RATIOS
    return exact_scale(next(round(r * power, 12) for r in ratios if r * power >= least), unit)
