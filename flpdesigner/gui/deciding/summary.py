"""The figures that a planner watches: the cost, the saving, and whether the layout holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QPushButton, QVBoxLayout, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.drawing.style import format_cost, format_saving
from flpdesigner.model import Project, layout_cost
from flpdesigner.model.floor import floor_balance

Line = tuple[str, theme.Tone]
_NOTHING: Line = "", "muted"


class Summary(QWidget):
    problems_wanted = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.cost = plain_text.heading(scale=2)
        self.cost.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.cost.setToolTip("Amount × unit cost × distance between centres, summed over the flows")
        self.saving, self.status, self.proof = (plain_text.label(wrap=True) for _ in range(3))
        self.why = QPushButton("Show What Is Wrong")
        self.why.clicked.connect(self.problems_wanted)
        column = QVBoxLayout(self)
        column.setSpacing(3)
        column.setContentsMargins(12, 10, 12, 10)
        caption = plain_text.label("Cost", "muted")
        for widget in (caption, self.cost, self.saving, self.status, self.proof, self.why):
            column.addWidget(widget)
        Refresher(self, self._refresh, document.changed, solving.changed)
        Refresher(self, self._refresh, document.preview_changed, milliseconds=100)

    def _refresh(self) -> None:
        document = self._document
        project, report, preview = document.project, document.report, document.preview
        cost = report.cost if report else None
        if preview:
            cost = layout_cost(project, preview)
        stale = report is not None and not report.valid
        _show(self.cost, ("–", "muted") if cost is None else (format_cost(cost), "text"))
        if stale and not preview:
            theme.set_tone(self.cost, "muted")
        _show(self.saving, _saving(project, cost))
        _show(self.status, self._status())
        _show(self.proof, _NOTHING if stale else self._proof(cost))
        self.why.setVisible(stale and not self._solving.task)

    def _status(self) -> Line:
        project, report = self._document.project, self._document.report
        if self._document.preview:
            return "Best so far" if self._solving.task else "Moving…", "accent"
        if report is None:
            return "No layout yet", "muted"
        if count := len(report.violations):
            return f"Stale: {count:,} problem{'s' * (count > 1)}", "warning"
        needed, occupied, floor = floor_balance(project)
        used = floor and floor > occupied and f", {needed / (floor - occupied):.0%} used"
        return f"Valid{used or ''}", "good"

    def _proof(self, cost: float | None) -> Line:
        result = self._solving.result
        if not (result and cost and result.cost):
            return _NOTHING
        if result.status == "optimal" and cost <= result.cost * (1 + 1e-6):
            return "Proven optimal", "good"
        if result.bound:
            gap = max(0, 1 - result.bound / cost)
            return f"Lower bound {format_cost(result.bound)}, gap {gap:.1%}", "muted"
        return ("Not proven optimal", "muted") if self._document.project.rows else _NOTHING


def _saving(project: Project, cost: float | None) -> Line:
    baseline = project.baseline
    if baseline is None or cost is None:
        return _NOTHING
    if missing := sum(name not in baseline for name in project.names):
        return f"The baseline lacks {missing} of the departments", "warning"
    before = layout_cost(project, baseline)
    text = format_saving(cost, before)
    tone: theme.Tone = "good" if cost < before else "warning" if cost > before else "muted"
    return text[0].upper() + text[1:], tone


def _show(label: QLabel, line: Line) -> None:
    text, tone = line
    label.setText(text)
    label.setVisible(bool(text))
    theme.set_tone(label, tone)
