"""Where departments and entrances meet the aisles."""

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    BOTH,
    ENTRANCE,
    HIGH,
    LISTED_DOORS,
    TOUCHING,
    WAY,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.network.state import (
    DOORS,
    FAR,
    LIVE,
    MOST_DOORS,
    NO_AISLE,
    STOPS,
    Network,
    charge,
    middle,
    size_of,
)
from flpdesigner.solvers.compiled.kernel import inlined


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
