"""From loose lines to areas. Lengths are in metres."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

GRID = 1e-6  # Lines are joined on this grid, so that one that ends on another meets it exactly.
THICKEST_WALL = 1.3


def parts(geometry: Any) -> list[Any]:
    return [part for part in shapely.get_parts(shapely.get_parts(geometry)) if not part.is_empty]


def polygons(geometry: Any) -> list[Polygon]:
    return [part for part in parts(geometry) if isinstance(part, Polygon) and part.area > 0]


def outlines(shapes: Iterable[Any]) -> list[LineString]:
    """Lines as they are, and the rings of polygons."""
    return [
        line
        for shape in shapes
        for line in (parts(shape.boundary) if isinstance(shape, Polygon) else [shape])
    ]


def segments(shapes: Iterable[Any]) -> np.ndarray:
    """The straight pieces, as [segment, end, axis]."""
    lines = np.array(outlines(shapes), dtype=object)
    points, owner = shapely.get_coordinates(lines, return_index=True)
    pieces = np.stack([points[:-1], points[1:]], axis=1)[owner[:-1] == owner[1:]]
    return pieces[(pieces[:, 0] != pieces[:, 1]).any(axis=1)]


def joined(shapes: Sequence[Any]) -> Any:
    return shapely.union_all(shapes, grid_size=GRID) if len(shapes) else Polygon()


def noded(lines: Sequence[LineString]) -> list[LineString]:
    """The lines cut wherever they meet, without doubles."""
    if not lines:
        return []
    together = shapely.multilinestrings(shapely.linestrings(segments(lines)))
    return parts(shapely.line_merge(shapely.unary_union(together, grid_size=GRID)))


def faces_of(lines: Sequence[LineString]) -> list[Polygon]:
    return polygons(shapely.polygonize(noded(lines)))


def filled(area: Any) -> list[Polygon]:
    """Its separate shapes without their holes, largest first."""
    whole = polygons(shapely.union_all([Polygon(part.exterior) for part in polygons(area)]))
    return sorted((Polygon(shape.exterior) for shape in whole), key=lambda shape: -shape.area)


def united(faces: Sequence[Polygon]) -> Any:
    """As `joined`, but much faster, for faces of one set of lines."""
    return shapely.coverage_union_all(faces) if faces else Polygon()


def grown(shape: Any, distance: float) -> Any:
    return shape.buffer(distance, join_style="mitre", cap_style="square")


def without_slivers(shape: Any) -> Any:
    return shapely.set_precision(grown(grown(shape, -0.01), 0.01), GRID)


def is_narrower(shape: Polygon, width: float) -> bool:
    return bool(shape.buffer(-width / 2 - 1e-4, quad_segs=2).is_empty)


def sides(shape: Any) -> tuple[float, float]:
    """Of the upright box around it, the shorter first."""
    left, bottom, right, top = shape.bounds
    return min(right - left, top - bottom), max(right - left, top - bottom)


def near(shapes: Sequence[Any], other: Any, distance: float) -> list[Any]:
    shapely.prepare(other)
    return [shape for shape in shapes if shapely.dwithin(other, shape, distance)]


def length_within(lines: Sequence[LineString], area: Any) -> float:
    touching = np.array(near(lines, area, 0), dtype=object)
    return float(shapely.length(shapely.intersection(touching, area)).sum())


def hull(shapes: Sequence[Any]) -> Any:
    return shapely.GeometryCollection(list(shapes)).convex_hull
