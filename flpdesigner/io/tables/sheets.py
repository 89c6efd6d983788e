"""From a file or pasted text to sheets of tidy cells."""

import re
from functools import cache
from pathlib import Path

from flpdesigner.io.tables.cells import Cell, tidy
from flpdesigner.io.tables.delimited import split_table
from flpdesigner.io.tables.grid import Sheet
from flpdesigner.io.tables.guards import unguarded
from flpdesigner.io.tables.limits import MAX_FILE_BYTES, require_extent
from flpdesigner.io.text import decode, detect_encoding, read_bytes
from flpdesigner.model import InputError

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")

# Told by content, since many a "workbook" that other programs export is really text.
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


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
    cell = cache(lambda text: tidy(unguarded(text)))  # A chart repeats a few values very often.
    rows: list[list[Cell]] = [[*map(cell, row), *[""] * (width - len(row))] for row in raw]
    return Sheet(file, rows, separator=separator, guessed_encoding=guess)
