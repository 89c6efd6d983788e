"""The report's further sheets: summary, department schedule, flows and the other figures."""

import math
from collections.abc import Sequence
from functools import partial

from flpdesigner.io.drawing import move_chart, style
from flpdesigner.io.drawing.shapes import Page
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.drawing.typesetting import Column, Typesetter
from flpdesigner.io.figures import moves, tables, wording

COSTLIEST_FLOWS = 15
FAULTS_LISTED = 30
ROWS_LISTED = 400  # Of routes, or of stretches of aisle. The workbook has them all.
# Of each table of figures: its heading, a note, and the relative widths of its columns of words.
_FIGURES = {
    "Floor": ("Use of the floor", "", (3,)),
    "Vehicles": (
        "Vehicles",
        "Hours and money include loading and unloading; the cost does not.",
        (2, 1.5),
    ),
    "Routes": ("Routes", "Lengths include the way from each centre to its door.", (2.6, 4)),
    "Traffic": ("Traffic on the aisles", "Both directions added.", (3,)),
    "Moves": ("Moves", "From the baseline. Places are lower left corners.", (2.4, 2)),
}


def schedule_pages(subject: Subject, width: float, height: float) -> list[Page]:
    pages = Typesetter(width, height)
    pages.heading("Summary")
    pages.table([Column("", 1.6), Column("", 5)], _summary(subject))
    if subject.project.notes.strip():
        pages.paragraph(subject.project.notes)
    if faults := subject.report.violations:
        pages.heading("Faults of the baseline")
        pages.paragraph("\n".join(fault.message for fault in faults[:FAULTS_LISTED]))
        if len(faults) > FAULTS_LISTED:
            pages.paragraph(f"and {len(faults) - FAULTS_LISTED:,} more")
    _add_moves(pages, subject)
    shown = wording.has_transport(subject.project)
    figures = tables.figure_tables(subject.comparison) if shown else []
    totals = [table for table in figures if table.title in ("Floor", "Vehicles")]
    for table in totals:
        _add_figures(pages, table)
    _add_departments(pages, subject)
    _add_flows(pages, subject)
    for table in figures[len(totals) :]:
        _add_figures(pages, table)
    return pages.finish(subject.warning or subject.title, first_number=2)


def _summary(subject: Subject) -> list[tuple[str, str]]:
    project, cost, comparison = subject.project, subject.report.cost, subject.comparison
    area = sum(rect.area for rect in subject.layout.values())
    # What lies outside an L-shaped hall is no floor.
    floor = sum(comparison.now.floor or ()) or subject.floor.area
    covered = f"{style.format_area(area, project.unit)}, {area / floor:.0%} of the floor"
    rows = [
        ("Project", subject.title),
        ("Layout", subject.warning or "valid: every size, limit and rule holds"),
        ("Floor", subject.floor_text),
        ("Departments", f"{len(subject.layout):,}, covering {covered}"),
        ("Distances", wording.how_measured(project)),
        ("Cost", style.format_cost(cost)),
    ]
    if before := comparison.fair:
        difference = style.format_cost(abs(before.cost - cost))
        least = "at least " * comparison.at_least
        rows.append(("Cost of the baseline", least + style.format_cost(before.cost)))
        saving = f"{least}{difference}; the layout is {wording.saving_text(comparison)}"
        rows.append(("Saving" if cost <= before.cost else "Extra cost", saving))
    elif why := wording.why_no_saving(comparison):
        rows.append(("Saving", f"not known: {why}"))
    rows += [("Moves", moves.point_text(subject.point, saving=False))] if subject.point else []
    rows += [("Note", note) for note in wording.no_route_notes(comparison, FAULTS_LISTED)]
    return rows


def _add_moves(pages: Typesetter, subject: Subject) -> None:
    if subject.point and (listed := moves.move_list(subject.project, subject.point)).rows:
        _add_figures(pages, listed)
    for against in moves.ways_to_plot(subject.curve):
        table = moves.curve_table(subject.project, subject.curve, against)
        note = f"The best layouts found, by the {against} of moves."
        pages.heading("What is worth moving?", note, move_chart.HEIGHT)
        chart = partial(move_chart.curve_chart, subject.curve, against, subject.layout)
        pages.figure(move_chart.HEIGHT, chart)
        # With the names, a large plant's rows would take pages. The workbook has them.
        *figures, _ = zip(*table.rows, strict=True)
        columns = [Column(title, 1, "end") for title in table.header[:-1]]
        pages.table(columns, list(zip(*map(_aligned, figures), strict=True)))
        if note := moves.reference_note(subject.project):
            pages.paragraph(note)


def _add_departments(pages: Typesetter, subject: Subject) -> None:
    project, rows = subject.project, subject.project.rows
    rects = subject.layout.values()
    if rows:
        numbers = {
            "Row": [round(rect.y / rows.pitch) + 1.0 for rect in rects],
            "Start": [rect.x for rect in rects],
            "End": [rect.right for rect in rects],
            "Length": [rect.width for rect in rects],
        }
    else:
        keys = ("x", "y", "width", "height", "area")
        numbers = {key.title(): [getattr(rect, key) for rect in rects] for key in keys}
    columns = [
        Column("#", 0.5),
        Column("Machine" if rows else "Department", 3.6),
        *(Column(title, 1.15, "end") for title in numbers),
        Column("Fixed", 0.7, "end"),
    ]
    cells = zip(
        (str(project.index[name] + 1) for name in subject.layout),
        subject.layout,
        *map(_aligned, numbers.values()),
        ("yes" * subject.is_pinned(name) for name in subject.layout),
        strict=True,
    )
    unit = f"In {project.unit}. " if project.unit else ""
    origin = "Rows count from the bottom." if rows else "X and Y are the lower left corner."
    pages.heading("Department schedule", unit + origin)
    swatches = style.department_swatches(project, style.LIGHT)
    pages.table(columns, list(cells), [swatches[name].fill for name in subject.layout])


def _add_flows(pages: Typesetter, subject: Subject) -> None:
    costs = sorted(subject.comparison.now.flows, key=lambda item: -item.cost)
    top = [item for item in costs[:COSTLIEST_FLOWS] if item.cost > 0]
    if not top:
        return
    total = subject.report.cost
    numbers = {
        "Amount": [item.flow.amount for item in top],
        "Unit cost": [item.flow.unit_cost for item in top],
        "Distance": [item.distance for item in top],
        "Cost": [item.cost for item in top],
    }
    names = {"From": [item.flow.source for item in top], "To": [item.flow.target for item in top]}
    if any(item.flow.vehicle for item in top):
        names["Vehicle"] = [item.flow.vehicle or "" for item in top]
    columns = [Column(title, 2.4) for title in names]
    columns += [*(Column(title, 1.15, "end") for title in numbers), Column("Share", 0.8, "end")]
    cells = zip(
        *names.values(),
        *map(_aligned, numbers.values()),
        (f"{item.cost / total:.1%}" for item in top),
        strict=True,
    )
    share = sum(numbers["Cost"]) / total
    pages.heading("Costliest flows", f"{len(top)} of {len(costs):,}, with {share:.0%} of the cost.")
    pages.table(columns, list(cells))


def _add_figures(pages: Typesetter, table: tables.ReportTable) -> None:
    heading, note, widths = _FIGURES[table.title]
    words = dict(zip(tables.text_columns(table), widths, strict=False))
    columns = [
        Column(title, words[i]) if i in words else Column(title, 1.3, "end")
        for i, title in enumerate(table.header)
    ]
    if len(table.rows) > ROWS_LISTED:
        note += f" The first {ROWS_LISTED} of {len(table.rows):,}; the workbook has them all."
    pages.heading(heading, note)
    # A vehicle's column mixes trips, hours and money, which have no decimals in common.
    written = (
        map(tables.cell_text, cells) if table.title == "Vehicles" else _aligned(cells)
        for cells in zip(*table.rows[:ROWS_LISTED], strict=True)
    )
    pages.table(columns, list(zip(*written, strict=True)))


def _aligned(cells: Sequence[tables.Cell]) -> list[str]:
    """A column of numbers with the same decimals: as many as its largest needs, or fewer."""
    values = [cell for cell in cells if isinstance(cell, int | float)]
    largest = max(map(abs, values), default=0)
    most = max(0, 4 - math.floor(math.log10(largest) + 1)) if largest else 0
    most = max(most, 2) if largest < 1000 else most
    decimals = next(
        d for d in range(most + 1) if all(round(v, d) == round(v, most) for v in values)
    )
    return [f"{c:z,.{decimals}f}" if isinstance(c, int | float) else c or "-" for c in cells]
