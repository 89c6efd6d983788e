"""The rectangles that cover an area."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from flpdesigner.io.building.shapes import polygons, segments, sides
from flpdesigner.model import Rect


def cover(shape: Polygon, step: float, most: int = 20) -> list[Rect]:
    """Exact if the shape's edges are square; else in steps that each waste up to `step` squared.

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
    """Cut near the middle, along an edge if one is there, which saves a step."""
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
    """Sweep upwards; a box grows for as long as both its sides go on."""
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
    """Fewer rectangles: two that touch become the box around them, if that adds little area."""
    boxes = np.array([(r.x, r.y, r.right, r.top) for r in rects]).reshape(-1, 4)
    spent = np.zeros(len(boxes))  # What earlier merges have added to each.
    alive = np.ones(len(boxes), dtype=bool)
    for limit in allowed / 16, allowed / 4, allowed:
        for i in range(len(boxes)):
            while alive[i]:
                around = np.c_[
                    np.minimum(boxes[i], boxes)[:, :2], np.maximum(boxes[i], boxes)[:, 2:]
                ]
                shared = np.minimum(boxes[i], boxes)[:, 2:] - np.maximum(boxes[i], boxes)[:, :2]
                areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
                added = (around[:, 2:] - around[:, :2]).prod(axis=1) - areas - areas[i]
                added += shared.clip(0).prod(axis=1) + spent + spent[i]
                added[~alive | (shared.min(axis=1) < -1e-9)] = added[i] = np.inf
                if added[k := added.argmin()] > limit:
                    break
                boxes[i], spent[i], alive[k] = around[k], added[k], False
    return [Rect(a, b, c - a, d - b) for a, b, c, d in boxes[alive].tolist()]
