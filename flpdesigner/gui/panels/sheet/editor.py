"""The line in which a cell is typed, with its list of completions."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QLineEdit, QWidget

from flpdesigner.gui.panels.sheet.model import Place, SheetModel

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_VERTICAL_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down)
_WIDEST_LIST = 320  # Pixels.


def completions(typed: str, choices: Sequence[str]) -> list[str]:
    """The choices that contain the text: an exact match first, then those that begin with it."""
    part = typed.strip().casefold()

    def rank(choice: str) -> tuple[bool, bool, bool]:
        folded = choice.casefold()
        return choice != typed, folded != part, not folded.startswith(part)

    return sorted((choice for choice in choices if part in choice.casefold()), key=rank)


class CellEditor(QLineEdit):
    left = Signal(int)  # The key that ended the typing, which also says where to go next.

    def __init__(self, parent: QWidget, sheet: SheetModel, place: Place) -> None:
        super().__init__(sheet.text(place), parent)
        self.place = place
        self._choices = sheet.choices(place)
        self._offered = QStringListModel(self)
        self._completer = QCompleter(self._offered, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.activated.connect(self._take_clicked)
        if self._choices:
            self._completer.setWidget(self)
            self.textEdited.connect(self._complete)

    def offer_all(self) -> None:
        self._offer(list(self._choices), self.text())

    def event(self, event: QEvent) -> bool:
        # An open list hands its keys to this method, past the event filter of Qt's delegate.
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return super().event(event)
        key, popup = event.key(), self._open_list()
        if key not in (*ENTER_KEYS, *TAB_KEYS, Qt.Key.Key_Escape, *_VERTICAL_KEYS):
            return super().event(event)
        if popup:
            if key != Qt.Key.Key_Escape and popup.currentIndex().isValid():
                self.setText(popup.currentIndex().data())
            popup.hide()
        event.accept()
        if not (popup and key == Qt.Key.Key_Escape):
            self.left.emit(key)
        return True

    def _open_list(self) -> QAbstractItemView | None:
        popup = self._completer.popup() if self._choices else None
        return popup if popup and popup.isVisible() else None

    def _complete(self, typed: str) -> None:
        found = completions(typed, self._choices) if typed else []
        self._offer(found, found[0] if found else "")

    def _offer(self, choices: list[str], chosen: str) -> None:
        self._offered.setStringList(choices)
        popup = self._completer.popup()
        assert popup is not None
        popup.setObjectName("completions")
        if not choices:
            popup.hide()
            return
        below = self.rect()
        below.setWidth(min(max(popup.sizeHintForColumn(0) + 24, self.width()), _WIDEST_LIST))
        self._completer.complete(below)
        row = choices.index(chosen) if chosen in choices else -1
        popup.setCurrentIndex(popup.model().index(row, 0))

    def _take_clicked(self, choice: str) -> None:
        self.setText(choice)
        self.left.emit(Qt.Key.Key_Select)
