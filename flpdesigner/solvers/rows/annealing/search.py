"""The heuristic search: independent annealing runs of growing length, each spaced exactly."""

import math
from collections.abc import Callable
from contextlib import closing

import numpy as np

from flpdesigner.solvers.job_pool import pooled_results
from flpdesigner.solvers.kernel_groups import kernels_loaded
from flpdesigner.solvers.rows.annealing.cooling import Schedule, cool
from flpdesigner.solvers.rows.annealing.tuning import TUNING
from flpdesigner.solvers.rows.hall import build_hall
from flpdesigner.solvers.rows.plan import RowPlan, at_west_end, layout_of, make_plan, plan_of
from flpdesigner.solvers.rows.pushing import make_room
from flpdesigner.solvers.rows.spacing import space_exactly
from flpdesigner.solvers.rows.starts import fill_rows, first_plan
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import kernels_ready

MOVES_PER_ITERATION = 10_000
STAND_IN_SECONDS = 0.3  # The length of an uncompiled run.


class RowSearch:
    """The heuristic search. It offers a first layout at once, and better ones in `anneal`."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.hall = build_hall(run.project)
        self._runs = 0
        self._first, valid = first_plan(run.project, self.hall)
        if valid:
            self.offer(self._first)
        self._given = run.start and plan_of(run.project, self.hall, run.start)

    @property
    def finished(self) -> bool:
        return self.run.stop.interrupted() or self.run.proven or self.run.conflict is not None

    @property
    def best_plan(self) -> RowPlan | None:
        best = self.run.best
        return at_west_end(self.hall, plan_of(self.run.project, self.hall, best)) if best else None

    def offer(self, plan: RowPlan) -> None:
        self.run.offer(layout_of(self.run.project, self.hall, at_west_end(self.hall, plan)))

    def offer_spaced(self, rough: RowPlan) -> None:
        """Offer the best layout with a plan's rows and order, or failing that the plan itself."""
        if spaced := space_exactly(self.hall, rough, self.run.stop.cancel.is_set):
            self.offer(spaced)
        elif make_room(self.hall, rough, 1) == 0:
            self.offer(rough)

    def await_kernels(self, patience: float = math.inf) -> bool:
        """While the kernels compile, search without them. Returns whether they are there."""
        if self.finished or kernels_ready(self.run, "rows"):
            return not self.finished
        stop, random = self.run.stop, np.random.default_rng(self.run.seed)
        while not (kernels_loaded("rows") or self.finished or stop.elapsed > patience):
            start = self.best_plan or self._given or self._first
            seconds = min(STAND_IN_SECONDS, TUNING.cooling_share * stop.remaining)
            schedule = Schedule(
                MOVES_PER_ITERATION, random.uniform(TUNING.warm, TUNING.hot) / 2, seconds
            )
            if plan := cool(self.hall, start, schedule, random, stop.interrupted):
                self.offer(space_exactly(self.hall, plan, stop.interrupted) or plan)
        return kernels_loaded("rows")

    def anneal(
        self, threads: int, iterations: float = math.inf, until: Callable[[], bool] = lambda: False
    ) -> None:
        """Go on until the solve has made `iterations` in all, is finished, or `until` says so."""
        last = min(iterations, self.run.stop.iterations or math.inf)

        def halted() -> bool:
            return self.finished or until()

        def next_run() -> tuple[int, int] | None:
            if self.run.iterations >= last or halted():
                return None
            number, self._runs = self._runs, self._runs + 1
            size = int(min(self._size_of(number), last - self.run.iterations))
            self.run.iterations += size
            return number, size

        # Results come in the order of their start, so that ties do not depend on the threads.
        results = pooled_results(next_run, lambda job: self._one_run(*job, halted), threads)
        with closing(results):
            for _, plan in results:
                if plan and not self.run.proven:
                    self.offer(plan)

    def _size_of(self, number: int) -> int:
        longest = math.ceil(TUNING.longest_run_per_pair * self._pairs / MOVES_PER_ITERATION)
        return min(TUNING.growth ** min(number // 2, 20), longest)

    @property
    def _pairs(self) -> int:
        return max(1, math.comb(len(self.hall.length), 2))

    def _one_run(self, number: int, iterations: int, halted: Callable[[], bool]) -> RowPlan | None:
        hall, moves = self.hall, iterations * MOVES_PER_ITERATION
        random = np.random.default_rng([self.run.seed, number])
        start, heat = (
            self._first,
            TUNING.hot * math.sqrt(max(1, len(hall.length) / TUNING.long_hall_machines)),
        )
        if self._given and number % 4 == 0:
            start, heat = self._given, TUNING.warm
        elif number % 2 and moves >= TUNING.random_start_per_pair * self._pairs:
            start = fill_rows(self.run.project, hall, random.random(len(hall.length)))
        schedule = Schedule(moves, heat, TUNING.cooling_share * self.run.stop.remaining)
        plan = cool(hall, self._off_the_wall(start), schedule, random, halted)
        if plan and moves >= TUNING.spaced_run_per_machine * len(hall.length) and not halted():
            return space_exactly(hall, plan, halted) or plan
        return plan

    def _off_the_wall(self, plan: RowPlan) -> RowPlan:
        """The plan moved towards the middle, since moves work best with room at both ends."""
        hall = self.hall
        spare = min(float((hall.limits.high - plan.x).min()) / 2, float(hall.length.sum()))
        return plan if hall.anchored or spare <= 0 else make_plan(hall, plan.x + spare, plan.row)
