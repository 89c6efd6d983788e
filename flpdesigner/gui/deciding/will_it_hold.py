"""Will it hold? The table of what each layout costs in every scenario."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.solving.scenario_task import ScenarioTask
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.drawing.style import printable
from flpdesigner.io.figures import robustness
from flpdesigner.io.figures.headline import UNNOTICED, headline_of
from flpdesigner.model import Project
from flpdesigner.model.baseline import without_drawn
from flpdesigner.model.candidates import with_shown
from flpdesigner.model.robustness import best_names
from flpdesigner.solvers.robustness import with_study

_SIDE_WIDTH = 270
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FEW_COLUMNS = 7  # More would be too narrow if they shared the width.


class WillItHold(QWidget):
    """A click on a line puts its layout on the floor; one on a figure also shows its scenario."""

    scenarios_wanted = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._priced: tuple[object, robustness.ScenarioValues] | None = None
        self.ask = QPushButton()
        self.ask.clicked.connect(self._ask)
        self.words = plain_text.label(wrap=True)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.words.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.table = table = QTableWidget()
        table.setAccessibleName("Costs by scenario")
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        table.cellClicked.connect(self._show)
        table.cellActivated.connect(self._show)
        self._arrange()
        signals = document.changed, document.scenario_in_view_changed, solving.changed
        Refresher(self, self._refresh, *signals, theme.changed)

    def _arrange(self) -> None:
        side, row = QWidget(), QHBoxLayout(self)
        side.setFixedWidth(_SIDE_WIDTH)
        column = QVBoxLayout(side)
        column.addWidget(self.ask)
        column.addWidget(self.words, 1)
        row.setSpacing(1)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(side)
        row.addWidget(self.table, 1)

    def _project(self) -> Project:
        """The project with what the running searches have found so far."""
        project, task = self._document.project, self._solving.task
        return with_study(project, task.study) if isinstance(task, ScenarioTask) else project

    def _ask(self) -> None:
        if isinstance(self._solving.task, ScenarioTask):
            self._solving.stop()
        elif len(self._document.project.scenarios) < 2:
            self.scenarios_wanted.emit()
        else:
            self._solving.compare_scenarios()

    def _refresh(self) -> None:
        project, running = self._project(), isinstance(self._solving.task, ScenarioTask)
        if self._priced is None or self._priced[0] is not project:
            self._priced = project, robustness.scenario_values(project)
        found, enough = self._priced[1], len(project.scenarios) > 1
        self.ask.setText("Stop" if running else "Will It Hold?" if enough else "Add Scenarios")
        self.words.setText(robustness.verdict(project, found) or self._advice(project, found))
        self._fill(project, found)

    def _advice(self, project: Project, found: robustness.ScenarioValues) -> str:
        if isinstance(task := self._solving.task, ScenarioTask):
            return task.activity
        if len(project.scenarios) < 2:
            return "With two or more scenarios of demand, this shows the price of a robust layout."
        stored = {each.name for each in project.alternatives} & set(best_names(project))
        if stored - {each.name for each in found.layouts}:
            return "Some layouts no longer fit the project; ask again."
        seconds = self._solving.choices.time_limit
        return f"Searches a layout for each scenario and one for their mix, {seconds:g} s each."

    def _fill(self, project: Project, found: robustness.ScenarioValues) -> None:
        report, table = robustness.robustness_table(project, found), self.table
        header = report.header if report.rows else ()
        table.setRowCount(len(report.rows))
        table.setColumnCount(len(header))
        for column, title in enumerate(header):
            item = QTableWidgetItem(printable(title))
            item.setTextAlignment(_RIGHT if column else Qt.AlignmentFlag.AlignLeft)
            item.setToolTip(robustness.REGRET_MEANING * (title == robustness.REGRET))
            table.setHorizontalHeaderItem(column, item)
        modes = QHeaderView.ResizeMode
        few = len(header) <= _FEW_COLUMNS
        table.horizontalHeader().setSectionResizeMode(
            modes.Stretch if few else modes.ResizeToContents
        )
        headline, colours, extras = headline_of(project), theme.colours(), found.extras
        viewed = 1 + _cases(project).index(self._document.scenario_in_view)
        for row, (each, cells) in enumerate(zip(found.layouts, report.rows, strict=True)):
            items = [QTableWidgetItem(printable(each.name))]
            for value, extra in zip(found.values[row].tolist(), extras[row].tolist(), strict=True):
                more = f" (+{extra:.1%})" if extra >= UNNOTICED else ""
                items.append(QTableWidgetItem(headline.amount(value) + more))
                if len(report.rows) > 1 and not more:
                    items[-1].setForeground(QColor(colours.good))
            items += [QTableWidgetItem(f"{worst:.1f}") for worst in cells[len(items) :]]
            shown = self._document.project.layout == without_drawn(project, each.layout)
            for column, item in enumerate(items):
                if column:
                    item.setTextAlignment(_RIGHT)
                if shown and column in (0, viewed):
                    item.setBackground(QColor(colours.accent_soft))
                table.setItem(row, column, item)

    def _show(self, row: int, column: int) -> None:
        assert self._priced is not None
        document, layout = self._document, self._priced[1].layouts[row].layout
        cases = _cases(document.project)
        document.edit("Use Layout", with_shown(self._project(), layout), merge_key=self)
        if 0 < column <= len(cases):
            document.view_scenario(cases[column - 1])


def _cases(project: Project) -> list[str | None]:
    """The scenario of each column of figures; None for the mix."""
    return [*(scenario.name for scenario in project.scenarios), None]
