"""What a change to a few items costs: travel, faults, aisles, and distance from the anchors."""

from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    ENDS_RULE,
    FAR,
    GOES_ON,
    NOWHERE,
    TOUCHING,
    UNUSED,
    WAY,
    Anchors,
    Floats,
    Ints,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.free.strips import strip_faults
from flpdesigner.solvers.aisles.network.doors import find_doors
from flpdesigner.solvers.aisles.network.junctions import find_junctions, find_ways
from flpdesigner.solvers.aisles.network.state import LINEAR, Network, charge, size_of
from flpdesigner.solvers.aisles.network.trips import trip_length
from flpdesigner.solvers.compiled.kernel import inlined

CHANGED, REROUTED = range(2)


class State(NamedTuple):
    """The accepted plan and a trial, which differ only in the `changed` items."""

    accepted: Plan
    trial: Plan
    counts: Ints  # [CHANGED or REROUTED]
    changed: Ints
    share: Floats  # [item]: a pair is met twice if both have changed, so then a half.
    stiffness: Floats  # [item]: how much its faults count.
    lengths: Floats  # [accepted or trial, flow]
    rerouted: Ints  # Flows whose trial length differs.


def new_state(site: Site, plan: Plan) -> State:
    count, flows = len(site.pinned), len(site.flows) // 2
    return State(
        accepted=plan.copy(),
        trial=plan.copy(),
        counts=np.zeros(2, np.int64),
        changed=np.zeros(count, np.int64),
        share=np.ones(count),
        stiffness=np.ones(count),
        lengths=np.zeros((2, flows)),
        rerouted=np.zeros(flows, np.int64),
    )


@inlined
def is_changed(state: State, i: int) -> bool:
    return state.share[i] < 1


@inlined
def mark(state: State, i: int) -> None:
    if not is_changed(state, i):
        state.changed[state.counts[CHANGED]], state.share[i] = i, 0.5
        state.counts[CHANGED] += 1


@inlined
def own_faults(site: Site, state: State, plan: Plan, i: int) -> float:
    """The item's overlaps and broken rules, and how far it leaves the floor."""
    if plan[0, i] == NOWHERE:
        return 0.0
    west, south, east, north = plan[0, i], plan[1, i], plan[2, i], plan[3, i]
    gap, mine, total = site.gap[i], state.stiffness[i], 0.0
    for other in range(len(gap)):
        j = np.uint64(other)
        across = min(east - plan[0, j], plan[2, j] - west)
        depth = max(
            min(across, min(north - plan[1, j], plan[3, j] - south)) + gap[j] - TOUCHING, 0.0
        )
        total += depth * (depth + LINEAR) * state.share[j] * (mine + state.stiffness[j])
    beyond = charge(max(-west, east - site.floor[0])) + charge(max(-south, north - site.floor[1]))
    total = total / 2 + 2 * mine * beyond
    if i < len(site.strips):
        total += strip_faults(site, plan, i, state.share, state.stiffness)
    if i < site.n:
        option, least = 0.0, FAR
        for k in range(site.places[i]["first_limit"], site.places[i]["end_limit"]):
            limit = site.limits[k]
            excess = plan[limit["a_edge"], limit["a"]] - plan[limit["b_edge"], limit["b"]]
            option += charge(excess - limit["most"])
            if limit["ends"] != GOES_ON:
                option, least = 0.0, min(least, option)
            if limit["ends"] == ENDS_RULE:
                j = limit["other"]
                total += least * state.share[j] * (mine + state.stiffness[j]) / 2
                least = FAR
    return total


@inlined
def own_price(site: Site, anchors: Anchors, plan: Plan, i: int, aisle_price: float) -> float:
    """What the item costs apart from travel: as an aisle, and by its distance from its anchor."""
    price = moved = 0.0
    if i >= site.first_slot:
        if plan[WAY, i] == UNUSED:
            return anchors.strength[i]
        price = aisle_price * (1 + size_of(plan, i, int(plan[WAY, i])) / 4)
    for edge in range(WAY):
        moved += abs(plan[edge, i] - anchors.home[edge, i])
    return price + anchors.strength[i] * min(moved / 2, anchors.reach if i < site.n else 1.0)


@inlined
def switch_copies(site: Site, state: State, network: Network, whole: bool) -> None:
    """Go over to the other copy, for the changed departments or for the `whole` network."""
    network.copy[-1] ^= whole
    for k in range(len(site.places) if whole else state.counts[CHANGED]):
        network.copy[k if whole else state.changed[k]] ^= 1


@inlined
def door_change(site: Site, state: State, network: Network, whole: bool) -> float:
    """Find the trial's junctions and doors, and return by how much their faults rise."""
    change = 0.0
    if whole:
        find_junctions(site, state.trial, network)
        c = network.copy[-1]
        change = state.stiffness[-1] * (network.faults[c, -1] - network.faults[1 - c, -1])
    for k in range(len(site.places) if whole else state.counts[CHANGED]):
        i = k if whole else state.changed[k]
        find_doors(site, state.trial, network, i)
        c = network.copy[i]
        change += state.stiffness[i] * (network.faults[c, i] - network.faults[1 - c, i])
    return change


@inlined
def travel_change(site: Site, state: State, network: Network, whole: bool) -> float:
    change, count = 0.0, 0
    if whole:
        find_ways(site, network)
    for k in range(len(site.places) if whole else state.counts[CHANGED]):
        i = k if whole else state.changed[k]
        for m in range(site.places[i]["first_flow"], site.places[i]["end_flow"]):
            flow = site.flows[m]
            if flow["source"] == i or not (whole or is_changed(state, flow["source"])):
                number, length = flow["number"], trip_length(site, state.trial, network, flow)
                state.lengths[1, number], state.rerouted[count] = length, number
                change += flow["weight"] * (length - state.lengths[0, number])
                count += 1
    state.counts[REROUTED] = count
    return change


@inlined
def settle(state: State, accept: bool) -> None:
    """Make the accepted plan and the trial the same again."""
    source, target = (state.trial, state.accepted) if accept else (state.accepted, state.trial)
    for k in range(state.counts[CHANGED]):
        i = state.changed[k]
        state.share[i] = 1.0
        for row in range(WAY + 1):
            target[row, i] = source[row, i]
    for k in range(state.counts[REROUTED] * accept):
        state.lengths[0, state.rerouted[k]] = state.lengths[1, state.rerouted[k]]
    state.counts[CHANGED] = state.counts[REROUTED] = 0
