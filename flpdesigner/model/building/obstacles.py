"""What stands on the floor before any department does, and what each such thing blocks."""

from collections.abc import Iterable
from enum import IntFlag
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.geometry import Rect
from flpdesigner.model.parts import Region

Boxes = NDArray[np.float64]  # One row for each rectangle: left, bottom, right, top.


class Blocks(IntFlag):
    """What may not overlap an obstacle."""

    AREAS = 1  # Departments that take any shape.
    MACHINES = 2  # Departments of a fixed size, and all in rows.
    AISLES = 4
    SERVICE = 8  # The service strips of machines.
    ALL = AREAS | MACHINES | AISLES | SERVICE


class Obstacle(NamedTuple):
    """An occupied region or a doorway."""

    part: Region | Doorway
    rect: Rect
    blocks: Blocks

    def __str__(self) -> str:
        return str(self.part)


_OPEN_FLOOR = Blocks.ALL & ~Blocks.SERVICE
_COLUMN = Blocks.ALL & ~Blocks.AREAS


def obstacle_of(part: Region | Doorway) -> Obstacle:
    if isinstance(part, Doorway) or part.is_corridor:
        return Obstacle(part, part.rect, _OPEN_FLOOR)
    return Obstacle(part, part.rect, _COLUMN if part.is_column else Blocks.ALL)


def boxes_of(rects: Iterable[Rect]) -> Boxes:
    return np.array([(r.x, r.y, r.right, r.top) for r in rects], float).reshape(-1, 4)


def rect_of(box: ArrayLike) -> Rect:
    left, bottom, right, top = np.asarray(box, float).tolist()
    return Rect(left, bottom, right - left, top - bottom)


def snapped(values: NDArray[np.float64], slack: float) -> NDArray[np.float64]:
    """Coordinates within `slack` of each other made equal, so that rounding opens no crack."""
    ordered, place = np.unique(values, return_inverse=True)
    starts = np.diff(ordered, prepend=-np.inf) > slack
    return ordered[starts][np.cumsum(starts) - 1][place].reshape(values.shape)


def snapped_boxes(boxes: Boxes, slack: float) -> Boxes:
    result = np.empty_like(boxes)
    for axis in range(2):
        result[:, axis::2] = snapped(boxes[:, axis::2], slack)
    return result


def near_pairs(first: Boxes, second: Boxes, reach: float) -> list[tuple[int, int]]:
    """The rows of each two boxes that are at most `reach` apart along both axes, in order."""
    if not (len(first) and len(second)):
        return []
    grown = first + np.array([-reach, -reach, reach, reach])
    mine, its = shapely.STRtree(shapely.box(*second.T)).query(shapely.box(*grown.T))
    return sorted(zip(mine.tolist(), its.tolist(), strict=True))
