"""Every way to share the machines among the rows, for costs that count the distance across.

The horizontal cost does not depend on the order of the rows, so machines are shared among groups,
and the groups are stacked in their cheapest order. Most sharings fail within the first few
machines of the sweep, which are rarely the central ones. Those are therefore left open, and
thousands of sharings are searched as one family.
"""

import math
from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.rows.hall import Floats, Ints

ANY_GROUP = -1  # The search takes the tightest row.
OPEN = -2  # The search tries every group.
MOST_CODES = 20_000  # A family's table then stays in the processor's cache.


class Family(NamedTuple):
    """Assignments of machines to rows that are searched together.

    A code has a digit for each open machine: 0 until it is placed, then its group + 1.
    """

    group: Ints  # By machine.
    digit: Ints  # By machine: the value of its place in the code, or 0.
    vertical: Floats  # By code: the least cost across the rows.


def one_family(machines: int) -> Iterator[Family]:
    """One family of all assignments, for a cost that ignores the distance across the rows."""
    yield Family(np.full(machines, ANY_GROUP), np.zeros(machines, np.int64), np.zeros(1))


def families(across: Floats, rows: int, central_first: Ints) -> Iterator[Family]:
    """Families that cover all assignments. `across` is each pair's cost for one row of distance."""
    count = min(len(across) - 1, int(math.log(MOST_CODES, rows + 1)))
    opened, settled = central_first[:count], central_first[count:]
    digit = np.zeros(len(across), np.int64)
    digit[opened] = (rows + 1) ** np.arange(count)[::-1]
    stackings = _stackings(rows)
    apart = np.abs(stackings[:, :, None] - stackings[:, None, :]).astype(float)
    choices = np.array(list(product(range(rows), repeat=count)))
    among_open = sum(
        across[opened[a], opened[b]] * apart[:, choices[:, a], choices[:, b]]
        for a in range(count)
        for b in range(a)
    )
    for sharing in _sharings(len(settled), rows):
        group = np.full(len(across), OPEN)
        group[settled] = sharing
        member = np.eye(rows)[sharing]
        to_groups = across[:, settled] @ member
        cost = (apart * (member.T @ to_groups[settled])).sum(axis=(1, 2))[:, None] / 2
        for machine in opened:
            cost = (cost[:, :, None] + (apart @ to_groups[machine])[:, None]).reshape(
                len(apart), -1
            )
        vertical = (cost + among_open).min(axis=0).reshape((rows,) * count)
        for axis in range(count):
            vertical = np.concatenate([vertical.min(axis, keepdims=True), vertical], axis)
        yield Family(group, digit, vertical.ravel())


def stacked(across: Floats, group: Ints, rows: int) -> Ints:
    """Each machine's row, with the groups in their cheapest order."""
    options = _stackings(rows)[:, group]
    costs = (np.abs(options[:, :, None] - options[:, None, :]) * across).sum(axis=(1, 2))
    return options[costs.argmin()]


def _stackings(rows: int) -> Ints:
    """The orders in which the groups can fill the rows, without mirror images."""
    return np.array([order for order in permutations(range(rows)) if order[0] <= order[-1]])


def _sharings(machines: int, rows: int) -> Iterator[list[int]]:
    """Each partition of the machines into groups, once."""
    if machines == 1:
        yield [0]
        return
    for sharing in _sharings(machines - 1, rows):
        for group in range(min(max(sharing) + 2, rows)):
            yield [*sharing, group]
