"""Plane geometry on shapely's lines and polygons. Lengths are in metres."""

from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

GRID = 1e-6  # Lines are joined on this grid, so that one that ends on another meets it exactly.
THICKEST_WALL = 1.3
LINE_THICKNESS = 0.02  # A wall of one line has none, but a region must have some.


def parts(geometry: Any) -> list[Any]:
    if isinstance(geometry, Polygon | LineString):  # Most are, and asking shapely is slow.
        return [] if geometry.is_empty else [geometry]
    return [part for part in shapely.get_parts(shapely.get_parts(geometry)) if not part.is_empty]


def polygons(geometry: Any) -> list[Polygon]:
    return [part for part in parts(geometry) if isinstance(part, Polygon) and part.area > 0]


def area_of(geometry: Any) -> shapely.MultiPolygon:
    """The polygons alone. An overlay may leave lines among them, on which the next one fails."""
    return shapely.MultiPolygon(polygons(geometry))


def outlines(shapes: Iterable[Any]) -> list[LineString]:
    """The lines among the shapes, and the rings of the polygons."""
    return [
        line
        for shape in shapes
        for line in (parts(shape.boundary) if isinstance(shape, Polygon) else [shape])
    ]


def segments(shapes: Iterable[Any]) -> np.ndarray:
    """The straight pieces, as [segment, end, axis]."""
    lines = np.array(list(shapes), dtype=object)
    is_area = shapely.get_dimensions(lines) == 2
    if is_area.any():
        lines = np.r_[lines[~is_area], shapely.get_rings(lines[is_area])]
    points, owner = shapely.get_coordinates(lines, return_index=True)
    pieces = np.stack([points[:-1], points[1:]], axis=1)[owner[:-1] == owner[1:]]
    return pieces[(pieces[:, 0] != pieces[:, 1]).any(axis=1)]


def joined(shapes: Sequence[Any]) -> Any:
    """The area that the shapes cover together."""
    return area_of(shapely.union_all(shapes, grid_size=GRID))


def noded(lines: Sequence[LineString]) -> list[LineString]:
    """The lines cut wherever they meet, without doubles."""
    if not lines:
        return []
    together = shapely.multilinestrings(shapely.linestrings(segments(lines)))
    return parts(shapely.line_merge(shapely.unary_union(together, grid_size=GRID)))


def faces_of(lines: Sequence[LineString]) -> list[Polygon]:
    return polygons(shapely.polygonize(noded(lines)))


def filled(area: Any) -> list[Polygon]:
    """An area's separate shapes without their holes, largest first."""
    whole = polygons(shapely.union_all([Polygon(part.exterior) for part in polygons(area)]))
    return sorted((Polygon(shape.exterior) for shape in whole), key=lambda shape: -shape.area)


def united(faces: Sequence[Polygon]) -> Any:
    """The union of faces of one set of lines; much faster than `joined`."""
    return shapely.coverage_union_all(faces) if faces else Polygon()


def grown(shape: Any, distance: float) -> Any:
    return shape.buffer(distance, join_style="mitre", cap_style="square")


def without_slivers(shape: Any) -> Any:
    return shapely.set_precision(grown(grown(shape, -0.01), 0.01), GRID)


def is_narrower(shape: Polygon, width: float) -> bool:
    return bool(shape.buffer(-width / 2 - 1e-4, quad_segs=2).is_empty)


def sides(shape: Any) -> tuple[float, float]:
    """The sides of the upright box around a shape, the shorter first."""
    left, bottom, right, top = shape.bounds
    return min(right - left, top - bottom), max(right - left, top - bottom)


def near(shapes: Sequence[Any], other: Any, distance: float) -> list[Any]:
    shapely.prepare(other)
    return list(compress(shapes, shapely.dwithin(other, np.array(shapes, object), distance)))


def length_within(lines: Sequence[LineString], area: Any) -> float:
    touching = np.array(near(lines, area, 0), dtype=object)
    return float(shapely.length(shapely.intersection(touching, area)).sum())


def hull(shapes: Sequence[Any]) -> Any:
    return shapely.GeometryCollection(list(shapes)).convex_hull


def interior(rooms: Sequence[Polygon], shell: Any) -> list[Polygon]:
    """The rooms with the walls between them, in pieces where thicker walls part them."""
    space = joined(rooms)
    space = without_slivers(space) or space
    half = THICKEST_WALL / 2 + 0.01
    between = grown(grown(space, half), -half).intersection(shell)
    return filled(without_slivers(joined([space, *polygons(between)])) or space)


def clipped(shapes: Sequence[Any], area: Any) -> list[Polygon]:
    """The parts of the shapes within the area, without hairlines."""
    cut = [part for shape in near(shapes, area, 0) for part in polygons(shape.intersection(area))]
    return [part for part in cut if not is_narrower(part, 0.004)]


def opened(area: Any, width: float) -> Any:
    """The part of an area that is at least so wide."""
    area = area_of(area)
    return area_of(grown(grown(area, -width / 2), width / 2).intersection(area))


def groups(shapes: Sequence[Any], reach: float = 0.05) -> list[list[Any]]:
    """The shapes that touch one another, directly or through others."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if not shapes:
        return []
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", reach)
    graph = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(shapes),) * 2)
    count, labels = connected_components(graph, directed=False)
    found: list[list[Any]] = [[] for _ in range(count)]
    for shape, label in zip(shapes, labels, strict=True):
        found[label].append(shape)
    return found


def direction(line: LineString) -> np.ndarray:
    """The unit vector from a line's first point to its last."""
    first, *_, last = shapely.get_coordinates(line)
    return (last - first) / (np.hypot(*(last - first)) or 1)


def are_parallel(first: LineString, second: LineString) -> bool:
    """Whether two lines run the same way, to within 25 degrees."""
    return bool(abs(direction(first) @ direction(second)) > 0.9)


def is_column(shape: Any) -> bool:
    """Whether a shape is closed, and as small and as compact as a column."""
    short, long = sides(shape)
    is_closed = isinstance(shape, Polygon) or shape.is_closed
    return bool(is_closed and short >= 0.1 and long <= min(THICKEST_WALL, 2.6 * short))
