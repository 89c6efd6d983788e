"""The table of a list: columns that fit the panel, tick boxes, colours, sorting."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtGui import QColor, QFocusEvent, QGuiApplication
from PySide6.QtWidgets import QColorDialog, QMenu, QWidget

from flpdesigner.gui.panels.sheet.model import Cell, Index, Place, place_of
from flpdesigner.gui.panels.sheet.painting import cell_width
from flpdesigner.gui.panels.sheet.records import RecordModel
from flpdesigner.gui.panels.sheet.view import SheetView
from flpdesigner.gui.widgets import theme
from flpdesigner.gui.widgets.notation import value_text

_NARROWEST = {"text": "0" * 9, "department": "0" * 9, "colour": "#000000"}
_NAME_KINDS = ("text", "department")
_WIDEST_TEXT = "0" * 32


def choose_colour(parent: QWidget, colour: str, chosen: Callable[[str], None]) -> None:
    dialog = QColorDialog(QColor(colour), parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.colorSelected.connect(lambda picked: chosen(picked.name()))
    dialog.open()


class RecordView(SheetView[RecordModel[Any]]):
    def __init__(self, sheet: RecordModel[Any], title: str) -> None:
        super().__init__(sheet, title)
        self._fitted: list[int] = []
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerItem)
        self.clicked.connect(self._tick_clicked)
        self.horizontalScrollBar().valueChanged.connect(self._keep_names_in_sight)
        self.across.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.across.customContextMenuRequested.connect(self._show_heading_menu)

    def selected_rows(self) -> set[int]:
        return {row for block in self.blocks() for row in range(block.top(), block.bottom() + 1)}

    def add_row(self) -> None:
        self.visit(Place(len(self.sheet.rows), 0))

    def remove_rows(self) -> None:
        self.attempt(lambda: self.sheet.remove(self.selected_rows()))

    def fit(self) -> None:
        """Show as many whole columns as there is room for; names, or else all, share the rest."""
        columns, metrics = self.sheet.columns, self.fontMetrics()
        if not columns:
            return
        headings = [self.sheet.heading(i, Qt.Orientation.Horizontal) for i in range(len(columns))]
        lines = 1 + any("\n" in heading.text for heading in headings)
        self.across.set_depth(lines * metrics.height() + 6)
        widths = [self._least_width(i, heading) for i, heading in enumerate(headings)]
        room = self.room() - self._numbers_width()
        shown = max(1, sum(sum(widths[: i + 1]) <= room for i in range(len(widths))))
        names = [i for i in range(shown) if columns[i].kind in _NAME_KINDS] or range(shown)
        spare, widest = max(0, room - sum(widths[:shown])), cell_width(Cell(_WIDEST_TEXT), metrics)
        for count, i in enumerate(names):
            share = spare // (len(names) - count)
            widths[i], spare = min(widths[i] + share, widest), spare - share
        if widths != self._fitted:  # Otherwise leave the widths that the planner has dragged.
            self._fitted = widths
            for i, width in enumerate(widths):
                self.setColumnWidth(i, width)
        self._keep_names_in_sight()

    def open_cell(self, place: Place) -> None:
        cell = self.sheet.cell(place)
        if self.sheet.columns[place.column].kind == "colour" and cell.swatch:
            choose_colour(self, cell.swatch, partial(self.fill, place))
        elif cell.checked is not None:
            self.fill(place, value_text(not cell.checked))
        else:
            super().open_cell(place)

    def add_menu_items(self, menu: QMenu) -> None:
        noun = self.sheet.schema.noun
        menu.addAction(theme.icon("mdi6.plus"), f"Add {noun}", self.add_row)
        menu.addAction(theme.icon("mdi6.minus"), f"Delete selected {noun}s", self.remove_rows)
        if place := self.current():
            self._add_sorting(menu, place.column)

    def scrollTo(
        self, index: Index, hint: SheetView.ScrollHint = SheetView.ScrollHint.EnsureVisible
    ) -> None:
        super().scrollTo(index, hint)
        super().scrollTo(index, hint)  # The first scroll may have brought in the row names.

    def focusInEvent(self, event: QFocusEvent) -> None:
        if not self.currentIndex().isValid() and event.reason() != Qt.FocusReason.MouseFocusReason:
            self.go_to(Place(0, 0))
        super().focusInEvent(event)

    def _least_width(self, column: int, heading: Cell) -> int:
        def widest(cells: Iterable[Cell]) -> int:
            return max((cell_width(cell, metrics) for cell in set(cells)), default=0)

        metrics = self.fontMetrics()
        sheet, kind = self.sheet, self.sheet.columns[column].kind
        places = (Place(row, column) for row in sheet.sample_rows(column))
        content = widest(sheet.cell(place) for place in places if not sheet.fault(place))
        if kind in _NAME_KINDS:  # Long names must leave room for the figures.
            content = min(content, int(self.width() * (0.36 if sheet.schema.unique else 0.25)))
        elif kind == "choice":
            content = widest(map(Cell, sheet.columns[column].choices))
        if column == 0 and kind not in _NAME_KINDS:
            content = max(content, widest([sheet.cell(Place(len(sheet.rows), 0))]))
        return max(content, widest([heading, Cell(_NARROWEST.get(kind, "000"))]))

    def _numbers_width(self) -> int:
        return cell_width(Cell(str(max(10, len(self.sheet.rows)))), self.fontMetrics())

    def _keep_names_in_sight(self) -> None:
        """Once the names have scrolled away they take the place of the row numbers."""
        away = self.horizontalScrollBar().value() > 0 and bool(self.sheet.schema.unique)
        self.down.repeats = 0 if away else None
        depth = min(self.columnWidth(0), self.width() // 3) if away else self._numbers_width()
        self.down.set_depth(depth)
        self.updateGeometries()

    def _tick_clicked(self, index: QModelIndex) -> None:
        extending = QGuiApplication.keyboardModifiers() != Qt.KeyboardModifier.NoModifier
        if self.sheet.cell(place_of(index)).checked is not None and not extending:
            self.open_cell(place_of(index))

    def _show_heading_menu(self, at: QPoint) -> None:
        if (column := self.across.logicalIndexAt(at)) >= 0:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self._add_sorting(menu, column)
            menu.popup(self.across.mapToGlobal(at))

    def _add_sorting(self, menu: QMenu, column: int) -> None:
        title = self.sheet.columns[column].title
        for order in ("ascending", "descending"):
            sort = partial(self.sheet.sort_by, column, order == "descending")
            menu.addAction(theme.icon(f"mdi6.sort-{order}"), f"Sort by {title}, {order}", sort)
