"""Making way for a department that is dragged into a full space: who moves out, and where to."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import (
    FAR,
    Floats,
    Ints,
    Plan,
    centres_of,
)
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.vacancies import Vacancies
from flpdesigner.solvers.buildings.visit import Visit

# The one to move out is near, and of a like size. In each attempt in turn, the logarithm of the
# areas' ratio counts as so much distance.
MISMATCH = (3.0, 3.0, 30.0)
REFUGES = 3  # Spaces that are tried for it.
EVICTED_PULL = 1.1  # Just above the others', so that it gets the moves of a dragged department.


class Lodging:
    """Seats the `held` departments in other spaces. `origin` is the plan before the drag."""

    def __init__(self, survey: Survey, vacancies: Vacancies, origin: Plan, held: Ints) -> None:
        self._survey, self._site, self._vacancies = survey, survey.site, vacancies
        self._origin, self._held, self._homes = origin, held, vacancies.homes
        self._areas = survey.site.places["area"][: survey.site.n]

    def arrivals(
        self, targets: Sequence[int], places: Plan, efforts: Sequence[float]
    ) -> Iterator[Plan | None]:
        """Plans with the held departments seated in the target spaces, and others moved out.

        The target spaces have yet to make room. None stands for an attempt that failed.
        """
        for evicted in self._evictions(targets, places):
            seated = self._origin.copy()
            for i, space, place in zip(self._held.tolist(), targets, places.T, strict=True):
                if space != self._homes[i]:
                    hosts = [self._origin[:, j] for j in evicted if self._homes[j] == space]
                    seated[:, i] = self._vacancies.seat(i, [*hosts, place][0], space)
            plan: Plan | None = seated
            for j in evicted:
                plan = None if plan is None else self._moved_out(plan, j, targets, efforts)
            yield plan

    def with_approach(self, plan: Plan, spaces: Collection[int]) -> Iterator[set[int]]:
        """The spaces; then also the nearest with aisles, which may have to reach an empty one."""
        site, survey = self._site, self._survey
        yield set(spaces)
        unused = [space for space in spaces if not (self._homes == space).any()]
        if unused and survey.lays_aisles:
            nodes = np.concatenate([survey.rooms[space].nodes for space in unused])
            ways = site.ways[0, nodes[nodes >= site.first_stop] - site.first_stop]
            lengths = ways.min(axis=0, initial=FAR)
            stops = site.first_stop + np.argsort(lengths)[: (lengths < FAR).sum()]
            halls = set(survey.spaces_of(plan, slice(site.first_slot, site.first_region)).tolist())
            for space in survey.spaces_of(plan, stops).tolist():
                if space in halls - {-1, *spaces}:
                    yield {*spaces, space}
                    return

    def _movable(self) -> NDArray[np.bool_]:
        movable = ~self._site.pinned[: self._site.n]
        movable[self._held] = False
        return movable

    def _evictions(self, targets: Sequence[int], places: Plan) -> list[tuple[int, ...]]:
        """The sets of departments to move out, in the order in which to try them."""
        movable, after, choices = self._movable(), self._homes.copy(), list[list[int]]()
        after[self._held] = targets
        for k, (i, space) in enumerate(zip(self._held.tolist(), targets, strict=True)):
            there = np.flatnonzero(movable & (self._homes == space))
            if space != self._homes[i] and len(there):
                away = np.abs(centres_of(self._origin, there) - centres_of(places, slice(k, k + 1)))
                away, unlike = away.sum(axis=0), np.abs(np.log(self._areas[there] / self._areas[i]))
                choices.append([])
                for weight in MISMATCH[: len(there)]:
                    choices[-1].append(int(there[best := (away + weight * unlike).argmin()]))
                    away[best] = np.inf
                movable[choices[-1][0]] = False
        singly = [{each[k % len(each)] for each in choices} for k in range(len(MISMATCH))]
        evictions = [
            tuple(sorted(each)) for each in (*singly, {j for each in choices for j in each[:2]})
        ]
        roomy = all(
            self._vacancies.has_room(self._origin, s, np.flatnonzero(after == s)) for s in targets
        )
        return list(dict.fromkeys([(), *evictions] if roomy else [*evictions, ()]))

    def _moved_out(
        self, plan: Plan, j: int, targets: Sequence[int], efforts: Sequence[float]
    ) -> Plan | None:
        """The plan with the department where a held one was, or in a near space with room.

        Failing that it takes the space of a third, which goes to one of those.
        """
        where = self._survey.spaces_of(plan, slice(self._site.n))
        vacated = {int(self._homes[i]): self._origin[:, i] for i in self._held.tolist()}
        vacated = {space: place for space, place in vacated.items() if space not in (-1, where[j])}
        if (moved := self._rehoused(plan, j, vacated, targets, efforts)) is not None:
            return moved
        for k, space in islice(self._relays(plan, j, where, vacated, targets), REFUGES):
            relayed = plan.copy()
            relayed[:, j] = self._vacancies.seat(j, plan[:, k], space)
            moved = self._rehoused(relayed, k, vacated, [*targets, space], efforts)
            moved = None if moved is None else self._lodged(moved, j, space, efforts)
            if moved is not None:
                return moved
        return None

    def _refuges(
        self, plan: Plan, j: int, vacated: Collection[int], shut: Collection[int]
    ) -> Iterator[int]:
        where = self._survey.spaces_of(plan, slice(self._site.n))
        yield from (space for space in vacated if self._vacancies.fits(j, space))
        for space in self._vacancies.spaces_for(j, plan[:, j]):
            there = np.r_[np.flatnonzero(where == space), j]
            if (
                space not in vacated
                and space not in shut
                and self._vacancies.has_room(plan, space, there)
            ):
                yield space

    def _relays(
        self, plan: Plan, j: int, where: Ints, vacated: Collection[int], shut: Collection[int]
    ) -> Iterator[tuple[int, int]]:
        """Departments that are alone in a space which `j` fits, and could go elsewhere."""
        movable, empty = self._movable(), {*range(len(self._survey.rooms))} - {*where.tolist()}
        for space in self._vacancies.spaces_for(j, plan[:, j]):
            there = np.flatnonzero(where == space)
            if space in shut or len(there) != 1 or not movable[k := int(there[0])]:
                continue
            if any(self._vacancies.fits(k, other) for other in {*vacated, *empty} - {space}):
                yield k, space

    def _rehoused(
        self,
        plan: Plan,
        j: int,
        vacated: Mapping[int, Floats],
        shut: Collection[int],
        efforts: Sequence[float],
    ) -> Plan | None:
        for space in islice(self._refuges(plan, j, vacated, shut), REFUGES):
            seated = plan.copy()
            seated[:, j] = self._vacancies.seat(j, vacated.get(space, plan[:, j]), space)
            if (lodged := self._lodged(seated, j, space, efforts)) is not None:
                return lodged
        return None

    def _lodged(self, plan: Plan, j: int, space: int, efforts: Sequence[float]) -> Plan | None:
        """The plan after the space has made room for the department that is seated there."""
        movers = np.array([j])
        visit = Visit(self._survey, plan, [space], movers, EVICTED_PULL)
        return visit.propose(plan[:, movers], efforts)
