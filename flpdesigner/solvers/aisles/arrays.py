"""A project with aisles as kernels see it, scaled so that mean area and flow per department are 1.

Its items are, in order: the departments, the entrances, the planner's aisles, slots for the
layout's own aisles, the occupied regions, and the origin. Departments and entrances are `places`.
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
HIGH = 2
UNUSED = -1.0  # The way of an empty slot, which lies at NOWHERE.
NOWHERE = -1e4
TOUCHING = 2e-6  # Edges so near each other coincide.

NO_DOORS, ANY_DOORS, LISTED_DOORS, ENTRANCE = range(4)
BOTH, IN, OUT = range(3)

PLACE = np.dtype(
    [
        ("area", float),
        ("doors", int),  # Of which kind.
        ("rotatable", int),
        # Its ranges in the site's lists.
        ("first_door", int),
        ("end_door", int),
        ("first_flow", int),
        ("end_flow", int),
        ("first_limit", int),
        ("end_limit", int),
    ]
)
LISTED_DOOR = np.dtype([("edge", int), ("at", float), ("use", int)])
# Each flow is listed under both its ends, with one number.
FLOW = np.dtype(
    [("number", int), ("source", int), ("target", int), ("direct", int), ("weight", float)]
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
    n: int  # Departments.
    first_aisle: int
    first_slot: int
    first_region: int
    drawn_junctions: int  # At least as many as the planner's aisles have.
    width: float  # Of the layout's own aisles.
    floor: Floats  # [axis]
    metric: int
    places: Records
    sizes: Floats  # [department, axis, narrow or broad, least or most]
    listed_doors: Records
    flows: Records
    limits: Records
    gap: Floats  # [item, item]: the least distance; NOWHERE for two that may overlap.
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


def each_flow(site: Site) -> Records:
    return site.flows[np.unique(site.flows["number"], return_index=True)[1]]
