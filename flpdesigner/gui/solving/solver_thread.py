"""One call of a solver on a thread of its own."""

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from flpdesigner.model import Project

# A solver begins with Python work, which would make the redrawing for its own start crawl.
_HEAD_START_SECONDS = 0.08


class SolverThread:
    """Runs a solver. The window polls it, so it never touches Qt or floods the event loop.

    `solver` is called as `solve` is: with the project, `progress` and `cancel`.
    """

    def __init__(self, solver: Callable[..., Any], project: Project) -> None:
        self.project = project
        self.value: Any = None
        self.error: Exception | None = None
        self._events: deque[object] = deque()
        self._cancel = threading.Event()
        self._cancelled_at: float | None = None
        self._started = time.monotonic()
        # A daemon, because a solver that ignores `cancel` must not keep the program alive.
        self._thread = threading.Thread(target=self._run, args=(solver,), name="job", daemon=True)
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_since_cancel(self) -> float | None:
        return None if self._cancelled_at is None else time.monotonic() - self._cancelled_at

    def take_events(self) -> list[object]:
        return [self._events.popleft() for _ in range(len(self._events))]

    def cancel(self) -> None:
        self._cancelled_at = self._cancelled_at or time.monotonic()
        self._cancel.set()

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _run(self, solver: Callable[..., Any]) -> None:
        self._cancel.wait(_HEAD_START_SECONDS)
        try:
            self.value = solver(self.project, progress=self._events.append, cancel=self._cancel)
        except Exception as error:
            self.error = error
