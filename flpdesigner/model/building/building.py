"""What follows from a project's site, worked out once and on demand."""

from collections import deque
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from flpdesigner.model import graphs
from flpdesigner.model.building.corridors import MAX_CROSSINGS, Tracks, tracks_of
from flpdesigner.model.building.obstacles import Blocks, Boxes, Obstacle, boxes_of, obstacle_of
from flpdesigner.model.building.parts import Doorway, Floor, Lift
from flpdesigner.model.building.spaces import Space, free_shapes
from flpdesigner.model.building.ways import BuildingStop, Ways, corridor_links, passages
from flpdesigner.model.errors import LARGEST_NUMBER
from flpdesigner.model.geometry import TOLERANCE, Aisle, Point, Rect
from flpdesigner.model.parts import METRICS, Facility, Metric, Region
from flpdesigner.model.transport import Entrance, Vehicle


class BuildingParts(NamedTuple):
    """All of a project that its building depends on."""

    facility: Facility | None
    floors: tuple[Floor, ...]
    occupied: tuple[Region, ...]
    doorways: tuple[Doorway, ...]
    lifts: tuple[Lift, ...]
    entrances: tuple[Entrance, ...]
    vehicles: tuple[Vehicle, ...]
    aisle_width: float | None
    metric: Metric


class Building:
    """Floors, obstacles, spaces, stops and the ways between them. Ask `Project.building` for it.

    A plain hall has one floor and one space. Floors, obstacles, spaces and stops are known by
    their places in these lists. The arrays are shared, so do not write to them.
    """

    def __init__(self, parts: BuildingParts) -> None:
        self.parts = parts
        sheet = parts.facility or Facility(LARGEST_NUMBER, LARGEST_NUMBER)  # Rows of any length.
        self.floors = parts.floors or (Floor("Floor", 0, 0, sheet.width, sheet.height),)
        self.slack = TOLERANCE * max(sheet.width, sheet.height) if parts.facility else 0.0
        self.floor_boxes = boxes_of([floor.rect for floor in self.floors])
        self._ways: dict[int, Ways] = {}

    @property
    def is_plain(self) -> bool:
        """Whether it is one hall with no floors, doorways or corridors listed."""
        return not (self.parts.floors or self.parts.doorways or self.corridors)

    def floor_numbers(self, points: NDArray[np.float64]) -> NDArray[np.int64]:
        """The floor that each point lies on, or else the nearest."""
        points, boxes = np.reshape(points, (-1, 1, 2)), self.floor_boxes
        away = np.maximum(boxes[:, :2] - points, points - boxes[:, 2:])
        return np.asarray(away.max(axis=2).argmin(axis=1), np.int64)

    def floor_number(self, point: Point) -> int:
        return int(self.floor_numbers(np.array(point))[0]) if len(self.floors) > 1 else 0

    def floor_at(self, point: Point) -> Floor:
        """The floor that the point lies on, or else the nearest."""
        return self.floors[self.floor_number(point)]

    def words_for(self, part: Region | Doorway | Aisle) -> str:
        """What a message calls it: with floors, by its floor's name and own coordinates."""
        if not self.parts.floors:
            return str(part)
        floor = self.floor_at(part.rect.centre)
        return f"{replace(part, x=part.x - floor.x, y=part.y - floor.y)} on {floor.name}"

    def on_a_floor(self, boxes: Boxes, slack: float | None = None) -> NDArray[np.bool_]:
        """Whether each box lies within one floor."""
        own = self.floor_boxes[self.floor_numbers((boxes[:, :2] + boxes[:, 2:]) / 2)]
        beyond = np.maximum(own[:, :2] - boxes[:, :2], boxes[:, 2:] - own[:, 2:]).max(axis=1)
        return np.asarray(beyond <= (self.slack if slack is None else slack))

    @cached_property
    def obstacles(self) -> tuple[Obstacle, ...]:
        """The occupied regions, then the doorways."""
        return *map(obstacle_of, self.parts.occupied), *map(obstacle_of, self.parts.doorways)

    @cached_property
    def obstacle_boxes(self) -> Boxes:
        return boxes_of([obstacle.rect for obstacle in self.obstacles])

    @cached_property
    def obstacle_blocks(self) -> NDArray[np.int64]:
        return np.array([obstacle.blocks for obstacle in self.obstacles], np.int64)

    def blocking(self, what: Blocks) -> list[Obstacle]:
        return [self.obstacles[k] for k in np.flatnonzero(self.obstacle_blocks & what).tolist()]

    def overlaps(
        self, boxes: Boxes, what: Blocks | NDArray[np.int64], slack: float | None = None
    ) -> list[tuple[int, int]]:
        """Each box with each obstacle that blocks it, where `what` says what the boxes are."""
        if not (self.obstacles and len(boxes)):
            return []
        mine, its = self._obstacle_tree.query(shapely.box(*boxes.T))
        a, b = boxes[mine], self.obstacle_boxes[its]
        gaps = np.maximum(a[:, :2] - b[:, 2:], b[:, :2] - a[:, 2:]).max(axis=1)
        blocked = self.obstacle_blocks[its] & np.broadcast_to(what, len(boxes))[mine] > 0
        hit = blocked & (gaps < -(self.slack if slack is None else slack))
        return sorted(zip(mine[hit].tolist(), its[hit].tolist(), strict=True))

    @cached_property
    def solids(self) -> tuple[Rect, ...]:
        """What no department may overlap: all obstacles but the columns."""
        return tuple(obstacle.rect for obstacle in self.blocking(Blocks.AREAS))

    @cached_property
    def columns(self) -> tuple[Rect, ...]:
        return tuple(region.rect for region in self.parts.occupied if region.is_column)

    @cached_property
    def outside(self) -> tuple[Rect, ...]:
        return tuple(region.rect for region in self.parts.occupied if region.is_outside)

    @cached_property
    def corridors(self) -> tuple[Rect, ...]:
        return tuple(region.rect for region in self.parts.occupied if region.is_corridor)

    @cached_property
    def free_floor(self) -> shapely.Geometry:
        """All floors, less all obstacles and columns."""
        spaces = shapely.multipolygons([shape for _, shape in self._shapes])
        return spaces - shapely.union_all(shapely.box(*boxes_of(self.columns).T))

    @cached_property
    def spaces(self) -> tuple[Space, ...]:
        """Floor by floor, from south-west to north-east."""
        stops: list[list[int]] = [[] for _ in self._shapes]
        for stop, number in enumerate(self.stop_spaces.tolist()):
            if number >= 0:
                stops[number].append(stop)
        return tuple(
            Space(number, floor, shape, self._obstacles_at(shape), tuple(stops[number]))
            for number, (floor, shape) in enumerate(self._shapes)
        )

    def space_numbers(self, points: NDArray[np.float64]) -> NDArray[np.int64]:
        """The space that each point lies in or on; −1 where there is none."""
        spots = shapely.points(np.reshape(points, (-1, 2)))
        found = np.full(len(spots), -1, np.int64)
        which, spaces = self._space_tree.query(spots, "dwithin", self.slack)
        found[which] = spaces
        return found

    def space_at(self, point: Point) -> Space | None:
        number = self.space_numbers(np.array(point))[0]
        return self.spaces[number] if number >= 0 else None

    @cached_property
    def stops(self) -> tuple[BuildingStop, ...]:
        """The entrances, the stops of each lift, and with aisles the two faces of each doorway."""
        parts, width = self.parts, self.parts.aisle_width or 0
        listed: list[tuple[Point, float, Entrance | Lift | Doorway]] = []
        listed += [(entrance.point, width, entrance) for entrance in parts.entrances]
        listed += [(stop.point, width, lift) for lift in parts.lifts for stop in lift.stops]
        for doorway in parts.doorways if width else ():
            listed += [(face, min(width, doorway.clear_width), doorway) for face in doorway.faces]
        floors = self.floor_numbers(np.array([point for point, _, _ in listed], float)).tolist()
        return tuple(
            BuildingStop(point, need, floor, part)
            for (point, need, part), floor in zip(listed, floors, strict=True)
        )

    @cached_property
    def stop_points(self) -> NDArray[np.float64]:
        return np.array([stop.point for stop in self.stops], float).reshape(-1, 2)

    @cached_property
    def stop_needs(self) -> NDArray[np.float64]:
        return np.array([stop.need for stop in self.stops], float)

    @cached_property
    def stop_floors(self) -> NDArray[np.int64]:
        return np.array([stop.floor for stop in self.stops], np.int64)

    @cached_property
    def stop_spaces(self) -> NDArray[np.int64]:
        """The space that each stop lies in or on; −1 where there is none."""
        return self.space_numbers(self.stop_points)

    @cached_property
    def stop_corridors(self) -> NDArray[np.int64]:
        """A number for the connected corridor that each stop lies in or on; −1 for none."""
        tracks = self._tracks
        if not len(tracks.points):
            return tracks.nodes
        labels = graphs.components(len(tracks.points), tracks.edges)
        return np.where(tracks.nodes < 0, -1, labels[tracks.nodes])

    @cached_property
    def access(self) -> dict[str | None, int]:
        """A class for no vehicle and then each one, by the stops open to it. Class 0 uses all."""
        classes: dict[bytes, int] = {}
        return {
            name: classes.setdefault(is_open.tobytes(), len(classes))
            for name, is_open in self._open_stops.items()
        }

    def ways(self, access: int = 0) -> Ways:
        """With aisles, through corridors, doorways and lifts; without, by the metric and lifts."""
        if access not in self._ways:
            name = next(name for name, number in self.access.items() if number == access)
            self._ways[access] = Ways(self.stops, self._open_stops[name], *self._all_ways)
        return self._ways[access]

    def require_few_tracks(self) -> None:
        """Refuse corridors whose ways are too many to route on. Only a large building can be so."""
        keys = 2 * (len(self.corridors) + len(self.parts.doorways)) + len(self.parts.entrances)
        keys += sum(len(lift.stops) for lift in self.parts.lifts)
        if self.corridors and keys**2 > MAX_CROSSINGS:
            _ = self._tracks

    @cached_property
    def _open_stops(self) -> dict[str | None, NDArray[np.bool_]]:
        parts = [stop.part for stop in self.stops]
        return {
            vehicle.name if vehicle else None: np.array(
                [isinstance(part, Entrance) or part.admits(vehicle) for part in parts], bool
            )
            for vehicle in (None, *self.parts.vehicles)
        }

    @cached_property
    def _all_ways(self) -> tuple[NDArray[np.float64], NDArray[np.int64], NDArray[np.float64]]:
        points, listed = self.stop_points, list(passages(self.stops, self.floors))
        if self.parts.aisle_width:
            points = np.vstack([points, self._tracks.points])
            links = np.vstack([np.reshape(listed, (-1, 3)), corridor_links(self._tracks)])
        else:
            measure = METRICS[self.parts.metric]
            listed += [
                (i, j, measure(a.point[0] - b.point[0], a.point[1] - b.point[1]))
                for (i, a), (j, b) in combinations(enumerate(self.stops), 2)
                if a.floor == b.floor
            ]
            links = np.array(listed, float).reshape(-1, 3)
        return points, links[:, :2].astype(np.int64), links[:, 2]

    @cached_property
    def _tracks(self) -> Tracks:
        return tracks_of(boxes_of(self.corridors), self.stop_points, self.slack)

    @cached_property
    def _obstacle_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.box(*self.obstacle_boxes.T))

    def _obstacles_at(self, shape: shapely.Polygon) -> tuple[int, ...]:
        return tuple(sorted(self._obstacle_tree.query(shape, "dwithin", 2 * self.slack).tolist()))

    @cached_property
    def _shapes(self) -> list[tuple[int, shapely.Polygon]]:
        shapes = []
        for number, floor in enumerate(self.floor_boxes):
            on_it = [k for _, k in self.overlaps(floor[None], Blocks.AREAS)]
            pieces = free_shapes(floor, self.obstacle_boxes[on_it], self.slack)
            shapes += [(number, piece) for piece in pieces]
        return shapes

    @cached_property
    def _space_tree(self) -> shapely.STRtree:
        return shapely.STRtree([shape for _, shape in self._shapes])


_recent: deque[Building] = deque(maxlen=4)


def building_of(parts: BuildingParts) -> Building:
    """The last few are kept, since most edits leave the site as it is."""
    for building in reversed(tuple(_recent)):
        if building.parts == parts:
            return building
    _recent.append(building := Building(parts))
    return building
