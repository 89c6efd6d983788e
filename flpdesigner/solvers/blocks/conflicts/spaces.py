"""The free floor and the largest empty rectangles between obstacles."""

from collections.abc import Sequence

import numpy as np
import shapely

from flpdesigner.model import Project, Rect
from flpdesigner.model.building.obstacles import boxes_of, near_pairs, rect_of
from flpdesigner.model.building.spaces import Space
from flpdesigner.model.floor_use import union_of

# The work of finding free spaces grows with the cube of the obstacles, unless they stand in a grid.
# Ignoring the smaller ones errs safely.
LARGEST_OBSTACLES = 30
MOST_WORK = 300_000


def free_area(project: Project, rect: Rect) -> float:
    """The free floor within the rectangle. Columns count as free: an area may enclose them."""
    shapes = [space.shape for space in project.building.spaces]
    return (
        float(shapely.area(shapely.intersection(shapes, union_of([rect]))).sum()) if shapes else 0
    )


def free_sizes(
    spaces: Sequence[Space], obstacles: list[Rect], slack: float
) -> list[tuple[float, float]]:
    """The sizes of the largest empty rectangles in any of the spaces, with these obstacles too."""
    within = [[rect_of(box) for box in space.cutouts] for space in spaces]
    for i, k in near_pairs(boxes_of(space.rect for space in spaces), boxes_of(obstacles), 0):
        within[i].append(obstacles[k])
    found = (free_spaces(s.rect, taken, slack) for s, taken in zip(spaces, within, strict=True))
    # The checker forgives by the size of the sheet, which may be much larger than a room.
    return _largest([(w + slack, h + slack) for sizes in found for w, h in sizes], slack)


def free_spaces(within: Rect, obstacles: list[Rect], slack: float) -> list[tuple[float, float]]:
    """The sizes of the largest empty rectangles; none is both narrower and lower than another."""
    width, height = within.width, within.height
    if not obstacles:
        return [(width, height)]
    if (
        len({r.x for r in obstacles}) * len({r.right for r in obstacles}) * len(obstacles)
        > MOST_WORK
    ):
        obstacles = sorted(obstacles, key=lambda rect: -rect.area)[:LARGEST_OBSTACLES]
    edges = np.array([(r.x, r.right, r.y, r.top) for r in sorted(obstacles, key=lambda r: r.y)])
    edges = edges - (within.x, within.x, within.y, within.y)
    left, right = (edges[:, :2] + np.array([slack, -slack])).clip(0, width).T
    bottom, top = (edges[:, 2:] + np.array([slack, -slack])).clip(0, height).T

    # For each upright strip from one obstacle to another, the tallest gap among those in its way.
    strips = np.meshgrid(np.unique([0, *right]), np.unique([*left, width]))
    start, end = (grid.reshape(-1, 1) for grid in strips)
    in_the_way = (left < end) & (right > start) & (left < right) & (bottom < top)
    covered = np.maximum.accumulate(np.where(in_the_way, top, 0), axis=1)
    below = np.where(in_the_way, bottom - np.pad(covered[:, :-1], ((0, 0), (1, 0))), 0)
    tallest = np.maximum(below.max(axis=1), height - covered[:, -1])

    return _largest(list(zip((end - start).ravel().tolist(), tallest.tolist(), strict=True)), slack)


def _largest(sizes: list[tuple[float, float]], slack: float) -> list[tuple[float, float]]:
    kept: list[tuple[float, float]] = []
    for size in sorted(sizes, reverse=True):
        if size[0] > 2 * slack and size[1] > (kept[-1][1] if kept else 2 * slack):
            kept.append(size)
    return kept
