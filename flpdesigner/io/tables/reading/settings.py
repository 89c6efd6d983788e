"""The table of settings that an export writes, so that it comes back with the same cost."""

from typing import Any

from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.setting_names import (
    CLEARANCE,
    FLOOR_HEIGHT,
    FLOOR_WIDTH,
    METRIC,
    NOT_CARRIED,
    PITCH,
    ROWS,
    setting_named,
)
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
        key, measure = setting_named(label), split_header(label)[1]
        if key is None or not reader.text(row, column):
            unknown.append(row)
        elif key in (METRIC, NOT_CARRIED):
            found[key] = reader.text(row, column)
        else:
            value = reader.number(row, column) or 0
            found[key] = convert(value, measure.unit if measure else None, unit)
    reader.note_left_out(unknown, "no known setting")
    if NOT_CARRIED in found:
        reader.note(f"a table cannot carry these, so they are missing: {found[NOT_CARRIED]}")
    with reader.blaming(None):
        has_floor = FLOOR_WIDTH in found and FLOOR_HEIGHT in found
        floor = Facility(found[FLOOR_WIDTH], found[FLOOR_HEIGHT]) if has_floor else None
        rows = Rows(round(found[ROWS]), found.get(PITCH, 1)) if ROWS in found else None
        return Project(
            departments=(),
            metric=found.get(METRIC, "rectilinear").casefold(),
            clearance=found.get(CLEARANCE, 0),
            facility=floor or (None if rows else NO_FLOOR),
            rows=rows,
        )
