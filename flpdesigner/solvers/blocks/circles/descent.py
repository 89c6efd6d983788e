"""The one minimiser with bounds, for the circles and for BPL."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize
from threadpoolctl import ThreadpoolController

from flpdesigner.solvers.blocks.problem import Floats

Objective = Callable[[Floats], tuple[float, Floats]]  # The value and its gradient.
Interrupted = Callable[[], bool]

# A stop request is seen between steps, so a step's line search must be short.
LINE_SEARCH_TRIALS = 10
# Only the arrangement is read from the result; the convex solve gives the precision.
RELATIVE_TOLERANCE = 1e-6


class _SingleThreadedBlas:
    """Holds BLAS to one thread.

    BLAS threads spin on arrays this small, and on a busy machine slow each step tenfold.
    The limit holds for the whole process, so the last of several users to leave lifts it.
    """

    def __init__(self) -> None:
        self._controller = ThreadpoolController()
        self._lock = threading.Lock()
        self._users = 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._limit = self._controller.limit(limits=1, user_api="blas")
            self._users += 1

    def __exit__(self, *_error: Any) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limit.restore_original_limits()


_single_threaded_blas = _SingleThreadedBlas()


def never() -> bool:
    return False


def descend(
    objective: Objective,
    start: Floats,
    low: Floats,
    high: Floats,
    steps: int,
    interrupted: Interrupted,
    on_step: Callable[[Floats], None] | None = None,
) -> Floats:
    """Take up to `steps` steps of L-BFGS-B. The arrays may have any one shape."""
    start = np.clip(start, low, high)
    free = low < high
    if not free.any() or interrupted():
        return start

    def whole(values: Floats) -> Floats:
        point = start.copy()
        point[free] = values
        return point

    def reduced(values: Floats) -> tuple[float, Floats]:
        value, gradient = objective(whole(values))
        return value, gradient[free]

    def after_step(values: Floats) -> None:
        if on_step:
            on_step(whole(values))
        if interrupted():
            raise StopIteration

    with _single_threaded_blas:
        found = minimize(
            reduced,
            start[free],
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(low[free], high[free]),
            callback=after_step,
            options={"maxiter": steps, "maxls": LINE_SEARCH_TRIALS, "ftol": RELATIVE_TOLERANCE},
        )
    return whole(found.x)
