"""A linear program whose variables say how far edges move from where they are."""

import math
from collections import defaultdict
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import coo_array

from flpdesigner.model import Rect
from flpdesigner.solvers.highs import new_program


class Coordinate(NamedTuple):
    """A `value` that moves by the mean of two variables. Variable 0 never moves."""

    value: float
    first: int = 0
    second: int = 0

    def plus(self, offset: float) -> "Coordinate":
        return Coordinate(self.value + offset, self.first, self.second)


class Extent(NamedTuple):
    """The two edges of a box along one axis."""

    low: Coordinate
    high: Coordinate

    @property
    def length(self) -> float:
        return self.high.value - self.low.value

    def at(self, value: float) -> Coordinate:
        """A coordinate that moves with the middle."""
        return Coordinate(value, self.low.first, self.high.first)

    @property
    def middle(self) -> Coordinate:
        return self.at((self.low.value + self.high.value) / 2)

    def terms(self, factor: float) -> "Terms":
        """Its length times the factor."""
        return [(factor, self.high), (-factor, self.low)]


Box = tuple[Extent, Extent]
Terms = list[tuple[float, Coordinate]]


def fixed_box(rect: Rect) -> Box:
    across = Extent(Coordinate(rect.x), Coordinate(rect.right))
    return across, Extent(Coordinate(rect.y), Coordinate(rect.top))


def corners_of(box: Box) -> tuple[float, float, float, float]:
    return box[0].low.value, box[1].low.value, box[0].high.value, box[1].high.value


class Program:
    """A linear program over the moves of edges, each at most `step`, which is its unit."""

    def __init__(self, step: float) -> None:
        self.step, self._count = step, 1
        self._entries: list[tuple[int, int, float]] = []
        self._bounds: list[tuple[float, float]] = []
        self._gains: Terms = []
        self._distances: dict[tuple[Coordinate, Coordinate], float] = defaultdict(float)
        self._moves = [0.0]

    def coordinate(self, value: float) -> Coordinate:
        self._count += 1
        return Coordinate(value, self._count - 1, self._count - 1)

    def box(self, corners: tuple[float, ...], stretches: tuple[bool, bool]) -> Box:
        """A box that moves freely, and changes its length along the axes on which it stretches."""
        x, y = (self._extent(corners[k], corners[k + 2], stretches[k]) for k in range(2))
        return x, y

    def _extent(self, low: float, high: float, stretches: bool) -> Extent:
        start = self.coordinate(low)
        return Extent(start, self.coordinate(high) if stretches else start._replace(value=high))

    def keep(self, terms: Terms, least: float, insist: bool = False) -> None:
        """Keep the sum at least so large. One that is not only gets no worse, unless `insist`."""
        lacking = least - sum(factor * each.value for factor, each in terms)
        if lacking > -self.step * sum(abs(factor) for factor, _ in terms):
            self._row(terms, lacking if insist else min(lacking, 0), math.inf)

    def keep_before(
        self, a: Coordinate, b: Coordinate, gap: float = 0, insist: bool = False
    ) -> None:
        if a[1:] != b[1:] or insist:
            self.keep([(1, b), (-1, a)], gap, insist)

    def keep_level(self, a: Coordinate, b: Coordinate) -> None:
        """Make the two coordinates move together."""
        if a[1:] != b[1:]:
            self._row([(1, a), (-1, b)], 0, 0)

    def gain(self, terms: Terms) -> None:
        self._gains += terms

    def pay_for_distance(self, a: Coordinate, b: Coordinate, price: float) -> None:
        if a[1:] != b[1:] and price:
            self._distances[(a, b) if a < b else (b, a)] += price

    def solve(self, inertia: float, seconds: float) -> bool:
        """Find the moves that gain most. Each unit of length moved costs `inertia`."""
        count, gains, prices = self._count, list(self._gains), list[float]()
        for (a, b), price in self._distances.items():
            if (apart := b.value - a.value) >= 2 * self.step:
                gains += [(price, a), (-price, b)]
                continue
            # The difference is one more variable less another, and both are paid for.
            row, column = len(self._bounds), count + len(prices)
            self._row([(1, a), (-1, b)], apart, apart)
            self._entries += [(row, column, 1), (row, column + 1, -1)]
            prices += [price, price]
        cost = np.zeros(count)
        for factor, (_, first, second) in gains:
            cost[first] -= factor / 2
            cost[second] -= factor / 2
        # A variable is its move onwards, in its own column, less its move back, in a last one.
        rows, columns, factors = np.reshape(self._entries, (-1, 3)).T
        own, size = columns < count, 2 * count + len(prices)
        places = np.r_[rows, rows[own]], np.r_[columns, columns[own] + count + len(prices)]
        entries = np.r_[factors, -factors[own]], tuple(each.astype(np.int32) for each in places)
        matrix = coo_array(entries, (len(self._bounds), size)).tocsr()
        matrix.eliminate_zeros()
        most = np.r_[0, np.ones(count - 1)]
        costs = np.r_[cost + inertia, prices, inertia - cost] / self.step
        solver = new_program(costs, np.zeros(size), np.r_[most, np.full(len(prices), np.inf), most])
        solver.setOptionValue("primal_feasibility_tolerance", 1e-9)
        solver.setOptionValue("time_limit", seconds)
        bounds = np.reshape(self._bounds, (-1, 2)).T / self.step
        solver.addRows(
            len(self._bounds), *bounds, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
        )
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        values = np.array(solver.getSolution().col_value)
        self._moves = ((values[:count] - values[-count:]) * self.step).tolist()
        return True

    def moved(self, rect: Rect, box: Box) -> Rect:
        """The rectangle where the solution has put its box."""
        (left, right), (bottom, top) = ([self._moves[e.first] for e in extent] for extent in box)
        width, height = rect.width + (right - left), rect.height + (top - bottom)
        return Rect(rect.x + left, rect.y + bottom, width, height, rect.turn)

    def _row(self, terms: Terms, least: float, most: float) -> None:
        row = len(self._bounds)
        for factor, (_, first, second) in terms:
            self._entries += [(row, first, factor / 2), (row, second, factor / 2)]
        self._bounds.append((least, most))
