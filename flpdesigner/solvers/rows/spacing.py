"""Exact spacing: the best positions for given rows and a given order within each row."""

from collections.abc import Callable

import highspy
import numpy as np

from flpdesigner.solvers.highs import add_at_least, new_program
from flpdesigner.solvers.rows.hall import Floats, Hall, Ints, Step, each_link
from flpdesigner.solvers.rows.plan import RowPlan, make_plan

# Machines further apart than this in the order, for each row, are kept from passing each
# other's centres. That makes their distance linear, and keeps the program small.
NEAR_PER_ROW = 8
MOST_DISTANCES = 10_000  # A larger program takes seconds, which the annealer spends better.
# A Euclidean distance is approached from below by tangents, which are added in rounds.
TANGENT_ROUNDS, TANGENT_TOLERANCE = 12, 1e-7


def space_exactly(
    hall: Hall, plan: RowPlan, halted: Callable[[], bool] = lambda: False
) -> RowPlan | None:
    """The plan with its optimal spacing, by a linear program.

    None if this order allows no valid positions, or if the program is too large or is halted.
    """
    count, unit = len(plan.x), float(hall.length.mean())
    rank = np.argsort(plan.order)
    left, right = np.where(np.diff(rank[hall.pairs]) > 0, hall.pairs, hall.pairs[:, ::-1]).T
    weight = hall.weight[left, right] / (hall.weight.max() or 1)
    near = hall.euclidean | (rank[right] - rank[left] <= NEAR_PER_ROW * hall.rows)
    pull = np.bincount(right, weight * ~near, count) - np.bincount(left, weight * ~near, count)
    left, right, weight = left[near], right[near], weight[near]
    if len(weight) > MOST_DISTANCES:
        return None

    low, high = _between_blocks(hall, plan)
    solver = new_program(
        np.concatenate([pull, weight]),
        np.concatenate([low / unit, np.zeros(len(weight))]),
        np.concatenate([high / unit, np.full(len(weight), np.inf)]),
    )
    solver.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(halted()))
    solver.setOptionValue("presolve", "off")  # It gains nothing here, and cannot be interrupted.
    solver.setOptionValue("primal_feasibility_tolerance", 1e-9)
    steps = np.array(_steps(hall, plan, keep_far_order=not near.all())).reshape(-1, 3)
    add_at_least(solver, steps[:, :2], [-1, 1], steps[:, 2] / unit)
    distances = np.column_stack([count + np.arange(len(weight)), left, right])
    for sign in (1, -1):
        add_at_least(solver, distances, [1, sign, -sign], np.zeros(len(weight)))

    rise = hall.euclidean * hall.rise / unit * np.abs(plan.row[left] - plan.row[right])
    values = np.concatenate([plan.x / unit, np.zeros(len(weight))])
    for done in range(TANGENT_ROUNDS):
        if not _add_tangents(solver, distances[rise > 0], rise[rise > 0], values) and done:
            break
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        values = np.array(solver.getSolution().col_value)
    return make_plan(hall, values[:count] * unit, plan.row)


def _between_blocks(hall: Hall, plan: RowPlan) -> tuple[Floats, Floats]:
    """Each centre's range, if every machine stays between the same two blocked stretches."""
    low, high = hall.limits.low.copy(), hall.limits.high.copy()
    first, starts, ends = hall.blocked
    for i in np.flatnonzero(~hall.pinned & (np.diff(first)[plan.row] > 0)):
        begin, stop = first[plan.row[i]], first[plan.row[i] + 1]
        following = begin + np.searchsorted(starts[begin:stop], plan.x[i])
        if following > begin:
            low[i] = max(low[i], ends[following - 1] + hall.length[i] / 2)
        if following < stop:
            high[i] = min(high[i], starts[following] - hall.length[i] / 2)
    return low, np.where(low - high <= 2 * hall.slack, np.maximum(low, high), high)


def _steps(hall: Hall, plan: RowPlan, keep_far_order: bool) -> list[Step]:
    steps: list[Step] = []
    order, last = plan.order.tolist(), dict[int, int]()
    for i in order:
        if not hall.pinned[i]:
            if (j := last.get(plan.row[i])) is not None:
                steps.append((j, i, (hall.length[i] + hall.length[j]) / 2 + hall.clearance))
            last[plan.row[i]] = i
    for i, j, side, distance, reach in each_link(hall):
        if abs(plan.row[i] - plan.row[j]) < reach and not (hall.pinned[i] and hall.pinned[j]):
            i_is_right = side > 0 if side else plan.x[i] > plan.x[j]
            steps.append((j, i, distance) if i_is_right else (i, j, distance))
    if keep_far_order:
        # Every larger difference in rank is a sum of these.
        reach = NEAR_PER_ROW * hall.rows + 1
        for skip in range(reach, 2 * reach):
            steps += [(i, j, 0) for i, j in zip(order, order[skip:], strict=False)]
    return steps


def _add_tangents(solver: highspy.Highs, distances: Ints, rise: Floats, values: Floats) -> bool:
    """Cut off the distances that `values` understates. Returns whether there were any."""
    stated, left, right = values[distances.T]
    true = np.hypot(right - left, rise)
    short = stated < true - TANGENT_TOLERANCE
    slope = ((right - left) / true)[short]
    factors = np.column_stack([np.ones(len(slope)), slope, -slope])
    add_at_least(solver, distances[short], factors, (rise**2 / true)[short])
    return bool(short.any())
