"""Will it hold? Each layout's value in every scenario, on the headline's basis."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.io.figures.headline import headline_of
from flpdesigner.io.figures.tables import ReportTable
from flpdesigner.model import Project
from flpdesigner.model.cost import FlowCost
from flpdesigner.model.robustness import (
    BEST_FOR_THE_MIX,
    Contender,
    best_names,
    contenders,
    scenario_amounts,
)

TITLE = "Will it hold"
REGRET = "Worst extra (%)"
REGRET_MEANING = "The most that a layout costs above the cheapest here, in any one scenario."


class ScenarioValues(NamedTuple):
    """`values` has a row for each layout, and a column for each scenario and a last for the mix."""

    layouts: list[Contender]
    values: NDArray[np.float64]

    @property
    def extras(self) -> NDArray[np.float64]:
        """Each value's share above the least in its column: the regret."""
        least = self.values.min(axis=0, initial=np.inf)
        return np.asarray((self.values - least) / np.where(least > 0, least, np.inf))


def scenario_values(project: Project) -> ScenarioValues:
    layouts = contenders(project) if project.scenarios else []
    if not layouts:
        return ScenarioValues([], np.zeros((0, len(project.scenarios) + 1)))
    amounts, (at_rest, per_length) = scenario_amounts(project), _trip_values(project)
    values = [amounts @ (at_rest + per_length * each.distances) for each in layouts]
    return ScenarioValues(layouts, np.array(values))


def robustness_table(project: Project, found: ScenarioValues | None = None) -> ReportTable:
    """Without scenarios, or without a valid layout, it has no rows."""
    found = found or scenario_values(project)
    unit = headline_of(project).value_unit
    header = [f"Layout ({unit})" if unit else "Layout", *(s.name for s in project.scenarios), "Mix"]
    rows = [
        [each.name, *row] for each, row in zip(found.layouts, found.values.tolist(), strict=True)
    ]
    if len(rows) > 1:
        header.append(REGRET)
        for row, worst in zip(rows, found.extras[:, :-1].max(axis=1).tolist(), strict=True):
            row.append(round(100 * worst, 1))
    return ReportTable(TITLE, header, rows)


def verdict(project: Project, found: ScenarioValues | None = None) -> str:
    """The price of a robust layout in words, once there is a layout for every scenario."""
    found = found or scenario_values(project)
    rows = {each.name: number for number, each in enumerate(found.layouts)}
    _, *special = names = best_names(project)
    if not rows.keys() >= set(names):
        return ""
    extras, scenarios = found.extras[:, :-1], [scenario.name for scenario in project.scenarios]
    own = extras[rows[BEST_FOR_THE_MIX]]
    if own.max() < 5e-4:
        return "It holds: the layout for the mix is the best found in every scenario."
    others = extras[[rows[name] for name in special]]
    made_for, tried_in = np.unravel_index(others.argmax(), others.shape)
    return (
        f"The layout for the mix costs at most {own.max():.1%} more than a scenario's own, in "
        f"{scenarios[own.argmax()]}. The one for {scenarios[made_for]} would cost "
        f"{others.max():.1%} more in {scenarios[tried_in]}."
    )


def _trip_values(project: Project) -> NDArray[np.float64]:
    """What an amount of 1 of each flow is worth over no distance, and for each unit of it."""
    headline, known = headline_of(project), {}
    for flow in project.resulting_flows:
        if (kind := (flow.vehicle, flow.unit_cost)) not in known:
            trip = replace(flow, amount=1)
            at_rest, moved = (
                headline.value([FlowCost(trip, length, length * project.weight(trip))])
                for length in (0, 1)
            )
            known[kind] = at_rest, moved - at_rest
    values = [known[flow.vehicle, flow.unit_cost] for flow in project.resulting_flows]
    return np.array(values, float).reshape(-1, 2).T
