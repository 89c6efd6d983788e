"""`auto` in a building: which jobs to run, and what to make of their results."""

from dataclasses import dataclass

import numpy as np

from flpdesigner.model import is_valid
from flpdesigner.solvers.aisles.arrays import Floats, Ints, Plan, each_flow
from flpdesigner.solvers.aisles.conflicts import explain_failure, require_within_limits
from flpdesigner.solvers.aisles.looks import clutter
from flpdesigner.solvers.aisles.site import to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.starts import ruggedness_of
from flpdesigner.solvers.aisles.tidying import measure
from flpdesigner.solvers.aisles.tuning import AISLE_PRICE
from flpdesigner.solvers.buildings.furnishing import Furnished
from flpdesigner.solvers.buildings.jobs import (
    Attempt,
    ReworkJob,
    SeatingJob,
    rework,
    seat_and_furnish,
)
from flpdesigner.solvers.buildings.laying import Clock
from flpdesigner.solvers.buildings.part import Furnishing
from flpdesigner.solvers.buildings.seats import Seats
from flpdesigner.solvers.buildings.survey import Survey
from flpdesigner.solvers.buildings.tuning import FURNISHING, SEARCH
from flpdesigner.solvers.job_loop import Search, expected_work, run_jobs
from flpdesigner.solvers.planning import JobPlanner
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import wait_for_kernels

BuildingJob = SeatingJob | ReworkJob
Outcome = Attempt | Furnishing | None


@dataclass
class Lineage:
    """A valid plan that jobs go on improving."""

    number: int
    plan: Plan
    score: float
    boldness: float
    spaces: Ints  # [department]
    inexact: Floats  # [department]: 1 if it had to be annealed, as its seat was only rough.
    rough: list[int]  # The spaces that are only packed so far.


def search_building(run: Run, keep_arrangement: bool = False) -> None:
    """Search a building for a layout. With `keep_arrangement`, only make the start valid."""
    project, start = run.project, run.start
    if project.aisles:
        require_within_limits(project)
    if not (wait_for_kernels(run, "aisles") and wait_for_kernels(run, "buildings")):
        return
    survey = Survey(project, to_site(project, 2 * len(start.network) if start else 0))
    if survey.reached.any():
        search = _Search(run, survey, keep_arrangement)
        run_jobs(run, search)
        for lineage in search.lineages[1:]:
            run.offer(to_layout(project, survey.site, lineage.plan))
        if not (run.best or run.stop.cancel.is_set()) and project.aisles:
            miss = search.near_miss
            layout = to_layout(project, survey.site, miss.plan) if miss else None
            run.conflict = explain_failure(project, layout)


class _Search(Search[BuildingJob, Outcome]):
    def __init__(self, run: Run, survey: Survey, keep_arrangement: bool) -> None:
        super().__init__()
        self._run, self._survey, self._site = run, survey, survey.site
        self._seats, self._stops_when_valid = Seats(survey), keep_arrangement
        self._planner = JobPlanner[Plan, Plan](run.seed, max(expected_work(run), 1e-3), 0)
        self._aisle_price = 1 + AISLE_PRICE * ruggedness_of(self._site, self._planner.rng)
        self.lineages: list[Lineage] = []  # The best first.
        self._capacities = np.full(len(survey.rooms), np.inf)  # What each space is thought to hold.
        self._unfinished: list[Attempt] = []  # For the next jobs to go on from.
        self._seated_well = [True]  # Whether each seating after the first valid one led to a plan.
        self.near_miss: Furnished | None = None
        if run.start:
            plan = to_plan(run.project, self._site, run.start)
            if not self._adopt(0, plan, 1.0, []):
                self._planner.suggest(plan)

    def next_job(self, most_work: float) -> BuildingJob | None:
        planner, rng = self._planner, self._planner.rng
        if not self.lineages:
            return self._seating_job(None, most_work)
        if self.lineages[0].rough:
            return self._rework_job(self.lineages[0], most_work)
        if self._stops_when_valid:
            return None
        stop, spent = self._run.stop, min(planner.work_planned / planner.budget, 1)
        if stop.iterations is None and stop.time_limit:  # Work is a rough guide to the time here.
            spent = min(stop.elapsed / stop.time_limit, 1)
        parent = self.lineages[int(len(self.lineages) * rng.random() ** (1 + SEARCH.greed * spent))]
        # Where seats are exact, as in rooms along a corridor, choosing them is the whole task.
        exact = (1 - parent.inexact.mean()) ** 2
        fresh = spent < SEARCH.fresh_share and (self._run.start is None or planner.jobs % 2 > 0)
        chance = (1 if fresh else np.interp(exact, (0, 1), SEARCH.seating_share)) * np.mean(
            self._seated_well[-SEARCH.memory :]
        ) ** 2
        if rng.random() < max(chance, SEARCH.seating_share[0]):
            again = not fresh and rng.random() < SEARCH.reseat_share
            return self._seating_job(parent if again else None, most_work)
        return self._rework_job(parent, most_work)

    def _seating_job(self, parent: Lineage | None, most_work: float) -> SeatingJob:
        planner, rng, n = self._planner, self._planner.rng, self._site.n
        inexact = self.lineages[0].inexact.mean() if self.lineages else 1.0
        least_seating, least_laying = SEARCH.seat_work * n, FURNISHING.least_work * n * inexact
        finishing = SEARCH.space_work * inexact * min(len(self._survey.rooms), 1 + n / 4)
        work = planner.next_length(SEARCH.lengthening, SEARCH.longest * n**3)
        work = min(max(work / (3 if parent else 1), least_seating + least_laying), most_work)
        seat_work = min(max(work * (1 - SEARCH.laying_share * inexact), least_seating), work)
        boldness = rng.uniform(*SEARCH.boldness) if planner.jobs else SEARCH.first_boldness
        if self.lineages and rng.random() < 0.5:
            boldness = (parent or self.lineages[0]).boldness * rng.uniform(*SEARCH.bolder)
        earlier, start = None, 0.0
        if parent:
            earlier, start = Attempt(Furnished(parent.plan, None)), rng.uniform(*SEARCH.reseat_from)
        elif planner.starts:
            plan = planner.starts[0] if self._stops_when_valid else planner.starts.pop()
            earlier, start = Attempt(Furnished(plan, None)), 1.0
        elif self._unfinished and not self.lineages:
            earlier, start = self._unfinished.pop(0), FURNISHING.reseat_from
        runs = 1 + round(SEARCH.seat_runs * inexact) * bool(self.lineages and not earlier)
        lay_work, seat_work = work - seat_work, max(seat_work / runs, least_seating)
        work, cautious = lay_work + runs * seat_work + finishing, not self.lineages
        shares = lay_work, seat_work
        return SeatingJob(
            planner.book(work),
            work,
            *shares,
            boldness,
            self._capacities,
            cautious,
            earlier,
            start,
            runs,
        )

    def _rework_job(self, parent: Lineage, most_work: float) -> ReworkJob:
        planner, rng = self._planner, self._planner.rng
        if holds := bool(parent.rough):
            spaces, start = {parent.rough.pop()}, FURNISHING.packed_from
        else:
            spaces = self._spaces_to_rework(parent)
            start = rng.uniform(*(SEARCH.pair_from if len(spaces) > 1 else SEARCH.rework_from))
            intricate = any(self._survey.rooms[space].is_intricate for space in spaces)
            holds = intricate and self._survey.lays_aisles and rng.random() < SEARCH.holding_share
        size = int(np.isin(parent.spaces, list(spaces)).sum())
        work = min(SEARCH.rework_share * planner.budget, SEARCH.longest_rework * size**3)
        work = max(work * rng.uniform(0.3, 1), FURNISHING.least_work * size + SEARCH.space_work / 2)
        seed = planner.book(work := min(work, most_work))
        return ReworkJob(seed, work, parent.number, parent.plan, (*sorted(spaces),), start, holds)

    def _spaces_to_rework(self, parent: Lineage) -> set[int]:
        """One that had to be annealed, and sometimes another that it has much traffic with."""
        rng, site = self._planner.rng, self._site
        chances = parent.inexact + 0.05
        space = int(parent.spaces[rng.choice(site.n, p=chances / chances.sum())])
        flows = each_flow(site)
        flows = flows[np.maximum(flows["source"], flows["target"]) < site.n]
        ends = parent.spaces[np.array([flows["source"], flows["target"]])]
        weights = flows["weight"] * ((ends == space).sum(axis=0) == 1)
        if weights.any() and rng.random() < SEARCH.pair_share:
            return set(ends[:, rng.choice(len(flows), p=weights / weights.sum())].tolist())
        return {space}

    def work_on(self, job: BuildingJob, seconds: float) -> Outcome:
        clock = Clock(job.seed, job.work, seconds, self.halted)
        if isinstance(job, SeatingJob):
            return seat_and_furnish(self._survey, self._seats, job, clock)
        return rework(self._survey, job, clock)

    def take(self, job: BuildingJob, found: Outcome) -> None:
        if isinstance(job, SeatingJob) and isinstance(found, Attempt):
            self._take_attempt(job, found)
        elif isinstance(job, ReworkJob) and isinstance(found, Furnishing):
            # Other spaces of the plan may have been improved meanwhile.
            for parent in [each for each in self.lineages if each.number == job.lineage]:
                there = np.flatnonzero(np.isin(parent.spaces, job.spaces))
                base = parent.plan if np.array_equal(there, found.departments) else job.plan
                if (merged := found.put_into(self._survey, base)) is not None:
                    self._adopt(parent.number, merged, parent.boldness, parent.rough)

    def _take_attempt(self, job: SeatingJob, attempt: Attempt) -> None:
        plan, failed, rough = attempt.furnished
        if not job.cautious:
            self._seated_well.append(failed is None)
        self._capacities = np.minimum(self._capacities * SEARCH.forgetting, attempt.learnt)
        if failed is None:
            self._adopt(job.seed[1], plan, job.boldness, sorted(rough))
        elif failed:
            if attempt.jobs < SEARCH.patience:
                self._unfinished.append(attempt)
            if not self.near_miss or len(failed) <= len(self.near_miss.failed or ()):
                self.near_miss = attempt.furnished

    def _adopt(self, number: int, plan: Plan, boldness: float, rough: list[int]) -> bool:
        """Keep a plan if it is valid and among the best, in place of any that it descends from."""
        site, survey, run = self._site, self._survey, self._run
        travel, _ = measure(site, plan)
        score = travel * self._aisle_price ** clutter(site, plan)
        spaces = survey.spaces_of(plan, slice(site.n))
        rivals = [
            each
            for each in self.lineages
            if each.number == number or abs(each.score - score) <= 1e-9 * score
        ]
        bar = rivals or self.lineages[SEARCH.lineages - 1 :]
        if any(each.score <= score * (1 + 1e-9) for each in bar):
            return False
        layout = to_layout(run.project, site, plan)
        if not is_valid(run.project, layout):
            return run.offer(layout)  # Which counts it as refused.
        inexact = (~self._seats.are_exact(plan)).astype(float)
        lineage = Lineage(number, plan, score, boldness, spaces, inexact, rough)
        others = [each for each in self.lineages if each.number != number]
        self.lineages = sorted([*others, lineage], key=lambda each: each.score)[: SEARCH.lineages]
        if self.lineages[0] is lineage:
            run.offer(layout)
        return True
