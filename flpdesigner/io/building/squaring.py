"""Turns a drawing square to its walls, and straightens what is nearly square."""

import bisect
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from flpdesigner.io.building.shapes import segments

_SAME_DIRECTION = 0.5  # Degrees.
_SNAP_DISTANCE = 0.008  # Metres.
_SHORTEST_EDGE = 0.08


def main_direction(shapes: Sequence[Any]) -> float:
    """By how many degrees, from -45 to 45, the greatest length of wall is turned from the axes."""
    edges = segments(shapes)
    dx, dy = (edges[:, 1] - edges[:, 0]).T
    angles, lengths = _folded(np.degrees(np.arctan2(dy, dx))), np.hypot(dx, dy)
    totals = np.bincount(np.round(angles * 4).astype(int) % 360, lengths, 360)
    totals = totals + np.roll(totals, 1) + np.roll(totals, -1)
    if totals.max() < lengths.sum() / 10 or totals[0] > 0.999 * totals.max() > 2 * totals[2]:
        peak = 0.0  # A round building has no direction, and a tie goes to the drawing's own.
    else:
        peak = float(totals.argmax()) / 4
    offsets = _folded(angles - peak)
    along = np.flatnonzero(abs(offsets) <= _SAME_DIRECTION)
    if lengths[along].sum() < lengths.sum() / 10:
        return 0
    # The median is exact where most walls are, and long walls show their direction best.
    along = along[np.argsort(offsets[along])]
    weights = np.cumsum(lengths[along] ** 2)
    angle = float(_folded(peak + offsets[along[np.searchsorted(weights, weights[-1] / 2)]]))
    return 0 if abs(angle) < 0.01 else round(angle, 7)


def _folded(degrees: Any) -> Any:
    return (degrees + 45) % 90 - 45


def turning(degrees: float) -> np.ndarray:
    """The matrix that turns rows of points back by the angle."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, -sin], [sin, cos]])


class EdgeLines:
    """The x and y on which edges lie. Points within a few millimetres snap to them."""

    def __init__(self, shapes: Sequence[Any]) -> None:
        edges = segments(shapes)
        self._lines = [_lines(edges, axis) for axis in (0, 1)]

    def snapped(self, points: np.ndarray) -> np.ndarray:
        points = points.copy()
        for values, lines in zip(points.T, self._lines, strict=True):
            if len(lines):
                nearest = lines[np.searchsorted((lines[1:] + lines[:-1]) / 2, values)]
                np.copyto(values, nearest, where=abs(nearest - values) <= _SNAP_DISTANCE)
        return points.round(6)


def _lines(edges: np.ndarray, axis: int) -> np.ndarray:
    """The sorted coordinates of the edges square to the axis; of two close ones, the longer."""
    size = abs(edges[:, 1] - edges[:, 0])
    across, along = size[:, axis], size[:, 1 - axis]
    square = (across <= 2 * _SNAP_DISTANCE) & (across < along / 50) & (along >= _SHORTEST_EDGE)
    lines: list[float] = []
    for line in edges[square, :, axis].mean(axis=1)[np.argsort(-along[square])].tolist():
        at = bisect.bisect(lines, line)
        if all(abs(line - other) > _SNAP_DISTANCE for other in lines[max(at - 1, 0) : at + 1]):
            lines.insert(at, line)
    return np.array(lines)


def straightened(corners: np.ndarray) -> Any:
    """An outline drawn by hand, with the edges that are within two degrees of square made so."""
    corners = corners.copy()
    for i in [*range(len(corners)), 0]:
        pair = [i, (i + 1) % len(corners)]
        size = abs(corners[pair[1]] - corners[i])
        if size.min() < size.max() * math.tan(math.radians(2)):
            corners[pair[1], size.argmin()] = corners[i, size.argmin()]
    return shapely.make_valid(shapely.Polygon(corners))
