"""The base of every table: a spreadsheet's keys, typing into many cells, mistakes in place."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QItemSelectionModel, QItemSelectionRange, QModelIndex, Qt
from PySide6.QtGui import QContextMenuEvent, QInputMethodEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QMenu, QTableView, QWidget

from flpdesigner.gui.panels.sheet.commands import Commands
from flpdesigner.gui.panels.sheet.editor import ENTER_KEYS, TAB_KEYS, CellEditor
from flpdesigner.gui.panels.sheet.model import Index, Place, SheetModel, place_of
from flpdesigner.gui.panels.sheet.notes import Bubble
from flpdesigner.gui.panels.sheet.painting import SheetDelegate, SheetHeader
from flpdesigner.gui.widgets.plain_text import sentence
from flpdesigner.model import InputError

M = TypeVar("M", bound=SheetModel)

_Trigger = QTableView.EditTrigger
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class SheetView(QTableView, Generic[M]):
    def __init__(self, sheet: M, title: str) -> None:
        super().__init__()
        self.sheet = sheet
        self.bubble = Bubble(self)
        self.across = SheetHeader(sheet, Qt.Orientation.Horizontal, self)
        self.down = SheetHeader(sheet, Qt.Orientation.Vertical, self)
        self._note: tuple[Place, str] | None = None  # The last mistake, though the cursor left it.
        self._tab_run: tuple[int, Place] | None = None  # Its first column, and where it has got to.
        sheet.setParent(self)
        self.setHorizontalHeader(self.across)
        self.setVerticalHeader(self.down)
        self.setModel(sheet)
        self.setItemDelegate(SheetDelegate(sheet, self))
        self.setAccessibleName(title)
        self.setCornerWidget(QWidget())
        self.setEditTriggers(_Trigger.NoEditTriggers)
        self.down.setSectionResizeMode(SheetHeader.ResizeMode.Fixed)
        self.down.setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.commands = Commands(self)
        self.doubleClicked.connect(self._open_clicked)
        sheet.refreshed.connect(self._follow_model)

    def fit(self) -> None:
        """Size the columns and headings to what they hold."""
        raise NotImplementedError

    def room(self) -> int:
        """The width for headings and cells. It does not depend on the widths that `fit` sets."""
        others = self.across.sizeHint().height() + self.horizontalScrollBar().sizeHint().height()
        scrolls = self.down.length() + others > self.height()
        return self.width() - scrolls * self.verticalScrollBar().sizeHint().width()

    def current(self) -> Place | None:
        index = self.currentIndex()
        return place_of(index) if index.isValid() and not self.sheet.resizing else None

    def editor(self) -> CellEditor | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, CellEditor) else None

    def blocks(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(i) for i in range(selection.count())]

    def selected(self) -> list[Place]:
        """The selected cells in reading order, or else the one under the cursor."""
        places = {
            Place(row, column)
            for block in self.blocks()
            for row in range(block.top(), block.bottom() + 1)
            for column in range(block.left(), block.right() + 1)
        }
        current = self.current()
        return sorted(places) or ([current] if current else [])

    def go_to(self, place: Place) -> None:
        index = self.sheet.index(*place)
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(index, flag)
        self.scrollTo(index)

    def visit(self, place: Place) -> None:
        self.setFocus()
        self.go_to(place)

    def attempt(self, edit: Callable[[], None]) -> None:
        """Make an edit, and say beside the cell what was wrong with it."""
        before = set(self.sheet.faults())
        try:
            edit()
        except InputError as error:
            self._note = self.current() or Place(0, 0), sentence(error)
        else:
            new = (item for item in self.sheet.faults() if item not in before)
            self._note = next(((p, fault.message) for p, fault in new if not fault.missing), None)
        self._place_bubble()

    def fill(self, place: Place, text: str) -> None:
        """Give this cell a value, and with it the other selected cells of its kind."""
        selected = self.selected()
        places = [place, *self.sheet.kin(place, selected)] if place in selected else [place]
        if len(set(places)) > 1 or text != self.sheet.text(place) or self.sheet.fault(place):
            self.attempt(lambda: self.sheet.write(dict.fromkeys(places, text)))

    def open_cell(self, place: Place) -> None:
        """What F2 and a double click do."""
        if editor := self._start_typing(place):
            editor.offer_all()

    def press_space(self, place: Place) -> None:
        self.open_cell(place)

    def add_menu_items(self, menu: QMenu) -> None:
        """Commands of this kind of table, above those that all have."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and not self.editor():
            plain = not event.modifiers() & _COMMAND_KEYS
            if event.type() == QEvent.Type.ShortcutOverride:
                if self.commands.action_for(event) or (plain and self._wants(event)):
                    event.accept()
                    return True
            elif event.type() == QEvent.Type.KeyPress and event.key() in TAB_KEYS:
                backwards = event.key() == Qt.Key.Key_Backtab
                if not (plain and self._move(event.key())):
                    QWidget.focusNextPrevChild(self, not backwards)
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        place, key = self.current(), event.key()
        if action := self.commands.action_for(event):
            action.trigger()
        elif place is None or self.editor() or not self._wants(event):
            super().keyPressEvent(event)
        elif key in ENTER_KEYS:
            self._move(key)
        elif key == Qt.Key.Key_Escape:
            self._note = None
            self.sheet.discard(self.selected())
        elif key == Qt.Key.Key_F2:
            self.open_cell(place)
        elif key == Qt.Key.Key_Space:
            self.press_space(place)
        elif editor := self._start_typing(place):
            editor.insert(event.text())

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """Accents and scripts that are composed from several keys start the typing too."""
        place, composed = self.current(), event.commitString() or event.preeditString()
        if place and composed and not self.editor() and (editor := self._start_typing(place)):
            editor.inputMethodEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._note = None
        super().mousePressEvent(event)
        self._place_bubble()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.add_menu_items(menu)
        menu.addSeparator()
        menu.addActions(self.commands.actions)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self.sheet.resizing:
            self.fit()
        self._place_bubble()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._place_bubble()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._place_bubble()

    def commitData(self, editor: QWidget) -> None:
        """The editor lost the focus, or the cursor left its cell."""
        if isinstance(editor, CellEditor) and editor.isModified() and not self.sheet.resizing:
            editor.setModified(False)
            self.fill(editor.place, editor.entry())

    def _wants(self, event: QKeyEvent) -> bool:
        """Whether a key means something in a cell, so that no shortcut should take it."""
        if event.key() == Qt.Key.Key_Escape:
            place = self.current()
            return bool(self._note or (place and self.sheet.fault(place)))
        text, held = event.text(), event.modifiers() & _COMMAND_KEYS
        if held:  # Only letters that are typed with AltGr or Option.
            return (
                bool(text) and text.isprintable() and (held == _COMMAND_KEYS or not text.isascii())
            )
        return event.key() in (*ENTER_KEYS, Qt.Key.Key_F2) or (bool(text) and text.isprintable())

    def _start_typing(self, place: Place) -> CellEditor | None:
        index = self.sheet.index(*place)
        self.scrollTo(index)
        self.edit(index)
        if editor := self.editor():
            editor.selectAll()
            editor.left.connect(self._end_typing)
        return editor

    def _end_typing(self, key: int) -> None:
        if editor := self.editor():
            entry = editor.entry()
            editor.setModified(False)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            if key != Qt.Key.Key_Escape:
                self.fill(editor.place, entry)
                self._move(key)

    def _move(self, key: int) -> bool:
        """Move the cursor as this key asks; False at the end of the table."""
        if (place := self.current()) is None:
            return False
        home = self._tab_run[0] if self._tab_run and self._tab_run[1] == place else place.column
        width = self.sheet.columnCount()
        steps = {Qt.Key.Key_Tab: 1, Qt.Key.Key_Backtab: -1}
        steps |= {Qt.Key.Key_Up: -width, Qt.Key.Key_Down: width}
        if key in ENTER_KEYS:
            target = self.sheet.next_entry(place, home)
        else:
            number = place.row * width + place.column + steps.get(Qt.Key(key), 0)
            target = Place(*divmod(number, width))
        if not self.sheet.hasIndex(*target):
            return False
        self._tab_run = (home, target) if target.row == place.row else None
        self.go_to(target)
        return True

    def _open_clicked(self, index: QModelIndex) -> None:
        self.open_cell(place_of(index))

    def _follow_model(self) -> None:
        if self._note and not (
            self.sheet.hasIndex(*self._note[0]) and self.sheet.fault(self._note[0])
        ):
            self._note = None
        self.fit()
        self.repaint_cells()
        self._place_bubble()

    def repaint_cells(self) -> None:
        for part in (self, self.across, self.down):
            part.viewport().update()

    def _place_bubble(self) -> None:
        note, place = self._note, self.current()
        if not note and place and (fault := self.sheet.fault(place)) and not fault.missing:
            note = place, fault.message
        if note is None:
            self.bubble.hide()
            return
        cell = self.visualRect(self.sheet.index(*note[0]))
        if cell.isValid() and not cell.intersects(self.viewport().rect()):
            self.bubble.hide()
            return
        above = place is not None and place.row > note[0].row
        self.bubble.show_beside(cell.translated(self.viewport().pos()), note[1], above=above)
