"""Finds what walls enclose once their gaps are closed. Lengths are in metres."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.dxf.gaps import Gap, butt_ends, gaps_between, loose_ends, mends, mouths
from flpdesigner.io.building.shapes import (
    GRID,
    THICKEST_WALL,
    faces_of,
    filled,
    grown,
    is_narrower,
    joined,
    length_within,
    near,
    noded,
    outlines,
    polygons,
    united,
)

_NARROWEST_ROOM, _USUAL_WALL = 0.8, 0.5
_SHORTEST_RING = 60  # Both faces of a wall that goes round a building.
_RIM = 0.4  # A gap this near to the outline is in the outer wall.
_WIDEST_CAVITY, _SHORTEST_CAVITY = 0.21, 1.5
_WIDEST_JOINT = 0.62
_WIDEST_PIER = 2.5  # A wider fill is a floor's finish.


def is_wall_thin(face: Polygon) -> bool:
    """Whether a face is thin enough for a wall, on average, since piers may be part of it."""
    thickness = 2 * face.area / face.length
    if thickness <= _USUAL_WALL or (
        thickness <= _NARROWEST_ROOM and is_narrower(face, _NARROWEST_ROOM)
    ):
        return True
    goes_round = face.area < face.convex_hull.area / 3 and face.length > _SHORTEST_RING
    return bool(
        goes_round and thickness <= THICKEST_WALL and is_narrower(face, 1.5 * THICKEST_WALL)
    )


def _piers(shapes: Sequence[Any]) -> list[Polygon]:
    """The thick loops that are masonry too, where each piece of wall is a loop of its own."""
    loops = [Polygon(s) for s in shapes if isinstance(s, LineString) and s.is_ring]
    thick = [loop for loop in loops if not is_wall_thin(loop)]
    if len(loops) - len(thick) < max(20, 3 * len(thick)):
        return []
    tree = shapely.STRtree(loops)
    return [
        loop
        for loop in thick
        if is_narrower(loop, _WIDEST_PIER) and len(tree.query(loop, "within")) == 1
    ]


def _cavities(solid: Any) -> list[Polygon]:
    """The slits between the leaves of a wall, which are open wherever a door cuts through."""
    closed = grown(grown(solid, _WIDEST_CAVITY / 2), -_WIDEST_CAVITY / 2)
    slits = polygons(shapely.difference(closed, solid, grid_size=GRID))
    return [s for s in slits if s.length > 2 * _SHORTEST_CAVITY and s.area > 0.004 * s.length]


class Enclosure:
    """Walls, with their `solid` parts, their `gaps`, and the `shells` and `rooms` they enclose."""

    def __init__(self, shapes: Sequence[Any], widest_door: float | None = None) -> None:
        self.shapes, self._widest_door = list(shapes), widest_door
        lines = noded(outlines(shapes))
        self.lines = noded(lines + mends(lines))
        fills = [s for s in shapes if isinstance(s, Polygon) and is_narrower(s, _WIDEST_PIER)]
        thin = united(list(filter(is_wall_thin, polygons(shapely.polygonize(self.lines)))))
        self.solid = joined([*fills, thin, *_piers(shapes)])
        if cavities := _cavities(self.solid):
            self.solid = joined([self.solid, *cavities])
            self.lines = noded(self.lines + outlines(cavities))
        shapely.prepare(self.solid)

    @cached_property
    def single_lines(self) -> list[LineString]:
        """The walls that are drawn without thickness."""
        body = grown(self.solid, 1e-4)
        shapely.prepare(body)
        return [line for line in self.lines if not body.covers(line)]

    @cached_property
    def _gaps_at_ends(self) -> list[Gap]:
        ends = [
            e for e in loose_ends(self.lines) if not self.solid.intersects(shapely.Point(e.point))
        ]
        walls = [*self.single_lines, *polygons(self.solid)]
        return gaps_between([*ends, *butt_ends(self.solid)], walls, self._widest_door)

    @cached_property
    def _closed(self) -> tuple[list[Gap], list[Polygon]]:
        gaps = self._gaps_at_ends
        faces = faces_of(self.lines + outlines(gap.area for gap in gaps))
        built = shapely.MultiPolygon(filled(united(faces))).simplify(0.002)
        if more := list(mouths(built, self._widest_door)):
            gaps = gaps + more
            faces = faces_of(self.lines + outlines(gap.area for gap in gaps))
        return gaps, faces

    @property
    def gaps(self) -> list[Gap]:
        return self._closed[0]

    @property
    def faces(self) -> list[Polygon]:
        return self._closed[1]

    @cached_property
    def _wholes(self) -> list[Polygon]:
        return filled(united(self.faces))

    @cached_property
    def rooms(self) -> list[Polygon]:
        rim = shapely.MultiLineString([shape.exterior.coords for shape in self._wholes])
        band = rim.buffer(_RIM, quad_segs=2)
        doorways = joined(
            [
                gap.area
                for gap in self.gaps
                if isinstance(gap.area, Polygon)
                and length_within([gap.area.exterior], band) > 0.4 * gap.area.length
            ]
        )
        shapely.prepare([rim, doorways])
        rooms = []
        for face in self.faces:
            point = face.representative_point()
            if self.solid.intersects(point) or doorways.intersects(point):
                continue
            if not (is_wall_thin(face) and shapely.dwithin(rim, face, 0.01)):
                rooms.append(face)
        return rooms

    @cached_property
    def shells(self) -> list[Polygon]:
        """The outlines of the buildings, largest first."""
        spots = shapely.MultiPoint([r.representative_point() for r in self.rooms if r.area > 1])
        shells = near(self._wholes, spots, 0)
        if len(shells) < 2:
            return shells
        # Rooms that are drawn one by one, and halls with a joint between them, are one building.
        whole = shapely.MultiPolygon(shells)
        between = polygons(grown(grown(whole, _WIDEST_JOINT / 2), -_WIDEST_JOINT / 2) - whole)
        joints = [grown(p, 1e-4) for p in between if len(near(shells, p, 1e-4)) > 1]
        return filled(joined(shells + joints))

    def rooms_in(self, shell: Polygon) -> list[Polygon]:
        shapely.prepare(shell)
        return [room for room in self.rooms if shell.contains(room.representative_point())]

    def thick_share(self, shell: Polygon) -> float:
        """How much of a building's edge is wall with a thickness."""
        return length_within([shell.exterior], grown(self.solid, 0.01)) / shell.exterior.length
