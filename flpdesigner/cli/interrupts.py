"""Ctrl-C as a request to stop, so that what has been found is kept."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def stop_requests() -> Iterator[threading.Event]:
    """An event that Ctrl-C or a request to terminate sets. A second raises KeyboardInterrupt."""
    cancel = threading.Event()

    def on_signal(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    earlier = {kind: signal.signal(kind, on_signal) for kind in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield cancel
    finally:
        for kind, handler in earlier.items():
            signal.signal(kind, handler)
