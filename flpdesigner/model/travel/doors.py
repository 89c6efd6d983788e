"""Where departments and entrances open onto aisles."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from flpdesigner.model.geometry import Aisle, Point, Rect
from flpdesigner.model.parts import Department
from flpdesigner.model.transport import SIDES, DoorUse, Entrance, Side


class Doorway(NamedTuple):
    """A door as it lies on the floor. A listed door or an entrance may have no aisle."""

    name: str  # Of its department or entrance.
    point: Point
    side: Side | None  # Of the department; None for an entrance.
    use: DoorUse
    aisles: tuple[int, ...]  # The numbers of those that it opens onto.


class AisleEdges:
    def __init__(self, aisles: Sequence[Aisle], width: float, slack: float) -> None:
        corners = np.array([(a.x, a.y, a.rect.right, a.rect.top) for a in aisles]).reshape(-1, 4)
        self._low, self._high = corners[:, :2], corners[:, 2:]  # [aisle, axis]
        self._width, self._slack = width, slack

    def of_entrance(self, entrance: Entrance) -> Doorway:
        return Doorway(entrance.name, entrance.point, None, "both", self._at(entrance.point))

    def of_department(self, department: Department, rect: Rect) -> Iterator[Doorway]:
        if department.doors is None:
            yield from self._bordering(department.name, rect)
        for door in department.doors or ():
            point = door.point_on(rect)
            yield Doorway(department.name, point, door.side_on(rect), door.use, self._at(point))

    def _at(self, point: Point) -> tuple[int, ...]:
        """The aisles with the point on an edge, half the aisle width or more from the corners."""
        inside = np.minimum(point - self._low, self._high - point)
        on_edge = np.minimum(abs(point - self._low), abs(self._high - point)) <= self._slack
        clear = inside >= self._width / 2 - self._slack
        return tuple(np.flatnonzero((on_edge & clear[:, ::-1]).any(axis=1)).tolist())

    def _bordering(self, name: str, rect: Rect) -> Iterator[Doorway]:
        low, high = (rect.x, rect.y), (rect.right, rect.top)
        facing = np.hstack([self._high - low, self._low - high])[:, [1, 2, 3, 0]]  # As in SIDES.
        for number, side in np.argwhere(abs(facing) <= self._slack).tolist():
            along = side % 2
            half = min(self._width, high[along] - low[along]) / 2
            first = max(low[along], float(self._low[number, along])) + half
            last = min(high[along], float(self._high[number, along])) - half
            if first <= last + self._slack:
                place = min(max(rect.centre[along], first), last)
                wall = (rect.y, rect.right, rect.top, rect.x)[side]
                point = (wall, place) if along else (place, wall)
                yield Doorway(name, point, SIDES[side], "both", (number,))
