"""Tells door swings, axes, dimensions, paving and columns from walls. Lengths are in metres."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Point, affinity

from flpdesigner.io.building.shapes import hull, is_column, segments, sides

_LEAF = (0.5, 3.1)  # The widths of a door's leaf.
_HINGE_PLAY = 0.15
_AJAR = 0.8  # Radians. A shorter arc shows its centre too poorly to be trusted before its leaf.
_SHORTEST_AXIS = 4
_LONGEST_EXTENSION = 6
_FIGURE = re.compile(r"""\d[\d.,'"/ -]*(mm|cm|m)?""")
_OVERSHOOT = 0.45  # An axis runs further than this past the walls; a careless wall does not.

_WIDEST_TILE, _FEWEST_JOINTS = 2.05, 12
_COLUMN_SPACING, _IN_LINE = 2.9, 0.15  # The least between columns, and the most beside their row.


class Swing(NamedTuple):
    """The arc that a door's leaf sweeps."""

    hinge: np.ndarray
    ends: np.ndarray  # Of the arc: one where the door is shut, one where it is open.
    radius: float

    @property
    def leaves(self) -> list[LineString]:
        return [LineString([self.hinge, end]) for end in self.ends]


def without_swings(shapes: Sequence[Any]) -> tuple[list[Any], list[Swing]]:
    """The other shapes, and the swings: arcs with a leaf, or about a point on a wall."""
    tree = shapely.STRtree(shapes)
    swings, gone = [], set()
    for i, shape in enumerate(shapes):
        if (arc := _arc(shape)) is None:
            continue
        at_ends = tree.query(shapely.multipoints(arc.ends), "dwithin", _HINGE_PLAY).tolist()
        by_leaf = [_hinged_on(shapes[k], arc) for k in at_ends]
        is_ajar = shape.length < _AJAR * arc.radius
        for swing in [*by_leaf, arc] if is_ajar else [arc, *by_leaf]:
            if swing and _LEAF[0] <= swing.radius <= _LEAF[1]:
                at_hinge = tree.query(Point(swing.hinge), "dwithin", _HINGE_PLAY).tolist()
                if at_hinge:
                    swings.append(swing)
                    gone |= {i, *(k for k in at_hinge if _is_leaf(shapes[k], swing))}
                    break
    return [shape for i, shape in enumerate(shapes) if i not in gone], swings


def _arc(shape: Any) -> Swing | None:
    """The line's arc, if it has one no larger than a door's. The leaf may be part of the line."""
    if not isinstance(shape, LineString) or shapely.get_num_points(shape) < 5:
        return None
    if shape.length > 4 * _LEAF[1]:
        return None
    points = shapely.get_coordinates(shape)
    steps = np.hypot(*np.diff(points, axis=0).T)
    short = np.flatnonzero(steps <= 2 * np.median(steps))
    points = points[short[0] : short[-1] + 2]
    if len(points) < 5 or (points[0] == points[-1]).all():
        return None
    local = points - points[0]
    fit = np.linalg.lstsq(np.c_[2 * local, np.ones(len(local))], (local**2).sum(axis=1))[0]
    radii = np.hypot(*(local - fit[:2]).T)
    radius, sweep = float(radii.mean()), LineString(points).length
    if radius <= _LEAF[1] and np.ptp(radii) < radius / 30 + 0.01 and sweep < 3.3 * radius:
        return Swing(points[0] + fit[:2], points[[0, -1]], radius)
    return None


def _hinged_on(line: Any, arc: Swing) -> Swing | None:
    """The swing with this line as its leaf, for an arc that was drawn by eye, off its hinge."""
    points = shapely.get_coordinates(line)
    if len(points) != 2:
        return None
    tip, hinge = sorted(points, key=lambda point: np.hypot(*(arc.ends - point).T).min())
    outwards = (tip - hinge) @ (tip - arc.hinge) > 0.85 * line.length * arc.radius
    is_at_the_end = np.hypot(*(arc.ends - tip).T).min() < _HINGE_PLAY
    return Swing(hinge, arc.ends, line.length) if outwards and is_at_the_end else None


def _is_leaf(shape: Any, swing: Swing) -> bool:
    points = shapely.get_coordinates(shape)
    nearest, *_, reach = np.sort(np.hypot(*(points - swing.hinge).T))
    at_an_end = shapely.dwithin(shape, shapely.multipoints(swing.ends), _HINGE_PLAY)
    is_slim = shape.convex_hull.area < 0.08 * swing.radius
    return bool(at_an_end and is_slim and max(nearest, abs(reach - swing.radius)) <= _HINGE_PLAY)


def without_axes(shapes: Sequence[Any], *, among_walls: bool = True) -> list[Any]:
    """The shapes but for axes and section lines, which cross others and run on past them."""
    tree = shapely.STRtree(shapes)
    found: dict[int, list[int]] = {}
    for i, line in enumerate(shapes):
        if shapely.get_num_points(line) != 2 or line.length < _SHORTEST_AXIS:
            continue
        at_ends = set(tree.query(line.boundary, "dwithin", _OVERSHOOT).tolist()) - {i}
        if all(_is_bubble(shapes[k]) for k in at_ends) and len(tree.query(line, "crosses")) > 1:
            found[i] = [i, *at_ends]
    suspects = {k for group in found.values() for k in group}
    rest = hull([shape for i, shape in enumerate(shapes) if i not in suspects])
    if among_walls and rest.area < hull([shapes[i] for i in found]).area / 4:
        # Without a bubble they are the walls themselves, drawn past their corners.
        found = {i: group for i, group in found.items() if len(group) > 1}
    rest = rest.buffer(_OVERSHOOT)
    gone = {k for i, group in found.items() if not rest.covers(shapes[i]) for k in group}
    return [shape for i, shape in enumerate(shapes) if i not in gone]


def without_dimensions(shapes: Sequence[Any], texts: Sequence[tuple[str, Point]]) -> list[Any]:
    """The shapes but for exploded dimensions: lines with a figure, across short loose lines."""
    tree = shapely.STRtree(shapes)

    def is_extension(k: int) -> bool:
        line = shapes[k]
        if shapely.get_num_points(line) != 2 or line.length > _LONGEST_EXTENSION:
            return False
        return len(tree.query(shapely.get_parts(line.boundary), "dwithin", 0.02)[0]) < 4

    gone: set[int] = set()
    for _, at in (item for item in texts if _FIGURE.fullmatch(item[0].strip())):
        for i in tree.query_nearest(at, max_distance=1).tolist():
            if shapely.get_num_points(shapes[i]) == 2:
                crossing = tree.query(shapes[i], "dwithin", 0.01).tolist()
                across = {k for k in crossing if hull([shapes[k], shapes[i]]).area > 1e-3}
                if len(across) > 1 and all(map(is_extension, across)):
                    gone |= {i, *across}
    return [shape for i, shape in enumerate(shapes) if i not in gone]


def _is_bubble(shape: Any) -> bool:
    return bool(shape.is_closed and shapely.get_num_points(shape) > 8 and sides(shape)[1] < 2.5)


def are_columns(shapes: Sequence[Any]) -> bool:
    """Whether a layer holds mostly small shapes of few sizes, far apart and in rows."""
    columns = [shape for shape in shapes if is_column(shape)]
    if len(columns) < max(2, 0.8 * len(shapes)) or max(sides(s)[1] for s in shapes) > 3:
        return False
    sizes = Counter(round(sides(shape)[1], 2) for shape in columns)
    centres = shapely.points(
        np.unique(shapely.get_coordinates(shapely.centroid(columns)).round(1), axis=0)
    )
    _, apart = shapely.STRtree(centres).query_nearest(centres, exclusive=True, return_distance=True)
    if not len(apart) or len(sizes) > 1 + len(columns) / 4 or np.median(apart) < _COLUMN_SPACING:
        return False
    points = shapely.get_coordinates(centres)
    in_rows = [(abs(points - point).min(axis=1) <= _IN_LINE).sum() > 1 for point in points]
    return bool(np.mean(in_rows) > 0.75)


def is_pattern(shapes: Sequence[Any]) -> bool:
    """Whether most lines are evenly and closely spaced, as the joints of paving or tiles are."""
    edges = segments(shapes)
    steps = edges[:, 1] - edges[:, 0]
    lengths, angles = np.hypot(*steps.T), np.degrees(np.arctan2(*steps.T[::-1])).round() % 180
    regular = 0.0
    for angle in np.argsort(-np.bincount(angles.astype(int), lengths, 180))[:2]:
        along = angles == angle
        if along.sum() > _FEWEST_JOINTS:
            dx, dy = steps[along][lengths[along].argmax()] / lengths[along].max()
            spacings = np.diff(np.unique((edges[along, 0] @ (-dy, dx)).round(2)))
            usual = np.median(spacings) if len(spacings) >= _FEWEST_JOINTS else np.inf
            if usual <= _WIDEST_TILE and (abs(spacings - usual) < 0.03).mean() > 0.75:
                regular += lengths[along].sum()
    return bool(regular > 0.7 * lengths.sum())


def leaf_width(shapes: Sequence[Any]) -> float | None:
    """The median radius of the quarter circles among doors' lines, in whatever unit they have."""
    arcs = (_arc(affinity.scale(s, 1 / s.length, 1 / s.length)) for s in shapes)
    radii = [
        arc.radius * shape.length
        for shape, arc in zip(shapes, arcs, strict=True)
        if arc and abs(np.hypot(*np.subtract(*arc.ends)) / arc.radius - np.sqrt(2)) < 0.1
    ]
    return float(np.median(radii)) if len(radii) > 1 else None
