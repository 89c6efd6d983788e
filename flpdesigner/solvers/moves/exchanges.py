"""Departments that fit each other's places or rooms, in the best order for each number of moves.

A beam search over permutations, by the number that have moved. Every permutation is one swap away
from one that moves fewer, so with few machines and few moves it tries every choice.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Ints
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT
from flpdesigner.solvers.aisles.tidying import Finished, measure
from flpdesigner.solvers.moves.distances import swap_changes
from flpdesigner.solvers.moves.plant import Limit, Plant

BRANCHES = 30  # Swaps followed from one order, for each number of moves that they add.
LEAST_STEPS = 800
TRIED = 4  # Of each number of moves: along aisles, the estimate may rank them wrongly.
SAME_SIZE = 1e-6


def best_exchanges(
    plant: Plant, limit: Limit, work: float, halted: Callable[[], bool]
) -> Iterator[Finished]:
    """A few valid permutations of today's places for each number of moves."""
    same, count = _fits(plant), plant.site.first_stop
    fits = same | _fits_room(plant)
    limit = Limit(*np.subtract(limit, plant.effort(plant.away & plant.pinned)))
    most = int(min(limit.most, (fits.sum(axis=1) > 1).sum()))
    if most < 2 or not plant.counted.all():
        return
    step_work = 3e-4 + 4e-8 * count**2
    width = max(1, int(max(work, LEAST_STEPS * 3e-4) / step_work) // (most + 1))
    kinds = [(w, d) for w, d in zip(plant.weights, plant.home_distances, strict=True) if w.any()]
    home = np.arange(count)
    # [moved]: a heap of the change in travel, with the place that each department takes.
    levels: dict[int, list[tuple[float, bytes]]] = defaultdict(list, {0: [(0.0, home.tobytes())]})
    seen = {home.tobytes()}
    for moved in range(most + 1):
        done: list[tuple[float, bytes]] = []
        while levels[moved] and len(done) < width and not halted():
            change, key = heapq.heappop(levels[moved])
            order = np.frombuffer(key, home.dtype)
            done.append((change, key))
            changes = sum(
                (swap_changes(w, d[np.ix_(order, order)]) for w, d in kinds), np.zeros(fits.shape)
            )
            for added, i, j in _swaps(plant, limit, fits, order, changes, most - moved):
                after = order.copy()
                after[i], after[j] = order[j], order[i]
                if (key := after.tobytes()) not in seen:
                    seen.add(key)
                    heapq.heappush(levels[moved + added], (change + changes[i, j], key))
        ranked = heapq.nsmallest(width, done + levels.pop(moved))
        yield from _first_valid(plant, same, [key for _, key in ranked], halted)


def _swaps(
    plant: Plant, limit: Limit, fits: NDArray[np.bool_], order: Ints, changes: Floats, room: int
) -> Iterator[tuple[int, int, int]]:
    """The best swaps that send nobody home, each with the number of moves that it adds."""
    places, n = np.arange(len(order)), plant.site.n
    at_home, prices = order == places, np.zeros(len(order))
    prices[:n] = plant.prices
    may = fits[:, order] & (order != places[:, None])
    extra = prices * at_home
    spare = limit.budget - prices @ ~at_home
    i, j = np.nonzero(np.triu(may & may.T, 1) & (extra + extra[:, None] <= spare))
    added = at_home[i].astype(int) + at_home[j]
    for number in range(min(room, 2) + 1):
        these = np.flatnonzero(added == number)
        for k in these[np.argsort(changes[i[these], j[these]])[:BRANCHES]].tolist():
            yield number, i[k], j[k]


def _first_valid(
    plant: Plant, same: NDArray[np.bool_], orders: list[bytes], halted: Callable[[], bool]
) -> list[Finished]:
    found: list[Finished] = []
    for key in orders:
        if len(found) == TRIED or halted():
            break
        order = np.frombuffer(key, np.arange(0).dtype)
        plan = plant.home.copy()
        plan[:, : len(order)] = plant.home[:, order]
        for i, j in enumerate(order.tolist()):
            if plant.vacancies and i != j and not same[i, j]:
                plan[:, i] = plant.vacancies.seat(i, plant.home[:, j], plant.vacancies.homes[j])
        travel, faults = measure(plant.site, plan)
        if faults <= NO_FAULT:
            found.append(Finished(plan, travel))
    return found


def _fits_room(plant: Plant) -> NDArray[np.bool_]:
    """[department, place]: whether it fits the room that the other has to itself today."""
    fits = np.zeros((plant.site.first_stop,) * 2, np.bool_)
    if vacancies := plant.vacancies:
        homes, free = vacancies.homes, np.flatnonzero(~plant.pinned).tolist()
        for j in (j for j in free if homes[j] >= 0 and (homes == homes[j]).sum() == 1):
            fits[free, j] = [vacancies.fits(i, homes[j]) for i in free]
    return fits


def _fits(plant: Plant) -> NDArray[np.bool_]:
    """[department, place]: whether it can take the very rectangle that the other has today."""
    site, n = plant.site, plant.site.n
    widths, heights = plant.home[HIGH:WAY, :n] - plant.home[:HIGH, :n]
    least, most = np.moveaxis(site.sizes[:, 0, :, :, None], 2, 0)
    shaped = ((least - SAME_SIZE <= widths) & (widths <= most + SAME_SIZE)).any(axis=1)
    sized = np.isclose(site.places["area"][:n, None], widths * heights, rtol=SAME_SIZE, atol=0)
    builds: dict[object, int] = {}
    build = np.array(
        [
            builds.setdefault(
                (d.service or d.doors) and (d.doors, d.service, d.width, d.rotatable),
                len(builds),
            )
            for d in plant.project.departments
        ]
    )
    fits, free = np.zeros((site.first_stop,) * 2, np.bool_), ~plant.pinned
    fits[:n, :n] = shaped & sized & (build == build[:, None]) & free & free[:, None]
    return fits
