"""Finds the openings in a drawing's walls: gaps, and doors drawn on them. Lengths are in metres."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.dxf.footprint import Footprint
from flpdesigner.io.building.dxf.gaps import Gap
from flpdesigner.io.building.shapes import (
    are_parallel,
    direction,
    grown,
    joined,
    length_within,
    near,
    segments,
)
from flpdesigner.io.building.storey import Opening, OpeningKind

_DOOR_PLAY = 0.4  # How far beside the middle of its gap a door may be drawn.
_FRAME_PLAY = 0.35  # Likewise a window.
_AT_A_JAMB = 0.2
_LARGEST_DOOR_SYMBOL = 3  # Square metres. More is the track of an overhead door.
_SHORTEST_LEAF = 0.25


def openings_in(found: Footprint, columns: Sequence[Any]) -> list[Opening]:
    sketch, gaps = found.sketch, found.walls.gaps
    gap_lines = shapely.STRtree([gap.line for gap in gaps])
    doors = [*_shut_leaves(found, gap_lines), *_door_lines(sketch.openings["door"], gap_lines)]
    trees = [
        shapely.STRtree(shapes)
        for shapes in (
            doors,
            shapely.linestrings(segments(sketch.openings["window"])),
            shapely.linestrings(segments(sketch.openings["opening"])),
            columns,
        )
    ]
    openings = []
    for gap in (gap for gap in gaps if gap.line.length > 0):
        around = [list(t.geometries[t.query(gap.line, "dwithin", _DOOR_PLAY)]) for t in trees]
        across = shapely.get_coordinates(gap.area) @ (direction(gap.line)[::-1] * (1, -1))
        thickness = float(np.ptp(across)) if isinstance(gap.area, Polygon) else 0
        openings.append(Opening(gap.line, _kind(gap, found.shell, *around), thickness))
    return openings + [Opening(door, "door") for door in doors]


def _shut_leaves(found: Footprint, gaps: Any) -> Iterator[LineString]:
    """Of each swing, the leaf that lies in a gap, or else the one that lies along a wall."""
    walls = shapely.STRtree(shapely.linestrings(segments(found.walls.lines)))

    def away(leaf: LineString, tree: Any) -> float:
        spots = shapely.line_interpolate_point(leaf, [0.5, 0.9], normalized=True)
        distances = tree.query_nearest(spots, return_distance=True, all_matches=False)[1]
        return float(max(distances, default=np.inf))

    for swing in found.sketch.swings:
        is_in_gap = min(away(leaf, gaps) for leaf in swing.leaves) <= _DOOR_PLAY / 2
        for tree in (gaps, walls) if is_in_gap else (walls,):
            leaf = min(swing.leaves, key=partial(away, tree=tree))
            beside = tree.geometries[tree.query(leaf.centroid, "dwithin", _DOOR_PLAY)]
            if along := [line for line in beside if are_parallel(line, leaf)]:
                leaf = _laid_on(min(along, key=leaf.centroid.distance), leaf)
                break
        yield leaf


def _laid_on(wall: LineString, leaf: LineString) -> LineString:
    start, along = np.array(wall.coords[0]), direction(wall)
    reach = (shapely.get_coordinates(leaf) - start) @ along
    return LineString(start + np.outer(reach, along))


def _door_lines(drawn: list[Any], gaps: Any) -> Iterator[LineString]:
    """The straight lines of doors, but for leaves that stand open at a gap."""
    areas = shapely.area(shapely.convex_hull(drawn))
    slim = [
        s for s, a in zip(drawn, areas, strict=True) if a < max(_LARGEST_DOOR_SYMBOL, s.length / 4)
    ]
    for line in shapely.linestrings(segments(slim)):
        beside = gaps.geometries[gaps.query(line, "dwithin", _AT_A_JAMB)]
        is_shut = not len(beside) or any(are_parallel(line, gap) for gap in beside)
        if line.length >= _SHORTEST_LEAF and is_shut:
            yield line


def _kind(
    gap: Gap, shell: Any, doors: list[Any], glass: list[Any], unnamed: list[Any], posts: list[Any]
) -> OpeningKind:
    """What fills a gap. Lines that may be a door's or a window's are a window in an outer wall."""
    line = gap.line
    if any(are_parallel(door, line) for door in near(doors, line.centroid, _DOOR_PLAY)):
        return "door"
    band = line.buffer(_FRAME_PLAY, cap_style="flat")
    fills = [length_within(glass, band), length_within([line], grown(joined(posts), 0.3))]
    if shell.exterior.distance(gap.area.centroid) <= _FRAME_PLAY + gap.area.area / line.length / 2:
        fills.append(length_within(unnamed, band) / 3)
    if max(fills) > line.length / 2:
        return "closed"
    return "gap" if gap.has_jambs else "side gap"
