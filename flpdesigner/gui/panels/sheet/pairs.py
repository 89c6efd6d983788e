"""A matrix with a row and a column for each department."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.sheet.model import Cell, Grid, Place, SheetModel, faulty_cell
from flpdesigner.gui.panels.sheet.pasting import matrix_cells
from flpdesigner.gui.panels.sheet.schema import Fault
from flpdesigner.gui.panels.sheet.values import is_blank
from flpdesigner.gui.widgets.plain_text import sentence
from flpdesigner.io.tables.options import counted
from flpdesigner.model import InputError, Project

Pair = tuple[str, str]

_EMPTY_DIAGONAL = ("0", "x", "X")  # As charts on paper mark it.


class _Mistake(NamedTuple):
    text: str
    fault: Fault
    step: int  # The place in the undo history at which the text was typed.


class PairModel(SheetModel):
    noun: str
    corner: str  # How to read the rows against the columns.
    turned_headings = False  # Whether long names read upwards, to keep the columns narrow.

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._mistakes: dict[Pair, _Mistake] = {}
        document.opened.connect(self._forget_typing)
        document.undo_stack.indexChanged.connect(self._forget_undone_typing)

    @property
    def names(self) -> tuple[str, ...]:
        """Of the rows, and again of the columns. The departments come first."""
        return self.project.names

    def load(self) -> None:
        """Read `project` afresh."""
        raise NotImplementedError

    def pair_cell(self, pair: Pair) -> Cell:
        raise NotImplementedError

    def pair_text(self, pair: Pair) -> str:
        raise NotImplementedError

    def widest_cell(self) -> Cell:
        raise NotImplementedError

    def read(self, pair: Pair, text: str) -> Any:
        """The value that the text stands for; InputError if it is wrong."""
        raise NotImplementedError

    def store(self, values: Mapping[Pair, Any]) -> Project:
        raise NotImplementedError

    def refresh(self) -> None:
        self.project = self.document.project
        known = set(self.names)
        self._mistakes = {p: m for p, m in self._mistakes.items() if known >= set(p)}
        self.load()
        self._show(len(known), len(known))

    def pair(self, place: Place) -> Pair:
        return self.names[place.row], self.names[place.column]

    def cell(self, place: Place) -> Cell:
        a, b = pair = self.pair(place)
        if mistake := self._mistakes.get(pair):
            return faulty_cell(mistake.text, mistake.fault)
        cell = self.pair_cell(pair)
        if a == b:
            return cell._replace(fill="hover", tip="")
        lit = self._lit()
        crossed = (a in lit and b in lit) if len(lit) > 1 else (a in lit or b in lit)
        return cell._replace(fill=cell.fill or "warning_soft") if crossed else cell

    def heading(self, section: int, orientation: Qt.Orientation) -> Cell:
        name = self.names[section]
        return Cell(name, fill="warning_soft" if name in self._lit() else None, tip=name)

    def text(self, place: Place) -> str:
        mistake = self._mistakes.get(self.pair(place))
        return mistake.text if mistake else self.pair_text(self.pair(place))

    def headed(self, block: Grid, rows: Sequence[int], columns: Sequence[int]) -> Grid:
        names = self.names
        lines = [[names[row], *line] for row, line in zip(rows, block, strict=True)]
        return [["", *(names[column] for column in columns)], *lines]

    def kin(self, place: Place, selected: Sequence[Place]) -> Sequence[Place]:
        return [other for other in selected if other.row != other.column]

    def faults(self) -> Iterator[tuple[Place, Fault]]:
        index = {name: number for number, name in enumerate(self.names)}
        for (a, b), mistake in self._mistakes.items():
            yield Place(index[a], index[b]), mistake.fault

    def fault(self, place: Place) -> Fault | None:
        mistake = self._mistakes.get(self.pair(place))
        return mistake.fault if mistake else None

    def write(self, texts: Mapping[Place, str], verb: str = "Edit") -> None:
        values, wrong = {}, {}
        for place, text in texts.items():
            a, b = pair = self.pair(place)
            self._mistakes.pop(pair, None)
            if a == b and not (is_blank(text) or text in _EMPTY_DIAGONAL):
                wrong[pair] = text, f"a {self.noun} needs two different departments"
                continue
            try:
                values[pair] = self.read(pair, "" if a == b else text)
            except InputError as error:
                wrong[pair] = text, str(error)
        self.document.edit(f"{verb} {self.noun}{'s' * (len(texts) > 1)}", self.store(values))
        step = self.document.undo_stack.index()
        for pair, (text, message) in wrong.items():
            self._mistakes[pair] = _Mistake(text, Fault(sentence(message)), step)
        self.refresh()

    def paste(self, grid: Grid, at: Place) -> None:
        texts = matrix_cells(grid, at, self.names)
        self.write(texts, "Paste")
        self.document.message.emit(f"Pasted {counted(len(texts), 'cell')}.")

    def discard(self, places: Sequence[Place]) -> None:
        for place in places:
            self._mistakes.pop(self.pair(place), None)
        self.refreshed.emit()

    def _lit(self) -> tuple[str, ...]:
        return self.document.highlight or self.document.selection

    def _forget_typing(self) -> None:
        self._forget_undone_typing(-1)

    def _forget_undone_typing(self, step: int) -> None:
        if undone := [place for place, _ in self.faults() if self._step(place) > step]:
            self.discard(undone)

    def _step(self, place: Place) -> int:
        return self._mistakes[self.pair(place)].step
