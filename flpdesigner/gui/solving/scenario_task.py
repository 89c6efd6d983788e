"""The searches of "Will it hold?" in the window."""

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving.solver_thread import SolverThread
from flpdesigner.gui.solving.tasks import Task, same_problem
from flpdesigner.model import Project
from flpdesigner.solvers import Conflict
from flpdesigner.solvers.robustness import Robustness, with_study
from flpdesigner.solvers.waiting import COMPILING


class ScenarioTask(Task):
    """It leaves the floor alone, so the planner can look at layouts while it runs."""

    def __init__(self, document: Document, job: SolverThread, seconds_each: float) -> None:
        super().__init__(document, job, replay_seconds=1)
        self.time_limit = seconds_each * (len(job.project.scenarios) + 1)
        self.study = Robustness(job.project)

    @property
    def activity(self) -> str:
        names = ["the mix", *(scenario.name for scenario in self.job.project.scenarios)]
        done = min(len(self.study.layouts), len(names) - 1)
        return f"Searching a layout for {names[done]}, {done + 1} of {len(names)}…"

    def outlasts(self, before: Project, after: Project) -> bool:
        return same_problem(before, after)

    def _take_events(self) -> None:
        for study in self.job.take_events()[-1:]:
            assert isinstance(study, Robustness)
            self.study, self.notices = study, [n for n in study.notices if n != COMPILING]
            self.noticed.emit()

    def _show(self, seconds: float) -> None:
        """The table shows the layouts."""

    def _conclude(self) -> Conflict | None:
        document, study = self._document, self.job.value
        conflict = self._up_to_date(study and study.conflict)
        if self.study.layouts:
            document.edit("Compare Scenarios", with_study(document.project, self.study))
            document.message.emit("Click a line of the table to put its layout on the floor.")
        return conflict
