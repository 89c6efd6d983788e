"""The rooms and halls into which walls, doorways and corridors cut a floor."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from flpdesigner.model.building.obstacles import Boxes, rect_of, snapped_boxes
from flpdesigner.model.geometry import Rect


@dataclass(frozen=True, eq=False)
class Space:
    """A connected piece of free floor. Columns are part of it, since a department may enclose one.

    `floor`, `obstacles` and `stops` are places in the building's lists of those names.
    """

    number: int
    floor: int
    shape: shapely.Polygon
    obstacles: tuple[int, ...]  # All that bound it or stand in it.
    stops: tuple[int, ...]

    @cached_property
    def rect(self) -> Rect:
        """The bounding box."""
        return rect_of(self.shape.bounds)

    @property
    def area(self) -> float:
        return float(self.shape.area)

    @cached_property
    def cutouts(self) -> Boxes:
        """Rectangles that cover what the bounding box has and the space lacks; none in a box."""
        return rectangles_of(shapely.box(*self.shape.bounds) - self.shape)


def free_shapes(floor: Boxes, solids: Boxes, slack: float) -> list[shapely.Polygon]:
    """The pieces of one floor that the solids leave, from south-west to north-east."""
    clipped = np.clip(solids, np.tile(floor[:2], 2), np.tile(floor[2:], 2))
    outline, *boxes = shapely.box(*snapped_boxes(np.vstack([floor, clipped]), slack).T)
    free = outline - shapely.union_all([box for box in boxes if box.area])
    pieces = [piece for piece in shapely.get_parts(shapely.simplify(free, 0)) if piece.area]
    return sorted(pieces, key=lambda piece: (piece.bounds[1], piece.bounds[0]))


def rectangles_of(shape: shapely.Geometry) -> Boxes:
    """A shape with level and upright edges as rectangles that do not overlap, each wide first."""
    rings = shapely.get_rings([p for p in shapely.get_parts(shape) if p.area])
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    upright = (ring[1:] == ring[:-1]) & (corners[1:, 1] != corners[:-1, 1])
    xs = corners[1:, 0][upright]
    lows, highs = np.sort([corners[1:, 1][upright], corners[:-1, 1][upright]], axis=0)
    found: list[tuple[float, ...]] = []
    bottoms: dict[tuple[float, ...], float] = {}
    for y in np.unique([lows, highs]).tolist():
        spans = set(map(tuple, np.sort(xs[(lows <= y) & (y < highs)]).reshape(-1, 2).tolist()))
        for span in sorted(bottoms.keys() - spans):
            found.append((span[0], bottoms.pop(span), span[1], y))
        bottoms |= {span: y for span in spans - bottoms.keys() if span[0] < span[1]}
    return np.array(found, float).reshape(-1, 4)
