"""Fill to the Walls: departments grow into wasted floor, and the planner is told what it costs."""

import threading
from dataclasses import replace

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving.solver_thread import SolverThread
from flpdesigner.gui.solving.tasks import Task
from flpdesigner.io.drawing.style import format_area
from flpdesigner.io.figures.headline import headline_of, headline_value
from flpdesigner.io.tables.options import counted
from flpdesigner.model import Layout, Project
from flpdesigner.model.candidates import with_shown
from flpdesigner.model.figures import Figures
from flpdesigner.solvers.growing import fill_to_the_walls
from flpdesigner.solvers.stopping import StopRule

USUAL_GROWTH = 0.25  # For every area, where the planner has given none a max area.
NOTICEABLE = 1e-3  # A smaller share of an area, or of the cost, is not worth a word.
SECONDS = 8


def can_fill(document: Document) -> bool:
    project, report = document.project, document.report
    free = (d for d in project.departments if d.area and not d.fixed)
    return bool(report and report.valid and not project.rows and any(free))


def with_room_to_grow(project: Project) -> Project:
    if any(department.max_area for department in project.departments):
        return project
    departments = (
        replace(d, max_area=float(f"{(1 + USUAL_GROWTH) * d.area:.3g}")) if d.area else d
        for d in project.departments
    )
    return replace(project, departments=tuple(departments))


def fill(project: Project, cancel: threading.Event, **_control: object) -> Layout:
    assert project.layout is not None
    stop = StopRule(time_limit=SECONDS, cancel=cancel)
    return fill_to_the_walls(with_room_to_grow(project), project.layout, stop)


class FillTask(Task):
    def __init__(self, document: Document, job: SolverThread) -> None:
        super().__init__(document, job, replay_seconds=1)

    @property
    def activity(self) -> str:
        return "Filling to the walls…"

    def _show(self, seconds: float) -> None:
        """There is nothing to see until it is done."""

    def _conclude(self) -> None:
        document, before, filled = self._document, self._document.project, self.job.value
        if filled and filled != before.layout:
            document.edit("Fill to the Walls", with_shown(with_room_to_grow(before), filled))
            document.message.emit(_outcome_words(before, document.project))
        elif filled:
            document.message.emit("No department can grow any further.")


def _outcome_words(before: Project, after: Project) -> str:
    assert before.layout and after.layout
    gains = [after.layout[name].area - rect.area for name, rect in before.layout.items()]
    grown = sum(g > NOTICEABLE * r.area for g, r in zip(gains, before.layout.values(), strict=True))
    words = f"{counted(grown, 'department')} grew by {format_area(sum(gains), after.unit)}"
    if before.departments != after.departments:
        words += f" (each may take {USUAL_GROWTH:.0%} more; see Max area)"
    old, new = (Figures(project, project.layout or Layout()) for project in (before, after))
    if old.waste and new.waste is not None:
        words += f", which leaves {format_area(new.waste, after.unit)} of waste"
    was, now = headline_value(before, before.layout), headline_value(after, after.layout)
    if abs(now - was) <= NOTICEABLE * was or not was:
        return f"{words}. That costs nothing."
    change = f"{headline_of(after).text(abs(now - was))} ({abs(now / was - 1):.1%})"
    return f"{words}. That {'adds' if now > was else 'also saves'} {change}."
