"""Simulated annealing of departments on cells. A move costs the same in a plant of any size."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.search.grid.tuning import TUNING
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

Ints = NDArray[np.int64]
Singles = NDArray[np.float32]

EMPTY, BLOCKED = -1, -2  # In place of a cell's department.


class Grid(NamedTuple):
    """Departments on cells.

    Cells are numbered column by column, with each column padded to twice its length.
    The difference of two cells' numbers then tells their offset along both axes.
    """

    columns: int
    rows: int
    cell: Ints  # [department]
    holder: Ints  # [cell]
    rent: Singles  # [department, cell]: all that does not depend on the others' cells.
    first_link: Ints  # Department i has the links from first_link[i] to first_link[i + 1].
    partner: Ints  # [link]
    origin: Ints  # [link]: where in `prices` its table has the offset zero.
    weight: Singles  # [link]
    prices: Singles  # Tables by offset, end to end.


@leaf_kernel
def shuffle(grid: Grid, stream: RandomStream, moves: int, temperature: float, reach: int) -> float:
    """Exchange cells that are at most `reach` apart. Returns the share of moves accepted."""
    accepted, stride = 0, 2 * grid.rows
    for _ in range(moves):
        i = below(stream, len(grid.cell))
        here = grid.cell[i]
        column = here // stride + below(stream, 2 * reach + 1) - reach
        row = here % stride + below(stream, 2 * reach + 1) - reach
        there = column * stride + row
        if not (0 <= column < grid.columns and 0 <= row < grid.rows) or there == here:
            continue
        j = grid.holder[there]
        if j == BLOCKED:
            continue
        change = _change(grid, i, here, there)
        if j != EMPTY:
            change += _change(grid, j, there, here)
        if change < 0 or (
            change < TUNING.hopeless_loss * temperature
            and uniform(stream) < math.exp(-change / temperature)
        ):
            grid.cell[i], grid.holder[there], grid.holder[here] = there, i, j
            if j != EMPTY:
                grid.cell[j] = here
            accepted += 1
    return accepted / moves


@inlined
def _change(grid: Grid, i: int, old: int, new: int) -> float:
    total = grid.rent[i, new] - grid.rent[i, old]
    for link in range(np.uint64(grid.first_link[i]), np.uint64(grid.first_link[i + 1])):
        other, origin = grid.cell[np.uint64(grid.partner[link])], grid.origin[link]
        # If the partner is the one that makes way, each of the two counts half of their link.
        swapped = other == new
        after = grid.prices[np.uint64(origin + (old if swapped else other) - new)]
        difference = after - grid.prices[np.uint64(origin + other - old)]
        total += grid.weight[link] * difference * np.float32(0.5 if swapped else 1)
    return total
