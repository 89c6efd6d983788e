"""First plans, made at once and without compiled code."""

import heapq

import numpy as np

from flpdesigner.model import Project
from flpdesigner.solvers.rows.hall import Floats, Hall, hall_length, rule_steps
from flpdesigner.solvers.rows.packing import Packer
from flpdesigner.solvers.rows.plan import RowPlan, make_plan
from flpdesigner.solvers.rows.pushing import make_room

SMOOTHING_ROUNDS = 100  # Enough to bring the partners together among a thousand machines.


def first_plan(project: Project, hall: Hall) -> tuple[RowPlan, bool]:
    """A plan that keeps flow partners near each other if that fits; and whether it is valid."""
    plan = fill_rows(project, hall, _flow_ranks(hall))
    if make_room(hall, plan, 1) == 0:
        return plan, True
    if places := Packer(project).pack(hall_length(project)).places:
        x, row = hall.limits.low.copy(), hall.limits.lowest_row.copy()
        for i, place in places.items():
            x[i], row[i] = place
        packed = make_plan(hall, x, np.clip(row, hall.limits.lowest_row, hall.limits.highest_row))
        if make_room(hall, packed, 1) == 0:
            return packed, True
    return plan, False


def fill_rows(project: Project, hall: Hall, priority: Floats) -> RowPlan:
    """Take the machines by priority as the rules allow, each into the row that is free first."""
    low, high, lowest_row, highest_row = hall.limits
    priority = np.where(high - low <= hall.slack, np.where(low > hall.length, np.inf, -1), priority)
    later: list[list[tuple[int, float]]] = [[] for _ in low]
    waiting = np.zeros(len(low), int)
    for a, b, distance in rule_steps(project, "left_of"):
        later[a].append((b, distance))
        waiting[b] += 1
    ready = sorted((priority[i], i) for i in np.flatnonzero(waiting == 0).tolist())
    x, row, ends = low.copy(), lowest_row.copy(), np.zeros(hall.rows)
    while ready:
        _, i = heapq.heappop(ready)
        if not hall.pinned[i]:
            row[i] += ends[lowest_row[i] : max(lowest_row[i], highest_row[i]) + 1].argmin()
            x[i] = max(x[i], ends[row[i]] + hall.length[i] / 2)
            ends[row[i]] = x[i] + hall.length[i] / 2 + hall.clearance
        for j, distance in later[i]:
            x[j] = x[j] if hall.pinned[j] else max(x[j], x[i] + distance)
            waiting[j] -= 1
            if not waiting[j]:
                heapq.heappush(ready, (priority[j], j))
    for a, b, _ in rule_steps(project, "below"):
        row[b] = min(max(row[b], row[a] + 1), highest_row[b])
    return make_plan(hall, x, row)


def _flow_ranks(hall: Hall) -> Floats:
    """An order in which each machine has been drawn towards its partners again and again."""
    count = len(hall.length)
    a, b = np.concatenate([hall.pairs, hall.pairs[:, ::-1]]).T
    weight = hall.weight[a, b]
    degree = np.maximum(np.bincount(a, weight, count), np.finfo(float).tiny)
    rank = np.arange(count, dtype=float)
    # Dense flows mix in fewer rounds, and each round costs more.
    for _ in range(max(3, min(SMOOTHING_ROUNDS, 20 * SMOOTHING_ROUNDS * count // (len(a) + 1)))):
        drawn = rank + np.bincount(a, weight * rank[b], count) / degree
        rank = np.argsort(np.argsort(drawn, kind="stable")).astype(float)
    return rank
