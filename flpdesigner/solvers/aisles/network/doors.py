"""Where departments and entrances meet the aisles and the building's stops."""

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    BEHIND_STOPS,
    BOTH,
    ENTRANCE,
    FAR,
    HIGH,
    LISTED_DOORS,
    STOP,
    TOUCHING,
    WAY,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.network.state import (
    DOORS,
    JOINTS,
    LIVE,
    MAIN,
    MOST_DOORS,
    NO_AISLE,
    PIECE,
    Network,
    charge,
    middle,
    node_of,
    size_of,
    stop_miss,
)
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel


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
    for k in range(network.counts[c, JOINTS, a]):
        joint = network.joints[c, a - site.first_aisle, k]
        way = joint["along"] - along
        if 0 <= way < to_after:
            after, to_after = joint["junction"], way
        elif 0 < -way < to_before:
            before, to_before = joint["junction"], -way
    door["aisle"], door["edge"], door["use"] = a, edge, use
    door["spot"], door["along"], door["leg"] = spot, along, leg
    door["before"], door["after"] = before, after
    door["to_before"], door["to_after"] = to_before, to_after


@inlined
def _add_stop_door(
    site: Site, plan: Plan, network: Network, i: int, stop: int, edge: int, leg: float, use: int
) -> None:
    own = network.copy[i]
    door = network.doors[own, i, network.counts[own, DOORS, i]]
    network.counts[own, DOORS, i] += 1
    door["aisle"], door["edge"], door["use"] = stop, edge, use
    door["spot"], door["along"], door["leg"] = plan[1 - edge % 2, stop], 0.0, leg
    door["before"] = door["after"] = node_of(site, stop)
    door["to_before"] = door["to_after"] = 0.0


@leaf_kernel
def _open_onto_stops(site: Site, plan: Plan, network: Network, i: int, to_aisle: float) -> float:
    """Add the department's doors at stops. Returns how far it is from the main piece's stops.

    If it touches none of those, the nearest stands in, unless an aisle is nearer.
    """
    c, own, least, nearest = network.copy[-1], network.copy[i], FAR, 0
    for stop in range(site.first_stop, site.first_remote + 1):
        miss, edge = stop_miss(site, plan, stop if stop < site.first_remote else nearest, i)
        opens = miss <= TOUCHING
        if stop == site.first_remote:
            stop, opens = nearest, TOUCHING < least < to_aisle
        elif miss < least and network.counts[c, PIECE, stop] == network.totals[c, MAIN]:
            least, nearest = miss, stop
        if opens and network.counts[own, DOORS, i] < MOST_DOORS:
            leg = abs(middle(plan, i, 0) - plan[0, stop]) + abs(middle(plan, i, 1) - plan[1, stop])
            _add_stop_door(site, plan, network, i, stop, edge, leg, BOTH)
    return least


@inlined
def find_doors(site: Site, plan: Plan, network: Network, i: int) -> None:
    """List the place's doors. For one that must be there and is not, the nearest stands in."""
    c, own, place = network.copy[-1], network.copy[i], site.places[i]
    kind, fault = place["doors"], 0.0
    if kind == STOP:  # Its doors are its landings, which come with the junctions.
        return
    network.counts[own, DOORS, i] = 0
    needed = place["end_door"] - place["first_door"] + (kind in (ANY_DOORS, ENTRANCE))
    for k in range(place["first_door"], place["first_door"] + needed):
        if kind == BEHIND_STOPS:
            way = site.listed_doors[k]
            _add_stop_door(site, plan, network, i, way["stop"], 0, way["leg"], way["use"])
            continue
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
        if kind == ANY_DOORS and site.first_stop < site.first_remote:
            to_stop = _open_onto_stops(site, plan, network, i, least)
            if to_stop < least:
                least, nearest = to_stop, -1
        if nearest >= 0 and network.counts[own, DOORS, i] < network.doors.shape[2]:
            add_door(site, plan, network, i, nearest, nearest_edge, nearest_spot, use)
        fault += 2 * charge(NO_AISLE if least == FAR else least)
    network.faults[own, i] = fault
