"""How long each flow's shortest trip is, and which doors and junctions it takes."""

import math

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    BY_LIFT,
    EAST,
    ELEVATION,
    FAR,
    IN,
    NORTH,
    OUT,
    ROUTED,
    SOUTH,
    WEST,
    Floats,
    Ints,
    Plan,
    Records,
    Site,
)
from flpdesigner.solvers.aisles.lanes import Singles
from flpdesigner.solvers.aisles.network.doors import find_doors
from flpdesigner.solvers.aisles.network.junctions import find_junctions, find_ways, join_touching
from flpdesigner.solvers.aisles.network.state import (
    DOORS,
    JOINTS,
    MAIN,
    PIECE,
    Network,
    middle,
    node_of,
)
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel

STEP = 1e-4  # Junctions nearer to each other count as one; their distances are single precision.


@inlined
def way_between(between: Singles, start: np.void, end: np.void) -> float:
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
def _by_metric(site: Site, dx: float, dy: float) -> float:
    if site.metric == EUCLIDEAN:
        return math.sqrt(dx * dx + dy * dy)
    return abs(dx) if site.metric == HORIZONTAL else abs(dx) + abs(dy)


@inlined
def direct_length(site: Site, plan: Plan, i: int, j: int) -> float:
    """From centre to centre on the sheet."""
    dx, dy = middle(plan, i, 0) - middle(plan, j, 0), middle(plan, i, 1) - middle(plan, j, 1)
    return _by_metric(site, dx, dy)


@leaf_kernel
def floor_of(floors: Floats, x: float, y: float) -> int:
    """The floor that the point lies on, or else the nearest."""
    least, nearest = math.inf, 0
    for k in range(len(floors)):
        away = max(floors[k, WEST] - x, x - floors[k, EAST])
        away = max(away, floors[k, SOUTH] - y, y - floors[k, NORTH])
        if away < least:
            least, nearest = away, k
    return nearest


@leaf_kernel
def length_across_floors(site: Site, plan: Plan, flow: np.void) -> tuple[float, int, int]:
    """A trip that ignores aisles, with the stops at which it boards and leaves a lift, or 0."""
    i, j, floors = flow["source"], flow["target"], site.floors
    x, y, to_x, to_y = (
        middle(plan, i, 0),
        middle(plan, i, 1),
        middle(plan, j, 0),
        middle(plan, j, 1),
    )
    here, there = floor_of(floors, x, y), floor_of(floors, to_x, to_y)
    if here == there or flow["measure"] != BY_LIFT:
        dx, dy = (
            floors[there, WEST] - floors[here, WEST],
            floors[there, SOUTH] - floors[here, SOUTH],
        )
        rise = abs(floors[here, ELEVATION] - floors[there, ELEVATION])
        return _by_metric(site, x + dx - to_x, y + dy - to_y) + rise, 0, 0
    ways, shortest, first, last = site.ways[flow["access"]], flow["otherwise"], 0, 0
    for s in range(site.first_stop, site.first_remote):
        if site.places[s]["floor"] == here:
            to_lift = direct_length(site, plan, i, s)
            for t in range(site.first_stop, site.first_remote):
                if site.places[t]["floor"] == there:
                    ride = ways[s - site.first_stop, t - site.first_stop]
                    length = to_lift + ride + direct_length(site, plan, t, j)
                    if length < shortest:
                        shortest, first, last = length, s, t
    return shortest, first, last


@inlined
def trip_length(site: Site, plan: Plan, network: Network, flow: np.void) -> float:
    i, j = flow["source"], flow["target"]
    if flow["measure"] == ROUTED:
        mine, theirs, shortest = network.copy[i], network.copy[j], flow["otherwise"]
        between = network.between[network.copy[-1], flow["access"]]
        for k in range(network.counts[mine, DOORS, i]):
            start = network.doors[mine, i, k]
            for m in range(network.counts[theirs, DOORS, j]):
                end = network.doors[theirs, j, m]
                if start["use"] != IN and end["use"] != OUT:
                    shortest = min(shortest, way_between(between, start, end))
        if shortest < FAR:
            return shortest
    if len(site.floors):
        return length_across_floors(site, plan, flow)[0]
    return direct_length(site, plan, i, j)


@leaf_kernel
def connect(site: Site, plan: Plan, network: Network) -> None:
    """Work out the current copy from scratch."""
    find_junctions(site, plan, network)
    find_ways(site, network)
    for i in range(len(site.places)):
        find_doors(site, plan, network, i)


@leaf_kernel
def connect_as_it_is(site: Site, plan: Plan, network: Network) -> None:
    """Like `connect`, for a plan in pieces: none is joined to another, and any stop is a door."""
    join_touching(site, plan, network)
    find_ways(site, network)
    for stop in range(site.first_stop, site.first_remote):
        network.counts[0, PIECE, stop] = network.totals[0, MAIN]
    for i in range(len(site.places)):
        find_doors(site, plan, network, i)


@leaf_kernel
def choose_trips(
    site: Site, network: Network, flows: Records, trips: Ints, traffic: Floats
) -> None:
    """Find the way of each routed flow.

    Fills `trips` [flow] with its two doors, or -1, and its first and last junction, or 0; and
    `traffic` [junction, junction] with the weight that goes straight from one to the other.
    """
    for number in range(len(flows)):
        flow, trip = flows[number], trips[number]
        i, j, shortest = flow["source"], flow["target"], flow["otherwise"]
        between, trip[0] = network.between[0, flow["access"]], -1
        for k in range(network.counts[0, DOORS, i] * (flow["measure"] == ROUTED)):
            for m in range(network.counts[0, DOORS, j]):
                start, end = network.doors[0, i, k], network.doors[0, j, m]
                length = way_between(between, start, end)
                if start["use"] != IN and end["use"] != OUT and length < shortest:
                    trip[0], trip[1], shortest = k, m, length
        start, end = network.doors[0, i, trip[0]], network.doors[0, j, trip[1]]
        if trip[0] < 0 or start["aisle"] == end["aisle"]:
            continue
        shortest = FAR
        for first, to_first in (
            (start["before"], start["to_before"]),
            (start["after"], start["to_after"]),
        ):
            for last, to_last in (
                (end["before"], end["to_before"]),
                (end["after"], end["to_after"]),
            ):
                if to_first + between[first, last] + to_last < shortest:
                    trip[2], trip[3] = first, last
                    shortest = to_first + between[first, last] + to_last
        _follow(site, network, trip[2], trip[3], flow, traffic)


@inlined
def _better(
    best: tuple[float, int], between: Singles, junction: int, step: float, last: int
) -> tuple[float, int]:
    """Of two next junctions with their scores, the one further along a shortest way to the last."""
    score = step * (1 - STEP) + between[junction, last] - STEP * (junction == last)
    return (score, junction) if score < best[0] else best


@inlined
def _follow(
    site: Site, network: Network, at: int, last: int, flow: np.void, traffic: Floats
) -> None:
    """Add the flow to the traffic. Each step goes as far along one aisle as a shortest way can."""
    between, ways, came = network.between[0, flow["access"]], site.ways[flow["access"]], 0
    for _ in range(len(between)):
        best = FAR, at
        if 0 < at <= len(ways):
            stop = site.first_stop + at - 1
            for k in range(network.counts[0, DOORS, stop]):
                door = network.doors[0, stop, k]
                if door["before"] != came:
                    best = _better(best, between, door["before"], door["leg"], last)
            for other in range(1, len(ways) + 1):
                if other != at and other != came:
                    best = _better(best, between, other, ways[at - 1, other - 1], last)
        for side in range(2 * (at > len(ways))):
            a, here = network.joined[0, at, side], 0.0
            if a < site.first_aisle:
                if node_of(site, a) != came:
                    step = between[at, node_of(site, a)]
                    best = _better(best, between, node_of(site, a), step, last)
                continue
            joints, count = network.joints[0, a - site.first_aisle], network.counts[0, JOINTS, a]
            for k in range(count):
                here = joints[k]["along"] if joints[k]["junction"] == at else here
            for k in range(count):
                if joints[k]["junction"] != at:
                    step = abs(joints[k]["along"] - here)
                    best = _better(best, between, joints[k]["junction"], step, last)
        if at == last or best[1] == at:
            return
        traffic[at, best[1]] += flow["weight"]
        came, at = at, best[1]
