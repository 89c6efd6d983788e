"""The network's arrays, and the small geometry of a plan."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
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
