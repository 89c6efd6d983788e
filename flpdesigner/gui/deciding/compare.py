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
from flpdesigner.gui.deciding.figures import FigureTable, Row
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.io.drawing.style import format_cost, format_number, printable
from flpdesigner.model import Project, check, flow_costs, layout_cost
from flpdesigner.model.candidates import Candidate, candidates, with_shown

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
        self._validity = plain_text.label(tone="warning")
        self.picture = LayoutView(project, first.layout)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.choice, 0, 0)
        grid.addWidget(self.use, 0, 1)
        grid.addWidget(self.cost, 1, 0)
        grid.addWidget(self._validity, 1, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.picture, 2, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(2, 1)

    @property
    def candidate(self) -> Candidate:
        return self._choices[self.choice.currentIndex()]

    def refresh(self, marked: tuple[str, ...]) -> None:
        layout = self.candidate.layout
        report = check(self._project, layout)
        self.cost.setText(format_cost(report.cost))
        self._validity.setText("" if report.valid else "Not valid")
        faults = "\n".join(each.message for each in report.violations[:10])
        self._validity.setToolTip(plain_text.tooltip(faults))
        self.use.setEnabled(layout != self._project.layout)
        self.picture.show_layout(self._project, layout, marked)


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
        left, right = self.left.candidate, self.right.candidate
        self.verdict.setText(_verdict(self._project, left, right))
        self.flows.set_rows(_differences(self._project, left, right))
        self._mark(())

    def _mark(self, names: tuple[str, ...]) -> None:
        self.left.refresh(names)
        self.right.refresh(names)

    def _use(self, candidate: Candidate) -> None:
        self._document.edit("Use Layout", with_shown(self._document.project, candidate.layout))
        self.accept()


def _verdict(project: Project, left: Candidate, right: Candidate) -> str:
    if set(left.layout) != set(right.layout):
        return "These layouts do not place the same departments, so their costs do not compare."
    (low, cheaper), (high, dearer) = sorted(
        (layout_cost(project, each.layout), printable(each.name)) for each in (left, right)
    )
    if high - low <= 1e-9 * high:
        return "Both cost the same."
    return (
        f"{cheaper} costs {format_number(high - low)} less than {dearer}, a saving of "
        f"{1 - low / high:.1%}. The flows that differ most:"
    )


def _differences(project: Project, left: Candidate, right: Candidate) -> list[Row]:
    both = left.layout.keys() & right.layout.keys()
    costs = (flow_costs(project, {n: each.layout[n] for n in both}) for each in (left, right))
    pairs = sorted(zip(*costs, strict=True), key=lambda pair: -abs(pair[0].cost - pair[1].cost))
    return [
        Row(
            (a.flow.source, a.flow.target),
            (
                format_number(a.cost),
                format_number(b.cost),
                "+" * (b.cost > a.cost) + format_number(b.cost - a.cost),
            ),
        )
        for a, b in pairs[:_FLOWS_LISTED]
        if abs(a.cost - b.cost) > 1e-6 * a.cost
    ]
