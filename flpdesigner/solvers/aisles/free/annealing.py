"""Simulated annealing of a plan at one temperature."""

import math
from typing import NamedTuple

from flpdesigner.solvers.aisles.arrays import WAY, Anchors, Floats, Ints, Plan, Site
from flpdesigner.solvers.aisles.free.aisle_moves import move_aisle
from flpdesigner.solvers.aisles.free.department_moves import NO_PUSH, move_department
from flpdesigner.solvers.aisles.free.energy import (
    CHANGED,
    State,
    door_change,
    mark,
    own_faults,
    own_price,
    settle,
    switch_copies,
    travel_change,
)
from flpdesigner.solvers.aisles.free.shapes import push
from flpdesigner.solvers.aisles.network.state import Network
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

PUSH_SHARE = 0.5
NO_FAULT = 1e-7
FAULTS, TRAVEL, PRICE, BEST = range(4)


class Stage(NamedTuple):
    moves: int
    temperature: float
    pull: float = 0.0  # The weight of travel.
    stiffness: float = 0.0  # The weight of faults.
    aisle_price: float = 0.0
    aisle_share: float = 0.0  # Of the moves.
    likely_gain: float = 0.0  # A move whose faults cost more is dropped before any routing.


class Tally(NamedTuple):
    totals: Floats  # [FAULTS, TRAVEL, PRICE, or the BEST energy of a plan without faults]
    best: Plan
    strain: Floats  # [item]: its faults when the stage began; the last is for the junctions.
    movable: Ints  # The departments to choose from.


@leaf_kernel
def anneal(
    site: Site,
    state: State,
    network: Network,
    anchors: Anchors,
    tally: Tally,
    stream: RandomStream,
    stage: Stage,
) -> None:
    """The first step changes nothing and counts everything, which ends the drift of the sums."""
    totals = tally.totals
    _count_faults(site, state, network, anchors, tally, stage)
    for step in range(stage.moves + 1):
        whole = step == 0 or uniform(stream) < stage.aisle_share or not len(tally.movable)
        if step:
            if whole:
                axis = move_aisle(site, state, network, stream)
            else:
                i = tally.movable[below(stream, len(tally.movable))]
                axis = move_department(site, state, network, anchors, stream, i)
            if not state.counts[CHANGED]:
                continue
            if axis != NO_PUSH and uniform(stream) < PUSH_SHARE:
                push(site, state, network, axis)
        allowed = -stage.temperature * math.log(uniform(stream)) if step else math.inf
        faults = price = curable = travel = 0.0
        for k in range(state.counts[CHANGED]):
            i = state.changed[k]
            for side in range(2):
                plan, sign = (state.trial, 1) if side else (state.accepted, -1)
                faults += sign * own_faults(site, state, plan, i)
                price += sign * own_price(site, anchors, plan, i, stage.aisle_price)
            curable += state.stiffness[i] * network.faults[network.copy[i], i]
        curable = totals[FAULTS] if whole else curable
        accept = stage.stiffness * (faults - curable) + price < allowed + stage.likely_gain
        if accept:
            switch_copies(site, state, network, whole)
            faults += door_change(site, state, network, whole)
            allowed -= stage.stiffness * faults + price
            accept = allowed + stage.likely_gain > 0
            if accept:
                travel = travel_change(site, state, network, whole)
                accept = stage.pull * travel < allowed
            if not accept:
                switch_copies(site, state, network, whole)
        settle(state, accept)
        if accept:
            totals[FAULTS] += faults
            totals[TRAVEL] += travel
            totals[PRICE] += price
            if totals[FAULTS] < NO_FAULT:
                _keep_if_best(state, tally, stage.pull * totals[TRAVEL] + totals[PRICE])


@inlined
def _count_faults(
    site: Site, state: State, network: Network, anchors: Anchors, tally: Tally, stage: Stage
) -> None:
    faults = price = 0.0
    for i in range(site.first_region):
        if not site.pinned[i]:
            mark(state, i)
    for i in range(len(site.pinned)):
        strain = state.stiffness[i] * network.faults[network.copy[i], i]
        if not site.pinned[i]:
            strain += own_faults(site, state, state.accepted, i)
            price += own_price(site, anchors, state.accepted, i, stage.aisle_price)
        tally.strain[i] = strain
        faults += strain
    settle(state, False)
    tally.totals[FAULTS], tally.totals[PRICE] = faults, price


@inlined
def _keep_if_best(state: State, tally: Tally, energy: float) -> None:
    if energy < tally.totals[BEST]:
        tally.totals[BEST] = energy
        for row in range(WAY + 1):
            for i in range(tally.best.shape[1]):
                tally.best[row, i] = state.accepted[row, i]
