"""CSV: the departments, the flows and any further tables, with an empty line between."""

import csv
import io

from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.formats import Output
from flpdesigner.io.export.tables import (
    carrying_notices,
    department_table,
    flow_table,
    not_carried,
    settings_table,
    transport_tables,
)
from flpdesigner.io.figures.tables import Cell
from flpdesigner.io.tables.guards import guarded
from flpdesigner.io.tables.numbers import unmistakable
from flpdesigner.model import Project


def write_csv(subject: Subject, _options: ExportOptions) -> Output:
    tables = [department_table(subject), flow_table(subject), *transport_tables(subject)]
    lost = not_carried(subject)
    if _needs_settings(subject.project):
        tables.append(settings_table(subject))
    else:
        lost.insert(0, "the floor")
    stream = io.StringIO()
    writer = csv.writer(stream)
    if subject.warning:
        writer.writerows([[subject.warning], []])
    for number, table in enumerate(tables):
        if table.rows:
            writer.writerows([[]] * (number > 0))
            writer.writerow(table.header)
            writer.writerows([_field(cell) for cell in row] for row in table.rows)
    # Excel reads UTF-8 only after a byte-order mark.
    return Output(stream.getvalue().encode("utf-8-sig", "replace"), carrying_notices(lost))


def _needs_settings(project: Project) -> bool:
    """A plain plant has the same cost without them, and stays two tables for programs to read."""
    site = project.rows, project.clearance, project.aisles, project.entrances, project.floors
    demand = project.products, project.period, project.currency
    return any((*site, *demand)) or project.metric != "rectilinear"


def _field(cell: Cell) -> str:
    if cell is None:
        return ""
    return guarded(cell) if isinstance(cell, str) else unmistakable(cell)
