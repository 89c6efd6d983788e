"""What the parts of the energy share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.problem import (
    Floats,
)
from flpdesigner.solvers.blocks.shaping.program import Anchors

Indices = NDArray[np.uint32]  # Unsigned, which spares numba's test for negative indices.

STRETCH = 2
SKIN = 0.25  # Pairs this near are listed, and the list holds until an edge has moved half of it.


class Springs(NamedTuple):
    """The tables and scratch space of one run."""

    flow_ends: Indices
    anchors: Anchors
    locks: Indices  # [lock]: axis, i, j.
    limits: Floats  # [item, TALL or WIDE, least or most]: of the stretch.
    firmness: Floats  # [item]: heavy flows press harder, so their springs are stiffer.
    half: Floats  # [axis, item]: half sizes.
    push: Floats  # [axis, item]: the energy's derivative by the half size.
    listed_at: Floats  # [4, item]: centres and half sizes when the pairs were listed.
    pairs: Indices  # [pair, 2]
    pair_terms: Floats  # [pair]: the gap and the firmness.
    column_pairs: Indices  # [pair]: a machine, and a column near it.
    pair_count: Indices  # Of both lists.
