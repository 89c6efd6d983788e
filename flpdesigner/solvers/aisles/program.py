"""A linear program over the corners and sizes of a plan's items, written in terms of points."""

from collections import defaultdict
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Plan
from flpdesigner.solvers.highs import new_program


class Point(NamedTuple):
    """A coordinate: `share` of the way across an item along an axis, and `offset` further."""

    item: int
    axis: int
    share: float
    offset: float = 0.0

    def plus(self, offset: float) -> "Point":
        return Point(self.item, self.axis, self.share, self.offset + offset)


def edge_of(item: int, edge: int) -> Point:
    return Point(item, edge % 2, float(edge >= HIGH))


class Program:
    """A linear program under construction, with constraints and prices on points of items.

    Its variables are [corner or size, axis, item], then two for each distance.
    """

    def __init__(self, plan: Plan) -> None:
        self.start = np.array([plan[:HIGH], plan[HIGH:WAY] - plan[:HIGH]])
        self.count = plan.shape[1]
        self.cost = np.zeros_like(self.start)
        self._rows: list[tuple[float, ...]] = []  # Two points, then the least and most difference.
        self._blocks: list[Floats] = []
        self._distances: dict[tuple[Point, Point], float] = defaultdict(float)

    def value(self, point: Point) -> float:
        corner, size = self.start[:, point.axis, point.item]
        return corner + point.share * size + point.offset

    def keep_before(self, a: Point, b: Point) -> None:
        self._rows.append((*a, *b, -np.inf, 0))

    def keep_level(self, a: Point, b: Point) -> None:
        self._rows.append((*a, *b, 0, 0))

    def keep_apart(self, first: Floats, second: Floats, axis: Floats, gap: Floats) -> None:
        """Keep each `first` item at least `gap` before its `second`, along that axis."""
        zero = np.zeros(len(gap))
        columns = first, axis, zero + 1, gap, second, axis, zero, zero, zero - np.inf, zero
        self._blocks.append(np.column_stack(columns))

    def pay_for_distance(self, a: Point, b: Point, price: float) -> None:
        if a[:3] != b[:3] and price:
            self._distances[(a, b) if a < b else (b, a)] += price

    def solver(self, pinned: NDArray[np.bool_]) -> highspy.Highs:
        """The program in HiGHS, without the bounds on corners and sizes, which the caller sets.

        Rows between `pinned` items are left out: a rounding error there could never be mended.
        """
        prices = {
            (a, b): price
            for (a, b), price in self._distances.items()
            if not (pinned[a.item] and pinned[b.item])
        }
        distances = [(*a, *b, 0, 0) for a, b in prices]
        rows = np.vstack([np.reshape(distances + self._rows, (-1, 10)), *self._blocks])
        rows = rows[~pinned[rows[:, [0, 4]].astype(int)].all(axis=1)]
        first, count = 4 * self.count, len(distances)
        corners = (rows[:, [1, 5]] * self.count + rows[:, [0, 4]]).astype(np.int32)
        columns = np.hstack([corners, corners + 2 * self.count]).ravel()
        factors = np.hstack([np.tile([1, -1], (len(rows), 1)), rows[:, [2, 6]] * [1, -1]]).ravel()
        numbers = np.r_[np.repeat(np.arange(len(rows)), 4), np.repeat(np.arange(count), 2)]
        columns = np.r_[columns, first + np.arange(2 * count)]
        factors = np.r_[factors, np.tile([1, -1], count)]
        matrix = coo_array((factors, (numbers, columns)), (len(rows), first + 2 * count)).tocsr()
        matrix.eliminate_zeros()
        cost = np.r_[self.cost.ravel(), np.repeat(list(prices.values()), 2)]
        solver = new_program(cost, np.zeros(len(cost)), np.full(len(cost), np.inf))
        solver.setOptionValue("presolve", "off")  # It would discard the basis between solves.
        solver.setOptionValue("primal_feasibility_tolerance", 1e-8)
        offset = rows[:, 3] - rows[:, 7]
        bounds = rows[:, 8] - offset, rows[:, 9] - offset
        solver.addRows(len(rows), *bounds, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        return solver
