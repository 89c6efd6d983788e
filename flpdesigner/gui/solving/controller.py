"""What the planner can ask of the solvers, and which of it is running."""

import importlib
import itertools
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from flpdesigner.gui.document import Document, Step
from flpdesigner.gui.solving.filling import FillTask, fill
from flpdesigner.gui.solving.move_tasks import CurveTask, StraightenTask, straighten
from flpdesigner.gui.solving.scenario_task import ScenarioTask
from flpdesigner.gui.solving.solver_thread import SolverThread
from flpdesigner.gui.solving.tasks import CirclesTask, LayoutTask, Task, same_measure, same_problem
from flpdesigner.model import Circles, Layout, Project
from flpdesigner.model.candidates import with_shown
from flpdesigner.model.geometry import only
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers import Conflict, Remedy, Result, Settings, methods_for, solve
from flpdesigner.solvers.methods import DEFAULT_TIME_LIMIT
from flpdesigner.solvers.move_curve import usual_seconds, worth_moving
from flpdesigner.solvers.remarks import Remark, remarks_on
from flpdesigner.solvers.robustness import will_it_hold

_STEPS = "flpdesigner.solvers.steps"
_CLOSING_SECONDS = 3  # How long a closing window waits for a solver to notice.


@dataclass(frozen=True)
class Choices:
    time_limit: float = DEFAULT_TIME_LIMIT
    method: str = "auto"
    seed: int | None = None  # None takes another seed every time.
    threads: int | None = None
    settings: Settings = field(default_factory=Settings)


class Solving(QObject):
    """Runs one task at a time. An edit to the problem ends it, so no result comes late."""

    changed = Signal()  # The project, the choices, the task or its notices.
    began = Signal()
    improved = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.choices = Choices()
        self.task: Task | None = None
        self.search: LayoutTask | None = None  # The latest, running or not.
        self.setback: Conflict | None = None  # Why the latest task gave nothing.
        self._document = document
        self._seeds = itertools.count()
        self._jobs: list[SolverThread] = []
        # Ended by an edit. Its best layout stays on offer until the floor changes.
        self._cut_short: LayoutTask | None = None
        self._circles_of_layout: Circles | None = None
        self._relaxed_floor: str | None = None
        self._remarks: tuple[Project | None, list[Remark]] = None, []
        document.changed.connect(self._follow_edit)
        document.opened.connect(self._forget)
        document.circles_wanted.connect(self._relax_from_here)
        document.floor_in_view_changed.connect(self._follow_floor)
        document.rectangles_wanted.connect(self._shape)

    @property
    def result(self) -> Result | None:
        """The latest result, as long as its bound and its notices apply to the project."""
        search = self.search
        current = search and same_problem(search.job.project, self._document.project)
        return search.result if search and current else None

    @property
    def history(self) -> list[tuple[float, float]]:
        """The latest search's improvements, as long as their costs mean what today's do."""
        search = self.search
        current = search and same_measure(search.job.project, self._document.project)
        return search.history if search and current else []

    @property
    def notices(self) -> list[str]:
        return self.search.notices if self.search and (self.task or self.result) else []

    @property
    def conflict(self) -> Conflict | None:
        """Why there is no new layout, if a reason is known."""
        return self._document.conflict or self.setback

    @property
    def remarks(self) -> list[Remark]:
        """On the project, and on its layout if that is valid."""
        project, report = self._document.project, self._document.report
        if self._remarks[0] is not project:
            layout = project.layout if report and report.valid else None
            self._remarks = project, remarks_on(project, layout)
        return self._remarks[1]

    @property
    def method(self) -> str:
        """The chosen method, unless it belongs to the other mode."""
        offered = methods_for(self._document.project)
        return self.choices.method if self.choices.method in offered else "auto"

    @property
    def has_threads(self) -> bool:
        return not all(job.done for job in self._jobs)

    def warm_up(self) -> None:
        """Import the first stage now, so that the circles move as soon as they are asked for."""
        self._job(lambda *_, **__: importlib.import_module(_STEPS))

    def choose(self, **choices: Any) -> None:
        self.choices = replace(self.choices, **choices)
        self.changed.emit()

    def optimise(self, *, from_layout: bool = False) -> None:
        self.finish()
        project, choices, method = self._document.project, self.choices, self.method
        solver = partial(
            solve,
            method=method,
            time_limit=choices.time_limit,
            seed=self._next_seed(),
            threads=choices.threads,
            start=project.layout if from_layout else None,
            settings=choices.settings,
        )
        self._document.pin_circles(())
        self._relaxed_floor = None
        self.search = LayoutTask(
            self._document,
            self._job(solver),
            "Optimise",
            time_limit=choices.time_limit,
            with_circles=not (from_layout or project.rows or project.floors or is_limited(project)),
            keep_cheaper=method == "auto",
        )
        self._begin(self.search)

    def optimise_with(self, remedy: Remedy) -> None:
        self._document.edit(remedy.text, remedy.project)
        self.optimise()

    def square_up(self) -> None:
        """Turn squaring up on, and show its result even if the layout before was cheaper."""
        self.finish()
        self._document.edit("Square Up", replace(self._document.project, square_up=True))
        seconds, threads = self.choices.time_limit, self.choices.threads
        job = self._job(partial(solve, time_limit=seconds, seed=self._next_seed(), threads=threads))
        self.search = LayoutTask(self._document, job, "Square Up", time_limit=seconds)
        self._begin(self.search)

    def fill_to_the_walls(self) -> None:
        self.finish()
        self._begin(FillTask(self._document, self._job(fill)))

    def find_worth_moving(self) -> None:
        self.finish()
        seconds = max(usual_seconds(self._document.project), self.choices.time_limit)
        seed, threads = self._next_seed(), self.choices.threads
        job = self._job(partial(worth_moving, time_limit=seconds, seed=seed, threads=threads))
        self._begin(CurveTask(self._document, job, seconds))

    def compare_scenarios(self) -> None:
        self.finish()
        seconds, seed, threads = self.choices.time_limit, self._next_seed(), self.choices.threads
        job = self._job(partial(will_it_hold, time_limit=seconds, seed=seed, threads=threads))
        self._begin(ScenarioTask(self._document, job, seconds))

    def straighten_baseline(self) -> None:
        self.finish()
        self._begin(StraightenTask(self._document, self._job(straighten)))

    def go_to(self, step: Step) -> None:
        """Show a step, and compute what it needs. Asking for the step on show does it again."""
        self.finish()
        document = self._document
        if document.project.floors and not document.floor_in_view and step != "rectangles":
            document.view_floor(self._floor())
        if step == "rectangles":
            self._go_to_rectangles()
        elif self._has_circles() and not step == document.step == "circles":
            document.set_circles(document.circles, step)
        else:
            self._relax(document.circles if document.pinned_circles else None, step)

    def stop(self) -> None:
        """End the task soon, with the best that it has."""
        if self.task:
            self.task.job.cancel()

    def finish(self) -> None:
        """End the task this instant, with the best that it has."""
        if self.task:
            self.task.finish()

    def close(self) -> None:
        self._abandon()
        for job in self._jobs:
            job.wait(_CLOSING_SECONDS / len(self._jobs))

    def _go_to_rectangles(self) -> None:
        document = self._document
        only_looked = document.step != "rectangles" and document.circles is self._circles_of_layout
        if only_looked and document.report and document.report.valid:
            document.set_circles(document.circles, "rectangles")
        else:
            self._shape()

    def _shape(self) -> None:
        self.finish()
        if self._document.project.rows:
            self.optimise(from_layout=True)
        elif relations := self._document.relations:
            settings, floor = self.choices.settings, self._floor()
            solver = _step("shape_rectangles", relations=relations, settings=settings, floor=floor)
            self.search = LayoutTask(self._document, self._job(solver), "Shape Rectangles")
            self._begin(self.search)
        else:
            self._relax(None, "relations").completed.connect(self._shape)

    def _floor(self) -> str | None:
        """The floor that the steps work on: that in view, the selection's, or the first in use."""
        document, floors = self._document, self._document.department_floors
        selected = (floors[name] for name in reversed(document.selection) if name in floors)
        names = [floor.name for floor in document.project.floors]
        used = (name for name in names if name in floors.values())
        return document.floor_in_view or next(itertools.chain(selected, used, names), None)

    def _has_circles(self) -> bool:
        """Whether there are circles that were relaxed for the floor in view."""
        document = self._document
        return bool(document.circles) and self._relaxed_floor in (None, document.floor_in_view)

    def _follow_floor(self) -> None:
        document = self._document
        has_departments = document.floor_in_view in document.department_floors.values()
        optimising = self.task and not isinstance(self.task, CirclesTask)
        if document.step != "rectangles" and has_departments and not optimising:
            self._relax_from_here()

    def _relax_from_here(self) -> None:
        self._relax(self._document.circles, self._document.step)

    def _relax(self, start: Circles | None, then: Step) -> CirclesTask:
        self._abandon()
        self._relaxed_floor = self._floor()
        solver = _step(
            "relax_circles",
            floor=self._relaxed_floor,
            settings=self.choices.settings,
            seed=self._next_seed(),
            start=start,
            pinned=self._document.pinned_circles,
        )
        task = CirclesTask(self._document, self._job(solver), then, brief=start is not None)
        self._begin(task)
        return task

    def _next_seed(self) -> int:
        return next(self._seeds) if self.choices.seed is None else self.choices.seed

    def _job(self, solver: Callable[..., Any]) -> SolverThread:
        self._jobs = [job for job in self._jobs if not job.done]
        self._jobs.append(SolverThread(solver, self._document.project))
        return self._jobs[-1]

    def _begin(self, task: Task) -> None:
        self.task, self.setback, self._cut_short = task, None, None
        task.ending.connect(self._release)
        task.ended.connect(self._take_outcome)
        task.noticed.connect(self.changed)
        task.improved.connect(self.improved)
        self.began.emit()
        self.changed.emit()

    def _release(self) -> None:
        """From here on, the task's own edit must not look like the planner's."""
        self.task = None

    def _take_outcome(self, setback: Conflict | None) -> None:
        self.setback = setback
        if self._document.step == "rectangles":
            self._circles_of_layout = self._document.circles
        self.changed.emit()

    def _abandon(self) -> None:
        if self.task:
            self.task.abandon()

    def _forget(self) -> None:
        self._abandon()
        self.search = self.setback = self._cut_short = None
        self.changed.emit()

    def _follow_edit(self, before: Project) -> None:
        document, task = self._document, self.task
        project, same_layout = document.project, before.layout == document.project.layout
        if task and not task.outlasts(before, project):
            task.abandon()
            self._cut_short = task if isinstance(task, LayoutTask) else None
        elif not (same_layout and self._cut_short and self._cut_short.best):
            self._cut_short = None
        self.setback = _interrupted(self._cut_short, project) if self._cut_short else None
        if document.circles and not same_problem(before, project, but="rules"):
            if document.step == "rectangles":
                document.pin_circles(())
                document.set_circles(None)
            else:
                self._relax_from_here()
        self.changed.emit()


def _interrupted(task: LayoutTask, project: Project) -> Conflict:
    found = task.best.layout if task.best and task.job.project.rows == project.rows else Layout()
    best = only(project.names, found)
    other = best and best != project.layout
    remedy = Remedy("Use its best layout", with_shown(project, best)) if other else None
    return Conflict("The search ended because the project was edited.", remedy=remedy)


def _step(name: str, **options: Any) -> Callable[..., Any]:
    """A function of `solvers.steps`, imported by the job's thread because scipy loads slowly."""

    def solver(project: Project, **control: Any) -> Any:
        function = getattr(importlib.import_module(_STEPS), name)
        return function(project, **options, **control)

    return solver
