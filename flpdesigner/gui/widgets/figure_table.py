"""A read-only table in which each row gives figures about some departments."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from flpdesigner.io.drawing.style import printable

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Row(NamedTuple):
    names: tuple[str, ...]
    figures: tuple[str, ...]


class FigureTable(QTreeWidget):
    picked = Signal(object)  # The names in the selected row.

    def __init__(self, name_headings: Sequence[str], figure_headings: Sequence[str]) -> None:
        super().__init__()
        self._rows: list[Row] = []
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setHeaderLabels([*name_headings, *figure_headings])
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self._figure_columns = range(len(name_headings), self.columnCount())
        self._align(self.headerItem())
        self.itemSelectionChanged.connect(self._pick)

    def set_rows(self, rows: list[Row], picked: tuple[str, ...] = ()) -> None:
        self.clear()
        self._rows = rows
        for row in rows:
            item = QTreeWidgetItem(self, [*map(printable, row.names), *row.figures])
            self._align(item)
            if row.names == picked and not self.selectedItems():
                self.setCurrentItem(item)

    def _align(self, item: QTreeWidgetItem) -> None:
        for column in self._figure_columns:
            item.setTextAlignment(column, RIGHT)

    def _pick(self) -> None:
        selected = self.selectedIndexes()
        self.picked.emit(self._rows[selected[0].row()].names if selected else ())
