"""Decides which openings in the inner walls become doorways. Lengths are in metres."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from flpdesigner.io.building.options import MarkKind
from flpdesigner.io.building.shapes import (
    LINE_THICKNESS,
    THICKEST_WALL,
    are_parallel,
    direction,
    grown,
    joined,
    near,
    parts,
    polygons,
    segments,
)
from flpdesigner.io.building.storey import Opening, Solids, Storey
from flpdesigner.io.tables.options import ChoiceNeeded

NARROWEST_DOOR = 0.55
# A wider gap is left open, so that aisles and departments may pass. A wider door is divided.
_WIDEST = {"door": 6.5, "gap": 6.5, "side gap": 2.0, "closed": np.inf}
# What is thicker, and ends short of a wall or far from another, is a pier or a counter.
_THICKEST = {"side gap": 0.45, "gap": 0.8}
_WIDEST_IN_MASONRY = 3
_MARKED_WIDTH = 1.0
_REACH = 0.5  # Of a mark, and of a door from the wall that it is drawn on.
_AT_A_JAMB = 0.2


def filling(opening: Opening) -> Polygon:
    """The piece of wall that would close the opening."""
    half = max(opening.thickness, LINE_THICKNESS) / 2
    return opening.line.buffer(half, cap_style="flat", join_style="mitre")


def in_pieces(opening: Opening, widest: float | None = None) -> list[Opening]:
    """A long opening as several, side by side, since a doorway is passed only in its middle."""
    count = math.ceil(opening.line.length / (widest or _WIDEST[opening.kind]))
    if count < 2:
        return [opening]
    start, *_, end = shapely.get_coordinates(opening.line)
    cuts = np.linspace(start, end, count + 1)
    return [opening._replace(line=LineString(cuts[i : i + 2])) for i in range(count)]


def either_side(opening: Opening) -> shapely.MultiPoint:
    """A point just before the opening, and one just behind it."""
    step = direction(opening.line)[::-1] * (1, -1) * (opening.thickness / 2 + 0.1)
    middle = np.array(opening.line.centroid.coords[0])
    return shapely.MultiPoint([middle + step, middle - step])


def with_marked_openings(storey: Storey, marks: Sequence[tuple[Point, MarkKind]]) -> list[Opening]:
    """The storey's openings, with those that the planner has opened, added or walled up."""
    openings = list(storey.openings)
    for point, kind in marks:
        if kind not in ("doorway", "wall"):
            continue
        hit = [i for i, opening in enumerate(openings) if opening.line.dwithin(point, _REACH)]
        for i in hit:
            openings[i] = openings[i]._replace(kind="door" if kind == "doorway" else "closed")
        if kind == "doorway" and not hit:
            openings.append(_new_door(storey, point))
    return openings


def _new_door(storey: Storey, point: Point) -> Opening:
    edges = shapely.linestrings(segments([*storey.walls, *polygons(storey.shell)]))
    edges = edges[shapely.length(edges) >= NARROWEST_DOOR]
    if not len(edges) or shapely.distance(edges, point).min() > 2 * _REACH:
        x, y = storey.squaring.to_file(np.array(point.coords[0]))
        text = f"there is no wall at {x:.10g}, {y:.10g} to open a doorway in"
        raise ChoiceNeeded(f"{storey.view.file}: {text}", "mark")
    edge = edges[shapely.distance(edges, point).argmin()]
    half = min(_MARKED_WIDTH, edge.length) / 2
    at = np.clip(edge.project(point), half, edge.length - half)
    return Opening(LineString([edge.interpolate(at - half), edge.interpolate(at + half)]), "door")


def doorways_among(
    openings: Sequence[Opening], floor: Any, walls: list[Polygon], others: list[Solids]
) -> tuple[list[Opening], list[Opening]]:
    """The openings within the floor that become doorways, and those that become wall."""
    within = grown(floor, -_AT_A_JAMB)
    shapely.prepare(within)
    inner = [o for o in openings if within.intersects(o.line.centroid)]
    inner = [o for o in inner if o.line.length <= _WIDEST[o.kind] or o.kind == "door"]
    inner = [o for o in inner if o.thickness <= _THICKEST.get(o.kind, np.inf) or _is_door_sized(o)]
    jambs = shapely.STRtree([*walls, floor.boundary, *(s for o in others for s in o.shapes)])
    doors = _joined_leaves([o for o in inner if o.kind == "door" and not o.thickness])
    doors = [door for door in doors if _has_jambs(door, jambs)]
    gaps = [o for o in inner if o.kind != "door" or o.thickness]
    solid = shapely.STRtree(walls)
    found = [_in_its_wall(o, solid) if o.kind == "door" else o for o in gaps + doors]
    # Where openings coincide, the one that knows most about itself counts.
    order = ("closed", "door", "gap", "side gap")
    ranked = sorted(found, key=lambda o: (order.index(o.kind), not o.thickness, o.line.length))
    found = [part for opening in _without_doubles(ranked) for part in in_pieces(opening)]
    spaces = polygons(grown(floor.difference(joined([*walls, *map(filling, found)])), -0.01))
    tree = shapely.STRtree(spaces)
    found = [o for o in found if o.kind in ("door", "closed") or _is_between_rooms(o, tree)]
    passable = [o for o in found if o.kind != "closed" and o.line.length >= NARROWEST_DOOR]
    return passable, [o for o in found if o not in passable]


def _is_door_sized(opening: Opening) -> bool:
    return opening.kind == "gap" and opening.line.length <= _WIDEST_IN_MASONRY


def _joined_leaves(doors: list[Opening]) -> list[Opening]:
    """One opening for the leaves of a double door, and for the several lines of one leaf."""
    if not doors:
        return []
    from scipy.cluster.hierarchy import DisjointSet

    lines = [door.line for door in doors]
    sets = DisjointSet(range(len(lines)))
    for i, j in shapely.STRtree(lines).query(np.array(lines, object), "dwithin", 0.12).T.tolist():
        if abs(direction(lines[i]) @ direction(lines[j])) > 0.99:
            sets.merge(i, j)
    whole = []
    for members in sets.subsets():
        own = [lines[i] for i in sorted(members)]
        longest = max(own, key=lambda line: line.length)
        start, along = np.array(longest.coords[0]), direction(longest)
        reach = (shapely.get_coordinates(own) - start) @ along
        ends = start + reach.min() * along, start + reach.max() * along
        whole.append(Opening(LineString(ends), "door"))
    return whole


def _in_its_wall(door: Opening, walls: Any) -> Opening:
    """The door in the middle of the wall that it is drawn on, if any, and as thick as that."""
    middle, across = np.array(door.line.centroid.coords[0]), direction(door.line)[::-1] * (1, -1)
    probe = LineString([middle - THICKEST_WALL * across, middle + THICKEST_WALL * across])
    pieces = (p for wall in walls.geometries[walls.query(probe)] for p in parts(probe & wall))
    if not (hit := near(list(pieces), door.line.centroid, _AT_A_JAMB / 2)):
        return door
    piece = min(hit, key=door.line.distance)
    if not 0 < piece.length < THICKEST_WALL:
        return door
    shift = np.array(piece.centroid.coords[0]) - middle
    return Opening(shapely.transform(door.line, lambda p: p + shift), "door", piece.length)


def _has_jambs(door: Opening, walls: Any) -> bool:
    ends = shapely.get_parts(door.line.boundary)
    return len(set(walls.query(ends, "dwithin", _AT_A_JAMB)[0])) == 2


def _without_doubles(ranked: list[Opening]) -> Iterator[Opening]:
    """The openings that neither cross nor lie along an earlier one."""
    tree, kept = shapely.STRtree([o.line for o in ranked]), set()
    for i, opening in enumerate(ranked):
        line = opening.line
        others = [ranked[k].line for k in tree.query(line, "dwithin", _REACH).tolist() if k in kept]
        if not any(_coincide(line, other) for other in others):
            kept.add(i)
            yield opening


def _coincide(line: LineString, other: LineString) -> bool:
    if not are_parallel(line, other):
        return bool(line.crosses(other))
    shared = other.buffer(_REACH, cap_style="flat").intersection(line).length
    return bool(shared > min(line.length, other.length) / 4)


def _is_between_rooms(opening: Opening, spaces: Any) -> bool:
    """Whether a gap leads to another space, rather than past the free end of a wall."""
    here, there = (set(spaces.query(p, "within").tolist()) for p in either_side(opening).geoms)
    return here != there
