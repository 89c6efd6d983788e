"""The smoothed cost of flows and anchors. Each part adds to the gradient."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HORIZONTAL,
    Floats,
    Problem,
    X,
    Y,
)
from flpdesigner.solvers.blocks.search.hopping.springs import Springs
from flpdesigner.solvers.blocks.shaping.program import Anchors
from flpdesigner.solvers.compiled.kernel import inlined


@inlined
def _huber(offset: float, smoothing: float) -> tuple[float, float]:
    """A parabola near zero and |offset| - smoothing / 2 beyond, with its slope."""
    slope = min(max(offset * (1 / smoothing), -1.0), 1.0)
    return slope * (offset - slope * smoothing / 2), slope


@inlined
def anchor_cost(anchors: Anchors, smoothing: float, state: Floats, gradient: Floats) -> float:
    total = 0.0
    for i in range(len(anchors.strength)):
        for axis in range(2):
            distance, slope = _huber(state[axis, i] - anchors.boxes[axis, i], smoothing)
            total += anchors.strength[i] * distance
            gradient[axis, i] += anchors.strength[i] * slope
    return total


@inlined
def _distance(metric: int, dx: float, dy: float, smoothing: float) -> tuple[float, float, float]:
    """The smoothed distance, with its slopes along x and y."""
    if metric == EUCLIDEAN:
        distance = math.sqrt(dx * dx + dy * dy + smoothing * smoothing)
        return distance, dx / distance, dy / distance
    (along_x, slope_x), (along_y, slope_y) = _huber(dx, smoothing), _huber(dy, smoothing)
    return along_x + along_y, slope_x, slope_y


@inlined
def flow_cost(
    problem: Problem, springs: Springs, smoothing: float, state: Floats, gradient: Floats
) -> float:
    total = 0.0
    vertical = 0.0 if problem.metric == HORIZONTAL else 1.0
    for k in range(len(problem.flow_weight)):
        i, j, weight = springs.flow_ends[k, 0], springs.flow_ends[k, 1], problem.flow_weight[k]
        dx, dy = state[X, i] - state[X, j], (state[Y, i] - state[Y, j]) * vertical
        distance, slope_x, slope_y = _distance(problem.metric, dx, dy, smoothing)
        total += weight * distance
        gradient[X, i] += weight * slope_x
        gradient[X, j] -= weight * slope_x
        gradient[Y, i] += weight * slope_y
        gradient[Y, j] -= weight * slope_y
    return total


@inlined
def entrance_flow_cost(
    problem: Problem, smoothing: float, state: Floats, gradient: Floats
) -> float:
    flows, total = problem.entrance_flows, 0.0
    vertical = 0.0 if problem.metric == HORIZONTAL else 1.0
    for k in range(len(flows.weight)):
        i, weight = np.uint32(flows.department[k]), flows.weight[k]
        dx, dy = state[X, i] - flows.point[X, k], (state[Y, i] - flows.point[Y, k]) * vertical
        distance, slope_x, slope_y = _distance(problem.metric, dx, dy, smoothing)
        total += weight * distance
        gradient[X, i] += weight * slope_x
        gradient[Y, i] += weight * slope_y
    return total
