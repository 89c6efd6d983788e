"""The small edits that moves are made of. Each keeps a department's area and its shape limits."""

from flpdesigner.solvers.aisles.arrays import HIGH, TOUCHING, WAY, Plan, Site
from flpdesigner.solvers.aisles.free.energy import CHANGED, State, is_changed, mark
from flpdesigner.solvers.aisles.free.strips import gap_beyond, strip_at
from flpdesigner.solvers.aisles.network.state import DOORS, Network, middle, overlap, size_of
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below

LONGEST_PUSH = 10  # Items changed by one push.


@inlined
def shift(state: State, i: int, axis: int, step: float) -> None:
    mark(state, i)
    state.trial[axis, i] += step
    state.trial[axis + HIGH, i] += step


@inlined
def set_span(plan: Plan, i: int, axis: int, at: float, share: float, size: float) -> None:
    """Give the item this size, with the point `share` of the way along it lying `at`."""
    plan[axis, i], plan[axis + HIGH, i] = at - share * size, at + (1 - share) * size


@inlined
def nearest_size(site: Site, plan: Plan, i: int, axis: int, wanted: float) -> float:
    """The allowed size nearest to the wanted one. A machine with a front has that of its turn."""
    sizes = site.sizes[i, axis]
    if site.places[i]["fronted"]:
        return sizes[int(plan[WAY, i]) % 2, 0]
    first = min(max(wanted, sizes[0, 0]), sizes[0, 1])
    second = min(max(wanted, sizes[1, 0]), sizes[1, 1])
    return first if abs(first - wanted) < abs(second - wanted) else second


@inlined
def resize(
    site: Site, state: State, i: int, axis: int, wanted: float, held: float, held_across: float
) -> None:
    """Change a department's shape. `held` tells what stays: 0 the low edge, 1 the high one."""
    mark(state, i)
    plan, size = state.trial, nearest_size(site, state.trial, i, axis, wanted)
    set_span(plan, i, axis, plan[axis, i] + held * size_of(plan, i, axis), held, size)
    at = plan[1 - axis, i] + held_across * size_of(plan, i, 1 - axis)
    set_span(plan, i, 1 - axis, at, held_across, site.places[i]["area"] / size)


@inlined
def door_edges(network: Network, i: int) -> int:
    """A bit for each edge of the department that has a door."""
    c, edges = network.copy[i], 0
    for k in range(network.counts[c, DOORS, i]):
        edges |= 1 << network.doors[c, i, k]["edge"]
    return edges


@inlined
def held_by_doors(edges: int, axis: int, otherwise: float) -> float:
    low, high = edges >> axis & 1, edges >> (axis + HIGH) & 1
    return otherwise if low == high else float(high)


@inlined
def room_around(site: Site, plan: Plan, i: int, axis: int, first: int) -> tuple[float, float]:
    """Where the item would meet something on each side, among the items from `first` on."""
    low, centre = strip_at(site, plan, i, axis), middle(plan, i, axis)
    high = site.floor[axis] - strip_at(site, plan, i, axis + HIGH)
    for j in range(first, len(site.pinned)):
        if overlap(plan, i, j, 1 - axis) + site.gap[i, j] > 4 * TOUCHING:
            if middle(plan, j, axis) < centre:
                low = max(low, plan[axis + HIGH, j] + gap_beyond(site, plan, i, j, axis))
            else:
                high = min(high, plan[axis, j] - gap_beyond(site, plan, i, j, axis + HIGH))
    return low, high


@leaf_kernel
def push(site: Site, state: State, network: Network, axis: int) -> None:
    """Shove aside what the changed items run into, and so on down the line.

    A department with its door at the far side gets shallower instead.
    """
    plan, done = state.trial, 0
    while done < state.counts[CHANGED] < LONGEST_PUSH:
        i = state.changed[done]
        done += 1
        for j in range(site.n):
            upward = middle(plan, j, axis) > middle(plan, i, axis)
            depth = overlap(plan, i, j, axis) + gap_beyond(site, plan, i, j, axis + HIGH * upward)
            across = overlap(plan, i, j, 1 - axis) + site.gap[i, j]
            if min(depth, across) <= TOUCHING or site.pinned[j] or is_changed(state, j):
                continue
            if depth > 3 * across:
                continue
            edges = door_edges(network, j)
            if edges >> (axis + HIGH * upward) & 1:
                across = held_by_doors(edges, 1 - axis, 0.5)
                resize(site, state, j, axis, size_of(plan, j, axis) - depth, 1.0 * upward, across)
            else:
                shift(state, j, axis, depth if upward else -depth)


@inlined
def edge_at_stop(site: Site, stream: RandomStream, stop: int) -> int:
    """One of the edges with which an item could stand against the stop."""
    edge = below(stream, 4)
    for _ in range(3):
        edge = edge if site.places[stop]["edges"] >> edge & 1 else (edge + 1) % 4
    return edge
