"""The report's further sheets: summary, department schedule and costliest flows."""

import math
from collections.abc import Sequence

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.shapes import Page
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.drawing.typesetting import Column, Typesetter
from flpdesigner.model import flow_costs

COSTLIEST_FLOWS = 15
FAULTS_LISTED = 30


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
    _add_departments(pages, subject)
    _add_flows(pages, subject)
    return pages.finish(subject.warning or subject.title, first_number=2)


def _summary(subject: Subject) -> list[tuple[str, str]]:
    project, cost, before = subject.project, subject.report.cost, subject.baseline_cost
    area = sum(rect.area for rect in subject.layout.values())
    covered = (
        f"{style.format_area(area, project.unit)}, {area / subject.floor.area:.0%} of the floor"
    )
    rows = [
        ("Project", subject.title),
        ("Layout", subject.warning or "valid: every size, limit and rule holds"),
        ("Floor", subject.floor_text),
        ("Departments", f"{len(subject.layout):,}, covering {covered}"),
        ("Distances", f"{project.metric}, centre to centre"),
        ("Cost", style.format_cost(cost)),
    ]
    if before is not None:
        difference = style.format_cost(abs(before - cost))
        rows.append(("Cost of the baseline", style.format_cost(before)))
        kind = "Saving" if cost <= before else "Extra cost"
        rows.append((kind, f"{difference}; the layout is {style.format_saving(cost, before)}"))
    elif project.baseline and not subject.is_baseline:
        rows.append(("Saving", "not known: the baseline does not place every department"))
    return rows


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
    costs = sorted(flow_costs(subject.project, subject.layout), key=lambda item: -item.cost)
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
    columns = [Column("From", 2.4), Column("To", 2.4)]
    columns += [*(Column(title, 1.15, "end") for title in numbers), Column("Share", 0.8, "end")]
    cells = zip(
        (item.flow.source for item in top),
        (item.flow.target for item in top),
        *map(_aligned, numbers.values()),
        (f"{item.cost / total:.1%}" for item in top),
        strict=True,
    )
    share = sum(numbers["Cost"]) / total
    pages.heading("Costliest flows", f"{len(top)} of {len(costs):,}, with {share:.0%} of the cost.")
    pages.table(columns, list(cells))


def _aligned(values: Sequence[float]) -> list[str]:
    """A column of numbers with the same decimals: as many as its largest needs, or fewer."""
    largest = max(map(abs, values), default=0)
    most = max(0, 4 - math.floor(math.log10(largest) + 1)) if largest else 0
    most = max(most, 2) if largest < 1000 else most
    decimals = next(
        d for d in range(most + 1) if all(round(v, d) == round(v, most) for v in values)
    )
    return [f"{value:z,.{decimals}f}" for value in values]
