"""Tables over all sets of machines, and the whole method for a single row."""

import math

import numpy as np

from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.rows.hall import Floats, Ints


def cut_flows(weight: Floats) -> Floats:
    """For each set, the flow between it and the other machines."""
    cut = np.zeros(1 << len(weight))
    for j, flows in enumerate(weight):
        with_j = cut[1 << j : 2 << j]
        with_j[0] = flows.sum()
        for i in range(j):
            np.subtract(with_j[: 1 << i], 2 * flows[i], out=with_j[1 << i : 2 << i])
        with_j += cut[: 1 << j]
    return np.maximum(cut, 0, out=cut)


@inlined
def may_follow(before: Ints, passed: int, j: int) -> bool:
    """Whether j can be next, given for each machine the set that must come before it."""
    return (passed >> j & 1 == 0) & (before[j] & ~passed == 0)


@inlined
def best_next(length: Floats, before: Ints, cut: Floats, rest: Floats, passed: int) -> tuple:
    """In a single row: the least cost of the rest, and the machine with which it begins."""
    best, machine = math.inf, -1
    for j in range(len(length)):
        if may_follow(before, passed, j):
            then = passed | 1 << j
            cost = length[j] / 2 * (cut[passed] + cut[then]) + rest[then]
            if cost < best:
                best, machine = cost, j
    return best, machine


@leaf_kernel
def fill_single_row(
    length: Floats, before: Ints, cut: Floats, rest: Floats, first: int, stop: int
) -> None:
    """Fill `rest` for the sets from `first` up to `stop`; the later ones must be there."""
    for passed in range(stop - 1, first - 1, -1):
        rest[passed] = best_next(length, before, cut, rest, passed)[0]
