"""The free floor and the largest empty rectangles between obstacles."""

import numpy as np
import shapely

from flpdesigner.model import Project, Rect

# The work of finding free spaces grows with the cube of the obstacles, unless they stand in a grid.
# Ignoring the smaller ones errs safely.
LARGEST_OBSTACLES = 30
MOST_WORK = 300_000


def free_part(project: Project, rect: Rect) -> shapely.Geometry:
    """The rectangle less the occupied regions. Columns do not count: an area may enclose them."""
    taken = (region.rect for region in project.occupied if region.kind != "column")
    regions = shapely.union_all([shapely.box(r.x, r.y, r.right, r.top) for r in taken])
    return shapely.box(rect.x, rect.y, rect.right, rect.top).difference(regions)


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
    edges -= within.x, within.x, within.y, within.y
    left, right = (edges[:, :2] + np.array([slack, -slack])).clip(0, width).T
    bottom, top = (edges[:, 2:] + np.array([slack, -slack])).clip(0, height).T

    # For each upright strip from one obstacle to another, the tallest gap among those in its way.
    strips = np.meshgrid(np.unique([0, *right]), np.unique([*left, width]))
    start, end = (grid.reshape(-1, 1) for grid in strips)
    in_the_way = (left < end) & (right > start) & (left < right) & (bottom < top)
    covered = np.maximum.accumulate(np.where(in_the_way, top, 0), axis=1)
    below = np.where(in_the_way, bottom - np.pad(covered[:, :-1], ((0, 0), (1, 0))), 0)
    tallest = np.maximum(below.max(axis=1), height - covered[:, -1])

    spaces: list[tuple[float, float]] = []
    for space in sorted(zip((end - start).ravel().tolist(), tallest.tolist(), strict=True))[::-1]:
        if space[0] > 2 * slack and space[1] > (spaces[-1][1] if spaces else 2 * slack):
            spaces.append(space)
    return spaces
