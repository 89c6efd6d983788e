"""The lengths and areas of a list in the project's unit, wherever the table states its own."""

import math
import re
from collections.abc import Sequence

from flpdesigner.io.tables.cells import text_of, tidy
from flpdesigner.io.tables.reader import Likelier, Reader
from flpdesigner.io.tables.units import SizeUnit, convert, split_header, split_measure, unit_named
from flpdesigner.io.tables.words import is_unknown
from flpdesigner.model import Floor
from flpdesigner.model.parts import Unit

AREAS = ("area", "total_area", "max_area")
SIZES = (*AREAS[:2], "width", "length", "size", "diameter", "row_length")

# In metres and square metres. What lies beyond is likelier a wrong unit than a department.
_USUAL_SIDES = (0.05, 400)
_USUAL_AREAS = (0.01, 500_000)
# Of the two readings of 1.200, the one that a length in this unit has.
_LIKELIER: dict[SizeUnit | None, Likelier] = {SizeUnit("mm", False): max, SizeUnit("m", False): min}
_PRODUCT = re.compile(r"([\d.,]+) ?[xX×*] ?([\d.,]+)")
_IN_TITLE = re.compile(
    r"(?:\b(?:in|en|em|units?)\b:?|[:(\[])\s*(?=([^\d()\[\],;:]+2?))", re.IGNORECASE
)


class SizeReader:
    """Reads a list's lengths and areas in `unit`, or else in the table's own."""

    def __init__(self, reader: Reader, unit: Unit | None, floors: Sequence[Floor] = ()) -> None:
        self._reader, self._floors = reader, {tidy(floor.name): floor for floor in floors}
        self._titled = _units_in_title(reader)
        self._table_unit = self._own_unit()
        self.unit = unit or self._table_unit

    def _own_unit(self) -> Unit | None:
        reader = self._reader
        for roles in (AREAS, SIZES, ("x", "y", "centre_x", "centre_y")):
            units = [
                measure.unit
                for column in reader.columns(*roles)
                for row in reader.table.body
                if (text := reader.text(row, column))
                and (measure := self._stated(row, column, text))
            ]
            if units:
                return "m" if "m" in units else units[0]
        return reader.options.table_unit or next((m.unit for m in self._titled), None)

    def _stated(self, row: int, column: int, text: str) -> SizeUnit | None:
        """The unit that the cell, the header, a column of units or the title states."""
        reader = self._reader
        squared = reader.roles[column] in AREAS
        return (
            split_measure(text)[1]
            or split_measure(reader.text(row, column))[1]
            or reader.table.measure(column)
            or self._in_unit_column(row, column, squared)
            or next((measure for measure in self._titled if measure.squared == squared), None)
        )

    def _in_unit_column(self, row: int, column: int, squared: bool) -> SizeUnit | None:
        """The unit in the nearest column of units that fits, looking to the right first."""
        reader = self._reader
        nearest = sorted(reader.columns("unit"), key=lambda c: (c < column, abs(c - column)))
        named = {c: unit_named(text) for c in nearest if (text := reader.text(row, c))}
        fitting = (m for m in named.values() if m and m.squared == squared)
        if measure := next(fitting, None):
            return measure
        for other, measure in named.items():
            if measure is None and any(map(str.isdigit, reader.text(row, column))):
                text = f"{reader.text(row, other)!r} is not a unit such as mm, m, in, ft or m²"
                raise reader.error(text, row, other)
            if not (squared and reader.columns("width", "size")):  # Else it is that of the sides.
                return measure
        return None

    def position(self, row: int, role: str) -> float | None:
        """A coordinate on the sheet. With floors, the table gives it on the row's own floor."""
        value, column = self.read(row, role), self._reader.column("floor")
        if value is None or not self._floors or not (name := self._reader.label(row, column)):
            return value
        if name not in self._floors:
            raise self._reader.error(f"there is no floor {name!r}", row, column)
        return value + getattr(self._floors[name], role[-1])

    def read(self, row: int, role: str, part: str | None = None) -> float | None:
        """The row's cell of this role, or a `part` of its text."""
        reader = self._reader
        column = reader.column(role)
        if column is None:
            return None
        if reader.roles.get(column + 1) == "inches" and (inches := reader.number(row, column + 1)):
            feet = (reader.number(row, column) or 0) + inches / 12
            return convert(feet, "ft", self.unit)
        if not (text := part or reader.text(row, column)):
            return None
        stated = self._stated(row, column, text)
        likelier = _LIKELIER.get(stated) if role not in AREAS else None
        is_text = isinstance(reader.cell(row, column), str) and not is_unknown(text)
        if role in AREAS and (pair := _PRODUCT.fullmatch(split_measure(text)[0])):
            reader.remark("multiplied to give an area", repr(text))
            value: float | None = math.prod(reader.parse(n, row, column) for n in pair.groups())
        elif part or (likelier and is_text):
            value = reader.parse(text, row, column, likelier)
        else:
            value = reader.number(row, column)
        source = stated.unit if stated else reader.options.table_unit or self._table_unit
        if value and stated:  # Yards in a column of areas are square yards.
            value *= stated.factor ** (1 + (role in AREAS and not stated.squared))
        if value and value < 0 and role in SIZES:
            raise reader.error(f"a size must be above 0, not {value:g}", row, column)
        if value and role in SIZES:
            self._doubt(row, column, value, source or self.unit, is_stated=stated is not None)
        return value and convert(value, source, self.unit, 2 if role in AREAS else 1)

    def _doubt(
        self, row: int, column: int, value: float, unit: Unit | None, *, is_stated: bool
    ) -> None:
        """Say where a unit was assumed, and question a size that no department has."""
        if unit is None:
            return
        reader = self._reader
        squared = reader.roles[column] in AREAS
        least, most = _USUAL_AREAS if squared else _USUAL_SIDES
        written = unit + "²" * squared
        is_borrowed = not (is_stated or reader.options.table_unit) and self._table_unit is not None
        title = reader.table.column_title(column)
        if least <= convert(value, unit, "m", 1 + squared) <= most:
            if is_borrowed:
                text = f"numbers without a unit in column {title} are read in {written}"
                reader.note(text, "table_unit")
        elif is_borrowed:
            text = f"no unit is given, and {value:,g} {written} would be an unlikely size"
            raise reader.error(text, row, column, "table_unit")
        else:
            cell = f"{value:,g} {written} in {reader.sheet.cell_title(row, column)}"
            text = "unlikely sizes; check their unit"
            reader.remark(text, cell, None if is_stated else "table_unit")


def _units_in_title(reader: Reader) -> list[SizeUnit]:
    """The units in lines above or below the list, such as `All dimensions in mm`."""
    table = reader.table
    block = table.block.origin if table.sheet.turned and table.block.origin else table.block
    if table.sheet.turned:
        rows = [row for row in block.rows if row not in table.columns]
    else:
        inside = {*table.header_rows, *table.body, *table.skipped}
        rows = [row for row in block.rows if row not in inside or len(block.cells(row)) == 1]
    lines = (" ".join(map(text_of, block.cells(row))) for row in rows)
    phrases = (match[1].strip(" .") for line in lines for match in _IN_TITLE.finditer(line))
    found = []
    for phrase in phrases:
        rest, measure = split_header(phrase)
        if measure and (not rest.strip() or rest.strip().startswith(("unless", "except"))):
            found.append(measure)
    return found
