"""Which parts of a building can be joined by aisles, doorways and lifts, whatever the layout."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from flpdesigner.model import graphs
from flpdesigner.model.building.building import Building
from flpdesigner.model.building.obstacles import boxes_of
from flpdesigner.model.geometry import Aisle, Point


class RoomShape(NamedTuple):
    """A piece of free floor: a space, or the part of one that lies behind a narrow opening."""

    floor: int
    space: int
    shape: shapely.Polygon

    @property
    def middle(self) -> Point:
        """A point inside it."""
        centre = self.shape.centroid
        point = centre if self.shape.contains(centre) else self.shape.representative_point()
        return point.x, point.y


class Reach:
    """The rooms and stops of a building in groups that hang together for one class of vehicles.

    With a `width` of 0 every space is one room, which errs on the side of being reached. Otherwise
    a space falls into rooms wherever it is narrower, unless a `drawn` aisle leads through.
    """

    def __init__(
        self, building: Building, access: int = 0, width: float = 0, drawn: tuple[Aisle, ...] = ()
    ) -> None:
        self._building, self._width = building, width
        self.rooms = [
            RoomShape(space.floor, space.number, space.shape) for space in building.spaces
        ]
        if width:
            aisles = shapely.union_all(shapely.box(*boxes_of(aisle.rect for aisle in drawn).T))
            self.rooms = [part for room in self.rooms for part in self._parted(room, aisles)]
        ways = building.ways(access)
        first = len(ways.points)  # The rooms' nodes follow those of the ways.
        joints = self._joints()
        joints = joints[ways.is_open[joints[:, 0]]] + np.array([0, first])
        edges = [ways.edges, joints]
        if not building.parts.aisle_width:  # Then trips pass through walls.
            floors = np.array([room.floor for room in self.rooms], np.int64)
            following = first + np.flatnonzero(floors[1:] == floors[:-1])
            edges.append(np.column_stack([following, following + 1]))
        labels = graphs.components(first + len(self.rooms), np.vstack(edges))
        self.stop_groups: list[int] = labels[: len(building.stops)].tolist()
        self.room_groups: list[int] = labels[first:].tolist()

    @cached_property
    def areas(self) -> dict[int, float]:
        """The free floor of each group."""
        areas = dict.fromkeys(self.stop_groups + self.room_groups, 0.0)
        for room, group in zip(self.rooms, self.room_groups, strict=True):
            areas[group] += room.shape.area
        return areas

    @cached_property
    def main_group(self) -> int:
        """The largest group that has an entrance, or else the largest."""
        entered = self.stop_groups[: len(self._building.parts.entrances)]
        groups = [group for group in entered if self.areas[group]] or self.areas
        return max(groups, key=self.areas.__getitem__, default=-1)

    def rooms_of(self, group: int) -> list[RoomShape]:
        return [
            room for room, its in zip(self.rooms, self.room_groups, strict=True) if its == group
        ]

    def rooms_beyond(self, group: int) -> list[RoomShape]:
        return [
            room for room, its in zip(self.rooms, self.room_groups, strict=True) if its != group
        ]

    def _parted(self, room: RoomShape, aisles: shapely.Geometry) -> list[RoomShape]:
        half = self._width / 2 - 2 * self._building.slack
        core = room.shape.buffer(-half, join_style="mitre")
        cores = shapely.get_parts(core | (aisles & room.shape))
        cores = cores[shapely.area(cores) > 0]
        if len(cores) < 2:
            return [room]
        grown = shapely.intersection(shapely.buffer(cores, half, join_style="mitre"), room.shape)
        pieces = (max(shapely.get_parts(each), key=lambda piece: piece.area) for each in grown)
        return [room._replace(shape=piece) for piece in pieces]

    def _joints(self) -> NDArray[np.int64]:
        """Each stop with each room that it lies in or on."""
        building, shapes = self._building, [room.shape for room in self.rooms]
        spots = shapely.points(building.stop_points)
        if not (len(spots) and shapes):
            return np.empty((0, 2), np.int64)
        if not building.parts.aisle_width:
            same = building.stop_floors[:, None] == [room.floor for room in self.rooms]
            return np.argwhere(same)
        tree = shapely.STRtree(shapes)
        found = tree.query(spots, "dwithin", 6 * building.slack).T
        # A stop in a niche belongs to the nearest room of its space.
        strays = np.setdiff1d(np.flatnonzero(building.stop_spaces >= 0), found[:, 0])
        nearest = [
            (stop, min(self._numbers_in(stop), key=lambda k: shapes[k].distance(spots[stop])))
            for stop in strays.tolist()
        ]
        return np.vstack([found, np.array(nearest, np.int64).reshape(-1, 2)])

    def _numbers_in(self, stop: int) -> list[int]:
        space = self._building.stop_spaces[stop]
        return [number for number, room in enumerate(self.rooms) if room.space == space]
