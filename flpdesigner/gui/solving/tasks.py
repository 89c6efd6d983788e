"""A job as the planner sees it: its circles and layouts on the floor, then its outcome."""

import logging
import math
from dataclasses import fields, replace

from PySide6.QtCore import QObject, QTimer, Signal

from flpdesigner.gui.document import Document, Step
from flpdesigner.gui.errors import describe
from flpdesigner.gui.solving import replay
from flpdesigner.gui.solving.solver_thread import SolverThread
from flpdesigner.io.figures.wording import headline_text
from flpdesigner.model import Circles, Department, InputError, Layout, Project, layout_cost
from flpdesigner.model.candidates import with_findings, with_shown
from flpdesigner.model.figures import Figures
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers import CirclesMoved, Conflict, Improved, Notice, Result
from flpdesigner.solvers.remarks import has_flows
from flpdesigner.solvers.run import same_cost, worth_a_look
from flpdesigner.solvers.waiting import COMPILING, WAITING

_FRAME_MILLISECONDS = 25
_PREVIEW_SECONDS = 0.15  # Layouts that change faster than this only flicker.
_STOP_SECONDS = 0.2  # After Stop, a solver has this long to hand in its alternatives.
_CIRCLES_SECONDS = 1.0  # How long the first layout is held back for circles that may yet come.
# What no solver reads. Any other field, also one added later, is part of the problem.
_BESIDE = (
    "name",
    "notes",
    "unit",
    "layout",
    "baseline",
    "alternatives",
    "underlay",
    "parked",
    "drawing",
)
_PROBLEM = [each.name for each in fields(Project) if each.name not in (*_BESIDE, "departments")]

_log = logging.getLogger(__name__)


def same_problem(a: Project, b: Project, *, but: str = "") -> bool:
    same_site = all(getattr(a, key) == getattr(b, key) for key in _PROBLEM if key != but)
    same_site &= not is_limited(a) or a.baseline == b.baseline
    return same_site and (a.departments == b.departments or _uncoloured(a) == _uncoloured(b))


def same_measure(a: Project, b: Project) -> bool:
    """Whether a cost in one means the same in the other."""
    settings = [(p.rows, bool(p.aisles), p.metric, p.vehicles, p.resulting_flows) for p in (a, b)]
    return settings[0] == settings[1]


def _uncoloured(project: Project) -> list[Department]:
    return [replace(department, colour=None) for department in project.departments]


class Task(QObject):
    noticed = Signal()
    improved = Signal()
    ending = Signal()  # Before the outcome is written to the document.
    ended = Signal(object)  # After it; carries a Conflict if something went wrong.
    completed = Signal()  # After `ended`, unless it was stopped or failed.

    def __init__(self, document: Document, job: SolverThread, replay_seconds: float) -> None:
        super().__init__()
        self.job = job
        self.time_limit: float | None = None
        self.notices: list[str] = []
        self.best: Improved | None = None
        self.history: list[tuple[float, float]] = []  # Seconds and cost of each improvement.
        self.seconds = 0.0  # How long it has run.
        self._waited = 0.0  # Of that, for kernels, which the solver's own clock leaves out.
        self._document = document
        self._replay = replay.Replay(replay_seconds)
        self._frame: Circles | None = None
        self._timer = QTimer(self, interval=_FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    @property
    def activity(self) -> str:
        return "Relaxing the circles…"

    @property
    def search_seconds(self) -> float:
        return 0 if WAITING in self.notices else self.seconds - self._waited

    def outlasts(self, before: Project, after: Project) -> bool:
        """Whether the task is still of use after this edit."""
        return before.layout == after.layout and same_problem(before, after)

    def finish(self) -> None:
        self.job.cancel()
        self._end()

    def abandon(self) -> None:
        self.job.cancel()
        self._timer.stop()
        self.ending.emit()
        self._document.set_preview(None)
        self.ended.emit(None)

    def _show(self, seconds: float) -> None:
        raise NotImplementedError

    def _conclude(self) -> Conflict | None:
        raise NotImplementedError

    def _up_to_date(self, conflict: Conflict | None) -> Conflict | None:
        """The conflict without its remedy, a whole project, if that would undo a later edit."""
        edited = self._document.project != self.job.project
        return replace(conflict, remedy=None) if conflict and edited else conflict

    def _tick(self) -> None:
        before, self.seconds = self.seconds, self.job.seconds
        done, stopping = self.job.done, self.job.seconds_since_cancel
        self._take_events()
        if stopping is not None:
            if done or stopping > _STOP_SECONDS:
                self._end()
        elif done and not self._replay.playing:
            if self._end() is None:
                self.completed.emit()
        else:
            self._show(self.seconds - before)

    def _take_events(self) -> None:
        best = self.best
        for event in self.job.take_events():
            if isinstance(event, CirclesMoved):
                self._add_frame(event.circles)
            elif isinstance(event, Notice):
                if event.text != COMPILING:  # The status bar says that for as long as it is true.
                    self.notices.append(event.text)
                    self.noticed.emit()
            elif isinstance(event, Improved):
                self.best, self._waited = event, max(self.seconds - event.seconds, 0)
                self.notices = [text for text in self.notices if text != WAITING]
                self.history.append((event.seconds, event.cost))
        if self.best is not best:
            self.improved.emit()

    def _add_frame(self, circles: Circles) -> None:
        self._replay.add(circles)

    def _show_circles(self, circles: Circles | None, step: Step) -> None:
        if circles is None or (circles is self._frame and step == self._document.step):
            return
        self._frame = circles
        shown = self._document.circles or {}
        held = {name: shown[name] for name in self._document.pinned_circles if name in shown}
        self._document.set_circles({**circles, **held}, step)

    def _end(self) -> Conflict | None:
        self._timer.stop()
        self._take_events()
        self.ending.emit()
        setback = self._conclude()
        if error := self.job.error:
            setback = _failure(error)
        self.ended.emit(setback)
        return setback


def _failure(error: Exception) -> Conflict:
    if isinstance(error, InputError):
        return Conflict(f"Cannot solve: {error}")
    _log.error("A solver failed", exc_info=error)
    return Conflict(
        f"The solver failed ({describe(error)}). Your work is safe; another method may succeed. "
        "The details are in the log (Help menu)."
    )


class CirclesTask(Task):
    """The first stage alone. `brief` is for circles that only make room for a moved one."""

    def __init__(self, document: Document, job: SolverThread, then: Step, *, brief: bool) -> None:
        super().__init__(document, job, replay.SECONDS / 2 if brief else replay.SECONDS)
        self._then: Step = "circles" if then == "rectangles" else then
        self._during: Step = self._then if brief else "circles"

    def _show(self, seconds: float) -> None:
        self._show_circles(self._replay.advance(seconds), self._during)

    def _conclude(self) -> None:
        if self.job.seconds_since_cancel is None:
            self._show_circles(self.job.value, self._then)


class LayoutTask(Task):
    """A search or the second stage. Its outcome is one undo step, called `title`."""

    def __init__(
        self,
        document: Document,
        job: SolverThread,
        title: str,
        *,
        time_limit: float | None = None,
        with_circles: bool = False,
        keep_cheaper: bool = False,
    ) -> None:
        super().__init__(document, job, replay.SECONDS)
        self.time_limit = time_limit
        self.result: Result | None = None
        self._title, self._keep_cheaper = title, keep_cheaper
        self._circles_first = with_circles
        self._previewed = -_PREVIEW_SECONDS

    @property
    def activity(self) -> str:
        if self._circles_first and self._replay.playing:
            return super().activity
        if self.time_limit is None:
            return "Shaping the rectangles…"
        return "Searching for a cheaper layout…" if self.best else "Searching for a valid layout…"

    def _add_frame(self, circles: Circles) -> None:
        if self._circles_first:
            super()._add_frame(circles)

    def _show(self, seconds: float) -> None:
        if self._circles_first and self._document.pinned_circles:
            self.abandon()  # The planner has taken hold of a circle, and goes on by steps.
        elif self._circles_first:
            self._show_circles(self._replay.advance(seconds), "circles")
            waited = self.best and self.seconds > self.best.seconds + _CIRCLES_SECONDS
            ready = self.best and (self._frame or waited)
            self._circles_first = self._replay.playing or not ready
        elif self.best and self.seconds - self._previewed >= _PREVIEW_SECONDS:
            self._previewed = self.seconds
            self._document.set_preview(self.best.layout)
            self._show_rectangles()

    def _show_rectangles(self) -> None:
        if self._document.step != "rectangles":
            self._document.set_circles(self._document.circles, "rectangles")

    def _conclude(self) -> Conflict | None:
        result: Result | None = self.job.value
        self.result = result
        if result and result.layout:
            self._commit([result.layout, *result.alternatives], result.status == "optimal")
        elif self.best:
            self._commit([self.best.layout], proven=False)
        elif self.job.seconds_since_cancel is not None:
            self._document.message.emit("Stopped before a valid layout was found.")
        elif result and result.conflict:
            return self._up_to_date(result.conflict)
        return None

    def _commit(self, found: list[Layout], proven: bool) -> None:
        document = self._document
        project, report = document.project, document.report
        cost = layout_cost(project, found[0])
        message = f"Found a layout that costs {headline_text(Figures(project, found[0]))}."
        before = report.cost if report and report.valid else math.inf
        if not has_flows(project):
            message = "There are no flows, so there is nothing to optimise."
        elif self._keep_cheaper and same_cost(before, cost):
            message = "Found nothing cheaper than the layout on the floor."
        elif before < cost and not same_cost(before, cost) and project.layout:
            message += f" The one before cost {headline_text(Figures(project, project.layout))}"
            message += ", and stays." if self._keep_cheaper else ", and is among the alternatives."
        if proven and has_flows(project):
            message += " It is proven optimal."
        elif self.result and self.result.stand_in:
            message += " The fast solvers were still compiling; another search may do better."
        if self._keep_cheaper and project.layout and (before < cost or same_cost(before, cost)):
            costs = [layout_cost(project, each) for each in found]
            found = [project.layout] + [
                each
                for each, its in zip(found, costs, strict=True)
                if worth_a_look(its, before) and not same_cost(its, before)
            ]
        # Only a search has alternatives to offer in place of the last one's.
        edited = with_findings(project, found) if self.time_limit else with_shown(project, found[0])
        document.edit(self._title, edited)
        self._show_rectangles()
        document.message.emit(" ".join([message, *self.notices[-1:]]))
