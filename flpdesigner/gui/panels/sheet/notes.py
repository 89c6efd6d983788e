"""A table's mistakes: a bubble beside the cell, and a count below the table."""

from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from flpdesigner.gui.panels.panel import tool_button
from flpdesigner.gui.panels.sheet.model import Place, SheetModel
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.tables.options import counted

_WIDEST_BUBBLE = 280  # Pixels.
_MARGIN = 3


class Bubble(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.label = plain_text.label(wrap=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.label)
        self.hide()

    def show_beside(self, cell: QRect, message: str, *, above: bool) -> None:
        """Below the cell, or above it if wanted, wherever there is room."""
        room = self.parentWidget().rect()  # type: ignore[union-attr]
        self.label.setText(message)
        one_line = self.label.fontMetrics().horizontalAdvance(message) + 20
        width = min(one_line, _WIDEST_BUBBLE, room.width() - 2 * _MARGIN)
        height = self.heightForWidth(width)
        over, under = cell.top() - height - _MARGIN, cell.bottom() + _MARGIN
        top = over if over >= 0 and (above or under + height > room.height()) else under
        left = max(_MARGIN, min(cell.left(), room.width() - width - _MARGIN))
        self.setGeometry(left, min(top, room.height() - height), width, height)
        self.show()
        self.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(theme.colours().error))
            painter.setBrush(QColor(theme.colours().error_soft))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)


class FaultBar(QFrame):
    """Says that some of what the table shows is not in the project, wherever it is scrolled to."""

    wanted = Signal(Place)

    def __init__(self, sheet: SheetModel) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.setProperty("tone", "warning")
        self._sheet = sheet
        self._visited = -1
        self.label = plain_text.label(wrap=True)
        self.next = tool_button("mdi6.arrow-right", "Go to the next one", self._go_to_next)
        self.discard = tool_button("mdi6.close", "Discard what was not taken in", self._discard)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 1, 2, 1)
        layout.setSpacing(0)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.next)
        layout.addWidget(self.discard)
        self.hide()
        sheet.refreshed.connect(self._count)

    def _count(self) -> None:
        faults = [fault for _, fault in self._sheet.faults()]
        mistakes = sum(not fault.missing for fault in faults)
        if mistakes:
            self.label.setText(f"{counted(mistakes, 'cell')} not taken in")
        elif faults:
            many = f"{len(faults):,} unfinished rows are not in the project"
            self.label.setText(faults[0].message if len(faults) == 1 else many)
        theme.set_tone(self, "error" if mistakes else "warning")
        self.setVisible(bool(faults))

    def _go_to_next(self) -> None:
        places = [place for place, _ in self._sheet.faults()]
        self._visited = (self._visited + 1) % len(places)
        self.wanted.emit(places[self._visited])

    def _discard(self) -> None:
        self._sheet.discard([place for place, _ in self._sheet.faults()])
