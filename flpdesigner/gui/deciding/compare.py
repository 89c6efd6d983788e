"""Two layouts side by side, and the flows that make the difference."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from flpdesigner.gui.canvas import LayoutView
from flpdesigner.gui.document import Document
from flpdesigner.gui.manual import add_help
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.gui.widgets.figure_table import FigureTable, Row
from flpdesigner.io.drawing.style import format_area, format_number, printable
from flpdesigner.io.figures import wording
from flpdesigner.io.figures.floors import floor_parts
from flpdesigner.io.figures.headline import Headline, Saving, headline_of
from flpdesigner.io.figures.tables import NO_ROUTE
from flpdesigner.model import Project, check
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.candidates import Candidate, candidates, figures_of, is_shown, with_shown
from flpdesigner.model.cost import FlowCost
from flpdesigner.model.figures import Figures

_FLOWS_LISTED = 50


class _Side(QWidget):
    def __init__(self, project: Project, choices: list[Candidate], first: Candidate) -> None:
        super().__init__()
        self._project, self._choices = project, choices
        self.choice = Choice({i: printable(each.name) for i, each in enumerate(choices)})
        self.choice.setAccessibleName("Layout")
        self.choice.setCurrentIndex(choices.index(first))
        self.use = QPushButton("Put on the Floor", autoDefault=False)
        self.cost = plain_text.heading(scale=1.5)
        self.totals = plain_text.label(tone="muted", wrap=True)
        self.no_route = plain_text.label(tone="warning", wrap=True)
        self._validity = plain_text.label(tone="warning")
        self.picture = LayoutView(project, first.layout)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.choice, 0, 0)
        grid.addWidget(self.use, 0, 1)
        grid.addWidget(self.cost, 1, 0)
        grid.addWidget(self._validity, 1, 1, Qt.AlignmentFlag.AlignRight)
        for row, widget in enumerate((self.totals, self.no_route, self.picture), 2):
            grid.addWidget(widget, row, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(4, 1)

    @property
    def candidate(self) -> Candidate:
        return self._choices[self.choice.currentIndex()]

    @property
    def figures(self) -> Figures:
        return figures_of(self._project, self.candidate)

    def refresh(self, marked: tuple[str, ...]) -> None:
        figures = self.figures
        project, layout = figures.project, figures.layout
        report = check(project, layout)
        self.totals.setText(_totals(figures))
        self.no_route.setText(wording.no_route_note(figures))
        for label in (self.totals, self.no_route):
            label.setVisible(bool(label.text()))
        self.cost.setText(wording.headline_text(figures))
        self._validity.setText("" if report.valid else "Not valid")
        faults = "\n".join(each.message for each in report.violations[:10])
        self._validity.setToolTip(plain_text.tooltip(faults))
        self.use.setEnabled(not is_shown(self._project, self.candidate))
        self.picture.show_layout(project, layout, tuple(name for name in marked if name in layout))


class CompareDialog(QDialog):
    """It begins with the `chosen` layouts; failing those, the one on the floor and the baseline."""

    def __init__(self, document: Document, chosen: Sequence[Candidate], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare Layouts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._project = document, document.project
        choices = candidates(self._project)
        shown = [c for c in choices if c.layout == self._project.layout and c.kind != "baseline"]
        first, *others = dict.fromkeys([*chosen, *shown, *choices])
        second = next((each for each in others if each.layout != first.layout), others[0])
        self.left, self.right = (_Side(self._project, choices, each) for each in (first, second))
        self.verdict = plain_text.label(wrap=True)
        self.flows = FigureTable(("From", "To"), ("Cost, left", "Cost, right", "Difference"))
        self.flows.picked.connect(self._mark)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        add_help(self, buttons, "reference/editor.md#deciding")
        buttons.rejected.connect(self.reject)
        sides = QHBoxLayout()
        sides.setSpacing(24)
        for side in (self.left, self.right):
            sides.addWidget(side, 1)
            side.choice.currentIndexChanged.connect(self._refresh)
        self.left.use.clicked.connect(lambda: self._use(self.left.candidate))
        self.right.use.clicked.connect(lambda: self._use(self.right.candidate))
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addLayout(sides, 3)
        column.addWidget(self.verdict)
        column.addWidget(self.flows, 1)
        column.addWidget(buttons)
        self.resize(parent.window().size() * 0.88)
        self._refresh()

    def _refresh(self) -> None:
        left, right = self.left.figures, self.right.figures
        names = (printable(side.candidate.name) for side in (self.left, self.right))
        self.verdict.setText(_verdict(*zip((left, right), names, strict=True)))
        self.flows.set_rows(_differences(left, right))
        self._mark(())

    def _mark(self, names: tuple[str, ...]) -> None:
        self.left.refresh(names)
        self.right.refresh(names)

    def _use(self, candidate: Candidate) -> None:
        self._document.edit("Use Layout", with_shown(self._document.project, candidate.layout))
        self.accept()


def _totals(figures: Figures) -> str:
    parts = [
        f"{title} {format_number(v, 3)}" for title, v in wording.period_totals(figures).items()
    ]
    if figures.project.aisles and (split := figures.floor):
        unit, areas = figures.project.unit, floor_parts(split, figures.waste)
        parts += [
            f"{part} {format_area(areas[part], unit)}"
            for part in ("Aisles", "Usable spare", "Waste")
        ]
    return "  ·  ".join(parts)


def _verdict(left: tuple[Figures, str], right: tuple[Figures, str]) -> str:
    if left[0].unplaced != right[0].unplaced:
        return "These layouts do not place the same departments, so their costs do not compare."
    headline = headline_of(left[0].project)
    (low, cheaper), (high, dearer) = sorted(
        (left, right), key=lambda side: headline.value(side[0].flows)
    )
    comparison = Comparison(low, high)
    if (low.no_route or high.no_route) and not comparison.fair:
        return "Flows have no route, so these costs do not compare."
    if abs(high.cost - low.cost) <= 1e-9 * high.cost:
        return "Both cost the same."
    least = "at least " * comparison.at_least
    saving = Saving(headline.value(high.flows), headline.value(low.flows))
    return (
        f"{cheaper} costs {least}{headline.text(saving.amount)} less than {dearer}, "
        f"a saving of {least}{saving.share:.1%}. The flows that differ most:"
    )


def _differences(left: Figures, right: Figures) -> list[Row]:
    headline = headline_of(left.project)
    others = {item.flow: item for item in right.flows}
    pairs = [(a, b) for a in left.flows if (b := others.get(a.flow))]
    pairs = [
        (a, b) for a, b in pairs if a.no_route != b.no_route or abs(a.cost - b.cost) > 1e-6 * a.cost
    ]
    pairs.sort(key=lambda pair: -abs(pair[0].cost - pair[1].cost))
    return [
        Row((a.flow.source, a.flow.target), _costs(a, b, headline))
        for a, b in pairs[:_FLOWS_LISTED]
    ]


def _costs(a: FlowCost, b: FlowCost, headline: Headline) -> tuple[str, ...]:
    left, right = headline.value([a]), headline.value([b])
    costs = (
        NO_ROUTE if item.no_route else headline.amount(value)
        for item, value in ((a, left), (b, right))
    )
    difference = "+" * (right > left) + headline.amount(right - left)
    return *costs, "" if a.no_route or b.no_route else difference
