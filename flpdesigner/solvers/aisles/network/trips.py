"""How long each flow's shortest trip is, and which doors and junctions it takes."""

import math

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
    IN,
    OUT,
    Floats,
    Ints,
    Plan,
    Records,
    Site,
)
from flpdesigner.solvers.aisles.network.doors import find_doors
from flpdesigner.solvers.aisles.network.junctions import find_junctions, find_ways
from flpdesigner.solvers.aisles.network.state import DOORS, FAR, STOPS, Network, middle
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel

STEP = 1e-4  # Junctions nearer to each other count as one; their distances are single precision.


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


@leaf_kernel
def choose_trips(
    site: Site, network: Network, flows: Records, trips: Ints, traffic: Floats
) -> None:
    """Fills `trips` [flow] with its two doors, or -1, and its first and last junction, or 0; and
    `traffic` [junction, junction] with the weight that goes straight from one to the other."""
    between = network.between[0]
    for number in range(len(flows)):
        flow, trip, shortest = flows[number], trips[number], FAR
        i, j = flow["source"], flow["target"]
        trip[0] = -1
        for k in range(network.counts[0, DOORS, i] * (1 - flow["direct"])):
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
        _follow(site, network, trip[2], trip[3], flow["weight"], traffic)


@inlined
def _follow(
    site: Site, network: Network, at: int, last: int, weight: float, traffic: Floats
) -> None:
    """Each step goes as far along one aisle as a shortest way can."""
    between = network.between[0]
    for _ in range(len(between)):
        best, onward = FAR, at
        for side in range(2):
            a = network.joined[0, at, side]
            stops, count, here = (
                network.stops[0, a - site.first_aisle],
                network.counts[0, STOPS, a],
                0.0,
            )
            for k in range(count):
                here = stops[k]["along"] if stops[k]["junction"] == at else here
            for k in range(count):
                junction, step = stops[k]["junction"], abs(stops[k]["along"] - here)
                score = step * (1 - STEP) + between[junction, last] - STEP * (junction == last)
                if junction != at and score < best:
                    best, onward = score, junction
        if at == last or onward == at:
            return
        traffic[at, onward] += weight
        at = onward
