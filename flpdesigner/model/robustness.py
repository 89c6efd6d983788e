"""What a project's layouts cost in each scenario of demand."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.baseline import baseline_figures
from flpdesigner.model.candidates import candidates
from flpdesigner.model.cost import flow_distances
from flpdesigner.model.demand import route_table, scenario_shares
from flpdesigner.model.errors import require_choice
from flpdesigner.model.geometry import Layout
from flpdesigner.model.parts import Alternative
from flpdesigner.model.project import Project
from flpdesigner.model.validity import is_valid

BEST_FOR_THE_MIX = "Best for the mix"


class Contender(NamedTuple):
    """A layout that can be priced in every scenario, with each resulting flow's distance."""

    name: str
    layout: Layout
    distances: NDArray[np.float64]


def best_in(scenario: str) -> str:
    """The name of the alternative that was found for a scenario."""
    return f"Best in {scenario}"


def best_names(project: Project) -> list[str]:
    return [BEST_FOR_THE_MIX, *(best_in(scenario.name) for scenario in project.scenarios)]


def in_scenario(project: Project, name: str) -> Project:
    """The project with all weight on one scenario, so that its flows and costs are that one's."""
    require_choice("the scenario", name, [scenario.name for scenario in project.scenarios])
    weighted = (replace(each, weight=int(each.name == name)) for each in project.scenarios)
    return replace(project, scenarios=tuple(weighted))


def scenario_amounts(project: Project) -> NDArray[np.float64]:
    """The amount of each resulting flow, with a row for each scenario and a last for the mix."""
    table, rows = route_table(project.products), []
    for scenario in project.scenarios:
        listed = [f.amount * (f.scenario in (None, scenario.name)) for f in project.flows]
        volumes = [scenario.volumes.get(p.name, p.volume) for p in project.products]
        rows.append(np.concatenate([listed, table.amounts(volumes)]))
    shares = np.array(list(scenario_shares(project.scenarios).values()))
    return np.vstack([*rows, shares @ rows])


def scenario_weights(project: Project) -> NDArray[np.float64]:
    """Like `scenario_amounts`, but what each flow costs for a unit of distance."""
    rates = [project.weight(replace(flow, amount=1)) for flow in project.resulting_flows]
    return scenario_amounts(project) * rates


def contenders(project: Project) -> list[Contender]:
    """The valid layouts to compare: the best found, the kept, the current, and the baseline."""
    order = {name: number for number, name in enumerate(best_names(project))}
    listed = [each for each in candidates(project) if each.kind != "baseline"]
    chosen = [each for each in listed if each.kept or each.name in order]
    chosen.sort(key=lambda each: order.get(each.name, len(order)))
    if all(each.layout != project.layout for each in chosen):
        chosen += [each for each in listed if each.layout == project.layout][:1]
    found = [
        Contender(each.name, each.layout, flow_distances(project, each.layout).lengths)
        for each in chosen
        if is_valid(project, each.layout)
    ]
    if project.baseline and (today := baseline_figures(project)):
        lengths, no_route, placed = flow_distances(today.project, today.layout)
        if placed.all() and not no_route.any():
            found.append(Contender("Baseline", project.baseline, lengths))
    return found


def with_best_layouts(project: Project, layouts: Mapping[str, Layout]) -> Project:
    """Keep the layouts as alternatives, in place of those that had their names."""
    others = (each for each in project.alternatives if each.name not in layouts)
    found = (Alternative(name, layout, kept=True) for name, layout in layouts.items())
    return replace(project, alternatives=(*found, *others))
