"""The line in which a cell is typed, with its list of completions."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMoveEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from flpdesigner.gui.panels.sheet.model import Place, SheetModel

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_WIDEST_LIST = 320  # Pixels.
_LONGEST_LIST = 8  # Lines.
_LONGEST_TEXT = 10_000_000  # Qt would cut a long route short at 32,767 characters.
_GOING_ON = (">", ",", ";")  # In a sequence, these take the marked completion.


def completions(typed: str, choices: Sequence[str]) -> list[str]:
    """The choices that contain the text: an exact match first, then those that begin with it."""
    part = typed.strip().casefold()

    def rank(choice: str) -> tuple[bool, bool, bool]:
        folded = choice.casefold()
        return choice != typed, folded != part, not folded.startswith(part)

    return sorted((choice for choice in choices if part in choice.casefold()), key=rank)


class _Offers(QListWidget):
    """A list inside the window. QCompleter's popup grabs the keyboard and loses fast typing."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setObjectName("completions")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hide()

    def offer(self, choices: list[str], chosen: str) -> None:
        self.clear()
        self.addItems(choices)
        self.setVisible(bool(choices))
        self.raise_()
        self.setCurrentRow(choices.index(chosen) if chosen in choices else -1)

    def place_beside(self, editor: QWidget) -> None:
        window = self.window()
        cell = QRect(editor.mapTo(window, QPoint()), editor.size())
        width = min(max(self.sizeHintForColumn(0) + 24, cell.width()), _WIDEST_LIST)
        lines = min(self.count(), _LONGEST_LIST + 0.5)  # Half a line shows that there are more.
        height = int(lines * self.sizeHintForRow(0)) + 2 * self.frameWidth()
        fits_below = cell.bottom() + height < window.height()
        top = cell.bottom() + 1 if fits_below else max(0, cell.top() - height)
        self.setGeometry(min(cell.left(), window.width() - width), top, width, height)


class CellEditor(QLineEdit):
    left = Signal(int)  # The key that ended the typing, which also says where to go next.

    def __init__(self, parent: QWidget, sheet: SheetModel, place: Place) -> None:
        super().__init__(parent)
        self.place, self._sheet = place, sheet
        self.setMaxLength(_LONGEST_TEXT)
        self.setText(sheet.text(place))
        self._choices = sheet.choices(place)
        self.offers = _Offers(self.window())
        self.offers.itemClicked.connect(self._take_clicked)
        self.destroyed.connect(self.offers.deleteLater)
        self.textEdited.connect(self._complete)

    def entry(self) -> str:
        """The marked completion, or else the text as it was typed."""
        if not self._is_marked():
            return self.text().strip()
        return self._sheet.last_part(self.place, self.text())[0] + self.offers.currentItem().text()

    def offer_all(self) -> None:
        if self._sheet.is_sequence(self.place):
            self.end(False)
        else:
            self._offer(list(self._choices), self.text())

    def event(self, event: QEvent) -> bool:
        # Tab never reaches keyPressEvent.
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return super().event(event)
        key, offers = event.key(), self.offers
        if event.text() in _GOING_ON and self._goes_on(event.text()):
            self._go_on()
            return True
        if key not in (*ENTER_KEYS, *TAB_KEYS, Qt.Key.Key_Escape, *_STEPS):
            return super().event(event)
        if offers.isVisible() and key in _STEPS:
            offers.setCurrentRow(min(max(offers.currentRow() + _STEPS[key], 0), offers.count() - 1))
        elif offers.isVisible() and key == Qt.Key.Key_Escape:
            offers.hide()
        else:
            self.left.emit(key)
        event.accept()
        return True

    def moveEvent(self, event: QMoveEvent) -> None:
        self.offers.place_beside(self)

    def hideEvent(self, event: QHideEvent) -> None:
        self.offers.hide()

    def _is_marked(self) -> bool:
        return self.offers.isVisible() and self.offers.currentRow() >= 0

    def _goes_on(self, sign: str) -> bool:
        """Whether the sign ends a part of a sequence, and is not the next letter of a name."""
        typed = self._sheet.last_part(self.place, self.text())[1]
        in_name = completions(typed + sign, self._choices) or completions(
            f"{typed} {sign}", self._choices
        )
        return self._sheet.is_sequence(self.place) and self._is_marked() and not in_name

    def _go_on(self) -> None:
        self.setText(f"{self.entry()} > ")
        self.setModified(True)
        self.offers.hide()

    def _complete(self, text: str) -> None:
        typed = self._sheet.last_part(self.place, text)[1]
        inside = self._sheet.is_sequence(self.place) and self.cursorPosition() < len(text)
        found = completions(typed, self._choices) if typed and not inside else []
        self._offer(found, found[0] if found else "")

    def _offer(self, choices: list[str], chosen: str) -> None:
        self.offers.offer(choices, chosen)
        self.offers.place_beside(self)

    def _take_clicked(self) -> None:
        if self._sheet.is_sequence(self.place):
            self._go_on()
        else:
            self.left.emit(Qt.Key.Key_Select)
