"""The figures that a planner watches: the cost, the saving, and whether the layout holds."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFontMetricsF, QResizeEvent
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from flpdesigner.gui.deciding.period import PeriodTable
from flpdesigner.gui.deciding.scenario_choice import ScenarioChoice
from flpdesigner.gui.document import Document
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.figures import wording
from flpdesigner.io.figures.headline import Headline, headline_of
from flpdesigner.model import Project
from flpdesigner.model.baseline import Comparison, baseline_figures
from flpdesigner.model.figures import Figures
from flpdesigner.model.floor import floor_balance
from flpdesigner.model.moves import cost_of_moving, moved_departments

Line = tuple[str, theme.Tone]
_NOTHING: Line = "", "muted"
_FLOWS_NAMED = 3


class _FittedHeading(QLabel):
    """Twice the usual size, or as large as the panel's width allows."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self._largest = plain_text.heading(scale=2).font()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(round(QFontMetricsF(self._largest).height()))

    def setText(self, text: str) -> None:
        super().setText(text)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """By a style sheet, since a change of tone would undo `setFont`."""
        needed = QFontMetricsF(self._largest).horizontalAdvance(self.text())
        size = self._largest.pointSizeF() * max(0.4, min(1, 0.96 * self.width() / (needed or 1)))
        if (
            sheet := f"_FittedHeading {{ font-size: {int(size)}pt; font-weight: bold }}"
        ) != self.styleSheet():
            self.setStyleSheet(sheet)


class Summary(QWidget):
    problems_wanted = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.scenario = ScenarioChoice(document)
        self.cost = _FittedHeading()
        self.cost.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.saving, self.status, self.proof = (plain_text.label(wrap=True) for _ in range(3))
        self.no_route = plain_text.label(wrap=True)
        self.no_route.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.moves = plain_text.label(wrap=True)
        self.period = PeriodTable()
        self._caption = plain_text.label("Cost", "muted")
        self._baseline: tuple[Project, Figures | None] | None = None
        self.why = QPushButton("Show What Is Wrong")
        self.why.clicked.connect(self.problems_wanted)
        column = QVBoxLayout(self)
        column.setSpacing(3)
        column.setContentsMargins(12, 10, 12, 10)
        figures = self._caption, self.cost, self.saving, self.period, self.no_route, self.moves
        for widget in (self.scenario, *figures, self.status, self.proof, self.why):
            column.addWidget(widget)
        signals = document.changed, document.scenario_in_view_changed, solving.changed
        Refresher(self, self._refresh, *signals)
        passing = document.preview_changed, document.trial_changed
        Refresher(self, self._refresh, *passing, milliseconds=100)

    def _refresh(self) -> None:
        document = self._document
        project, report = document.in_view(), document.report
        self.scenario.refresh()
        comparison = self._comparison()
        cost = comparison.now.cost if comparison else None
        headline = headline_of(project)
        self._explain(project, headline)
        stale = report is not None and not report.valid
        _show(
            self.cost,
            (wording.headline_text(comparison.now), "text") if comparison else ("–", "muted"),
        )
        if stale and not (document.preview or document.trial):
            theme.set_tone(self.cost, "muted")
        _show(self.saving, _saving(comparison) if comparison else _NOTHING)
        self.period.show_comparison(comparison)
        self._name_flows_with_no_route(comparison)
        _show(self.moves, _moves(comparison) if comparison else _NOTHING)
        _show(self.status, self._status(comparison))
        _show(self.proof, _NOTHING if stale or document.scenario_in_view else self._proof(cost))
        self.why.setVisible(stale and not self._solving.task)

    def _comparison(self) -> Comparison | None:
        project, layout = self._document.in_view(), self._document.shown_layout
        if (
            self._baseline is None or self._baseline[0] is not project
        ):  # Not at each step of a drag.
            self._baseline = project, baseline_figures(project)
        if trial := self._document.trial:
            project, layout = self._document.in_view(trial), trial.layout
        return Comparison(Figures(project, layout), self._baseline[1]) if layout else None

    def _explain(self, project: Project, headline: Headline) -> None:
        self._caption.setText(headline.caption)
        lines = [f"{headline.meaning}.", f"Distances: {wording.how_measured(project)}."]
        if not project.period:
            lines.append("Name the period of the flows' amounts, and the currency, under Site.")
        self.cost.setToolTip(plain_text.tooltip("\n".join(lines)))

    def _name_flows_with_no_route(self, comparison: Comparison | None) -> None:
        now, before = comparison or (None, None)
        sides = (now, ""), (before, "the baseline")
        brief = (_no_route(figures, where) for figures, where in sides if figures)
        _show(self.no_route, ("\n".join(filter(None, brief)), "warning"))
        full = wording.no_route_notes(comparison, most=40) if comparison else []
        self.no_route.setToolTip(plain_text.tooltip("\n".join(full)))

    def _status(self, comparison: Comparison | None) -> Line:
        project, report = self._document.project, self._document.report
        if self._document.preview or self._document.trial:
            return "Best so far" if self._solving.task else "Moving…", "accent"
        if report is None:
            return "No layout yet", "muted"
        if count := len(report.violations):
            return f"Out of date: {count:,} problem{'s' * (count > 1)}", "warning"
        needed, occupied, floor = floor_balance(project)
        used = floor and floor > occupied and f", {needed / (floor - occupied):.0%} used"
        if project.aisles and comparison and (split := comparison.now.floor):
            room = sum(split) - split.occupied or 1
            used = f", {split.departments / room:.0%} used\n{split.aisles / room:.0%} aisles"
            used += f", {(comparison.now.waste or 0) / room:.0%} waste"
        return f"Valid{used or ''}", "good"

    def _proof(self, cost: float | None) -> Line:
        result = self._solving.result
        if not (result and cost and result.cost):
            return _NOTHING
        if result.status == "optimal" and cost <= result.cost * (1 + 1e-6):
            return "Proven optimal", "good"
        if result.bound:
            headline = headline_of(self._document.project).for_costs
            bound = headline.of_cost(result.bound)
            shown, gap = headline.amount(bound), max(0, 1 - bound / headline.of_cost(cost))
            return f"Lower bound {shown}, gap {gap:.1%}", "muted"
        return ("Not proven optimal", "muted") if self._document.project.rows else _NOTHING


def _saving(comparison: Comparison) -> Line:
    headline = headline_of(comparison.now.project)
    if (saving := headline.saving(comparison)) is None:
        why = wording.why_no_saving(comparison)
        return why and f"No saving is known: {why}", "warning"
    tone: theme.Tone = "muted" if saving.is_none else "good" if saving.amount > 0 else "warning"
    return plain_text.capitalised(headline.saving_text(saving)), tone


def _moves(comparison: Comparison) -> Line:
    """The payback, and any limit: one that the planner has forgotten makes Optimise seem weak."""
    project, headline = comparison.now.project, headline_of(comparison.now.project)
    if not project.baseline:
        return _NOTHING
    moved, limits, parts = moved_departments(project, comparison.now.layout), project.moves, []
    spent, saving = cost_of_moving(project, moved), headline.saving(comparison)
    if limits and limits.most is not None:
        parts.append(f"{len(moved)} moved, of at most {limits.most}")
    if limits and limits.budget is not None:
        parts.append(f"{headline.money(spent)} spent on moves, of {headline.money(limits.budget)}")
    if saving and (payback := headline.payback(spent, saving)):
        parts.append(f"Moves pay back in {headline.duration(payback)}")
    return "\n".join(parts), "muted"


def _no_route(figures: Figures, where: str) -> str:
    """The panel is narrow, so its tooltip has the longer list."""
    if len(figures.no_route) == len(figures.routed) > _FLOWS_NAMED:
        if where:
            return f"No flow has a route in {where}: trace its aisles, and set it again"
        return "No flow has a route; all are counted centre to centre"
    return wording.no_route_note(figures, where, _FLOWS_NAMED)


def _show(label: QLabel, line: Line) -> None:
    text, tone = line
    label.setText(text)
    label.setVisible(bool(text))
    theme.set_tone(label, tone)
