"""Cells as text and numbers, with messages that name the place and the remedy."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from statistics import median

import numpy as np

from flpdesigner.io.tables.cells import BadCell, Cell, is_blank, possible_values, rating_of, text_of
from flpdesigner.io.tables.evidence import TEXT_ROLES
from flpdesigner.io.tables.guessing.columns import SURE
from flpdesigner.io.tables.numbers import DecimalMark, plain_number, readings
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded, ImportOptions, Setting, some
from flpdesigner.io.tables.sources import Source
from flpdesigner.io.tables.units import scale_of, split_measure
from flpdesigner.io.tables.words import is_unknown, plain, yes_or_no
from flpdesigner.model import InputError
from flpdesigner.model.errors import LARGEST_NUMBER

Likelier = Callable[[Iterable[float]], float]

_COUNT_ROLES = ("amount", "amount_back", "quantity", "batch", "chart", "scenario_volume")
_OPTIONAL_ROLES = ("move_cost", "unit_cost", "batch", "max_aspect", "min_side", "x", "y", "doors")
_HUNDREDS = 100  # Beside such numbers, 1.250 is likelier to be 1250.


class Reader:
    """Reads the cells of one table by role, and gathers the notices about it."""

    def __init__(self, source: Source, options: ImportOptions, notices: list[Caveat]) -> None:
        self.table, self.roles, self.options = source.table, source.roles, options
        self.sheet, self.kind, self.chosen = source.table.sheet, source.kind, source.chosen
        self.guesses, self._notices = source.guesses, notices
        bare = (c for c in self.roles if self.roles[c] != "chart" and not self.table.measure(c))
        self._scales = {c: scale for c in bare if (scale := scale_of(self.table.headers[c])) != 1}
        self._marks: dict[tuple[int, Likelier | None], DecimalMark] = {}
        self._remarks: dict[Caveat, dict[str, None]] = {}
        if not self.table.body and not source.is_empty_list:
            raise self.error("there is nothing below the header", setting="header_row")

    def remark(self, text: str, item: str, setting: Setting | None = None) -> None:
        """Gather the items that one notice will list."""
        self._remarks.setdefault(Caveat(text, setting), {})[item] = None

    def note(self, text: str, setting: Setting | None = None) -> None:
        notice = Caveat(f"{self.sheet.place()}: {text}", setting)
        if notice not in self._notices:
            self._notices.append(notice)

    def error(
        self,
        text: str,
        row: int | None = None,
        column: int | None = None,
        setting: Setting | None = None,
        *others: Setting,
        skip: Collection[int] = (),
    ) -> InputError:
        """A refusal. Unless a `setting` settles it, the advice is to correct or to `skip` rows."""
        if row is not None and column is None:  # The cell that names the row stands for it.
            column = min(self.columns("name") or self.columns(*TEXT_ROLES) or self.table.columns)
        if row is not None and setting is None:
            text += "; correct it" * (";" not in text)
            if row in self.table.body and not self.columns("chart"):
                rows = ",".join(map(self.sheet.row_label, skip or [row]))
                text += f", or leave out {self.sheet.row_title(row).split()[0]} {rows}"
                setting = "skip_rows"
                others = ("column",) if self.roles.get(column or -1) in _OPTIONAL_ROLES else ()
        message = f"{self.sheet.place(row, column)}: {text}"
        return ChoiceNeeded(message, setting, *others) if setting else InputError(message)

    @contextmanager
    def blaming(self, row: int | None, column: int | None = None) -> Iterator[None]:
        """Name the cell in what the model's checks raise: that of the last role they mention."""
        try:
            yield
        except InputError as error:
            said = plain(re.sub("'.*'|a fixed", "", str(error))).split()
            named = (c for c, role in self.roles.items() if {*role.split("_")} <= {*said})
            places = {c: [*map(said.index, self.roles[c].split("_"))] for c in named}
            blamed = max(places, key=lambda c: (max(places[c]), len(places[c])), default=None)
            raise self.error(str(error), row, blamed if column is None else column) from None

    def columns(self, *roles: str) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]

    def column(self, role: str, *rivals: str) -> int | None:
        """The column with the role. Where several could have it, the planner is asked."""
        found = self.columns(role, *rivals)
        if len(found) > 1:
            titles = some(map(self.table.column_title, found))
            text = f"columns {titles} could each be the {role.replace('_', ' ')}; choose one"
            raise self.error(text, setting="column")
        return found[0] if found else None

    def missing(self, what: str, *others: Setting) -> InputError:
        titles = some(map(self.table.column_title, self.table.columns), 8)
        text = f"cannot tell which of columns {titles} holds {what}"
        return self.error(text, None, None, "column", *others)

    def cell(self, row: int, column: int | None) -> Cell:
        return "" if column is None else self.sheet.rows[row][column]

    def text(self, row: int, column: int | None) -> str:
        cell = self.cell(row, column)
        return "" if is_blank(cell) else text_of(cell)

    def label(self, row: int, column: int | None) -> str:
        """The cell's text, which must not be an error or a formula without a result."""
        if isinstance(cell := self.cell(row, column), BadCell):
            advice = "the formula has no stored result; recalculate it in a spreadsheet, and save"
            raise self.error(advice if cell[0] == "=" else f"{cell!r} is an error", row, column)
        return self.text(row, column)

    def rows(self) -> list[int]:
        """The rows of the body that have something in a column with a role."""
        grid, columns = self.sheet.rows, list(self.roles)
        used = [r for r in self.table.body if any(not is_blank(grid[r][c]) for c in columns)]
        self.note_left_out(sorted(set(self.table.body) - set(used)), "nothing in the columns read")
        keys = self.columns("name", "from", "to", "product") if self.sheet.struck else []
        blanks = ((row, column) for row in used for column in keys if not grid[row][column])
        lost = {place[0] for place in blanks if self.sheet.in_file(*place) in self.sheet.struck}
        self.note_left_out(sorted(lost), "a name that is struck through")
        return [row for row in used if row not in lost]

    def row_titles(self, rows: Iterable[int]) -> str:
        """The rows as messages list them: `row 4 'Total', row 9 'Hall'`."""

        def title(row: int) -> str:
            names = (self.text(row, column) for column in self.columns("name"))
            label = next(names, "") or text_of(self.table.block.cells(row)[0])
            return f"{self.sheet.row_title(row)} {label[:40]!r}"

        return some(map(title, rows))

    def note_left_out(
        self, rows: Iterable[int], reason: str, setting: Setting | None = None
    ) -> None:
        if listed := self.row_titles(rows):
            self.note(f"left out, with {reason}: {listed}", setting)

    def note_wrong_totals(self, wrong: Iterable[tuple[int, int, float]]) -> None:
        """Report totals, each given by its row, its column and the sum of what was read."""
        for row, column, found in wrong:
            says = f"{self.sheet.cell_title(row, column)} says {self.text(row, column)}"
            text = f"{says}, but its parts add up to {found:.10g}"
            self.remark("the file's own total differs from what was read", text)

    def yes(self, row: int, role: str, *, default: bool = False) -> bool:
        column = self.column(role)
        text = self.text(row, column)
        answer = yes_or_no(text) if text else default
        if answer is None:
            raise self.error(f"{text!r} is neither yes nor no", row, column, "column")
        return answer

    def figures(self, rows: Collection[int], columns: Collection[int]) -> np.ndarray:
        """The cells as numbers or NaN, for checking sums. Nothing is asked or refused."""
        grid, mark = self.sheet.rows, self.options.decimal
        values = [possible_values(grid[r][c]) or (np.nan,) for r in rows for c in columns]
        if not mark and any(len(set(each)) > 1 for each in values):
            usual: DecimalMark = "comma" if self.sheet.separator == ";" else "point"
            mark = max(self._marks_in(list(columns)), default=usual)
        pick = -1 if mark == "comma" else 0
        return np.array([each[pick] for each in values], float).reshape(len(rows), len(columns))

    def amount(self, row: int, column: int | None) -> float | None:
        if (value := self.number(row, column)) and value < 0:
            hint = "; import a chart of ratings as closeness" * bool(self.columns("chart"))
            raise self.error(f"{value:g} is negative{hint}", row, column)
        return value

    def load(self, row: int, default: float | None = None) -> float | None:
        """The units on a trip, if the row gives them. A `default` that is used is reported."""
        if (load := self.amount(row, column := self.column("batch"))) == 0:
            raise self.error("the units a trip must be above 0", row, column)
        if load is None and default and column is not None:
            self.remark(f"an empty batch is read as {default}", self.sheet.cell_title(row, column))
        return load or default

    def number(self, row: int, column: int | None) -> float | None:
        """The cell's number; None for a blank cell or a role that no column has."""
        if column is None:
            return None
        if column in self._scales:
            title = self.table.column_title(column)
            self.note(f"column {title} is multiplied by {self._scales[column]:,.0f}, as it says")
        return (value := self._unscaled(row, column)) and value * self._scales.get(column, 1)

    def _unscaled(self, row: int, column: int) -> float | None:
        cell = self.sheet.rows[row][column]
        if not isinstance(cell, str):
            return cell if abs(cell) <= LARGEST_NUMBER else self.parse(text_of(cell), row, column)
        if (value := plain_number(cell)) is not None:
            return value
        if is_unknown(cell):
            self.remark("read as empty", f"{cell!r} in {self.sheet.cell_title(row, column)}")
            return None
        return None if is_blank(cell) else self.parse(cell, row, column)

    def parse(self, text: str, row: int, column: int, likelier: Likelier | None = None) -> float:
        """The number in a cell's text. `likelier` picks one reading of 1.200, if it can be told."""
        found = readings(split_measure(text)[0])
        if not found:
            self.label(row, column)
            rated = self.kind == "flows" and self.roles.get(column) == "chart" and rating_of(text)
            hint = "; import a chart of ratings as closeness" if rated else ""
            raise self.error(f"{text!r} is not a number{hint}", row, column)
        if max(map(abs, found.values())) > LARGEST_NUMBER:
            raise self.error(f"{text} is too large", row, column)
        if len(found) == 1 or found["point"] == found["comma"]:
            return next(iter(found.values()))
        if (key := (column, likelier)) not in self._marks:
            self._marks[key] = self._decimal_mark(text, row, column, likelier)
        return found[self._marks[key]]

    def _decimal_mark(
        self, text: str, row: int, column: int, likelier: Likelier | None
    ) -> DecimalMark:
        """Settle text such as 1,250 by the other numbers, or else by the file's separator."""
        if self.options.decimal:
            return self.options.decimal
        numeric = [c for c, role in self.roles.items() if role not in TEXT_ROLES]
        marks = self._marks_in([column]) or (set() if likelier is max else self._marks_in(numeric))
        if len(marks) == 1:
            return marks.pop()
        found = readings(split_measure(text)[0])
        larger = max(found, key=lambda mark: abs(found[mark]))
        by_size = {abs(value): mark for mark, value in found.items()}
        mark = by_size[likelier(by_size)] if likelier else self._usual_mark(text, column)
        if marks or mark is None:
            both = f"{found['point']:g} with a decimal point and {found['comma']:g} with a decimal"
            raise self.error(f"{text!r} is {both} comma; choose one", row, column, "decimal")
        sign = "thousands" if mark == larger else "decimal"
        cell = self.sheet.cell_title(row, column)
        self.note(f"{text!r} in {cell} was read as {found[mark]:g}, with a {sign} mark", "decimal")
        return mark

    def _usual_mark(self, text: str, column: int) -> DecimalMark | None:
        """What the separator suggests, unless the column's other numbers speak against it."""
        if self.sheet.separator not in (",", ";"):
            return None
        columns = self.columns("chart") if self.roles.get(column) == "chart" else [column]
        cells = (cell for each in columns for cell in self.table.sample(each))
        sure = [max(v) for cell in cells if len(v := set(possible_values(cell))) == 1 and any(v)]
        if self.sheet.separator == ";":  # Among whole counts, 1.200 is one more.
            is_count = self.roles.get(column) in _COUNT_ROLES and sure
            return "comma" if is_count or "." not in text else None
        # No program writes 1.200 beside 80: it would write 1.2, or 80.000.
        padded = split_measure(text)[0].endswith("0")
        doubtful = "." in text and sure and (padded or median(sure) >= _HUNDREDS)
        return None if doubtful else "point"

    def _marks_in(self, columns: list[int]) -> set[DecimalMark]:
        cells = {self.sheet.rows[row][column] for row in self.table.body for column in columns}
        found = (readings(split_measure(cell)[0]) for cell in cells if isinstance(cell, str))
        return {mark for marks in found if len(marks) == 1 for mark in marks}

    def note_unread(self) -> None:
        """Say what was guessed, and what the table holds beyond the rows and columns read."""
        table = self.table
        for (text, setting), items in self._remarks.items():
            self.note(f"{text}: {some(items)}", setting)
        for column, (role, score) in self.guesses.items():
            if score < SURE and self.roles.get(column) == role and role not in TEXT_ROLES:
                title = role.replace("_", " ")
                self.note(f"column {table.column_title(column)} is read as the {title}", "column")
        for text in self.sheet.remarks:
            self.note(text)
        if self.sheet.guessed_encoding:
            self.note(f"the text was read as {self.sheet.guessed_encoding}", "encoding")
        hidden = self.row_titles(row for row in table.body if row in self.sheet.hidden_rows)
        if hidden and not self.sheet.turned:
            self.note(f"read, though hidden or filtered out in the sheet: {hidden}", "skip_rows")
        if self.sheet.turned:
            self.note("the list runs across, so each of its rows is read as a column")
            lying = table.block.origin or table.block
            if aside := some(str(row + 1) for row in lying.rows if row not in table.columns):
                self.note(f"rows that are no part of the list are left out: {aside}")
        elif self.sheet.moved:
            self.note("the list goes on beside itself, and is read as one", "cells")
        if table.header_row is not None and table.header_row > table.block.rows[0]:
            before = "columns before" if self.sheet.turned else "rows above"
            text = f"the {before} {self.sheet.row_title(table.header_row)} are taken as a title"
            self.note(text, None if self.sheet.turned else "header_row")
        if len(table.header_rows) > 1:
            labels = " and ".join(map(self.sheet.row_label, table.header_rows))
            self.note(f"the header is read from rows {labels}")
        last = max((*table.body[-1:], *table.header_rows), default=0)
        below = [row for row in table.block.rows if row > last and row not in table.skipped]
        self.note_left_out(below, "no part in the table")
        unread = [c for c in table.columns if c not in self.roles and table.sample(c)]
        if unread:
            noun = ("row" if self.sheet.turned else "column") + "s" * (len(unread) > 1)
            self.note(f"{noun} not read: {some(map(table.column_title, unread), 8)}", "column")

    def require_no_stray_numbers(self) -> None:
        """Refuse a column beyond the header, into which an unquoted 12,5 spills in a CSV file."""
        table, last = self.table, self.table.columns[-1]
        beyond = table.header_row is not None and not table.headers[last] and last not in self.roles
        if self.sheet.separator == "," and beyond and table.holds_numbers(last):
            row = next(row for row in table.body if self.text(row, last))
            text = "this row has more cells than the header; if it has a decimal comma, save the"
            text += " file with semicolons, or put such numbers in quotation marks"
            raise self.error(text, row, last)
