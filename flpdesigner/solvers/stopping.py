"""When a method must stop: on time, after a number of iterations, or on request."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Stopped(Exception):
    """Unwinds a search whose time is up or that was cancelled."""


class StopRule:
    """A limit on time or iterations, and a cancel event.

    The clock starts when the rule is made. Each method says what one iteration is.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        iterations: int | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.time_limit = time_limit
        self.iterations = iterations
        self.cancel = cancel or threading.Event()
        self._counted, self._counted_until = 0.0, time.perf_counter()
        self._pauses: list[Callable[[], bool]] = []
        self._lock = threading.Lock()

    @property
    def elapsed(self) -> float:
        return self._count()

    def _count(self) -> float:
        with self._lock:
            now = time.perf_counter()
            if self._pauses:
                self._pauses = [lasts for lasts in self._pauses if lasts()]
            else:
                self._counted += now - self._counted_until
            self._counted_until = now
            return self._counted

    @property
    def remaining(self) -> float:
        return math.inf if self.time_limit is None else max(0, self.time_limit - self.elapsed)

    def interrupted(self) -> bool:
        """Whether work must end now, even in the middle of an iteration."""
        return self.cancel.is_set() or self.remaining == 0

    def reached(self, iterations_done: int) -> bool:
        counted_out = self.iterations is not None and iterations_done >= self.iterations
        return counted_out or self.interrupted()

    def pause_while(self, condition: Callable[[], bool]) -> None:
        """Stop the clock until the first look at it that finds the condition false."""
        self._count()
        with self._lock:
            self._pauses.append(condition)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock while the block lasts."""
        inside = True
        self.pause_while(lambda: inside)
        try:
            yield
        finally:
            inside = False
            self._count()
