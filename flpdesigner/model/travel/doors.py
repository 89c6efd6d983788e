"""Where departments and entrances open onto aisles."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flpdesigner.model.geometry import Aisle, Point, Rect
from flpdesigner.model.parts import Department
from flpdesigner.model.transport import SIDES, DoorUse, Entrance, Side


class PlacedDoor(NamedTuple):
    """A door as it lies on the floor. A listed door or an entrance may have no aisle."""

    name: str  # Of its department or entrance.
    point: Point
    side: Side | None  # Of the department; None for an entrance.
    use: DoorUse
    aisles: tuple[int, ...]  # The numbers of those that it opens onto.


class AisleEdges:
    def __init__(self, aisles: Sequence[Aisle], width: float, slack: float) -> None:
        self._corners = [((a.x, a.y), (a.x + a.width, a.y + a.height)) for a in aisles]
        self._width, self._slack = width, slack

    def of_entrance(self, entrance: Entrance) -> PlacedDoor:
        return PlacedDoor(entrance.name, entrance.point, None, "both", self._at(entrance.point))

    def of_department(self, department: Department, rect: Rect) -> Iterator[PlacedDoor]:
        if department.doors is None:
            yield from self._bordering(department.name, rect)
        for door in department.doors or ():
            point = door.point_on(rect)
            yield PlacedDoor(department.name, point, door.side_on(rect), door.use, self._at(point))

    def _at(self, point: Point) -> tuple[int, ...]:
        """The aisles with the point on an edge, half the aisle width or more from the corners."""
        slack = self._slack
        return tuple(
            number
            for number, (low, high) in enumerate(self._corners)
            for across, along in ((0, 1), (1, 0))
            if min(abs(point[across] - low[across]), abs(point[across] - high[across])) <= slack
            and min(point[along] - low[along], high[along] - point[along])
            >= self._width / 2 - slack
        )

    def _bordering(self, name: str, rect: Rect) -> Iterator[PlacedDoor]:
        low, high, slack = (rect.x, rect.y), (rect.right, rect.top), self._slack
        walls = low[1], high[0], high[1], low[0]  # As in SIDES.
        for number, (start, end) in enumerate(self._corners):
            for side, facing in enumerate((end[1], start[0], start[1], end[0])):
                if abs(walls[side] - facing) > slack:
                    continue
                along = side % 2
                half = min(self._width, high[along] - low[along]) / 2
                first = max(low[along], start[along]) + half
                last = min(high[along], end[along]) - half
                if first <= last + slack:
                    place = min(max(rect.centre[along], first), last)
                    point = (walls[side], place) if along else (place, walls[side])
                    yield PlacedDoor(name, point, SIDES[side], "both", (number,))
