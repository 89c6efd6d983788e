"""Run the sweep as a series of short steps, so that the caller can stop it at any moment.

The sweep knows lengths, clearance, rows and the order that left_of rules demand. It ignores the
hall's ends, pins, regions and other rules, so its optimum is always a lower bound, and is the true
optimum whenever a valid layout attains it.
"""

import math
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np
import psutil

from flpdesigner.solvers.rows.hall import Floats, Hall, Ints, each_link, rows_interchangeable
from flpdesigner.solvers.rows.plan import RowPlan, make_plan
from flpdesigner.solvers.rows.sweep.assignments import families, one_family, stacked
from flpdesigner.solvers.rows.sweep.branching import Sweep, longest_for_key
from flpdesigner.solvers.rows.sweep.grid import LengthGrid, grid_for, is_exact
from flpdesigner.solvers.rows.sweep.lanes import GAIN, search_below
from flpdesigner.solvers.rows.sweep.subsets import best_next, cut_flows, fill_single_row
from flpdesigner.solvers.rows.sweep.table import empty_table, fill_table, state_count
from flpdesigner.solvers.rows.sweep.tuning import TUNING


class Finding(NamedTuple):
    """A lower bound from the sweep, and a better plan if it has found one."""

    bound: float = 0
    plan: RowPlan | None = None  # The cheapest so far, if the constraints named above are ignored.


Steps = Generator[Finding, None, None]


def sweep_steps(
    hall: Hall, best: Callable[[], float], seconds: float = math.inf, threads: int = 1
) -> Steps | None:
    """The sweep's findings, step by step.

    None if no table fits the memory and the time. `best` gives the cost to beat.
    """
    count, lengths = len(hall.length), hall.length + hall.clearance
    budget = min(
        TUNING.most_bytes, psutil.virtual_memory().available / 2, TUNING.bytes_per_second * seconds
    )
    if hall.rows == 1:
        return _single_row(hall, lengths) if 16 << count <= budget else None
    rows = min(hall.rows, count)
    finest = min(TUNING.most_units, longest_for_key(min(count, 63), rows))
    coarse = _table_grid(lengths, rows, finest, budget)
    return coarse and _many_rows(hall, rows, (coarse, grid_for(lengths, finest)), best, threads)


def is_exact_for(hall: Hall) -> bool:
    """Whether the sweep's optimum is sure to be a valid layout, given a long enough hall."""
    lengths = hall.length + hall.clearance
    plain = rows_interchangeable(hall) and not hall.anchored and not len(hall.links.other)
    return plain and not hall.euclidean and is_exact(grid_for(lengths, TUNING.most_units), lengths)


def _table_grid(lengths: Floats, rows: int, finest: int, budget: float) -> LengthGrid | None:
    def most_units(memory: float) -> int:
        states = min(
            TUNING.most_states, (int(memory) >> len(lengths)) // 4 - 2
        )  # Two are for the cuts.
        return sum(state_count(units, rows) <= states for units in range(1, finest + 1))

    if (units := most_units(budget)) and is_exact(grid := grid_for(lengths, units), lengths):
        return grid
    units = most_units(min(budget, TUNING.rounded_table_bytes))
    return grid_for(lengths, units) if units >= TUNING.least_units else None


def _precedence(hall: Hall) -> Ints:
    """For each machine, the set whose centres come before its own."""
    before = np.zeros(len(hall.length), np.int64)
    for i, j, side, _, _ in each_link(hall):
        if side:
            before[i if side > 0 else j] |= 1 << (j if side > 0 else i)
    if not before.any() and len(before) > 1:
        # A layout and its mirror image cost the same, so one pair's order is ours to choose.
        # It prunes soonest with machines that stand near the ends.
        second, first = _by_centrality(hall)[-2:]
        before[second] = 1 << first
    return before


def _downwards(stop: int, step: int) -> Iterator[tuple[int, int]]:
    return ((max(0, end - step), end) for end in range(stop, 0, -step))


def _single_row(hall: Hall, lengths: Floats) -> Steps:
    before, cut = _precedence(hall), cut_flows(hall.weight)
    rest = np.zeros(len(cut))
    for first, stop in _downwards(len(cut) - 1, TUNING.entries_per_step // len(lengths)):
        yield Finding()
        fill_single_row(lengths, before, cut, rest, first, stop)
    x, passed, end = np.zeros(len(lengths)), 0, 0.0
    for _ in lengths:
        j = best_next(lengths, before, cut, rest, passed)[1]
        x[j], end, passed = end + lengths[j] / 2, end + lengths[j], passed | 1 << j
    yield Finding(float(rest[0]), make_plan(hall, x, np.zeros(len(x))))


def _many_rows(
    hall: Hall,
    rows: int,
    grids: tuple[LengthGrid, LengthGrid],
    best: Callable[[], float],
    threads: int,
) -> Steps:
    coarse, fine = grids
    # Single precision has a narrow range, so the table's costs are scaled.
    scale = float(hall.weight.max()) * coarse.tick or 1.0
    before, cut = _precedence(hall), cut_flows(hall.weight / scale)
    table = empty_table(coarse, rows)
    for first, stop in _downwards(len(cut), 1 + TUNING.entries_per_step // len(table.waited)):
        yield Finding()
        fill_table(table, before, cut, first, stop)
    yield Finding(float(table.rest[0, -1]) * scale)

    rooms = np.arange(-fine.longest, fine.longest + 1)
    level = -(-rooms * coarse.longest // fine.longest) + coarse.longest  # Rounded up.
    sweep = Sweep(fine, cut, before, table, level)
    yield from _close_the_gap(hall, sweep, scale, best, threads)


def _close_the_gap(
    hall: Hall, sweep: Sweep, scale: float, best: Callable[[], float], threads: int
) -> Steps:
    """Raise the bound from the table's up to the best cost. Costs are divided by `scale`."""
    rows, horizontal = len(sweep.table.term), float(sweep.table.rest[0, -1])
    across = hall.weight * hall.rise / scale
    stacking = hall.rise > 0 and not hall.euclidean and rows <= TUNING.most_stacked_rows
    for share in TUNING.shares_if_exact if is_exact_for(hall) else TUNING.shares_if_relaxed:
        ceiling = cost = horizontal + share * (best() / scale - horizontal)
        every = (
            families(across, rows, _by_centrality(hall)) if stacking else one_family(len(across))
        )
        for step in search_below(sweep, every, ceiling, threads):
            cost, found = step
            if found is None:
                yield Finding()
            else:
                row = stacked(across, found.row, rows) if stacking else found.row
                yield Finding(plan=make_plan(hall, found.centre * sweep.grid.tick, row))
        yield Finding(cost * scale * (1 - GAIN))
        if cost < ceiling:
            return


def _by_centrality(hall: Hall) -> Ints:
    """The machines, with the short and busy first, since those tend to stand in the middle."""
    return np.argsort(-hall.weight.sum(axis=1) / hall.length, kind="stable")
