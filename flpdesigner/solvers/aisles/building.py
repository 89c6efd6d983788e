"""The building as the kernels see it: its stops with the ways between them, and its regions."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from flpdesigner.model import Entrance
from flpdesigner.model.building.building import Building
from flpdesigner.model.building.obstacles import Blocks
from flpdesigner.model.building.spaces import rectangles_of
from flpdesigner.solvers.aisles.arrays import FAR, Floats, Ints

PROBE = 8  # In slacks: how far from a stop to look for free floor.


class Regions(NamedTuple):
    """Rectangles in the order of their items, in the project's unit."""

    boxes: Floats  # [region, edge]
    is_column: NDArray[np.bool_]
    first_wall: int
    first_passage: int


def regions_of(building: Building) -> Regions:
    """The building's obstacles as rectangles: free-standing ones, walls and passages.

    In a plain hall all stand free. Between floors, the sheet counts as a wall.
    """
    boxes, blocks = building.obstacle_boxes, building.obstacle_blocks
    is_column = blocks & Blocks.AREAS == 0
    if building.is_plain:
        return Regions(boxes, is_column, len(boxes), len(boxes))
    assert building.parts.facility is not None
    sheet = shapely.box(0, 0, building.parts.facility.width, building.parts.facility.height)
    gutters = rectangles_of(sheet - shapely.union_all(shapely.box(*building.floor_boxes.T)))
    is_passage = blocks & Blocks.SERVICE == 0
    return ordered_regions(
        boxes[is_column], np.vstack([boxes[~is_column & ~is_passage], gutters]), boxes[is_passage]
    )


def ordered_regions(columns: Floats, walls: Floats, passages: Floats) -> Regions:
    boxes = np.vstack([columns, walls, passages])
    is_column = np.arange(len(boxes)) < len(columns)
    return Regions(boxes, is_column, len(columns), len(columns) + len(walls))


def stops_that_matter(building: Building) -> Ints:
    """The numbers of the building's stops that the kernels need, best connected first.

    With aisles, those are the stops that border free floor, and the entrances in corridors.
    """
    is_entrance = np.array([isinstance(stop.part, Entrance) for stop in building.stops], bool)
    if not building.parts.aisle_width or (is_entrance.all() and not building.corridors):
        return np.flatnonzero(~is_entrance)
    reached = np.isfinite(building.ways().distances)
    borders = ~is_entrance & (building.stop_spaces >= 0)
    leads_on = (building.stop_corridors >= 0) & (reached[:, borders].any(axis=1))
    stops = np.flatnonzero(borders | is_entrance & leads_on)
    return stops[np.argsort(-reached[stops][:, borders].sum(axis=1), kind="stable")]


def ways_between(building: Building, stops: Ints, unit: float) -> NDArray[np.float32]:
    """[access, stop, stop]: the distances by the building's corridors, doorways and lifts."""
    if not len(stops):
        return np.zeros((1, 0, 0), np.float32)
    classes = range(max(building.access.values()) + 1)
    tables = [building.ways(access).distances[np.ix_(stops, stops)] for access in classes]
    return np.ascontiguousarray(np.minimum(np.array(tables) / unit, FAR), np.float32)


def pieces_of(ways: NDArray[np.float32]) -> Ints:
    """For each stop, the first one that it is connected with."""
    return (ways[0] < FAR).argmax(axis=1) if ways.size else np.zeros(0, np.int64)


def open_edges(building: Building, stops: Ints) -> Ints:
    """For each stop, a bit for each edge of an item that could touch it from free floor."""
    if not len(stops) or not building.parts.aisle_width:
        return np.zeros(len(stops), np.int64)
    corners = PROBE * building.slack * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    free = building.space_numbers(building.stop_points[stops, None] + corners).reshape(-1, 4) >= 0
    # An item with its west edge at the stop covers the two corners to the east, and so on round.
    edges = (free & np.roll(free, 1, axis=1)) @ (1 << np.arange(4))
    return edges * [not isinstance(building.stops[k].part, Entrance) for k in stops.tolist()]
