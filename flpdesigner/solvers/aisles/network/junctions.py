"""Where aisles join each other and the building's stops, and the shortest ways between."""

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    BOTH,
    FAR,
    HIGH,
    LANDED,
    TOUCHING,
    UNUSED,
    WAY,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.lanes import LANES, relax
from flpdesigner.solvers.aisles.network.state import (
    DOORS,
    JOINTS,
    JUNCTIONS,
    LIVE,
    MAIN,
    MOST_DOORS,
    NO_AISLE,
    PIECE,
    SPACING,
    WANTED,
    Network,
    charge,
    middle,
    node_of,
    overlap,
    size_of,
    stop_miss,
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
def _new_junction(site: Site, network: Network, a: int, b: int) -> int:
    """A junction of two aisles, or of an aisle and a stop, whose pieces become one. 0 if full."""
    c = network.copy[-1]
    junction, pieces = network.totals[c, JUNCTIONS], network.counts[c, PIECE]
    if junction == len(network.joined[c]):
        network.faults[c, -1] += NO_AISLE
        return 0
    network.totals[c, JUNCTIONS] += 1
    network.joined[c, junction, 0], network.joined[c, junction, 1] = a, b
    kept, gone = pieces[a], pieces[b]
    if kept != gone:
        for k in range(network.totals[c, LIVE]):
            if pieces[network.live[c, k]] == gone:
                pieces[network.live[c, k]] = kept
        for stop in range(site.first_stop, site.first_remote):
            if pieces[stop] == gone:
                pieces[stop] = kept
    return junction


@inlined
def _add_joint(site: Site, network: Network, a: int, junction: int, along: float) -> None:
    c = network.copy[-1]
    joint = network.joints[c, a - site.first_aisle, network.counts[c, JOINTS, a]]
    joint["junction"], joint["along"] = junction, along
    network.counts[c, JOINTS, a] += 1


@inlined
def _join(site: Site, plan: Plan, network: Network, a: int, b: int) -> None:
    junction = _new_junction(site, network, a, b)
    for side in range(2 * (junction > 0)):
        mine, other = (b, a) if side else (a, b)
        axis = int(plan[WAY, mine])
        along = middle(plan, other, axis)
        if plan[WAY, other] == axis:
            along = max(plan[axis, a], plan[axis, b])
        _add_joint(site, network, mine, junction, along)


@leaf_kernel
def _land(site: Site, plan: Plan, network: Network, stop: int, a: int) -> None:
    """Join the stop to the aisle. How far it misses is the stop's fault."""
    own, axis = network.copy[stop], int(plan[WAY, a])
    miss, edge = stop_miss(site, plan, stop, a)
    network.faults[own, stop] += 2 * charge(miss)
    junction = _new_junction(site, network, a, stop)
    if junction:
        _add_joint(site, network, a, junction, plan[axis, stop])
        door = network.doors[own, stop, network.counts[own, DOORS, stop]]
        network.counts[own, DOORS, stop] += 1
        door["aisle"], door["edge"], door["use"] = a, edge ^ HIGH, BOTH
        door["spot"], door["along"] = plan[1 - edge % 2, stop], plan[axis, stop]
        door["leg"] = abs(plan[1 - axis, stop] - middle(plan, a, 1 - axis))
        door["before"], door["after"] = junction, junction


@leaf_kernel
def _find_landings(site: Site, plan: Plan, network: Network) -> None:
    c = network.copy[-1]
    for stop in range(site.first_stop, site.first_remote):
        own, least, nearest = network.copy[stop], FAR, -1
        for k in range(network.totals[c, LIVE]):
            a = network.live[c, k]
            miss = stop_miss(site, plan, stop, a)[0]
            if miss <= TOUCHING and network.counts[own, DOORS, stop] < MOST_DOORS:
                _land(site, plan, network, stop, a)
            if miss < least:
                least, nearest = miss, a
        if site.places[stop]["required"] == LANDED and least > TOUCHING:
            if nearest < 0:
                network.faults[own, stop] += 2 * charge(NO_AISLE)
            else:
                _land(site, plan, network, stop, nearest)


@inlined
def _list_aisles(site: Site, plan: Plan, network: Network) -> None:
    c, count = network.copy[-1], 0
    for a in range(site.first_aisle, site.first_region):
        if plan[WAY, a] != UNUSED:
            network.live[c, count] = a
            for edge in range(WAY):
                network.edges[c, edge, count] = plan[edge, a]
            network.counts[c, JOINTS, a], network.counts[c, PIECE, a] = 0, a
            count += 1
    for stop in range(site.first_stop, site.first_remote):
        own = network.copy[stop]
        network.counts[c, PIECE, stop] = site.places[stop]["piece"]
        network.counts[own, DOORS, stop], network.faults[own, stop] = 0, 0.0
    network.totals[c, LIVE], network.faults[c, -1] = count, 0.0
    network.totals[c, JUNCTIONS] = node_of(site, site.first_remote)


@leaf_kernel
def wall_between(site: Site, plan: Plan, a: int, b: int) -> bool:
    """Whether a wall parts two aisles that run side by side."""
    axis = int(plan[WAY, a])
    start, end = max(plan[axis, a], plan[axis, b]), min(plan[axis + HIGH, a], plan[axis + HIGH, b])
    low = min(plan[3 - axis, a], plan[3 - axis, b])
    high = max(plan[1 - axis, a], plan[1 - axis, b])
    for j in range(site.first_wall, (len(site.pinned) - 1) * (high - low > TOUCHING)):
        alongside = min(plan[axis + HIGH, j], end) - max(plan[axis, j], start)
        if min(alongside, plan[3 - axis, j] - low, high - plan[1 - axis, j]) > TOUCHING:
            return True
    return False


@inlined
def join_touching(site: Site, plan: Plan, network: Network) -> None:
    """List the aisles and join them. Two that overlap without joining, or hug, are a fault."""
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
            if a >= site.first_slot and depth > TOUCHING and not wall_between(site, plan, a, b):
                network.faults[c, -1] += charge(depth)
    if site.first_stop < site.first_remote:
        _find_landings(site, plan, network)


@leaf_kernel
def find_junctions(site: Site, plan: Plan, network: Network) -> None:
    """Join what touches, and then the nearest pieces until all are one. Each miss is a fault."""
    join_touching(site, plan, network)
    c = network.copy[-1]
    while _in_pieces(site, network) and network.totals[c, JUNCTIONS] < len(network.joined[c]):
        if not _join_nearest_pieces(site, plan, network):
            break
    network.faults[c, -1] += NO_AISLE * _in_pieces(site, network)


@inlined
def _in_pieces(site: Site, network: Network) -> bool:
    """Whether aisles or required stops lie outside the MAIN piece, which this also chooses."""
    c = network.copy[-1]
    pieces, main, apart = network.counts[c, PIECE], -1, False
    for k in range(network.totals[c, LIVE]):
        main = pieces[network.live[c, k]] if main < 0 else main
        apart |= pieces[network.live[c, k]] != main
    for stop in range(site.first_stop, site.first_remote):
        if site.places[stop]["required"]:
            main = pieces[stop] if main < 0 else main
            apart |= pieces[stop] != main
    network.totals[c, MAIN] = pieces[site.first_stop] if main < 0 else main
    return apart


@inlined
def _join_nearest_pieces(site: Site, plan: Plan, network: Network) -> bool:
    c, nearest, first, second = network.copy[-1], FAR, 0, 0
    for k in range(network.totals[c, LIVE]):
        for m in range(k):
            a, b = network.live[c, k], network.live[c, m]
            if network.counts[c, PIECE, a] != network.counts[c, PIECE, b]:
                hopeless = a < site.first_slot and plan[WAY, a] == plan[WAY, b]
                miss = _miss(plan, a, b) + NO_AISLE * hopeless
                if miss < nearest:
                    nearest, first, second = miss, a, b
    if site.first_stop < site.first_remote and _land_nearest_piece(site, plan, network, nearest):
        return True
    if nearest < FAR:
        _join(site, plan, network, first, second)
        network.faults[c, -1] += 2 * charge(nearest)
    return nearest < FAR


@leaf_kernel
def _land_nearest_piece(site: Site, plan: Plan, network: Network, nearest: float) -> bool:
    """Join an aisle to a stop of another piece that must be reached, if one is nearer than that."""
    c, chosen, aisle = network.copy[-1], -1, 0
    pieces, wanted = network.counts[c, PIECE], network.counts[c, WANTED]
    for stop in range(site.first_stop, site.first_remote):
        wanted[pieces[stop]] = 0
    for stop in range(site.first_stop, site.first_remote):
        wanted[pieces[stop]] |= site.places[stop]["required"]
    for k in range(network.totals[c, LIVE]):
        wanted[pieces[network.live[c, k]]] = 1
    for stop in range(site.first_stop, site.first_remote):
        has_room = network.counts[network.copy[stop], DOORS, stop] < MOST_DOORS
        for k in range(network.totals[c, LIVE] * (has_room and wanted[pieces[stop]] > 0)):
            a = network.live[c, k]
            miss = stop_miss(site, plan, stop, a)[0]
            if pieces[a] != pieces[stop] and miss < nearest:
                nearest, chosen, aisle = miss, stop, a
    if chosen >= 0:
        _land(site, plan, network, chosen, aisle)
    return chosen >= 0


@inlined
def find_ways(site: Site, network: Network) -> None:
    """The shortest ways between all junctions, by Floyd and Warshall's method."""
    c, stops = network.copy[-1], site.first_remote - site.first_stop
    count = network.totals[c, JUNCTIONS]
    for access in range(len(site.ways)):
        between = network.between[c, access]
        for p in range(count):
            for q in range(count + LANES - 1 & -LANES):
                between[p, np.uint64(q)] = FAR
        for k in range(network.totals[c, LIVE]):
            a = network.live[c, k]
            joints = network.joints[c, a - site.first_aisle]
            for s in range(network.counts[c, JOINTS, a]):
                for t in range(network.counts[c, JOINTS, a]):
                    way = abs(joints[s]["along"] - joints[t]["along"])
                    between[joints[s]["junction"], joints[t]["junction"]] = way
        for s in range(stops):
            for t in range(stops):
                between[s + 1, np.uint64(t + 1)] = site.ways[access, s, np.uint64(t)]
            stop = site.first_stop + s
            own, is_open = network.copy[stop], site.ways[access, s, s] == 0
            for k in range(network.counts[own, DOORS, stop] * is_open):
                door = network.doors[own, stop, k]
                between[s + 1, door["before"]] = between[door["before"], s + 1] = door["leg"]
        for via in range(1, count):
            stop = site.first_stop + via - 1
            if via <= stops and not network.counts[network.copy[stop], DOORS, stop]:
                continue  # The building's own ways are the shortest already.
            for p in range(1, count):
                relax(
                    between[np.uint64(p)],
                    between[np.uint64(via)],
                    between[np.uint64(p), np.uint64(via)],
                    count,
                )
