"""xlsx: a sheet each for the departments, the flows and a summary, then the other figures."""

import io
import re
from collections.abc import Iterator

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._write_only import WriteOnlyWorksheet

from flpdesigner.io.drawing import style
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
from flpdesigner.io.figures import moves, robustness, wording
from flpdesigner.io.figures.alternatives import alternatives_table
from flpdesigner.io.figures.collection import figure_tables
from flpdesigner.io.figures.tables import Cell, ReportTable, Row
from flpdesigner.io.tables.numbers import unmistakable

COLUMN_WIDTHS = (10, 50)  # Characters.

# What XML cannot hold is written as _x001B_, so text that already looks like that is escaped too.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def write_workbook(subject: Subject, _options: ExportOptions) -> Output:
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "flpdesigner"
    workbook.properties.title = subject.warning or subject.title
    data = (
        [department_table(subject), flow_table(subject)],
        [*transport_tables(subject), settings_table(subject)],
    )
    for group, rounded in ((data[0], False), (list(_figures(subject)), True), (data[1], False)):
        for table in group:
            title = f"{table.title} (baseline)" if subject.is_baseline else table.title
            _fill(workbook.create_sheet(title), table, rounded)
    for against in moves.ways_to_plot(subject.curve):
        table = moves.curve_table(subject.project, subject.curve, against)
        _fill(sheet := workbook.create_sheet(table.title), table)
        _add_chart(sheet, table, moves.EFFORTS[against], moves.SAVING)
    stream = io.BytesIO()
    workbook.save(stream)
    return Output(stream.getvalue(), carrying_notices(not_carried(subject)))


def _figures(subject: Subject) -> Iterator[ReportTable]:
    yield _summary(subject)
    if not subject.is_baseline and (kept := alternatives_table(subject.project)).rows:
        yield kept
    if not subject.is_baseline and (held := robustness.robustness_table(subject.project)).rows:
        yield held
    yield from figure_tables(subject.comparison)
    if subject.point and (listed := moves.move_list(subject.project, subject.point)).rows:
        yield listed


def _summary(subject: Subject) -> ReportTable:
    project, comparison = subject.project, subject.comparison
    headline, saving = subject.headline, subject.headline.saving(comparison)
    spent = subject.point.move_cost if subject.point else 0
    why = wording.why_no_saving(comparison)
    rows: list[Row] = [
        ("Project", project.name or None),
        ("Layout", subject.warning or "valid"),
        ("Floor", subject.floor_text),
        ("Distances", wording.how_measured(project)),
        (headline.titled(), headline.value(comparison.now.flows)),
        (headline.titled(f"{headline.caption} of the baseline"), saving and saving.before),
        ("Saving", f"not known: {why}" if why else wording.saving_text(comparison) or None),
        ("Moves", moves.point_text(subject.point, saving=False) if subject.point else None),
        (f"Payback ({headline.periods})", saving and headline.payback(spent, saving)),
        ("Cost as the search counts it", subject.report.cost if headline.basis != "cost" else None),
        ("Will it hold?", robustness.verdict(project) or None if project.scenarios else None),
        *(("Note", note) for note in wording.no_route_notes(comparison)),
    ]
    return ReportTable("Summary", ("Item", "Value"), [row for row in rows if row[1] is not None])


def _fill(sheet: WriteOnlyWorksheet, table: ReportTable, rounded: bool = True) -> None:
    least, most = COLUMN_WIDTHS
    for number, column in enumerate(zip(table.header, *table.rows, strict=True), 1):
        longest = max(len(cell) for cell in column if isinstance(cell, str))
        width = min(most, max(least, longest + 3))
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "B2"
    header = [_cell(sheet, text) for text in table.header]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.fill = PatternFill("solid", fgColor=style.LIGHT.occupied[1:])
    sheet.append(header)
    for row in table.rows:
        sheet.append([None if value is None else _cell(sheet, value, rounded) for value in row])


def _add_chart(sheet: WriteOnlyWorksheet, table: ReportTable, across: str, up: str) -> None:
    """Under the table, and made of its cells, so that it follows when they are edited."""
    last = len(table.rows) + 1
    x, y = (
        Reference(sheet, table.header.index(title) + 1, 2, None, last) for title in (across, up)
    )
    series = Series(y, x, title=up)
    series.marker.symbol, series.smooth = "circle", False
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.series.append(series)
    chart.title, chart.legend = "What is worth moving?", None
    chart.title.overlay = False
    for axis, title in ((chart.x_axis, across), (chart.y_axis, up)):
        axis.title, axis.delete = title, False  # Excel hides an axis that does not say so.
        axis.title.overlay, axis.number_format = False, "#,##0"
    sheet.add_chart(chart, f"A{last + 2}")


def _cell(sheet: WriteOnlyWorksheet, value: Cell, rounded: bool = False) -> WriteOnlyCell:
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NEEDS_ESCAPE.sub(lambda c: f"_x{ord(c[0]):04X}_", value))
        if cell.data_type != "s":  # openpyxl took it for a formula or an error.
            cell.data_type, cell.quotePrefix = "s", True
        return cell
    # Given as text, since openpyxl would round away a number's last digit.
    cell = WriteOnlyCell(sheet, unmistakable(value or 0))
    cell.data_type = "n"
    if rounded and value and value % 1:  # Only as it is shown.
        cell.number_format = (
            "#,##0" if abs(value) >= 100 else "0.0" if abs(value) >= 10 else "0.00#"
        )
    return cell
