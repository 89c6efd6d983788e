"""Doors with a column in them, and the constraints that would move a door off its column.

An area may enclose a column. It is shut in if there is one just behind each of its doors.
"""

from typing import NamedTuple

import numpy as np

from flpdesigner.model.travel.faults import DOOR_DEPTH
from flpdesigner.solvers.aisles.arrays import (
    ANY_DOORS,
    HIGH,
    NOWHERE,
    TOUCHING,
    WAY,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.network.state import DOORS, new_network
from flpdesigner.solvers.aisles.network.trips import connect
from flpdesigner.solvers.aisles.program import Point, edge_of

MARGIN = 1e-4  # Kept beyond what the checker asks for, against rounding.

Order = tuple[Point, Point]  # The first is to lie before the second.


class ShutIn(NamedTuple):
    """A department whose doors are all blocked. Any one of the `ways_out` would clear a door."""

    department: int
    ways_out: list[Order]  # Those that ask for the least shift come first.


def shut_in(site: Site, plan: Plan) -> list[ShutIn]:
    """The departments of the plan that the checker warns of, but for the pinned."""
    regions = slice(site.first_region, site.first_wall)
    low, high = plan[:HIGH, None, regions], plan[HIGH:WAY, None, regions]
    own = plan[:, : site.n, None]
    inside = np.minimum(own[HIGH:WAY] - low, high - own[:HIGH]).min(axis=0) > TOUCHING
    inside &= (site.gap[: site.n, regions] == NOWHERE) & ~site.pinned[: site.n, None]
    if site.first_aisle == site.first_region or not inside.any():
        return []
    network, found = new_network(site), []
    connect(site, plan, network)
    for i in np.flatnonzero(inside.any(axis=1)).tolist():
        columns = (site.first_region + np.flatnonzero(inside[i])).tolist()
        doors = network.doors[0, i, : network.counts[0, DOORS, i]]
        ways = [_ways_out(site, plan, i, door, columns) for door in doors]
        if ways and all(ways):
            shifts = sorted(way for each in ways for way in each)
            found.append(ShutIn(i, [order for _, order in shifts]))
    return found


def _ways_out(
    site: Site, plan: Plan, i: int, door: np.void, columns: list[int]
) -> list[tuple[float, Order]]:
    """The door to either side of its column, or further from it, each with the shift that takes.

    There are none for a door that is clear.
    """
    aisle, edge, at = int(door["aisle"]), int(door["edge"]), float(door["spot"])
    along, half, depth = 1 - edge % 2, site.width / 2, DOOR_DEPTH * site.width
    if aisle < site.first_aisle:  # At a doorway or a lift, which the building keeps clear.
        return []
    low, high = plan[along:WAY:HIGH, i]
    spot = Point(i, along, (at - low) / (high - low))
    if site.places["doors"][i] == ANY_DOORS and abs(at - (low + high) / 2) > TOUCHING:
        spot = (
            Point(aisle, along, 0, half) if 2 * at > low + high else Point(aisle, along, 1, -half)
        )
    for column in columns:
        before, after = at + half - plan[along, column], plan[along + HIGH, column] - at + half
        behind = (plan[edge, column] - plan[edge, i]) * (1 if edge < HIGH else -1)
        if min(before, after, depth - behind) > TOUCHING:
            outer, inner = edge_of(i, edge), edge_of(column, edge)
            first, second = (outer, inner) if edge < HIGH else (inner, outer)
            return [
                (before, (spot.plus(half + MARGIN), edge_of(column, along))),
                (after, (edge_of(column, along + HIGH).plus(half + MARGIN), spot)),
                (depth - behind, (first.plus(depth + MARGIN), second)),
            ]
    return []
