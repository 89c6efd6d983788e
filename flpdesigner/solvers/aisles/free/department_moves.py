"""Moves of one or two departments. Most of them keep or make exact contact with an aisle."""

import math

from flpdesigner.solvers.aisles.arrays import ANY_DOORS, HIGH, LISTED_DOORS, WAY, Anchors, Site
from flpdesigner.solvers.aisles.free.energy import State, mark
from flpdesigner.solvers.aisles.free.shapes import (
    door_edges,
    edge_at_stop,
    held_by_doors,
    nearest_size,
    resize,
    room_around,
    set_span,
    shift,
)
from flpdesigner.solvers.aisles.free.strips import gap_beyond
from flpdesigner.solvers.aisles.network.state import DOORS, LIVE, Network, middle, overlap, size_of
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

# Cumulative shares of the moves.
SLIDE, SNAP, RESHAPE, FILL, RELOCATE, EXCHANGE = 0.14, 0.27, 0.39, 0.47, 0.72, 0.95
HOME_SHARE = 0.08  # Of an anchored department's moves, which take it straight back.
STOP_SHARE = 0.06  # Of the moves to another place, which go to a doorway or a lift.
NO_PUSH = -1


@inlined
def random_step(stream: RandomStream, longest: float) -> float:
    """Either way, and mostly much shorter than `longest`."""
    step = 2 * uniform(stream) - 1
    return longest * step * step * step


@leaf_kernel
def move_department(
    site: Site, state: State, network: Network, anchors: Anchors, stream: RandomStream, i: int
) -> int:
    """Make one random move. Returns the axis along which it may push others aside."""
    pick, axis, edges = uniform(stream), below(stream, 2), door_edges(network, i)
    plan, end = state.trial, below(stream, 2)
    if anchors.strength[i] > 0 and uniform(stream) < HOME_SHARE:
        mark(state, i)
        for row in range(WAY + 1):
            plan[row, i] = anchors.home[row, i]
    elif pick < SLIDE:
        on_axis = edges >> axis & 5
        axis = 1 - axis if on_axis and uniform(stream) < 0.9 else axis
        shift(state, i, axis, random_step(stream, 1.0))
    elif pick < SNAP:
        shift(state, i, axis, _snapping_step(site, state, network, anchors, stream, i, axis))
    elif pick < FILL:
        held = held_by_doors(edges, axis, below(stream, 3) / 2)
        wanted = size_of(plan, i, axis) * math.exp(random_step(stream, 1.0))
        if pick >= RESHAPE:
            low, high = room_around(site, plan, i, axis, 0 if end else site.n)
            shift(state, i, axis, high - plan[axis + HIGH, i] if held else low - plan[axis, i])
            held, wanted = 1.0 * (held > 0), high - low
        across = held_by_doors(edges, 1 - axis, below(stream, 3) / 2)
        resize(site, state, i, axis, wanted, held, across)
        axis = axis if size_of(plan, i, axis) > size_of(state.accepted, i, axis) else 1 - axis
    else:
        return _move_far(site, state, network, anchors, stream, i, pick)
    return axis


@inlined
def _partner(site: Site, stream: RandomStream, i: int) -> int:
    """A place with a flow to or from `i`, the heavier of two; any department if there is none."""
    first, count = site.places[i]["first_flow"], site.places[i]["end_flow"]
    if first == count:
        return below(stream, site.n)
    one, other = (
        site.flows[first + below(stream, count - first)],
        site.flows[first + below(stream, count - first)],
    )
    flow = one if one["weight"] > other["weight"] else other
    return flow["source"] + flow["target"] - i


@inlined
def _snapping_step(
    site: Site,
    state: State,
    network: Network,
    anchors: Anchors,
    stream: RandomStream,
    i: int,
    axis: int,
) -> float:
    """Up to a neighbour, onto its door's aisle, level with a partner, or back home."""
    plan, pick, c = state.trial, uniform(stream), network.copy[i]
    if pick < 0.3 and anchors.strength[i] > 0:
        return middle(anchors.home, i, axis) - middle(plan, i, axis)
    if pick < 0.25:
        return middle(plan, _partner(site, stream, i), axis) - middle(plan, i, axis)
    for k in range(network.counts[c, DOORS, i] * (network.faults[c, i] > 0)):
        edge, aisle = network.doors[c, i, k]["edge"], network.doors[c, i, k]["aisle"]
        if edge % 2 == axis:
            return plan[(edge + HIGH) % 4, aisle] - plan[edge, i]
    low, high = room_around(site, plan, i, axis, 0 if pick < 0.8 else site.n)
    return low - plan[axis, i] if below(stream, 2) else high - plan[axis + HIGH, i]


@inlined
def _neighbour(site: Site, state: State, stream: RandomStream, i: int) -> int:
    """The nearest of a few departments drawn at random."""
    nearest, most = i, -math.inf
    for _ in range(1 + site.n // 3):
        j = below(stream, site.n)
        closeness = min(overlap(state.trial, i, j, 0), overlap(state.trial, i, j, 1))
        if j != i and closeness > most:
            nearest, most = j, closeness
    return nearest


@inlined
def _move_far(
    site: Site,
    state: State,
    network: Network,
    anchors: Anchors,
    stream: RandomStream,
    i: int,
    pick: float,
) -> int:
    plan, c = state.accepted, network.copy[-1]
    if pick >= EXCHANGE:  # Turn on the spot.
        edge, x, y = _frontage(network, stream, i), middle(plan, i, 0), middle(plan, i, 1)
        depth = size_of(plan, i, 1 - edge % 2)
        _lay(site, state, stream, i, edge, plan[edge, i], x if edge % 2 else y, depth)
        return 1 - edge % 2
    if pick >= RELOCATE:
        near = i if below(stream, 2) else _partner(site, stream, i)
        j = (
            below(stream, site.n)
            if below(stream, 4) == 0
            else _neighbour(site, state, stream, near)
        )
        return _exchange(site, state, network, stream, i, j)
    stops = site.first_remote - site.first_stop
    may_stop = stops > 0 and site.places[i]["doors"] == ANY_DOORS
    if may_stop and (network.totals[c, LIVE] == 0 or uniform(stream) < STOP_SHARE):
        return _move_to_stop(site, state, stream, i, site.first_stop + below(stream, stops))
    if network.totals[c, LIVE] == 0:
        return _move_beside(site, state, stream, i)

    # Onto a side or an end of an aisle: beside a partner's door, near its home, or anywhere.
    aisle, j = network.live[c, below(stream, network.totals[c, LIVE])], _partner(site, stream, i)
    j = i if below(stream, 5) == 0 else j
    doors = network.counts[network.copy[j], DOORS, j]
    near, homing = (
        doors > 0 and below(stream, 4) > 0,
        anchors.strength[i] > 0 and below(stream, 2) > 0,
    )
    door = network.doors[network.copy[j], j, below(stream, doors)]
    if near and door["aisle"] < site.first_aisle:  # At a stop, so go on to that one's aisle.
        stop = door["aisle"]
        door = network.doors[network.copy[stop], stop, 0]
        near = network.counts[network.copy[stop], DOORS, stop] > 0
    aisle = door["aisle"] if near and not homing else aisle
    along = int(plan[WAY, aisle])
    spot = plan[along, aisle] + uniform(stream) * size_of(plan, aisle, along)
    if homing:
        spot = middle(anchors.home, i, along)
    elif near:
        spot = door["along"] + below(stream, 2) * random_step(stream, 3.0)
    edge = 1 - along + HIGH * below(stream, 2)
    if below(stream, 8) == 0:
        edge, spot = along + HIGH * below(stream, 2), middle(plan, aisle, 1 - along)
    depth = math.sqrt(site.places[i]["area"]) * math.exp(1.4 * uniform(stream) - 0.8)
    depth = size_of(anchors.home, i, edge % 2) if homing and below(stream, 2) else depth
    _lay(site, state, stream, i, edge, plan[(edge + HIGH) % 4, aisle], spot, depth)
    _fit_in(site, state, stream, i, edge)
    return 1 - edge % 2


@leaf_kernel
def _move_to_stop(site: Site, state: State, stream: RandomStream, i: int, stop: int) -> int:
    """Stand against a doorway or a lift, which then is the department's door."""
    plan, edge = state.accepted, edge_at_stop(site, stream, stop)
    depth = math.sqrt(site.places[i]["area"]) * math.exp(1.4 * uniform(stream) - 0.8)
    _lay(site, state, stream, i, edge, plan[edge, stop], plan[1 - edge % 2, stop], depth)
    _fit_in(site, state, stream, i, edge)
    return 1 - edge % 2


@inlined
def _move_beside(site: Site, state: State, stream: RandomStream, i: int) -> int:
    """Without aisles: against a side of a partner, or of any department."""
    plan, edge = state.accepted, below(stream, 4)
    j = _partner(site, stream, i) if below(stream, 2) else below(stream, site.n)
    gap = max(gap_beyond(site, plan, i, j, edge), 0.0)
    at = plan[edge ^ HIGH, j] + gap * (1 if edge < HIGH else -1)
    spot = middle(plan, j, 1 - edge % 2) + below(stream, 2) * random_step(stream, 3.0)
    depth = math.sqrt(site.places[i]["area"]) * math.exp(1.4 * uniform(stream) - 0.7)
    _lay(site, state, stream, i, edge, at, spot, depth)
    _fit_in(site, state, stream, i, edge)
    return 1 - edge % 2


@inlined
def _frontage(network: Network, stream: RandomStream, i: int) -> int:
    """The edge with one of its doors."""
    c = network.copy[i]
    if network.counts[c, DOORS, i] == 0:
        return below(stream, 4)
    return network.doors[c, i, below(stream, network.counts[c, DOORS, i])]["edge"]


@inlined
def _lay(
    site: Site,
    state: State,
    stream: RandomStream,
    i: int,
    edge: int,
    at: float,
    spot: float,
    depth: float,
) -> None:
    """Put that edge of the department `at` a line, centred on the spot, with a door facing it."""
    mark(state, i)
    plan, place, axis = state.trial, site.places[i], edge % 2
    if place["doors"] == LISTED_DOORS and place["rotatable"]:
        k = place["first_door"] + below(stream, place["end_door"] - place["first_door"])
        plan[WAY, i] = (edge + 4 - site.listed_doors[k]["edge"]) % 4
    elif place["fronted"] and place["rotatable"]:
        plan[WAY, i] = below(stream, 4)
    depth = nearest_size(site, plan, i, axis, depth)
    set_span(plan, i, axis, at, 1.0 * (edge >= HIGH), depth)
    set_span(plan, i, 1 - axis, spot, 0.5, place["area"] / depth)


@inlined
def _fit_in(site: Site, state: State, stream: RandomStream, i: int, edge: int) -> None:
    """Keep clear of what lies behind, then beside."""
    plan, axis = state.trial, edge % 2
    low, high = room_around(site, plan, i, axis, site.n if below(stream, 2) else 0)
    depth = plan[edge, i] - low if edge >= HIGH else high - plan[edge, i]
    if 0 < depth < size_of(plan, i, axis):
        resize(site, state, i, axis, depth, 1.0 * (edge >= HIGH), 0.5)
    low, high = room_around(site, plan, i, 1 - axis, site.n if below(stream, 2) else 0)
    step = max(low - plan[1 - axis, i], 0.0) + min(high - plan[1 - axis + HIGH, i], 0.0)
    shift(state, i, 1 - axis, step)


@inlined
def _exchange(
    site: Site, state: State, network: Network, stream: RandomStream, i: int, j: int
) -> int:
    if site.pinned[j] or i == j:
        return NO_PUSH
    plan, edge, how = state.accepted, _frontage(network, stream, i), below(stream, 3)
    along = 1 - edge % 2
    in_line = plan[edge, i] == plan[edge, j] and overlap(plan, i, j, along) > -0.3
    if in_line and how:
        first, second = (i, j) if plan[along, i] < plan[along, j] else (j, i)
        shift(state, first, along, plan[along + HIGH, second] - plan[along + HIGH, first])
        shift(state, second, along, plan[along, first] - plan[along, second])
        return along
    for side in range(2):
        mover, host = (i, j) if side else (j, i)
        edge = _frontage(network, stream, host)
        along, depth = 1 - edge % 2, size_of(plan, host, edge % 2)
        if how == 0:  # As long as the host, rather than as deep.
            depth = site.places[mover]["area"] / size_of(plan, host, along)
        _lay(site, state, stream, mover, edge, plan[edge, host], middle(plan, host, along), depth)
        own = network.copy[host]
        if network.counts[own, DOORS, host] and site.first_stop < site.first_remote:
            stop = network.doors[own, host, 0]["aisle"]
            if stop < site.first_aisle:
                _move_to_stop(site, state, stream, mover, stop)
    return along
