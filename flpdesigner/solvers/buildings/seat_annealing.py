"""Simulated annealing of who takes which seat: a quadratic assignment with full rooms as faults."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
    ENDS_RULE,
    FAR,
    GOES_ON,
    HIGH,
    TOUCHING,
    Floats,
    Ints,
    Records,
    Site,
)
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

EMPTY = -1
LONGEST_CHAIN = 4  # Departments that one move shifts.
TRIES = 8  # To find a seat that a department fits.
ANYWHERE, BY_A_PARTNER = 0.25, 0.7  # Cumulative shares of the moves; the rest go near by.
LEAST_FAULT = 0.3  # A full room or a broken rule counts at least so much.
# Each unit of overload counts so much, and more in a small room, which has no play.
OVERFULL, HOPELESS = 0.5, 8.0
NO_FAULT = 1e-6
TYPICAL = 150.0  # A move that changes the travel by more has cut off a flow, or opened a way.

SPACE = np.dtype(
    [
        ("box", float, 4),
        ("capacity", float),
        ("parent", int),  # The space through which it is reached, or EMPTY.
        ("transit", float),  # The floor that the way to it takes there.
        # These change with every move.
        ("load", float),
        ("users", int),  # Departments, entrances, and spaces in use that lie behind it.
        ("departments", int),
        ("at_doorsteps", int),
    ]
)


class SeatTables(NamedTuple):
    """The seats as the kernel sees them. Those that may be chosen come first."""

    space: Ints  # [seat]
    is_doorstep: NDArray[np.bool_]  # [seat]
    near: Ints  # [seat, k]: the nearest that may be chosen.
    distance: NDArray[np.float32]  # [table, seat, seat]
    table: Ints  # [entry of the site's flows]
    own_cost: NDArray[np.float32]  # [department, seat that may be chosen]; FAR if it does not fit.
    load: Floats  # [department]
    least_size: Floats  # [department, axis]
    movable: Ints


class Seating(NamedTuple):
    """The state of a run: who sits where, and how full each room is."""

    seat: Ints  # [department or entrance]
    occupant: Ints  # [seat]
    spaces: Records
    totals: Floats  # Travel and faults, then those of the best.
    best: Ints
    undo: Ints  # [step, department or its seat before]


@leaf_kernel
def anneal_seats(
    site: Site,
    tables: SeatTables,
    seating: Seating,
    stream: RandomStream,
    moves: int,
    temperature: float,
    stiffness: float,
) -> float:
    """Make moves at one temperature. Returns how much one changes the travel, on average."""
    totals, undo, changes, tried = seating.totals, seating.undo, 0.0, 1
    for _ in range(moves):
        i = tables.movable[below(stream, len(tables.movable))]
        count = _plan_chain(site, tables, seating, stream, i)
        travel = faults = 0.0
        for k in range(count):
            more_travel, more_faults = _move(site, tables, seating, undo[k, 0], undo[k + 1, 1])
            travel, faults = travel + more_travel, faults + more_faults
        if count and abs(travel) < TYPICAL:
            changes, tried = changes + abs(travel), tried + 1
        if travel + stiffness * faults < -temperature * math.log(uniform(stream)):
            for k in range(count):
                seating.occupant[undo[k, 1]] = EMPTY
            for k in range(count):
                seating.occupant[seating.seat[undo[k, 0]]] = undo[k, 0]
            totals[0], totals[1] = totals[0] + travel, totals[1] + faults
            fewer = totals[3] - totals[1]
            if fewer > NO_FAULT or (fewer > -NO_FAULT and totals[0] < totals[2]):
                totals[2], totals[3] = totals[0], totals[1]
                for j in range(site.n):
                    seating.best[j] = seating.seat[j]
        else:
            for k in range(count - 1, -1, -1):
                _reseat(tables, seating, undo[k, 0], undo[k, 1])
    return changes / tried


@leaf_kernel
def take_seats(tables: SeatTables, seating: Seating) -> None:
    """Fill the spaces, which hold only what is pinned so far."""
    for i in tables.movable:
        seating.occupant[seating.seat[i]] = i
        _count(tables, seating, i, seating.seat[i], 1)


@inlined
def _plan_chain(
    site: Site, tables: SeatTables, seating: Seating, stream: RandomStream, i: int
) -> int:
    """List departments of which each takes the next one's seat. Returns how many, or 0.

    The row after them holds the last one's new seat: an empty one, or that of the first.
    """
    undo, vacated = seating.undo, seating.seat[i]
    for count in range(1, LONGEST_CHAIN + 1):
        undo[count - 1, 0], undo[count - 1, 1] = i, seating.seat[i]
        if count > 1 and tables.own_cost[i, vacated] < FAR and below(stream, 6):
            undo[count, 1] = vacated
            return count
        seat = _choose_seat(site, tables, seating, stream, i)
        for k in range(count):
            seat = EMPTY if seat == undo[k, 1] else seat
        if seat == EMPTY:
            return 0
        i, undo[count, 1] = seating.occupant[seat], seat
        if i == EMPTY:
            return count
    return 0


@inlined
def _choose_seat(
    site: Site, tables: SeatTables, seating: Seating, stream: RandomStream, i: int
) -> int:
    first, end = site.places[i]["first_flow"], site.places[i]["end_flow"]
    for _ in range(TRIES):
        pick, j = uniform(stream), i
        if pick < BY_A_PARTNER and first < end:
            flow = site.flows[first + below(stream, end - first)]
            j = flow["source"] + flow["target"] - i
        seat = tables.near[seating.seat[j], below(stream, tables.near.shape[1])]
        if pick < ANYWHERE:
            seat = below(stream, tables.own_cost.shape[1])
        if tables.own_cost[i, seat] < FAR:
            return seat
    return EMPTY


@inlined
def _move(
    site: Site, tables: SeatTables, seating: Seating, i: int, seat: int
) -> tuple[float, float]:
    """Seat the department. Returns the change in travel and in faults."""
    old, ruled = seating.seat[i], site.places[i]["first_limit"] < site.places[i]["end_limit"]
    travel = float(tables.own_cost[i, seat]) - tables.own_cost[i, old]
    for m in range(site.places[i]["first_flow"], site.places[i]["end_flow"]):
        flow = site.flows[m]
        row = tables.distance[tables.table[m], seating.seat[flow["source"] + flow["target"] - i]]
        travel += flow["weight"] * (float(row[seat]) - row[old])
    faults = -_broken_rules(site, tables, seating, i) if ruled else 0.0
    faults += _reseat(tables, seating, i, seat)
    return travel, faults + (_broken_rules(site, tables, seating, i) if ruled else 0.0)


@inlined
def _reseat(tables: SeatTables, seating: Seating, i: int, seat: int) -> float:
    old, seating.seat[i] = seating.seat[i], seat
    return _count(tables, seating, i, seat, 1) + _count(tables, seating, i, old, -1)


@inlined
def _overload(space: np.void) -> float:
    """A lone department is known to fit. One at a doorstep leaves no way for anyone else."""
    if space["users"] < 2 or not space["departments"]:
        return 0.0
    excess = space["load"] - space["capacity"]
    if excess <= TOUCHING:
        return float(space["at_doorsteps"])
    share = excess / space["load"]
    return space["at_doorsteps"] + LEAST_FAULT + excess * (OVERFULL + HOPELESS * share)


@inlined
def _count(tables: SeatTables, seating: Seating, i: int, seat: int, sign: int) -> float:
    """Add the department to the seat's space, or take it out. Returns the change in faults."""
    number, load, change, own = tables.space[seat], tables.load[i], 0.0, sign
    while number != EMPTY:
        space = seating.spaces[number]
        change -= _overload(space)
        space["load"] += sign * load
        space["users"] += sign
        space["departments"] += own
        space["at_doorsteps"] += own * tables.is_doorstep[seat]
        change += _overload(space)
        if space["users"] != (sign > 0):
            break
        number, load, own = space["parent"], space["transit"], 0
    return change


@inlined
def _edge_range(
    site: Site, tables: SeatTables, seating: Seating, i: int, edge: int
) -> tuple[float, float]:
    """How low and how high the item's edge can lie, wherever in its space it will stand."""
    if site.pinned[i]:
        return site.given[edge, i], site.given[edge, i]
    box, axis = seating.spaces[tables.space[seating.seat[i]]]["box"], edge % 2
    size = tables.least_size[i, axis]
    return box[axis] + size * (edge >= HIGH), box[axis + HIGH] - size * (edge < HIGH)


@leaf_kernel
def _broken_rules(site: Site, tables: SeatTables, seating: Seating, i: int) -> float:
    """How far the department's rules are from being possible in the spaces chosen."""
    total, option, least = 0.0, 0.0, FAR
    for k in range(site.places[i]["first_limit"], site.places[i]["end_limit"]):
        limit = site.limits[k]
        lowest = _edge_range(site, tables, seating, limit["a"], limit["a_edge"])[0]
        highest = _edge_range(site, tables, seating, limit["b"], limit["b_edge"])[1]
        option += max(lowest - highest - limit["most"], 0.0)
        if limit["ends"] != GOES_ON:
            option, least = 0.0, min(least, option)
        if limit["ends"] == ENDS_RULE:
            total += (1 + 0.2 * least) * (least > TOUCHING)
            least = FAR
    return total
