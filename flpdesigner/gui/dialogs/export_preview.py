"""The export dialog's preview: a picture, the start of a table, or why there is neither."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QStackedWidget, QTableWidget, QTableWidgetItem, QWidget

from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.drawing import style
from flpdesigner.io.figures.tables import Cell, ReportTable

_MARGIN = 14


class PreviewPane(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(420, 320)
        self.picture = _Picture()
        self.table = QTableWidget()
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.refusal = plain_text.label(tone="error", wrap=True)
        self.refusal.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.refusal.setMargin(_MARGIN)
        for widget in (self.picture, self.table, self.refusal):
            self.addWidget(widget)

    def show_content(self, content: bytes | ReportTable) -> None:
        if isinstance(content, ReportTable):
            self._fill_table(content)
            self.setCurrentWidget(self.table)
        else:
            self.picture.image = QImage.fromData(content)
            self.picture.update()
            self.setCurrentWidget(self.picture)

    def show_refusal(self, text: str) -> None:
        self.refusal.setText(text)
        self.setCurrentWidget(self.refusal)

    def _fill_table(self, table: ReportTable) -> None:
        self.table.setRowCount(len(table.rows))
        self.table.setColumnCount(len(table.header))
        self.table.setHorizontalHeaderLabels(table.header)
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                self.table.setItem(row, column, _item(cell))
        self.table.resizeColumnsToContents()


def _item(cell: Cell) -> QTableWidgetItem:
    if cell is None or isinstance(cell, str):
        return QTableWidgetItem(style.printable(cell or "")[:60])
    item = QTableWidgetItem(style.format_number(cell))
    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().hover))
            if self.image.isNull():
                return
            ratio = self.devicePixelRatioF()
            room = self.rect().adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN).size() * ratio
            # Scaled here, since QPainter would drop thin lines when it shrinks an image.
            image = self.image.scaled(
                room, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            place = QRectF(0, 0, image.width() / ratio, image.height() / ratio)
            place.moveCenter(QRectF(self.rect()).center())
            painter.drawImage(place, image)
            painter.setPen(QColor(theme.colours().border))
            painter.drawRect(place)
