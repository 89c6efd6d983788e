"""Depth-first search through the states of the sweep, with the table as its lower bound."""

from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.compiled.kernel import leaf_kernel
from flpdesigner.solvers.rows.hall import Floats, Ints
from flpdesigner.solvers.rows.inlining import inlined
from flpdesigner.solvers.rows.sweep.assignments import Batch
from flpdesigner.solvers.rows.sweep.grid import Grid
from flpdesigner.solvers.rows.sweep.subsets import may_follow
from flpdesigner.solvers.rows.sweep.table import Table, least_rest

ANY_ROW = -1  # In an assignment: the search chooses the row.
WAITED = -1  # In place of a machine: the node was reached by letting one tick go by.
PASSED, TICKS, MACHINE, ROW, ROOMS = range(5)  # A node's columns; two for each row follow.
HEIGHT, STARTED, VISITS = range(3)  # The counters.
MEMO_BITS = 20
SCATTER = 0x61C8864680B583EB  # Fibonacci hashing.


class Sweep(NamedTuple):
    grid: Grid
    cut: Floats
    before: Ints
    table: Table
    level: Ints  # The table's level for each room from -longest up; its grid may be coarser.


class Search(NamedTuple):
    """All that a search needs to go on later."""

    nodes: Ints  # A stack.
    paid: Floats  # The cost up to each node.
    counters: Ints
    centre: Ints  # By machine, on the way to the current node.
    row: Ints
    node: Ints  # The current node.
    levels: Ints  # Working space.
    memo_key: Ints  # The state, and the assignment under which it was met.
    memo_paid: Floats


def new_search(grid: Grid, rows: int) -> Search:
    machines = len(grid.size)
    depth = (machines + 2) ** 2
    slots = 1 << min(MEMO_BITS, machines + grid.longest.bit_length() - 1)
    return Search(
        nodes=np.zeros((depth, ROOMS + 2 * rows), np.int64),
        paid=np.zeros(depth),
        counters=np.zeros(3, np.int64),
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


@leaf_kernel
def explore(sweep: Sweep, search: Search, batch: Batch, limit: float, steps: int) -> float:
    """Go on until a layout below the limit is found, and return its cost.

    Returns infinity once the steps are used up or the batch is exhausted.
    """
    counters, node = search.counters, search.node
    for _ in range(steps):
        if counters[HEIGHT] == 0:
            if counters[STARTED] == len(batch.vertical):
                break
            start_assignment(sweep, search, batch.vertical[counters[STARTED]])
        counters[HEIGHT] -= 1
        paid = search.paid[counters[HEIGHT]]
        for column in range(len(node)):
            node[column] = search.nodes[counters[HEIGHT], column]
        if node[MACHINE] != WAITED:
            search.centre[node[MACHINE]], search.row[node[MACHINE]] = node[TICKS], node[ROW]
        if node[PASSED] != len(sweep.cut) - 1:
            branch(sweep, search, batch.row[counters[STARTED] - 1], paid, limit)
        elif paid < limit:
            return paid
    return np.inf


@inlined
def start_assignment(sweep: Sweep, search: Search, vertical: float) -> None:
    root = search.nodes[0]
    root[PASSED], root[TICKS], root[MACHINE] = 0, 0, WAITED
    for column in range(ROOMS, len(root)):
        root[column] = sweep.grid.longest
    search.paid[0] = vertical
    search.counters[HEIGHT] = 1
    search.counters[STARTED] += 1
    search.counters[VISITS] += 1


@inlined
def branch(sweep: Sweep, search: Search, assigned: Ints, paid: float, limit: float) -> None:
    """Stack the ways to go on from the current node: wait a tick, or put a centre here."""
    if search.node[MACHINE] != WAITED:
        deny_useless_room(sweep.grid, search.node, assigned)
        if met_cheaper(sweep, search, paid):
            return
    stack_waiting(sweep, search, paid, limit)
    stack_placings(sweep, search, assigned, paid, limit)


@inlined
def deny_useless_room(grid: Grid, node: Ints, assigned: Ints) -> None:
    """A row needs no more room than its longest machine to come. Less room sharpens the bound."""
    rooms, needs = rooms_of(node)
    for row in range(len(rooms)):
        need = -grid.longest
        for j in range(len(assigned)):
            here = (node[PASSED] >> j & 1 == 0) & ((assigned[j] == row) | (assigned[j] == ANY_ROW))
            need = max(need, grid.size[j] if here else -grid.longest)
        needs[row], rooms[row] = need, min(rooms[row], need)


@inlined
def rooms_of(node: Ints) -> tuple[Ints, Ints]:
    """Each row's room, and the most that it can use."""
    return node[ROOMS::2], node[ROOMS + 1 :: 2]


@inlined
def stack_waiting(sweep: Sweep, search: Search, paid: float, limit: float) -> None:
    passed, (rooms, needs) = search.node[PASSED], rooms_of(search.node)
    paid += sweep.cut[passed] * sweep.grid.tick
    gains = 0
    for row in range(len(rooms)):
        gain = int(rooms[row] < needs[row])
        search.levels[row] = sweep.level[rooms[row] + gain + sweep.grid.longest]
        gains += gain
    if gains and paid + least_rest(sweep.table, passed, search.levels) < limit:
        child = search.nodes[stack_copy(search, WAITED, 0, paid)]
        child[TICKS] += 1
        for row in range(len(rooms)):
            child[ROOMS + 2 * row] = min(rooms[row] + 1, needs[row])


@inlined
def stack_placings(sweep: Sweep, search: Search, assigned: Ints, paid: float, limit: float) -> None:
    node, levels, (size, longest, _) = search.node, search.levels, sweep.grid
    passed, rooms = node[PASSED], rooms_of(node)[0]
    waited = node[MACHINE] == WAITED and passed != 0
    for row in range(len(rooms)):
        levels[row] = sweep.level[rooms[row] + longest]
    for j in range(len(size)):
        row = tightest_row(rooms, size[j]) if assigned[j] == ANY_ROW else assigned[j]
        room, then = rooms[row], passed | 1 << j
        # A machine that lowers the crossing flow gains nothing by standing later than it must.
        late = waited & (room > size[j]) & (sweep.cut[then] <= sweep.cut[passed])
        if late | (room < size[j]) | (not may_follow(sweep.before, passed, j)):
            continue
        levels[row] = sweep.level[longest - size[j]]
        if paid + least_rest(sweep.table, then, levels) < limit:
            child = search.nodes[stack_copy(search, j, row, paid)]
            child[PASSED], child[ROOMS + 2 * row] = then, -size[j]
        levels[row] = sweep.level[room + longest]


@inlined
def tightest_row(rooms: Ints, size: int) -> int:
    best = 0
    for row in range(1, len(rooms)):
        if rooms[row] >= size and (rooms[best] < size or rooms[row] < rooms[best]):
            best = row
    return best


@inlined
def stack_copy(search: Search, machine: int, row: int, paid: float) -> int:
    """Put a copy of the current node on the stack, and return its place."""
    place = search.counters[HEIGHT]
    for column in range(len(search.node)):
        search.nodes[place, column] = search.node[column]
    search.nodes[place, MACHINE], search.nodes[place, ROW], search.paid[place] = machine, row, paid
    search.counters[HEIGHT] += 1
    return place


@inlined
def met_cheaper(sweep: Sweep, search: Search, paid: float) -> bool:
    """Whether the current state was reached before at no more cost. The memo may forget."""
    key, visit = search.node[PASSED], search.counters[VISITS]
    for room in rooms_of(search.node)[0]:
        key = key * (2 * sweep.grid.longest + 1) + room + sweep.grid.longest
    slot = (key * SCATTER >> 63 - MEMO_BITS) & (len(search.memo_paid) - 1)
    known = search.memo_key[slot, 0] == key and search.memo_key[slot, 1] == visit
    if known and search.memo_paid[slot] <= paid:
        return True
    search.memo_key[slot, 0], search.memo_key[slot, 1], search.memo_paid[slot] = key, visit, paid
    return False
