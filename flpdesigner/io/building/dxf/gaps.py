"""Finds and closes the gaps in walls: a wall that ends is carried on until it meets another."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from flpdesigner.io.building.shapes import (
    THICKEST_WALL,
    filled,
    grown,
    is_narrower,
    near,
    outlines,
    parts,
    polygons,
    segments,
)

WIDEST_DOOR = 12.0  # Metres, between two ends of wall.
_TO_A_SIDE = 0.42  # Of that, from an end to the side of a wall, where a yard is as likely.
_BETWEEN_STUBS = 2.6
_HAIRLINE = 0.05
_AIM = 0.03  # By so much the lines on the two sides of a gap may miss each other.
_SHORTEST_WALL = 0.5  # Anything shorter may be a pilaster, or a line drawn too far.
_LONGEST_TICK = 0.12
_WIDEST_DOUBLE, _ABREAST = 0.65, 0.15  # Of the two lines at the open end of a double wall.
_ASIDE = 0.3  # How far out of line the two ends at a gap may be.
_ALONG, _ROUGHLY_ALONG = 0.98, 0.9  # Cosines.
_MOUTHS = (1.3, 2, 2.6, 3.2, 3.8, 4.4, 5.1)  # The widths to try, for a mouth without plain jambs.
_SMALLEST_POCKET, _MOST_OPEN = 4, 0.22  # Square metres, and the share of its edge that is mouth.
_PLUG_DEPTH = 0.2


class End(NamedTuple):
    """Where a wall stops, and which way it points."""

    point: np.ndarray
    direction: np.ndarray
    half: float  # Of the wall's thickness.
    is_stub: bool
    skew: float = 0  # How far one of its corners stands ahead of the point.

    @property
    def across(self) -> np.ndarray:
        return np.array([-self.direction[1], self.direction[0]])

    def corners(self, ahead: float, half: float) -> list[np.ndarray]:
        return [self.point + ahead * self.direction + side * self.across for side in (-half, half)]


class Gap(NamedTuple):
    """A stretch that is missing from a wall."""

    line: LineString  # From jamb to jamb.
    area: Any  # As thick as the wall; a line in a wall of one line.
    has_jambs: bool = False  # Whether it lies between two ends of wall.


def loose_ends(lines: Sequence[LineString]) -> list[End]:
    """The ends that meet no other line, of lines that are cut wherever they meet."""
    tips = [shapely.get_coordinates(line) for line in lines]
    tips += [points[::-1] for points in tips]
    if not tips:
        return []
    _, kind, count = np.unique(
        [t[0] for t in tips], axis=0, return_inverse=True, return_counts=True
    )
    ends = []
    for i in np.flatnonzero(count[kind] == 1).tolist():
        step = tips[i][0] - tips[i][1]
        is_stub = lines[i % len(lines)].length < _SHORTEST_WALL
        if lines[i % len(lines)].length > _LONGEST_TICK:
            ends.append(End(tips[i][0], step / np.hypot(*step), 0, is_stub))
    return ends


def mends(lines: Sequence[LineString]) -> list[LineString]:
    """Short lines over hairline gaps, and across the open ends of double walls."""
    ends = loose_ends(lines)
    if not ends:
        return []
    points = shapely.points([end.point for end in ends])
    pieces = shapely.linestrings(segments(lines))
    at, piece = shapely.STRtree(pieces).query(points, "dwithin", _HAIRLINE)
    links = shapely.shortest_line(points[at], pieces[piece])
    found, mended = [], set()
    for k in np.argsort(shapely.length(links), kind="stable").tolist():
        end, step = ends[at[k]], np.diff(shapely.get_coordinates(links[k]), axis=0)[0]
        if at[k] not in mended and step.any() and step @ end.direction > -0.8 * links[k].length:
            found.append(links[k])
            mended.add(at[k])
    pairs = shapely.STRtree(points).query(points, "dwithin", _WIDEST_DOUBLE).T.tolist()
    for i, j in sorted(pairs, key=lambda pair: points[pair[0]].distance(points[pair[1]])):
        first, second = ends[i], ends[j]
        abreast = abs((second.point - first.point) @ first.direction) < _ABREAST
        if (
            i < j
            and abreast
            and first.direction @ second.direction > _ALONG
            and not {i, j} & mended
        ):
            found.append(LineString([first.point, second.point]))
            mended |= {i, j}
    return found


def butt_ends(solid: Any) -> Iterator[End]:
    """The short edges at which a thick wall stops."""
    for shape in polygons(shapely.orient_polygons(shapely.simplify(solid, 0.004))):
        for ring in outlines([shape]):
            points = shapely.get_coordinates(ring)
            steps = np.diff(points, axis=0)
            lengths = np.hypot(*steps.T)
            units = steps / lengths[:, None]
            before, after = np.roll(units, 1, axis=0), np.roll(units, -1, axis=0)
            outward = units[:, ::-1] * (1, -1)
            is_end = ((before * outward).sum(axis=1) > _ROUGHLY_ALONG) & (
                (after * outward).sum(axis=1) < -_ROUGHLY_ALONG
            )
            flanks = np.maximum(np.roll(lengths, 1), np.roll(lengths, -1))
            for i in np.flatnonzero(is_end & (lengths <= THICKEST_WALL)).tolist():
                direction = before[i] if lengths[i - 1] == flanks[i] else -after[i]
                is_stub = flanks[i] < max(_SHORTEST_WALL, 1.5 * lengths[i])
                half, skew = (
                    abs(steps[i] @ axis) / 2 for axis in (direction[::-1] * (1, -1), direction)
                )
                yield End(points[i] + steps[i] / 2, direction, half, is_stub, skew)


def gaps_between(ends: list[End], walls: Sequence[Any], widest: float | None) -> list[Gap]:
    """The gaps from each end to the wall that it points at, if that is within a door's width."""
    if not ends:
        return []
    reach = widest or WIDEST_DOOR
    to_a_side = widest or _TO_A_SIDE * reach
    pieces = shapely.STRtree(shapely.linestrings(segments(walls)))
    tips = shapely.STRtree(shapely.points([end.point for end in ends]))
    gaps, missed, tried = [], [], set()
    # A stub is carried on too if a wall leads up to it, as to the pier between two gates.
    waiting = [(i, False) for i, end in enumerate(ends) if end.is_stub]
    waiting += [(i, True) for i, end in enumerate(ends) if not end.is_stub]
    while waiting:
        i, is_wall = waiting.pop()
        if i in tried:
            continue
        end = ends[i]
        tried |= {i} if is_wall else set()
        hit = _first_hit(end, pieces, reach if is_wall else min(reach, _BETWEEN_STUBS))
        if hit is not None:
            length = float((hit - end.point) @ end.direction)
            beyond = tips.query(shapely.Point(hit), "dwithin", 1.5 * THICKEST_WALL).tolist()
            met = [ends[k] for k in beyond if k != i and _lies_at(ends[k], hit)]
            faces_one = any(other.direction @ end.direction < -_ROUGHLY_ALONG for other in met)
            if faces_one or (is_wall and (met or length <= to_a_side)):
                gaps.append(_carried_on(end, length, hit)._replace(has_jambs=faces_one))
                waiting += [(k, True) for k in beyond if is_wall and _follows(ends[k], end)]
                continue
        if is_wall:
            missed.append(end)
    return gaps + list(_joined_in_pairs(missed, reach, to_a_side))


def _lies_at(end: End, point: np.ndarray) -> bool:
    return bool(np.hypot(*(end.point - point)) <= 2 * end.half + _ASIDE)


def _follows(stub: End, wall: End) -> bool:
    aside = abs((stub.point - wall.point) @ wall.across)
    return bool(stub.is_stub and stub.direction @ wall.direction > _ALONG and aside < _ASIDE)


def _first_hit(end: End, pieces: Any, reach: float) -> np.ndarray | None:
    half = max(end.half - 0.002, end.half / 2) or _AIM
    start = end.skew + (0.0045 if end.half else 1e-4)  # Clear of its own edge.
    path = Polygon([*end.corners(start, half), *end.corners(reach + 1e-3, half)[::-1]])
    met = shapely.intersection(pieces.geometries[pieces.query(path, "intersects")], path)
    points = shapely.get_coordinates(met)
    return points[((points - end.point) @ end.direction).argmin()] if len(points) else None


def _carried_on(end: End, length: float, hit: np.ndarray) -> Gap:
    far = end.point + length * end.direction
    line = LineString([end.point, far])
    if not end.half:
        return Gap(line, LineString([end.point, far, hit]))
    # It begins and ends just within the walls, whose ends are seldom quite square.
    back, on = -end.skew - 0.005, length + 0.005
    return Gap(line, Polygon([*end.corners(back, end.half), *end.corners(on, end.half)[::-1]]))


def _joined_in_pairs(ends: list[End], reach: float, to_a_corner: float) -> Iterator[Gap]:
    """The gaps between ends that miss each other: at an open corner, out of line, or on a curve."""
    if not ends:
        return
    points = shapely.points([end.point for end in ends])
    pairs = shapely.STRtree(points).query(points, "dwithin", reach).T.tolist()
    used: set[int] = set()
    for i, j in sorted(pairs, key=lambda pair: points[pair[0]].distance(points[pair[1]])):
        if i >= j or {i, j} & used:
            continue
        first, second = ends[i], ends[j]
        step = second.point - first.point
        if abs(first.direction @ second.direction) < 0.5:
            lengths = np.linalg.solve(np.c_[first.direction, -second.direction], step)
            if lengths.min() < -_ASIDE or lengths.max() > to_a_corner:
                continue
            for end, length in (
                (first, lengths[0] + second.half),
                (second, lengths[1] + first.half),
            ):
                if length > 0:
                    yield _carried_on(end, length, first.point + lengths[0] * first.direction)
        elif min(step @ first.direction, -step @ second.direction) > 0.8 * np.hypot(*step):
            corners = [*first.corners(0, first.half), *second.corners(0, second.half)]
            yield Gap(
                LineString([first.point, second.point]),
                shapely.multipoints(corners).convex_hull,
                True,
            )
        else:
            continue
        used |= {i, j}


def mouths(built: Any, widest: float | None) -> Iterator[Gap]:
    """The narrow ways from outside into areas that are otherwise walled in, whatever their jambs.

    Growing what is `built` and shrinking it again plugs such a way, and leaves the area as a hole.
    """
    for width in (w for w in _MOUTHS if w <= (widest or np.inf) + 0.1):
        for closed in polygons(grown(grown(built, width / 2), -width / 2)):
            pockets = [p for p in map(Polygon, closed.interiors) if p.area >= _SMALLEST_POCKET]
            if not pockets:
                continue
            fills = polygons(grown(closed.difference(built), -0.002))
            plugs = near([grown(fill, 0.004) for fill in fills], closed.exterior, 0)
            for pocket in pockets:
                own = near(plugs, pocket, 0)
                edges = shapely.line_merge(shapely.intersection(own, closed.exterior))
                if not own or shapely.length(edges).sum() > _MOST_OPEN * pocket.length:
                    continue
                for plug, edge in zip(own, edges, strict=True):
                    longest = max(parts(edge), key=lambda part: part.length)
                    line = LineString(shapely.get_coordinates(longest)[[0, -1]])
                    is_deep = not is_narrower(plug, min(THICKEST_WALL, 0.9 * line.length))
                    area = plug & grown(line, _PLUG_DEPTH) if is_deep else plug
                    yield from (Gap(line, part, True) for part in polygons(area))
                built = shapely.union_all(filled(shapely.union_all([built, *own])))
