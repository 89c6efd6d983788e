"""Where aisles join, and the shortest ways between those places."""

import math

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    TOUCHING,
    UNUSED,
    WAY,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.lanes import LANES, relax
from flpdesigner.solvers.aisles.network.state import (
    FAR,
    JUNCTIONS,
    LIVE,
    NO_AISLE,
    PIECE,
    SPACING,
    STOPS,
    Network,
    charge,
    middle,
    overlap,
    size_of,
)
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel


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
def _join(site: Site, plan: Plan, network: Network, a: int, b: int) -> None:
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
def _list_aisles(site: Site, plan: Plan, network: Network) -> None:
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
    """Aisles that overlap without joining, or hug each other, are a fault: nobody draws those."""
    _list_aisles(site, plan, network)
    c, spacing = network.copy[-1], SPACING * site.width
    for k in range(network.totals[c, LIVE]):
        for m in range(k):
            a, b = network.live[c, k], network.live[c, m]
            if min(overlap(plan, a, b, 0), overlap(plan, a, b, 1)) < -spacing:
                continue
            axis, miss = int(plan[WAY, a]), _miss(plan, a, b)
            if miss <= TOUCHING:
                _join(site, plan, network, a, b)
            along, across = overlap(plan, a, b, axis), overlap(plan, a, b, 1 - axis)
            depth = min(along, across, miss)
            if plan[WAY, b] == axis:  # Both may end in one crossing aisle.
                depth = min(along - size_of(plan, b, 1 - axis), across + spacing)
            network.faults[c, -1] += charge(depth) * (a >= site.first_slot)
    while _in_pieces(network) and network.totals[c, JUNCTIONS] < len(network.joined[c]):
        _join_nearest_pieces(site, plan, network)
    network.faults[c, -1] += NO_AISLE * _in_pieces(network)


@inlined
def _in_pieces(network: Network) -> bool:
    c = network.copy[-1]
    pieces, live = network.counts[c, PIECE], network.live[c]
    for k in range(1, network.totals[c, LIVE]):  # noqa: SIM110 (kernels have no `any`)
        if pieces[live[k]] != pieces[live[0]]:
            return True
    return False


@inlined
def _join_nearest_pieces(site: Site, plan: Plan, network: Network) -> None:
    c, nearest, first, second = network.copy[-1], math.inf, 0, 0
    for k in range(network.totals[c, LIVE]):
        for m in range(k):
            a, b = network.live[c, k], network.live[c, m]
            if network.counts[c, PIECE, a] != network.counts[c, PIECE, b]:
                hopeless = a < site.first_slot and plan[WAY, a] == plan[WAY, b]
                miss = _miss(plan, a, b) + NO_AISLE * hopeless
                if miss < nearest:
                    nearest, first, second = miss, a, b
    _join(site, plan, network, first, second)
    network.faults[c, -1] += 2 * charge(nearest)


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
