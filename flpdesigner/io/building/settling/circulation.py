"""Proposes which parts of a floor are corridors. Lengths are in metres.

A corridor is entered only through doorways, so where one is open to a room it gets a thin one.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.settling.openings import (
    NARROWEST_DOOR,
    either_side,
    filling,
    in_pieces,
)
from flpdesigner.io.building.shapes import (
    GRID,
    area_of,
    clipped,
    grown,
    is_narrower,
    joined,
    near,
    opened,
    polygons,
    segments,
)
from flpdesigner.io.building.storey import DrawnMachine, Face, Opening
from flpdesigner.io.building.words import names_a_corridor, shaft_named

_NARROWEST_ROOM = 2.6  # Anything narrower has no room for both an aisle and a department.
_WIDEST_CORRIDOR = 4.6
_WIDEST_NAMED = 6.5
_SLENDER, _MANY_DOORS = 5, 4  # A wide corridor is so many times as long, and has so many doors.
_WIDEST_STREET, _DOORS_OF_A_STREET = 10, 16  # With so many doors, even a wide way is for trips.
_MOST_OPEN = 0.35  # Of its edge. A way with more open side is left to the aisles.
_SMALLEST = 0.5  # Square metres.
_WIDEST_MOUTH = 4.6  # A longer open side gets several doorways.
_TOUCH = 0.008  # Less than the thickness of a wall of one line.


def with_corridors(
    faces: list[Face], free: Any, doorways: list[Opening], machines: Sequence[DrawnMachine]
) -> list[Face]:
    """The faces, with the rooms cut into room and corridor where they hold both."""
    doors = shapely.STRtree([filling(doorway) for doorway in doorways])
    named = [f.shape for f in faces if f.use == "room" and _is_named_so(f)]
    found = clipped(polygons(_closed_up(named)), free)
    found = [way for way in found if _open_share(way, free) <= _MOST_OPEN]
    rest = free.difference(joined(found))
    named_ways = shapely.STRtree(found)
    for space in polygons(opened(rest, 2 * _TOUCH)):
        found += _ways_in(space, doors, named_ways)
    standing = [shapely.multilinestrings(machine.lines).envelope for machine in machines]
    corridors = joined([way for way in found if not near(standing, grown(way, -_TOUCH), 0)])
    shapely.prepare(corridors)
    return [part for face in faces for part in _cut(face, corridors)]


def _is_named_so(face: Face) -> bool:
    is_named = names_a_corridor(face.name) or shaft_named(face.name)
    return bool(is_named) and is_narrower(face.shape, _WIDEST_NAMED)


def _closed_up(shapes: Sequence[Polygon]) -> Any:
    """The union of faces, with the slivers that open gaps leave between them."""
    return grown(grown(joined(shapes), 0.2), -0.2)


def _open_share(way: Polygon, free: Any) -> float:
    return sum(edge.length for edge in _open_edges(way, free)) / way.length


def _ways_in(space: Polygon, doors: Any, corridors: Any) -> Iterator[Polygon]:
    """The whole space if it is long and lined with doors, or else its narrow ways through."""

    def exits(shape: Polygon) -> int:
        return sum(len(tree.query(shape, "dwithin", _TOUCH)) for tree in (doors, corridors))

    if exits(space) >= _MANY_DOORS and is_narrower(space, _WIDEST_CORRIDOR):
        width = 2 * space.area / space.length
        if space.area > _SLENDER * width**2 * 1.5 and not is_narrower(space, NARROWEST_DOOR):
            yield space
            return
    if exits(space) >= _DOORS_OF_A_STREET:
        narrow = opened(space.difference(opened(space, _WIDEST_STREET)), NARROWEST_DOOR)
        if streets := [
            way
            for way in polygons(narrow)
            if exits(way) >= _DOORS_OF_A_STREET and _open_share(way, space) <= _MOST_OPEN
        ]:
            yield from streets
            space = area_of(space.difference(joined(streets), grid_size=GRID))
    rooms = polygons(opened(space, _NARROWEST_ROOM))
    narrow = opened(space.difference(joined(rooms), grid_size=GRID), NARROWEST_DOOR)
    for way in polygons(narrow):
        count = exits(way)
        is_passage = count + len(near(rooms, way, _TOUCH)) > 1
        if is_passage and way.area >= _SMALLEST and _open_share(way, space) <= _MOST_OPEN:
            yield way


def _cut(face: Face, corridors: Any) -> list[Face]:
    if face.use != "room" or not corridors.intersects(face.shape):
        return [face]
    ways = clipped([face.shape], corridors)
    rooms = polygons(opened(face.shape.difference(corridors, grid_size=GRID), 0.1))
    if not ways or not rooms:
        return [face._replace(use="corridor" if ways else "room")]
    largest = max(ways + rooms, key=lambda shape: shape.area)
    return [
        Face(shape, "corridor" if shape in ways else "room", face.name if shape is largest else "")
        for shape in ways + rooms
    ]


def without_gaps_in_corridors(doorways: list[Opening], faces: list[Face]) -> list[Opening]:
    """The doorways but for those that only span a corridor, from the end of a wall beside it."""
    ways = joined([face.shape for face in faces if face.use == "corridor"])
    shapely.prepare(ways)
    return [d for d in doorways if d.kind == "door" or not ways.contains(either_side(d))]


def corridor_mouths(faces: list[Face], free: Any) -> list[Opening]:
    """The openings along the sides on which corridors are open to rooms."""
    ways = clipped(polygons(_closed_up([f.shape for f in faces if f.use == "corridor"])), free)
    edges = (edge for way in ways for edge in _open_edges(way, free))
    return [mouth for edge in edges for mouth in in_pieces(Opening(edge, "gap"), _WIDEST_MOUTH)]


def _open_edges(way: Polygon, free: Any) -> list[LineString]:
    """The straight stretches of a way's edge that border free floor."""
    beyond = free.intersection(grown(way, 4 * _TOUCH)).difference(way)
    beyond = grown(opened(beyond, _TOUCH), _TOUCH / 10)
    stretches = shapely.line_merge(
        shapely.multilinestrings(
            [p for p in shapely.get_parts(way.boundary & beyond) if isinstance(p, LineString)]
        )
    )
    edges = shapely.linestrings(segments(shapely.get_parts(stretches.simplify(_TOUCH / 4))))
    return [edge for edge in edges if edge.length > 5 * _TOUCH]
