"""Starting and ending the program."""

import os
import signal
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from flpdesigner.gui.document import Document
from flpdesigner.gui.errors import ErrorReporter, logging_to
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.shell.interpreter import favour_the_window
from flpdesigner.gui.shell.window import MainWindow
from flpdesigner.gui.widgets import theme
from flpdesigner.io.bundled import resource
from flpdesigner.model import Project

FIRST_EXAMPLE = "factory-today"

_FIRST_PICTURE_MILLISECONDS = 100


def run(path: str | None) -> int:
    """Open the window on a file or an example, and return the exit status when it closes."""
    app = QApplication.instance() or QApplication(sys.argv[:1])
    QApplication.setApplicationName("flpdesigner")
    QApplication.setDesktopFileName("flpdesigner")
    QApplication.setWindowIcon(QIcon(str(resource("icon.svg"))))
    favour_the_window()
    preferences = Preferences()
    modes: dict[str, theme.Mode] = {"light": "light", "dark": "dark"}
    theme.apply(modes.get(preferences.text("theme"), "system"))
    window = MainWindow(preferences)
    with logging_to(preferences.log), ErrorReporter(window, preferences.log):
        if path is None:
            window.files.open(FIRST_EXAMPLE)
            window.advice.welcome()
        window.show()
        QTimer.singleShot(0, window, lambda: _begin(window, path))
        _end_on_signals(window)
        status = app.exec()
    if window.solving.has_threads:
        os._exit(status)  # Python's own shutdown aborts if a thread is inside a native solver.
    return status


def paint_unseen(project: Project) -> None:
    """Build the window and paint it once, without showing it or touching the user's settings."""
    theme.apply("light")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        window = MainWindow(Preferences(Path(folder)), Document(project))
        window.panes.load_charts()
        window.grab()
        window.close()


def _begin(window: MainWindow, path: str | None) -> None:
    """Open the file first, so that a large one is painted before anything else is loaded."""
    if path is not None:
        window.exchange.take([Path(path)])
    QTimer.singleShot(_FIRST_PICTURE_MILLISECONDS, window, lambda: _settle_in(window))


def _settle_in(window: MainWindow) -> None:
    window.warm_up()
    window.files.offer_recovery()


def _end_on_signals(window: MainWindow) -> None:
    def end(number: int) -> None:
        window.end_unasked()
        QApplication.exit(128 + number)

    def end_soon(number: int, _frame: object) -> None:
        # Not at once: the signal may have come in the middle of an edit.
        QTimer.singleShot(0, window, lambda: end(number))

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, end_soon)
    # Python notices a signal only while it runs, so it is woken now and then.
    pulse = QTimer(window, interval=250)
    pulse.timeout.connect(lambda: None)
    pulse.start()
