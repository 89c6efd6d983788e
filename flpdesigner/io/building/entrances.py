"""The doors and gaps in the outer wall. Lengths are in metres."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point

from flpdesigner.io.building.shapes import (
    THICKEST_WALL,
    grown,
    joined,
    length_within,
    near,
    segments,
)
from flpdesigner.io.building.site import Site
from flpdesigner.io.building.sketch import Sketch

_NARROWEST = 0.6


class Opening(NamedTuple):
    middle: Point  # On the edge of the floor.
    width: float


def openings_of(site: Site, sketch: Sketch, columns: Sequence[Any]) -> list[Opening]:
    """In order around the floor."""
    corners = shapely.get_coordinates(shapely.orient_polygons(site.floor).exterior)[:-1]
    edge = shapely.LinearRing(np.roll(corners, -corners.sum(axis=1).argmin(), axis=0))
    leaves = [leaf for swing in sketch.swings for leaf in swing.leaves]
    drawn = near(sketch.openings["door"], edge, 1)
    drawn = [s for s in drawn if s.convex_hull.area < 3 or s.convex_hull.area < s.length / 4]
    doors = [LineString(piece) for piece in segments(drawn)]
    gaps = near([gap.line for gap in site.walls.gaps], edge, THICKEST_WALL / 2)
    gaps = [gap for gap in gaps if not _is_filled(gap, sketch, leaves + doors, columns)]
    gaps = [gap for gap in gaps if _leads_out(gap, site)]
    core = grown(site.floor, -0.12)
    marks = [m for m in near(gaps + leaves + doors, edge, 0.7) if not core.contains(m.centroid)]
    spans = sorted(span for mark in marks for span in _spans_along(mark, edge))
    merged: list[list[float]] = []
    for start, end in spans:
        if merged and start <= merged[-1][1] + 0.1:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    return [
        Opening(edge.interpolate((start + end) / 2), end - start)
        for start, end in merged
        if end - start >= _NARROWEST
    ]


def _leads_out(gap: LineString, site: Site) -> bool:
    """A gap may also have been closed alongside a wall that has none."""
    way = shapely.shortest_line(gap.centroid, site.shell.exterior)
    return way.length <= THICKEST_WALL and not near(site.shapes, way, 0.01)


def _is_filled(gap: LineString, sketch: Sketch, doors: list[Any], columns: Sequence[Any]) -> bool:
    """By a window or a column."""
    if near(doors, gap.centroid, 0.4):
        return False
    band = gap.buffer(0.35, cap_style="flat")
    glass = length_within(shapely.linestrings(segments(sketch.openings["window"])), band)
    unnamed = length_within(shapely.linestrings(segments(sketch.openings["opening"])), band)
    posts = length_within([gap], grown(joined(near(columns, gap, 0.3)), 0.3))
    return bool(max(glass, posts, unnamed / 3) > gap.length / 2)


def _spans_along(mark: LineString, edge: Any) -> Iterator[tuple[float, float]]:
    """Where on the edge the mark lies, if it runs along it."""
    points = shapely.points(shapely.get_coordinates(mark))
    away = shapely.distance(points, edge)
    middle = edge.interpolate(edge.project(mark.centroid))
    # Moved onto the edge first, since an end may lie nearer to the face of a pier.
    shift = np.subtract(middle.coords[0], mark.centroid.coords[0])
    points = shapely.points(shapely.get_coordinates(mark) + shift)
    if away.max() > THICKEST_WALL or shapely.distance(points, edge).max() > 0.02 + mark.length / 20:
        return
    start, end = sorted(shapely.line_locate_point(edge, points).tolist())
    if end - start > edge.length / 2:  # It reaches the corner at which the edge begins.
        start, end = end, edge.length
    if end - start < 1.5 * mark.length:
        yield start, end


def on_edge_of(free: Any, point: Point) -> tuple[float, float]:
    """The nearest point on an edge of the free floor, where a slanted wall has become steps."""
    edges = shapely.linestrings(segments(shapely.get_parts(free.simplify(0))))
    at = shapely.line_locate_point(edges, point)
    margin = np.minimum(shapely.length(edges) / 2, shapely.distance(edges, point) * 10)
    spots = shapely.line_interpolate_point(edges, at.clip(margin, shapely.length(edges) - margin))
    x, y = spots[shapely.distance(spots, point).argmin()].coords[0]
    return x, y
