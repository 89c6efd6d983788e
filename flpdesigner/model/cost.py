"""What a layout costs: amount × unit cost × distance between centres, summed over the flows."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.geometry import Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project

_DISTANCE = {
    "rectilinear": lambda dx, dy: abs(dx) + abs(dy),
    "euclidean": math.hypot,
    "horizontal": lambda dx, dy: abs(dx),
}


class FlowCost(NamedTuple):
    flow: Flow
    distance: float
    cost: float


def flow_costs(project: Project, layout: Mapping[str, Rect]) -> list[FlowCost]:
    """The flows whose two ends the layout places, in the project's order."""
    measure = _DISTANCE[project.metric]
    centres = {name: rect.centre for name, rect in layout.items()}
    costs = []
    for flow in project.flows:
        if (a := centres.get(flow.source)) and (b := centres.get(flow.target)):
            distance = measure(a[0] - b[0], a[1] - b[1])
            costs.append(FlowCost(flow, distance, flow.weight * distance))
    return costs


def layout_cost(project: Project, layout: Mapping[str, Rect]) -> float:
    return math.fsum(item.cost for item in flow_costs(project, layout))


def weight_matrix(project: Project) -> NDArray[np.float64]:
    """Cost per unit of distance for each pair, both directions added; symmetric."""
    weights = np.zeros((len(project.departments),) * 2)
    for flow in project.flows:
        weights[project.index[flow.source], project.index[flow.target]] += flow.weight
    np.fill_diagonal(weights, 0)
    return weights + weights.T
