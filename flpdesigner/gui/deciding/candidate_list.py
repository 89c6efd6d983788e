"""The project's layouts as a list of thumbnails with their names and costs."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from flpdesigner.gui.canvas import thumbnail
from flpdesigner.gui.document import Document
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.drawing.style import printable
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.io.figures.wording import headline_text, no_route_note
from flpdesigner.model import flow_costs, is_valid
from flpdesigner.model.candidates import Candidate, candidates, figures_of, is_shown, with_kept
from flpdesigner.model.figures import Figures

Index = QModelIndex | QPersistentModelIndex

_THUMBNAIL = QSize(84, 56)
_MARGIN = 5
_ICON = 16


class CandidateModel(QAbstractListModel):
    """Costs and pictures are made when a row is first painted: they are slow for big plants."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.rows: list[Candidate] = []
        self._figures: dict[int, tuple[str, str, theme.Tone]] = {}
        self._pictures: dict[tuple[int, float], QPixmap] = {}

    def reload(self) -> None:
        self.beginResetModel()
        self.rows, self._figures, self._pictures = candidates(self._document.project), {}, {}
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.rows)

    def flags(self, index: Index) -> Qt.ItemFlag:
        named = index.isValid() and self.rows[index.row()].kind != "baseline"
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if named else super().flags(index)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        name = self.rows[index.row()].name
        if role == Qt.ItemDataRole.ToolTipRole:
            note = no_route_note(figures_of(self._document.project, self.rows[index.row()]))
            lines = name, note, "Double-click to put it on the floor"
            return plain_text.tooltip("\n".join(filter(None, lines)))
        return name if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole) else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        """A layout that is worth a name is worth keeping."""
        candidate, name = self.rows[index.row()], value.strip()
        if name and name != candidate.name:
            project = with_kept(self._document.project, candidate, True, name)
            self._document.edit("Name Layout", project)
        return True

    def figures(self, row: int) -> tuple[str, str, theme.Tone]:
        """The cost, and a remark with its tone."""
        if row not in self._figures:
            figures = figures_of(self._document.in_view(), self.rows[row])
            self._figures[row] = headline_text(figures), *self._remark(self.rows[row], figures)
        return self._figures[row]

    def picture(self, row: int, ratio: float) -> QPixmap:
        if (row, ratio) not in self._pictures:
            figures = figures_of(self._document.project, self.rows[row])
            self._pictures[row, ratio] = thumbnail(
                figures.project, figures.layout, _THUMBNAIL, ratio
            )
        return self._pictures[row, ratio]

    def _remark(self, candidate: Candidate, figures: Figures) -> tuple[str, theme.Tone]:
        project, report = self._document.in_view(), self._document.report
        if lacking := len(figures.no_route):
            return f"no route for {lacking:,}", "warning"
        if is_shown(project, candidate):
            return "on the floor", "accent"
        if candidate.kind != "baseline" and not is_valid(project, candidate.layout):
            return "out of date", "warning"
        if not (report and report.cost and project.layout):
            return "", "muted"
        if not report.valid and Figures(project, project.layout).no_route:
            return "", "muted"
        headline = headline_of(project)
        shown = headline.value(flow_costs(project, project.layout))
        return f"{headline.value(figures.flows) / (shown or 1) - 1:+z.1%}", "muted"


class CandidateDelegate(QStyledItemDelegate):
    def __init__(self, model: CandidateModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        height = max(_THUMBNAIL.height(), 3 * option.fontMetrics.height())
        return QSize(_THUMBNAIL.width(), height + 2 * _MARGIN)

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(_line(option, 0).adjusted(-3, -3, 0, 3))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, row = theme.colours(), index.row()
        candidate = self._model.rows[row]
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours.accent_soft))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(colours.accent))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
        picture = self._model.picture(row, painter.device().devicePixelRatioF())
        painter.drawPixmap(option.rect.x() + 2 * _MARGIN, option.rect.y() + _MARGIN, picture)
        if candidate.kept or candidate.kind == "baseline":
            mark = theme.icon("mdi6.star" if candidate.kept else "mdi6.flag", "accent")
            corner = _line(option, 1)
            mark.paint(painter, QRect(corner.right() - _ICON, corner.y(), _ICON, _ICON))
        cost, remark, tone = self._model.figures(row)
        write = partial(_write, painter, option)
        write(0, printable(candidate.name), colours.text, bold=True)
        write(1, cost, colours.text)
        write(2, remark, getattr(colours, tone))
        painter.restore()


def _line(option: QStyleOptionViewItem, number: int) -> QRect:
    height = option.fontMetrics.height()
    room = option.rect.adjusted(_THUMBNAIL.width() + 4 * _MARGIN, 0, -_MARGIN, 0)
    top = room.center().y() + (2 * number - 3) * height // 2
    return QRect(room.x(), top, room.width(), height)


def _write(
    painter: QPainter,
    option: QStyleOptionViewItem,
    number: int,
    text: str,
    colour: str,
    *,
    bold: bool = False,
) -> None:
    font, line = QFont(option.font), _line(option, number)
    font.setBold(bold)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, line.width())
    painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, text)
