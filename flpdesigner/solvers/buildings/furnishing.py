"""From seats to a valid plan: every space that needs it is laid out, one after the other."""

import math
import time
from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import Ints, Plan, Site, live_aisles
from flpdesigner.solvers.aisles.free.run import Annealer
from flpdesigner.solvers.aisles.jobs import AisleJob, run_job
from flpdesigner.solvers.aisles.starts import ruggedness_of, with_bands
from flpdesigner.solvers.aisles.tidying import Finished, dressed, tidied
from flpdesigner.solvers.buildings.packing import pack
from flpdesigner.solvers.buildings.part import Furnishing, Part
from flpdesigner.solvers.buildings.passages import Passages, passages_for
from flpdesigner.solvers.buildings.rooms import Room
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.tuning import FURNISHING

FAULTLESS = 2e-5  # Rounding in a drawing's walls leaves so much. The checker has the last word.
LEAST_RUGGEDNESS = 0.3  # Divided by the departments. Very few have no random layouts to speak of.
ROOMY = 3  # With so many departments, a space starts with aisles from wall to wall.


class Furnished(NamedTuple):
    plan: Plan
    # The spaces that could not be laid out, each with those known not to fit. None if it is valid.
    failed: dict[int, list[int]] | None


def anneal_part(
    site: Site, plan: Plan, start: float, work: float, clock: "Clock", desperate: bool = False
) -> Finished | None:
    """One run of the free annealer, finished exactly."""
    ruggedness = max(ruggedness_of(site, clock.rng), LEAST_RUGGEDNESS / max(site.n, 1))
    seed = int(clock.rng.integers(2**32)), 0
    job = AisleJob(seed, work, False, start, plan, desperate=desperate)
    return run_job(site, ruggedness, job, clock.seconds_for(work), clock.halted).finished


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
    """Lays out seatings. `work` is for each department of a space that must be annealed.

    A `cautious` one lays only the aisles that make the plan valid.
    """

    def __init__(
        self, survey: Survey, seats: Seats, work: float, clock: Clock, cautious: bool
    ) -> None:
        self._survey, self._seats, self._clock = survey, seats, clock
        self._work = max(work, FURNISHING.least_work)
        self._passages = partial(passages_for, survey, seats, fewest=cautious)

    def furnish(
        self, seated: Ints, earlier: Furnished | None = None, before: Ints | None = None
    ) -> Furnished:
        """The spaces that hold the same as in the `earlier` plan, seated as `before`, are kept."""
        survey, seats, n = self._survey, self._seats, self._survey.site.n
        where, plan = seats.tables.space[seated], seats.plan_of(seated)
        nodes = self._passages(seated)
        changed = {*range(len(survey.rooms))}
        if earlier is not None and before is not None:
            changed = self._changed(seated, nodes, earlier, before)
            stays = np.flatnonzero(~np.isin(where[:n], list(changed)))
            slots = survey.own_aisles(earlier.plan, {*range(len(survey.rooms))} - changed)
            plan[:, stays], plan[:, slots] = earlier.plan[:, stays], earlier.plan[:, slots]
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
        return Furnished(plan, failed) if failed else self._mended(plan, nodes, changed)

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
        survey, rng, left_over = self._survey, self._clock.rng, list[int]()
        room, wanted = survey.rooms[spaces[0]], nodes.get(spaces[0])
        start = rng.uniform(*FURNISHING.lay_from) if fresh else FURNISHING.mend_from
        bare = survey.lays_aisles and len(spaces) == 1 and not len(survey.own_aisles(plan, spaces))
        if not bare or wanted is None:
            part = Part(survey, plan, spaces, unlaid)
            laid = self._annealed(part, part.plan, start) or self._annealed(part, part.plan, None)
        else:
            part, laid = Part(survey, plan, spaces, unlaid), None
            terminals = _terminals(part, room, wanted)
            trunk = room.router.tree(rng.permutation(terminals).tolist())
            simple = max(trunk.shape[1], len(room.walls) / 3) <= FURNISHING.simple_trunk
            if simple:
                insists = rng.random() < FURNISHING.insisting
                landed = [room.nodes[k] for k in terminals if insists and room.router.lands(k)]
                insisting = part.landing(landed)
                laid = self._annealed(insisting, self._banded(insisting, trunk), start)
            if not laid:
                laid, left_over = self._packed(part, trunk)
            if not laid and (simple or len(room.drawn)):
                laid = self._annealed(part, self._banded(part, trunk), None)
        merged = laid.put_into(survey, plan) if laid else None
        return left_over if merged is None else merged

    def _annealed(self, part: Part, first: Plan, start: float | None) -> Furnishing | None:
        """Without a `start` on the schedule, the run is longer and seeks any valid plan."""
        site, clock, desperate = part.site, self._clock, start is None
        work = self._work * (site.n + 1) * FURNISHING.retry_work**desperate
        finished = anneal_part(site, first, start or 0, work, clock, desperate)
        return finished and part.furnishing(dressed(site, finished, clock.halted))

    def _banded(self, part: Part, trunk: Plan) -> Plan:
        """The trunk, and bands where many need aisles. An open hall may do with bands alone."""
        site, rng = part.site, self._clock.rng
        roomy = site.n >= ROOMY or not trunk.size
        is_open = roomy and site.first_wall == len(site.pinned) - 1
        alone = (is_open or site.first_aisle < site.first_slot) and rng.random() < 0.5
        plan = part.plan if alone else part.with_aisles(part.plan, trunk)
        return with_bands(site, plan, rng) if roomy else plan

    def _packed(self, part: Part, trunk: Plan) -> tuple[Furnishing | None, list[int]]:
        """Pack the departments, then anneal them among aisles that stay where they are."""
        site, clock = part.site, self._clock
        plan, left_over = pack(site, part.with_aisles(part.plan, trunk), self._survey.clearance)
        if left_over:
            return None, part.departments[left_over].tolist()
        pinned, given = site.pinned.copy(), site.given.copy()
        slots = slice(site.first_slot, site.first_region)
        pinned[slots], given[:, slots] = True, plan[:, slots]
        junctions = site.drawn_junctions + 2 * (slots.stop - slots.start)
        held = site._replace(
            first_slot=slots.stop, drawn_junctions=junctions, pinned=pinned, given=given
        )
        finished = anneal_part(held, plan, FURNISHING.packed_from, self._work * (site.n + 1), clock)
        finished = finished or tidied(held, plan)
        if finished is None:
            return self._annealed(part, plan, FURNISHING.mend_from), []
        finished = tidied(site, finished.plan) or finished
        return part.furnishing(dressed(site, finished, clock.halted)), []
