"""Moves of the layout's own aisles, which take along what lies against them."""

from flpdesigner.solvers.aisles.arrays import (
    ENTRANCE,
    FAR,
    HIGH,
    NOWHERE,
    STOP,
    TOUCHING,
    UNUSED,
    WAY,
    Plan,
    Site,
)
from flpdesigner.solvers.aisles.free.department_moves import NO_PUSH, random_step
from flpdesigner.solvers.aisles.free.energy import State, mark
from flpdesigner.solvers.aisles.free.shapes import (
    door_edges,
    edge_at_stop,
    held_by_doors,
    resize,
    room_around,
    set_span,
    shift,
)
from flpdesigner.solvers.aisles.network.state import (
    DOORS,
    JUNCTIONS,
    LIVE,
    Network,
    middle,
    node_of,
    overlap,
    size_of,
)
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

ADD, REMOVE, SPREAD, SHIFT = 0.2, 0.26, 0.36, 0.66  # Cumulative shares; the rest move an end.
SNAP_REACH = 1.5


@leaf_kernel
def move_aisle(site: Site, state: State, network: Network, stream: RandomStream) -> int:
    """Make one random move. Returns the axis along which it may push departments aside."""
    pick, c = uniform(stream), network.copy[-1]
    drawn = site.first_slot - site.first_aisle
    own = network.totals[c, LIVE] - drawn
    if pick < ADD or own == 0:
        return _add(site, state, network, stream)
    a = network.live[c, drawn + below(stream, own)]
    axis = int(state.trial[WAY, a])
    if pick < REMOVE:
        mark(state, a)
        for edge in range(WAY):
            state.trial[edge, a] = NOWHERE
        state.trial[WAY, a] = UNUSED
        return NO_PUSH
    if pick < SPREAD:
        _spread(site, state, stream)
        return NO_PUSH
    if pick < SHIFT:
        _shift(site, state, network, stream, a, _sideways_step(site, state, stream, a))
        return 1 - axis
    edge = axis + HIGH * below(stream, 2)
    end = _new_end(site, state, network, stream, a, edge)
    other = state.trial[(edge + HIGH) % 4, a]
    end = max(end, other + site.width) if edge >= HIGH else min(end, other - site.width)
    if below(stream, 2):
        _carry(site, state, network, a, edge, end - state.trial[edge, a], below(stream, 2) > 0)
    mark(state, a)
    state.trial[edge, a] = end
    return below(stream, 2)


@inlined
def _carry(
    site: Site, state: State, network: Network, a: int, edge: int, step: float, reshape: bool
) -> None:
    """The departments against this edge of the aisle follow it, whole or with one edge."""
    plan, axis, theirs = state.accepted, edge % 2, (edge + HIGH) % 4
    for j in range(site.n):
        against = abs(plan[theirs, j] - plan[edge, a]) <= TOUCHING
        if against and overlap(plan, a, j, 1 - axis) > TOUCHING and not site.pinned[j]:
            shift(state, j, axis, step)
            edges = door_edges(network, j)
            if reshape or edges >> edge & 1:
                wanted = size_of(plan, j, axis) + (step if theirs >= HIGH else -step)
                across = held_by_doors(edges, 1 - axis, 0.5)
                resize(site, state, j, axis, wanted, 1.0 * (theirs >= HIGH), across)


@inlined
def _shift(
    site: Site, state: State, network: Network, stream: RandomStream, a: int, step: float
) -> None:
    plan, c = state.accepted, network.copy[-1]
    across = 1 - int(plan[WAY, a])
    shift(state, a, across, step)
    for edge in range(across, WAY, HIGH):
        _carry(site, state, network, a, edge, step, below(stream, 2) > 0)
    for junction in range(node_of(site, site.first_remote), network.totals[c, JUNCTIONS]):
        first, second = network.joined[c, junction, 0], network.joined[c, junction, 1]
        b = first + second - a
        if (first == a or second == a) and plan[WAY, b] == across and not site.pinned[b]:
            for edge in range(across, WAY, HIGH):
                beyond = (plan[edge, b] - state.trial[edge, a]) * (1 if edge >= HIGH else -1)
                if abs(plan[edge, b] - plan[edge, a]) <= TOUCHING or beyond < 0:
                    mark(state, b)
                    state.trial[edge, b] = state.trial[edge, a]
            if size_of(state.trial, b, across) < site.width:
                set_span(state.trial, b, across, middle(state.trial, a, across), 0.5, site.width)


@inlined
def _sideways_step(site: Site, state: State, stream: RandomStream, a: int) -> float:
    """At random, up to something fixed, or in line with an entrance or another aisle."""
    plan, pick = state.accepted, below(stream, 4)
    across = 1 - int(plan[WAY, a])
    if pick == 0:
        low, high = room_around(site, plan, a, across, site.first_region)
        step = low - plan[across, a] if below(stream, 2) else high - plan[across + HIGH, a]
        if abs(step) < SNAP_REACH:
            return step
    for _ in range(12 * (pick == 1)):
        j, edge = below(stream, site.first_region), across + HIGH * below(stream, 2)
        step = plan[(edge + HIGH) % 4, j] - plan[edge, a]
        if j >= site.n and (j >= site.first_aisle or below(stream, 2)):
            step = middle(plan, j, across) - middle(plan, a, across)
        fixed = site.pinned[j] or (j >= site.first_slot and plan[WAY, j] == plan[WAY, a])
        if fixed and 0 < abs(step) < SNAP_REACH:
            return step
    return random_step(stream, 1.0)


@inlined
def _spread(site: Site, state: State, stream: RandomStream) -> None:
    """Move all that lies beyond a line. The aisles that cross it stretch."""
    plan, axis, sign = state.accepted, below(stream, 2), 2 * below(stream, 2) - 1
    line, step = uniform(stream) * site.floor[axis], random_step(stream, 0.5)
    for i in range(site.first_region):
        if site.pinned[i] or plan[0, i] == NOWHERE:
            continue
        if i < site.n or plan[WAY, i] != axis:
            if sign * (middle(plan, i, axis) - line) > 0:
                shift(state, i, axis, step)
        elif size_of(plan, i, axis) > site.width + abs(step):
            for edge in range(axis, WAY, HIGH):
                if sign * (plan[edge, i] - line) > 0:
                    mark(state, i)
                    state.trial[edge, i] += step


@inlined
def _next_wall(site: Site, plan: Plan, a: int, edge: int, start: float) -> float:
    """Where this end of the aisle would meet a wall, from `start` on."""
    axis, sign = edge % 2, 1 if edge >= HIGH else -1
    end = site.floor[axis] * (edge >= HIGH)
    for j in range(site.first_wall, len(site.pinned) - 1):
        face = plan[edge ^ HIGH, j]
        ahead = sign * (face - start) > -TOUCHING and sign * (end - face) > 0
        if ahead and overlap(plan, a, j, 1 - axis) > TOUCHING:
            end = face
    return end


@inlined
def _next_crossing(
    site: Site, state: State, network: Network, a: int, edge: int, start: float
) -> float:
    """The far side of the first aisle that this end would meet from `start` on, or the wall."""
    plan, c, axis = state.trial, network.copy[-1], edge % 2
    sign = 1 if edge >= HIGH else -1
    end = _next_wall(site, plan, a, edge, middle(plan, a, axis))
    for k in range(network.totals[c, LIVE]):
        b = network.live[c, k]
        ahead = sign * (plan[edge, b] - start) > TOUCHING and sign * (end - plan[edge, b]) > 0
        if (
            ahead
            and b != a
            and plan[WAY, b] != axis
            and overlap(plan, a, b, 1 - axis) > -site.width
        ):
            end = plan[edge, b]
    return end


@inlined
def _new_end(
    site: Site, state: State, network: Network, stream: RandomStream, a: int, edge: int
) -> float:
    plan, pick, axis = state.accepted, below(stream, 4), edge % 2
    if pick == 0:
        return plan[edge, a] + random_step(stream, 2.0)
    if pick == 1:
        return _next_crossing(site, state, network, a, edge, plan[edge, a])
    # Just far enough for its doors and junctions, even those that it now misses.
    sign, end, c = 1 if edge >= HIGH else -1, -FAR, network.copy[-1]
    for junction in range(node_of(site, site.first_remote), network.totals[c, JUNCTIONS]):
        first, second = network.joined[c, junction, 0], network.joined[c, junction, 1]
        if (first == a or second == a) and second >= site.first_aisle:
            b = first + second - a
            end = max(end, sign * plan[edge if plan[WAY, b] != axis else (edge + HIGH) % 4, b])
    for i in range(site.first_remote):
        own = network.copy[i]
        need = site.places[i]["need"] if i >= site.first_stop else site.width
        for k in range(network.counts[own, DOORS, i]):
            door = network.doors[own, i, k]
            if door["aisle"] == a and door["edge"] % 2 != axis:
                spot = middle(plan, i, axis) if pick == 2 else door["spot"]
                end = max(end, sign * spot + need / 2)
            elif door["aisle"] == a and door["edge"] != edge:
                end = max(end, sign * plan[door["edge"], i])
    return sign * end if end > -FAR else plan[edge, a]


@inlined
def _add(site: Site, state: State, network: Network, stream: RandomStream) -> int:
    """Lay an aisle along a place, most often one without a door, or from an aisle's end."""
    a, plan = site.first_slot, state.trial
    while a < site.first_region and plan[WAY, a] != UNUSED:
        a += 1
    if a == site.first_region:  # In place of another.
        a = site.first_slot + below(stream, site.first_region - site.first_slot)
    j = below(stream, site.first_remote)
    for _ in range(4):
        other = below(stream, site.first_remote)
        if network.faults[network.copy[other], other] > network.faults[network.copy[j], j]:
            j = other
    c, edge, kind = network.copy[-1], below(stream, 4), site.places[j]["doors"]
    if kind == STOP:
        edge = edge_at_stop(site, stream, j) ^ HIGH
    across, axis, share = edge % 2, 1 - edge % 2, 1.0 * (edge < HIGH)
    if kind in (ENTRANCE, STOP) and below(stream, 2):
        if kind == STOP:  # Straight out of the doorway.
            across, axis = axis, across
            edge = across
        share = 0.5
    elif network.totals[c, LIVE] and below(stream, 4) == 0:
        j = network.live[c, below(stream, network.totals[c, LIVE])]
        across = int(plan[WAY, j])
        edge, axis = across + HIGH * (edge >= HIGH), 1 - across
        share = 1.0 * (edge >= HIGH)
    if j == a:
        return NO_PUSH
    mark(state, a)
    plan[WAY, a] = axis
    set_span(plan, a, across, plan[edge, j], share, site.width)
    set_span(plan, a, axis, middle(plan, j, axis), 0.5, site.width)
    ends = 1 + below(stream, 3)
    for end in range(2):
        if ends >> end & 1:
            edge = axis + HIGH * end
            plan[edge, a] = _next_crossing(site, state, network, a, edge, plan[edge, a])
        elif share == 0.5 and ends < 3 and j < site.first_aisle:
            plan[axis + HIGH * end, a] = plan[axis, j]
    if size_of(plan, a, axis) < site.width:
        set_span(plan, a, axis, middle(plan, j, axis), 0.5, site.width)
    return across
