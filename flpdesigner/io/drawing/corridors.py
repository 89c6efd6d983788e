"""Routes as they are drawn in corridors: along the middle, though the shortest way hugs a wall."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from flpdesigner.model.building.building import Building
from flpdesigner.model.building.obstacles import boxes_of
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.paths import corners


def centred(run: Sequence[Point], building: Building) -> Sequence[Point]:
    """A line along x and y with the same ends, and its legs in corridors moved off the walls."""
    if not building.corridors or len(run) < 2:
        return run
    middles, points = _middles_of(building), [list(point) for point in run]
    for number, (start, end) in enumerate(pairwise(run)):
        across = int(abs(end[0] - start[0]) > abs(end[1] - start[1]))
        if (line := middles.line(start, end, across)) is not None:
            points[number][across] = points[number + 1][across] = line
    return corners([run[0], *((x, y) for x, y in points), run[-1]], building.slack)


class _Middles:
    def __init__(self, building: Building) -> None:
        self._boxes, self._slack = boxes_of(building.corridors), building.slack
        self._margin = building.parts.aisle_width or 0
        union = shapely.union_all(shapely.box(*self._boxes.T))
        self._shape = union.buffer(2 * self._slack, join_style="mitre")
        shapely.prepare(self._shape)
        self.line = lru_cache(maxsize=20_000)(self._line)

    def _line(self, start: Point, end: Point, across: int) -> float | None:
        """Where the leg is drawn, if it runs along a corridor. In a lobby it keeps its side."""
        along, at, boxes = 1 - across, start[across], self._boxes
        first, last = sorted((start[along], end[along]))
        low, high = boxes[:, across], boxes[:, across + 2]
        shared = np.minimum(boxes[:, along + 2], last) - np.maximum(boxes[:, along], first)
        lengthwise = boxes[:, along + 2] - boxes[:, along] >= high - low
        shared *= lengthwise & (low - self._slack <= at) & (at <= high + self._slack)
        if shared[best := shared.argmax()] <= self._slack:
            return None
        margin = min(self._margin, (high[best] - low[best]) / 2)
        line = float(np.clip(at, low[best] + margin, high[best] - margin))
        legs = [[(x, y) if across else (y, x) for x in (first, last)] for y in (at, line)]
        return line if self._shape.covers(shapely.linestrings(legs)).all() else None


_middles_of = lru_cache(maxsize=2)(_Middles)
