"""CSV: the departments, an empty line, and the flows."""

import csv
import io

from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.formats import Output
from flpdesigner.io.export.tables import department_table, exact_number, flow_table
from flpdesigner.io.figures.tables import Cell

# A spreadsheet would run these as formulas. The apostrophe that guards them needs a guard too.
_GUARDED_STARTS = ("=", "+", "-", "@", "'", "\t", "\r")


def write_csv(subject: Subject, _options: ExportOptions) -> Output:
    stream = io.StringIO()
    writer = csv.writer(stream)
    if subject.warning:
        writer.writerows([[subject.warning], []])
    for number, table in enumerate((department_table(subject), flow_table(subject))):
        if table.rows:
            writer.writerows([[]] * number)
            writer.writerow(table.header)
            writer.writerows([_field(cell) for cell in row] for row in table.rows)
    # Excel reads UTF-8 only after a byte-order mark.
    return Output(stream.getvalue().encode("utf-8-sig", "replace"))


def _field(cell: Cell) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return exact_number(cell)
    return f"'{cell}" if cell.lstrip(" ").startswith(_GUARDED_STARTS) else cell
