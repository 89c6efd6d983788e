"""The report's further sheets: summary, department schedule, flows and the other figures."""

from dataclasses import replace
from functools import partial

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import elide
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.report import move_chart
from flpdesigner.io.drawing.report.figure_tables import add_table, aligned, room_for_rows, set_table
from flpdesigner.io.drawing.report.small_plans import small_plan
from flpdesigner.io.drawing.report.typesetting import LINE, TEXT_SIZE, Column, Typesetter
from flpdesigner.io.drawing.shapes import Page, Shape, line_of_text
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.figures import alternatives, moves, robustness, tables, wording
from flpdesigner.io.figures.collection import figure_tables
from flpdesigner.io.figures.floors import WASTE_MEANING, floor_name, on_own_floor
from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.model import Rect
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.move_curve import counts_moves

COSTLIEST_FLOWS = 15
FAULTS_LISTED = 30
SCENARIO_COLUMNS = 6
ALTERNATIVES_DRAWN = 12
PICTURE_HEIGHT = 235.0  # Pixels, of an alternative.


def schedule_pages(
    subject: Subject, options: ExportOptions, width: float, height: float, first_number: int
) -> list[Page]:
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
    if not subject.is_baseline:
        _add_alternatives(pages, subject, options)
        _add_scenarios(pages, subject)
    _add_moves(pages, subject, options)
    figures = figure_tables(subject.comparison, options.coordinates)
    lists = [table for table in figures if table.title in ("Routes", "Traffic")]
    for table in figures[: len(figures) - len(lists)]:
        add_table(
            pages, table, WASTE_MEANING * (table.title == "Floor" and bool(subject.project.aisles))
        )
    _add_flows(pages, subject)
    _add_departments(pages, subject, options.coordinates)
    for table in lists:
        add_table(pages, table)
    return pages.finish(subject.warning or subject.title, first_number)


def _summary(subject: Subject) -> list[tuple[str, str]]:
    project, headline, comparison = subject.project, subject.headline, subject.comparison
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
        (headline.caption, wording.headline_text(comparison.now)),
    ]
    if saving := headline.saving(comparison):
        rows.append(("Baseline", "at least " * saving.at_least + headline.text(saving.before)))
        rows.append(("Against the baseline", headline.saving_text(saving)))
    elif why := wording.why_no_saving(comparison):
        rows.append(("Saving", f"not known: {why}"))
    rows += [("Moves", moves.point_text(subject.point, saving=False))] if subject.point else []
    rows += [("Note", note) for note in wording.no_route_notes(comparison, FAULTS_LISTED)]
    return rows


def _add_alternatives(pages: Typesetter, subject: Subject, options: ExportOptions) -> None:
    project = subject.project
    if not (table := alternatives.alternatives_table(project)).rows:
        return
    add_table(pages, table)
    valid = [each for each in alternatives.options_of(project) if each.is_valid]
    for first in range(0, min(len(valid), ALTERNATIVES_DRAWN) * (len(valid) > 1), 2):
        pages.figure(
            PICTURE_HEIGHT, partial(_two_plans, subject, options, valid[first : first + 2])
        )


def _two_plans(
    subject: Subject, options: ExportOptions, shown: list[alternatives.Option], box: Rect
) -> list[Shape]:
    shapes, width, head = list[Shape](), box.width / 2, 2 * LINE
    for number, (name, figures, _) in enumerate(shown):
        x, value = box.x + number * width, f", {wording.headline_text(figures)}"
        caption = (
            elide(style.printable(name), width / TEXT_SIZE - measure(value) - 2, measure) + value
        )
        shapes.append(
            line_of_text((x, box.y + 1.3 * LINE), caption, TEXT_SIZE, style.LIGHT.text, bold=True)
        )
        other = replace(subject, layout=figures.layout, comparison=Comparison(figures, None))
        shapes += small_plan(other, options, Rect(x, box.y + head, width - LINE, box.height - head))
    return shapes


def _add_scenarios(pages: Typesetter, subject: Subject) -> None:
    """Many scenarios are split over several tables."""
    found = robustness.scenario_values(subject.project)
    title, (first, *header), rows = robustness.robustness_table(subject.project, found)
    if not rows:
        return
    pages.heading(f"{title}?", "Each layout in each scenario of demand.", room_for_rows(len(rows)))
    for start in range(0, len(header), SCENARIO_COLUMNS):
        end = start + SCENARIO_COLUMNS
        part = [[row[0], *row[1:][start:end]] for row in rows]
        set_table(pages, tables.ReportTable(title, [first, *header[start:end]], part), (2.6,))
    meaning = f"Worst extra: {robustness.REGRET_MEANING}" * (robustness.REGRET in header)
    pages.paragraph(f"{robustness.verdict(subject.project, found)}\n{meaning}")


def _add_moves(pages: Typesetter, subject: Subject, options: ExportOptions) -> None:
    project = subject.project
    # A layout made without regard to moves has them all, and the first sheet says so.
    if subject.point and (options.coordinates or counts_moves(project, subject.layout)):
        listed = moves.move_list(project, subject.point)
        if listed.rows:
            add_table(
                pages,
                tables.without_columns(listed, () if options.coordinates else ("Old ", "New ")),
            )
    for against in moves.ways_to_plot(subject.curve):
        table = moves.curve_table(project, subject.curve, against)
        note = f"The best layouts found, by the {against} of moves."
        pages.heading("What is worth moving?", note, move_chart.HEIGHT)
        chart = partial(move_chart.curve_chart, subject.curve, against, subject.layout)
        pages.figure(move_chart.HEIGHT, chart)
        # With the names, a large plant's rows would take pages. The workbook has them.
        set_table(pages, tables.without_columns(table, ("Who moves",)), ())
        if note := moves.reference_note(project):
            pages.paragraph(note)


def _add_departments(pages: Typesetter, subject: Subject, coordinates: bool) -> None:
    project, rows = subject.project, subject.project.rows
    rects = [on_own_floor(project, rect) for rect in subject.layout.values()]
    floors = [floor_name(project, rect.centre) or "" for rect in subject.layout.values()]
    if rows:
        numbers = {
            "Row": [round(rect.y / rows.pitch) + 1.0 for rect in rects],
            "Start": [rect.x for rect in rects],
            "End": [rect.right for rect in rects],
            "Length": [rect.width for rect in rects],
        }
    else:
        keys = (*("x", "y") * coordinates, "width", "height", "area")
        numbers = {key.title(): [getattr(rect, key) for rect in rects] for key in keys}
    columns = [
        Column("#", 0.5),
        Column("Machine" if rows else "Department", 3.6),
        *[Column("Floor", 2)] * bool(project.floors),
        *(Column(title, 1.15, "end") for title in numbers),
        Column("Fixed" * bool(project.pins), 0.7, "end"),
    ]
    cells = zip(
        (str(project.index[name] + 1) for name in subject.layout),
        subject.layout,
        *[floors] * bool(project.floors),
        *(aligned(column, 4) for column in numbers.values()),
        ("yes" * subject.is_pinned(name) for name in subject.layout),
        strict=True,
    )
    unit = f"In {project.unit}. " if project.unit else ""
    origin = (
        "Rows count from the bottom."
        if rows
        else "X and Y are the lower left corner." * coordinates
    )
    pages.heading("Department schedule", unit + origin, room_for_rows(len(rects)))
    swatches = style.department_swatches(project, style.LIGHT)
    pages.table(columns, list(cells), [swatches[name].fill for name in subject.layout])


def _add_flows(pages: Typesetter, subject: Subject) -> None:
    headline = subject.headline
    costs = sorted(subject.comparison.now.flows, key=lambda item: -headline.value([item]))
    top = [item for item in costs[:COSTLIEST_FLOWS] if item.cost > 0]
    if not top:
        return
    total, values = headline.value(costs), [headline.value([item]) for item in top]
    numbers = {
        "Amount": [item.flow.amount for item in top],
        "Unit cost": [item.flow.unit_cost for item in top],
        with_unit("Distance", subject.project.unit): [item.distance for item in top],
        headline.titled(): values,
    }
    if set(numbers["Unit cost"]) == {1}:
        del numbers["Unit cost"]
    names = {"From": [item.flow.source for item in top], "To": [item.flow.target for item in top]}
    if any(item.flow.vehicle for item in top):
        names["Vehicle"] = [item.flow.vehicle or "" for item in top]
    columns = [Column(title, 2.4) for title in names]
    columns += [*(Column(title, 1.15, "end") for title in numbers), Column("Share", 0.8, "end")]
    cells = zip(
        *names.values(),
        *map(aligned, numbers.values()),
        (f"{value / total:.1%}" for value in values),
        strict=True,
    )
    share = sum(values) / total
    pages.heading(
        "Costliest flows", f"{len(top)} of {len(costs):,}, with {share:.0%} of the total."
    )
    pages.table(columns, list(cells))
