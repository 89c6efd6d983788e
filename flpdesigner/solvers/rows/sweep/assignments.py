"""Every way to share the machines among the rows, for costs that count the distance across."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.compiled.kernel import leaf_kernel
from flpdesigner.solvers.rows.hall import Floats, Ints
from flpdesigner.solvers.rows.inlining import inlined


class Sharing(NamedTuple):
    """Groups of machines, numbered as they first appear, so that each sharing comes up once."""

    group: Ints  # By machine. The first entry is -1 after the last sharing.
    stackings: Ints  # The orders in which the groups can fill the rows, without mirror images.
    between: Floats  # Working space: the flow from group to group.


class Batch(NamedTuple):
    row: Ints  # By assignment and machine.
    vertical: Floats  # Each assignment's cost across the rows.


def first_sharing(machines: int, rows: int) -> Sharing:
    stackings = [order for order in permutations(range(rows)) if order[0] <= order[-1]]
    return Sharing(np.zeros(machines, np.int64), np.array(stackings), np.zeros((rows, rows)))


@leaf_kernel
def fill_batch(sharing: Sharing, across: Floats, allowance: float, batch: Batch) -> int:
    """Go through a batch's worth of sharings, and keep those that cost less than the allowance.

    `across` is each pair's cost for one row of distance. Returns how many were kept.
    """
    kept = 0
    for _ in range(len(batch.vertical)):
        if sharing.group[0] < 0:
            break
        cost, stacking = best_stacking(sharing, across)
        if cost < allowance:
            for i in range(len(sharing.group)):
                batch.row[kept, i] = sharing.stackings[stacking, sharing.group[i]]
            batch.vertical[kept] = cost
            kept += 1
        next_sharing(sharing.group, len(sharing.between))
    return kept


@inlined
def best_stacking(sharing: Sharing, across: Floats) -> tuple[float, int]:
    """The horizontal cost is the same for every order of the rows, so only the best one matters."""
    group, stackings, between = sharing
    for a in range(len(between)):
        for b in range(len(between)):
            between[a, b] = 0
    for i in range(len(group)):
        for j in range(i):
            between[group[i], group[j]] += across[i, j]
    best, chosen = np.inf, 0
    for k in range(len(stackings)):
        cost = 0.0
        for a in range(len(between)):
            for b in range(a):
                cost += (between[a, b] + between[b, a]) * abs(stackings[k, a] - stackings[k, b])
        if cost < best:
            best, chosen = cost, k
    return best, chosen


@inlined
def next_sharing(group: Ints, rows: int) -> None:
    last_raisable, groups = 0, 1
    for i in range(1, len(group)):
        if group[i] < min(groups, rows - 1):
            last_raisable = i
        groups = max(groups, group[i] + 1)
    group[last_raisable] += 1 if last_raisable else -1
    for i in range(last_raisable + 1, len(group)):
        group[i] = 0
