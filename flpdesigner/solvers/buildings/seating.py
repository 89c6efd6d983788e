"""One annealing run that gives every department a seat."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import FAR, TOUCHING, Floats, Ints, Records
from flpdesigner.solvers.buildings.seat_annealing import (
    EMPTY,
    LONGEST_CHAIN,
    Seating,
    anneal_seats,
    take_seats,
)
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.tuning import FURNISHING, SEATS
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.pace import Pace, cooled

SPARE = 1.08  # The spaces are allowed at least so many times what they must hold.
SAMPLE = 300  # Moves from which the scale of the temperatures is taken.


class Allowance(NamedTuple):
    """What the spaces are believed to hold. Failures to lay one out correct it."""

    capacity: Floats  # [space]
    own_cost: NDArray[np.float32]  # As in the seats' tables.

    def wary(self, seats: Seats) -> "Allowance":
        """The same, with a price that keeps large departments out of intricate rooms."""
        risk = FURNISHING.risk * np.outer(seats.tables.load**2, seats.is_risky)
        return self._replace(own_cost=(self.own_cost + risk).astype(np.float32))

    def without(self, seats: Seats, seated: Ints, failed: Mapping[int, list[int]]) -> "Allowance":
        """The same, with less in each of the failed spaces than it has now."""
        tables, capacity, own_cost = seats.tables, self.capacity.copy(), self.own_cost.copy()
        space_of = tables.space[: seats.choices]
        for space, left_over in failed.items():
            there = tables.movable[tables.space[seated[tables.movable]] == space]
            on_grid = (space_of == space) & ~tables.is_doorstep[: seats.choices]
            load = seats.spaces["load"][space] + tables.load[there].sum()
            if len(there) == 1 and tables.is_doorstep[seated[there[0]]]:
                own_cost[there[0], seated[there[0]]] = FAR
            elif len(there) == 1:
                as_large = tables.load >= FURNISHING.alike * tables.load[there[0]]
                own_cost[np.ix_(as_large, on_grid)] = FAR
            elif left_over:  # No more of that size, though smaller ones may yet fit.
                barred = tables.load >= FURNISHING.relief * tables.load[left_over].min()
                barred[there], barred[left_over] = False, True
                own_cost[np.ix_(barred, on_grid)] = FAR
            elif len(there):
                capacity[space] = FURNISHING.relief * min(load, capacity[space])
            else:  # No aisle could be laid through it.
                own_cost[:, seats.spaces["parent"][space_of] == space] = FAR
        # A department is never left without any seat, which would only hide where it fails.
        homeless = (own_cost >= FAR).all(axis=1)
        own_cost[homeless] = tables.own_cost[homeless]
        return Allowance(capacity, own_cost)

    def settled(self, seats: Seats, seated: Ints, failed: Mapping[int, list[int]]) -> "Allowance":
        """The same, with a price on leaving one's space for all who are not known not to fit."""
        spaces = seats.tables.space
        leaves = spaces[seated[: seats.site.n], None] != spaces[: seats.choices]
        leaves[[i for left_over in failed.values() for i in left_over]] ^= True
        return self._replace(own_cost=self.own_cost + np.float32(FURNISHING.leaving) * leaves)


def allowance_of(seats: Seats, boldness: float, limits: Floats | float = np.inf) -> Allowance:
    """The spaces filled to this share, or as far as it takes to hold everything, within limits."""
    tables, spaces = seats.tables, seats.spaces
    used = np.unique(tables.space[: seats.choices])
    needed = tables.load[tables.movable].sum() + spaces["load"][used].sum()
    least = SPARE * needed / max(spaces["capacity"][used].clip(0).sum(), 1e-9)
    return Allowance(
        np.minimum(spaces["capacity"] * max(boldness, least), np.minimum(seats.most, limits)),
        tables.own_cost,
    )


class Chosen(NamedTuple):
    """The result of a run. Of two, the lesser is the better."""

    overload: float
    travel: float
    seated: list[int]  # [place]: its seat.


def choose_seats(
    seats: Seats,
    allowance: Allowance,
    earlier: Ints | None,
    start: float,
    pace: Pace,
    rng: np.random.Generator,
) -> Chosen:
    """Anneal the seats, from the `earlier` ones or from random ones."""
    site, tables = seats.site, seats.tables._replace(own_cost=allowance.own_cost)
    if not len(tables.movable):
        return Chosen(0, 0, seats.fixed.tolist())
    costs = rng.random(tables.own_cost.shape)
    if earlier is not None:
        costs[tables.movable, earlier[tables.movable]] = -site.n
    seated, stream = seats.matched(costs, tables.own_cost), new_stream(rng)

    def begun(seated: Ints) -> Seating:
        spaces = seats.spaces.copy()
        spaces["capacity"] = allowance.capacity
        undo, occupant = (
            np.zeros((LONGEST_CHAIN + 1, 2), np.int64),
            np.full(len(tables.space), EMPTY),
        )
        seating = Seating(seated.copy(), occupant, spaces, np.zeros(4), seated.copy(), undo)
        take_seats(tables, seating)
        return seating

    scale = anneal_seats(site, tables, begun(seated), stream, SAMPLE, np.inf, 0.0) or 1.0
    seating, (soft, stiff), surcharge = begun(seated), SEATS.stiffness, 1.0
    work = SEATS.move_work + SEATS.flow_work * len(site.flows) / site.n
    for progress, length, moves in pace.stages(work, start):
        if start and progress < start + (1 - start) / 3:  # Or it would often return its start.
            seating.totals[2:] = np.inf
        temperature = scale * cooled(progress, SEATS.hot, SEATS.cold)
        stiffness = scale * soft * (stiff / soft) ** progress * surcharge
        anneal_seats(site, tables, seating, stream, moves, temperature, stiffness)
        if progress > SEATS.dearer_from:
            surcharge *= SEATS.dearer ** (length if _overload(seating.spaces) else -length)
            surcharge = min(max(surcharge, 1), SEATS.dearest)
    best, flows = seating.best, site.flows
    lengths = tables.distance[tables.table, best[flows["source"]], best[flows["target"]]]
    own_costs = tables.own_cost[tables.movable, best[tables.movable]]
    travel = float(lengths @ flows["weight"] / 2 + own_costs.sum())
    return Chosen(_overload(begun(best).spaces), travel, best.tolist())


def _overload(spaces: Records) -> float:
    shared = spaces[(spaces["users"] > 1) & (spaces["departments"] > 0)]
    excess = shared["load"] - shared["capacity"]
    return float(excess[excess > TOUCHING].sum() + shared["at_doorsteps"].sum())
