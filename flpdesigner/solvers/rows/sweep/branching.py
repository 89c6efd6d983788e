"""Depth-first search through the states of the sweep, with the table as its lower bound."""

from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.compiled.kernel import leaf_kernel
from flpdesigner.solvers.rows.hall import Floats, Ints
from flpdesigner.solvers.rows.inlining import inlined
from flpdesigner.solvers.rows.sweep.assignments import Batch
from flpdesigner.solvers.rows.sweep.grid import Grid
from flpdesigner.solvers.rows.sweep.subsets import may_follow
from flpdesigner.solvers.rows.sweep.table import Table

ANY_ROW = -1  # In an assignment: the search chooses the row.
WAITED = -1  # In place of a machine: the node was reached by letting one tick go by.
PASSED, TICKS, MACHINE, ROW, ROOMS = range(5)  # A node's columns; one room for each row follows.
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


def new_search(machines: int, rows: int) -> Search:
    depth, slots = (machines + 2) ** 2, 1 << min(MEMO_BITS, machines + 7)
    return Search(
        nodes=np.zeros((depth, ROOMS + rows), np.int64),
        paid=np.zeros(depth),
        counters=np.zeros(3, np.int64),
        centre=np.zeros(machines, np.int64),
        row=np.zeros(machines, np.int64),
        node=np.zeros(ROOMS + rows, np.int64),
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
    node, size, cut = search.node, sweep.grid.size, sweep.cut
    passed, rooms = node[PASSED], node[ROOMS:]
    for row in range(len(rooms)):
        rooms[row] = min(rooms[row], useful_room(sweep.grid, assigned, passed, row))
    if node[MACHINE] != WAITED and met_cheaper(sweep, search, paid):
        return
    crossing = cut[passed] * sweep.grid.tick
    stack_waiting(sweep, search, assigned, paid + crossing, limit)
    for j in range(len(size)):
        if not may_follow(sweep.before, passed, j):
            continue
        row = tightest_row(rooms, size[j]) if assigned[j] == ANY_ROW else assigned[j]
        room, then = rooms[row], passed | 1 << j
        # A machine that lowers the crossing flow gains nothing by standing later than it must.
        delayed = node[MACHINE] == WAITED and passed != 0 and room > size[j]
        if room < size[j] or (delayed and cut[then] <= cut[passed]):
            continue
        child = search.nodes[new_child(search, j, row, paid)]
        child[PASSED] = then
        child[ROOMS + row] = -size[j]
        keep_if_promising(sweep, search, limit)


@inlined
def stack_waiting(sweep: Sweep, search: Search, assigned: Ints, paid: float, limit: float) -> None:
    child = search.nodes[new_child(search, WAITED, 0, paid)]
    child[TICKS] += 1
    gained = False
    for row in range(len(child) - ROOMS):
        if child[ROOMS + row] < useful_room(sweep.grid, assigned, child[PASSED], row):
            child[ROOMS + row] += 1
            gained = True
    if gained:
        keep_if_promising(sweep, search, limit)


@inlined
def useful_room(grid: Grid, assigned: Ints, passed: int, row: int) -> int:
    """What the row's longest machine to come needs. Denying it more sharpens the bound."""
    most = -grid.longest
    for j in range(len(assigned)):
        if passed >> j & 1 == 0 and (assigned[j] == row or assigned[j] == ANY_ROW):
            most = max(most, grid.size[j])
    return most


@inlined
def tightest_row(rooms: Ints, size: int) -> int:
    best = 0
    for row in range(1, len(rooms)):
        if rooms[row] >= size and (rooms[best] < size or rooms[row] < rooms[best]):
            best = row
    return best


@inlined
def new_child(search: Search, machine: int, row: int, paid: float) -> int:
    """Copy the current node to just above the top of the stack, and return that place."""
    child = search.nodes[search.counters[HEIGHT]]
    for column in range(len(child)):
        child[column] = search.node[column]
    child[MACHINE], child[ROW] = machine, row
    search.paid[search.counters[HEIGHT]] = paid
    return search.counters[HEIGHT]


@inlined
def keep_if_promising(sweep: Sweep, search: Search, limit: float) -> None:
    height, levels = search.counters[HEIGHT], search.levels
    for row in range(len(levels)):
        level, place = sweep.level[search.nodes[height, ROOMS + row] + sweep.grid.longest], row
        while place > 0 and levels[place - 1] > level:
            levels[place] = levels[place - 1]
            place -= 1
        levels[place] = level
    state = 0
    for k in range(len(levels)):
        state += sweep.table.term[k, levels[k]]
    if search.paid[height] + sweep.table.rest[search.nodes[height, PASSED], state] < limit:
        search.counters[HEIGHT] += 1


@inlined
def met_cheaper(sweep: Sweep, search: Search, paid: float) -> bool:
    """Whether the current state was reached before at no more cost. The memo may forget."""
    key, visit = search.node[PASSED], search.counters[VISITS]
    for room in search.node[ROOMS:]:
        key = key * (2 * sweep.grid.longest + 1) + room + sweep.grid.longest
    slot = (key * SCATTER >> 63 - MEMO_BITS) & (len(search.memo_paid) - 1)
    known = search.memo_key[slot, 0] == key and search.memo_key[slot, 1] == visit
    if known and search.memo_paid[slot] <= paid:
        return True
    search.memo_key[slot, 0], search.memo_key[slot, 1], search.memo_paid[slot] = key, visit, paid
    return False
