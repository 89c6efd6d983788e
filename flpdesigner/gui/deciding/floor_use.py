"""How the layout uses each floor, and the trips through each doorway and lift."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text
from flpdesigner.gui.widgets.figure_table import RIGHT
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.gui.widgets.stacking import stack
from flpdesigner.io.drawing.style import printable
from flpdesigner.io.figures import floors
from flpdesigner.io.figures.headline import DIGITS
from flpdesigner.io.figures.tables import ReportTable, cell_text, text_columns
from flpdesigner.model.baseline import against_baseline
from flpdesigner.model.geometry import only

_LISTED = 200
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class _FloorUseTable(QTreeWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.header().setStretchLastSection(False)

    def show_table(self, table: ReportTable | None) -> None:
        self.clear()
        self.setVisible(bool(table and table.rows))
        if not (table and table.rows):
            return
        self.setColumnCount(len(table.header))
        self.setHeaderLabels(list(table.header))
        items = [
            QTreeWidgetItem(self, [printable(cell_text(cell, DIGITS)) for cell in row])
            for row in table.rows[:_LISTED]
        ]
        words, modes = text_columns(table), QHeaderView.ResizeMode
        for column in range(len(table.header)):
            mode = modes.Stretch if column in words else modes.ResizeToContents
            self.header().setSectionResizeMode(column, mode)
            for item in (self.headerItem(), *items):
                item.setTextAlignment(column, _LEFT if column in words else RIGHT)


class FloorUse(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.areas, self.passages = (
            _FloorUseTable("Use of the floor"),
            _FloorUseTable("Doorways and lifts"),
        )
        self.note = plain_text.label(tone="muted", wrap=True)
        self.note.setMargin(6)
        tables = QWidget()
        row = QHBoxLayout(tables)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.areas, 5)
        row.addWidget(self.passages, 4)
        stack(self, tables, self.note, stretched=0)
        self.setFocusProxy(self.areas)
        Refresher(self, self._refresh, document.changed, document.scenario_in_view_changed)

    def _refresh(self) -> None:
        project = self._document.in_view()
        areas = passages = None
        note = "Rows have no floor to divide." if project.rows else "There is no layout yet."
        if project.layout and not project.rows:
            comparison = against_baseline(project, only(project.names, project.layout))
            several = len(project.floors) > 1
            areas = (
                floors.by_floor_table(comparison.now) if several else floors.floor_table(comparison)
            )
            passages = floors.passage_table(comparison)
            note = floors.WASTE_MEANING if project.aisles else ""
        self.areas.show_table(areas)
        self.passages.show_table(passages)
        self.note.setText(note)
        self.note.setVisible(bool(note))
