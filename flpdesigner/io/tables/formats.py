"""Units that a workbook shows through its cells' number formats, as in `#,##0 "m²"`."""

import html
import re
from collections.abc import Iterator
from functools import lru_cache
from xml.etree import ElementTree

from flpdesigner.io.tables.cells import column_number
from flpdesigner.io.tables.units import split_measure

Units = dict[tuple[int, int], str]  # By row and column.

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([²\'])')
_CELL_TAG = re.compile(rb"<(?:\w+:)?c ([^<>]*)>")
_STYLE = re.compile(rb'\bs="(\d+)"')
_PLACE = re.compile(rb'\br="([A-Z]+)(\d+)"')
_SHOWN = re.compile(rb"\s*<text:p>(.{1,200}?)</text:p>")


@lru_cache(maxsize=256)
def _unit(text: str) -> str:
    text = text.strip()
    return text if text and split_measure(f"1 {text}")[1] else ""


def styles_with_units(styles: bytes) -> dict[bytes, str]:
    """The unit of each xlsx cell style that has one, by the style's number."""
    root = ElementTree.fromstring(styles)
    units = {}
    for style in root.iterfind("{*}numFmts/{*}numFmt"):
        positive = style.get("formatCode", "").partition(";")[0]
        units[style.get("numFmtId")] = _unit("".join(map("".join, _LITERAL.findall(positive))))
    used = (units.get(style.get("numFmtId")) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {str(number).encode(): unit for number, unit in enumerate(used) if unit}


def units_in_sheet(xml: bytes, styles: dict[bytes, str]) -> Iterator[tuple[tuple[int, int], str]]:
    for tag in _CELL_TAG.finditer(xml) if styles else ():
        style = _STYLE.search(tag[1])
        if style and style[1] in styles and (place := _PLACE.search(tag[1])):
            yield (int(place[2]) - 1, column_number(place[1].decode())), styles[style[1]]


def unit_shown(xml: bytes, start: int) -> str:
    """An ods cell stores the text that it shows, which begins at `start`."""
    if not (shown := _SHOWN.match(xml, start)):
        return ""
    text = html.unescape(re.sub("<[^>]*>", " ", shown[1].decode(errors="replace")))
    return _unit(re.sub(r"^[-\d\s.,’]+", "", text))
