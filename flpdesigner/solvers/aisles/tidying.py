"""Finishing a nearly valid plan: exact edges, no needless aisles, neat looks and clear doors."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    TOUCHING,
    WAY,
    Anchors,
    Ints,
    Plan,
    Site,
    live_aisles,
)
from flpdesigner.solvers.aisles.columns import Order, shut_in
from flpdesigner.solvers.aisles.exact import finish
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT
from flpdesigner.solvers.aisles.free.run import Annealer
from flpdesigner.solvers.aisles.looks import stumps

LEAST_SAVING = 1e-4  # Of the cost, for an aisle to stay.
PRICE_OF_LOOKS = 0.006  # Of the cost, at the most.
PRICE_OF_A_STUMP = 0.25  # Of an average department's share of the cost.
PRICE_OF_A_DOOR = 0.5  # Likewise, to move a door off a column.
WAYS_TRIED = 4  # For each such door.
DRESSING_PULLS = (0.01, 0.05, 0.25)  # The weight of travel against looks.


class Finished(NamedTuple):
    """A valid plan with its travel."""

    plan: Plan
    travel: float


def measure(site: Site, plan: Plan) -> tuple[float, float]:
    """The plan's travel and its faults."""
    annealer = Annealer(site, plan, np.random.default_rng(0))
    return annealer.travel, annealer.faults + annealer.stranded


def tidied(
    site: Site,
    plan: Plan,
    anchors: Anchors | None = None,
    pull: float = 1,
    halted: Callable[[], bool] = bool,
    orders: Sequence[Order] = (),
) -> Finished | None:
    """Finish a plan exactly, without the aisles that nothing needs. None if it does not fit."""
    best = None
    for _ in range(3):
        exact = None if halted() else finish(site, _merged(site, plan), anchors, pull, orders)
        if exact is None:
            break
        exact = _merged(site, exact)
        travel, faults = measure(site, exact)
        if faults > NO_FAULT:
            plan = exact
            continue
        best = _pruned(site, Finished(exact, travel), anchors)
        if best.plan is exact:
            break
        plan = best.plan
    return best


def dressed(site: Site, finished: Finished, halted: Callable[[], bool] = bool) -> Plan:
    """The neatest of a few finishes that costs little more, with its doors clear of columns."""
    for a in stumps(site, finished.plan).tolist():
        plan = finished.plan.copy()
        plan[:, a] = site.given[:, a]
        straight = tidied(site, plan, halted=halted)
        if straight and straight.travel <= finished.travel * (
            1 + PRICE_OF_A_STUMP / max(site.n, 1)
        ):
            finished = straight
    for pull in DRESSING_PULLS:
        neat = finished
        for _ in range(2):  # Closing one sliver can open another.
            trial = tidied(site, neat.plan, pull=pull, halted=halted)
            if trial is None or trial.travel > finished.travel * (1 + PRICE_OF_LOOKS):
                break
            neat = trial
        if neat is not finished:
            return _with_clear_doors(site, neat, pull, halted)
    return _with_clear_doors(site, finished, 1, halted)


def _with_clear_doors(
    site: Site, finished: Finished, pull: float, halted: Callable[[], bool]
) -> Plan:
    """Free the departments that columns shut in, one after the other, each in the cheapest way."""
    blocked, orders, tried = shut_in(site, finished.plan), list[Order](), set[int]()
    while waiting := [each for each in blocked if each.department not in tried]:
        (department, ways_out), options = waiting[0], []
        tried.add(department)
        most = finished.travel * (1 + PRICE_OF_A_DOOR / site.n)
        for way in ways_out[:WAYS_TRIED]:
            trial = tidied(site, finished.plan, pull=pull, halted=halted, orders=[*orders, way])
            if trial and trial.travel <= most:
                still = shut_in(site, trial.plan)
                if len(still) <= len(blocked) and all(s.department != department for s in still):
                    options.append((still, trial, way))
        if options:
            blocked, finished, way = min(options, key=lambda each: (len(each[0]), each[1].travel))
            orders.append(way)
    return finished.plan


def _own_aisles(site: Site, plan: Plan) -> Ints:
    aisles = live_aisles(site, plan)
    return aisles[aisles >= site.first_slot]


def _merged(site: Site, plan: Plan) -> Plan:
    """The plan with aisles that continue each other made into one."""
    plan = plan.copy()
    for a, b in combinations(_own_aisles(site, plan).tolist(), 2):
        axis = int(plan[WAY, a])
        if axis < 0 or plan[WAY, b] != axis:
            continue
        sides = slice(1 - axis, WAY, HIGH)
        gap = max(plan[axis, a] - plan[axis + HIGH, b], plan[axis, b] - plan[axis + HIGH, a])
        if gap <= TOUCHING and np.abs(plan[sides, a] - plan[sides, b]).max() <= TOUCHING:
            plan[axis, b] = min(plan[axis, a], plan[axis, b])
            plan[axis + HIGH, b] = max(plan[axis + HIGH, a], plan[axis + HIGH, b])
            plan[:, a] = site.given[:, a]
    return plan


def _pruned(site: Site, finished: Finished, anchors: Anchors | None) -> Finished:
    """The plan without those of its own aisles that save nothing and have no anchor."""
    for a in _own_aisles(site, finished.plan).tolist():
        if anchors is None or not anchors.strength[a]:
            plan = finished.plan.copy()
            plan[:, a] = site.given[:, a]
            travel, faults = measure(site, plan)
            if faults <= NO_FAULT and travel <= finished.travel * (1 + LEAST_SAVING):
                finished = Finished(plan, travel)
    return finished
