"""Finds the doors and gaps in the outer wall. Lengths are in metres."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point

from flpdesigner.io.building.settling.marks import SettledStorey
from flpdesigner.io.building.shapes import THICKEST_WALL, grown, near, polygons, segments
from flpdesigner.io.building.storey import Opening, Storey

_NARROWEST = 0.6
_FROM_THE_EDGE, _INTO_THE_FLOOR = 0.7, 0.12  # Where an outer door may be drawn.
_MULLION = 0.1  # Openings with less between them are one.


class OuterDoor(NamedTuple):
    """An opening in the outer wall, with its middle on the edge of the floor."""

    middle: Point
    width: float


def outer_doors(settled: SettledStorey) -> Iterator[OuterDoor]:
    """The openings in the outer wall, in order around the floor."""
    ways = [opening for opening in settled.openings if opening.kind != "closed"]
    shut = shapely.STRtree([o.line for o in settled.openings if o.kind == "closed"])
    for floor in polygons(settled.floor):
        corners = shapely.get_coordinates(shapely.orient_polygons(floor).exterior)[:-1]
        edge = shapely.LinearRing(np.roll(corners, -corners.sum(axis=1).argmin(), axis=0))
        core = grown(floor, -_INTO_THE_FLOOR)
        shapely.prepare([edge, core])
        marks = [
            way.line
            for way in ways
            if edge.dwithin(way.line, _FROM_THE_EDGE) and not core.contains(way.line.centroid)
            if not len(shut.query(way.line.centroid, "dwithin", _MULLION))
            if _leads_out(way, settled.storey)
        ]
        merged: list[list[float]] = []
        for start, end in sorted(span for mark in marks for span in _spans_along(mark, edge)):
            if merged and start <= merged[-1][1] + _MULLION:
                merged[-1][1] = max(merged[-1][1], end)
            else:
                merged.append([start, end])
        for start, end in merged:
            if end - start >= _NARROWEST:
                yield OuterDoor(edge.interpolate((start + end) / 2), end - start)


def _leads_out(opening: Opening, storey: Storey) -> bool:
    """Whether it passes the outer wall, rather than being a gap alongside a wall that has none."""
    if opening.kind == "door":
        return True
    outer = shapely.multilinestrings([part.exterior for part in polygons(storey.shell)])
    way = shapely.shortest_line(opening.line.centroid, outer)
    return way.length <= THICKEST_WALL and not near(storey.walls, way, 0.01)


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
