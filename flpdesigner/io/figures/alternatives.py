"""The layouts that the planner has kept, beside the baseline and the layout on the floor."""

from typing import NamedTuple

from flpdesigner.io.figures.headline import headline_of
from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.io.figures.tables import Cell, ReportTable
from flpdesigner.model import Project, is_valid
from flpdesigner.model.baseline import Comparison, baseline_figures
from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import only
from flpdesigner.model.moves import cost_of_moving, moved_departments, without_limits

TITLE = "Alternatives"
PROPOSAL = "Proposal"


class Option(NamedTuple):
    name: str
    figures: Figures
    is_valid: bool  # Whatever the limits on moves.


def options_of(project: Project) -> list[Option]:
    """The layout on the floor, then the others that are kept. None if no other is."""
    shown, free = project.layout, without_limits(project)
    kept = [(each.name, each.layout) for each in project.alternatives if each.kept]
    own = next((f"{PROPOSAL}: {name}" for name, layout in kept if layout == shown), PROPOSAL)
    if not (shown and (others := [(name, layout) for name, layout in kept if layout != shown])):
        return []
    return [
        Option(name, Figures(project, only(project.names, layout)), is_valid(free, layout))
        for name, layout in [(own, shown), *others]
    ]


def alternatives_table(project: Project) -> ReportTable:
    """Columns with nothing to say are left out. A layout that is out of date claims no saving."""
    options, headline, today = options_of(project), headline_of(project), baseline_figures(project)
    header = (
        *("Layout", headline.titled(), headline.titled("Saving"), "Saving (%)", "Moves"),
        *(with_unit("Cost of moving", project.currency), f"Payback ({headline.periods})", "Remark"),
    )
    rows: list[list[Cell]] = []
    if options and today:
        partial = "incomplete" if today.unplaced or today.no_route else ""
        rows.append(["Baseline", headline.value(today.flows), *[None] * 5, partial])
    for name, figures, valid in options:
        saving = headline.saving(Comparison(figures, today)) if valid else None
        moved = moved_departments(project, figures.layout)
        spent = cost_of_moving(project, moved)
        saved = (saving.amount, 100 * saving.share) if saving else (None, None)
        effort = (
            len(moved) if today else None,
            spent or None,
            saving and headline.payback(spent, saving),
        )
        rows.append(
            [name, headline.value(figures.flows), *saved, *effort, "" if valid else "out of date"]
        )
    used = [k for k in range(len(header)) if any(row[k] not in (None, "") for row in rows)]
    return ReportTable(TITLE, [header[k] for k in used], [[row[k] for k in used] for row in rows])
