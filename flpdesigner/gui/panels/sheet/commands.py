"""Copy, paste, fill and delete, as in a spreadsheet."""

from collections.abc import Callable, Sequence
from typing import Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence

from flpdesigner.gui.panels.sheet.model import Grid, Place, SheetModel
from flpdesigner.gui.widgets import theme
from flpdesigner.io.tables.delimited import clipboard_grid, clipboard_text

_Key = QKeySequence.StandardKey


class EditableView(Protocol):
    """What the commands need of a table view."""

    @property
    def sheet(self) -> SheetModel: ...
    def selected(self) -> list[Place]: ...
    def selectAll(self) -> None: ...
    def attempt(self, edit: Callable[[], None]) -> None: ...


class Commands:
    """The actions are not added to a widget: the view offers them its keys, and its menu."""

    def __init__(self, table: EditableView) -> None:
        self._table = table
        self.actions: list[QAction] = []
        self._add("Cut", "content-cut", self._cut, _Key.Cut)
        self._add("Copy", "content-copy", self._copy, _Key.Copy)
        self._add("Copy with headings", "table-headers-eye", self._copy_with_headings)
        self._add("Paste", "content-paste", self._paste, _Key.Paste)
        self._add("Fill down", "arrow-collapse-down", self._fill_down, "Ctrl+D")
        self._add("Delete", "trash-can-outline", self._delete, "Del", "Backspace")
        self._add("Select all", "select-all", lambda _: table.selectAll(), _Key.SelectAll)

    def action_for(self, event: QKeyEvent) -> QAction | None:
        held = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        pressed = QKeySequence(held.value | event.key())
        return next((action for action in self.actions if pressed in action.shortcuts()), None)

    def _add(
        self, text: str, icon: str, command: Callable[[list[Place]], None], *keys: str | _Key
    ) -> None:
        action = QAction(theme.icon(f"mdi6.{icon}"), text)
        action.setShortcuts([each for key in keys for each in _bindings(key)])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: self._run(command))
        self.actions.append(action)

    def _run(self, command: Callable[[list[Place]], None]) -> None:
        places, sheet = self._table.selected(), self._table.sheet
        if places := [place for place in places if not sheet.is_blank_row(place.row)] or places:
            self._table.attempt(lambda: command(places))

    def _cut(self, places: list[Place]) -> None:
        self._copy(places)
        self._delete(places)

    def _copy(self, places: list[Place]) -> None:
        _set_clipboard(self._block(places))

    def _copy_with_headings(self, places: list[Place]) -> None:
        _set_clipboard(self._table.sheet.headed(self._block(places), *_span(places)))

    def _block(self, places: list[Place]) -> Grid:
        chosen, (rows, columns) = set(places), _span(places)
        text = self._table.sheet.text
        return [[text(Place(r, c)) if (r, c) in chosen else "" for c in columns] for r in rows]

    def _paste(self, places: list[Place]) -> None:
        sheet, grid = self._table.sheet, clipboard_grid(QGuiApplication.clipboard().text())
        if not (grid and grid[0]):
            return
        if len(grid) == len(grid[0]) == 1:
            sheet.write(
                dict.fromkeys([places[0], *sheet.kin(places[0], places)], grid[0][0]), "Paste"
            )
        else:
            sheet.paste(grid, places[0])

    def _fill_down(self, places: list[Place]) -> None:
        """The top cell of each column fills the rest; a single row takes the one above it."""
        sheet, top = self._table.sheet, places[0].row
        source = top if places[-1].row > top else max(top - 1, 0)
        below = [place for place in places if place.row != source]
        texts = {
            place: sheet.text(Place(source, column))
            for column in {place.column for place in below}
            for place in sheet.kin(Place(source, column), below)
            if place.column == column
        }
        sheet.write(texts, "Fill")

    def _delete(self, places: list[Place]) -> None:
        self._table.sheet.delete(places)


def _bindings(key: str | _Key) -> list[QKeySequence]:
    return [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)


def _span(places: Sequence[Place]) -> tuple[list[int], list[int]]:
    return sorted({place.row for place in places}), sorted({place.column for place in places})


def _set_clipboard(grid: Grid) -> None:
    QGuiApplication.clipboard().setText(clipboard_text(grid))
