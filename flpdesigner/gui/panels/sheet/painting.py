"""Draws cells and headings straight from the model: one call each, where Qt would make seven."""

from PySide6.QtCore import QEvent, QObject, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from flpdesigner.gui.panels.sheet.editor import CellEditor
from flpdesigner.gui.panels.sheet.model import Cell, Index, SheetModel, place_of
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing.style import printable

PADDING = 4
_SWATCH = 10
_ICON = 13
_CHECK = 16
_MEASURED = 60  # Characters. No column is made wider, and a route may have thousands.
_LOUD_FILLS = ("error_soft",)  # These show through a selection.


def cell_width(cell: Cell, metrics: QFontMetrics) -> int:
    text = max(metrics.horizontalAdvance(line[:_MEASURED]) for line in cell.text.split("\n"))
    marks = (_SWATCH + PADDING) * bool(cell.swatch) + _ICON * bool(cell.icon)
    return text + marks + 2 * PADDING + 2


def _colour(name: str) -> QColor:
    return QColor(getattr(theme.colours(), name))


def _square(rect: QRect, left: int, side: int) -> QRect:
    return QRect(left, rect.top() + (rect.height() - side) // 2, side, side)


def _paint_content(painter: QPainter, rect: QRect, cell: Cell, lines: list[str]) -> None:
    inner = rect.adjusted(PADDING, 0, -PADDING, 0)
    if cell.checked is not None:
        name = "mdi6.checkbox-marked" if cell.checked else "mdi6.checkbox-blank-outline"
        box = _square(rect, rect.center().x() - _CHECK // 2, _CHECK)
        theme.icon(name, "accent" if cell.checked else "muted").paint(painter, box)
    if cell.swatch:
        box = _square(inner, inner.left(), _SWATCH)
        painter.fillRect(box, _colour("disabled"))
        painter.fillRect(box.adjusted(1, 1, -1, -1), QColor(cell.swatch))
        inner.setLeft(box.right() + 1 + PADDING)
    if cell.icon:
        inner.setRight(inner.right() - _ICON)
        theme.icon(cell.icon, "accent").paint(painter, _square(inner, inner.right() + 3, _ICON))
    metrics, elide = painter.fontMetrics(), Qt.TextElideMode.ElideRight
    if cell.short and metrics.horizontalAdvance(cell.text) > inner.width():
        lines = [cell.short]
    text = "\n".join(metrics.elidedText(printable(line), elide, inner.width()) for line in lines)
    side = Qt.AlignmentFlag.AlignRight if cell.right else Qt.AlignmentFlag.AlignLeft
    painter.setPen(_colour(cell.ink))
    painter.drawText(inner, side | Qt.AlignmentFlag.AlignVCenter, text)


class SheetDelegate(QStyledItemDelegate):
    """Paints and opens cells. The view decides what becomes of the typed text."""

    def __init__(self, sheet: SheetModel, parent: QObject) -> None:
        super().__init__(parent)
        self._sheet = sheet

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cell, rect = self._sheet.cell(place_of(index)), option.rect
        selected = option.state & QStyle.StateFlag.State_Selected
        fill = "accent_soft" if selected and cell.fill not in _LOUD_FILLS else cell.fill
        painter.save()
        if fill:
            painter.fillRect(rect, _colour(fill))
        _paint_content(painter, rect, cell, [cell.text])
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(_colour("accent"), 1))
            painter.drawRect(rect.adjusted(0, 0, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return CellEditor(parent, self._sheet, place_of(index))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The editor is made with its text, so that no change elsewhere can replace it."""

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        rect = option.rect.adjusted(-1, -1, 1, 1)
        if self._sheet.is_sequence(place_of(index)) and (view := editor.parentWidget()):
            rect = QRect(0, rect.top(), view.width(), rect.height())
        editor.setGeometry(rect)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        return event.type() != QEvent.Type.KeyPress and super().eventFilter(editor, event)


class SheetHeader(QHeaderView):
    """Headings of a set depth, shortened to fit, and reading upwards if `turned`."""

    def __init__(self, sheet: SheetModel, orientation: Qt.Orientation, parent: QWidget) -> None:
        super().__init__(orientation, parent)
        self._sheet = sheet
        self._depth = 0
        self.turned = False
        self.repeats: int | None = None  # A column whose cells stand in for the row numbers.
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(_CHECK)

    def set_depth(self, depth: int) -> None:
        self._depth = depth
        self.updateGeometry()
        self.viewport().update()

    def sizeHint(self) -> QSize:
        return QSize(self._depth, self._depth)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        cell = self._sheet.heading(section, self.orientation())
        cell = cell._replace(ink="text" if cell.fill else "muted")
        if self.repeats is not None:
            cell = self._sheet.cell(place_of(self._sheet.index(section, self.repeats)))
        painter.fillRect(rect, _colour("hover"))
        rect = rect.adjusted(0, 0, -1, -1)
        painter.fillRect(rect, _colour(cell.fill or "stripe"))
        if self.turned:
            painter.translate(rect.left(), rect.bottom() + 1)
            painter.rotate(-90)
            rect = QRect(0, 0, rect.height(), rect.width())
        _paint_content(painter, rect, cell, cell.text.split("\n")[:2])
