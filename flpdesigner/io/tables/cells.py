"""What a single cell holds: nothing, a number, a measure, a closeness rating or words."""

import re
import unicodedata
from functools import lru_cache

from flpdesigner.io.tables.numbers import plain_number, readings
from flpdesigner.io.tables.units import SIDES_GIVEN, split_measure
from flpdesigner.io.tables.words import is_unknown

Cell = str | float  # An empty cell is "".


class BadCell(str):
    """A workbook's cell that has no value: an error such as #N/A, or a formula without a result."""


_ROUGH_NUMBER = re.compile(r"[<>]? ?\d[\d.,]*(?:$|[ +:\-–]+[\d+]|\+)")
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\u200b\ufeff\u00ad]")
_SPACES = re.compile(r"[\s\x00-\x1f\x7f]+")
_DASHES = "-‐‑‒–—―−_·./\\ "
# A rating may carry reason codes, as in "A/1" or "E 2,3"; XX is Muther's "extremely undesirable".
_RATING = re.compile(r"(XX|[AEIOUX])[-/(,;: ]*(?:\d[\d,;/ ]*\)?)?", re.IGNORECASE)

# A chart repeats a few values many thousand times.
_remembered = lru_cache(maxsize=8192)


def tidy(text: str) -> str:
    """The text on one line, trimmed, with accents stored one way."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    text = _INVISIBLE.sub("", _TERMINAL_CODES.sub("", text))
    return _SPACES.sub(" ", unicodedata.normalize("NFC", text)).strip()


def folded(label: str) -> str:
    """The label less what makes no other name: letter case, character width, leading zeros."""
    text = unicodedata.normalize("NFKC", label).casefold()
    return (text.lstrip("0") or text) if text.isdigit() else text


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@_remembered
def is_blank(cell: Cell) -> bool:
    """Whether the cell is empty or holds only a dash, which people type for "nothing"."""
    return isinstance(cell, str) and not cell.strip(_DASHES)


@_remembered
def possible_values(cell: Cell) -> tuple[float, ...]:
    """The numbers that the cell may mean, before the table's decimal mark is known."""
    if not isinstance(cell, str):
        return (cell,)
    if (value := plain_number(cell)) is not None:
        return (value,)
    return tuple(readings(split_measure(cell)[0]).values())


def is_number(cell: Cell) -> bool:
    return bool(possible_values(cell))


def is_figure(cell: Cell) -> bool:
    """Whether the cell is meant as a number, even if it is `7-9`, `2:1` or an error."""
    return is_number(cell) or isinstance(cell, BadCell) or bool(_ROUGH_NUMBER.match(text_of(cell)))


def is_rough(cell: Cell) -> bool:
    """Whether the cell stands in for a number without being one: `TBD`, `7-9`, `4 x 6`."""
    text = text_of(cell)
    return is_words(text) and bool(is_figure(text) or is_unknown(text) or SIDES_GIVEN.match(text))


def is_words(cell: Cell) -> bool:
    return not is_blank(cell) and not is_number(cell)


@_remembered
def rating_of(cell: Cell) -> str | None:
    match = _RATING.fullmatch(cell) if isinstance(cell, str) else None
    return match[1][0].upper() if match else None


def column_letters(column: int) -> str:
    """The spreadsheet name of a column counted from 0."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


@_remembered
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
