"""Lengths as whole numbers of a unit."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.rows.hall import Floats, Ints

ROUNDING = 1e-9  # Lengths that differ by this share are the same length.


class LengthGrid(NamedTuple):
    """The machines' lengths in whole units."""

    size: Ints  # In units, rounded down; also the ticks from a machine's centre to its end.
    longest: int
    tick: float


def grid_for(lengths: Floats, most_units: int) -> LengthGrid:
    """The coarsest grid that holds the lengths exactly, or else the one that loses least of them.

    Shorter machines never cost more, so an optimum on any grid is a lower bound.
    """
    shares = lengths / lengths.max()
    fractions = (Fraction(share).limit_denominator(most_units) for share in shares.tolist())
    units = math.lcm(*(fraction.denominator for fraction in fractions))
    if units > most_units or not np.allclose(_whole(shares, units), shares * units, ROUNDING, 0):
        units = max(range(1, most_units + 1), key=lambda u: _whole(shares, u).sum() / u)
    return LengthGrid(_whole(shares, units), units, float(lengths.max()) / units / 2)


def is_exact(grid: LengthGrid, lengths: Floats) -> bool:
    return np.allclose(2 * grid.tick * grid.size, lengths, ROUNDING, 0)


def _whole(shares: Floats, units: int) -> Ints:
    return np.floor(shares * units * (1 + ROUNDING)).astype(np.int64)
