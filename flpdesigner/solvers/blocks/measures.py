"""Small measures that the kernels of several searches share."""

import math

from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL, Problem, X, Y
from flpdesigner.solvers.compiled.kernel import inlined


@inlined
def entrance_cost(problem: Problem, flow: int, x: float, y: float) -> float:
    """What the flow costs with its department's centre at x, y."""
    flows = problem.entrance_flows
    dx = abs(x - flows.point[X, flow])
    dy = 0.0 if problem.metric == HORIZONTAL else abs(y - flows.point[Y, flow])
    distance = math.sqrt(dx * dx + dy * dy) if problem.metric == EUCLIDEAN else dx + dy
    return flows.weight[flow] * distance
