"""Covers an area with rectangles, or finds the largest within it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from flpdesigner.io.building.shapes import polygons, segments, sides
from flpdesigner.model import Rect


def cover(shape: Polygon, step: float, most: int = 20) -> list[Rect]:
    """Rectangles that cover a shape: exactly, or in steps that each waste up to `step` squared.

    Every rectangle slows the search, so the steps grow until there are no more than `most`.
    """
    if _is_square(shape):
        return _fewest_strips(shape)
    while len(rects := _fewest_strips(shapely.union_all(list(_stepped(shape, step))))) > most:
        step *= 1.4
    return rects


def _is_square(shape: Polygon) -> bool:
    edges = segments([shape])
    return bool((edges[:, 0] == edges[:, 1]).any(axis=1).all())


def _stepped(shape: Polygon, step: float) -> Iterator[Polygon]:
    if _is_square(shape):
        yield shape
    elif shape.envelope.area - shape.area <= max(step**2, step * sides(shape)[1] / 20):
        yield shape.envelope
    else:
        halves = min((_halves(shape, axis) for axis in _axes_to_cut(shape)), key=_boxed_area)
        for half in halves:
            yield from _stepped(half, step)


def _axes_to_cut(shape: Polygon) -> list[int]:
    left, bottom, right, top = shape.bounds
    return [0, 1] if right - left >= top - bottom else [1, 0]


def _halves(shape: Polygon, axis: int) -> list[Polygon]:
    """The shape cut near its middle, along an edge if one is there, which saves a step."""
    low, high = list(shape.bounds), list(shape.bounds)
    middle, size = (low[axis] + low[axis + 2]) / 2, low[axis + 2] - low[axis]
    edges = segments([shape])[:, :, axis]
    levels = edges[(edges[:, 0] == edges[:, 1]) & (abs(edges[:, 0] - middle) < size / 4), 0]
    low[axis + 2] = high[axis] = min(levels, key=lambda x: abs(x - middle), default=middle)
    return polygons(shapely.intersection(shape, [shapely.box(*low), shapely.box(*high)]))


def _boxed_area(shapes: list[Polygon]) -> float:
    return float(f"{sum(shape.envelope.area for shape in shapes):.9g}")  # Ties stay ties.


def _fewest_strips(shape: Any) -> list[Rect]:
    edges = segments(polygons(shape))
    lying = [Rect(a, b, c - a, d - b) for a, b, c, d in _strips(edges)]
    standing = [Rect(b, a, d - b, c - a) for a, b, c, d in _strips(edges[:, :, ::-1])]
    return min(lying, standing, key=len)


def _strips(edges: np.ndarray) -> list[list[float]]:
    """The boxes of an upward sweep, in which a box grows as long as both its sides go on."""
    upright = edges[edges[:, 0, 0] == edges[:, 1, 0]]
    xs, lows, highs = upright[:, 0, 0], upright[:, :, 1].min(axis=1), upright[:, :, 1].max(axis=1)
    boxes: list[list[float]] = []
    open_boxes: dict[tuple[float, float, float], list[float]] = {}  # By left, right and top.
    for low, high in pairwise(np.unique([lows, highs]).tolist()):
        crossed = np.sort(xs[(lows <= low) & (highs >= high)]).tolist()
        for left, right in zip(crossed[::2], crossed[1::2], strict=True):
            box = open_boxes.pop((left, right, low), None)
            if box is None:
                boxes.append(box := [left, low, right, high])
            box[3] = high
            open_boxes[left, right, high] = box
    least = 1e-9 * np.ptp(edges)  # Rounding leaves slivers where a cut meets a corner.
    return [box for box in boxes if min(box[2] - box[0], box[3] - box[1]) > least]


def merged(rects: list[Rect], allowed: float) -> list[Rect]:
    """The rectangles, with two that touch replaced by their box where that adds little area."""
    boxes = {i: (r.x, r.y, r.right, r.top) for i, r in enumerate(rects)}
    held = [rect.area for rect in rects]  # The area that each box stands for.
    touching: list[set[int]] = [set() for _ in rects]
    shapes = np.array([*map(box_of, rects)], dtype=object)
    for i, k in shapely.STRtree(shapes).query(shapes, "dwithin", 1e-9).T.tolist():
        touching[i] |= {k} - {i}

    def around(i: int, k: int) -> tuple[float, float, float, float]:
        a, b = boxes[i], boxes[k]
        return min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])

    def waste(i: int, k: int) -> float:
        left, bottom, right, top = around(i, k)
        return (right - left) * (top - bottom) - held[i] - held[k]

    for limit in allowed / 16, allowed / 4, allowed:
        for i in list(boxes):
            while i in boxes and touching[i]:
                added, k = min((waste(i, k), k) for k in touching[i])
                if added > limit:
                    break
                boxes[i], held[i] = around(i, k), held[i] + held[k]
                del boxes[k]
                for other in touching[k]:
                    touching[other] = (touching[other] - {k}) | ({i} - {other})
                touching[i] = (touching[i] | touching[k]) - {i, k}
    return [Rect(a, b, c - a, d - b) for a, b, c, d in boxes.values()]


def box_of(rect: Rect) -> Polygon:
    return shapely.box(rect.x, rect.y, rect.right, rect.top)


def largest_within(area: Any) -> Rect | None:
    """The largest rectangle within an area whose edges are square."""
    xs, ys = (np.unique(values) for values in shapely.get_coordinates(area).T)
    middles = np.meshgrid((xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2)
    best, most = None, 0.0
    heights = np.zeros(max(len(xs) - 1, 0))
    for row, (low, high) in zip(shapely.contains_xy(area, *middles), pairwise(ys), strict=True):
        heights = np.where(row, heights + high - low, 0)
        for height in np.unique(heights[heights > 0]).tolist():
            runs = xs[np.flatnonzero(np.diff(np.r_[False, heights >= height, False]))]
            left, right = max(runs.reshape(-1, 2).tolist(), key=lambda run: run[1] - run[0])
            if (right - left) * height > most:
                most = (right - left) * height
                best = Rect(left, float(high) - height, right - left, height)
    return best
