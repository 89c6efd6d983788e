"""The products with their routes, and the scenarios with their volumes."""

from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.demand.product_sheets import ProductList, StepSchema
from flpdesigner.gui.panels.demand.scenario_sheets import ScenarioSchema, VolumeList
from flpdesigner.gui.panels.panel import Panel, tool_button
from flpdesigner.gui.panels.sheet.frame import (
    RecordList,
    caption,
    row_buttons,
    strip,
    with_fault_bar,
)
from flpdesigner.gui.panels.sheet.lighting import FloorLight
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.stacking import split, stack
from flpdesigner.io.tables.options import counted

_NO_PRODUCTS = (
    "A product has a volume and a route, such as Gate > Store > Press, and its trips add to the "
    "flows. Type or paste some here, or import your routings."
)
_NO_SELECTION = "Select products to follow them on the floor, or one to see its steps."
_VOLUMES = "Volumes; type 150% or -20% to scale"


class ProductsPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._following = False
        self.table = RecordView(ProductList(document), "Products")
        self.click_out = tool_button(
            "mdi6.map-marker-path",
            "Click on the floor where the product goes next",
            document.route_wanted.emit,
            "Click out",
        )
        self._step_schema = StepSchema(document)
        self.steps = RecordList(document, self._step_schema, "Steps", self.click_out)
        self.scenarios = RecordView(RecordModel(document, ScenarioSchema()), "Scenarios")
        self.volumes = RecordView(VolumeList(document), "Volumes by scenario")
        self.summary, self._hint = caption(), plain_text.label(tone="muted", wrap=True)
        self._hint.setMargin(8)
        self.as_products = tool_button("mdi6.cube-outline", "Routes", self._turn, "Products")
        self.as_scenarios = tool_button(
            "mdi6.call-split", "Cases of demand, such as next year", self._turn, "Scenarios"
        )
        self._buttons = row_buttons(self.table), row_buttons(self.scenarios)
        self._arrange()
        self._turn()
        FloorLight(self.steps.view, self._place_of_step)
        for view in (self.table, self.volumes):
            view.selectionModel().selectionChanged.connect(self._select_products)
            view.clicked.connect(self._select_products)
        document.selected_products_changed.connect(self._follow_selection)

    def show_products(self) -> None:
        self.as_products.click()

    def show_scenarios(self) -> None:
        self.as_scenarios.click()

    def refresh(self) -> None:
        project = self.document.project
        if self.as_scenarios.isChecked():
            self.scenarios.sheet.refresh()
            self.volumes.sheet.refresh()
            self.summary.setText(counted(len(project.scenarios) or 1, "scenario"))
        else:
            self.table.sheet.refresh()
            self.summary.setText(counted(len(project.products), "product"))
        self._follow_selection()

    def _arrange(self) -> None:
        choice = QButtonGroup(self)
        for button in (self.as_products, self.as_scenarios):
            button.setCheckable(True)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
            choice.addButton(button)
        self.as_products.setChecked(True)
        products = stack(QWidget(), with_fault_bar(self.table), self._hint, stretched=0)
        (title := caption()).setText(_VOLUMES)
        title.setMargin(3)
        volumes = stack(QWidget(), strip(title), with_fault_bar(self.volumes))
        self._pages = QStackedWidget()
        self._pages.addWidget(split(products, self.steps, 0.5))
        self._pages.addWidget(split(with_fault_bar(self.scenarios), volumes, 0.37))
        buttons = self.as_products, self.as_scenarios, *self._buttons[0], *self._buttons[1]
        stack(self, strip(self.summary, *buttons), self._pages)

    def _turn(self) -> None:
        page = int(self.as_scenarios.isChecked())
        self._pages.setCurrentIndex(page)
        for number, buttons in enumerate(self._buttons):
            for button in buttons:
                button.setVisible(number == page)
        self.setFocusProxy(self.scenarios if page else self.table)
        self.refresh_if_visible()

    def _list(self) -> RecordView:
        return self.volumes if self.as_scenarios.isChecked() else self.table

    def _place_of_step(self, place: Place) -> tuple[str, ...]:
        record = self.steps.view.sheet.row(place.row).record
        return (record.step.at,) if record else ()

    def _chosen(self) -> tuple[str, ...]:
        return tuple(filter(None, map(self._name_in, sorted(self._list().selected_rows()))))

    def _name_in(self, row: int) -> str | None:
        sheet: RecordModel[Any] = self._list().sheet
        record = sheet.row(row).record
        return record and sheet.schema.value(record, "name")

    def _select_products(self) -> None:
        if not (self._following or self._list().sheet.resizing):
            self.steps.view.sheet.forget_typing()
            self.document.select_products(self._chosen())

    def _follow_selection(self) -> None:
        if not self.isVisible():
            return
        self._mark_rows()
        project = self.document.project
        alone = self._step_schema.product(project) is not None
        self.steps.setVisible(alone)
        self._hint.setVisible(not alone)
        self._hint.setText(_NO_SELECTION if project.products else _NO_PRODUCTS)
        if self.steps.isVisible():
            self.steps.refresh("No steps yet")

    def _mark_rows(self) -> None:
        """Select the rows of the products that were selected elsewhere."""
        view, names = self._list(), set(self.document.selected_products)
        if names == set(self._chosen()):
            return
        if view.hasFocus() or view.editor():  # A row that is being typed has become a product.
            self._select_products()
            return
        rows = [row for row in range(len(view.sheet.rows)) if self._name_in(row) in names]
        selection, index = QItemSelection(), view.sheet.index
        for row in rows:
            selection.select(index(row, 0), index(row, 0))
        self._following = True
        view.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._following = False
        if rows:
            view.scrollTo(index(rows[0], 0))
