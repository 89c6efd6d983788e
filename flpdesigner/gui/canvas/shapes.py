"""The rectangles that a department may take, and the small geometry of editing them."""

import math
from collections.abc import Iterable
from dataclasses import replace

from flpdesigner.model import Department, Project, Rect, Rows
from flpdesigner.model.floor import nearest_size
from flpdesigner.model.geometry import Point

# Which edges a handle moves: -1 the left or bottom one, 1 the right or top one, 0 neither.
Handle = tuple[int, int]
HANDLES: tuple[Handle, ...] = ((-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0))
SIDE_HANDLES = HANDLES[4:]  # South, east, north and west.

LONGEST_ASPECT = 100  # Keeps a department without limits from collapsing under the pointer.


def handle_point(rect: Rect, handle: Handle) -> Point:
    x, y = rect.centre
    return x + handle[0] * rect.width / 2, y + handle[1] * rect.height / 2


def point_within(point: Point, rect: Rect) -> Point:
    return min(max(point[0], rect.x), rect.right), min(max(point[1], rect.y), rect.top)


def anchored(rect: Rect, handle: Handle, width: float, height: float) -> Rect:
    """`rect` at a new size, with the side or corner opposite the handle left where it is."""
    x, y = handle_point(rect, (-handle[0], -handle[1]))
    return Rect.around(x + handle[0] * width / 2, y + handle[1] * height / 2, width, height)


def stretched(rect: Rect, handle: Handle, to: Point, least: float) -> tuple[float, float]:
    """The width and height of `rect` once the handle is pulled to a point."""
    x, y = handle_point(rect, (-handle[0], -handle[1]))
    width = max((to[0] - x) * handle[0], least) if handle[0] else rect.width
    height = max((to[1] - y) * handle[1], least) if handle[1] else rect.height
    return width, height


def pulled_size(project: Project, department: Department, ratio: float) -> tuple[float, float]:
    longest = department.max_aspect or LONGEST_ASPECT
    return nearest_size(project, department, min(max(ratio, 1 / longest), longest))


def first_rect(project: Project, name: str, centre: Point) -> Rect:
    """The rectangle of a department that has none yet: as square as it may be."""
    department = project.department(name)
    rect = Rect.around(*centre, *nearest_size(project, department, 1))
    return rect if project.rows else department.facing(rect)


def can_reshape(project: Project, name: str) -> bool:
    return project.rows is None and project.department(name).area is not None


def can_rotate(project: Project, name: str) -> bool:
    department = project.department(name)
    return project.rows is None and (department.area is not None or department.rotatable)


def in_rows(rect: Rect, rows: Rows | None) -> Rect:
    """The rectangle moved to the nearest whole rows; in block mode, as it is."""
    if rows is None:
        return rect
    span = min(max(round(rect.height / rows.pitch), 1), rows.count)
    row = min(max(round(rect.y / rows.pitch), 0), rows.count - span)
    return Rect(rect.x, row * rows.pitch, rect.width, span * rows.pitch)


def overlap(a: Rect, b: Rect) -> Rect | None:
    x, y = max(a.x, b.x), max(a.y, b.y)
    width, height = min(a.right, b.right) - x, min(a.top, b.top) - y
    touching = min(width, height) <= 1e-6 * min(a.width, a.height)
    return None if touching else Rect(x, y, width, height)


def spanned(a: Point, b: Point, least: float) -> Rect | None:
    """The rectangle between two corners, unless a side is shorter than `least`."""
    width, height = abs(a[0] - b[0]), abs(a[1] - b[1])
    if min(width, height) < least:
        return None
    return tidy(Rect(min(a[0], b[0]), min(a[1], b[1]), width, height))


def tidy(rect: Rect) -> Rect:
    """The rectangle without rounding error, so that the tables show 0.3 for 3 × 0.1."""
    digits = 11 - math.floor(math.log10(max(rect.width, rect.height)))
    sides = rect.x, rect.y, rect.width, rect.height
    x, y, width, height = (round(value, digits) + 0.0 for value in sides)
    return Rect(x, y, width, height, rect.turn)


def free_spot(rect: Rect, floor: Rect, taken: Iterable[Rect], project: Project) -> Rect | None:
    """`rect` in the lowest free place, or in row mode the leftmost, which evens the rows."""
    across, up = project.clearance, 0 if project.rows else project.clearance
    blocked = sorted((r.x - across, r.y - up, r.right + across, r.top + up) for r in taken)
    spots = []
    for y in sorted({floor.y, *(top for *_, top in blocked if top > floor.y)}):
        x = floor.x
        for left, bottom, right, top in blocked:
            if bottom < y + rect.height and top > y and left < x + rect.width:
                x = max(x, right)
        if x + rect.width <= floor.right and y + rect.height <= floor.top:
            spots.append(replace(rect, x=x, y=y))
            if project.rows is None:
                break
    return min(spots, key=lambda spot: spot.x, default=None)
