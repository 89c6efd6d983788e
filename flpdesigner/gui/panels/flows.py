"""The flows, as a list or a from-to matrix."""

from PySide6.QtWidgets import QButtonGroup, QStackedWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.flow_sheets import FlowList, FlowMatrix
from flpdesigner.gui.panels.panel import Panel, tool_button
from flpdesigner.gui.panels.sheet.frame import caption, row_buttons, strip, with_fault_bar
from flpdesigner.gui.panels.sheet.lighting import FloorLight
from flpdesigner.gui.panels.sheet.pair_view import PairView
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.widgets.stacking import stack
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
        self.add, self.delete = row_buttons(self.table)
        self._pages = QStackedWidget()
        choice = QButtonGroup(self)
        for button, view in ((self.as_list, self.table), (self.as_matrix, self.matrix)):
            button.setCheckable(True)
            choice.addButton(button)
            self._pages.addWidget(with_fault_bar(view))
        self.as_list.setChecked(True)
        top = strip(self.summary, self.as_list, self.as_matrix, self.add, self.delete)
        stack(self, top, self._pages)
        self.setFocusProxy(self.table)
        FloorLight(self.table, self._list.names_at)
        document.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        (self.matrix if self.as_matrix.isChecked() else self.table).sheet.refresh()
        self.summary.setText(counted(len(self.document.project.flows), "flow"))

    def _follow_selection(self) -> None:
        if not self.table.isVisible():
            return
        names = self.document.selection
        if names and (row := self._list.first_row_of(names)) is not None:
            self.table.scrollTo(self._list.index(row, 0))
        self.table.repaint_cells()

    def _turn(self) -> None:
        matrix = self.as_matrix.isChecked()
        self._pages.setCurrentIndex(matrix)
        for button in (self.add, self.delete):
            button.setEnabled(not matrix)
        self.setFocusProxy(self.matrix if matrix else self.table)
        self.refresh()
