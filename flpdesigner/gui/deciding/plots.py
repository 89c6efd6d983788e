"""Cost over time, and distance against flow. Slow to import, so the window does it late."""

import heapq
from typing import Any

import pyqtgraph as pg
from PySide6.QtWidgets import QHBoxLayout, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.solving import Solving
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.drawing.style import format_length, format_number
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.model import flow_costs
from flpdesigner.model.baseline import baseline_figures
from flpdesigner.model.cost import FlowCost

_MOST_POINTS = 600  # The heaviest flows; more would only be a slower smudge.
_LIVE_MILLISECONDS = 400
_LEAST_SPAN = 0.01  # Of the cost, or a gain in the last digits would fill the chart.


class _Axis(pg.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [format_number(round(value / spacing) * spacing, 6) for value in values]


class Chart(pg.PlotWidget):
    def __init__(self, name: str) -> None:
        # The menu is off because its SVG export crashes with recent versions of Qt.
        axes = {side: _Axis(side) for side in ("left", "bottom")}
        super().__init__(axisItems=axes, enableMenu=False)
        self.setAccessibleName(name)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.plotItem.setContentsMargins(6, 10, 14, 2)
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=1, maxTextLevel=1)

    def label_axes(self, bottom: str, left: str) -> None:
        colours = theme.colours()
        self.setBackground(colours.surface)
        for side, text in (("bottom", bottom), ("left", left)):
            axis = self.getAxis(side)
            axis.setPen(colours.disabled)
            axis.setTextPen(colours.muted)
            axis.setLabel(text, color=colours.muted)

    def show_scales(self, shown: bool) -> None:
        """An empty chart would keep those of the last project."""
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(showValues=shown)


class ProgressChart(Chart):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__("Cost over time")
        self._document, self._solving = document, solving
        self.curve = pg.PlotCurveItem(antialias=True)
        self._baseline = pg.InfiniteLine(angle=0, label="baseline", labelOpts={"position": 0.9})
        self.addItem(self.curve)
        self.addItem(self._baseline, ignoreBounds=True)
        signals = solving.changed, solving.improved, theme.changed
        self._refresher = Refresher(self, self._refresh, *signals, milliseconds=_LIVE_MILLISECONDS)

    def _refresh(self) -> None:
        colours, project, search = theme.colours(), self._document.project, self._solving.search
        headline = headline_of(project).for_costs
        self.label_axes("Seconds of searching", headline.value_unit or "Best cost")
        seconds, costs = [], []
        if search and (history := self._solving.history):
            # A cost holds until the next improvement, or until now.
            times = [time for time, _ in history] + [search.search_seconds]
            for (time, cost), until in zip(history, times[1:], strict=True):
                seconds += [time, max(time, until)]
                costs += [headline.of_cost(cost)] * 2
            self.setXRange(0, seconds[-1])
            self.setYRange(min(costs), max(*costs, min(costs) * (1 + _LEAST_SPAN)) or 1)
        self.show_scales(bool(costs))
        self.curve.setData(seconds, costs, pen=pg.mkPen(colours.accent, width=2))
        today = baseline_figures(project) if costs else None
        self._baseline.setVisible(bool(today and not (today.no_route or today.unplaced)))
        self._baseline.setPos(headline.of_cost(today.cost) if today else 0)
        self._baseline.setPen(colours.muted, dash=[4, 4])
        self._baseline.label.setColor(colours.muted)
        if search and search is self._solving.task:
            self._refresher.request()


class FlowChart(Chart):
    """In a good layout the heavy flows, to the right, lie low."""

    def __init__(self, document: Document) -> None:
        super().__init__("Distance against flow")
        self._document = document
        self.flows: list[FlowCost] = []
        self.points = pg.ScatterPlotItem(size=7, pen=None, hoverable=True, hoverSize=11, tip=None)
        self.points.sigHovered.connect(self._hover)
        self.addItem(self.points)
        Refresher(
            self, self._refresh, document.changed, document.scenario_in_view_changed, theme.changed
        )
        Refresher(self, self._refresh, document.preview_changed, milliseconds=_LIVE_MILLISECONDS)

    def _refresh(self) -> None:
        project = self._document.in_view()
        unit = f" ({project.unit})" if project.unit else ""
        self.label_axes(
            "Flow (cost per unit of distance)" if project.vehicles else "Flow (amount × unit cost)",
            f"Distance{unit}",
        )
        costs = flow_costs(project, self._document.shown_layout or {})
        self.flows = heapq.nlargest(_MOST_POINTS, costs, key=lambda each: project.weight(each.flow))
        self.show_scales(bool(self.flows))
        self.points.setData(
            x=[project.weight(each.flow) for each in self.flows],
            y=[each.distance for each in self.flows],
            brush=pg.mkBrush(theme.colours().accent + "a0"),
        )

    def _hover(self, _item: Any, points: Any, _event: Any) -> None:
        names: tuple[str, ...] = ()
        tip = ""
        if len(points):
            item, headline = self.flows[points[0].index()], headline_of(self._document.project)
            flow, distance, _, no_route = item
            names = flow.source, flow.target
            length = format_length(distance, self._document.project.unit)
            tip = (
                f"{flow.source} → {flow.target}\n{length}, {headline.text(headline.value([item]))}"
            )
            tip += "\nIt has no route, and is counted centre to centre." * no_route
        self.setToolTip(plain_text.tooltip(tip))
        self._document.set_highlight(names)


class Charts(QWidget):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self.progress, self.flows = ProgressChart(document, solving), FlowChart(document)
        row = QHBoxLayout(self)
        row.setSpacing(1)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.progress, 1)
        row.addWidget(self.flows, 1)
