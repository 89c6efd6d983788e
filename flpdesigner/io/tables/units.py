"""Units of length and area as they appear in headers and cells."""

import re
import unicodedata
from typing import NamedTuple, get_args

from flpdesigner.model.parts import METRES_PER_UNIT, Unit


class SizeUnit(NamedTuple):
    """A unit of length or of area, as a table writes it."""

    unit: Unit
    squared: bool
    factor: float = 1  # So many of the unit: a yard is 3 ft.


_SPELLINGS = {
    "mm": "mm|millimet(?:er|re)s?|мм|毫米",
    "cm": "cm|centimet(?:er|re)s?|см|厘米|公分",
    "m": "m|met(?:er|re|ro)s?|mètres?|mét|м|米|公尺",
    "ft": "ft|feet|foot|pies|'",
    "in": 'in|inch(?:es)?|"',
    "yd": "yds?|yards",
    "dm": "dm",
}
_AREA_SPELLINGS = {"m": "qm|mq|平米", "ft": "[gn]?sf|nasf", "ha": "ha|hectares?", "acre": "acres?"}
_BASES: dict[str, tuple[Unit, float]] = {
    **{unit: (unit, 1) for unit in get_args(Unit)},
    "yd": ("ft", 3),
    "dm": ("cm", 10),
    "ha": ("m", 10_000),
    "acre": ("ft", 43_560),
}
SIZE_SEPARATOR = re.compile(r"\s*[x×*]\s*", re.IGNORECASE)
SIDES_GIVEN = re.compile(r"\d.*[x×*]", re.IGNORECASE)  # Matches the start of "4 x 6 m".
_MONEY = "[$€£¥]|eur|usd|gbp|chf"
_SCALES = {
    1e3: rf"(?<![\d.,])1[ ,.]?000(?![ ,.]?\d)|(?<![\d.,])'?000s?\b|thousands?(?: of)?"
    rf"|\btsd\b\.?|tausend|milliers|\b[kt] ?(?:{_MONEY})|(?:{_MONEY}) ?k\b|[(\[]k[)\]]",
    1e6: rf"millions?|\bmio\b\.?|\bm(?:{_MONEY})|(?:{_MONEY}) ?m\b",
}
_PER = re.compile(r"/|scenario|\b(?:per|pro|par)\b(?=[ \d])(?! ?(?:year|month|week|day))")
_THOUSANDS = re.compile(rf"(?:{_SCALES[1e3]}) ?$")
_ANY_LENGTH = "|".join(f"(?P<{unit}_>{words})" for unit, words in _SPELLINGS.items())
_ANY_AREA = "|".join(f"(?P<{unit}_2>{words})" for unit, words in _AREA_SPELLINGS.items())
_SQUARE = r"sq\.? ?|square |кв\.? ?|平方"
_UNIT = rf"(?:(?P<before>{_SQUARE})?(?:{_ANY_LENGTH})(?P<after>\^?2)?|{_ANY_AREA})\.?"
_IN_HEADER = re.compile(rf"(?<![^\W\d]){_UNIT}(?!\w)")
_AFTER_NUMBER = re.compile(rf"(?<=\d) ?{_UNIT}$")
_FRACTION = r"(?:(?P<whole>\d{1,6})(?:[ -]+))?(?P<over>\d{1,2})/(?P<under>2|4|8|16|32|64)"
_MIXED_NUMBER = re.compile(_FRACTION)
_FEET_AND_INCHES = re.compile(
    r"(\d{1,6}) ?(?:'|ft\.?|feet|foot)[ -]*(\d[\d./ -]{0,12}?) ?(?:\"|in\.?|inch(?:es)?)?"
)
_VULGAR_FRACTION = re.compile("(?<=[0-9])(?=[¼½¾⅛⅜⅝⅞])")
_PLAIN_SIGNS = str.maketrans("’‘′”“⁄–", "'''\"\"/-")


def _normal(text: str) -> str:
    text = unicodedata.normalize("NFKC", _VULGAR_FRACTION.sub(" ", text))
    return text.lower().translate(_PLAIN_SIGNS).replace("''", '"')


def _measure(match: re.Match[str]) -> SizeUnit:
    found = match.groupdict()
    name = next(name for name in _BASES if found.get(f"{name}_") or found.get(f"{name}_2"))
    unit, factor = _BASES[name]
    power = 2 if found["before"] or found["after"] else 1
    return SizeUnit(unit, power == 2 or bool(found.get(f"{name}_2")), factor**power)


def split_header(header: str) -> tuple[str, SizeUnit | None]:
    """Part a header from its unit: `Width (m)` gives `width ()` and metres."""
    text = _normal(header).replace("_", " ")
    for match in reversed(list(_IN_HEADER.finditer(text))):
        rest = text[match.end() :]
        if match["in_"] and rest.strip(" )]"):  # The "in" of "width in total".
            continue
        if re.match(_MONEY, rest) or text[: match.start()].endswith(tuple("$€£¥")):
            continue  # The millions of "M€".
        if match["ha_2"] and not text[: match.start()].endswith(("(", "[", "in ")) and text != "ha":
            continue  # A word or a station as often as a hectare.
        before, thousands = _THOUSANDS.subn("", text[: match.start()])
        measure = _measure(match)
        measure = measure._replace(factor=measure.factor * 1000**thousands)
        return re.sub(r"\b(in|en)\s*$", "", before) + rest, measure
    return text, None


def scale_of(header: str) -> float:
    """What the numbers under a header such as `Cost (k€)` or `Units ('000)` are counted in."""
    subject = _PER.split(_normal(header))[0]
    return next((scale for scale, signs in _SCALES.items() if re.search(signs, subject)), 1)


def split_measure(text: str) -> tuple[str, SizeUnit | None]:
    """Part a number from its unit: `12,5 m²` gives `12,5` and square metres."""
    if not text.strip("0123456789.,"):  # By far the commonest case.
        return text, None
    normal = _normal(text)
    if parts := _FEET_AND_INCHES.fullmatch(normal):
        inches = _decimal(parts[2])
        if re.fullmatch(r"\d{1,2}(\.\d+)?", inches):  # 1'200 is a Swiss thousand.
            return f"{int(parts[1]) + float(inches) / 12:.12f}", SizeUnit("ft", squared=False)
    if match := _AFTER_NUMBER.search(normal):
        return _decimal(normal[: match.start()]), _measure(match)
    mixed = _MIXED_NUMBER.fullmatch(normal)
    return (_decimal(normal) if mixed and mixed["whole"] else text), None


def _decimal(text: str) -> str:
    """Write a mixed number such as `3 1/2` in decimals, and leave other text as it is."""
    if not (parts := _MIXED_NUMBER.fullmatch(text)):
        return text
    return f"{int(parts['whole'] or 0) + int(parts['over']) / int(parts['under']):.6f}"


def unit_named(text: str) -> SizeUnit | None:
    """The unit, if the text is nothing else: `mm`, `[sq ft]`."""
    rest, measure = split_header(text)
    return None if rest.strip("()[] ") else measure


def convert(value: float, source: Unit | None, target: Unit | None, power: int = 1) -> float:
    if source is None or target is None or source == target:
        return value
    return float(f"{value * (METRES_PER_UNIT[source] / METRES_PER_UNIT[target]) ** power:.12g}")
