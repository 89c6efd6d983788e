"""Spreads one annealing run over its work, or over the time left if that is less."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from flpdesigner.solvers.stopping import Stopped

# Work is counted in seconds of a nominal core, so that it does not depend on the clock.
LEAST_STAGES = 40
LONGEST_STAGE = 0.008  # Between stages a run steers itself, and sees a stop request.


@dataclass(frozen=True)
class Pace:
    """The work and the time that one annealing run may take."""

    work: float
    seconds: float = math.inf
    interrupted: Callable[[], bool] = bool

    def stages(self, step_work: float, start: float = 0) -> Iterator[tuple[float, float, int]]:
        """Each stage's progress from `start` to 1, its length, and its steps.

        The length is 1 for a fortieth of the run; it scales whatever is steered stage by stage.
        """
        count = max(LEAST_STAGES, math.ceil(self.work / LONGEST_STAGE))
        steps = max(1, round(self.work / count / step_work))
        began, done = time.perf_counter(), 0.0
        while done < 1:
            if self.interrupted():
                raise Stopped
            by_clock = (time.perf_counter() - began) / self.seconds
            before, done = done, min(max(done + 1 / count, by_clock), 1)
            yield start + (1 - start) * done, min((done - before) * LEAST_STAGES, 2), steps


def cooled(progress: float, hot: float, cold: float, extra: float = 0) -> float:
    """Geometric cooling, which over its last seventh falls straight to nearly nothing."""
    return (hot * (cold / hot) ** progress + extra) * min(1, 7 * (1.01 - progress))
