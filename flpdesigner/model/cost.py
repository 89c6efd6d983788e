"""What a layout costs: each flow's weight times its distance, along aisles or between centres."""

import math
from collections.abc import Mapping
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.geometry import Layout, Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.direct import DirectTrips
from flpdesigner.model.travel.routes import routes_of


class FlowCost(NamedTuple):
    flow: Flow
    distance: float
    cost: float
    no_route: bool = False  # No aisle or lift takes it there, so its distance is the direct one.


class Distances(NamedTuple):
    """One entry for each resulting flow. Only those that are `placed` at both ends count."""

    lengths: NDArray[np.float64]
    no_route: NDArray[np.bool_]
    placed: NDArray[np.bool_]


def flow_distances(project: Project, layout: Mapping[str, Rect]) -> Distances:
    flows, direct = project.flow_table, DirectTrips(project, layout)
    sources, targets = flows.sources, flows.targets
    lengths = direct.distances(sources, targets)
    placed = direct.placed[sources] & direct.placed[targets]
    if routes := routes_of(project, layout):
        numbers = np.array([routes.numbers.get(name, -1) for name in project.places], np.int64)
        sources, targets, table_for = numbers[sources], numbers[targets], routes.distances
        carried = (sources >= 0) & (targets >= 0)
    elif direct.uses_lifts:
        carried = placed & (direct.floors[sources] != direct.floors[targets])
        table_for = direct.by_lifts  # type: ignore[assignment]
    else:
        return Distances(lengths, np.zeros_like(placed), placed)
    carried &= ~flows.direct
    travelled = lengths.copy()
    classes = np.array(list(project.building.access.values()))[flows.vehicles]
    for access in np.unique(classes[carried]).tolist():
        chosen = carried & (classes == access)
        travelled[chosen] = table_for(access)[sources[chosen], targets[chosen]]
    no_route = np.isinf(travelled)
    return Distances(np.where(no_route, lengths, travelled), no_route, placed)


_latest: list[tuple[Project, Layout, tuple[FlowCost, ...]]] = []


def flow_costs(project: Project, layout: Mapping[str, Rect]) -> list[FlowCost]:
    """The flows whose two ends the layout places, in the project's order.

    The last answer is kept, since every panel asks after an edit.
    """
    for known_project, known_layout, known in tuple(_latest):
        if known_project is project and known_layout is layout:
            return list(known)
    lengths, no_route, placed = flow_distances(project, layout)
    columns = lengths, project.flow_table.weights * lengths, no_route
    costs = map(FlowCost, project.resulting_flows, *(column.tolist() for column in columns))
    found = list(compress(costs, placed.tolist()))
    if isinstance(layout, Layout):
        _latest[:] = [(project, layout, tuple(found))]
    return found


def layout_cost(project: Project, layout: Mapping[str, Rect]) -> float:
    lengths, _, placed = flow_distances(project, layout)
    return math.fsum((project.flow_table.weights * lengths)[placed].tolist())


def weight_matrix(project: Project) -> NDArray[np.float64]:
    """Cost per unit of distance for each pair of departments, both directions added."""
    flows, count = project.flow_table, len(project.departments)
    weights = np.zeros((len(project.places),) * 2)
    np.add.at(weights, (flows.sources, flows.targets), flows.weights)
    np.fill_diagonal(weights, 0)
    return np.ascontiguousarray((weights + weights.T)[:count, :count])
