"""Errors that nobody expected: logged, shown, and survived."""

import contextlib
import faulthandler
import logging
import sys
import threading
import traceback
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from flpdesigner.gui.widgets import plain_text
from flpdesigner.model import InputError

_LARGEST_LOG = 1_000_000  # Bytes. A longer log begins again at the next start.

_log = logging.getLogger("flpdesigner")


def describe(error: BaseException) -> str:
    """One line for the planner."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return error.strerror
    if isinstance(error, MemoryError):
        return "out of memory"
    return traceback.format_exception_only(error)[0].strip().splitlines()[0][:300]


@contextlib.contextmanager
def logging_to(path: Path) -> Iterator[None]:
    """Log to the file, also a crash in compiled code; to standard error if it cannot be written."""
    with contextlib.ExitStack() as stack:
        handler = logging.StreamHandler()
        with contextlib.suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _LARGEST_LOG:
                path.unlink()
            file = path.open("a", encoding="utf-8", errors="backslashreplace")
            stack.enter_context(contextlib.suppress(OSError))  # Closing it on a full disk.
            handler.setStream(stack.enter_context(file))
            if not faulthandler.is_enabled():
                faulthandler.enable(file)
                stack.callback(faulthandler.disable)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        _log.addHandler(handler)
        stack.callback(_log.removeHandler, handler)
        yield


class ErrorReporter(QObject):
    """While entered, it takes the exceptions that escape from slots and threads."""

    _raised = Signal(str, str)

    def __init__(self, window: QWidget, log: Path) -> None:
        super().__init__(window)
        self._window, self._log_path = window, log
        self._box: QMessageBox | None = None
        self._seen: set[str] = set()
        # Queued, because the error may come from another thread or from the middle of a repaint.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __enter__(self) -> None:
        self._hooks = sys.excepthook, threading.excepthook
        sys.excepthook = lambda _kind, error, _trace: self._report(error)
        threading.excepthook = lambda caught: self._report(caught.exc_value or caught.exc_type())

    def __exit__(self, *_: object) -> None:
        sys.excepthook, threading.excepthook = self._hooks

    def _report(self, error: BaseException) -> None:
        details = "".join(traceback.format_exception(error))
        # An error in painting comes back with every repaint, and would lock the planner out.
        if details not in self._seen:
            self._seen.add(details)
            _log.error("Unexpected error", exc_info=error)
            self._raised.emit(describe(error), details)

    def _show(self, summary: str, details: str) -> None:
        if self._box and self._box.isVisible():
            return
        self._box = plain_text.message_box(
            self._window,
            "Unexpected error",
            f"Something went wrong in flpdesigner:\n{summary}\n\n"
            "Your project is still open, and you can save it as usual. "
            f"The details are in {self._log_path}.",
        )
        self._box.setDetailedText(details)
        self._box.setStandardButtons(QMessageBox.StandardButton.Ok)
        self._box.open()
