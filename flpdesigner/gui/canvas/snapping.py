"""Snapping to walls and edges where one is near, and to the grid otherwise."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

REACH_PIXELS = 8


class Snap(NamedTuple):
    """How far to move, and the wall or edge that was snapped to along each axis, if any."""

    dx: float = 0
    dy: float = 0
    guide_x: float | None = None
    guide_y: float | None = None


class Snapper:
    """`solids` are the floor, regions and aisles. `neighbours` also attract at the clearance."""

    def __init__(
        self, solids: Iterable[Rect], neighbours: Iterable[Rect] = (), clearance: float = 0
    ) -> None:
        solids, neighbours = list(solids), list(neighbours)
        self._x = _Axis(
            [(r.x, r.right) for r in solids], [(r.x, r.right) for r in neighbours], clearance
        )
        self._y = _Axis(
            [(r.y, r.top) for r in solids], [(r.y, r.top) for r in neighbours], clearance
        )

    def centring_on(self, xs: Iterable[float], ys: Iterable[float]) -> "Snapper":
        """These attract the middle of what is moved, and win over an edge."""
        self._x.middles, self._y.middles = list(xs), list(ys)
        return self

    def rect(self, rect: Rect, viewport: Viewport) -> Snap:
        dx, guide_x = self._x.snap(rect.x, rect.right, viewport)
        dy, guide_y = self._y.snap(rect.y, rect.top, viewport)
        return Snap(dx, dy, guide_x, guide_y)

    def point(self, point: Point, viewport: Viewport) -> Snap:
        dx, guide_x = self._x.snap(point[0], point[0], viewport)
        dy, guide_y = self._y.snap(point[1], point[1], viewport)
        return Snap(dx, dy, guide_x, guide_y)


class _Axis:
    def __init__(
        self,
        solids: Sequence[tuple[float, float]],
        neighbours: Sequence[tuple[float, float]],
        clearance: float,
    ) -> None:
        self.middles: Sequence[float] = ()
        edges = [edge for span in solids for edge in span]
        # An edge lines up with a neighbour's like edge, or keeps its distance from the facing one.
        self._for_low = edges + [e for low, high in neighbours for e in (low, high + clearance)]
        self._for_high = edges + [e for low, high in neighbours for e in (high, low - clearance)]

    def snap(self, low: float, high: float, viewport: Viewport) -> tuple[float, float | None]:
        pulls = [(edge - low, edge) for edge in self._for_low]
        pulls += [(edge - high, edge) for edge in self._for_high]
        for choice in ([(at - (low + high) / 2, at) for at in self.middles], pulls):
            shift, edge = min(choice, key=lambda pull: abs(pull[0]), default=(math.inf, 0))
            if abs(shift) * viewport.scale <= REACH_PIXELS:
                return shift, edge
        step = viewport.grid_step
        return round(low / step) * step - low, None
