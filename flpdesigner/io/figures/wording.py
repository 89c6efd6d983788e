"""Costs and savings in words, with whatever a reader must know to trust them."""

from flpdesigner.io.figures.numbers import format_saving
from flpdesigner.model import Project
from flpdesigner.model.baseline import Comparison
from flpdesigner.model.figures import Figures
from flpdesigner.model.parts import METRES_PER_UNIT

FLOWS_NAMED = 5
METRES_A_MILE = 1609.344


def has_transport(project: Project) -> bool:
    """Whether there is more to tell of a layout than its cost."""
    return bool(project.aisles or project.vehicles)


def how_measured(project: Project) -> str:
    direct = f"{project.metric}, centre to centre"
    if project.aisles is None:
        return direct
    some_direct = not all(map(project.is_routed, project.resulting_flows))
    return "along the aisles" + f"; direct flows {direct}" * some_direct


def long_unit(project: Project) -> tuple[str, float]:
    """What long distances are given in, and how many of that make the project's unit."""
    if project.unit is None:
        return "", 1
    metres = METRES_PER_UNIT[project.unit]
    return ("mi", metres / METRES_A_MILE) if project.unit in ("in", "ft") else ("km", metres / 1000)


def period_totals(figures: Figures) -> dict[str, float]:
    """Distance, hours and money by their titles, as far as the project tells them."""
    unit, factor = long_unit(figures.project)
    totals = {}
    if unit and (travel := figures.travel) is not None:
        totals[f"Distance ({unit})"] = travel * factor
    if effort := figures.all_vehicles:
        totals |= {"Hours": effort.hours, "Money": effort.money}
    return totals


def saving_text(comparison: Comparison) -> str:
    """Such as "18.2% below the baseline"; empty if no saving can be stated."""
    if (before := comparison.fair) is None:
        return ""
    text = format_saving(comparison.now.cost, before.cost)
    return "at least " * comparison.at_least + text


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
