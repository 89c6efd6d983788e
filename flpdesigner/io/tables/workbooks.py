"""The cells of xlsx, xls and ods workbooks."""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from flpdesigner.io.tables.cells import Cell, column_number, tidy
from flpdesigner.io.tables.formats import Units, styles_with_units, unit_shown, units_in_sheet
from flpdesigner.io.tables.limits import MAX_UNPACKED_BYTES, require_extent
from flpdesigner.io.tables.numbers import readings, unmistakable
from flpdesigner.io.text import MEGABYTE
from flpdesigner.model import InputError

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?r="([A-Z]{1,7})(\d{1,10})"[^<>]*(?<!/)>')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]+)')
_UNCALCULATED_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^<>]* t="str")[^<>]*><f[^<>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d{1,10})"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEATS = re.compile(rb'-repeated="(\d+)"')
_ODS_HIDDEN = re.compile(rb'visibility="(?:collapse|filter)"')
_ODS_NAME = re.compile(rb'table:name="([^"]*)"')

Faults = dict[tuple[int, int], str]  # By row and column: text for cells that hold no value.


class _Unseen(NamedTuple):
    """What a sheet shows and Calamine does not tell."""

    faults: Faults
    units: Units
    hidden_rows: list[range]


class Worksheet(NamedTuple):
    name: str
    rows: list[list[Cell]]
    hidden: bool
    hidden_rows: frozenset[int]


def read_workbook(data: bytes) -> list[Worksheet]:
    try:
        unseen = _inspect_archive(data) if data.startswith(b"PK") else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            return list(_worksheets(workbook, unseen))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Calamine's panics on damaged files are not Exceptions.
        raise InputError(
            f"it is damaged, protected by a password, or not a workbook ({error})"
        ) from None


def _worksheets(workbook: CalamineWorkbook, unseen: dict[str, _Unseen]) -> Iterator[Worksheet]:
    cells = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        require_extent(height, width, cells)
        cells += height * width
        rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
        faults, units, spans = unseen.get(about.name, ({}, {}, []))
        for (row, column), unit in units.items():
            value = rows[row][column] if row < height and column < width else ""
            if isinstance(value, float):
                rows[row][column] = f"{unmistakable(value)} {unit}"
            elif readings(value):  # A number stored as text, among others that show the unit.
                rows[row][column] = f"{value} {unit}"
        for (row, column), text in faults.items():
            if row < height and column < width:
                rows[row][column] = text
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            _fill_down(rows[top : bottom + 1], left)
        hidden = frozenset(row for span in spans for row in range(height)[span.start : span.stop])
        yield Worksheet(about.name, rows, about.visible != SheetVisibleEnum.Visible, hidden)


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else tidy(str(value))


def _fill_down(rows: list[list[Cell]], column: int) -> None:
    """A name merged over several rows belongs to each; a merged number must count only once."""
    if rows and column < len(rows[0]) and isinstance(name := rows[0][column], str):
        for row in rows:
            if any(cell != "" for cell in row):
                row[column] = name


def _inspect_archive(data: bytes) -> dict[str, _Unseen]:
    """Refuse what would exhaust memory, and find the cells that Calamine would call empty."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise InputError(f"it unpacks to {size // MEGABYTE:,} MB; the limit is {limit} MB")
        if "content.xml" in archive.namelist():
            return _inspect_ods(archive.read("content.xml"))
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("it is neither an xlsx nor an ods workbook; save it as one")
        has_styles = "xl/styles.xml" in archive.namelist()
        styles = styles_with_units(archive.read("xl/styles.xml")) if has_styles else {}
        sheets = ((name, archive.read(part)) for name, part in _sheet_parts(archive))
        return {
            name: _Unseen(_inspect_sheet(xml), dict(units_in_sheet(xml, styles)), _hidden_rows(xml))
            for name, xml in sheets
        }


def _inspect_ods(xml: bytes) -> dict[str, _Unseen]:
    """Rows and cells come with counts of repeats, so a tiny file can span billions of cells."""
    row = top = column = height = width = earlier = 0
    unseen: dict[str, _Unseen] = {}
    units: Units = {}
    hidden: list[range] = []
    for match in _ODS_TAG.finditer(xml):
        tag, attributes = match.groups()
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
        if tag == b"table":
            row, height, width, earlier, units = 0, 0, 0, earlier + height * width, {}
            hidden = []
            if name := _ODS_NAME.search(attributes):
                unseen[html.unescape(name[1].decode())] = _Unseen({}, units, hidden)
        elif tag == b"table-row":
            top, row, column = row, row + repeats, 0
            if _ODS_HIDDEN.search(attributes):
                hidden.append(range(top, row))
        else:
            column += repeats
            if b"value-type" in attributes and (row > height or column > width):
                height, width = row, max(width, column)
                require_extent(height, width, earlier)
            if b'"float"' in attributes and (unit := unit_shown(xml, match.end())):
                places = product(range(top, row), range(column - repeats, column))
                units.update(dict.fromkeys(places, unit))
    return unseen


def _sheet_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for key, link in sheet.items():
            if key.endswith("}id") and link in parts:
                yield sheet.get("name", ""), posixpath.normpath(parts[link]).lstrip("/")


def _hidden_rows(xml: bytes) -> list[range]:
    lines = map(int, _HIDDEN_ROW.findall(xml)) if b"hidden=" in xml else ()
    return [range(line - 1, line) for line in lines]


def _inspect_sheet(xml: bytes) -> Faults:
    height, width, seen = 0, 0, set()
    for count, match in enumerate(_FILLED_CELL.finditer(xml)):
        height = max(height, int(match[2]))
        if match[1] not in seen:
            seen.add(match[1])
            width = max(width, column_number(match[1].decode()) + 1)
        if count % 10_000 == 0:  # Refuse early rather than after reading it all.
            require_extent(height, width)
    require_extent(height, width)
    return {
        (int(row) - 1, column_number(column.decode())): prefix + text.decode(errors="replace")
        for prefix, sign, pattern in (("", b't="e"', _ERROR_CELL), ("=", b"<f", _UNCALCULATED_CELL))
        if sign in xml
        for column, row, text in pattern.findall(xml)
    }
