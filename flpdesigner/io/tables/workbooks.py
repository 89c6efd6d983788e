"""The cells of xlsx, xls and ods workbooks, as a spreadsheet shows them."""

import io
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from flpdesigner.io.tables.cells import BadCell, Cell, cell_name, text_of, tidy
from flpdesigner.io.tables.grid import Sheet
from flpdesigner.io.tables.limits import require_extent
from flpdesigner.io.tables.markup import Markup, read_markup
from flpdesigner.io.tables.numbers import readings, unmistakable
from flpdesigner.io.tables.options import some
from flpdesigner.io.tables.units import split_measure
from flpdesigner.model import InputError

# The parts of a number format: text in quotes, an escaped sign, a currency, and what shows nothing.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(.)')
_DIGIT = "\0"


def read_workbook(data: bytes, file: str) -> list[Sheet]:
    try:
        markup = read_markup(data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            return list(_sheets(workbook, file, markup, is_xls=not data.startswith(b"PK")))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Calamine's panics on damaged files are not Exceptions.
        text = f"it is damaged, protected by a password, or not a workbook ({error})"
        raise InputError(f"{text}; open it in a spreadsheet and save it as xlsx") from None


def _sheets(
    workbook: CalamineWorkbook, file: str, markups: dict[str, Markup], *, is_xls: bool
) -> Iterator[Sheet]:
    cells = 0
    has_results = not all(zero for each in markups.values() for zero in each.formulas.values())
    for about in (each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
        sheet, markup = workbook.get_sheet_by_name(about.name), markups.get(about.name, Markup())
        if sheet.end is None:
            continue
        height, width = (max(ends) + 1 for ends in zip(sheet.end, *markup.faults, strict=True))
        require_extent(height, width, cells)
        cells += height * width
        values = sheet.to_python(skip_empty_area=False)
        values += [[]] * (height - len(values))
        rows = [[*map(_cell, row), *[""] * (width - len(row))] for row in values]
        # Programs that cannot calculate store a 0 for every formula, and ask for a calculation.
        zeros = [place for place, is_zero in markup.formulas.items() if is_zero]
        unseen = "errors such as #N/A, struck text, formats and " * (about.name not in markups)
        remarks = [f"{unseen}formulas that were never calculated cannot be seen in xls"] * is_xls
        if markup.is_uncalculated and not has_results:
            markup.faults |= dict.fromkeys(zeros, "=0")
        elif zeros and (markup.is_uncalculated or not has_results):
            listed = some(cell_name(*place) for place in zeros)
            remarks.append(f"formulas are read as 0, but may never have been calculated: {listed}")
        if struck := _apply(markup, rows):
            listed = some(f"{text!r} in {cell_name(*place)}" for place, text in struck.items())
            remarks.append(f"text that is struck through is not read: {listed}")
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            _fill_down(rows[top : bottom + 1], left)
        hidden = frozenset(r for s in markup.hidden_rows for r in range(height)[s.start : s.stop])
        is_hidden = about.visible != SheetVisibleEnum.Visible
        yield Sheet(file, rows, about.name, is_hidden, hidden, struck, remarks)


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else tidy(str(value))


def _apply(markup: Markup, rows: list[list[Cell]]) -> dict[tuple[int, int], str]:
    """Change the cells to what they show, less the struck text, which is returned by place."""
    struck = {}
    for (row, column), text in markup.faults.items():
        rows[row][column] = BadCell(text)
    for row, column in sorted(markup.struck.keys() | markup.formats.keys()):
        if row < len(rows) and column < len(rows[row]) and (cell := rows[row][column]) != "":
            runs = markup.struck.get((row, column), [])
            if any(is_struck and (text.strip() or len(runs) == 1) for text, is_struck in runs):
                kept, lost = ("".join(t for t, s in runs if s == way) for way in (False, True))
                struck[row, column] = tidy(lost) if kept.strip() else text_of(cell)
                cell = tidy(kept)
            rows[row][column] = _formatted(cell, markup.formats.get((row, column), ""))
    return struck


def _formatted(cell: Cell, code: str) -> Cell:
    """The cell with the unit that its format shows, or padded with zeros like the code 0110."""
    unit, pattern = _read_format(code)
    if unit and (isinstance(cell, float) or readings(cell)):
        return f"{cell if isinstance(cell, str) else unmistakable(cell)} {unit}"
    if pattern and isinstance(cell, float) and cell.is_integer() and cell >= 0:
        digits = f"{cell:0{pattern.count(_DIGIT)}.0f}"
        if len(digits) == pattern.count(_DIGIT) and (digits[0] == "0" or pattern.strip(_DIGIT)):
            return "".join(map("".join, zip(pattern.split(_DIGIT), [*digits, ""], strict=True)))
    return cell


@lru_cache(maxsize=256)
def _read_format(code: str) -> tuple[str, str]:
    """A number format's unit and, if it pads whole numbers, its pattern."""
    parts = _FORMAT_PART.findall(code.partition(";")[0])
    text = "".join("".join(literal) + (s if s in "²'" else "") for *literal, s in parts).strip()
    signs = "".join(sign for *_, sign in parts)
    pattern = "".join("".join(literal) + sign.replace("0", _DIGIT) for *literal, sign in parts)
    pads = re.fullmatch(r"[A-Z -]*0[0 -]*0", signs) and pattern.endswith(_DIGIT)
    return text if text and split_measure(f"1 {text}")[1] else "", pattern if pads else ""


def _fill_down(rows: list[list[Cell]], column: int) -> None:
    """Give a name that is merged over several rows to each. A merged number counts only once."""
    if rows and column < len(rows[0]) and isinstance(name := rows[0][column], str):
        for row in rows:
            if any(cell != "" for cell in row):
                row[column] = name
