"""Depth-first search through the states of the sweep, with the table as its lower bound."""

from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.rows.hall import Floats, Ints
from flpdesigner.solvers.rows.sweep.assignments import ANY_GROUP, MOST_CODES, OPEN, Family
from flpdesigner.solvers.rows.sweep.grid import LengthGrid
from flpdesigner.solvers.rows.sweep.subsets import may_follow
from flpdesigner.solvers.rows.sweep.table import RestTable, least_rest

WAITED = -1  # In place of a machine: the node was reached by letting one tick go by.
# A node's columns; two for each row follow. TIGHT is the set of rows that may have no space next.
PASSED, TICKS, MACHINE, ROW, TIGHT, CODE, ROOMS = range(7)
HEIGHT, FAMILIES = range(2)  # The counters.
ROUNDING = 1e-9  # Flows that differ by this share may be equal.
MEMO_BITS = 20
SCATTER = 0x61C8864680B583EB  # Fibonacci hashing.


class Sweep(NamedTuple):
    """The tables that the branch and bound reads."""

    grid: LengthGrid
    cut: Floats
    before: Ints
    table: RestTable
    level: Ints  # The table's level for each room from -longest up; its grid may be coarser.


class BranchState(NamedTuple):
    """The state of one branch and bound, from which it can go on later."""

    nodes: Ints  # A stack.
    paid: Floats  # The horizontal cost up to each node.
    counters: Ints
    centre: Ints  # By machine, on the way to the current node.
    row: Ints
    node: Ints  # The current node.
    levels: Ints  # Working space.
    memo_key: Ints  # The state; and the family, code and machine with which it was met.
    memo_paid: Floats


def new_search(grid: LengthGrid, rows: int) -> BranchState:
    machines = len(grid.size)
    depth = rows * (machines + 2) ** 2
    slots = 1 << min(MEMO_BITS, machines + grid.longest.bit_length() + 2)
    return BranchState(
        nodes=np.zeros((depth, ROOMS + 2 * rows), np.int64),
        paid=np.zeros(depth),
        counters=np.zeros(2, np.int64),
        centre=np.zeros(machines, np.int64),
        row=np.zeros(machines, np.int64),
        node=np.zeros(ROOMS + 2 * rows, np.int64),
        levels=np.zeros(rows, np.int64),
        memo_key=np.zeros((slots, 2), np.int64),
        memo_paid=np.zeros(slots),
    )


def longest_for_key(machines: int, rows: int) -> int:
    """The longest machine for which a state still fits into a 63-bit key."""
    return ((1 << (63 - machines) // rows) - 1) // 2


def begin(search: BranchState, grid: LengthGrid) -> None:
    """Stack the first node of a family."""
    search.nodes[0, :ROOMS], search.nodes[0, ROOMS:], search.paid[0] = 0, grid.longest, 0
    search.nodes[0, MACHINE] = WAITED
    search.counters[HEIGHT] = 1
    search.counters[FAMILIES] += 1


@leaf_kernel
def explore(sweep: Sweep, search: BranchState, family: Family, limit: float, steps: int) -> float:
    """Go on until a layout below the limit is found, and return its cost.

    Returns infinity once the steps are used up or the stack is empty.
    """
    counters, node = search.counters, search.node
    for _ in range(steps):
        if counters[HEIGHT] == 0:
            break
        counters[HEIGHT] -= 1
        paid = search.paid[counters[HEIGHT]]
        for column in range(len(node)):
            node[column] = search.nodes[counters[HEIGHT], column]
        if node[MACHINE] != WAITED:
            search.centre[node[MACHINE]], search.row[node[MACHINE]] = node[TICKS], node[ROW]
        if node[PASSED] != len(sweep.cut) - 1:
            branch(sweep, search, family, paid, limit)
        elif paid + family.vertical[node[CODE]] < limit:
            return paid + family.vertical[node[CODE]]
    return np.inf


@inlined
def branch(sweep: Sweep, search: BranchState, family: Family, paid: float, limit: float) -> None:
    """Stack the ways to go on from the current node: wait a tick, or put a centre here."""
    if search.node[MACHINE] != WAITED:
        deny_useless_room(sweep.grid, search.node, family.group)
        if met_cheaper(sweep, search, paid):
            return
    stack_waiting(sweep, search, paid, limit - family.vertical[search.node[CODE]])
    stack_placings(sweep, search, family, paid, limit)


@inlined
def deny_useless_room(grid: LengthGrid, node: Ints, group: Ints) -> None:
    """Cut each row's room to its longest machine to come, which sharpens the bound."""
    rooms, needs = rooms_of(node)
    is_first = node[PASSED] == 1 << node[MACHINE]
    for row in range(len(rooms)):
        if needs[row] != grid.size[node[MACHINE]] and not is_first:
            continue
        need = -grid.longest
        for j in range(len(group)):
            here = (node[PASSED] >> j & 1 == 0) & ((group[j] == row) | (group[j] < 0))
            need = max(need, grid.size[j] if here else -grid.longest)
        needs[row], rooms[row] = need, min(rooms[row], need)


@inlined
def rooms_of(node: Ints) -> tuple[Ints, Ints]:
    """Each row's room, and the most that it can use."""
    return node[ROOMS::2], node[ROOMS + 1 :: 2]


@inlined
def stack_waiting(sweep: Sweep, search: BranchState, paid: float, limit: float) -> None:
    passed, (rooms, needs) = search.node[PASSED], rooms_of(search.node)
    paid += sweep.cut[passed] * sweep.grid.tick
    tight, gains = tight_rows(sweep.cut, search.node), 0
    for row in range(len(rooms)):
        gain = int(rooms[row] < needs[row])
        if tight >> row & 1 and not gain:
            return
        search.levels[row] = sweep.level[rooms[row] + gain + sweep.grid.longest]
        gains += gain
    if gains and paid + least_rest(sweep.table, passed, search.levels) < limit:
        child = search.nodes[stack_copy(search, WAITED, 0, paid)]
        child[TICKS], child[TIGHT] = child[TICKS] + 1, tight
        for row in range(len(rooms)):
            child[ROOMS + 2 * row] = min(rooms[row] + 1, needs[row])


@inlined
def tight_rows(cut: Floats, node: Ints) -> int:
    """The rows that must not wait.

    A machine that raises the crossing flow would do better to wait too.
    In an optimum it therefore touches the next machine of its row.
    """
    if node[MACHINE] == WAITED:
        return node[TIGHT]
    raises = cut[node[PASSED]] > cut[node[PASSED] ^ 1 << node[MACHINE]] * (1 + ROUNDING)
    return node[TIGHT] | int(raises) << node[ROW]


@inlined
def stack_placings(
    sweep: Sweep, search: BranchState, family: Family, paid: float, limit: float
) -> None:
    node, levels, (size, longest, _) = search.node, search.levels, sweep.grid
    rooms = rooms_of(node)[0]
    for row in range(len(rooms)):
        levels[row] = sweep.level[rooms[row] + longest]
    for j in range(len(size)):
        if not is_next_in_turn(sweep.before, node, j):
            continue
        group, then = family.group[j], node[PASSED] | 1 << j
        first = tightest_row(rooms, size[j]) if group == ANY_GROUP else max(group, 0)
        most_room = size[j] if gains_by_coming_sooner(sweep.cut, node, j) else longest
        for row in range(first, len(rooms) if group == OPEN else first + 1):
            if not size[j] <= rooms[row] <= (size[j] if node[TIGHT] >> row & 1 else most_room):
                continue
            code = node[CODE] + family.digit[j] * (row + 1)
            levels[row] = sweep.level[longest - size[j]]
            if paid + family.vertical[code] + least_rest(sweep.table, then, levels) < limit:
                child = search.nodes[stack_copy(search, j, row, paid)]
                child[PASSED], child[CODE], child[ROOMS + 2 * row] = then, code, -size[j]
                child[TIGHT] &= ~(1 << row)
            levels[row] = sweep.level[rooms[row] + longest]


@inlined
def is_next_in_turn(before: Ints, node: Ints, j: int) -> bool:
    """Break ties: machines on one centre come by their numbers, as far as `before` allows."""
    last = node[MACHINE]
    return may_follow(before, node[PASSED], j) & ((j > last) | (before[j] >> max(last, 0) & 1 == 1))


@inlined
def gains_by_coming_sooner(cut: Floats, node: Ints, j: int) -> bool:
    """Whether the machine would do better earlier.

    A machine that lowers the crossing flow follows a wait only if its row was not free.
    """
    passed = node[PASSED]
    return (node[MACHINE] == WAITED) & (passed != 0) & (cut[passed | 1 << j] <= cut[passed])


@inlined
def tightest_row(rooms: Ints, size: int) -> int:
    best = 0
    for row in range(1, len(rooms)):
        if rooms[row] >= size and (rooms[best] < size or rooms[row] < rooms[best]):
            best = row
    return best


@inlined
def stack_copy(search: BranchState, machine: int, row: int, paid: float) -> int:
    """Put a copy of the current node on the stack, and return its place."""
    place = search.counters[HEIGHT]
    for column in range(len(search.node)):
        search.nodes[place, column] = search.node[column]
    search.nodes[place, MACHINE], search.nodes[place, ROW], search.paid[place] = machine, row, paid
    search.counters[HEIGHT] += 1
    return place


@inlined
def met_cheaper(sweep: Sweep, search: BranchState, paid: float) -> bool:
    """Whether the current state was reached before at no more cost. The memo may forget."""
    key = search.node[PASSED]
    visit = search.counters[FAMILIES] * MOST_CODES + search.node[CODE]
    visit = visit * len(sweep.before) + search.node[MACHINE]
    for room in rooms_of(search.node)[0]:
        key = key * (2 * sweep.grid.longest + 1) + room + sweep.grid.longest
    slot = ((key * SCATTER + visit) * SCATTER >> 63 - MEMO_BITS) & (len(search.memo_paid) - 1)
    known = search.memo_key[slot, 0] == key and search.memo_key[slot, 1] == visit
    if known and search.memo_paid[slot] <= paid:
        return True
    search.memo_key[slot, 0], search.memo_key[slot, 1], search.memo_paid[slot] = key, visit, paid
    return False
