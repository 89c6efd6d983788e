"""Delimited text, from a file or the clipboard, to rows of cells."""

import csv
import io

from flpdesigner.model import InputError


def clipboard_grid(text: str) -> list[list[str]]:
    """The cells that a spreadsheet copied: tab-separated, trimmed, in rows of equal length."""
    rows = [[cell.strip() for cell in row] for row in split_rows(text, "\t")]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def split_rows(text: str, separator: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    try:
        return list(reader)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} cannot be split into cells: {error}") from None
