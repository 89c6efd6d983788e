"""Push machines apart until a plan is valid, and say what it costs.

Like `moves` and `annealing`, this is plain Python that numba can compile as it stands:
`kernels` does so. Dragging, and a first run that is still compiling, call it uncompiled.
"""

import math

from flpdesigner.solvers.rows.hall import Hall
from flpdesigner.solvers.rows.plan import RowPlan


def make_room(hall: Hall, plan: RowPlan, side: int) -> float:
    """Resolve overlaps towards `side` (1 is right), and back from a limit. Returns the fault."""
    restore_order(hall, plan)
    if push(hall, plan, side) > hall.slack:
        push(hall, plan, -side)
    restore_order(hall, plan)
    return fault(hall, plan)


def restore_order(hall: Hall, plan: RowPlan) -> None:
    """Sort the machines by position again.

    An insertion sort: few machines pass each other, and each passing changes two pulls.
    """
    x, order, pull = plan.x, plan.order, plan.pull
    for k in range(1, len(order)):
        i = order[k]
        place = k
        while place > 0 and x[order[place - 1]] > x[i]:
            passed = order[place - 1]
            pull[passed] += 2 * hall.weight[i, passed]
            pull[i] -= 2 * hall.weight[i, passed]
            order[place] = passed
            place -= 1
        order[place] = i


def push(hall: Hall, plan: RowPlan, side: int) -> float:
    """Move each machine towards `side` until it is clear of all behind it.

    Returns the most by which one has passed its limit. Positions are multiplied by `side`
    here, so that one code serves both directions.
    """
    count = len(plan.order)
    near = hall.limits.low if side > 0 else hall.limits.high
    far = hall.limits.high if side > 0 else hall.limits.low
    for row in range(hall.rows):
        plan.frontier[row] = -math.inf
    excess = 0.0
    for k in range(count):
        i = plan.order[k if side > 0 else count - 1 - k]
        if hall.pinned[i]:
            continue
        row, half = plan.row[i], hall.length[i] / 2
        at = max(side * plan.x[i], side * near[i], plan.frontier[row] + half)
        if len(hall.links.other):
            at = clear_of_links(hall, plan, i, at, side)
        if len(hall.blocked.start):
            at = clear_of_blocks(hall, row, half, at, side)
        plan.x[i] = side * at
        plan.frontier[row] = at + half + hall.clearance
        excess = max(excess, at - side * far[i])
    return excess


def clear_of_links(hall: Hall, plan: RowPlan, i: int, at: float, side: int) -> float:
    links = hall.links
    for k in range(links.first[i], links.first[i + 1]):
        j = links.other[k]
        if links.side[k] == -side or abs(plan.row[i] - plan.row[j]) >= links.reach[k]:
            continue
        if side * plan.x[j] <= at:
            at = max(at, side * plan.x[j] + links.distance[k])
    return at


def clear_of_blocks(hall: Hall, row: int, half: float, at: float, side: int) -> float:
    blocked = hall.blocked
    first, last = blocked.first[row], blocked.first[row + 1] - 1
    for step in range(last - first + 1):
        k = first + step if side > 0 else last - step
        start = blocked.start[k] if side > 0 else -blocked.end[k]
        end = blocked.end[k] if side > 0 else -blocked.start[k]
        if at + half <= start + hall.slack:
            break
        if at - half < end - hall.slack:
            at = end + half
    return at


def fault(hall: Hall, plan: RowPlan) -> float:
    """By what length, in all, a pushed plan breaks its limits and rules; 0 if it is valid."""
    x, row, links = plan.x, plan.row, hall.links
    total = 0.0
    for i in range(len(x)):
        total += max(0.0, hall.limits.low[i] - x[i], x[i] - hall.limits.high[i])
    for i in range(len(x) if len(links.other) else 0):
        for k in range(links.first[i], links.first[i + 1]):
            j = links.other[k]
            if i < j and abs(row[i] - row[j]) < links.reach[k]:
                apart = links.side[k] * (x[i] - x[j]) if links.side[k] else abs(x[i] - x[j])
                total += max(0.0, links.distance[k] - apart)
    for k in range(len(hall.below)):
        lower, upper = hall.below[k, 0], hall.below[k, 1]
        total += max(0, row[lower] + 1 - row[upper]) * (hall.length[lower] + hall.length[upper])
    return total if total > 2 * hall.slack else 0.0


def plan_cost(hall: Hall, plan: RowPlan) -> float:
    if hall.euclidean:
        return euclidean_cost(hall, plan)
    return horizontal_cost(plan) + vertical_cost(hall, plan)


def horizontal_cost(plan: RowPlan) -> float:
    total = 0.0
    for i in range(len(plan.x)):
        total += plan.pull[i] * plan.x[i]
    return total


def vertical_cost(hall: Hall, plan: RowPlan) -> float:
    total = 0.0
    for k in range(len(hall.pairs) if hall.rise else 0):
        i, j = hall.pairs[k, 0], hall.pairs[k, 1]
        total += hall.weight[i, j] * abs(plan.row[i] - plan.row[j])
    return hall.rise * total


def euclidean_cost(hall: Hall, plan: RowPlan) -> float:
    total = 0.0
    for k in range(len(hall.pairs)):
        i, j = hall.pairs[k, 0], hall.pairs[k, 1]
        dx, dy = plan.x[i] - plan.x[j], hall.rise * (plan.row[i] - plan.row[j])
        total += hall.weight[i, j] * math.sqrt(dx * dx + dy * dy)
    return total
