"""When a method must stop: on time, after a number of iterations, or on request."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Stopped(Exception):
    """Unwinds a search whose time is up or that was cancelled."""


class StopRule:
    """The clock starts when the rule is made. Each method says what one iteration is."""

    def __init__(
        self,
        time_limit: float | None = None,
        iterations: int | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.time_limit = time_limit
        self.iterations = iterations
        self.cancel = cancel or threading.Event()
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        return math.inf if self.time_limit is None else max(0, self.time_limit - self.elapsed)

    def interrupted(self) -> bool:
        """Whether work must end now, even in the middle of an iteration."""
        return self.cancel.is_set() or self.remaining == 0

    def reached(self, iterations_done: int) -> bool:
        counted_out = self.iterations is not None and iterations_done >= self.iterations
        return counted_out or self.interrupted()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Time spent inside does not count."""
        began = time.perf_counter()
        try:
            yield
        finally:
            self._started += time.perf_counter() - began
