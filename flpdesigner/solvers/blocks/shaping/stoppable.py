"""A second stage that answers a stop request at once, even in the middle of a long solve."""

import importlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import TypeVar

from flpdesigner.solvers.blocks.problem import Boxes, Problem, to_problem
from flpdesigner.solvers.blocks.shaping.arrangement import Arrangement
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.settings import SecondStage
from flpdesigner.solvers.stopping import Stopped, StopRule
from flpdesigner.solvers.waiting import kernels_cached, kernels_ready, wait_for_kernels

Value = TypeVar("Value")

POLL_SECONDS = 0.02
QUICK_SOLVE = 40  # Up to this many items a solve takes milliseconds, and needs no thread.
LARGEST_UNCOMPILED = 100  # Items. Beyond this, plain Python takes seconds to write one program.


class StoppableShaper(Shaper):
    """A shaper whose solves raise `Stopped` once the stop rule says so."""

    def __init__(self, problem: Problem, compiled: bool, stop: StopRule) -> None:
        super().__init__(problem, compiled)
        self.stop = stop

    def shape_below(
        self, cutoff: float, guess: Boxes, arrangement: Arrangement | None = None
    ) -> Shaped | None:
        solve = partial(super().shape_below, cutoff, guess, arrangement)
        if len(self.problem.area) <= QUICK_SOLVE and not self.stop.interrupted():
            return solve()
        return self._unless_stopped(solve)

    def by_sdp(self, shaped: Shaped) -> Shaped:
        """The same arrangement solved as the SDP; `shaped` itself where that finds no fit."""

        def solve() -> Shaped:
            sdp = importlib.import_module(".sdp", __package__)  # cvxpy is slow to import.
            answer = sdp.solve_sdp(self.problem, shaped.program, self.halted)
            exact = answer and self.finish(shaped.arrangement, shaped.program, *answer)
            return exact if exact and exact.fits else shaped

        return self._unless_stopped(solve)

    def _unless_stopped(self, work: Callable[[], Value]) -> Value:
        # Not a daemon thread: Python aborts if it exits while one of those is inside Clarabel.
        if self.stop.interrupted():
            raise Stopped
        executor = ThreadPoolExecutor(1, "second stage")
        future = executor.submit(work)
        executor.shutdown(wait=False)
        while not wait([future], POLL_SECONDS).done:
            if self.stop.interrupted():
                self.halt()
                raise Stopped
        return future.result()


def shaper_for(run: Run, stage: SecondStage | None = None) -> StoppableShaper:
    """The run's shaper. Only a large plant waits for its kernels to be compiled."""
    problem = to_problem(run.project)
    if len(problem.area) > LARGEST_UNCOMPILED:
        compiled = wait_for_kernels(run, "shaping")
    elif stage == "interior-point":
        compiled = kernels_ready(run, "shaping")
    else:
        # A counted run must not depend on what is in the cache.
        timed = run.stop.iterations is None
        compiled = timed and kernels_cached(run, "shaping")
    return StoppableShaper(problem, compiled, run.stop)
