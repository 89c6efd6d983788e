"""A project as the kernels of this package see it: arrays, scaled so that mean area is 1.

Its items are, in order:

- the places, which have doors: departments, entrances, the building's stops, and remote places,
  which stand for the rest of the building while only a part of it is laid out;
- the planner's aisles, then slots for the layout's own;
- the regions: first the free-standing, then a building's walls, then its corridors and doorways;
- the origin.

A `Plan` has a column for each item.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Records = NDArray[np.void]
Plan = Floats

# A plan's rows. An edge is an axis, plus HIGH for the far one; a quarter turn adds 1 to it.
# WAY is a department's quarter turns, or the axis along which an aisle runs.
WEST, SOUTH, EAST, NORTH, WAY = range(5)
ELEVATION = WAY
HIGH = 2
UNUSED = -1.0  # The way of an empty slot, which lies at NOWHERE.
NOWHERE = -1e4
TOUCHING = 2e-6  # Edges so near each other coincide.

# The kinds of place. One that lies BEHIND_STOPS has a fixed way to each of its listed stops.
NO_DOORS, ANY_DOORS, LISTED_DOORS, ENTRANCE, STOP, BEHIND_STOPS = range(6)
BOTH, IN, OUT = range(3)
# A stop is OPTIONAL, or CONNECTED to the network in some way, or LANDED on an aisle itself.
OPTIONAL, CONNECTED, LANDED = range(3)
ROUTED, DIRECT, BY_LIFT = range(3)  # How a flow is measured.
FAR = 1e4  # The length of a way that does not exist.

PLACE = np.dtype(
    [
        ("area", float),
        ("doors", int),  # Of which kind.
        ("rotatable", int),
        ("fronted", int),  # Its doors or service strips turn with it.
        # Of a stop.
        ("need", float),  # The width of edge that it takes.
        ("edges", int),  # A bit for each edge with which an item could stand against it.
        ("piece", int),  # The first stop to which the building's own ways lead from it.
        ("required", int),
        ("floor", int),
        # Its ranges in the site's lists.
        ("first_door", int),
        ("end_door", int),
        ("first_flow", int),
        ("end_flow", int),
        ("first_limit", int),
        ("end_limit", int),
    ]
)
LISTED_DOOR = np.dtype([("edge", int), ("at", float), ("use", int), ("stop", int), ("leg", float)])
# Each flow is listed under both its ends, with one number.
FLOW = np.dtype(
    [
        ("number", int),
        ("source", int),
        ("target", int),
        ("measure", int),
        ("weight", float),
        ("access", int),  # The class of its vehicle.
        ("otherwise", float),  # The length that counts if no way is shorter; FAR for the direct.
    ]
)
# Edge `a_edge` of `a` lies at most `most` beyond `b_edge` of `b`. A rule is a run of options, an
# option a run of limits; each rule is listed under both its items.
LIMIT = np.dtype(
    [
        ("a", int),
        ("a_edge", int),
        ("b", int),
        ("b_edge", int),
        ("most", float),
        ("other", int),  # The rule's second item.
        ("ends", int),
    ]
)
GOES_ON, ENDS_OPTION, ENDS_RULE = range(3)


class Site(NamedTuple):
    """All that stays the same during a search."""

    n: int  # Departments.
    first_stop: int
    first_remote: int
    first_aisle: int
    first_slot: int
    first_region: int
    first_wall: int
    first_passage: int
    drawn_junctions: int  # At least as many as the planner's aisles have.
    width: float  # Of the layout's own aisles.
    floor: Floats  # [axis]
    metric: int
    places: Records
    sizes: Floats  # [department, axis, narrow or broad, least or most]
    listed_doors: Records
    flows: Records
    limits: Records
    gap: Floats  # [item but the regions, item]: the least distance; NOWHERE if they may overlap.
    strips: Floats  # [department, edge]: the service strips, unturned. Empty if none has any.
    deepest_strip: float
    floors: Floats  # [floor, edge or elevation]. Empty for a single floor.
    ways: NDArray[np.float32]  # [access, stop, stop]: by the building's own ways.
    stranded: float  # A trip that counts as longer has found no way.
    pinned: NDArray[np.bool_]  # [item]
    given: Plan  # Where the pinned items are.
    unit: float  # One scaled length, in the project's unit.


class Anchors(NamedTuple):
    """What it costs to move each item's edges away from where they were."""

    home: Plan
    strength: Floats  # [item]
    reach: float = np.inf  # To the annealer, a department that goes further costs no more.


def no_anchors(site: Site) -> Anchors:
    return Anchors(site.given, np.zeros(len(site.pinned)))


def live_aisles(site: Site, plan: Plan) -> Ints:
    aisles = np.arange(site.first_aisle, site.first_region)
    return aisles[plan[WAY, aisles] != UNUSED]


def centres_of(plan: Plan, items: Ints | slice) -> Floats:
    """[axis, item]"""
    return (plan[:HIGH, items] + plan[HIGH:WAY, items]) / 2


def each_flow(site: Site) -> Records:
    return site.flows[np.unique(site.flows["number"], return_index=True)[1]]
