"""The import's previews: the file's cells under their roles, and what was made of them."""

from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter, itemgetter
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent
from PySide6.QtWidgets import QMenu, QSplitter, QTableView, QTabWidget

from flpdesigner.gui.dialogs.import_titles import role_title
from flpdesigner.gui.dialogs.import_widgets import NoticeList
from flpdesigner.gui.widgets import plain_text, theme
from flpdesigner.io.figures.overview import HEADINGS, FigureRange, overview
from flpdesigner.io.tables.cells import text_of
from flpdesigner.io.tables.evidence import IGNORE, ROLES
from flpdesigner.io.tables.importing import Imported
from flpdesigner.io.tables.options import Caveat
from flpdesigner.io.tables.sources import Source

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_COLUMN_WIDTHS = (52, 190)
_MEASURED_COLUMNS = 40  # The others take the width of the last of these.
_DEPARTMENT_COLUMNS = {
    "Department": "name",
    "Area": "block_area",
    "Width": "width",
    "Length": "height",
    "Longest shape": "max_aspect",
    "Shortest side": "min_side",
}
_FLOW_COLUMNS = {
    "From": "source",
    "To": "target",
    "Amount": "amount",
    "Unit cost": "unit_cost",
    "Vehicle": "vehicle",
    "Direct": "direct",
    "Scenario": "scenario",
}
_PRODUCT_COLUMNS = {
    "Product": "name",
    "Volume": "volume",
    "Units a trip": "load",
    "Route": "places",
    "Vehicle": "vehicle",
}


class _CellsModel(QAbstractTableModel):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source, self._table = source, source.table
        self._body = set(source.table.body)
        self.rows = source.table.block.rows

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == Role.ToolTipRole:
                return "Click to leave this row out, or to read it again"
            label = self._table.sheet.row_label(self.rows[section])
            return label if role == Role.DisplayRole else None
        column = self._table.columns[section]
        if role != Role.DisplayRole:
            return "Click to say what this column holds" if role == Role.ToolTipRole else None
        title = role_title(self._source.kind, self._source.roles.get(column, IGNORE))
        return f"{self._table.sheet.column_label(column)}\n{title} ▾"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = self.rows[index.row()], self._table.columns[index.column()]
        is_header, colours = row in self._table.header_rows, theme.colours()
        is_read = column in self._source.roles and (is_header or row in self._body)
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = text_of(self._table.sheet.rows[row][column])
            return text if role == Role.DisplayRole else plain_text.tooltip(text)
        if role == Role.ForegroundRole:
            return QColor(colours.text if is_read else colours.disabled)
        if role == Role.BackgroundRole and is_header and is_read:
            return QColor(colours.accent_soft)
        if role == Role.FontRole and (is_header or row in self._table.skipped):
            font = QFont()
            font.setBold(is_header)
            font.setStrikeOut(not is_header)
            return font
        return None


class _Preview(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setHighlightSections(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    def show_model(self, model: QAbstractTableModel) -> None:
        self.setModel(model)
        self._model = model  # The view does not own it.
        least, most = _COLUMN_WIDTHS
        header, width = self.horizontalHeader(), least
        for column in range(model.columnCount()):
            if column < _MEASURED_COLUMNS:
                wanted = max(self.sizeHintForColumn(column) + 8, header.sectionSizeHint(column))
                width = min(max(wanted, least), most)
            self.setColumnWidth(column, width)


class CellsView(_Preview):
    """A click on a column's heading, or Space in the column, offers its roles.

    A click on a row's number, or Delete in the row, leaves it out or takes it in again.
    """

    role_chosen = Signal(int, str)
    row_toggled = Signal(int)

    def __init__(self) -> None:
        super().__init__(
            "Cells of the table. Space chooses the role of a column, Delete leaves out a row"
        )
        self._source: Source | None = None
        self.horizontalHeader().sectionClicked.connect(self.offer_roles)
        self.verticalHeader().sectionClicked.connect(self._toggle_row)

    def show_source(self, source: Source) -> None:
        same_table = self._source is not None and self._source.table.block is source.table.block
        scrolled, current = self.horizontalScrollBar().value(), self.currentIndex()
        lowered = self.verticalScrollBar().value()
        place = current.row(), current.column()
        self._source = source
        self.show_model(_CellsModel(source))
        if same_table:
            self.setCurrentIndex(self.model().index(*place))
            self.horizontalScrollBar().setValue(scrolled)
            self.verticalScrollBar().setValue(lowered)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Menu) and self.currentIndex().isValid():
            self.offer_roles(self.currentIndex().column())
        elif event.key() == Qt.Key.Key_Delete and self.currentIndex().isValid():
            self._toggle_row(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def _toggle_row(self, section: int) -> None:
        assert self._source is not None
        self.row_toggled.emit(self._source.table.block.rows[section])

    def offer_roles(self, section: int) -> None:
        assert self._source is not None
        column = self._source.table.columns[section]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for role in (*ROLES[self._source.kind], IGNORE):
            action = menu.addAction(role_title(self._source.kind, role))
            action.setData(role)
            action.setCheckable(True)
            action.setChecked(role == self._source.roles.get(column, IGNORE))
        menu.triggered.connect(lambda action: self.role_chosen.emit(column, action.data()))
        header = self.horizontalHeader()
        corner = header.rect().bottomLeft()
        corner.setX(max(header.sectionViewportPosition(section), 0))
        menu.popup(header.mapToGlobal(corner))


class _RecordsModel(QAbstractTableModel):
    def __init__(self, records: Sequence[Any], columns: Mapping[str, Callable[[Any], Any]]) -> None:
        super().__init__()
        self._records, self._titles, self._getters = records, [*columns], [*columns.values()]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._records)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        return self._titles[section] if orientation == Qt.Orientation.Horizontal else section + 1

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self._getters[index.column()](self._records[index.row()])
        if isinstance(value, bool):
            value = "Yes" if value else None
        if isinstance(value, tuple):
            value = " → ".join(value)
        is_number = isinstance(value, int | float)
        if role == Role.TextAlignmentRole and is_number:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.DisplayRole:
            return f"{value:.10g}" if is_number else value
        return None


class _RecordsView(_Preview):
    def __init__(self, name: str, columns: dict[str, str]) -> None:
        super().__init__(name)
        self._columns = {title: attrgetter(field) for title, field in columns.items()}

    def show_records(self, records: Sequence[Any]) -> None:
        self.show_model(_RecordsModel(records, self._columns))


class _OverviewModel(_RecordsModel):
    """The figures of the overview. Those with a value far from the rest are marked."""

    def __init__(self, figures: Sequence[FigureRange]) -> None:
        super().__init__(figures, {title: itemgetter(i) for i, title in enumerate(HEADINGS)})

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        figure, column = self._records[index.row()], index.column()
        if role == Role.ForegroundRole and figure[column] and figure[column] in figure.outliers:
            return QColor(theme.colours().error) if column > 2 else None
        if role == Role.TextAlignmentRole and column:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ToolTipRole:
            return plain_text.tooltip(figure.warning or figure[column])
        return super().data(index, role)


class ResultPane(QSplitter):
    """What will be imported, in figures and in lists, with the notices beside it."""

    def __init__(self) -> None:
        super().__init__(childrenCollapsible=False)
        self.notices = NoticeList()
        self.overview = _Preview("Overview of what will be imported")
        self.overview.verticalHeader().hide()
        self.departments = _RecordsView("Departments read", _DEPARTMENT_COLUMNS)
        self.flows = _RecordsView("Flows read", _FLOW_COLUMNS)
        self.products = _RecordsView("Products read", _PRODUCT_COLUMNS)
        lists, self._beside = QTabWidget(), QTabWidget()
        lists.addTab(self.overview, "Overview")
        lists.addTab(self.departments, "Departments")
        lists.addTab(self.flows, "Flows")
        lists.addTab(self.products, "Products")
        self._beside.addTab(self.notices, "Notices")
        self.addWidget(lists)
        self.addWidget(self._beside)
        self.setSizes([540, 320])

    def show_result(self, imported: Imported | None) -> None:
        project, notices = imported or (None, [])
        figures = overview(project) if project else []
        warnings = [Caveat(figure.warning) for figure in figures if figure.warning]
        self.notices.show_notices([*warnings, *notices])
        for row in range(len(warnings)):
            self.notices.item(row).setIcon(theme.icon("mdi6.alert-outline", "error"))
        count = self.notices.count()
        self._beside.setTabText(0, f"Notices ({count})" if count else "Notices")
        self.overview.show_model(_OverviewModel(figures))
        self.departments.show_records(project.departments if project else ())
        self.flows.show_records(project.flows if project else ())
        self.products.show_records(project.products if project else ())
