"""The flows that cost most in the layout on the floor."""

import heapq

from flpdesigner.gui.deciding.figures import FigureTable, Row
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.drawing.style import format_length, format_number
from flpdesigner.model import flow_costs

_LISTED = 100


class CostliestFlows(FigureTable):
    def __init__(self, document: Document) -> None:
        super().__init__(("From", "To"), ("Amount", "Unit cost", "Distance", "Cost", "Share"))
        self._document = document
        self.setAccessibleName("Costliest flows")
        self.picked.connect(document.set_highlight)
        Refresher(self, self._refresh, document.changed)
        Refresher(self, self._refresh, document.preview_changed, milliseconds=400)

    def _refresh(self) -> None:
        project = self._document.project
        costs = flow_costs(project, self._document.shown_layout or {})
        total = sum(each.cost for each in costs) or 1
        rows = []
        for flow, distance, cost, _ in heapq.nlargest(_LISTED, costs, key=lambda each: each.cost):
            figures = (
                format_number(flow.amount),
                format_number(flow.unit_cost),
                format_length(distance, project.unit),
                format_number(cost),
                f"{cost / total:.1%}",
            )
            rows.append(Row((flow.source, flow.target), figures))
        self.set_rows(rows)
