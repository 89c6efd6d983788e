"""Department lists: sizes, quantities, shape limits and today's positions."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from flpdesigner.io.tables.cells import text_of
from flpdesigner.io.tables.guess_departments import SIZE_SEPARATOR
from flpdesigner.io.tables.options import some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.roster import Group
from flpdesigner.io.tables.totals import IsName, without_totals
from flpdesigner.io.tables.units import convert, split_measure
from flpdesigner.io.tables.words import header_word, meanings, yes_or_no
from flpdesigner.model import Department, Rect
from flpdesigner.model.parts import Unit
from flpdesigner.model.project import MAX_DEPARTMENTS

_AREAS = ("area", "total_area")
_SIZES = (*_AREAS, "width", "length", "size", "row_length")
_AREA_ROUNDING = 0.01  # An area typed beside its sides agrees with them to about this share.


@dataclass(frozen=True)
class DepartmentList:
    departments: list[Department]
    places: dict[str, Rect]  # Where they stand today.
    groups: dict[str, Group]  # By the names and codes that other tables may use.
    unit: Unit | None


class _Entry(NamedTuple):
    department: Department
    code: str
    copies: int
    place: Rect | None


def read_departments(reader: Reader, unit: Unit | None, is_name: IsName) -> DepartmentList:
    """Sizes come in `unit`, or else in the table's own."""
    name_column = reader.column("name")
    if name_column is None:
        raise reader.missing("the names")
    labels = {header_word(text_of(cell)) for cell in reader.table.sample(name_column)}
    if None not in labels and labels & {"area", "width"}:
        raise reader.error("the departments run across the sheet; transpose it, to a row for each")
    if not reader.columns(*_SIZES):
        raise reader.missing("the area, or the width and the length")
    reader.require_no_stray_numbers()
    _choose_between_area_units(reader, unit)
    _note_guesses(reader)
    rows = without_totals(reader, reader.rows(), [name_column], is_name)
    headings = {row for row in rows if len(reader.table.block.cells(row)) == 1}
    headings = {row for row in headings if not any(reader.text(row, c) for c in _sizes(reader))}
    reader.note_left_out(sorted(headings), "no size")
    parser = _RowParser(reader, unit or _own_unit(reader))
    entries, count = [], 0
    for row in rows:
        if row not in headings:
            entries.append(parser.entry(row))
            count += entries[-1].copies
            if count > MAX_DEPARTMENTS:
                raise reader.error(f"more departments than the limit of {MAX_DEPARTMENTS:,}", row)
    parser.report()
    if not count:
        raise reader.error("no row has both a name and a size")
    return _numbered(reader, entries, parser.unit)


def _sizes(reader: Reader) -> list[int]:
    return reader.columns(*_SIZES)


def _choose_between_area_units(reader: Reader, unit: Unit | None) -> None:
    """Of one area given in several units, read the column in the project's, or else in metres."""
    columns = reader.columns("area")
    units = {m.unit: c for c in columns if (m := reader.table.measure(c))}
    if len(units) == len(columns) > 1:
        chosen = units.get(unit or "m", columns[0])
        reader.roles = {c: r for c, r in reader.roles.items() if c == chosen or c not in columns}
        reader.note(f"areas are from column {reader.table.column_title(chosen)}", "unit")


def _note_guesses(reader: Reader) -> None:
    for column in _sizes(reader):
        if not meanings(reader.table.headers[column]):
            role = reader.roles[column].replace("_", " ")
            reader.note(
                f"column {reader.table.column_title(column)} is read as the {role}", "column"
            )


def _own_unit(reader: Reader) -> Unit | None:
    table = reader.table
    for column in reader.columns(*_AREAS) + _sizes(reader):
        in_cells = (split_measure(reader.text(row, column))[1] for row in table.body)
        if measure := table.measure(column) or next(filter(None, in_cells), None):
            return measure.unit
    return None


class _RowParser:
    def __init__(self, reader: Reader, unit: Unit | None) -> None:
        self.reader, self.unit = reader, unit
        self._table_unit = _own_unit(reader)
        self._remarks: dict[str, list[str]] = {}

    def report(self) -> None:
        for remark, names in self._remarks.items():
            self.reader.note(f"{remark}: {some(map(repr, names))}")

    def _remark(self, remark: str, name: str) -> None:
        self._remarks.setdefault(remark, []).append(name)

    def entry(self, row: int) -> _Entry:
        reader = self.reader
        code = reader.text(row, reader.column("code"))
        name = reader.text(row, reader.column("name")) or code
        if not name:
            raise reader.error("the name is missing", row, reader.column("name"))
        copies = self._copies(row, name)
        sides = self._sides(row)
        fields = self._size(row, name, sides, copies) | self._shape_limits(row)
        fields |= {
            "colour": self._colour(row, name),
            "rotatable": self._yes(row, "rotatable", True),
        }
        with reader.blaming(row):
            department = Department(name, **fields)
        place = self._place(row, department, sides)
        if place and copies > 1:
            self._remark("one position cannot hold several copies, and was left out", name)
            place = None
        if self._yes(row, "fixed", False):
            if place is None:
                raise reader.error(f"{name!r} is fixed but has no position of its own", row)
            department = replace(department, fixed=place)
        return _Entry(department, code, copies, place)

    def _copies(self, row: int, name: str) -> int:
        column = self.reader.column("quantity")
        copies = self.reader.number(row, column)
        if copies is None:
            return 1
        if copies < 0 or not copies.is_integer():
            message = f"a quantity must be a whole number from 0, not {copies:g}"
            raise self.reader.error(message, row, column, "column")
        if copies == 0:
            self._remark("left out, with a quantity of 0", name)
        return int(copies)

    def _measure(self, row: int, role: str, text: str | None = None) -> float | None:
        """The cell, or a part of its `text`, in the project's unit."""
        reader = self.reader
        column = reader.column(role)
        if column is None:
            return None
        value = reader.number(row, column) if text is None else reader.parse(text, row, column)
        whole = reader.text(row, column)
        measure = split_measure(text or whole)[1] or split_measure(whole)[1]
        measure = measure or reader.table.measure(column)
        source = measure.unit if measure else self._table_unit
        return value and convert(value, source, self.unit, 2 if role in _AREAS else 1)

    def _sides(self, row: int) -> tuple[float | None, float | None]:
        column = self.reader.column("size")
        if text := self.reader.text(row, column):
            parts = SIZE_SEPARATOR.split(text)
            if len(parts) not in (2, 3):
                raise self.reader.error(f"{text!r} is not a size such as 3 x 4", row, column)
            return self._measure(row, "size", parts[0]), self._measure(row, "size", parts[1])
        return self._measure(row, "width"), self._measure(row, "length")

    def _size(
        self, row: int, name: str, sides: tuple[float | None, float | None], copies: int
    ) -> dict[str, Any]:
        width, height = sides
        area, length = self._measure(row, "area"), self._measure(row, "row_length")
        if area is None and (total := self._measure(row, "total_area")) is not None:
            area = total / max(copies, 1)
        if area and width and height:
            if not math.isclose(area, width * height, rel_tol=_AREA_ROUNDING):
                self._remark("the sides do not give the area, so only the area was read", name)
            elif not self.reader.columns("x", "centre_x"):  # Else they are just today's shape.
                area = None
        elif area and (width or height):
            self._remark("only one side is given, so only the area was read", name)
        if area is not None and (area or not (width and height)):
            return {"area": area, "length": length}
        if length is None and (width is None or height is None):
            blank = next((c for c in _sizes(self.reader) if not self.reader.text(row, c)), None)
            raise self.reader.error(f"{name!r} needs an area, or a width and a length", row, blank)
        return {"width": width, "height": height, "length": length}

    def _shape_limits(self, row: int) -> dict[str, Any]:
        limits = {"min_side": self._measure(row, "min_side")}
        for role in ("max_aspect", "min_aspect"):
            aspect = self._ratio(row, self.reader.column(role))
            limits[role] = max(aspect, 1 / aspect) if aspect else None  # 0.5 and 2 are one shape.
        return limits

    def _ratio(self, row: int, column: int | None) -> float | None:
        """A number, or two as in 3:1."""
        long, _, short = self.reader.text(row, column).partition(":")
        if column is not None and short and (divisor := self.reader.parse(short, row, column)):
            return self.reader.parse(long, row, column) / divisor
        return self.reader.number(row, column)

    def _yes(self, row: int, role: str, default: bool) -> bool:
        column = self.reader.column(role)
        text = self.reader.text(row, column)
        answer = yes_or_no(text) if text else default
        if answer is None:
            raise self.reader.error(f"{text!r} is neither yes nor no", row, column, "column")
        return answer

    def _colour(self, row: int, name: str) -> str | None:
        text = self.reader.text(row, self.reader.column("colour"))
        if match := re.fullmatch("#?([0-9a-fA-F]{6})", text):
            return f"#{match[1]}"
        if text:
            self._remark("a colour is read only in the form #4477aa", name)
        return None

    def _place(
        self, row: int, department: Department, sides: tuple[float | None, float | None]
    ) -> Rect | None:
        centred = bool(self.reader.columns("centre_x")) and not self.reader.columns("x")
        x, y = (self._measure(row, f"centre_{axis}" if centred else axis) for axis in "xy")
        if x is None or y is None:
            if (x, y) != (None, None):
                self._remark("a position needs both x and y, and was left out", department.name)
            return None
        width = self._measure(row, "placed_width") or sides[0]
        height = self._measure(row, "placed_length") or sides[1]
        if not (width and height):
            width = height = math.sqrt(department.block_area) or department.length or 0
            self._remark("today's shape is not given, and is taken as square", department.name)
        with self.reader.blaming(row):
            return Rect.around(x, y, width, height) if centred else Rect(x, y, width, height)


def _numbered(reader: Reader, entries: list[_Entry], unit: Unit | None) -> DepartmentList:
    """Tell copies and namesakes apart as `Lathe 1`, `Lathe 2`."""
    counts = Counter[str]()
    for entry in entries:
        counts[entry.department.name] += entry.copies
    taken, last_number = set(counts), Counter[str]()
    departments, places = [], {}
    by_name: dict[str, Group] = {}
    by_code: dict[str, Group] = {}
    for department, code, copies, place in entries:
        for _ in range(copies):
            name = label = department.name
            while counts[label] > 1 and name in taken:
                last_number[label] += 1
                name = f"{label} {last_number[label]}"
            taken.add(name)
            departments.append(replace(department, name=name))
            by_name[label] = (*by_name.get(label, ()), name)
            by_code[code] = (*by_code.get(code, ()), name)
            if place:
                places[name] = place
    if repeated := [f"{name!r} ({count})" for name, count in counts.items() if count > 1]:
        reader.note(f"numbered to tell them apart: {some(repeated)}")
    by_code.pop("", None)
    groups = by_code | {d.name: (d.name,) for d in departments} | by_name
    return DepartmentList(departments, places, groups, unit)
