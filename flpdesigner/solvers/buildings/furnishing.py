"""From seats to a valid plan: every space that needs it is laid out, one after the other."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import Ints, Plan, live_aisles
from flpdesigner.solvers.aisles.free.run import Annealer
from flpdesigner.solvers.aisles.tidying import dressed
from flpdesigner.solvers.buildings.laying import (
    Clock,
    anneal_among_aisles,
    anneal_part,
    rule_breakers,
    with_first_aisles,
)
from flpdesigner.solvers.buildings.packing import pack
from flpdesigner.solvers.buildings.part import Furnishing, Part
from flpdesigner.solvers.buildings.passages import Passages, passages_for
from flpdesigner.solvers.buildings.rooms import Room
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.tuning import FURNISHING

FAULTLESS = 2e-5  # Rounding in a drawing's walls leaves so much. The checker has the last word.


class Furnished(NamedTuple):
    """A whole plan, as far as it could be laid out."""

    plan: Plan
    # The spaces that could not be laid out, each with those known not to fit. None if it is valid.
    failed: dict[int, list[int]] | None
    rough: frozenset[int] = frozenset()  # The spaces that are only packed so far.


def _terminals(part: Part, room: Room, wanted: list[int]) -> list[int]:
    """The wanted nodes, by their places in the room, and one for each piece that they leave out."""
    stops = part.site.places[part.site.first_stop : part.site.first_remote]
    terminals = np.flatnonzero(np.isin(room.nodes, wanted)).tolist()
    joined = set(stops["piece"][np.isin(part.stops, wanted)].tolist())
    for k, stop in zip(room.nodes.searchsorted(part.stops).tolist(), stops, strict=True):
        if stop["required"] and stop["piece"] not in joined and room.router.lands(k):
            terminals.append(k)
            joined.add(stop["piece"])
    return terminals


class Furnisher:
    """Lays out seatings. `work` is for each department of a space that must be annealed.

    A `cautious` one lays only the aisles that make the plan valid, and leaves packed spaces rough.
    """

    def __init__(
        self, survey: Survey, seats: Seats, work: float, clock: Clock, cautious: bool
    ) -> None:
        self._survey, self._seats, self._clock = survey, seats, clock
        self._work = max(work, FURNISHING.least_work)
        self._passages = partial(passages_for, survey, seats, fewest=cautious)
        self._cautious, self._rough = cautious, set[int]()

    def furnish(
        self, seated: Ints, earlier: Furnished | None = None, before: Ints | None = None
    ) -> Furnished:
        """Lay out a seating. Spaces that the `earlier` plan, seated as `before`, has alike stay."""
        survey, seats, n = self._survey, self._seats, self._survey.site.n
        where, plan = seats.tables.space[seated], seats.plan_of(seated)
        nodes = self._passages(seated)
        changed = {*range(len(survey.rooms))}
        if earlier is not None and before is not None:
            changed = self._changed(seated, nodes, earlier, before)
            stays = np.flatnonzero(~np.isin(where[:n], list(changed)))
            slots = survey.own_aisles(earlier.plan, {*range(len(survey.rooms))} - changed)
            plan[:, stays], plan[:, slots] = earlier.plan[:, stays], earlier.plan[:, slots]
        self._rough = {*earlier.rough} - changed if earlier else set()
        unlaid = {space: nodes[space] for space in sorted(changed & nodes.keys())}
        failed = {}
        # Those with many stops come first, so that the others see real ways.
        for space in sorted(unlaid, key=lambda space: -len(nodes[space])):
            others = {other: joined for other, joined in unlaid.items() if other != space}
            laid = self._lay(plan, [space], nodes, others, fresh=True)
            if isinstance(laid, list):
                failed[space] = laid
            else:
                plan = laid
                del unlaid[space]
        furnished = Furnished(plan, failed) if failed else self._mended(plan, nodes, changed)
        return furnished._replace(rough=frozenset(self._rough))

    def _changed(self, seated: Ints, nodes: Passages, earlier: Furnished, before: Ints) -> set[int]:
        tables, n = self._seats.tables, self._survey.site.n
        now, then = tables.space[seated[:n]], self._survey.spaces_of(earlier.plan, slice(n))
        at_doorstep = tables.is_doorstep[seated[:n]] | tables.is_doorstep[before[:n]]
        moved = (now != then) | (at_doorstep & (seated != before)[:n])
        old = self._passages(before)
        rerouted = {space for space in {*old, *nodes} if old.get(space) != nodes.get(space)}
        return {*now[moved].tolist(), *then[moved].tolist(), *rerouted, *(earlier.failed or ())}

    def _mended(self, plan: Plan, nodes: Passages, new: Collection[int]) -> Furnished:
        """The plan with the spaces that have faults laid out: singly, then with their partners."""
        survey = self._survey
        for jointly in (False, True):
            faulty = self._faulty_spaces(plan)
            if faulty is None:
                return Furnished(plan, None)
            for space in faulty:
                spaces = self._with_partners(plan, space) if jointly else [space]
                fresh = space in new and not jointly and not survey.has_aisles
                laid = self._lay(plan, spaces, nodes, {}, fresh)
                plan = plan if isinstance(laid, list) else laid
        faulty = self._faulty_spaces(plan)
        return Furnished(plan, None if faulty is None else {space: [] for space in faulty})

    def _faulty_spaces(self, plan: Plan) -> list[int] | None:
        """The spaces with faults; None if there are none. Untidy aisles are left to the checker."""
        survey, site = self._survey, self._survey.site
        annealer = Annealer(site, plan, self._clock.rng)
        annealer.rest()
        items = np.flatnonzero(annealer.strain[: site.first_region] > FAULTLESS)
        if not len(items) and not annealer.stranded:
            return None
        items = items if len(items) else live_aisles(site, plan)
        return sorted(set(survey.spaces_of(plan, items).tolist()) - {-1})

    def _with_partners(self, plan: Plan, space: int) -> list[int]:
        """The space, and those of the departments that rules tie to its own."""
        site = self._survey.site
        where = self._survey.spaces_of(plan, slice(site.n))
        owners = np.repeat(
            np.arange(site.n), np.diff(site.places["end_limit"][: site.n], prepend=0)
        )
        partners = site.limits["other"][where[owners] == space]
        return sorted({space, *where[partners[partners < site.n]].tolist()} - {-1})

    def _lay(
        self, plan: Plan, spaces: list[int], nodes: Passages, unlaid: Passages, fresh: bool
    ) -> Plan | list[int]:
        """The plan with the spaces laid out, or else the departments that are known not to fit."""
        survey, rng = self._survey, self._clock.rng
        part = Part(survey, plan, spaces, unlaid, reserved=self._trunk_sizes(unlaid))
        start = rng.uniform(*FURNISHING.lay_from) if fresh else FURNISHING.mend_from
        bare = survey.lays_aisles and len(spaces) == 1 and not len(survey.own_aisles(plan, spaces))
        if bare and spaces[0] in nodes:
            laid = self._with_new_aisles(part, spaces[0], nodes[spaces[0]], start)
        elif isinstance(laid := self._annealed(part, part.plan, start), list):
            laid = self._annealed(part, part.plan, None)
        if isinstance(laid, list):
            return laid
        merged = laid.put_into(survey, plan)
        return [] if merged is None else merged

    def _trunk_sizes(self, unlaid: Passages) -> int:
        """How many aisles these spaces need at least."""
        rooms = self._survey.rooms
        return sum(
            max(
                rooms[space].router.tree(rooms[space].nodes.searchsorted(nodes).tolist()).shape[1],
                1,
            )
            for space, nodes in unlaid.items()
            if self._survey.aisles_are_scarce and not len(rooms[space].drawn)
        )

    def _with_new_aisles(
        self, part: Part, space: int, wanted: list[int], start: float
    ) -> Furnishing | list[int]:
        room, clock, rng = self._survey.rooms[space], self._clock, self._clock.rng
        terminals = _terminals(part, room, wanted)
        trunk = room.router.tree(terminals)
        simple = trunk.shape[1] <= FURNISHING.simple_trunk and not room.is_intricate
        if simple:
            insists = rng.random() < FURNISHING.insisting
            landed = [room.nodes[k] for k in terminals if insists and room.router.lands(k)]
            insisting = part.landing(landed)
            laid = self._annealed(insisting, with_first_aisles(insisting, trunk, rng), start)
            if not isinstance(laid, list):
                return laid
        plan, left_over = pack(part, room, trunk, self._survey.clearance)
        if not left_over:
            if self._cautious and not (simple or len(part.site.limits)):
                self._rough.add(space)
                return part.furnishing(plan)
            work = self._work * (part.site.n + 1)
            if finished := anneal_among_aisles(
                part.site, plan, FURNISHING.packed_from, work, clock
            ):
                return part.furnishing(dressed(part.site, finished, clock.halted))
            return self._annealed(part, plan, None)
        if simple or len(room.drawn):
            return self._annealed(part, with_first_aisles(part, trunk, rng), None)
        if len(left_over) == 1:  # The annealer may well make room for one.
            work = self._work * (part.site.n + 1) * FURNISHING.retry_work
            if finished := anneal_among_aisles(part.site, plan, 0, work, clock, desperate=True):
                return part.furnishing(dressed(part.site, finished, clock.halted))
        return part.departments[left_over].tolist()

    def _annealed(self, part: Part, first: Plan, start: float | None) -> Furnishing | list[int]:
        """Without a `start` on the schedule, the run is longer and seeks any valid plan."""
        site, clock, desperate = part.site, self._clock, start is None
        work = self._work * (site.n + 1) * FURNISHING.retry_work**desperate
        found = anneal_part(site, first, start or 0, work, clock, desperate)
        if found.finished:
            return part.furnishing(dressed(site, found.finished, clock.halted))
        return rule_breakers(part, found.last, clock.rng)
