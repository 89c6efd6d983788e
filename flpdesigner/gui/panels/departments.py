"""The table of departments, whose selection is the floor's."""

from collections.abc import Mapping

from PySide6.QtCore import QItemSelection, QItemSelectionModel

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.department_schema import DepartmentSchema
from flpdesigner.gui.panels.panel import Panel
from flpdesigner.gui.panels.sheet.frame import caption, row_buttons, strip, with_fault_bar
from flpdesigner.gui.panels.sheet.model import Cell, Place
from flpdesigner.gui.panels.sheet.record_view import RecordView
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.values import Column
from flpdesigner.gui.widgets import theme
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.drawing import style
from flpdesigner.io.tables.options import counted
from flpdesigner.model import Department
from flpdesigner.model.floor import floor_balance
from flpdesigner.model.product_edits import rerouting_note


class DepartmentModel(RecordModel[Department]):
    def __init__(self, document: Document) -> None:
        super().__init__(document, DepartmentSchema())
        self._swatches: dict[str, style.Swatch] = {}

    def refresh(self) -> None:
        self._swatches = style.department_swatches(self.document.project, theme.palette())
        super().refresh()

    def record_cell(self, record: Department, column: Column) -> Cell:
        cell = super().record_cell(record, column)
        if column.key == "name":
            pin = "mdi6.pin" if record.fixed else None
            return cell._replace(swatch=self._swatches[record.name].fill, icon=pin)
        if column.key == "colour":
            return cell._replace(swatch=self._swatches[record.name].fill)
        if column.key in ("max_aspect", "min_aspect", "min_side") and not record.area:
            return cell._replace(ink="disabled", tip="A fixed size has no use for shape limits")
        return cell

    def write(self, texts: Mapping[Place, str], verb: str = "Edit") -> None:
        if any(self.columns[place.column].key == "pinned" for place in texts):
            self.document.keep_preview()
        super().write(texts, verb)

    def remove(self, numbers: set[int]) -> None:
        before = self.document.project
        super().remove(numbers)
        after = self.document.project
        if gone := len(before.departments) - len(after.departments):
            flows = counted(len(before.flows) - len(after.flows), "flow")
            rules = counted(len(before.rules) - len(after.rules), "rule")
            self.document.message.emit(
                f"Deleted {counted(gone, 'department')}, {flows} and {rules}. "
                f"{rerouting_note(before, after)}".rstrip()
            )


class DepartmentsPanel(Panel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = RecordView(DepartmentModel(document), "Departments")
        self.summary = caption()
        self._following = False
        top = strip(self.summary, *row_buttons(self.table))
        stack(self, top, with_fault_bar(self.table))
        self.setFocusProxy(self.table)
        self.table.selectionModel().selectionChanged.connect(self._select_on_floor)
        document.selection_changed.connect(self._follow_floor)
        theme.changed.connect(self.refresh_if_visible)

    def refresh(self) -> None:
        project = self.document.project
        self.table.sheet.refresh()
        needed, _, _ = floor_balance(project)
        total = (style.format_length if project.rows else style.format_area)(needed, project.unit)
        count = counted(len(project.departments), "department")
        self.summary.setText(
            f"{count}, {'length' if project.rows else 'area'} {total}"
            if needed
            else "Type a name, or paste a list"
        )
        if self.table.hasFocus():  # A renamed department stays selected.
            self._select_on_floor()
        else:
            self._follow_floor()

    def _selected_names(self) -> list[str]:
        rows = (self.table.sheet.row(row) for row in sorted(self.table.selected_rows()))
        return [row.record.name for row in rows if row.record]

    def _select_on_floor(self) -> None:
        if not (self._following or self.table.sheet.resizing):
            self.document.select(self._selected_names())

    def _follow_floor(self) -> None:
        wanted, sheet = set(self.document.selection), self.table.sheet
        if not self.isVisible() or wanted == set(self._selected_names()):
            return
        rows = [n for n, row in enumerate(sheet.rows) if row.record and row.record.name in wanted]
        selection, flag = QItemSelection(), QItemSelectionModel.SelectionFlag
        for row in rows:
            selection.select(sheet.index(row, 0), sheet.index(row, sheet.columnCount() - 1))
        self._following = True
        if rows:
            first = sheet.index(rows[0], max(0, self.table.columnAt(0)))
            self.table.selectionModel().setCurrentIndex(first, flag.NoUpdate)
        self.table.selectionModel().select(selection, flag.ClearAndSelect)
        self._following = False
