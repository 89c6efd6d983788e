"""Work on one background thread, whose results come back on the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

from PySide6.QtCore import QObject, QTimer

POLL_MILLISECONDS = 8

Work = Callable[[], Any]
Then = Callable[[Any], None]


class Worker(QObject):
    """One job runs, and only the newest of those that arrive meanwhile waits its turn."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker: ThreadPoolExecutor | None = None
        self._running: tuple[Future[Any], Then] | None = None
        self._waiting: tuple[Work, Then] | None = None
        # Polled, so that the worker never touches a Qt object that may be gone by then.
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def submit(self, work: Work, then: Then) -> None:
        if self._running:
            self._waiting = work, then
            return
        self._worker = self._worker or ThreadPoolExecutor(1, "worker")
        self._running = self._worker.submit(work), then
        self._timer.start()

    def forget(self) -> None:
        """No result of the jobs submitted so far will be handed over."""
        if self._running:
            self._running[0].cancel()
        self._running = self._waiting = None
        self._timer.stop()

    def wait_for_one(self) -> None:
        if self._running:
            wait([self._running[0]])
            self._collect()

    def finish(self) -> None:
        """Hand over every result, and let the thread go."""
        while self._running:
            self.wait_for_one()
        if self._worker:
            self._worker.shutdown()
            self._worker = None

    def _collect(self) -> None:
        if self._running is None or not self._running[0].done():
            return
        (future, then), waiting = self._running, self._waiting
        self.forget()
        then(future.result())
        if waiting:
            self.submit(*waiting)
