"""From a file or pasted text to sheets of tidy cells."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from flpdesigner.io.tables.cells import Cell, cell_name, column_letters, tidy
from flpdesigner.io.tables.delimited import split_table
from flpdesigner.io.tables.guards import unguarded
from flpdesigner.io.tables.limits import MAX_FILE_BYTES, require_extent
from flpdesigner.io.text import decode, detect_encoding, read_bytes
from flpdesigner.model import InputError

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")

# Told by content, since many a "workbook" that other programs export is really text.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True, eq=False)
class Sheet:
    """A worksheet or a text file, as rows of equal length from cell A1 on."""

    file: str
    rows: list[list[Cell]]
    name: str = ""  # Only in a workbook.
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    struck: Container[tuple[int, int]] = ()  # The cells with struck text, as they lie in the file.
    remarks: Sequence[str] = ()  # What is left out of it, or cannot be trusted.
    separator: str | None = None  # Only for text.
    guessed_encoding: str | None = None
    turned: bool = False  # Its rows are the file's columns.
    # Rows put below a list from beside it: their row in the file, shift and first column.
    moved: Mapping[int, tuple[int, int, int]] = field(default_factory=dict)

    def row_label(self, row: int) -> str:
        """The row's number or letter in the file; the first cell of a row that was moved."""
        if row in self.moved:
            _, shift, first = self.moved[row]
            return self.cell_title(row, first - shift).removeprefix("cell ")
        return column_letters(row) if self.turned else str(row + 1)

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.turned else column_letters(column)

    def row_title(self, row: int) -> str:
        return f"{'column' if self.turned else 'row'} {self.row_label(row)}"

    def in_file(self, row: int, column: int) -> tuple[int, int]:
        row, shift, _ = self.moved.get(row, (row, 0, 0))
        return (column, row) if self.turned else (row, column + shift)

    def cell_title(self, row: int, column: int) -> str:
        return f"cell {cell_name(*self.in_file(row, column))}"

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """The place as messages name it: `flows.xlsx, sheet 'May', cell B3`."""
        parts = [self.file, f"sheet {self.name!r}"] if self.name else [self.file]
        if row is not None and column is not None:
            parts.append(self.cell_title(row, column))
        elif row is not None:
            parts.append(self.row_title(row))
        elif column is not None:
            parts.append(f"{'row' if self.turned else 'column'} {self.column_label(column)}")
        return ", ".join(parts)


def read_sheets(path: str | Path, encoding: str | None = None) -> list[Sheet]:
    return parse_sheets(read_bytes(path, MAX_FILE_BYTES), Path(path).name, encoding)


def parse_sheets(data: bytes, file: str, encoding: str | None = None) -> list[Sheet]:
    try:
        if data.startswith(_WORKBOOK_SIGNATURES):
            from flpdesigner.io.tables.workbooks import read_workbook

            return read_workbook(data, file)
        return [_text_sheet(data, file, encoding)]
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _text_sheet(data: bytes, file: str, encoding: str | None) -> Sheet:
    guess = None
    if encoding is None:
        encoding, guessed = detect_encoding(data)
        guess = encoding if guessed else None
    text = decode(data, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError("this is a web page or XML; open it in a spreadsheet and save it as xlsx")
    raw, separator = split_table(text)
    width = max(map(len, raw), default=0)
    require_extent(len(raw), width)
    cell = lru_cache(maxsize=8192)(_text_cell)  # A chart repeats a few values many thousand times.
    rows: list[list[Cell]] = [[*map(cell, row), *[""] * (width - len(row))] for row in raw]
    return Sheet(file, rows, separator=separator, guessed_encoding=guess)


def _text_cell(text: str) -> str:
    return tidy(unguarded(text))
