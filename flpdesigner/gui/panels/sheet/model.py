"""The base of every table's model: cells to show, and text to take in."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.sheet.schema import Fault
from flpdesigner.gui.widgets import plain_text

Index = QModelIndex | QPersistentModelIndex
Grid = Sequence[Sequence[str]]

_ROOT = QModelIndex()
_TEXT_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class Place(NamedTuple):
    row: int
    column: int


class Cell(NamedTuple):
    """How a cell or a heading looks. `ink` and `fill` name colours of the theme."""

    text: str = ""
    ink: str = "text"
    fill: str | None = None
    right: bool = False
    checked: bool | None = None
    swatch: str | None = None
    icon: str | None = None
    tip: str = ""
    short: str = ""  # Stands in for a text that does not fit.


def faulty_cell(text: str, fault: Fault) -> Cell:
    if fault.missing:
        return Cell(text or "?", "warning", "warning_soft", tip=fault.message)
    return Cell(text, "error", "error_soft", tip=fault.message)


class SheetModel(QAbstractTableModel):
    """Shows the project as it was at the last `refresh`, so a hidden table costs nothing.

    The methods that edit make one undo step each, or raise InputError and change nothing.
    """

    refreshed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.project = document.project
        self.resizing = False  # While true, the views may name cells that are already gone.
        self._rows = self._columns = 0

    def refresh(self) -> None:
        raise NotImplementedError

    def cell(self, place: Place) -> Cell:
        raise NotImplementedError

    def heading(self, section: int, orientation: Qt.Orientation) -> Cell:
        raise NotImplementedError

    def text(self, place: Place) -> str:
        """What is edited and copied."""
        raise NotImplementedError

    def headed(self, block: Grid, rows: Sequence[int], columns: Sequence[int]) -> Grid:
        """A copied block with the headings of its rows and columns."""
        raise NotImplementedError

    def write(self, texts: Mapping[Place, str], verb: str = "Edit") -> None:
        raise NotImplementedError

    def paste(self, grid: Grid, at: Place) -> None:
        raise NotImplementedError

    def delete(self, places: Sequence[Place]) -> None:
        self.write(dict.fromkeys(places, ""), "Clear")

    def faults(self) -> Iterator[tuple[Place, Fault]]:
        raise NotImplementedError

    def fault(self, place: Place) -> Fault | None:
        raise NotImplementedError

    def discard(self, places: Sequence[Place]) -> None:
        """Forget text that was typed here and could not be taken in."""
        raise NotImplementedError

    def choices(self, place: Place) -> Sequence[str]:
        return ()

    def is_sequence(self, place: Place) -> bool:
        """Whether the cell holds several choices in turn, such as a route."""
        return False

    def last_part(self, place: Place, text: str) -> tuple[str, str]:
        """The text that is settled, and the part that is still being typed."""
        return "", text

    def is_blank_row(self, row: int) -> bool:
        """Whether it is the row that waits for a new entry."""
        return False

    def kin(self, place: Place, selected: Sequence[Place]) -> Sequence[Place]:
        """Those of the selected cells that take the same value as this one."""
        return selected

    def next_entry(self, place: Place, home: int) -> Place:
        """Where Enter leads. `home` is the column in which a run of Tabs began."""
        return Place(min(place.row + 1, self._rows - 1), home)

    def _show(self, rows: int, columns: int) -> None:
        """Tell the views. A reset would cost them their cursor, selection and open editor."""
        self.resizing = True
        if rows > self._rows:
            self.beginInsertRows(_ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(_ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        if columns > self._columns:
            self.beginInsertColumns(_ROOT, self._columns, columns - 1)
            self._columns = columns
            self.endInsertColumns()
        elif columns < self._columns:
            self.beginRemoveColumns(_ROOT, columns, self._columns - 1)
            self._columns = columns
            self.endRemoveColumns()
        self.resizing = False
        self.refreshed.emit()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        """For tooltips and screen readers; painting asks `cell`."""
        if role not in _TEXT_ROLES or self.resizing or not index.isValid():
            return None
        place = place_of(index)
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_text.tooltip(self.cell(place).tip)
        return self.text(place)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role not in _TEXT_ROLES or self.resizing:
            return None
        heading = self.heading(section, orientation)
        tip = role == Qt.ItemDataRole.ToolTipRole
        return plain_text.tooltip(heading.tip) if tip else heading.text


def place_of(index: Index) -> Place:
    return Place(index.row(), index.column())
