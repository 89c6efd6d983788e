"""Tells the sheet's frame and the site's boundary from the building within them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Point, Polygon

from flpdesigner.io.building.dxf.enclosure import Enclosure
from flpdesigner.io.building.dxf.symbols import without_axes
from flpdesigner.io.building.shapes import (
    THICKEST_WALL,
    groups,
    grown,
    hull,
    is_column,
    near,
    outlines,
    segments,
)

_PAPER_SHAPES = (math.sqrt(2), 17 / 11, 22 / 17, 400 / 277, 390 / 277, 277 / 190, 574 / 400)
SMALLEST_HALL = 100  # Square metres. Anything smaller within an outline is a room of it.
_DEEPEST = 4
_MOST_CORNERS = 40  # An outline with more is a building's.
_PAPER_PLAY = 0.004
_UNDIVIDED = 0.7  # Of a frame's area, in one face.


class _Shares(NamedTuple):
    """How much of an outline a building must fill for the outline to be a frame."""

    of_paper: float  # If it has a paper's proportions.
    of_any: float


_THICK, _NAMED, _UNNAMED = _Shares(0.15, math.inf), _Shares(0.25, 0.6), _Shares(0.08, 0.4)


def without_frames(
    walls: Enclosure,
    columns: Sequence[Any],
    named: bool,
    inside: Point | None,
    widest_door: float | None,
) -> Enclosure:
    """The walls without the frames around the building, or around the point `inside`.

    It takes more to doubt lines on layers that are `named` as walls.
    """
    for _ in range(_DEEPEST):
        if not walls.shells or len(segments([walls.shells[0].simplify(0.01)])) > _MOST_CORNERS:
            break
        outer = walls.shells[0]
        border, within = _split(walls.shapes, outer)
        within = without_axes(within)  # Inside a frame they seemed to end within the walls.
        if hull(within).area < max(outer.area / 200, 20):
            break
        inner = Enclosure(within, widest_door)
        if inside is None:
            posts = [*columns, *filter(is_column, within)]
            around = Enclosure(border, widest_door)
            is_frame = bool(inner.shells) and _is_frame(outer, around, inner, posts, named)
        else:
            is_frame = bool(near(inner.shells, inside, 0))
        if not is_frame:
            break
        walls = inner
    return walls


def _split(shapes: Sequence[Any], outer: Polygon) -> tuple[list[Any], list[Any]]:
    """The lines that hang together with the outermost or run close to it, and those within."""
    core = grown(outer, -THICKEST_WALL)
    shapely.prepare(core)
    border: list[Any] = []
    rest: list[Any] = []
    for group in groups(outlines(shapes)):
        (rest if shapely.covers(core, group).all() else border).extend(group)
    return border, rest


def _is_frame(
    outer: Polygon, border: Enclosure, inner: Enclosure, columns: list[Any], named: bool
) -> bool:
    building = inner.shells[0]
    share = sum(shell.area for shell in inner.shells) / outer.area
    box = outer.minimum_rotated_rectangle
    short, long = sorted(np.hypot(*np.diff(shapely.get_coordinates(box)[:3], axis=0).T))
    is_box = outer.area > 0.999 * box.area
    is_paper = is_box and any(abs(long / short - shape) < _PAPER_PLAY for shape in _PAPER_SHAPES)
    held = len(near(columns, shapely.multipolygons(inner.shells), 0.5))
    rooms = border.rooms_in(outer)
    if len(near(columns, outer, 0)) > 2 * held + 1 or not rooms:
        return False
    if max(room.area for room in rooms) < _UNDIVIDED * outer.area:
        return False  # Walls divide it.
    if border.thick_share(outer) > 0.5:
        return is_paper and share > _THICK.of_paper and not named
    is_thick = inner.thick_share(building) > 0.5
    if named:
        return (
            (is_paper and share > _NAMED.of_paper)
            or share > _NAMED.of_any
            or (is_thick and held > 1)
        )
    if share > _UNNAMED.of_any or (
        is_paper and (share > _UNNAMED.of_paper or building.area >= SMALLEST_HALL)
    ):
        return True
    is_built = building.area >= 2 * SMALLEST_HALL and (is_thick or bool(inner.gaps))
    return building.area >= SMALLEST_HALL and (held > 1 or is_built or _is_askew(outer, building))


def _is_askew(outer: Polygon, building: Polygon) -> bool:
    """Whether an outline lies askew to the building, as a site may and a courtyard does not."""
    edges = np.diff(segments([outer]), axis=1)[:, 0]
    own = np.diff(shapely.get_coordinates(building.minimum_rotated_rectangle)[:2], axis=0)[0]
    turns = np.arctan2(*edges.T) - np.arctan2(*own)
    return bool(np.hypot(*edges.T)[abs(np.sin(2 * turns)) > 0.03].sum() > outer.length / 2)
