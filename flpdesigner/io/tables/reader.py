"""Reading the cells of one table by role, with messages that name the place."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from flpdesigner.io.tables.cells import Cell, column_letters, is_blank, rating_of, text_of
from flpdesigner.io.tables.numbers import DecimalMark, plain_number, readings
from flpdesigner.io.tables.options import ChoiceNeeded, ImportOptions, Notice, Setting, some
from flpdesigner.io.tables.roles import ROLES
from flpdesigner.io.tables.sources import Source
from flpdesigner.io.tables.units import split_measure
from flpdesigner.model import InputError
from flpdesigner.model.errors import LARGEST_NUMBER

_TEXT_ROLES = ("name", "code", "from", "to", "product", "step", "route", "visit")


class Reader:
    def __init__(self, source: Source, options: ImportOptions, notices: list[Notice]) -> None:
        self.table, self.roles, self.options = source.table, source.roles, options
        self.sheet, self.kind = source.table.sheet, source.kind
        self._notices = notices
        self._marks: dict[int, DecimalMark] = {}
        if not self.table.body:
            raise self.error("there is nothing below the header", setting="header_row")

    def note(self, text: str, setting: Setting | None = None) -> None:
        notice = Notice(f"{self.sheet.place()}: {text}", setting)
        if notice not in self._notices:
            self._notices.append(notice)

    def error(
        self,
        text: str,
        row: int | None = None,
        column: int | None = None,
        setting: Setting | None = None,
    ) -> InputError:
        message = f"{self.sheet.place(row, column)}: {text}"
        return ChoiceNeeded(message, setting) if setting else InputError(message)

    @contextmanager
    def blaming(self, row: int) -> Iterator[None]:
        """Name the row in what the model's own checks raise."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error), row) from None

    def columns(self, *roles: str) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]

    def column(self, role: str) -> int | None:
        found = self.columns(role)
        if len(found) > 1:
            titles = some(map(self.table.column_title, found))
            raise self.error(
                f"columns {titles} could each be the {ROLES[self.kind][role].lower()}; choose one",
                setting="column",
            )
        return found[0] if found else None

    def missing(self, what: str) -> InputError:
        titles = some(map(self.table.column_title, self.table.columns), 8)
        return self.error(f"cannot tell which of columns {titles} holds {what}", setting="column")

    def cell(self, row: int, column: int | None) -> Cell:
        return "" if column is None else self.sheet.rows[row][column]

    def text(self, row: int, column: int | None) -> str:
        cell = self.cell(row, column)
        return "" if is_blank(cell) else text_of(cell)

    def rows(self) -> list[int]:
        """The rows of the body that have something in a column with a role."""
        grid, columns = self.sheet.rows, list(self.roles)
        used = [r for r in self.table.body if any(not is_blank(grid[r][c]) for c in columns)]
        self.note_left_out(sorted(set(self.table.body) - set(used)), "nothing in the columns read")
        return used

    def note_left_out(
        self, rows: Iterable[int], reason: str, setting: Setting | None = None
    ) -> None:
        block = self.table.block
        if listed := some(f"row {row + 1} {text_of(block.cells(row)[0])[:40]!r}" for row in rows):
            self.note(f"left out, with {reason}: {listed}", setting)

    def number(self, row: int, column: int | None) -> float | None:
        """None for a blank cell or a role that no column has."""
        if column is None:
            return None
        cell = self.sheet.rows[row][column]
        if not isinstance(cell, str):
            return cell if abs(cell) <= LARGEST_NUMBER else self.parse(text_of(cell), row, column)
        if (value := plain_number(cell)) is not None:
            return value
        return None if is_blank(cell) else self.parse(cell, row, column)

    def parse(self, text: str, row: int, column: int) -> float:
        found = readings(split_measure(text)[0])
        if not found:
            if text.startswith("="):
                raise self.error(
                    "the formula has no stored result; open the file in a spreadsheet and save it",
                    row,
                    column,
                )
            rated = self.kind == "flows" and rating_of(text)
            hint = "; import a chart of ratings as closeness" if rated else ""
            raise self.error(f"{text!r} is not a number{hint}", row, column)
        if max(map(abs, found.values())) > LARGEST_NUMBER:
            raise self.error(f"{text} is too large", row, column)
        if len(found) == 1 or found["point"] == found["comma"]:
            return next(iter(found.values()))
        if column not in self._marks:
            self._marks[column] = self._decimal_mark(text, row, column)
        return found[self._marks[column]]

    def _decimal_mark(self, text: str, row: int, column: int) -> DecimalMark:
        """Settle text such as 1,250 by the other numbers, or else by the file's separator."""
        if self.options.decimal:
            return self.options.decimal
        numeric = [c for c, role in self.roles.items() if role not in _TEXT_ROLES]
        marks = self._marks_in([column]) or self._marks_in(numeric)
        if len(marks) == 1:
            return marks.pop()
        found = readings(split_measure(text)[0])
        usual: dict[str | None, DecimalMark] = {",": "point", ";": "comma"}
        mark = usual.get(self.sheet.separator)
        if marks or mark is None or (mark == "comma" and "." in text):
            raise self.error(
                f"{text!r} is {found['point']:g} with a decimal point "
                f"and {found['comma']:g} with a decimal comma; choose one",
                row,
                column,
                "decimal",
            )
        if "," in text:
            cell = f"{column_letters(column)}{row + 1}"
            self.note(f"{text!r} in cell {cell} was read as {found[mark]:g}", "decimal")
        return mark

    def _marks_in(self, columns: list[int]) -> set[DecimalMark]:
        cells = {self.sheet.rows[row][column] for row in self.table.body for column in columns}
        found = (readings(split_measure(cell)[0]) for cell in cells if isinstance(cell, str))
        return {mark for marks in found if len(marks) == 1 for mark in marks}

    def note_unread(self) -> None:
        """Say what the table's block holds beyond the rows and columns that were read."""
        table = self.table
        if self.sheet.guessed_encoding:
            self.note(f"the text was read as {self.sheet.guessed_encoding}", "encoding")
        if table.header_row is not None and table.header_row > table.block.rows[0]:
            self.note(
                f"the rows above row {table.header_row + 1} are taken as a title", "header_row"
            )
        below = [row for row in table.block.rows if row > table.body[-1]]
        self.note_left_out(below, "no part in the table")
        unread = [c for c in table.columns if c not in self.roles and table.sample(c)]
        if unread:
            noun = "column" if len(unread) == 1 else "columns"
            self.note(f"{noun} not read: {some(map(table.column_title, unread), 8)}", "column")

    def require_no_stray_numbers(self) -> None:
        """In comma-separated text, an unquoted 12,5 spills into a column beyond the header."""
        table, last = self.table, self.table.columns[-1]
        beyond = table.header_row is not None and not table.headers[last] and last not in self.roles
        if self.sheet.separator == "," and beyond and table.holds_numbers(last):
            row = next(row for row in table.body if self.text(row, last))
            raise self.error(
                "this row has more cells than the header. If it has a decimal comma, "
                "save the file with semicolons, or put such numbers in quotation marks",
                row,
                last,
            )
