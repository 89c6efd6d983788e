"""Settles a storey: applies the planner's marks, and works out its floor, walls and doorways.

Lengths are in metres.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Point, Polygon

from flpdesigner.io.building.options import BuildingOptions, Mark
from flpdesigner.io.building.settling.circulation import (
    corridor_mouths,
    with_corridors,
    without_gaps_in_corridors,
)
from flpdesigner.io.building.settling.openings import doorways_among, filling, with_marked_openings
from flpdesigner.io.building.shapes import (
    LINE_THICKNESS,
    THICKEST_WALL,
    clipped,
    filled,
    grown,
    interior,
    joined,
    polygons,
    segments,
)
from flpdesigner.io.building.squaring import straightened
from flpdesigner.io.building.storey import Face, Opening, Storey, Use
from flpdesigner.io.tables.options import ChoiceNeeded

_ON_THE_FLOOR = "room", "corridor", "solid"


class SettledStorey(NamedTuple):
    """A storey as it will be imported. Its `walls` fill its `doorways`, which are cut later."""

    storey: Storey
    floor: Any
    faces: list[Face]
    walls: list[Polygon]
    openings: list[Opening]  # All that were drawn or marked.
    doorways: list[Opening]


def settle(storey: Storey, options: BuildingOptions, marks: Sequence[Mark]) -> SettledStorey:
    spots = [(storey.squaring.point(mark.point), mark.kind) for mark in marks]
    uses: list[tuple[Point, Use]] = [(at, k) for at, k in spots if k != "doorway" and k != "wall"]
    outline = _drawn_outline(storey, options)
    faces = _taken_in(storey, options, outline)
    # A room and a corridor may be parts of one face, so they are told apart only below.
    faces = _marked(faces, [(at, "room" if use == "corridor" else use) for at, use in uses])
    floor = _floor(storey, faces, outline)
    walls = _walls(storey, faces, floor)
    openings = with_marked_openings(storey, spots)
    if not options.inner_walls:
        return SettledStorey(storey, floor, faces, [], openings, [])
    solids = [face.shape for face in faces if face.use == "solid"]
    solids += [s for part in storey.obstructions if part.kind != "column" for s in part.shapes]
    doorways, closed = doorways_among(openings, floor, walls, storey.obstructions)
    standing = storey.machines if options.machines else []
    unwalled = floor.difference(joined([*walls, *solids, *map(filling, closed)]))

    def with_circulation(doorways: list[Opening]) -> tuple[list[Face], Any]:
        free = unwalled.difference(joined([*map(filling, doorways)]))
        return _marked(with_corridors(faces, free, doorways, standing), uses), free

    sorted_faces, free = with_circulation(doorways)
    if len(needed := without_gaps_in_corridors(doorways, sorted_faces)) < len(doorways):
        sorted_faces, free = with_circulation(needed)
    doorways = needed + corridor_mouths(sorted_faces, free)
    walls = clipped(polygons(joined([*walls, *map(filling, doorways + closed)])), floor)
    return SettledStorey(storey, floor, sorted_faces, walls, openings, doorways)


def _drawn_outline(storey: Storey, options: BuildingOptions) -> Polygon | None:
    if not options.corners:
        return None
    corners = storey.squaring.from_file(np.array(options.corners))
    if len(corners) < 3 or not (areas := filled(straightened(corners))):
        raise ChoiceNeeded(f"{storey.view.file}: the outline that was drawn has no area", "inside")
    return areas[0]


def _taken_in(storey: Storey, options: BuildingOptions, outline: Polygon | None) -> list[Face]:
    """The faces, with those outside that the planner's outline or list of rooms leaves out."""
    if outline is None and not options.rooms:
        return storey.faces
    rooms = [face.shape for face in storey.faces if face.use != "wall"]
    points = [storey.squaring.point(point) for point in options.rooms]
    for point, (x, y) in zip(points, options.rooms, strict=True):
        if not shapely.intersects(rooms, point).any():
            text = f"the point {x:.10g}, {y:.10g} lies in no room that walls enclose"
            raise ChoiceNeeded(f"{storey.view.file}: {text}", "inside")
    if outline is None:
        wanted = shapely.multipoints(points)
        return [
            face._replace(use="room" if face.shape.intersects(wanted) else "outside")
            for face in storey.faces
            if face.use != "wall"
        ]
    faces = [
        face._replace(shape=part, use="room" if face.use == "outside" else face.use)
        for face in storey.faces
        for part in clipped([face.shape], outline)
    ]
    rest = outline.difference(joined([face.shape for face in faces]))
    return faces + [Face(part, "room") for part in clipped([rest], outline)]


def _marked(faces: list[Face], uses: list[tuple[Point, Use]]) -> list[Face]:
    """The faces with the uses that are marked in them. The last mark in a face counts."""
    faces, tree = list(faces), shapely.STRtree([face.shape for face in faces])
    for point, use in uses:
        for i in tree.query(point, "intersects").tolist():
            faces[i] = faces[i]._replace(use=use)
    return faces


def _floor(storey: Storey, faces: list[Face], outline: Polygon | None) -> Any:
    kept = [face.shape for face in faces if face.use in _ON_THE_FLOOR]
    if not kept:
        raise ChoiceNeeded(f"{storey.view.file}: no room is left on the floor", "mark")
    added = [grown(s, THICKEST_WALL / 2) for s in kept if not storey.shell.intersects(s.centroid)]
    floor = outline or shapely.MultiPolygon(interior(kept, joined([storey.shell, *added])))
    outside = joined([face.shape for face in faces if face.use == "outside"])
    if not (parts := clipped([floor.difference(outside)], floor)):
        raise ChoiceNeeded(f"{storey.view.file}: no room is left on the floor", "mark")
    return shapely.MultiPolygon(parts)


def _walls(storey: Storey, faces: list[Face], floor: Any) -> list[Polygon]:
    """The walls that stand on the floor. Those of one line get a thickness."""
    inner = grown(floor, -2 * LINE_THICKNESS)
    shapely.prepare(inner)
    lines = [w for w in storey.walls if not isinstance(w, Polygon)]
    pieces = shapely.linestrings(segments(lines))
    bands = [grown(piece, LINE_THICKNESS / 2) for piece in pieces if inner.intersects(piece)]
    thick = joined([wall for wall in storey.walls if isinstance(wall, Polygon)])
    was_wall = {id(face.shape) for face in storey.faces if face.use == "wall"}
    freed = [f.shape for f in faces if id(f.shape) in was_wall and f.use != "wall"]
    return clipped(polygons(joined([thick.difference(joined(freed)), *bands])), floor)
