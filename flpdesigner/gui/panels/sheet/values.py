"""Typed text to values and back, for table cells and form fields alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from PySide6.QtGui import QColor

from flpdesigner.gui.widgets.notation import read_number
from flpdesigner.io.tables.numbers import readings
from flpdesigner.model import InputError
from flpdesigner.model.errors import did_you_mean, require_number, require_positive

Kind = Literal["text", "department", "choice", "size", "number", "ratio", "flag", "colour"]

SHOWN_DIGITS = 5
_DASHES = ("", "-", "–", "—")
_YES = ("yes", "y", "true", "1", "x", "✓")
_NO = ("no", "n", "false", "0", *_DASHES)


@dataclass(frozen=True)
class Column:
    """One value of a record. A "size" is above 0; a "number" or "ratio" is at least `least`."""

    key: str
    title: str
    kind: Kind = "text"
    tip: str = ""
    unit: str = ""
    required: bool = False
    least: float = 0
    choices: tuple[str, ...] = ()  # Offered while typing.
    alias: str = ""  # Another heading that it may have in a pasted block.

    @property
    def numeric(self) -> bool:
        return self.kind in ("size", "number", "ratio")

    def read(self, text: str) -> Any:
        """The value that the text stands for, None if it is blank; InputError if it is wrong."""
        if self.kind == "flag":
            return _read_flag(text)
        if not text or (self.numeric and is_blank(text)):
            return None
        if self.kind == "department":
            return read_choice(text, self.choices, "department")
        if self.kind == "choice":
            return read_choice(text, self.choices, self.title.lower())
        if self.kind == "colour":
            return _read_colour(text)
        if not self.numeric:
            return text
        value = _read_ratio(text) if self.kind == "ratio" else read_number(text)
        what = f"the {self.title.lower()}"
        if self.kind == "size":
            require_positive(what, value)
        else:
            require_number(what, value, self.least)
        return value


def is_blank(text: str) -> bool:
    return text in _DASHES


def is_number(text: str) -> bool:
    return bool(readings(text))


def find_choice(text: str, choices: Sequence[str]) -> str | None:
    """The one choice that the text spells, whatever its letter case and spacing."""
    if text in choices:
        return text
    matches = [choice for choice in choices if _folded(choice) == _folded(text)]
    return matches[0] if len(matches) == 1 else None


def read_choice(text: str, choices: tuple[str, ...], what: str) -> str:
    choice, hint = _look_up(text, choices)
    if choice is None:
        raise InputError(f"there is no {what} {text!r}{hint}")
    return choice


@lru_cache(maxsize=2048)  # A pasted list repeats each name many times, and hints are slow.
def _look_up(text: str, choices: tuple[str, ...]) -> tuple[str | None, str]:
    choice = find_choice(text, choices)
    return choice, "" if choice else did_you_mean(text, choices)


def _folded(text: str) -> str:
    return " ".join(text.replace("_", " ").casefold().split())


def _read_ratio(text: str) -> float:
    """The longer side over the shorter, from "3", "3:1" or "1:3"."""
    if ":" not in text:
        return read_number(text)
    short, long = sorted(read_number(side.strip()) for side in text.split(":", 1))
    require_positive("a side of the shape", short)
    return long / short


def _read_flag(text: str) -> bool:
    if text.casefold() not in (*_YES, *_NO):
        raise InputError(f"write yes or no, not {text!r}")
    return text.casefold() in _YES


def _read_colour(text: str) -> str:
    if not QColor.isValidColorName(text):
        raise InputError(f"write a colour like #4477aa or teal, not {text!r}")
    return QColor(text).name()
