"""Measure how quickly the real window answers, with real mouse events.

    python benchmarks/window.py FILE [FILE ...] [--time 10] [--drags 8] [--size 1366 768]

It needs a display; on a server, put xvfb-run before it. The exit status is 1 if a target is missed.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from flpdesigner import io
from flpdesigner.gui import app
from flpdesigner.gui.shell.window import MainWindow
from flpdesigner.solvers.kernel_groups import prepare_the_rest

MOVES_PER_DRAG = 40
FRAME_SECONDS = 1 / 60  # The pace of the pointer.
STARTS = 3
STOP_AFTER_SECONDS = (0.5, 2.0, 3.0)  # While the circles move, and twice in the search.
# Milliseconds from a pointer move to its picture, for up to so many departments.
MOVE_TARGETS = {35: 16, 62: 33}


class Figure(NamedTuple):
    what: str
    seconds: list[float]
    judged_by: Callable[[list[float]], float]
    target: float | None  # Milliseconds.

    @property
    def missed(self) -> bool:
        return self.target is not None and 1000 * self.judged_by(self.seconds) > self.target

    def __str__(self) -> str:
        median, worst = 1000 * statistics.median(self.seconds), 1000 * max(self.seconds)
        verdict = "MISSED" if self.missed else "met"
        target = f"{self.judged_by.__name__} within {self.target} ms: {verdict}"
        cells = self.what, len(self.seconds), f"{median:.1f}", f"{worst:.1f}"
        return f"| {' | '.join(map(str, cells))} | {target if self.target else ''} |"


def wait_until(condition: Callable[[], object]) -> None:
    loop = QEventLoop()
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: loop.quit() if condition() else None)
    timer.start()
    loop.exec()


def pause(seconds: float) -> None:
    end = time.perf_counter() + seconds
    wait_until(lambda: time.perf_counter() >= end)


class Planner(QObject):
    """Works the window with the mouse, and counts the floor's repaints."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self.window, self.document, self.canvas = window, window.document, window.panes.canvas
        self.paints = 0
        self.canvas.surface.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        self.paints += event.type() == QEvent.Type.Paint
        return False

    def mouse(self, action: QTest.MouseAction, at: QPoint) -> None:
        """Ctrl turns snapping off, so that every move asks for a new layout."""
        moving = action == QTest.MouseAction.MouseMove
        button = Qt.MouseButton.NoButton if moving else Qt.MouseButton.LeftButton
        ctrl = Qt.KeyboardModifier.ControlModifier
        QTest.mouseEvent(action, self.window.windowHandle(), button, ctrl, at)

    def on_floor(self, pixel: QPointF) -> QPoint:
        return self.canvas.surface.mapTo(self.window, pixel.toPoint())

    def await_paint(self, paints_before: int) -> None:
        while self.paints == paints_before:
            QApplication.processEvents()

    def optimise(self, seconds: float) -> None:
        self.window.solving.choose(time_limit=seconds)
        self.window.commands["optimise"].trigger()

    def stalls_while_solving(self, seconds: float) -> list[float]:
        beats = [time.perf_counter()]

        def beat() -> bool:
            beats.append(time.perf_counter())
            return self.window.solving.task is None

        self.optimise(seconds)
        wait_until(beat)
        return [later - earlier for earlier, later in pairwise(beats)]

    def stop_after(self, seconds: float) -> float:
        self.optimise(60)
        pause(seconds)
        began = time.perf_counter()
        self.window.commands["stop"].trigger()
        wait_until(lambda: self.window.solving.task is None)
        return time.perf_counter() - began

    def drag(self, name: str, towards: str) -> tuple[list[float], float]:
        """The time of each move, and from the release until the settled layout is painted."""
        space = self.canvas.space
        start, end = (space.viewport.box(space.placed[n]).center() for n in (name, towards))
        self.mouse(QTest.MouseAction.MousePress, self.on_floor(start))
        self.mouse(QTest.MouseAction.MouseMove, self.on_floor(start + QPointF(5, 0)))
        moves = []
        for step in range(1, MOVES_PER_DRAG + 1):
            at = self.on_floor(start + (end - start) * (step / MOVES_PER_DRAG))
            paints, began = self.paints, time.perf_counter()
            self.mouse(QTest.MouseAction.MouseMove, at)
            while space.placer.busy:  # A slow move is worked out in the background.
                paints = self.paints
                QApplication.processEvents()
                time.sleep(0.001)
            self.await_paint(paints)
            moves.append(time.perf_counter() - began)
            pause(FRAME_SECONDS - moves[-1])
        began = time.perf_counter()
        self.mouse(QTest.MouseAction.MouseRelease, at)
        wait_until(lambda: not space.placer.busy)
        self.canvas.surface.repaint()
        seconds, report = time.perf_counter() - began, self.document.report
        if not (report and report.valid and name in self.document.project.pins):
            raise RuntimeError(f"dropping {name} did not give a valid layout with it pinned")
        self.document.undo_stack.undo()
        return moves, seconds


def time_to_window(file: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        script = Path(__file__).with_name("first_picture.py")
        subprocess.run([sys.executable, script, file, folder], check=True, timeout=60)
        return time.perf_counter() - began


def measure(planner: Planner, file: str, options: argparse.Namespace) -> list[Figure]:
    project, chance = io.load(file), random.Random(0)
    planner.document.open(project)
    wait_until(lambda: prepare_the_rest(project))
    starts = [time_to_window(file) for _ in range(STARTS)]
    stops = [planner.stop_after(seconds) for seconds in STOP_AFTER_SECONDS]
    stalls = planner.stalls_while_solving(options.time)
    if not planner.document.project.layout:
        raise RuntimeError(f"no layout was found for {file}; give it more --time")
    free = [name for name in project.names if name not in project.pins]
    moves, drops = [], []
    for _ in range(options.drags):
        times, drop = planner.drag(*chance.sample(free, 2))
        moves += times
        drops.append(drop)
    target = next((ms for size, ms in MOVE_TARGETS.items() if len(project.names) <= size), None)
    return [
        Figure("Pointer move to repainted layout", moves, statistics.median, target),
        Figure("Drop to settled, valid layout", drops, max, 500),
        Figure("Event loop stall while solving", stalls, max, 100),
        Figure("Stop", stops, max, 300),
        Figure("Start to first picture", starts, statistics.median, 2000),
    ]


def report(options: argparse.Namespace) -> bool:
    """Print a table for each file. Returns whether every target was met."""
    (window,) = (w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow))
    window.showNormal()
    window.resize(*options.size)
    pause(1)
    planner, met = Planner(window), True
    for file in options.files:
        figures = measure(planner, file, options)
        print(f"\n{Path(file).name}, {len(window.document.project.names)} departments\n")
        print("| What | Samples | Median, ms | Worst, ms | Target |\n|---|--:|--:|--:|---|")
        print(*figures, sep="\n", flush=True)
        met = met and not any(figure.missed for figure in figures)
    window.document.undo_stack.setClean()
    window.close()
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", metavar="FILE", help="a project, or an example's name")
    parser.add_argument("--time", type=float, default=10, help="seconds to optimise first")
    parser.add_argument("--drags", type=int, default=8, help="how many departments to drag")
    parser.add_argument("--size", type=int, nargs=2, default=(1366, 768), help="of the window")
    options = parser.parse_args()
    application = QApplication(sys.argv[:1])
    application.setQuitOnLastWindowClosed(False)

    def run() -> None:
        try:
            application.exit(0 if report(options) else 1)
        except Exception:  # The window would show it in a dialog and wait.
            traceback.print_exc()
            application.exit(2)

    QTimer.singleShot(0, run)
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        mock.patch("platformdirs.user_data_path", return_value=Path(folder)),
    ):
        return app.run(None)


if __name__ == "__main__":
    sys.exit(main())
