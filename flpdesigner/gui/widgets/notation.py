"""Numbers as the planner types and reads them, the same in every table and dialog."""

from functools import cache
from typing import Any

from PySide6.QtCore import QLocale

from flpdesigner.io.tables.numbers import parse_number

EDITED_DIGITS = 12  # All that a planner typed, without the noise of binary fractions.


@cache
def _decimal_comma() -> bool:
    """Spreadsheets copy and paste numbers in the system's notation, so the window uses it too."""
    return QLocale().decimalPoint() == ","


def read_number(text: str) -> float:
    return parse_number(text, "comma" if _decimal_comma() else "point")


def value_text(value: Any, digits: int = EDITED_DIGITS) -> str:
    """Text that reads back as the value. Whole digits are never rounded away."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return value or ""
    text = f"{value:.0f}" if 10**digits - 1 <= abs(value) < 1e15 else f"{value + 0.0:.{digits}g}"
    return text.replace(".", ",") if _decimal_comma() else text
