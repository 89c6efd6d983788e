"""The table of a matrix. Its cells and the floor light each other up."""

from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QModelIndex, Qt
from PySide6.QtGui import QFocusEvent, QHideEvent

from flpdesigner.gui import plain_text
from flpdesigner.gui.panels.sheet.model import Cell, Index, Place, place_of
from flpdesigner.gui.panels.sheet.painting import cell_width
from flpdesigner.gui.panels.sheet.pairs import PairModel
from flpdesigner.gui.panels.sheet.view import SheetView

M = TypeVar("M", bound=PairModel)

_LONGEST_ROW_NAME = "0" * 18
_LONGEST_TURNED_NAME = "0" * 11


class PairView(SheetView[M], Generic[M]):
    _lit: tuple[str, ...] = ()

    def __init__(self, sheet: M, title: str) -> None:
        super().__init__(sheet, title)
        self._corner = plain_text.label(sheet.corner, "muted")
        self._corner.setParent(self)
        self._corner.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._corner.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.across.setSectionResizeMode(self.across.ResizeMode.Fixed)
        self.across.turned = sheet.turned_headings
        self.setMouseTracking(True)
        self.entered.connect(self._light)
        self.viewportEntered.connect(self._light_current)
        sheet.document.selection_changed.connect(self._follow_selection)
        sheet.document.highlight_changed.connect(self.repaint_cells)

    def fit(self) -> None:
        metrics, names = self.fontMetrics(), self.sheet.project.names

        def width(text: str) -> int:
            return cell_width(Cell(text), metrics)

        longest = max(map(width, (*sorted(names, key=len)[-5:], self.sheet.corner)))
        side = min(longest, width(_LONGEST_ROW_NAME), self.width() * 3 // 10)
        turned = self.sheet.turned_headings
        top = min(longest, width(_LONGEST_TURNED_NAME)) if turned else metrics.height() + 6
        self.down.set_depth(side)
        self.across.set_depth(top)
        self._corner.setGeometry(0, 0, side, top)
        self._corner.setVisible(bool(names))
        least = max(cell_width(self.sheet.widest_cell(), metrics), self.down.defaultSectionSize())
        room = self.room() - side
        # Whole columns only, and none wider than is of use.
        across = max(1, min(len(names), room // least))
        most = 2 * least if turned else max(least, side)
        self.across.setDefaultSectionSize(max(least, min(room // across, most)))
        self.updateGeometries()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._light_current()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._light_current()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if not self.editor() and event.reason() != Qt.FocusReason.PopupFocusReason:
            self._light(QModelIndex())

    def leaveEvent(self, event: QEvent) -> None:
        self._light_current()

    def hideEvent(self, event: QHideEvent) -> None:
        self._light(QModelIndex())

    def _light_current(self) -> None:
        self._light(self.currentIndex() if self.hasFocus() else QModelIndex())

    def _light(self, index: QModelIndex) -> None:
        """Light up a cell's pair on the floor. What another view lit is left alone."""
        document, before = self.sheet.document, self._lit
        valid = index.isValid() and index.row() != index.column() and not self.sheet.resizing
        self._lit = self.sheet.pair(place_of(index)) if valid else ()
        if self._lit or document.highlight == before:
            document.set_highlight(self._lit)

    def _follow_selection(self) -> None:
        """Two departments chosen on the floor bring the cursor to their cell, one to its row."""
        index = self.sheet.project.index
        chosen = [index[name] for name in self.sheet.document.selection if name in index]
        if not self.isVisible():
            return
        if len(chosen) == 2:
            self.go_to(Place(*chosen))
        elif len(chosen) == 1:
            self.scrollTo(self.sheet.index(chosen[0], max(0, self.columnAt(0))))
        self.repaint_cells()
