"""The table of a matrix. Its cells and the floor light each other up."""

from typing import Generic, TypeVar

from PySide6.QtCore import Qt

from flpdesigner.gui.panels.sheet.lighting import FloorLight
from flpdesigner.gui.panels.sheet.model import Cell, Place
from flpdesigner.gui.panels.sheet.painting import cell_width
from flpdesigner.gui.panels.sheet.pairs import PairModel
from flpdesigner.gui.panels.sheet.view import SheetView
from flpdesigner.gui.widgets import plain_text

M = TypeVar("M", bound=PairModel)

_LONGEST_ROW_NAME = "0" * 18
_LONGEST_TURNED_NAME = "0" * 11


class PairView(SheetView[M], Generic[M]):
    def __init__(self, sheet: M, title: str) -> None:
        super().__init__(sheet, title)
        self._corner = plain_text.label(sheet.corner, "muted")
        self._corner.setParent(self)
        self._corner.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._corner.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.across.setSectionResizeMode(self.across.ResizeMode.Fixed)
        FloorLight(self, self._names_at)
        sheet.document.selection_changed.connect(self._follow_selection)
        sheet.document.highlight_changed.connect(self.repaint_cells)

    def fit(self) -> None:
        metrics, names = self.fontMetrics(), self.sheet.names

        def width(text: str) -> int:
            return cell_width(Cell(text), metrics)

        longest = max(map(width, sorted(names, key=len)[-5:]), default=0)
        side = max(longest, width(self.sheet.corner))
        side = min(side, width(_LONGEST_ROW_NAME), self.width() * 3 // 10)
        least = max(cell_width(self.sheet.widest_cell(), metrics), self.down.defaultSectionSize())
        self.across.turned = turned = self.sheet.turned_headings and longest > least
        top = min(longest, width(_LONGEST_TURNED_NAME)) if turned else metrics.height() + 6
        self.across.set_depth(top)
        # Whole columns only, and none wider than is of use.
        room = self.room() - side
        count = max(1, min(len(names), room // least))
        column = max(
            least, min(room // count, 2 * least if turned else max(longest, least * 3 // 2))
        )
        side += max(0, room - count * column) if count < len(names) else 0
        self.across.setDefaultSectionSize(column)
        self.down.set_depth(side)
        self._corner.setGeometry(0, 0, side, top)
        self._corner.setVisible(bool(names))
        self.updateGeometries()

    def _names_at(self, place: Place) -> tuple[str, ...]:
        return () if place.row == place.column else self.sheet.pair(place)

    def _follow_selection(self) -> None:
        """Two departments chosen on the floor bring the cursor to their cell, one to its row."""
        if not self.isVisible():
            return
        index = self.sheet.project.index
        chosen = [index[name] for name in self.sheet.document.selection if name in index]
        if len(chosen) == 2:
            self.go_to(Place(*chosen))
        elif len(chosen) == 1:
            self.scrollTo(self.sheet.index(chosen[0], max(0, self.columnAt(0))))
        self.repaint_cells()
