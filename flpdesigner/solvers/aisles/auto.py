"""`auto` with aisles: which jobs to run, and what to make of their results."""

import math
import threading
import time

import numpy as np

from flpdesigner.model import layout_cost
from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Plan, Site
from flpdesigner.solvers.aisles.conflicts import explain_failure, require_within_limits
from flpdesigner.solvers.aisles.fitting import fit_aisles, lacks_aisles
from flpdesigner.solvers.aisles.free.run import AISLE_PRICE
from flpdesigner.solvers.aisles.jobs import Found, Job, finishing_work, run_job
from flpdesigner.solvers.aisles.looks import clutter
from flpdesigner.solvers.aisles.site import to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.slicing.run import Slicing, suits_slicing
from flpdesigner.solvers.aisles.starts import ruggedness_of
from flpdesigner.solvers.aisles.tidying import Finished, dressed
from flpdesigner.solvers.alternatives import Item, Shortlist
from flpdesigner.solvers.job_loop import expected_work, run_jobs
from flpdesigner.solvers.run import SHORTLIST_SIZE, Run
from flpdesigner.solvers.waiting import wait_for_kernels

POOL_SIZE = 8
SAME_FAMILY = 0.06  # Layouts whose distances differ by less than this share compete for one place.
FIRST_WORK = 6e-3  # For each department. Short jobs come first, so that there is soon a layout.
GROWTH = 0.8  # Each job is at most this share of all the work before it,
BUDGET_SHARE = 0.16  # and this share of the whole budget.
LONGEST = 3e-4  # Beyond this work, times departments cubed, several runs do better than one.
FRESH_SHARE = (0.7, 0.1)  # At the start of the budget and at its end. The other jobs reheat.
SLICING_SHARE = 0.9  # Of fresh jobs, where slicing applies.
REHEAT_FROM = (0.3, 0.75)  # Where on the cooling schedule.
REHEAT_WORK = 0.3


def search_with_aisles(run: Run, keep_arrangement: bool = False) -> None:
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
        nearest = search.near_misses.best
        layout = None if nearest is None else to_layout(project, site, nearest)
        run.conflict = explain_failure(project, layout)


class _Search:
    def __init__(self, run: Run, site: Site) -> None:
        self._run, self._site, self._budget = run, site, max(expected_work(run), 1e-3)
        self._rng = np.random.default_rng(run.seed)
        self._ruggedness = ruggedness_of(site, self._rng)
        self._halted = threading.Event()
        self._jobs, self._planned = 0, 0.0
        self._starts: list[Plan] = []
        # Each pool keeps the best of each family, so that reheating does not dwell on one.
        self._plans = Shortlist[Plan](POOL_SIZE, SAME_FAMILY)
        self._slicings = Shortlist[Slicing](POOL_SIZE, SAME_FAMILY)
        self.near_misses = Shortlist[Plan](POOL_SIZE, SAME_FAMILY)

    def suggest(self, plan: Plan) -> None:
        """The planner's layout is worth keeping even where it is no longer valid."""
        self._starts += [plan] * 2

    def next_job(self, most_work: float) -> Job:
        site, rng = self._site, self._rng
        least = max(FIRST_WORK * site.n, 2 * finishing_work(site))
        work = min(GROWTH * self._planned, BUDGET_SHARE * self._budget, LONGEST * site.n**3)
        fresh = rng.random() < np.interp(self._planned, (0, self._budget), FRESH_SHARE)
        sliced = suits_slicing(site) and rng.random() < SLICING_SHARE and self._jobs != 1
        start, plan, slicing = rng.uniform(*REHEAT_FROM), None, None
        if self._starts:
            plan, start = self._starts.pop(), (0.5, 0.85)[len(self._starts) % 2]
        elif not fresh and self._slicings.entries and rng.random() < 0.5:
            slicing = self._from_head(self._slicings)
        elif not fresh and (self._plans.entries or self.near_misses.entries):
            plan = self._from_head(self._plans if self._plans.entries else self.near_misses)
        else:
            start = 0
        work = min(max(work * (REHEAT_WORK if start else 1), least), most_work)
        self._jobs, self._planned = self._jobs + 1, self._planned + work
        sliced = sliced if start == 0 else slicing is not None
        entries = self._plans.entries
        bar = entries[SHORTLIST_SIZE - 1].score if len(entries) >= SHORTLIST_SIZE else math.inf
        desperate = bool(self.near_misses.entries) and not entries and self._jobs % 4 > 0
        seed = self._run.seed, self._jobs
        return Job(seed, work, sliced, start, plan, slicing, bar, desperate)

    def _from_head(self, pool: Shortlist[Item]) -> Item:
        """The later in the budget, the more surely the best."""
        greed = 2 + 6 * min(self._planned / self._budget, 1) ** 2
        return pool.entries[int(len(pool.entries) * self._rng.random() ** greed)].item

    def work_on(self, job: Job, seconds: float) -> Found:
        deadline = time.perf_counter() + seconds - 2 * finishing_work(self._site)
        found = run_job(self._site, self._ruggedness, job, seconds, self._halted.is_set)
        if not found.finished or self._score(found.finished) >= job.worth_showing:
            return found

        def late() -> bool:
            return self._halted.is_set() or time.perf_counter() > deadline

        return found._replace(shown=dressed(self._site, found.finished, late))

    def _score(self, finished: Finished) -> float:
        """An aisle has a price here too, or the best of many runs would have the most."""
        price = 1 + AISLE_PRICE * self._ruggedness
        return finished.travel * price ** clutter(self._site, finished.plan)

    def take(self, job: Job, found: Found) -> None:
        plan = found.finished.plan if found.finished else found.last
        centres = (plan[:HIGH, : self._site.n] + plan[HIGH:WAY, : self._site.n]).T
        if not found.finished:
            self.near_misses.add(plan, found.faults, centres)
            return
        self._plans.add(plan, self._score(found.finished), centres)
        if found.slicing and math.isfinite(found.sliced_travel):
            self._slicings.add(found.slicing, found.sliced_travel, centres)
        if found.shown is not None:
            layout = to_layout(self._run.project, self._site, found.shown)
            cheapest = layout_cost(self._run.project, layout) < self._run.best_cost
            if not cheapest or self._plans.best is plan or self._run.best is None:
                self._run.offer(layout)

    def halt(self) -> None:
        self._halted.set()
