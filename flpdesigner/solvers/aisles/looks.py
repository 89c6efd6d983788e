"""Small prices that make a layout look drawn: no slivers, level backs, aisles that line up.

The flows of an average department pull with 2.
"""

from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    TOUCHING,
    WAY,
    Floats,
    Ints,
    Plan,
    Site,
    live_aisles,
)
from flpdesigner.solvers.aisles.columns import shut_in
from flpdesigner.solvers.aisles.program import Point, Program, edge_of

LENGTH_PRICE = 0.002  # Ends an aisle at its last door or junction.
SLIVER = (0.25, 0.45)  # A gap narrower than an aisle is of no use, within these bounds.
SLIVER_PRICE = 0.05
STEP, STEP_PRICE = 0.15, 0.02  # Between the edges of two neighbours.
JOG_PRICE = 0.3  # For aisles that nearly continue each other.
STUMPY, STUMP_CLUTTER = 2.2, 5.0  # An aisle shorter than so many widths is a mere kink in another.
DOOR_CLUTTER = 10.0  # A department that columns shut in is as bad as so many aisles.


class Facing(NamedTuple):
    """Pairs of items that look at each other along an axis."""

    first: Ints
    second: Ints
    axis: Ints
    gap: Floats  # Beyond what they must keep.


def stumps(site: Site, plan: Plan) -> Ints:
    """The layout's own aisles that are very short."""
    aisles = live_aisles(site, plan)
    lengths = (plan[HIGH:WAY, aisles] - plan[:HIGH, aisles]).max(axis=0)
    # One that leads to a doorway or a lift has its reason.
    stops, boxes = plan[:HIGH, site.first_stop : site.first_remote, None], plan[:, None, aisles]
    away = np.maximum(boxes[:HIGH] - stops, stops - boxes[HIGH:WAY]).max(axis=0)
    idle = ~(away <= TOUCHING).any(axis=0)
    return aisles[(lengths < STUMPY * site.width) & (aisles >= site.first_slot) & idle]


def clutter(site: Site, plan: Plan) -> float:
    """What spoils a plan apart from its travel, counted in aisles."""
    return aisle_clutter(site, plan) + door_clutter(site, plan)


def door_clutter(site: Site, plan: Plan) -> float:
    return DOOR_CLUTTER * len(shut_in(site, plan))


def aisle_clutter(site: Site, plan: Plan) -> float:
    """The number of aisles, with the stumps counting several times."""
    return len(live_aisles(site, plan)) + STUMP_CLUTTER * len(stumps(site, plan))


def pay_for_looks(site: Site, plan: Plan, program: Program, pairs: Facing) -> None:
    """Add the prices of long aisles, slivers, steps and jogs to the program's objective."""
    widest = float(np.clip(site.width, *SLIVER))

    def price(gap: Floats) -> Floats:
        # The narrower of two slivers closes, and the other becomes usable.
        return SLIVER_PRICE * (gap < widest) * (1 - 0.7 * gap.clip(0) / widest)

    first, second, axis, gap = pairs
    items = np.arange(program.count)
    own = (items >= site.first_slot) & (items < site.first_region) & (plan[WAY] >= 0)
    program.cost[1, plan[WAY, own].astype(int), own] += LENGTH_PRICE
    at_an_end = (own[first] & (plan[WAY, first] == axis)) | (
        own[second] & (plan[WAY, second] == axis)
    )
    prices = price(gap) * (np.minimum(first, second) < site.n) * ~at_an_end
    np.add.at(program.cost[0], (axis, second), prices)
    for costs in program.cost:
        np.add.at(costs, (axis, first), -prices)
    program.cost[0, :, : site.n] += price(plan[:HIGH, : site.n])
    program.cost[..., : site.n] -= price(site.floor[:, None] - plan[HIGH:WAY, : site.n])

    for i, j, along, apart in zip(*(column.tolist() for column in pairs), strict=True):
        across = 1 - along
        if max(i, j) < site.n and apart < widest:
            for edge in (across, across + HIGH):
                if TOUCHING < abs(plan[edge, i] - plan[edge, j]) < STEP:
                    program.pay_for_distance(edge_of(i, edge), edge_of(j, edge), STEP_PRICE)
        aisles = min(i, j) >= site.first_aisle and max(i, j) < site.first_region
        if aisles and plan[WAY, i] == plan[WAY, j] == along and apart <= site.width + TOUCHING:
            program.pay_for_distance(Point(i, across, 0.5), Point(j, across, 0.5), JOG_PRICE)
