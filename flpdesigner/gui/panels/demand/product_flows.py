"""The flows that come from products, listed under the typed ones."""

import heapq

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.panel import tool_button
from flpdesigner.gui.panels.sheet.frame import caption, strip
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.figure_table import FigureTable, Row
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.figures.numbers import format_number
from flpdesigner.io.tables.options import counted
from flpdesigner.model import Project
from flpdesigner.model.demand import ProductFlow
from flpdesigner.solvers.wording import listed

_LISTED = 300


def product_flows(project: Project) -> list[ProductFlow]:
    flows = project.resulting_flows[len(project.flows) :]
    return [f for f in flows if isinstance(f, ProductFlow) and f.amount and f.source != f.target]


class ProductFlows(QWidget):
    """The busiest first; while departments are selected, only theirs."""

    products_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._count = document, caption()
        self._flows: list[ProductFlow] = []
        self.table = FigureTable(("From", "To"), ("Trips", "Products"))
        self.table.setAccessibleName("Flows from products")
        for column in (2, 3):
            self.table.header().setSectionResizeMode(
                column, QHeaderView.ResizeMode.ResizeToContents
            )
        self.table.header().setStretchLastSection(False)
        tip = "Select the products that make this flow"
        self.go = tool_button("mdi6.arrow-right", tip, self._show_products, "Its products")
        self.go.setEnabled(False)
        stack(self, strip(self._count, self.go), self.table)
        self.table.picked.connect(self._pick)
        self.table.activated.connect(self._show_products)

    def refresh(self) -> None:
        document = self._document
        flows, chosen = product_flows(document.in_view()), set(document.selection)
        own = [f for f in flows if f.source in chosen or f.target in chosen] if chosen else flows
        self._flows = heapq.nlargest(_LISTED, own, key=lambda flow: flow.amount)
        part = f"{len(self._flows):,} of " * (len(self._flows) < len(flows))
        self._count.setText(f"{part}{counted(len(flows), 'flow')} from products")
        self.table.blockSignals(True)
        rows = [
            Row((f.source, f.target), (format_number(f.amount, 4), f"{len(f.products):,}"))
            for f in self._flows
        ]
        self.table.set_rows(rows, document.selected_flow or ())
        self.table.blockSignals(False)
        self.go.setEnabled(bool(self.table.selectedItems()))
        for number, flow in enumerate(self._flows):
            tip = plain_text.tooltip(
                listed(flow.products[:20]) + f"\nBy {flow.vehicle}" * bool(flow.vehicle)
            )
            if item := self.table.topLevelItem(number):
                for column in range(self.table.columnCount()):
                    item.setToolTip(column, tip)

    def _pick(self, names: tuple[str, ...]) -> None:
        self.go.setEnabled(bool(names))
        self._document.select_flow((names[0], names[1]) if names else None)

    def _show_products(self) -> None:
        for index in self.table.selectedIndexes()[:1]:
            self._document.select_flow(None)
            self._document.select_products(self._flows[index.row()].products)
            self.products_wanted.emit()
