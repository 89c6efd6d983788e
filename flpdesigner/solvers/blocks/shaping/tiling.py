"""Guillotine cuts that give every department a cell within its shape limits, by backtracking.

On a full floor with tight limits, almost no arrangement near a given one fits. This finds one that
does, departing from the order of the centres only within small groups.
"""

import itertools
from collections.abc import Iterator

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Floats, Problem

Group = tuple[int, ...]
Pair = tuple[float, float]  # [axis]
Cells = dict[int, tuple[Pair, Pair]]  # Each department's corner and size.

FREE_GROUP = 6  # So many departments are tried in every order.
MOST_CUTS = 20_000  # Under a tenth of a second.
ROUNDING = 1 + 1e-9


def tile(problem: Problem, centres: Floats) -> Boxes | None:
    """Cells that tile the floor. They ignore fixed items and rules: shape the result next."""
    width, height = problem.floor.tolist()
    cells = _Tiler(problem, centres).cells(tuple(range(problem.n)), (0, 0), (width, height))
    if cells is None:
        return None
    boxes = problem.pins.copy()
    for i, (corner, size) in cells.items():
        if not problem.fixed[i]:
            boxes[WIDTH:, i] = size
            boxes[:WIDTH, i] = corner + boxes[WIDTH:, i] / 2
    return boxes


class _Tiler:
    """The backtracking search, on plain lists, which beat arrays one number at a time."""

    def __init__(self, problem: Problem, centres: Floats) -> None:
        self._area, self._centres = problem.area.tolist(), centres.tolist()
        self._least_width = (problem.min_width / ROUNDING).tolist()
        self._least_height = (problem.area[:, None] / problem.max_width / ROUNDING).tolist()
        self._cuts_left = MOST_CUTS

    def cells(self, group: Group, corner: Pair, size: Pair) -> Cells | None:
        if len(group) == 1:
            return {group[0]: (corner, size)}
        total = sum(self._area[i] for i in group)
        for axis, low in self._cuts(group, size):
            self._cuts_left -= 1
            if self._cuts_left < 0:
                break
            high = tuple(i for i in group if i not in low)
            length = size[axis] * sum(self._area[i] for i in low) / total
            low_size, high_size = _with(size, axis, length), _with(size, axis, size[axis] - length)
            if not (self._holds(low, low_size) and self._holds(high, high_size)):
                continue
            beyond = _with(corner, axis, corner[axis] + length)
            first = self.cells(low, corner, low_size)
            if first and (second := self.cells(high, beyond, high_size)):
                return first | second
        return None

    def _cuts(self, group: Group, size: Pair) -> Iterator[tuple[int, Group]]:
        """The cuts to try, as an axis and the group on its low side, the evenest first."""
        axes = (0, 1) if size[0] >= size[1] else (1, 0)
        counts = sorted(range(1, len(group)), key=lambda count: abs(2 * count - len(group)))
        orders = [tuple(sorted(group, key=self._centres[axis].__getitem__)) for axis in range(2)]
        for axis, count in itertools.product(axes, counts):
            yield axis, orders[axis][:count]
        if len(group) <= FREE_GROUP:
            for axis, count in itertools.product(axes, counts):
                # The lowest stays on the low side, since a mirrored cut fits no better.
                lowest, *others = orders[axis]
                for rest in itertools.islice(itertools.combinations(others, count - 1), 1, None):
                    yield axis, (lowest, *rest)

    def _holds(self, group: Group, size: Pair) -> bool:
        """Whether each of the group would fit the cell by itself, one way or the other."""
        width, height = size
        for i in group:
            widths, heights = self._least_width[i], self._least_height[i]
            tall_fits = widths[0] <= width and heights[0] <= height
            if not (tall_fits or (widths[1] <= width and heights[1] <= height)):
                return False
        return True


def _with(pair: Pair, axis: int, value: float) -> Pair:
    return (pair[0], value) if axis else (value, pair[1])
