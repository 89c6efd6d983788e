"""Delimited text, from a file or the clipboard, to rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable

from flpdesigner.io.tables.cells import cell_name, is_blank, is_number
from flpdesigner.io.tables.guards import guarded, unguarded
from flpdesigner.io.tables.limits import require_extent
from flpdesigner.io.tables.words import header_word
from flpdesigner.model import InputError

SEPARATORS = "\t;|,"  # In order of precedence: a comma is the likeliest to be part of a cell.
_SAMPLE_CHARACTERS = 50_000
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[ \t]*(?=[\r\n])', re.IGNORECASE)  # As Excel reads it.


def clipboard_grid(text: str) -> list[list[str]]:
    """The cells that a spreadsheet copied: tab-separated, trimmed, in rows of equal length."""
    rows = [[unguarded(cell).strip() for cell in row] for row in _split(text, "\t")]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def clipboard_text(grid: Iterable[Iterable[str]]) -> str:
    """The cells as text for a spreadsheet, which must not run a name that begins with `=`."""
    text = io.StringIO()
    rows = ([c if is_blank(c) or is_number(c) else guarded(c) for c in row] for row in grid)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def split_table(text: str) -> tuple[list[list[str]], str]:
    """The rows of cells, and the separator that was found between them."""
    require_extent(text.count("\n"), 1)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        separator = max(SEPARATORS, key=lambda candidate: _fit(sample, candidate))
        if _fit(sample, separator) <= 1:
            return _split_at_spaces(text), " "
    require_extent(1, 1, text.count(separator))
    _require_closed_quotes(text, separator)
    return _split(text, separator), separator


def _fit(sample: str, separator: str) -> int:
    """Score a separator: it should give many rows of one width, and leave no other in cells."""
    rows = [row for row in _split(sample, separator) if len(row) > 1]
    others = set(SEPARATORS) - {separator}
    unsplit = sum(any(others.intersection(c) and not is_number(c) for c in row) for row in rows)
    return len(rows) + max(Counter(map(len, rows)).values(), default=0) - unsplit


def _split_at_spaces(text: str) -> list[list[str]]:
    """Split columns that are lined up with several spaces or, failing that, set off by one."""
    lines = text.splitlines()
    lined_up = [re.split(r"\s{2,}", line.rstrip()) for line in lines]
    if all(len(row) > 1 for row in lined_up if any(row)):
        return lined_up
    rows = _split("\n".join(line.strip() for line in lines), " ")
    if text.startswith(" ") and len(rows) > 1 and len(rows[0]) == len(rows[1]) - 1:
        return [["", *rows[0]], *rows[1:]]  # A chart, whose corner is empty.
    return [[line.strip('"')] for line in lines] if _are_names(list(filter(None, rows))) else rows


def _are_names(rows: list[list[str]]) -> bool:
    """Whether the lines are one column of names such as `Paint shop`, and not to be split."""
    is_single = len(rows) > 1 and all(len(row) == 1 for row in rows[1:])
    if not rows or is_single or (len(rows[0]) == 1 and header_word(rows[0][0])):
        return True
    words = [word for row in rows for word in row]
    numbered = sum(any(map(is_number, row[1:])) for row in rows)
    is_header = {"from", "to"} <= set(map(header_word, rows[0]))
    is_table = is_header or 2 * numbered >= len(rows) or min(map(len, rows)) > 2
    return not is_table and sum(map(len, words)) > 3 * len(words)


def _split(text: str, separator: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        return list(reader)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} cannot be split into cells: {error}") from None


def _require_closed_quotes(text: str, separator: str) -> None:
    """Refuse an open quotation mark, which would swallow the rest of the file into one cell."""
    if '"' in text:
        rows = _split(text + "\nend", separator)
        if rows[-1] != ["end"]:
            cell = cell_name(len(rows) - 1, len(rows[-1]) - 1)
            raise InputError(f"cell {cell} opens a quotation mark; close it, or remove it")
