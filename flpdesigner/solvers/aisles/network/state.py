"""The network's arrays, and the small geometry of a plan."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
    FAR,
    HIGH,
    TOUCHING,
    WAY,
    Floats,
    Ints,
    Plan,
    Records,
    Site,
)
from flpdesigner.solvers.aisles.lanes import padded
from flpdesigner.solvers.compiled.kernel import inlined

MOST_DOORS = 6  # That count, of a department without a list.
LINEAR = 0.25  # Up to this depth a fault's charge is mostly linear, so that none is worth keeping.
NO_AISLE = 4.0  # The fault where nothing is near: no aisle at all, or none to join at right angles.
SPACING = 0.6  # Of their width, between two aisles that run side by side.

DOOR = np.dtype(
    [
        ("aisle", int),  # Or the stop that it opens onto.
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
JOINT = np.dtype([("junction", int), ("along", float)])
DOORS, JOINTS, PIECE, WANTED = range(4)  # Rows of `counts`.
LIVE, JUNCTIONS, MAIN = range(3)  # Columns of `totals`. MAIN is the piece that all must reach.


class Network(NamedTuple):
    """Junctions, doors and shortest ways. The first index of each array is the copy.

    Junction 0 stands for none, and the next ones are the stops. Where a stop lies on an aisle's
    edge there is a landing: a junction on the centre line, which is also listed as the stop's door.
    """

    copy: Ints  # [item]: which one is current; the last entry is for the aisles together.
    totals: Ints  # [copy, LIVE or JUNCTIONS or MAIN]
    live: Ints  # [copy, k]: the aisles that exist.
    edges: Floats  # [copy, edge, k]: theirs, side by side.
    counts: Ints  # [copy, DOORS or JOINTS or PIECE or WANTED, item]
    faults: Floats  # [copy, item], again with the last for the aisles.
    doors: Records  # [copy, place, k]
    joints: Records  # [copy, aisle from the first, k]: its junctions.
    joined: Ints  # [copy, junction, 2]: two aisles, or an aisle and a stop.
    between: NDArray[np.float32]  # [copy, access, junction, junction]: the shortest way.


def new_network(site: Site) -> Network:
    count, aisles = len(site.pinned), site.first_region - site.first_aisle
    slots = site.first_region - site.first_slot
    stops = site.first_remote - site.first_stop
    landings = min(2 * stops, 4 * aisles + 8)
    junctions = padded(1 + stops + landings + site.drawn_junctions + aisles + 2 * slots)
    listed = site.places["end_door"] - site.places["first_door"]
    return Network(
        copy=np.zeros(count, np.int64),
        totals=np.zeros((2, 3), np.int64),
        live=np.zeros((2, aisles), np.int64),
        edges=np.zeros((2, WAY, aisles)),
        counts=np.zeros((2, 4, count), np.int64),
        faults=np.zeros((2, count)),
        doors=np.zeros((2, len(site.places), max(MOST_DOORS, listed.max(initial=0))), DOOR),
        joints=np.zeros((2, aisles, aisles + 2 * stops), JOINT),
        joined=np.zeros((2, junctions, 2), np.int64),
        between=np.zeros((2, len(site.ways), junctions, junctions), np.float32),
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
def node_of(site: Site, stop: int) -> int:
    """The junction that is this stop."""
    return stop - site.first_stop + 1


@inlined
def stop_miss(site: Site, plan: Plan, stop: int, i: int) -> tuple[float, int]:
    """How far the stop is from joining an aisle or a department, and at which edge of that."""
    place, least, nearest = site.places[stop], FAR, 0
    for edge in range(WAY):
        if place["edges"] >> edge & 1:
            axis = 1 - edge % 2
            need = min(place["need"], size_of(plan, i, axis)) if i < site.n else place["need"]
            room = min(plan[axis, stop] - plan[axis, i], plan[axis + HIGH, i] - plan[axis, stop])
            miss = abs(plan[edge, i] - plan[edge, stop]) + max(need / 2 - room, 0.0)
            if miss < least:
                least, nearest = miss, edge
    return least, nearest
