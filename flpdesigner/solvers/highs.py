"""Hand arrays to HiGHS."""

import highspy
import numpy as np
from numpy.typing import ArrayLike


def new_program(cost: ArrayLike, low: ArrayLike, high: ArrayLike) -> highspy.Highs:
    """A silent solver holding variables with these costs and bounds."""
    solver = highspy.Highs()
    solver.silent()
    costs = np.asarray(cost, float)
    solver.addVars(len(costs), np.asarray(low, float), np.asarray(high, float))
    solver.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    return solver


def add_at_least(
    solver: highspy.Highs, columns: ArrayLike, factors: ArrayLike, least: ArrayLike
) -> None:
    """Add a row for each k: the sum of factors[k] × the variables columns[k] ≥ least[k]."""
    index = np.asarray(columns, np.int32)
    if index.size:
        count, width = index.shape
        values = np.broadcast_to(np.asarray(factors, float), index.shape).ravel()
        starts = np.arange(count, dtype=np.int32) * width
        bounds = np.asarray(least, float), np.full(count, np.inf)
        solver.addRows(count, *bounds, index.size, starts, index.ravel(), values)
