"""Finds the columns and other solids among a drawing's lines. Lengths are in metres."""

from collections.abc import Sequence
from typing import Any

from shapely import Polygon

from flpdesigner.io.building.dxf.enclosure import Enclosure, is_wall_thin
from flpdesigner.io.building.dxf.gaps import mends
from flpdesigner.io.building.shapes import (
    faces_of,
    filled,
    is_column,
    joined,
    noded,
    outlines,
    polygons,
    sides,
)

WIDEST_COLUMN = 2.5
_SMALLEST_HOLLOW = 2  # Square metres. Less is the inside of a tube or a casing.


def closed_shapes(shapes: Sequence[Any], of_columns: bool) -> list[Polygon]:
    """The areas that the lines enclose, solid but for the insides of rings."""
    fills = [shape for shape in shapes if isinstance(shape, Polygon)]
    drawn = [shape for shape in shapes if not isinstance(shape, Polygon)]
    lines = noded(drawn)
    faces = faces_of(lines + mends(lines))
    if of_columns:  # Lines from column to column enclose bays.
        whole = joined([Polygon(line) for line in drawn if line.is_ring])
        faces = [
            face
            for face in faces
            if sides(face)[0] <= WIDEST_COLUMN or whole.contains(face.representative_point())
        ]
    thin = joined([face for face in faces if is_wall_thin(face)])
    hollows = [
        hollow
        for ring in polygons(thin)
        for hollow in map(Polygon, ring.interiors)
        if hollow.area >= _SMALLEST_HOLLOW
    ]
    solid = joined([face for face in faces if not _is_hollow(face, hollows)] + fills)
    return [_without_small_holes(shape) for shape in polygons(solid)]


def _is_hollow(face: Polygon, hollows: list[Polygon]) -> bool:
    point = face.representative_point()
    return any(h.contains(point) and face.area > h.area / 2 for h in hollows)


def _without_small_holes(shape: Polygon) -> Polygon:
    holes = [ring for ring in shape.interiors if Polygon(ring).area >= _SMALLEST_HOLLOW]
    return Polygon(shape.exterior, holes)


def columns_among(shapes: Sequence[Any], walls: Enclosure) -> list[Polygon]:
    """The columns and pilasters that are drawn with the walls."""
    loops = [ring for ring in outlines(filter(is_column, shapes)) if ring.is_ring]
    posts = [Polygon(ring) for ring in loops if sides(ring)[0] >= 0.2]
    return filled(joined([*posts, *filter(is_column, polygons(walls.solid))]))
