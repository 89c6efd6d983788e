"""The table of settings that an export writes, so that it comes back with the same cost."""

from typing import Any

from flpdesigner.io.tables import setting_names as names
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.units import convert, split_header
from flpdesigner.model import Facility, Project, Rows
from flpdesigner.model.parts import Unit

NO_FLOOR = Facility(1, 1)  # Stands in until one is suggested.


def read_settings(reader: Reader, unit: Unit | None) -> Project:
    """Make an empty project with the table's settings."""
    name, column = reader.column("name"), reader.column("value")
    if name is None or column is None:
        raise reader.missing("the settings and their values")
    found: dict[str, Any] = {}
    unknown = []
    for row in reader.rows():
        label = reader.text(row, name)
        key, measure = names.setting_named(label), split_header(label)[1]
        if key is None or not reader.text(row, column):
            unknown.append(row)
        elif key in (names.METRIC, names.NOT_CARRIED, names.PERIOD, names.CURRENCY):
            found[key] = reader.text(row, column)
        else:
            value = reader.number(row, column) or 0
            found[key] = convert(value, measure.unit if measure else None, unit)
    reader.note_left_out(unknown, "no known setting")
    if missing := found.get(names.NOT_CARRIED):
        reader.note(f"a table cannot carry these, so they are missing: {missing}")
    with reader.blaming(None):
        sides = [found[key] for key in (names.FLOOR_WIDTH, names.FLOOR_HEIGHT) if key in found]
        floor, count = Facility(*sides) if len(sides) == 2 else None, found.get(names.ROWS)
        rows = None if count is None else Rows(round(count), found.get(names.PITCH, 1))
        return Project(
            departments=(),
            metric=found.get(names.METRIC, "rectilinear").casefold(),
            clearance=found.get(names.CLEARANCE, 0),
            facility=floor or (None if rows else NO_FLOOR),
            rows=rows,
            period=found.get(names.PERIOD),
            currency=found.get(names.CURRENCY),
        )
