"""Where departments and entrances open onto aisles, doorways, lifts and corridors."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from flpdesigner.model.building.obstacles import boxes_of, near_pairs
from flpdesigner.model.geometry import Aisle, Point, Rect
from flpdesigner.model.project import Project
from flpdesigner.model.transport import SIDES, DoorUse, Entrance, Side


class PlacedDoor(NamedTuple):
    """A door as it lies on the floor. A listed door or an entrance may open onto nothing."""

    name: str  # Of its department or entrance.
    point: Point
    side: Side | None  # Of the department; None for an entrance.
    use: DoorUse
    aisles: tuple[int, ...]  # The numbers of those that it opens onto.
    stop: int | None = None  # Of the building: a doorway's face, a lift, or a place in a corridor.

    @property
    def is_reached(self) -> bool:
        return bool(self.aisles) or self.stop is not None


class DoorFinder:
    """Finds the doors that a layout's rectangles have on its aisles and the building's stops."""

    def __init__(self, project: Project, aisles: Sequence[Aisle]) -> None:
        assert project.aisles is not None
        self._project, self._building = project, project.building
        self._width, self._slack = project.aisles.width, project.slack
        self._boxes = boxes_of(aisle.rect for aisle in aisles)
        self._corners: list[list[float]] = self._boxes.tolist()

    def of_entrances(self) -> Iterator[PlacedDoor]:
        entrances = self._project.entrances  # They are the building's first stops.
        found = self.aisles_at([e.point for e in entrances], [self._width] * len(entrances))
        for number, (entrance, aisles) in enumerate(zip(entrances, found, strict=True)):
            stop = number if self._building.stop_corridors[number] >= 0 else None
            yield PlacedDoor(entrance.name, entrance.point, None, "both", aisles, stop)

    def of_departments(self, rects: Mapping[str, Rect]) -> list[PlacedDoor]:
        """In the order of the rectangles."""
        doors: dict[str, list[PlacedDoor]] = defaultdict(list)
        listed = [(name, d) for name in rects for d in self._project.department(name).doors or ()]
        points = [door.point_on(rects[name]) for name, door in listed]
        found = self.aisles_at(points, [self._width] * len(points))
        for (name, door), point, aisles in zip(listed, points, found, strict=True):
            doors[name].append(PlacedDoor(name, point, door.side_on(rects[name]), door.use, aisles))
        names = [name for name in rects if name not in doors]
        boxes = boxes_of(rects[name] for name in names)
        corners = boxes.tolist()
        for i, aisle in near_pairs(boxes, self._boxes, self._slack):
            doors[names[i]] += self._on_aisle(names[i], rects[names[i]], aisle)
        for i, stop in near_pairs(boxes, np.tile(self._building.stop_points, 2), self._slack):
            doors[names[i]] += self._at_stop(names[i], corners[i], stop)
        return [door for name in rects for door in doors[name]]

    def aisles_at(self, points: Sequence[Point], needs: Sequence[float]) -> list[tuple[int, ...]]:
        """For each point, the aisles with it on an edge, half its need or more from the corners."""
        found: list[tuple[int, ...]] = [()] * len(points)
        spots = np.array([(*point, *point) for point in points], float)
        for i, aisle in near_pairs(spots, self._boxes, self._slack):
            if side_at(points[i], self._corners[aisle], (needs[i], needs[i]), self._slack):
                found[i] += (aisle,)
        return found

    def _at_stop(self, name: str, box: list[float], number: int) -> Iterator[PlacedDoor]:
        point, need, _, part = self._building.stops[number]
        needs = min(need, box[2] - box[0]), min(need, box[3] - box[1])
        if not isinstance(part, Entrance) and (side := side_at(point, box, needs, self._slack)):
            yield PlacedDoor(name, point, side, "both", (), number)

    def _on_aisle(self, name: str, rect: Rect, number: int) -> Iterator[PlacedDoor]:
        low, high, slack = (rect.x, rect.y), (rect.right, rect.top), self._slack
        start, end = self._corners[number][:2], self._corners[number][2:]
        walls = low[1], high[0], high[1], low[0]  # As in SIDES.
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


def side_at(point: Point, box: Sequence[float], needs: Point, slack: float) -> Side | None:
    """The side of a box that the point lies on, half the need along that axis from its ends."""
    for side, edge in enumerate((1, 2, 3, 0)):  # As in SIDES.
        along = side % 2
        room = min(point[along] - box[along], box[along + 2] - point[along])
        if abs(point[1 - along] - box[edge]) <= slack and room >= needs[along] / 2 - slack:
            return SIDES[side]
    return None
