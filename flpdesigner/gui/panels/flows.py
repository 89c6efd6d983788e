"""The flows, as a list or a from-to matrix, and their vehicles."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QToolButton

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.demand.product_flows import ProductFlows
from flpdesigner.gui.panels.flow_sheets import FlowList, FlowMatrix
from flpdesigner.gui.panels.panel import Panel, tool_button
from flpdesigner.gui.panels.sheet.frame import caption, row_buttons, strip, with_fault_bar
from flpdesigner.gui.panels.sheet.lighting import FloorLight
from flpdesigner.gui.panels.sheet.pair_view import PairView
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.view import SheetView
from flpdesigner.gui.panels.transport_schemas import VehicleSchema
from flpdesigner.gui.widgets.stacking import split, stack
from flpdesigner.io.tables.options import counted


class FlowsPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._list = FlowList(document)
        self.table = RecordView(self._list, "List of flows")
        self.matrix = PairView(FlowMatrix(document), "From-to matrix")
        self.summary = caption()
        self.as_list = tool_button(
            "mdi6.format-list-bulleted", "One flow a line", self._turn, "List"
        )
        self.as_matrix = tool_button("mdi6.grid", "A from-to chart", self._turn, "Matrix")
        self.as_vehicles = tool_button(
            "mdi6.forklift", "Vehicles turn trips into hours and money", self._turn, "Vehicles"
        )
        self.vehicles = RecordView(RecordModel(document, VehicleSchema()), "Vehicles")
        self._vehicle_buttons = row_buttons(self.vehicles)
        self.add, self.delete = row_buttons(self.table)
        self._pages = QStackedWidget()
        choice = QButtonGroup(self)
        self._views: dict[QToolButton, SheetView[Any]] = {
            self.as_list: self.table,
            self.as_matrix: self.matrix,
            self.as_vehicles: self.vehicles,
        }
        for button, view in self._views.items():
            button.setCheckable(True)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)  # Room for the count.
            choice.addButton(button)
            self._pages.addWidget(with_fault_bar(view))
        self.as_list.setChecked(True)
        top = strip(self.summary, *self._views, self.add, self.delete, *self._vehicle_buttons)
        self.of_products = ProductFlows(document)
        stack(self, top, split(self._pages, self.of_products, 0.5))
        self._turn()
        FloorLight(self.table, self._list.names_at)
        for view in (self.table, self.matrix):
            view.selectionModel().currentChanged.connect(self._select_flow)
            view.clicked.connect(self._select_flow)
        document.selection_changed.connect(self._follow_selection)
        document.scenario_in_view_changed.connect(self.refresh_if_visible)

    def refresh(self) -> None:
        project, view = self.document.project, self._view()
        view.sheet.refresh()
        of_vehicles = view is self.vehicles
        records, noun = (project.vehicles, "vehicle") if of_vehicles else (project.flows, "flow")
        typed = "typed " * bool(project.products and not of_vehicles)
        self.summary.setText(counted(len(records), typed + noun))
        self.of_products.setVisible(bool(project.products) and view is self.table)
        if not self.of_products.isHidden():
            self.of_products.refresh()

    def _view(self) -> SheetView[Any]:
        return next(view for button, view in self._views.items() if button.isChecked())

    def _select_flow(self) -> None:
        view = self._view()
        if not view.hasFocus() or view.sheet.resizing or not (place := view.current()):
            return
        ends = self._list.names_at(place) if view is self.table else self.matrix.sheet.pair(place)
        flows = self.document.project.resulting_flows
        exists = any((flow.source, flow.target) == ends for flow in flows)
        self.document.select_flow((ends[0], ends[1]) if exists else None)

    def _follow_selection(self) -> None:
        if self.of_products.isVisible():
            self.of_products.refresh()
        if not self.table.isVisible():
            return
        names = self.document.selection
        if names and (row := self._list.first_row_of(names)) is not None:
            self.table.scrollTo(self._list.index(row, 0))
        self.table.repaint_cells()

    def _turn(self) -> None:
        view = self._view()
        self._pages.setCurrentIndex(list(self._views.values()).index(view))
        for button in (self.add, self.delete):
            button.setEnabled(view is self.table)
            button.setVisible(view is not self.vehicles)
        for button in self._vehicle_buttons:
            button.setVisible(view is self.vehicles)
        self.setFocusProxy(view)
        self.refresh_if_visible()
