"""What is worth moving: the limits, the curve, and the moves of the layout on the floor."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from flpdesigner.gui.deciding.move_limits import MoveLimits
from flpdesigner.gui.deciding.plots import Chart
from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.form import scrolling
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.solving.move_tasks import CurveTask
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.choice import Choice
from flpdesigner.gui.widgets.figure_table import FigureTable, Row
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.figures import moves as worth
from flpdesigner.io.figures.numbers import format_number
from flpdesigner.model import Layout, Project
from flpdesigner.model.figures import Figures
from flpdesigner.model.move_curve import (
    Against,
    MovePoint,
    point_shown,
    points_of,
    rising,
    staircase,
    stored_figures,
    with_curve,
    with_point_shown,
)

_LIVE_MILLISECONDS = 300
_LIMITS_WIDTH = 270


class CurveChart(Chart):
    """The arrow keys go from point to point."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__("Saving against moves")
        self.curve: list[MovePoint] = []
        self._shown = -1
        self._line = pg.PlotCurveItem(antialias=True)
        self.dots = pg.ScatterPlotItem(pen=None, hoverable=True, hoverSize=15, tip=None)
        self.dots.sigClicked.connect(lambda _, dots: self.picked.emit(self.curve[dots[0].index()]))
        self.dots.sigHovered.connect(self._hover)
        self.addItem(self._line)
        self.addItem(self.dots)

    def draw(self, points: Sequence[MovePoint], against: Against, shown: Layout | None) -> None:
        colours = theme.colours()
        self.label_axes(worth.EFFORTS[against], worth.SAVING)
        self.curve = rising(points, against)
        marked = [point.layout == shown for point in self.curve]
        self._shown = marked.index(True) if any(marked) else -1
        spots = worth.spots_of(self.curve, against)
        steps = staircase(spots)
        self._line.setData(
            [x for x, _ in steps], [y for _, y in steps], pen=pg.mkPen(colours.accent, width=2)
        )
        self.dots.setData(
            x=[x for x, _ in spots],
            y=[y for _, y in spots],
            size=[15 if on else 10 for on in marked],
            brush=[pg.mkBrush(colours.warning if on else colours.accent) for on in marked],
        )
        right, top = (max([1, *(spot[k] for spot in spots)]) for k in range(2))
        self.setXRange(0, right, padding=0.04)
        self.setYRange(min([0, *(y for _, y in spots)]), top, padding=0.1)
        # Half a department cannot move.
        whole = [[(k, str(k)) for k in range(0, int(right) + 1, 1 + int(right) // 20)]]
        self.getAxis("bottom").setTicks(whole if against == "number" else None)

    def keyPressEvent(self, event: Any) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(event.key())
        if step is None:
            event.ignore()
        elif 0 <= self._shown + step < len(self.curve):
            self._shown += step
            self.picked.emit(self.curve[self._shown])

    def _hover(self, _item: Any, dots: Any, _event: Any) -> None:
        point = self.curve[dots[0].index()] if len(dots) else None
        tip = f"{worth.point_text(point)}\n{', '.join(point.moved)}".strip() if point else ""
        self.setToolTip(plain_text.tooltip(tip))
        self.setCursor(Qt.CursorShape.PointingHandCursor if point else Qt.CursorShape.ArrowCursor)


class WorthMoving(QWidget):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._stored: tuple[Project | None, list[Figures]] = None, []
        self.limits, self.chart = MoveLimits(document, solving), CurveChart()
        self.against = Choice({"number": "Number of moves", "cost": "Cost of moving"}, wide=True)
        self.against.setAccessibleName("Draw the saving against")
        self.limits.rows.insertRow(1, plain_text.label("Chart against", "muted"), self.against)
        self.headline = plain_text.label(wrap=True)
        self.headline.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.headline.setMargin(6)
        self.list = FigureTable(["What moves", "How"], ["Cost of moving"])
        self.list.setAccessibleName("Moves")
        self._arrange()
        self.chart.picked.connect(self._show)
        self.list.picked.connect(lambda names: document.set_highlight(names[:1]))
        signals = document.changed, solving.changed, theme.changed, self.against.activated
        Refresher(self, self._refresh, *signals)
        Refresher(self, self._refresh, solving.improved, milliseconds=_LIVE_MILLISECONDS)

    def _arrange(self) -> None:
        left, right, row = scrolling(self.limits), QVBoxLayout(), QHBoxLayout(self)
        left.setFixedWidth(_LIMITS_WIDTH)
        right.addWidget(self.headline)
        right.addWidget(self.list, 1)
        row.setSpacing(1)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(left)
        row.addWidget(self.chart, 3)
        row.addLayout(right, 2)

    def _refresh(self) -> None:
        project, task = self._document.project, self._solving.task
        if self._stored[0] is not project:
            self._stored = project, stored_figures(project)
        stored = self._stored[1]
        points = task.points if isinstance(task, CurveTask) else points_of(project, stored)
        priced = any(department.move_cost for department in project.departments)
        self.against.setEnabled(priced)
        self.against.set_value(self.against.value() if priced else "number")
        self.chart.draw(points, self.against.value(), project.layout)
        point = point_shown(project, project.layout, stored) if project.layout else None
        moves = worth.move_list(project, point).rows if point else []
        self.list.set_rows(
            [
                Row((str(name), str(how)), (format_number(float(cost[0] or 0)) if cost else "",))
                for name, how, _, _, _, _, *cost in moves
            ]
        )
        self.list.setColumnHidden(2, not priced)
        self.headline.setText(self._headline(point, points, len(stored)))

    def _headline(self, point: MovePoint | None, points: Sequence[MovePoint], valid: int) -> str:
        project = self._document.project
        said = [f"{worth.point_text(point)}."] if point else []
        if points:
            said += [] if point and point.moved else ["Click a point to see its layout."]
            said.append(worth.reference_note(project))
        stale = sum(each.on_curve for each in project.alternatives) > valid
        if stale and project.baseline and not self._solving.task:
            said.append("Some points no longer fit the project; ask again.")
        return " ".join(filter(None, said))

    def _show(self, point: MovePoint) -> None:
        document, task = self._document, self._solving.task
        project = document.project
        if isinstance(task, CurveTask):
            project = with_curve(project, [*(p for p in task.points if p is not point), point])
        shown = with_point_shown(project, point)
        document.edit("Use Layout", shown, merge_key=self)
        if shown.moves != project.moves:
            document.message.emit("The limits on moves were raised to allow this layout.")
