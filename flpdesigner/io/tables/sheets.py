"""From a file or pasted text to sheets of tidy cells."""

import re
from dataclasses import dataclass
from pathlib import Path

from flpdesigner.io.tables.cells import Cell, column_letters, tidy
from flpdesigner.io.tables.delimited import split_table
from flpdesigner.io.tables.limits import MAX_FILE_BYTES, require_extent
from flpdesigner.io.text import decode, detect_encoding, read_bytes
from flpdesigner.model import InputError

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")

# Told by content, since many a "workbook" that other programs export is really text.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@'\t\r\n])")  # Keeps a CSV cell from running as a formula.


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows of equal length, from cell A1 on."""

    file: str
    rows: list[list[Cell]]
    name: str = ""  # Only in a workbook.
    hidden: bool = False
    separator: str | None = None  # Only for text.
    guessed_encoding: str | None = None

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """`flows.xlsx, sheet 'May', cell B3`, for messages."""
        parts = [self.file, f"sheet {self.name!r}"] if self.name else [self.file]
        if row is not None and column is not None:
            parts.append(f"cell {column_letters(column)}{row + 1}")
        elif row is not None:
            parts.append(f"row {row + 1}")
        elif column is not None:
            parts.append(f"column {column_letters(column)}")
        return ", ".join(parts)


def read_sheets(path: str | Path, encoding: str | None = None) -> list[Sheet]:
    return parse_sheets(read_bytes(path, MAX_FILE_BYTES), Path(path).name, encoding)


def parse_sheets(data: bytes, file: str, encoding: str | None = None) -> list[Sheet]:
    try:
        if data.startswith(_WORKBOOK_SIGNATURES):
            return _workbook_sheets(data, file)
        return [_text_sheet(data, file, encoding)]
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _workbook_sheets(data: bytes, file: str) -> list[Sheet]:
    from flpdesigner.io.tables.workbooks import read_workbook

    return [Sheet(file, rows, name, hidden) for name, rows, hidden in read_workbook(data)]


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
    rows: list[list[Cell]] = [[*map(_text_cell, row), *[""] * (width - len(row))] for row in raw]
    return Sheet(file, rows, separator=separator, guessed_encoding=guess)


def _text_cell(text: str) -> str:
    return tidy(_FORMULA_GUARD.sub("", text) if text.startswith("'") else text)
