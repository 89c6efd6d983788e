"""Search the families of sharings on several threads, in short steps."""

import math
from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

from flpdesigner.solvers.rows.sweep.assignments import Family
from flpdesigner.solvers.rows.sweep.branching import (
    HEIGHT,
    BranchState,
    Sweep,
    begin,
    explore,
    new_search,
)
from flpdesigner.solvers.rows.sweep.tuning import TUNING

GAIN = 1e-9  # A layout counts as cheaper only by more than this share.


class _Lane:
    """One thread's part of the search."""

    def __init__(self, sweep: Sweep) -> None:
        self.search = new_search(sweep.grid, len(sweep.table.term))
        self._sweep = sweep
        self._family: Family | None = None

    def has_work(self, families: Iterator[Family]) -> bool:
        if not self.search.counters[HEIGHT]:
            self._family = next(families, None)
            begin(self.search, self._sweep.grid)
        return self._family is not None

    def step(self, limit: float) -> float:
        assert self._family
        return explore(self._sweep, self.search, self._family, limit, TUNING.nodes_per_step)


def search_below(
    sweep: Sweep, families: Iterator[Family], ceiling: float, threads: int
) -> Generator[tuple[float, BranchState | None], None, None]:
    """Search for layouts below a cost, in steps.

    After each step: the cost to beat, and the search that has just lowered it, if one has.
    When the steps end, nothing is cheaper than the last cost.
    """
    lanes = [_Lane(sweep) for _ in range(min(threads, TUNING.most_threads))]
    with ThreadPoolExecutor(len(lanes), "sweep") as pool:
        while lanes := [lane for lane in lanes if lane.has_work(families)]:
            spread = pool.map if len(lanes) > 1 else map
            costs = list(spread(_Lane.step, lanes, repeat(ceiling * (1 - GAIN))))
            ceiling = min(ceiling, *costs)
            yield ceiling, lanes[costs.index(ceiling)].search if min(costs) < math.inf else None
