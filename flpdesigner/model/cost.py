"""What a layout costs: each flow's weight times its distance, along aisles or between centres."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.geometry import Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.routes import routes_of

_DISTANCE = {
    "rectilinear": lambda dx, dy: abs(dx) + abs(dy),
    "euclidean": math.hypot,
    "horizontal": lambda dx, dy: abs(dx),
}


class FlowCost(NamedTuple):
    flow: Flow
    distance: float
    cost: float
    no_route: bool = False  # It needs aisles that are not there, so its distance is the direct one.


def flow_costs(project: Project, layout: Mapping[str, Rect]) -> list[FlowCost]:
    """The flows whose two ends the layout places, in the project's order."""
    measure = _DISTANCE[project.metric]
    routes = routes_of(project, layout)
    centres = {name: rect.centre for name, rect in layout.items()} | dict(project.entrance_points)
    costs = []
    for flow in project.resulting_flows:
        if (a := centres.get(flow.source)) and (b := centres.get(flow.target)):
            distance, no_route = measure(a[0] - b[0], a[1] - b[1]), False
            if routes and routes.carries(flow):
                travelled = routes.distance(flow.source, flow.target)
                no_route = math.isinf(travelled)
                distance = distance if no_route else travelled
            costs.append(FlowCost(flow, distance, project.weight(flow) * distance, no_route))
    return costs


def layout_cost(project: Project, layout: Mapping[str, Rect]) -> float:
    return math.fsum(item.cost for item in flow_costs(project, layout))


def weight_matrix(project: Project) -> NDArray[np.float64]:
    """Cost per unit of distance for each pair of departments, both directions added."""
    weights, index = np.zeros((len(project.departments),) * 2), project.index
    for flow in project.resulting_flows:
        if flow.source in index and flow.target in index:
            weights[index[flow.source], index[flow.target]] += project.weight(flow)
    np.fill_diagonal(weights, 0)
    return weights + weights.T
