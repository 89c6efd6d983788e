"""`auto` for blocks: many seeded jobs on all cores, each planned from the results before it."""

import math
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

import numpy as np

from flpdesigner.solvers.blocks.problem import (
    WIDTH,
    Boxes,
    Problem,
    to_boxes,
    to_layout,
    to_problem,
)
from flpdesigner.solvers.blocks.search.hopping.windows import is_large
from flpdesigner.solvers.blocks.search.jobs import Job, run_job
from flpdesigner.solvers.blocks.search.opening import offer_tiling, relaxed_circles
from flpdesigner.solvers.blocks.search.planner import Planner
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.kernel_groups import groups_of
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import kernels_ready

ITERATION_WORK = 0.01  # Seconds of the nominal core.
# A counted run plans each job from the results of all but the last so many, in their order.
# Its layout then does not depend on the number of threads.
COUNTED_LAG = 8
POLL_SECONDS = 0.02


def search_blocks(run: Run) -> None:
    problem = to_problem(run.project)
    if problem.fixed.all():
        run.offer(run.project.pins)
        run.bound = run.best_cost if run.best else None
        return
    rng = np.random.default_rng(run.seed)
    offer_tiling(run, problem, rng.random((2, problem.n)))
    ready = kernels_ready(run, *groups_of("blocks"))
    circles = relaxed_circles(run, problem, rng, shown=True)
    cells = offer_tiling(run, problem, circles[:WIDTH])
    if not ready:
        with run.stop.paused():
            from flpdesigner.solvers.blocks.search.stand_in import stand_in  # Imports scipy.
        stand_in(run, problem, rng)
    if not (run.stop.interrupted() or run.proven):
        _Portfolio(run, problem).search([circles] if cells is None else [circles, cells])


class _Portfolio:
    def __init__(self, run: Run, problem: Problem) -> None:
        self._run, self._problem = run, problem
        self._running: deque[tuple[Job | None, Future[Shaped]]] = deque()
        self._work_done = 0.0
        self._counted = run.stop.iterations is not None
        self._budget = (run.stop.iterations or math.inf) * ITERATION_WORK
        expected = self._budget if self._counted else run.stop.remaining * run.threads
        self._shaper, self._planner = Shaper(problem), Planner(problem, run.seed, expected)

    def search(self, pictures: list[Boxes]) -> None:
        # On a large plant the grid finds a far better order than the opening does.
        run, large = self._run, is_large(self._problem)
        for picture in [] if large else pictures:
            self._planner.suggest(picture)
        with ThreadPoolExecutor(run.threads, "search") as executor:
            try:
                # The planner's own layout is worth keeping even where it is no longer valid.
                for layout in dict.fromkeys(filter(None, (run.best, run.start))):
                    boxes = to_boxes(run.project, self._problem, layout)
                    if not large or layout == run.start:
                        self._planner.suggest(boxes)
                    self._running.append((None, executor.submit(self._shaper.shape, boxes)))
                while not (run.stop.interrupted() or run.proven) and self._top_up(executor):
                    self._collect()
            finally:
                self._shaper.halt()
                executor.shutdown(cancel_futures=True)
        self._explain_failure()

    def _top_up(self, executor: ThreadPoolExecutor) -> bool:
        """Returns whether any job is running."""
        run, planner = self._run, self._planner
        while len(self._running) < (COUNTED_LAG if self._counted else run.threads):
            work_left = self._budget - planner.work_planned
            if work_left < ITERATION_WORK / 2:
                break
            job = planner.next_job(work_left)
            self._running.append((job, executor.submit(self._work_on, job)))
        return bool(self._running)

    def _work_on(self, job: Job) -> Shaped:
        return run_job(job, self._shaper, max(self._run.stop.remaining, 1e-3))

    def _collect(self) -> None:
        waiting = [self._running[0]] if self._counted else list(self._running)
        done = wait([future for _, future in waiting], POLL_SECONDS, FIRST_COMPLETED).done
        for job, future in waiting:
            if future in done:
                self._running = deque(entry for entry in self._running if entry[1] is not future)
                self._take(job, future.result())

    def _take(self, job: Job | None, candidate: Shaped) -> None:
        if job:
            self._planner.learn(job, candidate)
            self._work_done += job.work
            self._run.iterations = round(self._work_done / ITERATION_WORK)
        else:
            self._planner.admit(candidate)
        if candidate.fits:
            self._run.offer(to_layout(self._run.project, self._problem, candidate.boxes))

    def _explain_failure(self) -> None:
        run, nearest = self._run, self._planner.near_misses.best
        if nearest and not (run.best or run.stop.cancel.is_set()):
            from flpdesigner.solvers.blocks.shaping.repair import (
                overflowing_chain,  # Imports scipy.
            )

            lead = "No valid layout was found in the time given. In the nearest one"
            run.conflict = overflowing_chain(run.project, self._problem, nearest, lead)
