"""The figures as plain data, for `--json` and for Python."""

import math
from collections.abc import Mapping
from typing import Any

from flpdesigner.io.figures.headline import headline_of
from flpdesigner.io.figures.products import product_costs
from flpdesigner.io.figures.wording import why_no_saving
from flpdesigner.model import InputError, Layout, Lift, Project, Rect
from flpdesigner.model.baseline import Comparison, against_baseline
from flpdesigner.model.figures import Figures
from flpdesigner.model.moves import cost_of_moving, moved_departments


def figures(project: Project, layout: Mapping[str, Rect] | None = None) -> dict[str, Any]:
    """Routes, traffic, floor, vehicles and saving of a layout (by default the project's own)."""
    layout = project.layout if layout is None else layout
    if layout is None:
        raise InputError("the project has no layout yet; solve it first")
    comparison = against_baseline(project, Layout(layout))
    (now, before), fair = comparison, comparison.fair
    saving = fair and {"cost": fair.cost - now.cost, "at_least": comparison.at_least}
    return {
        **_totals(now),
        "headline": headline_data(comparison),
        "flows": [
            {
                "from": flow.source,
                "to": flow.target,
                "amount": flow.amount,
                "vehicle": flow.vehicle,
                "distance": distance,
                "cost": cost,
                "no_route": no_route,
                "route": [list(point) for point in now.route(flow)],
            }
            for flow, distance, cost, no_route in now.flows
        ],
        "stretches": [
            {
                "from": list(each.start),
                "to": list(each.end),
                "length": math.dist(each.start, each.end),
                "trips": each.trips,
            }
            for each in now.stretches
        ],
        "passages": [
            {
                "name": part.name if isinstance(part, Lift) else project.building.words_for(part),
                "is_lift": isinstance(part, Lift),
                "trips": trips,
            }
            for part, trips, _ in now.passages
        ],
        "products": {
            each.product.name: {"length": each.length, "value": each.value, "share": each.share}
            for each in product_costs(now)
        },
        "baseline": before and _totals(before),
        "saving": saving,
        "why_no_saving": why_no_saving(comparison) or None,
    }


def headline_data(comparison: Comparison) -> dict[str, Any]:
    now = comparison.now
    headline = headline_of(now.project)
    value, saving = headline.value(now.flows), headline.saving(comparison)
    spent = cost_of_moving(now.project, moved_departments(now.project, now.layout))
    return {
        "text": headline.text(value),
        "basis": headline.basis,
        "value": value,
        "unit": headline.value_unit,
        "baseline": saving and saving.before,
        "saving": saving and saving.amount,
        "payback": saving and headline.payback(spent, saving),
    }


def _totals(figures: Figures) -> dict[str, Any]:
    return {
        "cost": figures.cost,
        "no_route": [[flow.source, flow.target] for flow in figures.no_route],
        "floor": figures.floor and figures.floor._asdict(),
        "waste": figures.waste,
        "floors": {
            name: {**split._asdict(), "waste": figures.waste_by_floor.get(name)}
            for name, split in figures.by_floor.items()
        },
        "vehicles": {name: effort._asdict() for name, effort in figures.vehicles.items()},
    }
