"""Department lists: sizes, quantities, shape limits and today's positions."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from flpdesigner.io.tables.cells import possible_values
from flpdesigner.io.tables.options import some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading import whole_list
from flpdesigner.io.tables.reading.measures import SIZES, SizeReader
from flpdesigner.io.tables.reading.roster import Group
from flpdesigner.io.tables.reading.short_lists import parse_doors
from flpdesigner.io.tables.totals.groups import IsName
from flpdesigner.io.tables.totals.lists import SortedList
from flpdesigner.io.tables.units import SIZE_SEPARATOR, convert
from flpdesigner.io.tables.words import is_unknown
from flpdesigner.model import Department, Floor, Rect, Service
from flpdesigner.model.parts import Unit
from flpdesigner.model.project import MAX_DEPARTMENTS
from flpdesigner.model.transport import SIDES, Door


@dataclass
class DepartmentList:
    """What the lists of departments gave, in one `unit`, with positions on these `floors`."""

    unit: Unit | None
    floors: tuple[Floor, ...]
    departments: list[Department] = field(default_factory=list)
    places: dict[str, Rect] = field(default_factory=dict)  # Where they stand today.
    groups: dict[str, Group] = field(default_factory=dict)  # By their names and codes.
    exported: set[str] = field(default_factory=set)  # By our own export, which states every limit.


class _Entry(NamedTuple):
    department: Department
    code: str
    copies: int
    place: Rect | None


def read_departments(reader: Reader, found: DepartmentList, is_name: IsName) -> None:
    """Add the table's departments to those found. The first table to state a unit sets it."""
    table, names = reader.table, reader.columns("name")
    if not names and any(table.holds_words(c) and c not in reader.roles for c in table.columns):
        raise reader.missing("the names")
    whole_list.choose_area_column(reader, found.unit)
    if not reader.columns(*SIZES) and not (names and reader.options.default_area):
        raise reader.missing("the area, or the width and the length", "default_area")
    reader.require_no_stray_numbers()
    parser = _RowParser(reader, SizeReader(reader, found.unit, found.floors))
    rows, lost, found.unit = reader.rows(), set[int](), parser.measures.unit
    if names:
        listed = SortedList(reader, names, is_name)
        listed.check_totals(parser.implied_area)
        whole_list.settle_areas_of_copies(reader, listed)
        rows, lost = listed.rows, whole_list.headings_among(reader, listed, is_name)
    else:
        reader.note("there is no column of names, so the departments are numbered from 1", "column")
    sizes = reader.figures(rows, reader.columns(*SIZES))
    empty = [r for r, own in zip(rows, sizes, strict=True) if 0 in own and not any(own > 0)]
    reader.note_left_out(empty, "a size of 0")
    entries, count = list[_Entry](), 0
    for row in sorted(set(rows).difference(lost, empty)):
        entries.append(parser.entry(row, "" if names else str(len(entries) + 1)))
        if (name := entries[-1].department.name) in found.groups:
            again = [r for r in rows if reader.text(r, reader.column("name")) in found.groups]
            raise reader.error(f"{name!r} is already in another list", row, skip=again)
        if (count := count + entries[-1].copies) > MAX_DEPARTMENTS:
            raise reader.error(f"more departments than the limit of {MAX_DEPARTMENTS:,}", row)
    if not count:
        raise reader.error("no row has both a name and a size", setting="default_area")
    _add_numbered(reader, entries, found)


class _RowParser:
    """Makes a department of each row."""

    def __init__(self, reader: Reader, measures: SizeReader) -> None:
        self.reader, self.measures, self._measure = reader, measures, measures.read

    def entry(self, row: int, default_name: str) -> _Entry:
        reader = self.reader
        code = reader.label(row, reader.column("code"))
        name = reader.label(row, reader.column("name")) or code or default_name
        if not name:
            raise reader.error("the name is missing", row, reader.column("name"))
        copies = self._copies(row, name)
        sides = self._sides(row)
        fields = self._size(row, name, sides, copies) | self._shape_limits(row)
        fields |= {
            "colour": self._colour(row, name),
            "rotatable": reader.yes(row, "rotatable", default=True),
            "doors": self._doors(row),
            "max_area": self._measure(row, "max_area"),
            "move_cost": reader.amount(row, reader.column("move_cost")) or 0,
        }
        strips = {side: self._measure(row, f"service_{side}") or 0 for side in SIDES}
        with reader.blaming(row):
            department = Department(name, **fields, service=Service(**strips) or None)
        place = self._place(row, department, sides)
        if place and copies > 1:
            self.reader.remark("a position for several copies is left out", repr(name))
            place = None
        if reader.yes(row, "fixed"):
            if place is None:
                text = f"{name!r} is fixed but has no position of its own"
                raise reader.error(text, row, reader.column("fixed"), "column", "skip_rows")
            department = replace(department, fixed=place)
        return _Entry(department, code, copies, place)

    def implied_area(self, row: int, column: int) -> float:
        """The area of the row's sides, as the column would give it."""
        width, height = self._sides(row) if self.reader.roles.get(column) == "area" else (0, 0)
        if not (width and height):
            return 0
        measure = self.reader.table.measure(column)
        unit, factor = (measure.unit, measure.factor) if measure else (None, 1)
        return convert(width * height, self.measures.unit, unit, 2) / factor

    def _copies(self, row: int, name: str) -> int:
        column = self.reader.column("quantity")
        copies = self.reader.number(row, column)
        if copies is None:
            return 1
        if copies < 0 or not copies.is_integer():
            message = f"a quantity must be a whole number from 0, not {copies:g}"
            raise self.reader.error(message, row, column, "column")
        if copies == 0:
            self.reader.remark("left out, with a quantity of 0", repr(name))
        return int(copies)

    def _sides(self, row: int) -> tuple[float | None, float | None]:
        column = self.reader.column("size")
        if (text := self.reader.text(row, column)) and not is_unknown(text):
            parts = SIZE_SEPARATOR.split(text)
            if len(parts) not in (2, 3):
                raise self.reader.error(f"{text!r} is not a size such as 3 x 4", row, column)
            return self._measure(row, "size", parts[0]), self._measure(row, "size", parts[1])
        diameter = self._measure(row, "diameter")
        width, length = self._measure(row, "width"), self._measure(row, "length")
        return (width or diameter, length or diameter) if diameter else (width, length)

    def _size(
        self, row: int, name: str, sides: tuple[float | None, float | None], copies: int
    ) -> dict[str, Any]:
        width, height = sides
        area, length = self._measure(row, "area"), self._measure(row, "row_length")
        if area is None and (total := self._measure(row, "total_area")) is not None:
            area = total / max(copies, 1)
        if area and width and height:
            if not math.isclose(area, width * height, rel_tol=whole_list.AREA_ROUNDING):
                self.reader.remark("the area is read, and not the sides, which differ", repr(name))
            elif not self.reader.columns("x", "centre_x"):  # Else they are just today's shape.
                area = None
        elif area and (width or height):
            self.reader.remark("only one side is given, so only the area was read", repr(name))
        if area is not None and (area or not (width and height)):
            return {"area": area, "length": length}
        if length is None and (width is None or height is None):
            return self._without_size(row, name, has_side=bool(width or height))
        return {"width": width, "height": height, "length": length}

    def _without_size(self, row: int, name: str, *, has_side: bool) -> dict[str, Any]:
        reader, area = self.reader, self.reader.options.default_area
        if area is None:
            texts = {c: reader.text(row, c) for c in reader.columns(*SIZES)}
            faulty = [c for c, text in texts.items() if text and not possible_values(text)]
            blank = next(iter(faulty or [c for c, text in texts.items() if not text]), None)
            text = f"{name!r} needs an area, or a width and a length"
            raise reader.error(text, row, blank, "default_area", "skip_rows")
        lack = "one side alone is no size" if has_side else "no size is given"
        self.reader.remark(f"{lack}, so each has an area of {area:g}", repr(name), "default_area")
        return {"area": area}

    def _shape_limits(self, row: int) -> dict[str, Any]:
        limits = {"min_side": self._measure(row, "min_side")}
        for role in ("max_aspect", "min_aspect"):
            aspect = self._ratio(row, self.reader.column(role))
            limits[role] = max(aspect, 1 / aspect) if aspect else None  # 0.5 and 2 are one shape.
        return limits

    def _ratio(self, row: int, column: int | None) -> float | None:
        """The cell's ratio, written as one number or as in 3:1."""
        long, _, short = self.reader.text(row, column).partition(":")
        if column is not None and short and (divisor := self.reader.parse(short, row, column)):
            return self.reader.parse(long, row, column) / divisor
        return self.reader.number(row, column)

    def _doors(self, row: int) -> tuple[Door, ...] | None:
        column = self.reader.column("doors")
        with self.reader.blaming(row, column):
            return parse_doors(text) if (text := self.reader.text(row, column)) else None

    def _colour(self, row: int, name: str) -> str | None:
        text = self.reader.text(row, self.reader.column("colour"))
        if match := re.fullmatch("#?([0-9a-fA-F]{6})", text):
            return f"#{match[1]}"
        if text:
            self.reader.remark("a colour is read only in the form #4477aa", repr(name))
        return None

    def _place(
        self, row: int, department: Department, sides: tuple[float | None, float | None]
    ) -> Rect | None:
        name = repr(department.name)
        centred = bool(self.reader.columns("centre_x")) and not self.reader.columns("x")
        x, y = (self.measures.position(row, "centre_" * centred + axis) for axis in "xy")
        if x is None or y is None:
            if (x, y) != (None, None):
                self.reader.remark("a position needs both x and y, and was left out", name)
            return None
        width = self._measure(row, "placed_width") or sides[0]
        height = self._measure(row, "placed_length") or sides[1]
        if not (width and height):
            width = height = math.sqrt(department.block_area) or department.length or 0
            self.reader.remark("today's shape is not given, and is taken as square", name)
        turn = self.reader.number(row, self.reader.column("turn")) or 0
        has_own_sides = self.reader.columns("placed_width") or department.area
        if turn % 180 == 90 and not has_own_sides:
            width, height = height, width
        with self.reader.blaming(row):
            place = Rect.around(x, y, width, height) if centred else Rect(x, y, width, height)
            return replace(place, turn=round(turn) if department.has_front else 0)


def _add_numbered(reader: Reader, entries: list[_Entry], found: DepartmentList) -> None:
    """Add the entries, telling copies and namesakes apart as `Lathe 1`, `Lathe 2`."""
    counts = Counter(entry.department.name for entry in entries for _ in range(entry.copies))
    taken, last_number = {entry.department.name for entry in entries}, Counter[str]()
    by_name: dict[str, Group] = defaultdict(tuple)
    by_code: dict[str, Group] = defaultdict(tuple)
    for department, code, copies, place in entries:
        for _ in range(copies):
            name = label = department.name
            while counts[label] > 1 and name in taken:
                last_number[label] += 1
                name = f"{label} {last_number[label]}"
            taken.add(name)
            found.departments.append(replace(department, name=name))
            by_name[label] += (name,)
            by_code[code or label] += (name,)
            found.places |= {name: place} if place else {}
    if repeated := [f"{name!r} ({count})" for name, count in counts.items() if count > 1]:
        reader.note(f"numbered to tell them apart: {some(repeated)}")
    found.groups |= by_code | {d.name: (d.name,) for d in found.departments} | by_name
    if {"Department", "Fixed"} <= {*reader.table.headers.values()} and found.places:
        found.exported |= taken
