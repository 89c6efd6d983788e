"""The annealer's moves. They may leave overlaps, which `pushing.make_room` then resolves.

`side` says which part of a row gives way: 1 is the part to the right, -1 that to the left.
"""

import math

from flpdesigner.solvers.rows.annealing.tuning import TUNING
from flpdesigner.solvers.rows.hall import Floats, Hall
from flpdesigner.solvers.rows.plan import RowPlan

# A move is decided by one row of uniform random numbers, with these columns.
KIND, MACHINE, PARTNER, SIDE, VARIANT, AMOUNT, ACCEPT = range(7)
DRAWS_PER_MOVE = 7


def random_move(hall: Hall, plan: RowPlan, draws: Floats) -> int:
    """Change the plan, and return the side towards which overlaps are to be resolved."""
    place = int(draws[MACHINE] * len(plan.order))
    i, j = plan.order[place], plan.order[partner_place(hall, place, draws[PARTNER])]
    side = 1 if draws[SIDE] < 0.5 else -1
    kind, variant = draws[KIND], draws[VARIANT]
    if kind < TUNING.swap:
        swap(hall, plan, i, j, side, variant < TUNING.keep_spaces)
    elif kind < TUNING.insert:
        insert(hall, plan, i, j, side, variant < TUNING.keep_spaces)
    elif kind < TUNING.change_row:
        change_row(
            hall, plan, i, j, side, variant < TUNING.close_gap, int(draws[AMOUNT] * hall.rows)
        )
    elif kind < TUNING.exchange_tails:
        exchange_tails(hall, plan, i, j, side, variant < TUNING.join_tails)
    elif kind < TUNING.mirror:
        mirror(hall, plan, i, j, variant < TUNING.mirror_all_rows)
    else:
        distance = slide_distance(hall, plan, i, j, side, draws[AMOUNT])
        slide(plan, i, side, distance, variant)
        side = 1 if distance > 0 else -1
    return_to_limits(hall, plan)
    return side


def partner_place(hall: Hall, place: int, die: float) -> int:
    count = len(hall.length)
    if die >= TUNING.near_share:
        return int((die - TUNING.near_share) / (1 - TUNING.near_share) * count) % count
    reach = TUNING.near_per_row * hall.rows
    step = int(die / TUNING.near_share * 2 * reach) - reach
    return (place + step + (step >= 0)) % count


def shift_beyond(plan: RowPlan, i: int, side: int, distance: float) -> None:
    """Move the machines on one side of i, in its row, away from it."""
    row, edge = plan.row[i], side * plan.x[i]
    for k in range(len(plan.x)):
        plan.x[k] += side * distance * ((plan.row[k] == row) & (side * plan.x[k] > edge))


def swap(hall: Hall, plan: RowPlan, i: int, j: int, side: int, keep_spaces: bool) -> None:
    if keep_spaces:
        growth = hall.length[j] - hall.length[i]
        shift_beyond(plan, i, side, growth)
        plan.x[i] += side * growth / 2
        shift_beyond(plan, j, side, -growth)
        plan.x[j] -= side * growth / 2
    plan.x[i], plan.x[j] = plan.x[j], plan.x[i]
    plan.row[i], plan.row[j] = plan.row[j], plan.row[i]


def insert(hall: Hall, plan: RowPlan, i: int, j: int, side: int, keep_spaces: bool) -> None:
    """Put i next to j."""
    if keep_spaces:
        shift_beyond(plan, i, side, -hall.length[i] - hall.clearance)
        shift_beyond(plan, j, side, hall.length[i] + hall.clearance)
    plan.x[i] = plan.x[j] + side * ((hall.length[i] + hall.length[j]) / 2 + hall.clearance)
    plan.row[i] = plan.row[j]


def change_row(hall: Hall, plan: RowPlan, i: int, j: int, side: int, close: bool, row: int) -> None:
    """Put i level with j, in any row."""
    if close:
        shift_beyond(plan, i, side, -hall.length[i] - hall.clearance)
    plan.x[i], plan.row[i] = plan.x[j], row


def exchange_tails(hall: Hall, plan: RowPlan, i: int, j: int, side: int, join: bool) -> None:
    """The rows of i and j exchange everything from those two onwards, or simply everything."""
    row_i, row_j = plan.row[i], plan.row[j]
    if row_i == row_j:
        return
    edge_i, edge_j = side * plan.x[i], side * plan.x[j]
    offset = side * (edge_j - hall.length[j] / 2 - edge_i + hall.length[i] / 2) * join
    for k in range(len(plan.x)):
        if plan.row[k] == row_i and (side * plan.x[k] >= edge_i or not join):
            plan.row[k] = row_j
            plan.x[k] += offset
        elif plan.row[k] == row_j and (side * plan.x[k] >= edge_j or not join):
            plan.row[k] = row_i
            plan.x[k] -= offset


def mirror(hall: Hall, plan: RowPlan, i: int, j: int, all_rows: bool) -> None:
    """Reverse the machines between i and j, each row within the stretch that they take up."""
    start, end = min(plan.x[i], plan.x[j]), max(plan.x[i], plan.x[j])
    for row in range(0 if all_rows else plan.row[i], hall.rows if all_rows else plan.row[i] + 1):
        left, right = math.inf, -math.inf
        for k in range(len(plan.x)):
            if plan.row[k] == row and start <= plan.x[k] <= end:
                left = min(left, plan.x[k] - hall.length[k] / 2)
                right = max(right, plan.x[k] + hall.length[k] / 2)
        for k in range(len(plan.x)):
            if plan.row[k] == row and start <= plan.x[k] <= end:
                plan.x[k] = left + right - plan.x[k]


def slide_distance(hall: Hall, plan: RowPlan, i: int, j: int, side: int, die: float) -> float:
    """How far i slides: to be level with j, up to its neighbour, or a random way."""
    if die < 0.3:
        return plan.x[j] - plan.x[i]
    if die < 0.7:
        space = math.inf
        for k in range(len(plan.x)):
            behind = side * (plan.x[i] - plan.x[k])
            if plan.row[k] == plan.row[i] and behind > 0:
                space = min(space, behind - (hall.length[i] + hall.length[k]) / 2 - hall.clearance)
        if hall.slack < space < math.inf:
            return -side * space
    share = 2 * (10 * die % 1) - 1  # The die's second digit onwards: from -1 to 1.
    return share * abs(share) * hall.length[j]


def slide(plan: RowPlan, i: int, side: int, distance: float, die: float) -> None:
    """Move i alone, with the rest of its row, with the rest of all rows, or with its whole row."""
    row, edge = plan.row[i], side * plan.x[i]
    if die < 0.25:
        plan.x[i] += distance
        return
    all_rows, both_sides = 0.65 <= die < 0.85, die >= 0.8
    for k in range(len(plan.x)):
        if (all_rows or plan.row[k] == row) and (both_sides or side * plan.x[k] >= edge):
            plan.x[k] += distance


def return_to_limits(hall: Hall, plan: RowPlan) -> None:
    """Undo what a move did to machines that are bound to certain rows or to one place."""
    low, high, lowest_row, highest_row = hall.limits
    for i in range(len(plan.x)):
        plan.row[i] = min(max(plan.row[i], lowest_row[i]), highest_row[i])
    for i in range(len(plan.x) if hall.anchored else 0):
        if hall.pinned[i] or high[i] - low[i] <= hall.slack:
            plan.x[i] = low[i]
