"""The flows that cost most in the layout on the floor."""

import heapq

from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets.figure_table import FigureTable, Row
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.drawing.style import format_length, format_number
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.io.figures.tables import NO_ROUTE
from flpdesigner.model import flow_costs

_LISTED = 100


class CostliestFlows(FigureTable):
    def __init__(self, document: Document) -> None:
        super().__init__(("From", "To"), ("Amount", "Unit cost", "Distance", "Cost", "Share"))
        self._document = document
        self.setAccessibleName("Costliest flows")
        self._picked: tuple[str, ...] = ()
        self.picked.connect(self._select_flow)
        document.selected_flow_changed.connect(self._follow_selected_flow)
        Refresher(self, self._refresh, document.changed, document.scenario_in_view_changed)
        Refresher(self, self._refresh, document.preview_changed, milliseconds=400)

    def _select_flow(self, names: tuple[str, ...]) -> None:
        """A flow that another table has selected is not let go of."""
        before, self._picked = self._picked, names
        self._document.set_highlight(names)
        if names or self._document.selected_flow == before:
            self._document.select_flow((names[0], names[1]) if names else None)

    def _follow_selected_flow(self) -> None:
        if self._document.selected_flow != self._picked:
            self.clearSelection()

    def _refresh(self) -> None:
        project = self._document.in_view()
        costs = flow_costs(project, self._document.shown_layout or {})
        headline = headline_of(project)
        total, rows = headline.value(costs) or 1, []
        self.headerItem().setText(
            self.columnCount() - 2, f"{headline.caption} {headline.each_period}".strip()
        )
        for item in heapq.nlargest(_LISTED, costs, key=lambda each: headline.value([each])):
            (flow, distance, _, no_route), cost = item, headline.value([item])
            length = format_length(distance, project.unit)
            figures = (
                format_number(flow.amount),
                format_number(flow.unit_cost),
                f"{NO_ROUTE}; {length} direct" if no_route else length,
                headline.amount(cost),
                f"{cost / total:.1%}",
            )
            rows.append(Row((flow.source, flow.target), figures))
        self.set_rows(rows, self._picked)
