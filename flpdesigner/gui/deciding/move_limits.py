"""The limits on moves, and the button that asks what is worth moving."""

from PySide6.QtWidgets import QCheckBox, QPushButton, QSizePolicy

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.form import Field, Form
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.solving.move_tasks import CurveTask
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.model import InputError, Moves, Project
from flpdesigner.model.moves import is_limited, with_limits
from flpdesigner.solvers.moves.today import Needs, faults_in_words, needs_of

_MOST = Column("most", "Most moves", "number", "How many departments Optimise may move")
_BUDGET = Column("budget", "Budget", "number", "For their move costs, given under Departments")


class MoveLimits(Form):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.ask = QPushButton()
        self.ask.setToolTip("Find the saving for every number of moves, whatever the limits")
        self.most = Field(_MOST.title, self._take_most, _MOST.tip)
        self.budget = Field(_BUDGET.title, self._take_budget, _BUDGET.tip)
        self.aisles = QCheckBox("Today's aisles may change")
        self.aisles.setToolTip("Those that you drew stay all the same")
        self.remark = plain_text.label(wrap=True)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.straighten = QPushButton("Straighten the Baseline")
        self.straighten.setToolTip("Mend slight faults of the tracing, which would take up moves")
        self.straighten.clicked.connect(solving.straighten_baseline)
        self.add("", self.ask)
        self.add("Move at most", self.most, "departments")
        self.add("Spend at most", self.budget)
        self._aisle_line = self.add("", self.aisles)
        self._straighten_line = self.add("", self.straighten)
        self.rows.addRow(self.remark)
        self.ask.clicked.connect(self._ask)
        self.aisles.clicked.connect(lambda on: self._change(change_aisles=on))
        Refresher(self, self._refresh, document.changed, solving.changed)

    def _refresh(self) -> None:
        project = self._document.project
        limits, running = project.moves or Moves(), isinstance(self._solving.task, CurveTask)
        self.ask.setText("Stop" if running else "What Is Worth Moving?")
        self.ask.setEnabled(bool(project.baseline and not project.rows))
        self.most.show_value(value_text(limits.most), "any")
        self.budget.show_value(value_text(limits.budget, 10), "any")
        self.aisles.setChecked(limits.change_aisles)
        self.show_line(self._aisle_line, project.aisles is not None)
        needs = needs_of(project) if project.baseline and not project.rows else None
        rough = needs and needs.faults and not needs.repinned
        self.show_line(self._straighten_line, bool(rough))
        text, tone = _remark(project, needs)
        self.remark.setText(text)
        theme.set_tone(self.remark, tone)

    def _ask(self) -> None:
        if isinstance(self._solving.task, CurveTask):
            self._solving.stop()
        else:
            self._solving.find_worth_moving()

    def _take_most(self, text: str) -> None:
        most = _MOST.read(text)
        if most is not None and not float(most).is_integer():
            raise InputError(f"the number of moves must be a whole number, not {most:g}")
        self._change(most=None if most is None else int(most))

    def _take_budget(self, text: str) -> None:
        self._change(budget=_BUDGET.read(text))

    def _change(self, **changes: float | None) -> None:
        self._document.edit("Change Move Limits", with_limits(self._document.project, **changes))


def _remark(project: Project, needs: Needs | None) -> tuple[str, theme.Tone]:
    tone: theme.Tone = "warning" if is_limited(project) else "muted"
    if project.rows:
        return "Row mode cannot limit the moves.", tone
    if not project.baseline:
        return "Moves are counted against today's plant: lay it out, then Set as Baseline.", tone
    if needs and needs.faults:
        return faults_in_words(needs), "warning"
    budgeted = project.moves and project.moves.budget is not None
    if budgeted and not any(department.move_cost for department in project.departments):
        return "No department has a move cost yet; give them under Departments.", "warning"
    return "Optimise keeps to these limits.", "muted"
