"""Plans jobs from the best results so far, for one limit or for all of them at once."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flpdesigner.model import Layout, is_valid
from flpdesigner.model.move_curve import LEAST_GAIN
from flpdesigner.model.moves import without_limits
from flpdesigner.solvers.aisles.arrays import Plan
from flpdesigner.solvers.aisles.tidying import Finished, measure
from flpdesigner.solvers.job_loop import Search, expected_work
from flpdesigner.solvers.moves.jobs import MoveJob, run_job
from flpdesigner.solvers.moves.plant import Limit, Plant
from flpdesigner.solvers.run import Run

RIVALS = 6  # A result is dropped once so many others take no more and give no less.
EXCHANGE_SHARE = 0.04  # Of the budget.
PRICED_SHARE = 0.15  # Of the jobs, which are several times as long as the others.
PARENT_STEPS = (-2, -1, 0, 0, 0, 0, 1, 1, 2)  # Jobs also build on results of other sizes.
WORK = 0.002  # For each department that may move.
CHOOSING_WORK = 2e-7  # For each pair of departments.
LONGEST_SHARE = 0.04  # Of the budget, for one job.
OPENING_SHARE = 0.3  # Of a curve's jobs, while fewer moves might yet give a valid layout.
SMALLER_SHARE = 0.25  # Of the jobs for one limit aim below it, at results to build on.


class Entry(NamedTuple):
    """A plan of the pool, with its travel, what it takes, and who has moved."""

    travel: float
    effort: Limit
    moved: bytes
    plan: Plan


class MoveSearch(Search[MoveJob, list[Finished]]):
    """The search for few moves, which keeps a pool of the best plans for each effort.

    It calls `found` with each valid layout that beats all that take no more. Without a `limit`
    it works on the whole range.
    """

    def __init__(
        self, run: Run, plant: Plant, limit: Limit | None, found: Callable[[Layout], object]
    ) -> None:
        super().__init__()
        self._run, self.plant, self._limit, self._found = run, plant, limit, found
        self._free = without_limits(plant.project)
        self._budget, self._rng = expected_work(run), np.random.default_rng(run.seed)
        self._jobs, self._planned = 0, 0.0
        self._by_cost = bool(plant.prices.any()) and (not limit or limit.budget < math.inf)
        self.pool: list[Entry] = []  # The least travel first.

    def suggest(self, layout: Layout) -> None:
        if is_valid(self._free, layout):
            plan = self.plant.plan_of(layout)
            self._keep(Finished(plan, measure(self.plant.site, plan)[0]), layout)

    def next_job(self, most_work: float) -> MoveJob:
        plant, rng = self.plant, self._rng
        self._jobs += 1
        seed = self._run.seed, self._jobs
        if self._jobs == 1:
            work = min(EXCHANGE_SHARE * self._budget, 3.0, most_work)
            return MoveJob("exchange", seed, work, self._limit or Limit(), plant.home)
        limit = self._aim()
        best, size = self.best_within(limit), self._size(limit)
        priced = rng.random() < (PRICED_SHARE if best else 0.5)
        step = rng.choice(PARENT_STEPS)
        near = Limit(limit.most + step, limit.budget * (1 + 1 / size) ** step)
        parents = self.best_within(near) or self.pool
        plan = plant.home
        if parents and not (priced and rng.random() < 0.4):
            plan = parents[int(min(len(parents), 2 * RIVALS) * rng.random() ** 3)].plan
        # Jobs lengthen as the search goes on, so that there are soon results to build on.
        longest = 1 + self._planned / (300 * WORK * size)
        work = WORK * (size + priced * (plant.site.n / 2 + size)) * longest ** rng.random()
        work = min(
            work + CHOOSING_WORK * plant.site.n**2,
            max(LONGEST_SHARE * self._budget, 0.05),
            most_work,
        )
        self._planned += work
        known = tuple((entry.travel, entry.effort) for entry in self.pool)
        return MoveJob("price" if priced else "vary", seed, work, limit, plan, known)

    def _aim(self) -> Limit:
        """The limit that the next job works towards."""
        plant, rng, limit = self.plant, self._rng, self._limit
        least, whole = plant.effort(plant.away), plant.effort(plant.away | ~plant.pinned)
        if limit:
            most = min(limit.most, whole.most)
            if rng.random() < SMALLER_SHARE and self.pool and most > least.most + 1:
                most = int(rng.uniform(least.most + 1, most))
            return limit._replace(most=most)
        fewest = min((entry.effort.most for entry in self.pool), default=whole.most + 1)
        if fewest > least.most and (not self.pool or rng.random() < OPENING_SHARE):
            return Limit(int(rng.uniform(max(least.most, fewest / 2 * bool(self.pool)), fewest)))
        share = rng.random() ** 3  # The first few moves matter most, and their jobs are short.
        if self._by_cost and rng.random() < 0.35:
            return Limit(budget=least.budget + share * (whole.budget - least.budget))
        spare = plant.site.first_slot < plant.site.first_region or not plant.counted.all()
        first = least.most + (not spare)
        return Limit(min(int(first + share * (whole.most + 1 - first)), whole.most))

    def _size(self, limit: Limit) -> int:
        """About how many departments may move."""
        plant = self.plant
        affordable = (np.sort(plant.prices).cumsum() <= limit.budget).sum()
        return max(int(min(limit.most + (~plant.counted).sum(), affordable)), 2)

    def best_within(self, limit: Limit) -> list[Entry]:
        return [entry for entry in self.pool if limit.covers(entry.effort)]

    def work_on(self, job: MoveJob, seconds: float) -> list[Finished]:
        return run_job(self.plant, job, self.halted)

    def take(self, job: MoveJob, found: list[Finished]) -> None:
        for finished in found:
            self._keep(finished)

    def _keep(self, finished: Finished, layout: Layout | None = None) -> None:
        plant, (plan, travel) = self.plant, finished
        moved = plant.moved(plan)
        entry = Entry(travel, plant.effort(moved), moved.tobytes(), plan)
        better = [e for e in self.pool if e.travel * (1 - LEAST_GAIN) <= travel]
        rivals = [e for e in better if self._takes_no_more(e, entry)]
        if len(rivals) >= RIVALS or any(e.moved == entry.moved for e in rivals):
            return
        if not rivals:
            layout = layout or plant.layout_of(plan)
            if not is_valid(self._free, layout):
                return
            self._found(layout)
        others = [e for e in self.pool if e.moved != entry.moved]
        self.pool = sorted([*others, entry], key=lambda each: each.travel)
        if self._jobs % 50 == 0:
            self._prune()

    def _takes_no_more(self, a: Entry, b: Entry) -> bool:
        cheaper = not self._by_cost or a.effort.budget <= b.effort.budget
        return a.effort.most <= b.effort.most and cheaper

    def _prune(self) -> None:
        most, budget = np.array([entry.effort for entry in self.pool]).T
        budget = budget * self._by_cost
        rivals = np.tril((most <= most[:, None]) & (budget <= budget[:, None]), -1).sum(axis=1)
        self.pool = [e for e, count in zip(self.pool, rivals, strict=True) if count < RIVALS]
