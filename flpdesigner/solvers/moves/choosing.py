"""Which departments a job may move: those of a good result, less a few, and promising others."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Plan
from flpdesigner.solvers.moves.distances import swap_changes
from flpdesigner.solvers.moves.plant import Chosen, Limit, Plant

MOST_ADDED = 8
INTRUDING, INTRUDING_IF_HOMELESS = 0.15, 0.4  # Shares of the jobs; some have no valid place yet.
# Cumulative shares of what is added: a pair to swap, one with far to go; else a neighbour.
PAIR, LONER = 0.5, 0.7
VACANT = 3  # One with far to go starts in one of so many spaces with room near its best place.


def within(plant: Plant, limit: Limit, wanted: Iterable[int], rng: np.random.Generator) -> Chosen:
    """Those that must move, and as many of the wanted, in their order, as the limit allows."""
    chosen, wanted = plant.away.copy(), list(wanted)
    rank = {i: k for k, i in enumerate(wanted)}
    for pair in plant.pairs:
        if not chosen[pair].any():
            ways = sorted(pair, key=lambda i: (rank.get(i, len(rank)), rng.random()))
            any(_add(plant, limit, chosen, [i]) for i in ways)
    for i in wanted:
        _add(plant, limit, chosen, [i])
    return chosen


def varied(plant: Plant, limit: Limit, plan: Plan, rng: np.random.Generator) -> tuple[Chosen, Plan]:
    """A variation of the plan's choice of departments to move, and the plan to start from."""
    chosen = plant.moved(plan)
    for _ in range(rng.choice(3, p=(0.35, 0.5, 0.15))):
        _drop(plant, plan, chosen, rng)
    while not plant.allows(limit, chosen) and (chosen & ~plant.away).any():
        _drop(plant, plan, chosen, rng)
    chosen = within(plant, limit, np.flatnonzero(chosen).tolist(), rng)

    n, plan = plant.site.n, plant.holding(chosen, plan)[1]
    weights, distances = plant.weights.sum(axis=0), plant.distances(plan)
    gains = -swap_changes(weights, distances)[:n, :n]
    areas = plant.site.places["area"][:n]
    alike = np.minimum(areas / areas[:, None], areas[:, None] / areas)
    promise = (gains.clip(0) + 0.02 * np.abs(gains).mean()) ** 2 * alike**3
    at = (weights @ distances)[:n, :n]
    longing = (np.diagonal(at) - at.min(axis=1)) ** 2
    homeless = plant.away & ~plant.pinned
    if rng.random() < (INTRUDING_IF_HOMELESS if homeless.any() else INTRUDING):
        i = _draw(homeless.astype(float) if homeless.any() else longing * ~plant.pinned, rng)
        j = _draw(np.exp((at[i].min() - at[i]) / (at[i].std() or 1)), rng)
        _intrude(plant, limit, chosen, plan, i, j, rng)
    depths = _depths(plan, plan, n)
    for _ in range(MOST_ADDED + int(min(limit.most, n)) // 2):
        pick, open_ = rng.random(), ~(chosen | plant.pinned)
        if not open_.any() or plant.effort(chosen).most >= limit.most:
            break
        if pick < PAIR:
            added = list(divmod(_draw(promise * open_[:, None] * ~plant.pinned, rng), n))
        elif pick < LONER or not chosen.any():
            added = [_draw(longing * open_, rng)]
        else:
            beside = depths[rng.choice(np.flatnonzero(chosen))]
            added = [_draw(np.exp(5 * beside.clip(-3, 0.5)) * open_, rng)]
        if _add(plant, limit, chosen, added) and pick < LONER:
            _change_spaces(plant, plan, added, at, rng)
    return chosen, plan


def _change_spaces(
    plant: Plant, plan: Plan, added: list[int], at: Floats, rng: np.random.Generator
) -> None:
    """Start a pair in each other's spaces, or one in a vacant one. Annealing seldom passes walls.

    `at` [i, j] is the travel that `i` would have in the place of `j`.
    """
    if plant.survey is None or (vacancies := plant.vacancies) is None:
        return
    where, before, i = plant.survey.spaces_of(plan, slice(plant.site.n)), plan.copy(), added[0]
    if len(added) == 1:
        place = before[:, at[i].argmin()]
        vacant = (
            space
            for space in vacancies.spaces_for(i, place)
            if space != where[i]
            and vacancies.has_room(plan, space, np.r_[np.flatnonzero(where == space), i])
        )
        if spaces := list(islice(vacant, VACANT)):
            plan[:, i] = vacancies.seat(i, place, spaces[int(len(spaces) * rng.random() ** 2)])
    elif where[i] != where[added[1]] and where[added].min() >= 0:
        for mover, host in (added, added[::-1]):
            if vacancies.fits(mover, where[host]):
                plan[:, mover] = vacancies.seat(mover, before[:, host], where[host])


def _intrude(
    plant: Plant, limit: Limit, chosen: Chosen, plan: Plan, i: int, j: int, rng: np.random.Generator
) -> None:
    """Put `i` into a corner of the place of `j`, and choose those who are then in its way."""
    if _add(plant, limit, chosen, [i]):
        edges = np.arange(HIGH) + HIGH * rng.integers(2, size=2)
        plan[:WAY, i] += np.tile(plan[edges, j] - plan[edges, i], 2)
        depths = _depths(plan, plan, plant.site.n)[i]
        for k in np.argsort(-depths)[: (depths > 0).sum()].tolist():
            _add(plant, limit, chosen, [k])


def _add(plant: Plant, limit: Limit, chosen: Chosen, added: list[int]) -> bool:
    more = chosen.copy()
    more[added] = True
    if allowed := plant.allows(limit, more) and not plant.pinned[added].any():
        chosen[added] = True
    return allowed


def _drop(plant: Plant, plan: Plan, chosen: Chosen, rng: np.random.Generator) -> None:
    """Send one home; mostly also those who have taken its place, and so on."""
    optional = np.flatnonzero(chosen & ~plant.away)
    leaving = rng.permutation(optional)[:1].tolist()
    in_the_way = _depths(plant.home, plan, plant.site.n) > 0.1
    while leaving:
        chosen[i := leaving.pop()] = False
        if rng.random() < 0.7:
            leaving += np.flatnonzero(in_the_way[i] & chosen & ~plant.away).tolist()


def _depths(a: Plan, b: Plan, n: int) -> Floats:
    """[i, j]: how deep i in one plan overlaps j in the other; negative if they are apart."""
    first, second = a[:, :n, None], b[:, None, :n]
    depths = np.minimum(first[HIGH:WAY] - second[:HIGH], second[HIGH:WAY] - first[:HIGH])
    return depths.min(axis=0)


def _draw(weights: Floats, rng: np.random.Generator) -> int:
    sums = weights.cumsum()
    return int(np.searchsorted(sums, rng.random() * sums[-1]))
