"""Cuts doorways through walls that have become rectangles.

Boxes are rows of left, bottom, right and top, in the project's unit.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from flpdesigner.io.building.settling.openings import NARROWEST_DOOR

# In metres.
_DEEPEST = 2.5  # Through a pier, or the steps of a slanted wall.
_CAVITY = 0.3  # Boxes with less between them are one wall.
_MOST_CUTS = 8


class Cut(NamedTuple):
    """A doorway's box, and the axis along which it is passed."""

    box: np.ndarray
    axis: int


class Carver:
    """Holds `walls`, which doorways may cut, and `fixed` boxes, which they must keep clear of."""

    def __init__(
        self, walls: np.ndarray, fixed: np.ndarray, bounds: np.ndarray, metre: float, digits: int
    ) -> None:
        self.walls, self._fixed = walls, fixed
        self._bounds, self._metre, self._digits = bounds, metre, digits

    def cut(self, ends: np.ndarray) -> Cut | None:
        """Cut the widest and shallowest doorway between two jambs, if one fits there."""
        axis = int(abs(ends[1] - ends[0]).argmin())
        middle, half = ends.mean(axis=0), np.hypot(*(ends[1] - ends[0])) / 2
        low, high = np.round(middle[1 - axis] + np.array([-half, half]), self._digits).tolist()
        order = [axis, 1 - axis, axis + 2, 3 - axis]  # From here on, it is passed along x.
        boxes = np.r_[self.walls, self._fixed][:, order]
        is_wall = np.arange(len(boxes)) < len(self.walls)
        at, reach = middle[axis], _DEEPEST * self._metre
        is_near = _overlap(boxes, np.array([at - reach, low, at + reach, high]))
        boxes, is_wall = boxes[is_near], is_wall[is_near]
        nearest = boxes[np.argsort(np.maximum(boxes[:, 0] - at, at - boxes[:, 2]), kind="stable")]
        inner = dict.fromkeys(y for y in nearest[:, 1::2].ravel().tolist() if low < y < high)
        fits = [
            box
            for span in combinations(sorted([low, high, *list(inner)[:_MOST_CUTS]]), 2)
            if span[1] - span[0] >= 0.9 * NARROWEST_DOOR * self._metre
            if (box := self._through(boxes, is_wall, at, *span)) is not None
            if self._bounds[axis] < box[0] and box[2] < self._bounds[axis + 2]
        ]
        if not fits:
            return None
        best = max(fits, key=lambda b: (b[3] - b[1]) / (b[2] - b[0] + self._metre / 2))[order]
        self.walls = _without(self.walls, best)
        self._fixed = np.r_[self._fixed, [best]]
        return Cut(best, axis)

    def _through(
        self, boxes: np.ndarray, is_wall: np.ndarray, at: float, low: float, high: float
    ) -> np.ndarray | None:
        """The box from one free side of the wall to the other, unless more than wall is there."""
        in_way = (boxes[:, 1] < high) & (boxes[:, 3] > low)
        start = end = at
        while True:
            play = _CAVITY * self._metre
            met = in_way & (boxes[:, 0] < end + play) & (boxes[:, 2] > start - play)
            if not met.any() or not is_wall[met].all():
                return None
            span = boxes[met, 0].min(), boxes[met, 2].max()
            if span[1] - span[0] > _DEEPEST * self._metre:
                return None
            if span == (start, end):
                return np.array([start, low, end, high])
            start, end = span


def _overlap(boxes: np.ndarray, box: np.ndarray) -> np.ndarray:
    return np.asarray(((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(axis=1))


def _without(boxes: np.ndarray, hole: np.ndarray) -> np.ndarray:
    """The boxes with a hole cut out of them."""
    hit = _overlap(boxes, hole)
    pieces = []
    for left, bottom, right, top in boxes[hit].tolist():
        start, end = max(left, hole[0]), min(right, hole[2])
        pieces += [
            (left, bottom, start, top),
            (end, bottom, right, top),
            (start, bottom, end, hole[1]),
            (start, hole[3], end, top),
        ]
    rest = np.array(pieces).reshape(-1, 4)
    return np.r_[boxes[~hit], rest[(rest[:, 2:] > rest[:, :2]).all(axis=1)]]
