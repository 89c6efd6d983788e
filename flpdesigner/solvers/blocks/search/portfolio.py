"""`auto` for blocks: many seeded jobs on all cores, each planned from the results before it."""

from typing import NamedTuple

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
from flpdesigner.solvers.blocks.search.jobs import BlockJob, run_job
from flpdesigner.solvers.blocks.search.opening import offer_tiling, relaxed_circles
from flpdesigner.solvers.blocks.search.planner import BlockPlanner
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.job_loop import Search, expected_work, run_jobs
from flpdesigner.solvers.kernel_groups import groups_of
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import kernels_ready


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


class _Given(NamedTuple):
    """A picture that is only to be shaped."""

    boxes: Boxes
    work: float = 0


class _Portfolio(Search[BlockJob | _Given, Shaped]):
    """Plans, runs and collects the jobs of `auto` for blocks."""

    def __init__(self, run: Run, problem: Problem) -> None:
        super().__init__()
        self._run, self._problem = run, problem
        self._shaper = Shaper(problem)
        self._planner = BlockPlanner(problem, run.seed, expected_work(run))
        self._given: list[_Given] = []

    def search(self, pictures: list[Boxes]) -> None:
        # On a large plant the grid finds a far better order than the opening does.
        run, large = self._run, is_large(self._problem)
        for picture in [] if large else pictures:
            self._planner.suggest(picture)
        # The user's own layout is worth keeping even where it is no longer valid.
        for layout in dict.fromkeys(filter(None, (run.best, run.start))):
            self._given.append(_Given(to_boxes(run.project, self._problem, layout)))
            if not large or layout == run.start:
                self._planner.suggest(self._given[-1].boxes)
        run_jobs(run, self)
        self._explain_failure()

    def next_job(self, most_work: float) -> BlockJob | _Given:
        return self._given.pop(0) if self._given else self._planner.next_job(most_work)

    def work_on(self, job: BlockJob | _Given, seconds: float) -> Shaped:
        if isinstance(job, _Given):
            return self._shaper.shape(job.boxes)
        return run_job(job, self._shaper, seconds)

    def take(self, job: BlockJob | _Given, found: Shaped) -> None:
        if isinstance(job, _Given):
            self._planner.admit(found)
        else:
            self._planner.learn(job, found)
        if found.fits:
            self._run.offer(to_layout(self._run.project, self._problem, found.boxes))

    def halt(self) -> None:
        super().halt()
        self._shaper.halt()

    def _explain_failure(self) -> None:
        run, nearest = self._run, self._planner.near_misses.best
        if nearest and not (run.best or run.stop.cancel.is_set()):
            from flpdesigner.solvers.blocks.shaping import repair  # Imports scipy.

            lead = "No valid layout was found in the time given. In the nearest one"
            run.conflict = repair.overflowing_chain(run.project, self._problem, nearest, lead)
