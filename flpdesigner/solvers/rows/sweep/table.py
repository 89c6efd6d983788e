"""The least horizontal cost of finishing a layout, for every state of the sweep.

Rows are interchangeable here, so a state is the set of centres passed and the sorted rooms. A room
is stored as a level from 0 up, and the sorted levels are numbered in colexicographic order.
"""

import math
from itertools import chain, combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.rows.hall import Floats, Ints
from flpdesigner.solvers.rows.sweep.grid import LengthGrid
from flpdesigner.solvers.rows.sweep.subsets import may_follow

# Single precision halves the memory. Each entry is lowered by more than rounding can raise it,
# so that it stays a bound; the search, in double precision, has the last word.
ROUNDED_DOWN = 1 - 2e-7


class RestTable(NamedTuple):
    """The least cost still to come, for each set of placed machines and state of the rows."""

    rest: NDArray[np.float32]  # By set and state.
    term: Ints  # A state's number is the sum of term[k, its k-th lowest level].
    waited: Ints  # The state one tick later.
    placed: NDArray[np.uint32]  # By machine: the state once it is placed.
    first_fit: Ints  # By machine: the first state with room for it. All later ones have room too.
    tick: float


def state_count(longest: int, rows: int) -> int:
    return math.comb(2 * longest + rows, rows)


def empty_table(grid: LengthGrid, rows: int) -> RestTable:
    top = 2 * grid.longest
    term = np.array([[math.comb(v + k, k + 1) for v in range(top + 1)] for k in range(rows)])
    every = chain.from_iterable(combinations_with_replacement(range(top, -1, -1), rows))
    levels = np.fromiter(every, np.int16).reshape(-1, rows)[::-1, ::-1]

    def number(some: NDArray[np.int16]) -> Ints:
        return term[np.arange(rows), np.sort(some, axis=1)].sum(axis=1)

    def place(size: int) -> Ints:
        # The tightest row that has room leaves the most room in the others.
        tightest = (levels >= grid.longest + size).argmax(axis=1)
        after = levels.copy()
        after[np.arange(len(after)), tightest] = grid.longest - size
        return number(after)

    by_size = {size: place(size) for size in set(grid.size.tolist())}
    return RestTable(
        rest=np.empty((1 << len(grid.size), len(levels)), np.float32),
        term=term,
        waited=number(np.minimum(levels + 1, top)),
        placed=np.array([by_size[size] for size in grid.size.tolist()], np.uint32),
        first_fit=term[-1, grid.longest + grid.size],
        tick=grid.tick,
    )


@leaf_kernel
def fill_table(table: RestTable, before: Ints, cut: Floats, first: int, stop: int) -> None:
    """Fill the sets from `first` up to `stop`; the later ones must be there."""
    for passed in range(stop - 1, first - 1, -1):
        if not can_occur(before, passed):
            continue
        rest = table.rest[passed]
        for state in range(len(rest)):
            rest[state] = 0 if passed == len(cut) - 1 else math.inf
        for j in range(len(before)):
            if may_follow(before, passed, j):
                fit = table.first_fit[j]
                take_cheaper(rest[fit:], table.rest[passed | 1 << j], table.placed[j, fit:])
        crossing = cut[passed] * table.tick
        for state in range(len(rest) - 2, -1, -1):
            rest[state] = min(rest[state], (crossing + rest[table.waited[state]]) * ROUNDED_DOWN)


@inlined
def can_occur(before: Ints, passed: int) -> bool:
    missing = 0
    for j in range(len(before)):
        missing |= (passed >> j & 1) * (before[j] & ~passed)
    return missing == 0


@inlined
def take_cheaper(
    rest: NDArray[np.float32], later: NDArray[np.float32], placed: NDArray[np.uint32]
) -> None:
    for state in range(len(rest)):
        rest[state] = min(rest[state], later[placed[state]])


@inlined
def least_rest(table: RestTable, passed: int, levels: Ints) -> float:
    """Look up a state by its unsorted levels. Counting beats sorting, as it needs no branches."""
    state = 0
    for row in range(len(levels)):
        lower = 0
        for other in range(len(levels)):
            lower += levels[other] < levels[row] + (other < row)
        state += table.term[lower, levels[row]]
    return table.rest[passed, state]
