"""Numbers as people type them: decimal commas, thousands marks, currency signs."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Literal

from flpdesigner.model import InputError

DecimalMark = Literal["point", "comma"]

_CURRENCY_SIGNS = "$€£¥₹₩₫₺₽ "
_LONGEST_NUMBER = 60  # Characters. Longer text is prose, and not worth matching.


def _pattern(thousands: str, decimal: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{thousands} ']\d{{3}})+|(?:,\d\d)+,\d{{3}})"  # Also lakhs.
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[+-]?\d+)?"
    )


_NOTATIONS: dict[DecimalMark, tuple[re.Pattern[str], dict[int, int | None]]] = {
    "point": (_pattern(",", "."), str.maketrans("", "", ", '")),
    "comma": (_pattern(".", ","), str.maketrans(",", ".", ". '")),
}
_PLAIN = re.compile(r"[0-9]{1,17}(?:[.,](?![0-9]{3}$)[0-9]+)?")
_ACCOUNTING_MINUS = re.compile(r"^\((.+)\)$|^(.+)-$")  # (2) and 2-
# "CA 1" is a station, so letter case counts.
_ROUGHLY = re.compile(r"^(?:[~≈±约約]|[Aa]bout|[Cc]irca|ca |(?:[Cc]a|[Ee]nv)\.|[Aa]pp?rox\.?) ?")
_PLAIN_SIGNS = str.maketrans("−–’٫٬", "--'.,")


@lru_cache(maxsize=8192)
def plain_number(text: str) -> float | None:
    """Read digits with at most one unambiguous mark, which is quick and serves most cells."""
    return float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def unmistakable(value: float) -> str:
    """The shortest text that reads back as the same number, wherever a dot may mark thousands."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def readings(text: str) -> dict[DecimalMark, float]:
    """The value of the text under each decimal mark that makes it a number."""
    if len(text) > _LONGEST_NUMBER:
        return {}
    text = unicodedata.normalize("NFKC", text.replace("²", "^")).translate(_PLAIN_SIGNS)
    text = _ROUGHLY.sub("", text.strip()).strip(_CURRENCY_SIGNS).lower()
    text = _ACCOUNTING_MINUS.sub(r"-\1\2", text)
    found = {}
    for mark, (pattern, to_python) in _NOTATIONS.items():
        if pattern.fullmatch(text) and text.translate(to_python).count(".") <= 1:
            value = float(text.translate(to_python))
            if math.isfinite(value):
                found[mark] = value
    return found


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """Read `12.5`, `12,5`, `1 234,5` or `1,234.5`; raise InputError for anything else.

    `decimal` settles text that reads both ways. Without it `1.234` is read in the program's own
    notation, and `1,234` is refused.
    """
    found = readings(text)
    if not found:
        raise InputError(f"{text.strip()!r} is not a number")
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if decimal is None and "." not in text:
        raise InputError(f"{text.strip()!r} could be {found['point']:g} or {found['comma']:g}")
    return found[decimal or "point"]
