"""What `check` and `solve` tell of a layout with aisles or vehicles, besides its cost."""

from typing import Any

from flpdesigner.cli.console import say, say_report_table
from flpdesigner.io.figures import wording
from flpdesigner.io.figures.collection import figure_tables
from flpdesigner.io.figures.data import figures
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.io.figures.moves import point_data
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


def say_headline(comparison: Comparison) -> None:
    """With the saving. A bare cost without a baseline has been said already."""
    headline = headline_of(comparison.now.project)
    line = f"{headline.caption}: {wording.headline_text(comparison.now)}"
    # Or it would seem to contradict the cost in the line before.
    line += ", with loading and unloading" * (headline.basis == "money" and bool(headline.handling))
    if saving := headline.saving(comparison):
        before = "at least " * saving.at_least + headline.text(saving.before)
        say(
            f"{line}; {headline.saving_text(saving)}"
            + f" on the baseline's {before}" * (not saving.is_none)
        )
    elif headline.basis != "cost":
        say(line)
    if why := wording.why_no_saving(comparison):
        say(f"The saving is not known: {why}")
    for note in wording.no_route_notes(comparison):
        say(note)


def say_tables(comparison: Comparison) -> None:
    for table in figure_tables(comparison):
        say("")
        say_report_table(table)
