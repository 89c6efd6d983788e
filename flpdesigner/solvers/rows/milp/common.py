"""What both models share: the cost, and the constraints that the paper does not have.

Lengths are in units of the mean machine, `y` counts rows, and the largest flow is 1. Variables
are given the values of the warm start as they are made.
"""

from typing import Any

import numpy as np
import pyomo.core as pyo

from flpdesigner.solvers.rows.hall import Hall, each_link
from flpdesigner.solvers.rows.plan import RowPlan, make_plan

Expression = Any  # Pyomo has no types.


class RowModel:
    """A Pyomo model of a hall, to which a formulation adds its variables."""

    def __init__(self, hall: Hall, start: RowPlan | None) -> None:
        self.hall, self.warm = hall, start is not None
        self.unit = float(hall.length.mean())
        self.cost_unit = self.unit * float(hall.weight.max() or 1)
        self.machines = range(len(hall.length))
        self.pyomo = pyo.ConcreteModel()
        self.pyomo.constraints = pyo.ConstraintList()
        self.pyomo.amounts = pyo.VarList()
        self.pyomo.choices = pyo.VarList(domain=pyo.Binary)

        start = start or make_plan(hall, hall.limits.low, hall.limits.lowest_row)
        self.start_x, self.start_row = (start.x / self.unit).tolist(), start.row.tolist()
        end = max(_longest_layout(hall), float((start.x + hall.length / 2).max()))
        low, high = hall.limits.low, np.minimum(hall.limits.high, end - hall.length / 2)
        self.low, self.high = (
            (low / self.unit).tolist(),
            (np.maximum(low, high) / self.unit).tolist(),
        )
        # Each machine's centre and row, which a formulation fills in.
        self.x: list[Expression] = []
        self.y: list[Expression] = []

    def amount(self, low: float, high: float | None, start: float) -> Expression:
        variable = self.pyomo.amounts.add()
        variable.bounds = low, high
        variable.set_value(start, skip_validation=True)
        return variable

    def choice(self, start: bool) -> Expression:
        variable = self.pyomo.choices.add()
        variable.set_value(int(start))
        return variable

    def require(self, *constraints: Expression) -> None:
        for constraint in constraints:
            self.pyomo.constraints.add(constraint)

    def spacing(self, i: int, j: int) -> float:
        """The least distance between two centres in one row."""
        hall = self.hall
        spacing = float((hall.length[i] + hall.length[j]) / 2 + hall.clearance) / self.unit
        # The checker has accepted two pins, even if they overlap by a hair.
        both_pinned = hall.pinned[i] and hall.pinned[j]
        same_row = hall.limits.lowest_row[i] == hall.limits.lowest_row[j]
        return min(spacing, abs(self.low[i] - self.low[j])) if both_pinned and same_row else spacing

    def starts_left_of(self, i: int, j: int) -> bool:
        return self.start_row[i] == self.start_row[j] and self.start_x[i] < self.start_x[j]

    def distance(self, a: Expression, b: Expression) -> Expression:
        """A variable that the cost presses down to |a - b|: (21) and (22)."""
        distance = self.amount(0, None, abs(pyo.value(a - b)))
        self.require(distance >= a - b, distance >= b - a)
        return distance

    def minimise(self, along: dict[tuple[int, int], Expression]) -> None:
        """Set the objective (20), given the horizontal distance of each pair with a flow."""
        hall, terms = self.hall, []
        for (i, j), distance in along.items():
            across = hall.rise / self.unit * self.distance(self.y[i], self.y[j]) if hall.rise else 0
            terms.append(
                float(hall.weight[i, j]) * self.unit / self.cost_unit * (distance + across)
            )
        self.pyomo.cost = pyo.Objective(expr=sum(terms))

    def add_rules_and_obstacles(self) -> None:
        hall, x, y = self.hall, self.x, self.y
        for lower, upper in hall.below.tolist():
            self.require(y[upper] >= y[lower] + 1)
        for i, j, side, distance, reach in each_link(hall):
            apart = distance / self.unit
            if side:
                self.require(side * (x[i] - x[j]) >= apart)
            else:
                along = [x[i] - x[j] - apart, x[j] - x[i] - apart]
                self._require_any(along, [y[i] - y[j] - reach, y[j] - y[i] - reach], apart)
        first, starts, ends = (values.tolist() for values in hall.blocked)
        for i in np.flatnonzero(~hall.pinned).tolist():
            half = float(hall.length[i]) / 2
            for row in range(hall.limits.lowest_row[i], hall.limits.highest_row[i] + 1):
                for k in range(first[row], first[row + 1]):
                    left, right = (starts[k] - half) / self.unit, (ends[k] + half) / self.unit
                    across = [y[i] - row - 1, row - 1 - y[i]]
                    self._require_any([left - x[i], x[i] - right], across, abs(left) + abs(right))

    def _require_any(self, along: list[Expression], across: list[Expression], size: float) -> None:
        """Require one of the expressions to be at least 0. `size` bounds the constants `along`."""
        options = [(option, max(self.high) + size) for option in along]
        options += [(option, 2 * self.hall.rows) for option in across if self.hall.rows > 1]
        held = max(range(len(options)), key=lambda k: pyo.value(options[k][0]))
        chosen = [self.choice(k == held) for k in range(len(options))]
        self.require(sum(chosen) == 1)
        for (option, big), choice in zip(options, chosen, strict=True):
            self.require(option >= -big * (1 - choice))


def _longest_layout(hall: Hall) -> float:
    """The paper's L: some optimum ends before it, as empty stretches can be closed up."""
    last_block = hall.blocked.end.max(initial=0)
    gaps = sum(
        distance - (hall.length[i] + hall.length[j]) / 2 for i, j, _, distance, _ in each_link(hall)
    )
    anchor = max(last_block, (hall.limits.low + hall.length / 2).max() if hall.anchored else 0)
    return float(anchor + (hall.length + hall.clearance).sum() + gaps)
