"""From seats to a valid plan: every space that needs it is laid out, one after the other."""

import math
import time
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import NO_DOORS, NOWHERE, Ints, Plan, Site, live_aisles
from flpdesigner.solvers.aisles.free.run import Annealer
from flpdesigner.solvers.aisles.jobs import AisleJob, run_job
from flpdesigner.solvers.aisles.starts import ruggedness_of, with_bands
from flpdesigner.solvers.aisles.tidying import Finished, dressed
from flpdesigner.solvers.buildings.part import Part
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.tuning import FURNISHING

FAULTLESS = 2e-5  # Rounding in a drawing's walls leaves so much. The checker has the last word.
LEAST_RUGGEDNESS = 0.3  # Divided by the departments. Very few have no random layouts to speak of.
ROOMY = 3  # With so many departments, a space starts with aisles from wall to wall.


class Furnished(NamedTuple):
    plan: Plan
    failed: list[int] | None  # The spaces that could not be laid out; None if the plan is valid.


def anneal_part(
    site: Site, plan: Plan, start: float, work: float, clock: "Clock", desperate: bool = False
) -> tuple[Finished | None, Plan]:
    """One run of the free annealer. Returns its result, and the plan at which it ended."""
    ruggedness = max(ruggedness_of(site, clock.rng), LEAST_RUGGEDNESS / max(site.n, 1))
    seed = int(clock.rng.integers(2**32)), 0
    job = AisleJob(seed, work, False, start, plan, desperate=desperate)
    found = run_job(site, ruggedness, job, clock.seconds_for(work), clock.halted)
    return found.finished, found.last


class Clock:
    """A job's random numbers, and its time, which is shared out by work."""

    def __init__(
        self, seed: tuple[int, int], work: float, seconds: float, halted: Callable[[], bool]
    ) -> None:
        self.rng, self.halted = np.random.default_rng(seed), halted
        self._work, self._deadline = work, time.perf_counter() + seconds

    def seconds_for(self, work: float) -> float:
        """The time for a step. Only where little is left does it cut the step short."""
        left = max(self._deadline - time.perf_counter(), 1e-3)
        share, self._work = work / max(self._work, 1.5 * work), self._work - work
        return left * share if math.isfinite(left) else math.inf


class Furnisher:
    """Lays out seatings. `work` is for each department of a space that must be annealed."""

    def __init__(self, survey: Survey, seats: Seats, work: float, clock: Clock) -> None:
        self._survey, self._seats, self._clock = survey, seats, clock
        self._work = max(work, FURNISHING.least_work)

    def furnish(
        self, seated: Ints, earlier: Furnished | None = None, before: Ints | None = None
    ) -> Furnished:
        """The spaces that hold the same as in the `earlier` plan, seated as `before`, are kept."""
        survey, seats, n = self._survey, self._seats, self._survey.site.n
        where, plan = seats.tables.space[seated], seats.plan_of(seated)
        nodes = self._nodes_to_join(seated)
        changed = {*range(len(survey.rooms))}
        if earlier is not None and before is not None:
            changed = self._changed(seated, nodes, earlier, before)
            stays = np.flatnonzero(~np.isin(where[:n], list(changed)))
            slots = survey.own_aisles(earlier.plan, {*range(len(survey.rooms))} - changed)
            plan[:, stays], plan[:, slots] = earlier.plan[:, stays], earlier.plan[:, slots]
        unlaid = {space: nodes[space] for space in sorted(changed & nodes.keys())}
        failed = []
        # Those with many stops come first, so that the others see real ways.
        for space in sorted(unlaid, key=lambda space: -len(nodes[space])):
            others = {other: joined for other, joined in unlaid.items() if other != space}
            laid = self._lay(plan, [space], nodes, others, fresh=True)
            if laid is None:
                failed.append(space)
            else:
                plan = laid
                del unlaid[space]
        return Furnished(plan, failed) if failed else self._mended(plan, nodes, changed)

    def _nodes_to_join(self, seated: Ints) -> dict[int, list[int]]:
        """For each space that needs aisles, the nodes that they should reach."""
        survey, tables = self._survey, self._seats.tables
        if not survey.has_aisles:
            return {}
        links, used = self._seats.ways_taken(seated)
        used |= {node for link in links for node in link[:2]}
        served = (survey.site.places["doors"][: len(seated)] != NO_DOORS) & ~tables.is_doorstep[
            seated
        ]
        spaces = {*tables.space[seated[served]].tolist(), *(link.space for link in links)} - {-1}
        spaces |= {number for number, room in enumerate(survey.rooms) if len(room.drawn)}
        first_stop = survey.site.first_stop
        return {
            space: [k for k in survey.rooms[space].nodes.tolist() if k in used or k < first_stop]
            for space in spaces
        }

    def _changed(
        self, seated: Ints, nodes: Mapping[int, list[int]], earlier: Furnished, before: Ints
    ) -> set[int]:
        tables, n = self._seats.tables, self._survey.site.n
        now, then = tables.space[seated[:n]], self._survey.spaces_of(earlier.plan, slice(n))
        at_doorstep = tables.is_doorstep[seated[:n]] | tables.is_doorstep[before[:n]]
        moved = (now != then) | (at_doorstep & (seated != before)[:n])
        old = self._nodes_to_join(before)
        rerouted = {space for space in {*old, *nodes} if old.get(space) != nodes.get(space)}
        return {*now[moved].tolist(), *then[moved].tolist(), *rerouted, *(earlier.failed or ())}

    def _mended(
        self, plan: Plan, nodes: Mapping[int, list[int]], new: Collection[int]
    ) -> Furnished:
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
                plan = plan if laid is None else laid
        return Furnished(plan, self._faulty_spaces(plan))

    def _faulty_spaces(self, plan: Plan) -> list[int] | None:
        """None for a valid plan. The list may be empty, if no one space is to blame."""
        survey, site = self._survey, self._survey.site
        annealer = Annealer(site, plan, self._clock.rng)
        if annealer.faults < FAULTLESS and not annealer.stranded:
            return None
        annealer.rest()
        items = np.flatnonzero(annealer.strain[: site.first_region] > FAULTLESS / site.n)
        spaces = set(survey.spaces_of(plan, items).tolist()) - {-1}
        if not spaces:
            spaces = set(survey.spaces_of(plan, live_aisles(site, plan)).tolist()) - {-1}
        return sorted(spaces)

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
        self,
        plan: Plan,
        spaces: list[int],
        nodes: Mapping[int, list[int]],
        unlaid: Mapping[int, list[int]],
        fresh: bool,
    ) -> Plan | None:
        survey, clock, rng = self._survey, self._clock, self._clock.rng
        wanted = [node for space in spaces for node in nodes.get(space, ())]
        insists = fresh and survey.lays_aisles and rng.random() < FURNISHING.insisting
        start = rng.uniform(*FURNISHING.lay_from) if fresh else FURNISHING.mend_from
        for desperate in (False, True):
            landed = self._landable(spaces, wanted) if insists and not desperate else ()
            part = Part(survey, plan, spaces, unlaid, landed)
            site, work = part.site, self._work * (part.site.n + 1)
            first = self._with_first_aisles(part, spaces, nodes)
            finished, _ = anneal_part(site, first, start, work, clock, desperate)
            if finished:
                furnishing = part.furnishing(dressed(site, finished, clock.halted))
                return furnishing.put_into(survey, plan)
        return None

    def _landable(self, spaces: list[int], nodes: list[int]) -> list[int]:
        rooms = [self._survey.rooms[space] for space in spaces]
        return [
            node
            for room in rooms
            for k, node in enumerate(room.nodes.tolist())
            if node in nodes and room.router.lands(k)
        ]

    def _with_first_aisles(
        self, part: Part, spaces: list[int], nodes: Mapping[int, list[int]]
    ) -> Plan:
        """The part's plan. If it has no aisles yet: some that join its nodes, and some bands."""
        site, rng, room = part.site, self._clock.rng, self._survey.rooms[spaces[0]]
        has_own = (part.plan[0, site.first_slot : site.first_region] != NOWHERE).any()
        if has_own or len(spaces) > 1 or spaces[0] not in nodes or not self._survey.lays_aisles:
            return part.plan
        plan, roomy = part.plan, site.n >= ROOMY
        is_open = (roomy and site.first_wall == len(site.pinned) - 1) or len(room.drawn)
        if not (is_open and rng.random() < 0.5):
            terminals = np.flatnonzero(np.isin(room.nodes, nodes[spaces[0]]))
            plan = part.with_aisles(plan, room.router.tree(rng.permutation(terminals).tolist()))
        return with_bands(site, plan, rng) if roomy or not len(room.nodes) else plan
