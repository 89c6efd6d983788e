"""What `check` and `solve` tell of a layout with aisles or vehicles, besides its cost."""

from typing import Any

from flpdesigner.cli.console import say, say_table
from flpdesigner.io.figures import tables, wording
from flpdesigner.io.figures.data import figures
from flpdesigner.io.figures.moves import point_data
from flpdesigner.io.figures.numbers import format_cost
from flpdesigner.model import Layout, Project
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.move_curve import point_shown


def figure_keys(project: Project, layout: Layout | None) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if wording.has_transport(project):
        keys["figures"] = figures(project, layout) if layout else None
    if layout and (point := point_shown(project, layout)):
        keys["moves"] = point_data(point)
    return keys


def say_saving(comparison: Comparison) -> None:
    if before := comparison.fair:
        say(f"The cost is {wording.saving_text(comparison)} ({format_cost(before.cost)})")
    elif why := wording.why_no_saving(comparison):
        say(f"The saving is not known: {why}")
    for note in wording.no_route_notes(comparison):
        say(note)


def say_tables(comparison: Comparison) -> None:
    for table in tables.figure_tables(comparison):
        say("")
        cells = (list(map(tables.cell_text, row)) for row in table.rows)
        say_table(table.header, cells, tables.text_columns(table))
