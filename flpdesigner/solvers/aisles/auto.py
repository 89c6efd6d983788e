"""`auto` with aisles: which jobs to run, and what to make of their results."""

import math
import time
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flpdesigner.model import layout_cost
from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Plan, Site
from flpdesigner.solvers.aisles.conflicts import explain_failure, require_within_limits
from flpdesigner.solvers.aisles.fitting import fit_aisles, lacks_aisles
from flpdesigner.solvers.aisles.jobs import AisleJob, Found, finishing_work, run_job
from flpdesigner.solvers.aisles.looks import aisle_clutter, door_clutter
from flpdesigner.solvers.aisles.opening import plan_from_circles, starting_from
from flpdesigner.solvers.aisles.site import to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.slicing.run import Slicing, suits_slicing
from flpdesigner.solvers.aisles.starts import ruggedness_of
from flpdesigner.solvers.aisles.tidying import Finished, dressed
from flpdesigner.solvers.aisles.tuning import AISLE_PRICE
from flpdesigner.solvers.alternatives import Shortlist
from flpdesigner.solvers.job_loop import Search, expected_work, run_jobs
from flpdesigner.solvers.planning import SAME_FAMILY, JobPlanner, Lengthening
from flpdesigner.solvers.run import SHORTLIST_SIZE, Run
from flpdesigner.solvers.waiting import wait_for_kernels


class Tuning(NamedTuple):
    """How the search with aisles spends its budget. Work is in seconds of the nominal core."""

    pool_size: int = 8
    lengthening: Lengthening = Lengthening(growth=0.8, budget_share=0.16)
    first_work: float = 6e-3  # For each department.
    longest: float = 3e-4  # Beyond this work, times departments cubed, several runs beat one.
    fresh_share: tuple[float, float] = (0.7, 0.1)  # Of the first jobs and the last; others reheat.
    slicing_share: float = 0.9  # Of fresh jobs, where slicing applies.
    slicing_reheats: float = 0.5  # Of the reheats, once there is a slicing tree.
    reheat_from: tuple[float, float] = (0.3, 0.75)  # Where on the cooling schedule.
    suggested_from: tuple[float, float] = (0.5, 0.85)  # The two reheats of the user's layout.
    reheat_work: float = 0.3  # As a share of a fresh job's.
    # From so many departments on, a time limit allows each thread one good run and its reheats.
    large: int = 80
    long_run_share: float = 0.58  # Of the time that is left,
    long_reheats: int = 3  # and the rest in so many parts,
    long_reheat_from: tuple[float, float] = (0.55, 0.68)


TUNING = Tuning()


def search_with_aisles(run: Run, keep_arrangement: bool = False) -> None:
    """Search a hall for departments and aisles, or only fit aisles into the start's arrangement."""
    project, start = run.project, run.start
    require_within_limits(project)
    if not wait_for_kernels(run, "aisles"):
        return
    if start and (keep_arrangement or lacks_aisles(project, start)):
        if fit_aisles(run, start):
            return
        if not run.stop.interrupted():
            run.notice("No aisles could be fitted into this arrangement, so it was not kept.")
    site = to_site(project, len(start.network) if start else 0)
    search = _Search(run, site)
    if start:
        search.suggest(to_plan(project, site, start))
    run_jobs(run, search)
    if not (run.best or run.stop.cancel.is_set()):
        nearest = search.planner.near_misses.best
        layout = None if nearest is None else to_layout(project, site, nearest)
        run.conflict = explain_failure(project, layout)


class _Search(Search[AisleJob, Found]):
    """Plans fresh annealing runs and reheats of the best results, and offers what they find."""

    def __init__(self, run: Run, site: Site) -> None:
        super().__init__()
        self._run, self._site = run, site
        budget = max(expected_work(run), 1e-3)
        self.planner = JobPlanner[Plan, Plan](run.seed, budget, TUNING.pool_size)
        self._ruggedness = ruggedness_of(site, self.planner.rng)
        self._aisle_price = 1 + AISLE_PRICE * self._ruggedness
        self._slicings = Shortlist[Slicing](TUNING.pool_size, SAME_FAMILY)
        self._long_jobs = 0
        self._openings = [plan_from_circles(run, site)]  # For the first fresh job.

    def suggest(self, plan: Plan) -> None:
        """Reheat the user's layout, which is worth keeping even where it is no longer valid."""
        for _ in TUNING.suggested_from:
            self.planner.suggest(plan)

    def next_job(self, most_work: float) -> AisleJob:
        site, planner, rng = self._site, self.planner, self.planner.rng
        is_short_of_time = site.n >= TUNING.large and planner.budget < TUNING.longest * site.n**3
        if is_short_of_time and self._run.stop.iterations is None and planner.valid.entries:
            return self._long_job()
        valid, misses = planner.valid.entries, planner.near_misses.entries
        spent = min(planner.work_planned / planner.budget, 1)
        greed = 2 + 6 * spent**2  # The later in the budget, the more surely the best is reheated.
        fresh = rng.random() < np.interp(spent, (0, 1), TUNING.fresh_share)
        sliced = suits_slicing(site) and rng.random() < TUNING.slicing_share and planner.jobs != 1
        start, plan, slicing = rng.uniform(*TUNING.reheat_from), None, None
        if planner.starts:
            plan, start = planner.starts.pop(), TUNING.suggested_from[len(planner.starts) % 2]
        elif not fresh and self._slicings.entries and rng.random() < TUNING.slicing_reheats:
            slicing = planner.pick(self._slicings.entries, greed)
        elif not fresh and (valid or misses):
            plan = planner.pick(valid or misses, greed)
        else:
            start = 0
        work = planner.next_length(TUNING.lengthening, TUNING.longest * site.n**3)
        least = max(TUNING.first_work * site.n, 2 * finishing_work(site))
        work = min(max(work * (TUNING.reheat_work if start else 1), least), most_work)
        seed = planner.book(work)
        sliced = sliced if start == 0 else slicing is not None
        bar = valid[SHORTLIST_SIZE - 1].score if len(valid) >= SHORTLIST_SIZE else math.inf
        desperate = bool(misses) and not valid and planner.jobs % 4 > 0
        job = AisleJob(seed, work, sliced, start, plan, slicing, bar, desperate)
        opens = self._openings and start == 0
        return starting_from(site, self._openings.pop(), job) if opens else job

    def _long_job(self) -> AisleJob:
        """One long fresh run for each thread, then reheats of the best. The clock paces them."""
        planner, site, threads = self.planner, self._site, self._run.threads
        turn, self._long_jobs = self._long_jobs // threads, self._long_jobs + 1
        fresh = turn == 0 and (self._run.start is None or self._long_jobs > 1)
        share = TUNING.long_run_share if turn == 0 else 1 / max(TUNING.long_reheats + 1 - turn, 1)
        work = max(2 * share * self._run.stop.remaining, 2 * finishing_work(site))
        job = AisleJob(planner.book(work), work, suits_slicing(site), time_share=share)
        if fresh:
            return job
        start = planner.rng.uniform(*TUNING.long_reheat_from)
        return replace(job, sliced=False, start=start, plan=planner.valid.best)

    def work_on(self, job: AisleJob, seconds: float) -> Found:
        deadline = time.perf_counter() + seconds - 2 * finishing_work(self._site)
        found = run_job(self._site, self._ruggedness, job, seconds, self.halted)
        if not found.finished or self._score(found.finished) >= job.worth_showing:
            return found

        def late() -> bool:
            return self.halted() or time.perf_counter() > deadline

        return found._replace(shown=dressed(self._site, found.finished, late))

    def _score(self, finished: Finished) -> float:
        """The travel plus a price for aisles, without which the best run would have the most."""
        return finished.travel * self._aisle_price ** aisle_clutter(self._site, finished.plan)

    def take(self, job: AisleJob, found: Found) -> None:
        plan = found.finished.plan if found.finished else found.last
        centres = (plan[:HIGH, : self._site.n] + plan[HIGH:WAY, : self._site.n]).T
        if not found.finished:
            self.planner.near_misses.add(plan, found.faults, centres)
            return
        # Dressing clears most doors, so only those count that it has left on columns.
        doors = door_clutter(self._site, plan if found.shown is None else found.shown)
        score = self._score(found.finished) * self._aisle_price**doors
        self.planner.valid.add(plan, score, centres)
        if found.slicing and math.isfinite(found.sliced_travel):
            self._slicings.add(found.slicing, found.sliced_travel, centres)
        if found.shown is not None:
            layout = to_layout(self._run.project, self._site, found.shown)
            cheapest = layout_cost(self._run.project, layout) < self._run.best_cost
            if not cheapest or self.planner.valid.best is plan or self._run.best is None:
                self._run.offer(layout)
