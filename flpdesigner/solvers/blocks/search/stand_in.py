"""What `auto` does while its kernels are compiled. It takes up each as soon as it is ready."""

import contextlib
import math
import time
from dataclasses import replace

import numpy as np

from flpdesigner.solvers.blocks.problem import WIDTH, Problem, to_boxes, to_layout
from flpdesigner.solvers.blocks.search.jobs import SEARCHES, random_boxes, run_job
from flpdesigner.solvers.blocks.search.opening import offer_tiling, relaxed_circles
from flpdesigner.solvers.blocks.search.planner import BlockPlanner
from flpdesigner.solvers.blocks.shaping import bpl
from flpdesigner.solvers.blocks.shaping.repair import repair
from flpdesigner.solvers.blocks.shaping.shaper import Shaped
from flpdesigner.solvers.blocks.shaping.stoppable import LARGEST_UNCOMPILED, StoppableShaper
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.kernel_groups import GROUPS, groups_of, kernels_loaded
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import Stopped
from flpdesigner.solvers.waiting import POLL_SECONDS

MOST_WORK = 1.5  # Of one job: the full search takes over only between two.
# Plain Python gains little from more time, so it rests this many times as long as it has worked.
REST = 2


def stand_in(run: Run, problem: Problem, rng: np.random.Generator) -> None:
    """Search with what is compiled so far, until the compiling or the time ends.

    On one thread, since compiling needs the others. Ends with the compiling or the time.
    """
    with contextlib.suppress(Stopped):
        _StandIn(run, problem, rng).search()


class _Shaper(StoppableShaper):
    def halted(self) -> bool:
        return super().halted() or self.stop.interrupted()  # Jobs ask nobody else.


class _StandIn:
    def __init__(self, run: Run, problem: Problem, rng: np.random.Generator) -> None:
        self._run, self._problem, self._rng = run, problem, rng
        self._shaper = _Shaper(problem, False, run.stop)
        self._planner = BlockPlanner(problem, run.seed, run.stop.remaining)
        if run.start:
            self._planner.suggest(to_boxes(run.project, problem, run.start))

    def search(self) -> None:
        run, shaper, rests_until = self._run, self._shaper, 0.0
        while not (
            run.stop.interrupted() or run.proven or all(map(kernels_loaded, groups_of("blocks")))
        ):
            shaper.compiled, began = kernels_loaded("shaping"), time.perf_counter()
            can_shape = shaper.compiled or len(self._problem.area) <= LARGEST_UNCOMPILED
            ready = [name for name in SEARCHES if name in GROUPS and kernels_loaded(name)]
            if ready and can_shape and len(self._problem.area) > 1:
                self._one_job(ready)
            elif began < rests_until:
                time.sleep(POLL_SECONDS)
            else:
                self._from_circles(can_shape)
                if run.best or not can_shape:
                    rests_until = began + (1 + REST) * (time.perf_counter() - began)

    def _one_job(self, ready: list[str]) -> None:
        job = self._planner.next_job(MOST_WORK)
        job = replace(
            job,
            search=job.search if job.search in ready else ready[0],
            # A job without a start may make one by a kernel that is not there yet.
            boxes=random_boxes(self._problem, self._rng) if job.boxes is None else job.boxes,
            # Local search on the result takes more solves than plain Python can afford.
            to_beat=job.to_beat if self._shaper.compiled else -math.inf,
        )
        shaped = run_job(job, self._shaper, max(self._run.stop.remaining, 1e-3))
        self._planner.learn(job, shaped)
        self._offer(shaped)

    def _from_circles(self, can_shape: bool) -> None:
        run, problem, shaper = self._run, self._problem, self._shaper
        boxes = relaxed_circles(run, problem, self._rng, shown=False)
        offer_tiling(run, problem, boxes[:WIDTH])
        if can_shape:
            shaped = repair(shaper, shaper.shape(bpl.settle(problem, boxes, run.stop.interrupted)))
            self._offer(shaped)
            self._offer(shaped := improve(shaper, shaped, problem.n))
            self._planner.admit(shaped)

    def _offer(self, shaped: Shaped) -> None:
        self._run.offer(to_layout(self._run.project, self._problem, shaped.boxes))
