"""Measure how quickly the real window answers, with real mouse events.

    python benchmarks/window.py [FILE ...] [--aisles 35] [--time 10] [--drags 8] [--size 1366 768]

It needs a display; on a server, put xvfb-run before it. The exit status is 1 if a target is missed.
"""

import argparse
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from aisle_plant import aisle_plant
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import flpdesigner
from flpdesigner import io
from flpdesigner.gui import app
from flpdesigner.gui.canvas.items import AisleItem
from flpdesigner.gui.shell.window import MainWindow
from flpdesigner.model.geometry import Aisle, Point
from flpdesigner.solvers.kernel_groups import prepare_the_rest

MOVES_PER_DRAG = 40
FRAME_SECONDS = 1 / 60  # The pace of the pointer.
STARTS = 3
STOP_AFTER_SECONDS = (0.5, 2.0, 3.0)  # While the circles move, and twice in the search.
# Milliseconds from a pointer move to its picture, for up to so many departments.
MOVE_TARGETS = {35: 16, 62: 33, 300: 100}
MOVE_TARGETS_WITH_AISLES = {35: 33, 300: 200}
MOVE_TARGETS_IN_BUILDINGS = {62: 33, 300: 200}
ANSWER_TARGETS = {62: 100, 300: 250}  # Likewise from a click, a turn of the wheel or an edit.
DROP_TARGETS = {62: 500, 300: 1000}
DROP_TARGETS_WITH_AISLES = {62: 1000, 300: 2000}
STALL_TARGETS = {62: 100, 300: 500}
PAINT_PATIENCE = 2.0  # Seconds. A move that has caused no repaint by then never will.
AISLE_SHIFT = 1.5  # How far an aisle is dragged sideways, in its own widths.

Timings = tuple[list[float], float]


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

    def await_paint(self, paints_before: int) -> bool:
        end = time.perf_counter() + PAINT_PATIENCE
        while self.paints == paints_before and time.perf_counter() < end:
            QApplication.processEvents()
        return self.paints != paints_before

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

    def answer(self, act: Callable[[], object]) -> float:
        """The time until the window has dealt with what the planner did, and painted it."""
        paints, began = self.paints, time.perf_counter()
        act()
        self.await_paint(paints)
        seconds = time.perf_counter() - began
        pause(0.3)  # Panels that follow later have their turn.
        return seconds

    def click(self, name: str) -> None:
        space = self.canvas.space
        at = self.on_floor(space.viewport.pixel(*space.placed[name].centre))
        self.mouse(QTest.MouseAction.MousePress, at)
        self.mouse(QTest.MouseAction.MouseRelease, at)

    def enlarge(self, name: str) -> None:
        """An edit that puts the layout out of date, which takes the most checking."""
        project = self.document.project
        larger = (
            replace(d, area=1.05 * d.area, max_area=None) if d.name == name and d.area else d
            for d in project.departments
        )
        self.document.edit("Enlarge", replace(project, departments=tuple(larger)))

    def everyday_answers(self, names: list[str]) -> dict[str, list[float]]:
        clicks = [self.answer(partial(self.click, name)) for name in names]
        zooms = [self.answer(self.canvas.commands[key].trigger) for key in ("zoom_in", "fit") * 3]
        edits = []
        for name in (name for name in names if self.document.project.department(name).area):
            edits.append(self.answer(partial(self.enlarge, name)))
            edits.append(self.answer(self.document.undo_stack.undo))
        return {"Click": clicks, "Zoom": zooms, "Edit or undo": edits}

    def drag_department(self, name: str, towards: str) -> Timings:
        placed = self.canvas.space.placed
        return self.drag(placed[name].centre, placed[towards].centre)

    def drag_aisle(self, aisle: Aisle) -> Timings:
        """Sideways, towards the middle of the floor."""
        space, across = self.canvas.space, 1 - aisle.axis
        places = (
            aisle.point_at(aisle.ends[0] + (aisle.ends[1] - aisle.ends[0]) * k / 9)
            for k in (4, 5, 3, 6, 2, 7)
        )
        start = next(
            (at for at in places if space.thing_at(at) == AisleItem(aisle)), aisle.rect.centre
        )
        shift = math.copysign(AISLE_SHIFT * aisle.breadth, space.floor.centre[across] - aisle.line)
        return self.drag(start, (start[0] + shift * aisle.axis, start[1] + shift * across))

    def drag(self, source: Point, target: Point) -> Timings:
        """The time of each move, and from the release until the settled layout is painted."""
        space, before = self.canvas.space, self.document.project
        space.select_item(None)
        start, end = space.viewport.pixel(*source), space.viewport.pixel(*target)
        self.mouse(QTest.MouseAction.MousePress, self.on_floor(start))
        self.mouse(QTest.MouseAction.MouseMove, at := self.on_floor(start + QPointF(5, 0)))
        moves = []
        for step in range(1, MOVES_PER_DRAG + 1):
            last, at = at, self.on_floor(start + (end - start) * (step / MOVES_PER_DRAG))
            if at == last:  # Qt drops a move to the same pixel.
                continue
            paints, began = self.paints, time.perf_counter()
            self.mouse(QTest.MouseAction.MouseMove, at)
            while space.runner.busy:  # A slow move is worked out in the background.
                paints = self.paints
                QApplication.processEvents()
                time.sleep(0.001)
            if self.await_paint(paints):
                moves.append(time.perf_counter() - began)
                pause(FRAME_SECONDS - moves[-1])
        began = time.perf_counter()
        self.mouse(QTest.MouseAction.MouseRelease, at)
        wait_until(lambda: not space.runner.busy)
        self.canvas.surface.repaint()
        seconds, report = time.perf_counter() - began, self.document.report
        now = self.document.project
        if not (report and report.valid) or (now.pins, now.aisles) == (before.pins, before.aisles):
            raise RuntimeError(f"the drag from {source} did not pin anything in a valid layout")
        self.document.undo_stack.undo()
        return moves, seconds


def time_to_window(file: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        script = Path(__file__).with_name("first_picture.py")
        subprocess.run([sys.executable, script, file, folder], check=True, timeout=60)
        return time.perf_counter() - began


def target_for(project: flpdesigner.Project, targets: dict[int, int]) -> int | None:
    return next((ms for size, ms in targets.items() if len(project.names) <= size), None)


def measure(planner: Planner, file: str, options: argparse.Namespace) -> list[Figure]:
    project, chance = io.load(file), random.Random(0)
    planner.document.open(project)
    wait_until(lambda: prepare_the_rest(project))
    starts = [time_to_window(file) for _ in range(STARTS)]
    stops = [planner.stop_after(seconds) for seconds in STOP_AFTER_SECONDS]
    stalls = planner.stalls_while_solving(options.time)
    if not planner.document.project.layout:
        raise RuntimeError(f"no layout was found for {file}; give it more --time")
    planner.document.set_circles(None, "rectangles")  # A search that found nothing leaves them.
    free = [name for name in project.names if name not in project.pins]
    drags = {
        "a department": [
            planner.drag_department(*chance.sample(free, 2)) for _ in range(options.drags)
        ]
    }
    if network := planner.document.project.layout.network:
        drags["an aisle"] = [planner.drag_aisle(aisle) for aisle in network[: options.drags]]
    targets = MOVE_TARGETS_WITH_AISLES if project.aisles else MOVE_TARGETS
    target = target_for(
        project, targets if project.building.is_plain else MOVE_TARGETS_IN_BUILDINGS
    )
    answers = planner.everyday_answers(chance.sample(free, min(len(free), options.drags)))
    figures = [
        Figure(f"{what} to picture", times, statistics.median, target_for(project, ANSWER_TARGETS))
        for what, times in answers.items()
        if times
    ]
    searched = project.aisles or not project.building.is_plain
    drop_target = target_for(project, DROP_TARGETS_WITH_AISLES if searched else DROP_TARGETS)
    for what, timings in drags.items():
        moves, drops = [m for times, _ in timings for m in times], [drop for _, drop in timings]
        figures += [
            Figure(f"Pointer move to picture, dragging {what}", moves, statistics.median, target),
            Figure(f"Drop of {what} to settled layout", drops, max, drop_target),
        ]
    return [
        *figures,
        Figure("Event loop stall while solving", stalls, max, target_for(project, STALL_TARGETS)),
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
    parser.add_argument("files", nargs="*", metavar="FILE", help="a project, or an example's name")
    parser.add_argument("--aisles", type=int, metavar="N", help="also an invented plant of N")
    parser.add_argument("--time", type=float, default=10, help="seconds to optimise first")
    parser.add_argument("--drags", type=int, default=8, help="how many departments to drag")
    parser.add_argument("--size", type=int, nargs=2, default=(1366, 768), help="of the window")
    options = parser.parse_args()
    if not (options.files or options.aisles):
        parser.error("name a FILE, or give --aisles")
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
        if options.aisles:
            options.files.append(str(Path(folder, "aisles.flp.json")))
            flpdesigner.save(aisle_plant(options.aisles), options.files[-1])
        return app.run(None)


if __name__ == "__main__":
    sys.exit(main())
