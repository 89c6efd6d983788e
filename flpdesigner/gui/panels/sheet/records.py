"""A list of records with a blank row at its end, ready for the next one."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, Generic

from PySide6.QtCore import Qt

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.sheet.model import Cell, Grid, Place, SheetModel, faulty_cell
from flpdesigner.gui.panels.sheet.pasting import list_cells
from flpdesigner.gui.panels.sheet.schema import Fault, R, Reviser, Row, Schema
from flpdesigner.gui.panels.sheet.values import SHOWN_DIGITS, Column
from flpdesigner.gui.widgets.notation import value_text
from flpdesigner.gui.widgets.plain_text import sentence
from flpdesigner.io.tables.options import counted
from flpdesigner.model import InputError
from flpdesigner.model.project import MAX_DEPARTMENTS

_SAMPLED_ROWS = 40


class RecordModel(SheetModel, Generic[R]):
    """Rows that are unfinished or hold a mistake keep their place and their text."""

    def __init__(self, document: Document, schema: Schema[R]) -> None:
        super().__init__(document)
        self.schema = schema
        self.columns: tuple[Column, ...] = ()
        self.rows: list[Row[R]] = []
        self._records: tuple[R, ...] = ()
        self._faulty: list[int] = []
        document.opened.connect(self.forget_typing)
        document.undo_stack.indexChanged.connect(self._forget_undone_typing)

    def refresh(self) -> None:
        self.project = self.document.project
        columns = self.schema.columns(self.project)
        other_columns = [c.key for c in columns] != [c.key for c in self.columns]
        self.columns = columns
        if (records := self.schema.records(self.project)) != self._records:
            self._adopt(records)
        if other_columns:
            self.forget_typing()
        self._show(len(self.rows) + 1, len(self.columns))

    def row(self, number: int) -> Row[R]:
        return self.rows[number] if number < len(self.rows) else Row()

    def cell(self, place: Place) -> Cell:
        row, column = self.row(place.row), self.columns[place.column]
        if fault := row.faults.get(column.key):
            return faulty_cell(self.text(place), fault)
        if place == (len(self.rows), 0):
            return Cell(f"New {self.schema.noun}", "muted", short="New")
        if row.record is None or column.key in row.typed:
            return Cell(row.typed.get(column.key, ""), right=column.numeric)
        return self.record_cell(row.record, column)

    def record_cell(self, record: R, column: Column) -> Cell:
        value = self.schema.value(record, column.key)
        if column.kind == "flag":
            return Cell(checked=value)
        ink = "muted" if value is None else "text"
        text = value_text(self._value(record, column.key), SHOWN_DIGITS)
        if text and column.kind == "ratio":
            text += ":1"
        return Cell(text, ink, right=column.numeric, tip=value_text(value))

    def heading(self, section: int, orientation: Qt.Orientation) -> Cell:
        if orientation == Qt.Orientation.Vertical:
            return Cell(str(section + 1) if section < len(self.rows) else "+", right=True)
        column = self.columns[section]
        title = f"{column.title}\n{column.unit}" if column.unit else column.title.replace(" ", "\n")
        return Cell(title, right=column.numeric, tip=column.tip)

    def text(self, place: Place) -> str:
        row, key = self.row(place.row), self.columns[place.column].key
        if row.record is None or key in row.typed:
            return row.typed.get(key, "")
        return value_text(self._value(row.record, key))

    def sample_rows(self, column: int) -> list[int]:
        """Rows to size a column by: the first ones, and the one with its largest figure."""
        rows, key = list(range(min(len(self.rows), _SAMPLED_ROWS))), self.columns[column].key
        if self.columns[column].numeric and len(self.rows) > _SAMPLED_ROWS:
            searched = self.rows[:MAX_DEPARTMENTS]
            figures = [(row.record and self._value(row.record, key)) or 0 for row in searched]
            rows.append(figures.index(max(figures)))
        return rows

    def headed(self, block: Grid, rows: Sequence[int], columns: Sequence[int]) -> Grid:
        return [[self.columns[column].title for column in columns], *block]

    def choices(self, place: Place) -> Sequence[str]:
        """A row names a department only once, so what its other cells hold is not offered."""
        others = (Place(place.row, i) for i in range(len(self.columns)) if i != place.column)
        used = {self.text(other) for other in others if not self.columns[other.column].numeric}
        return [choice for choice in self.all_choices(place) if choice not in used]

    def all_choices(self, place: Place) -> Sequence[str]:
        return self.columns[place.column].choices

    def is_blank_row(self, row: int) -> bool:
        return row >= len(self.rows)

    def kin(self, place: Place, selected: Sequence[Place]) -> Sequence[Place]:
        if self.columns[place.column].key == self.schema.unique:
            return [place]
        return [p for p in selected if p.column == place.column and not self.is_blank_row(p.row)]

    def next_entry(self, place: Place, home: int) -> Place:
        """The row's next cell that must be filled in, or else the next row."""
        row = self.row(place.row)
        for number, column in enumerate(self.columns):
            fault = row.faults.get(column.key)
            # A mistake hides what else a new row lacks, but must not break the typist's rhythm.
            unfilled = row.typed and row.record is None and column.key not in row.typed
            due = unfilled and number > place.column and (column.required or number == 1)
            if due or (fault and fault.missing and number != place.column):
                return Place(place.row, number)
        if place.row + 1 >= len(self.rows):
            return Place(len(self.rows), 0)
        return Place(place.row + 1, home)

    def faults(self) -> Iterator[tuple[Place, Fault]]:
        for number in self._faulty:
            for column in range(len(self.columns)):
                if fault := self.fault(Place(number, column)):
                    yield Place(number, column), fault

    def fault(self, place: Place) -> Fault | None:
        return self.row(place.row).faults.get(self.columns[place.column].key)

    def write(self, texts: Mapping[Place, str], verb: str = "Edit") -> None:
        typed = defaultdict[int, dict[str, str]](dict)
        for place, text in texts.items():
            typed[place.row][self.columns[place.column].key] = text
        rows = self.rows + [Row()] * (max(typed, default=-1) + 1 - len(self.rows))
        reviser = Reviser(self.schema, self.document.project, self.columns)
        taken = set(map(self._identity, self._records)) if self.schema.unique else set()
        changes = []
        for number, new in typed.items():
            old = rows[number]
            row = rows[number] = reviser.revise(old.record, {**old.typed, **new}, taken)
            if row.record is not None and row.record != old.record:
                taken.add(self._identity(row.record))
                if old.record is not None:
                    changes.append((old.record, row.record))
        if verb == "Edit" and sum(row.record is not None for row in rows) > len(self._records):
            verb = "Add"
        touched = [rows[number] for number in typed]
        self._store(rows, changes, verb, len(touched))
        self._stamp(touched)

    def paste(self, grid: Grid, at: Place) -> None:
        names = [self.text(Place(row, 0)) for row in range(len(self.rows))]
        known = names if self.schema.unique else []
        texts, remark = list_cells(grid, at, self.columns, known, len(self.rows))
        self.write(texts, "Paste")
        pasted = counted(len({place.row for place in texts}), "row")
        self.document.message.emit(f"Pasted {pasted}. {remark}".strip())

    def delete(self, places: Sequence[Place]) -> None:
        """Deleting a row's first cell deletes the row; other cells are emptied."""
        if numbers := {place.row for place in places if place.column == 0}:
            self.remove(numbers)
        else:
            super().delete(places)

    def remove(self, numbers: set[int]) -> None:
        gone = [(r.record, None) for n in numbers if (r := self.row(n)).record is not None]
        rows = [row for number, row in enumerate(self.rows) if number not in numbers]
        self._store(rows, gone, "Delete", len(gone))

    def sort_by(self, column: int, descending: bool) -> None:
        """Put the project's own list in order, as one undo step."""
        key = self.columns[column].key

        def rank(row: Row[R]) -> tuple[bool, Any]:
            value = None if row.record is None else self._value(row.record, key)
            order = value.casefold() if isinstance(value, str) else value
            return (value is None) != descending, order

        self._store(sorted(self.rows, key=rank, reverse=descending), [], "Sort", len(self.rows))

    def discard(self, places: Sequence[Place]) -> None:
        numbers = {place.row for place in places}
        self._set_rows([Row(r.record) if n in numbers else r for n, r in enumerate(self.rows)])
        self.refresh()

    def _value(self, record: R, key: str) -> Any:
        value = self.schema.value(record, key)
        return self.schema.implied(self.project, record, key) if value is None else value

    def _identity(self, record: R) -> Hashable:
        return self.schema.value(record, self.schema.unique) if self.schema.unique else record

    def _store(
        self, rows: list[Row[R]], changes: Sequence[tuple[R, R | None]], verb: str, count: int
    ) -> None:
        records = tuple(row.record for row in rows if row.record is not None)
        try:
            project = self.schema.store(self.document.project, records, changes)
        except InputError as error:
            self.document.message.emit(sentence(error))
            return
        self._records = records
        self._set_rows(rows)
        noun, shown = self.schema.noun, self.project
        self.document.edit(f"{verb} {noun if count == 1 else counted(count, noun)}", project)
        if self.project is shown:  # Otherwise the edit has made the panel refresh it.
            self.refresh()

    def _stamp(self, touched: list[Row[R]]) -> None:
        fresh = {id(row) for row in touched}
        for number in self._faulty:
            if id(row := self.rows[number]) in fresh:
                self.rows[number] = row._replace(step=self.document.undo_stack.index())

    def _set_rows(self, rows: list[Row[R]]) -> None:
        self.rows = [row for row in rows if row.record is not None or row.typed]
        self._faulty = [number for number, row in enumerate(self.rows) if row.faults]

    def _adopt(self, records: tuple[R, ...]) -> None:
        """Follow an edit that was made elsewhere."""
        faulty = [(number, self.rows[number]) for number in self._faulty]
        kept = {self._identity(row.record): row for _, row in faulty if row.record is not None}
        rows = [Row(record) for record in records]
        for number, record in enumerate(records if kept else ()):
            if row := kept.pop(self._identity(record), None):
                rows[number] = row._replace(record=record)
        for number, row in faulty:
            if row.record is None:
                rows.insert(number, row)
        self._records = records
        self._set_rows(rows)

    def forget_typing(self) -> None:
        self._forget_undone_typing(-1)

    def _forget_undone_typing(self, step: int) -> None:
        """Undoing a paste takes its unfinished rows along."""
        if undone := [Place(n, 0) for n in self._faulty if self.rows[n].step > step]:
            self.discard(undone)
