"""Snapping to walls and edges where one is near, and to the grid otherwise."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.model import Aisle, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling.spans import distance_to

REACH_PIXELS = 8
AISLE_REACH_PIXELS = 12  # A department that misses its aisle by a hair has no door.


class Snap(NamedTuple):
    """How far to move, and the wall or edge that was snapped to along each axis, if any."""

    dx: float = 0
    dy: float = 0
    guide_x: float | None = None
    guide_y: float | None = None


@dataclass(frozen=True)
class Snapper:
    """Finds what to snap to. A middle wins over an aisle, and an aisle over any other edge."""

    solids: Sequence[Rect] = ()  # The floor, regions and aisles, which attract any edge.
    neighbours: Sequence[Rect] = ()  # They also attract at the clearance.
    clearance: float = 0
    aisles: Sequence[Aisle] = ()  # To stand beside.
    middles: tuple[Sequence[float], Sequence[float]] = (), ()  # The xs and ys to centre on.
    floors: Sequence[Rect] = ()  # Each has its own grid, and only what lies on it attracts.

    def rect(self, rect: Rect, viewport: Viewport) -> Snap:
        own = self._on_floor(rect.centre)
        dx, guide_x = own._along(0, rect.x, rect.right, viewport)
        dy, guide_y = own._along(1, rect.y, rect.top, viewport)
        return Snap(dx, dy, guide_x, guide_y)

    def point(self, point: Point, viewport: Viewport) -> Snap:
        own = self._on_floor(point)
        dx, guide_x = own._along(0, point[0], point[0], viewport)
        dy, guide_y = own._along(1, point[1], point[1], viewport)
        return Snap(dx, dy, guide_x, guide_y)

    def _on_floor(self, point: Point) -> "Snapper":
        if len(self.floors) < 2:
            return self
        floor = min(self.floors, key=lambda rect: distance_to(rect, point))
        return replace(
            self,
            solids=[rect for rect in self.solids if floor.holds(rect.centre)],
            neighbours=[rect for rect in self.neighbours if floor.holds(rect.centre)],
            aisles=[aisle for aisle in self.aisles if floor.holds(aisle.rect.centre)],
            floors=[floor],
        )

    def _along(
        self, axis: int, low: float, high: float, viewport: Viewport
    ) -> tuple[float, float | None]:
        def spans(rects: Iterable[Rect]) -> list[tuple[float, float]]:
            return [(r.y, r.top) if axis else (r.x, r.right) for r in rects]

        # Each pull takes a place on what is moved to a goal.
        centring = [((low + high) / 2, middle) for middle in self.middles[axis]]
        beside = spans(aisle.rect for aisle in self.aisles if aisle.axis != axis)
        bordering = [pull for a, b in beside for pull in ((high, a), (low, b))]
        edges = [(own, edge) for own in (low, high) for span in spans(self.solids) for edge in span]
        # An edge lines up with a neighbour's like edge, or keeps its distance from the facing one.
        for a, b in spans(self.neighbours):
            edges += [(low, a), (low, b + self.clearance), (high, b), (high, a - self.clearance)]
        for pulls, reach in (
            (centring, REACH_PIXELS),
            (bordering, AISLE_REACH_PIXELS),
            (edges, REACH_PIXELS),
        ):
            own, goal = min(pulls, key=lambda pull: abs(pull[1] - pull[0]), default=(0, math.inf))
            if abs(goal - own) * viewport.scale <= reach:
                return goal - own, goal
        step = viewport.grid_step
        low -= spans(self.floors)[0][0] if self.floors else 0
        return round(low / step) * step - low, None
