"""Costs and savings in words, with whatever a reader must know to trust them."""

from flpdesigner.io.figures.headline import headline_of, long_unit
from flpdesigner.io.figures.numbers import with_unit
from flpdesigner.model import Project
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.figures import Figures

FLOWS_NAMED = 5


def has_transport(project: Project) -> bool:
    """Whether there is more to tell of a layout than its cost."""
    return bool(project.aisles or project.vehicles or project.floors or project.products)


def how_measured(project: Project) -> str:
    direct = f"{project.metric}, centre to centre"
    if project.aisles is None:
        return direct + ", and between floors by lift" * bool(project.lifts)
    some_direct = not all(map(project.is_routed, project.resulting_flows))
    return (
        "along the aisles"
        + " and corridors" * bool(project.building.corridors)
        + f"; direct flows {direct}" * some_direct
    )


def period_totals(figures: Figures) -> dict[str, float]:
    """Distance, hours and money by their titles, as far as they add to the headline."""
    project, totals = figures.project, {}
    basis, (unit, factor) = headline_of(project).basis, long_unit(project.unit)
    if unit and basis != "distance" and (travel := figures.travel) is not None:
        totals[f"Distance ({unit})"] = travel * factor
    if effort := figures.all_vehicles:
        totals["Hours"] = effort.hours
        if basis != "money":
            totals[with_unit("Money", project.currency)] = effort.money
    return totals


def in_a_period(project: Project) -> str:
    each = headline_of(project).each_period or "a period"
    return each.capitalize()[0] + each[1:] if each.startswith("per ") else f"In {each}"


def headline_text(figures: Figures) -> str:
    """Such as "610 € a day"."""
    headline = headline_of(figures.project)
    return headline.text(headline.value(figures.flows))


def saving_text(comparison: Comparison) -> str:
    """Such as "saves 179 € a day (22.7%)"; empty if no saving can be stated."""
    headline = headline_of(comparison.now.project)
    saving = headline.saving(comparison)
    return headline.saving_text(saving) if saving else ""


def why_no_saving(comparison: Comparison) -> str:
    now, before = comparison
    if before is None or comparison.fair:
        return ""
    for figures, name in ((before, "the baseline"), (now, "the layout")):
        if figures.unplaced:
            return f"{name} lacks {len(figures.unplaced):,} of the departments"
        if figures.no_route and not figures.project.aisles_of(figures.layout):
            return f"{name} has no aisles"
    return f"flows have no route in the {'layout' if now.no_route else 'baseline'}"


def no_route_notes(comparison: Comparison, most: int = FLOWS_NAMED) -> list[str]:
    now, before = comparison
    notes = no_route_note(now, most=most), before and no_route_note(before, "the baseline", most)
    return [note for note in notes if note]


def no_route_note(figures: Figures, where: str = "", most: int = FLOWS_NAMED) -> str:
    flows = figures.no_route
    names = [" ".join(f"{flow.source} to {flow.target}".split()) for flow in flows[:most]]
    if len(flows) > most:
        names.append(f"and {len(flows) - most:,} more")
    place = f" in {where}" if where else ""
    return f"No route{place}, so counted centre to centre: {'; '.join(names)}" if flows else ""
