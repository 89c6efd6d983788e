"""The search for what is worth moving, and straightening the baseline, in the window."""

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving.solver_thread import SolverThread
from flpdesigner.gui.solving.tasks import Task, same_problem
from flpdesigner.model import Project
from flpdesigner.model.move_curve import MovePoint, is_on_curve, with_curve
from flpdesigner.model.moves import moved_departments, without_limits
from flpdesigner.solvers import Conflict, Remedy
from flpdesigner.solvers.move_curve import MoveCurve
from flpdesigner.solvers.moves.today import TOO_FAR


class CurveTask(Task):
    """It leaves the floor alone, so the planner can look at points while it runs."""

    def __init__(self, document: Document, job: SolverThread, time_limit: float) -> None:
        super().__init__(document, job, replay_seconds=1)
        self.time_limit = time_limit
        self.points: tuple[MovePoint, ...] = ()

    @property
    def activity(self) -> str:
        return "Finding what is worth moving…"

    def outlasts(self, before: Project, after: Project) -> bool:
        same_today = before.baseline == after.baseline
        return same_today and same_problem(without_limits(before), without_limits(after))

    def _take_events(self) -> None:
        for curve in self.job.take_events()[-1:]:
            assert isinstance(curve, MoveCurve)
            self.points = curve.points
            if self.notices != list(curve.notices):
                self.notices = list(curve.notices)
                self.noticed.emit()
            self.improved.emit()

    def _show(self, seconds: float) -> None:
        """The chart draws the points."""

    def _conclude(self) -> Conflict | None:
        document, curve = self._document, self.job.value
        conflict = self._up_to_date(curve and curve.conflict)
        if self.points:
            document.edit("Find What Is Worth Moving", self._stored(document.project))
            hint = "Click a point on the curve to see its layout."
            document.message.emit(" ".join([hint, *self.notices[-1:]]))
        return conflict

    def _stored(self, project: Project) -> Project:
        """A point that is on the floor gives way to the one that has beaten it."""
        layout, stored = project.layout, with_curve(project, self.points)
        if not (layout and is_on_curve(project, layout)) or is_on_curve(stored, layout):
            return stored
        count = len(moved_departments(project, layout))
        rivals = [point for point in self.points if len(point.moved) <= count]
        return stored.with_layout(min(rivals, key=lambda p: p.cost).layout) if rivals else stored


class StraightenTask(Task):
    def __init__(self, document: Document, job: SolverThread) -> None:
        super().__init__(document, job, replay_seconds=1)

    @property
    def activity(self) -> str:
        return "Straightening the baseline…"

    def outlasts(self, before: Project, after: Project) -> bool:
        return False

    def _show(self, seconds: float) -> None:
        """There is nothing to see until it is done."""

    def _conclude(self) -> Conflict | None:
        if remedy := self.job.value:
            self._document.edit("Straighten Baseline", remedy.project)
            self._document.message.emit(f"Done: {remedy.text}.")
        elif self.job.done:
            self._document.message.emit(TOO_FAR)
        return None


def straighten(project: Project, **_control: object) -> Remedy | None:
    from flpdesigner.solvers.moves import straightening  # On the job's thread: it loads slowly.

    return straightening.straighten(project)
