"""Junctions, doors and trips of a plan that need not be valid.

A door or a junction that is not quite there is taken to be, and how far it misses is a fault. That
gives every plan a cost, and a slope towards validity. Everything is held twice, so that a trial can
be dropped by switching back.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    BOTH,
    ENTRANCE,
    HIGH,
    IN,
    LISTED_DOORS,
    OUT,
    TOUCHING,
    UNUSED,
    WAY,
    Floats,
    Ints,
    Plan,
    Records,
    Site,
)
from flpdesigner.solvers.aisles.lanes import LANES, padded, relax
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel

FAR = 1e4
MOST_DOORS = 6  # That count, of a department without a list.
LINEAR = 0.25  # Up to this depth a fault's charge is mostly linear, so that none is worth keeping.
NO_AISLE = 4.0  # The fault where nothing is near: no aisle at all, or none to join at right angles.
SPACING = 0.6  # Of their width, between two aisles that run side by side.

DOOR = np.dtype(
    [
        ("aisle", int),
        ("edge", int),  # Of the place.
        ("use", int),
        ("spot", float),  # Along that edge.
        ("along", float),  # Where its trips meet the centre line.
        ("leg", float),  # From the centre to there.
        # The junctions before and after it, and how far they are.
        ("before", int),
        ("after", int),
        ("to_before", float),
        ("to_after", float),
    ]
)
STOP = np.dtype([("junction", int), ("along", float)])
DOORS, STOPS, PIECE = range(3)  # Rows of `counts`.
LIVE, JUNCTIONS = range(2)


class Network(NamedTuple):
    """The first index of each array is the copy. Junction 0 stands for none."""

    copy: Ints  # [item]: which one is current; the last entry is for the aisles together.
    totals: Ints  # [copy, LIVE or JUNCTIONS]
    live: Ints  # [copy, k]: the aisles that exist.
    edges: Floats  # [copy, edge, k]: theirs, side by side.
    counts: Ints  # [copy, DOORS or STOPS or PIECE, item]
    faults: Floats  # [copy, item], again with the last for the aisles.
    doors: Records  # [copy, place, k]
    stops: Records  # [copy, aisle from the first, k]: its junctions.
    joined: Ints  # [copy, junction, 2]
    between: NDArray[np.float32]  # [copy, junction, junction]: the shortest way.


def new_network(site: Site) -> Network:
    count, aisles = len(site.pinned), site.first_region - site.first_aisle
    slots = site.first_region - site.first_slot
    junctions = padded(1 + site.drawn_junctions + aisles + 2 * slots)
    listed = site.places["end_door"] - site.places["first_door"]
    return Network(
        copy=np.zeros(count, np.int64),
        totals=np.zeros((2, 2), np.int64),
        live=np.zeros((2, aisles), np.int64),
        edges=np.zeros((2, WAY, aisles)),
        counts=np.zeros((2, 3, count), np.int64),
        faults=np.zeros((2, count)),
        doors=np.zeros((2, len(site.places), max(MOST_DOORS, listed.max())), DOOR),
        stops=np.zeros((2, aisles, aisles), STOP),
        joined=np.zeros((2, junctions, 2), np.int64),
        between=np.zeros((2, junctions, junctions), np.float32),
    )


@inlined
def charge(depth: float) -> float:
    return depth * (depth + LINEAR) if depth > TOUCHING else 0.0


@inlined
def middle(plan: Plan, i: int, axis: int) -> float:
    return (plan[axis, i] + plan[axis + HIGH, i]) / 2


@inlined
def size_of(plan: Plan, i: int, axis: int) -> float:
    return plan[axis + HIGH, i] - plan[axis, i]


@inlined
def overlap(plan: Plan, i: int, j: int, axis: int) -> float:
    """How far one must move along the axis to clear the other; negative if it is clear."""
    return min(plan[axis + HIGH, i] - plan[axis, j], plan[axis + HIGH, j] - plan[axis, i])


@inlined
def _short_of(plan: Plan, a: int, b: int, axis: int) -> float:
    """How much longer `a` must be to run across the whole of `b`."""
    return max(plan[axis, a] - plan[axis, b], plan[axis + HIGH, b] - plan[axis + HIGH, a], 0.0)


@inlined
def _miss(plan: Plan, a: int, b: int) -> float:
    """How far two aisles are from joining."""
    axis = int(plan[WAY, a])
    if plan[WAY, b] != axis:
        return _short_of(plan, a, b, axis) + _short_of(plan, b, a, 1 - axis)
    aside = abs(middle(plan, a, 1 - axis) - middle(plan, b, 1 - axis))
    return aside + max(-overlap(plan, a, b, axis), 0.0)


@inlined
def join(site: Site, plan: Plan, network: Network, a: int, b: int) -> None:
    c = network.copy[-1]
    junction = network.totals[c, JUNCTIONS]
    if junction == len(network.joined[c]):
        network.faults[c, -1] += NO_AISLE
        return
    network.totals[c, JUNCTIONS] += 1
    for side in range(2):
        mine, other = (b, a) if side else (a, b)
        axis = int(plan[WAY, mine])
        stop = network.stops[c, mine - site.first_aisle, network.counts[c, STOPS, mine]]
        stop["junction"], stop["along"] = junction, middle(plan, other, axis)
        if plan[WAY, other] == axis:
            stop["along"] = max(plan[axis, a], plan[axis, b])
        network.counts[c, STOPS, mine] += 1
        network.joined[c, junction, side] = mine
    kept, gone = network.counts[c, PIECE, a], network.counts[c, PIECE, b]
    if kept != gone:
        for k in range(network.totals[c, LIVE]):
            if network.counts[c, PIECE, network.live[c, k]] == gone:
                network.counts[c, PIECE, network.live[c, k]] = kept


@inlined
def list_aisles(site: Site, plan: Plan, network: Network) -> None:
    c, count = network.copy[-1], 0
    for a in range(site.first_aisle, site.first_region):
        if plan[WAY, a] != UNUSED:
            network.live[c, count] = a
            for edge in range(WAY):
                network.edges[c, edge, count] = plan[edge, a]
            network.counts[c, STOPS, a], network.counts[c, PIECE, a] = 0, a
            count += 1
    network.totals[c, LIVE], network.totals[c, JUNCTIONS], network.faults[c, -1] = count, 1, 0.0


@leaf_kernel
def find_junctions(site: Site, plan: Plan, network: Network) -> None:
    """Pieces that lie apart are joined where they come nearest. Aisles that overlap without
    joining, or hug each other, are a fault too: no planner would draw them."""
    list_aisles(site, plan, network)
    c = network.copy[-1]
    count, joining = network.totals[c, LIVE], False
    spacing = SPACING * site.width
    while True:
        nearest, first, second = FAR, -1, -1
        for k in range(count):
            a = network.live[c, k]
            for m in range(k):
                b = network.live[c, m]
                if joining and network.counts[c, PIECE, a] == network.counts[c, PIECE, b]:
                    continue
                if not joining and min(overlap(plan, a, b, 0), overlap(plan, a, b, 1)) < -spacing:
                    continue
                axis, miss = int(plan[WAY, a]), _miss(plan, a, b)
                parallel, drawn = plan[WAY, b] == axis, a < site.first_slot
                if joining:
                    if miss + NO_AISLE * (parallel and drawn) < nearest:
                        nearest, first, second = miss + NO_AISLE * (parallel and drawn), a, b
                    continue
                if miss <= TOUCHING:
                    join(site, plan, network, a, b)
                depth = min(
                    overlap(plan, a, b, axis) - parallel * size_of(plan, b, 1 - axis),
                    overlap(plan, a, b, 1 - axis) + parallel * spacing,
                )
                if depth > TOUCHING and not drawn:
                    network.faults[c, -1] += charge(depth if parallel else min(depth, miss))
        if joining:
            if first < 0 or network.totals[c, JUNCTIONS] == len(network.joined[c]):
                return
            join(site, plan, network, first, second)
            network.faults[c, -1] += 2 * charge(nearest)
        joining, pieces = True, 0
        for k in range(count):
            pieces += network.counts[c, PIECE, network.live[c, k]] == network.live[c, k]
        if pieces <= 1:
            return


@inlined
def find_ways(site: Site, network: Network) -> None:
    """Floyd and Warshall's method."""
    c = network.copy[-1]
    between, count = network.between[c], network.totals[c, JUNCTIONS]
    for p in range(count):
        for q in range(count + LANES - 1 & -LANES):
            between[p, np.uint64(q)] = FAR
    for k in range(network.totals[c, LIVE]):
        a = network.live[c, k]
        stops = network.stops[c, a - site.first_aisle]
        for s in range(network.counts[c, STOPS, a]):
            for t in range(network.counts[c, STOPS, a]):
                way = abs(stops[s]["along"] - stops[t]["along"])
                between[stops[s]["junction"], stops[t]["junction"]] = way
    for via in range(1, count):
        for p in range(1, count):
            relax(
                between[np.uint64(p)],
                between[np.uint64(via)],
                between[np.uint64(p), np.uint64(via)],
                count,
            )


@inlined
def listed_spot(site: Site, plan: Plan, i: int, k: int) -> tuple[int, float]:
    """The edge on which listed door `k` lies, and where along it."""
    door = site.listed_doors[k]
    edge = (door["edge"] + int(plan[WAY, i])) % 4
    share = door["at"] if edge == 1 or edge == 2 else 1 - door["at"]
    return edge, plan[1 - edge % 2, i] + share * size_of(plan, i, 1 - edge % 2)


@inlined
def door_spot(site: Site, plan: Plan, i: int, a: int, axis: int) -> tuple[float, float]:
    """The spot nearest the centre where a door fits, and by how much it fails to."""
    half = min(site.width, size_of(plan, i, axis)) / 2
    first = max(plan[axis, i], plan[axis, a]) + half
    last = min(plan[axis + HIGH, i], plan[axis + HIGH, a]) - half
    return min(max(middle(plan, i, axis), first), last), max(first - last, 0.0)


@inlined
def add_door(
    site: Site, plan: Plan, network: Network, i: int, a: int, edge: int, spot: float, use: int
) -> None:
    c, own = network.copy[-1], network.copy[i]
    door = network.doors[own, i, network.counts[own, DOORS, i]]
    network.counts[own, DOORS, i] += 1
    axis, line = edge % 2, middle(plan, a, 1 - int(plan[WAY, a]))
    leg, along = abs(middle(plan, i, 1 - axis) - spot), spot
    if plan[WAY, a] == axis:  # At the aisle's end.
        along = plan[(edge + HIGH) % 4, a]
        leg += abs(middle(plan, i, axis) - along) + abs(spot - line)
    else:
        leg += abs(middle(plan, i, axis) - line)
    before, after, to_before, to_after = 0, 0, FAR, FAR
    for k in range(network.counts[c, STOPS, a]):
        stop = network.stops[c, a - site.first_aisle, k]
        way = stop["along"] - along
        if 0 <= way < to_after:
            after, to_after = stop["junction"], way
        elif 0 < -way < to_before:
            before, to_before = stop["junction"], -way
    door["aisle"], door["edge"], door["use"] = a, edge, use
    door["spot"], door["along"], door["leg"] = spot, along, leg
    door["before"], door["after"] = before, after
    door["to_before"], door["to_after"] = to_before, to_after


@inlined
def find_doors(site: Site, plan: Plan, network: Network, i: int) -> None:
    """Every door that is there; for one that must be and is not, the nearest aisle's."""
    c, own, place = network.copy[-1], network.copy[i], site.places[i]
    kind, fault = place["doors"], 0.0
    network.counts[own, DOORS, i] = 0
    needed = place["end_door"] - place["first_door"] + (kind in (ANY_DOORS, ENTRANCE))
    for k in range(place["first_door"], place["first_door"] + needed):
        first_edge, end_edge, set_spot, use = 0, 4, 0.0, BOTH
        if kind == LISTED_DOORS:
            first_edge, set_spot = listed_spot(site, plan, i, k)
            end_edge, use = first_edge + 1, site.listed_doors[k]["use"]
        least, nearest, nearest_edge, nearest_spot = FAR, -1, 0, 0.0
        for attempt in range(2):  # Looking only for aisles that touch is much quicker.
            for edge in range(first_edge, end_edge):
                axis, own_edge, facing = 1 - edge % 2, plan[edge, i], network.edges[c, edge ^ HIGH]
                for m in range(network.totals[c, LIVE]):
                    miss = abs(own_edge - facing[np.uint64(m)])
                    if miss > attempt * least + TOUCHING:
                        continue
                    a = network.live[c, m]
                    if kind == ANY_DOORS:
                        spot, short = door_spot(site, plan, i, a, axis)
                    else:
                        spot = set_spot if kind == LISTED_DOORS else plan[axis, i]
                        room = min(spot - plan[axis, a], plan[axis + HIGH, a] - spot)
                        short = max(site.width / 2 - room, 0.0)
                    miss += short
                    if miss <= TOUCHING and kind == ANY_DOORS:
                        least, nearest = 0.0, -1
                        if network.counts[own, DOORS, i] < MOST_DOORS:
                            add_door(site, plan, network, i, a, edge, spot, use)
                    elif miss < least:
                        least, nearest, nearest_edge, nearest_spot = miss, a, edge, spot
            if least <= TOUCHING:
                break
        if nearest >= 0:
            add_door(site, plan, network, i, nearest, nearest_edge, nearest_spot, use)
        fault += 2 * charge(NO_AISLE if least == FAR else least)
    network.faults[own, i] = fault


@inlined
def way_between(between: NDArray[np.float32], start: np.void, end: np.void) -> float:
    way = abs(start["along"] - end["along"])
    if start["aisle"] != end["aisle"]:
        before, after = between[start["before"]], between[start["after"]]
        way = min(
            min(
                before[end["before"]] + start["to_before"], after[end["before"]] + start["to_after"]
            )
            + end["to_before"],
            min(before[end["after"]] + start["to_before"], after[end["after"]] + start["to_after"])
            + end["to_after"],
        )
    return start["leg"] + way + end["leg"]


@inlined
def direct_length(site: Site, plan: Plan, i: int, j: int) -> float:
    dx = abs(middle(plan, i, 0) - middle(plan, j, 0))
    dy = abs(middle(plan, i, 1) - middle(plan, j, 1))
    if site.metric == EUCLIDEAN:
        return math.sqrt(dx * dx + dy * dy)
    return dx if site.metric == HORIZONTAL else dx + dy


@inlined
def trip_length(site: Site, plan: Plan, network: Network, flow: np.void) -> float:
    i, j, shortest = flow["source"], flow["target"], FAR
    if not flow["direct"]:
        mine, theirs, between = network.copy[i], network.copy[j], network.between[network.copy[-1]]
        for k in range(network.counts[mine, DOORS, i]):
            start = network.doors[mine, i, k]
            for m in range(network.counts[theirs, DOORS, j]):
                end = network.doors[theirs, j, m]
                if start["use"] != IN and end["use"] != OUT:
                    shortest = min(shortest, way_between(between, start, end))
    return shortest if shortest < FAR else direct_length(site, plan, i, j)


@leaf_kernel
def connect(site: Site, plan: Plan, network: Network) -> None:
    """Work out the current copy from scratch."""
    find_junctions(site, plan, network)
    find_ways(site, network)
    for i in range(len(site.places)):
        find_doors(site, plan, network, i)
