"""Drawing, moving and removing walls. A wall is thin occupied regions, and the doorways between."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from flpdesigner.model.building.building import Building
from flpdesigner.model.building.obstacles import boxes_of
from flpdesigner.model.geometry import Point, Rect, bounding_rect, gap
from flpdesigner.model.parts import METRES_PER_UNIT, Region
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.corridors import clear_of
from flpdesigner.model.remodelling.defaults import usual_size
from flpdesigner.model.remodelling.spans import (
    Span,
    long_axis,
    placed_at,
    pushed_into,
    rect_of,
    span,
)

NAME = "Wall"
THICKEST_WALL = 0.6  # Metres.
WALL_ASPECT = 8  # Without a unit, only so slender a region can be told for a wall.
_WALL_WORDS = {"wall", "walls", "partition"}


class Wall(NamedTuple):
    """A straight run of wall, with the places of its parts in the project's lists."""

    rect: Rect
    axis: int
    pieces: tuple[int, ...]
    doorways: tuple[int, ...]

    @property
    def along(self) -> Span:
        return span(self.rect, self.axis)

    @property
    def across(self) -> Span:
        return span(self.rect, 1 - self.axis)


def is_wall(region: Region, unit: str | None) -> bool:
    """Whether it is called a wall, or is as thin as one and not called anything else."""
    words = region.name.casefold().split()
    if region.kind or (words and not _WALL_WORDS.intersection(words)):
        return False
    if _WALL_WORDS.intersection(words[:1]):
        return True
    thickness, length = sorted((region.width, region.height))
    if unit is None:
        return length >= WALL_ASPECT * thickness
    return thickness * METRES_PER_UNIT[unit] <= THICKEST_WALL


def walls_of(project: Project) -> dict[int, Wall]:
    """Each wall, by the place of its first piece among the occupied regions."""
    return {} if project.rows else _walls(project.building, project.unit)


@lru_cache(maxsize=4)
def _walls(building: Building, unit: str | None) -> dict[int, Wall]:
    regions, slack = building.parts.occupied, building.slack
    numbers = [k for k, region in enumerate(regions) if is_wall(region, unit)]
    walls = {k: Wall(regions[k].rect, long_axis(regions[k].rect), (k,), ()) for k in numbers}
    boxes, first = boxes_of([regions[k].rect for k in numbers]), {k: k for k in numbers}
    for number, doorway in enumerate(building.parts.doorways):
        axis, (box,) = int(doorway.along == "x"), boxes_of([doorway.rect])
        in_line = (abs(boxes - box)[:, 1 - axis :: 2] <= slack).all(axis=1)
        gaps = np.maximum(boxes[:, axis] - box[axis + 2], box[axis] - boxes[:, axis + 2])
        keys = {first[numbers[k]] for k in np.flatnonzero(in_line & (gaps <= slack))}
        if joined := [walls.pop(key) for key in keys]:
            pieces = tuple(sorted(k for wall in joined for k in wall.pieces))
            doorways = (*(k for wall in joined for k in wall.doorways), number)
            rect = bounding_rect([doorway.rect, *(wall.rect for wall in joined)])
            walls[pieces[0]] = Wall(rect, axis, pieces, doorways)
            first |= dict.fromkeys(pieces, pieces[0])
    return dict(sorted(walls.items()))


def usual_thickness(project: Project) -> float:
    """That of the last wall."""
    last = next(reversed(walls_of(project).values()), None)
    return round(last.across.length, 9) if last else usual_size(project, "wall")


def wall_along(project: Project, axis: int, ends: Span, line: float) -> Rect | None:
    """The wall for a stroke: centred on it, but beside a corridor, aisle or shaft that it follows.

    It stays on its floor, and its ends meet the walls that they come near. None on the outer wall.
    """
    half, slack, building = usual_thickness(project) / 2, project.slack, project.building
    middle: Point = (line, ends.middle) if axis else (ends.middle, line)
    floor, walls = building.floor_at(middle).rect, walls_of(project).values()
    inside, depth = span(floor, axis), span(floor, 1 - axis)
    along = Span(max(ends.low, inside.low), min(ends.high, inside.high))
    if along.length <= 2 * half or not depth.low + half < line < depth.high - half:
        return None
    across = Span(line - half, line + half)
    blocks = (r.rect for r in project.occupied if not (r.kind or is_wall(r, project.unit)))
    # The last one decides, and a way must keep its width.
    for rect in (*blocks, *building.corridors, *(a.rect for a in project.aisles_of(None))):
        low, high = span(rect, 1 - axis)
        if span(rect, axis).shared(along) > slack and min(abs(low - line), abs(high - line)) < half:
            below = abs(low - line) < abs(high - line)
            across = Span(low - 2 * half, low) if below else Span(high, high + 2 * half)
    for wall in walls:
        if wall.axis == axis and wall.along.shared(along) > -2 * half:
            across = wall.across if wall.across.shared(across) > slack else across
    for wall in walls:
        if wall.axis != axis and wall.along.shared(across) >= -slack:
            along = _meeting(along, wall, wall.along.shared(across) > across.length - slack, half)
    return pushed_into(rect_of(axis, along, across), floor) if along.length > slack else None


def _meeting(along: Span, other: Wall, abuts: bool, reach: float) -> Span:
    """An end near another wall stops at its face, or runs through to fill a corner."""
    (low, high), (start, end) = other.across, along
    if low - reach <= start <= high + reach:
        start = high if abuts else low
    elif low - reach <= end <= high + reach:
        end = low if abuts else high
    return Span(start, end)


def with_stroke(project: Project, axis: int, ends: Span, line: float) -> Project:
    """The project with a wall along the stroke, wherever there is no wall or doorway yet."""
    if (rect := wall_along(project, axis, ends, line)) is None:
        return project
    across, slack = span(rect, 1 - axis), project.slack
    standing = [wall.rect for wall in walls_of(project).values() if wall.axis == axis]
    standing += [doorway.rect for doorway in project.doorways] + list(project.building.outside)
    holes = (span(r, axis) for r in standing if span(r, 1 - axis).shared(across) > slack)
    rects = [rect_of(axis, part, across) for part in span(rect, axis).without(holes, slack)]
    for new in rects:
        project = with_piece(project, new, axis)
    return clear_of(project, rects)


def with_piece(project: Project, rect: Rect, axis: int) -> Project:
    """The project with a piece of wall, which becomes one with those that it continues."""
    regions, slack = project.occupied, project.slack
    joined = [
        k
        for k, region in enumerate(regions)
        if is_wall(region, project.unit)
        and gap(region.rect, rect) <= slack
        and span(region.rect, 1 - axis).matches(span(rect, 1 - axis), slack)
    ]
    whole = bounding_rect([rect, *(regions[k].rect for k in joined)])
    like = regions[joined[0]] if joined else Region(0, 0, 1, 1, NAME)
    return replace(project, occupied=replaced(regions, joined, [placed_at(like, whole)]))


def replaced(
    regions: Sequence[Region], old: Sequence[int], new: Iterable[Region]
) -> tuple[Region, ...]:
    """The new regions take the first old one's place, by which a wall is known."""
    place, gone = min(old, default=len(regions)), set(old)
    rest = (region for k, region in enumerate(regions) if k > place and k not in gone)
    return (*regions[:place], *new, *rest)


def without_wall(project: Project, wall: Wall) -> Project:
    doorways = (each for k, each in enumerate(project.doorways) if k not in wall.doorways)
    occupied = replaced(project.occupied, wall.pieces, [])
    return replace(project, occupied=occupied, doorways=tuple(doorways))


def with_wall_moved(project: Project, wall: Wall, rect: Rect) -> Project:
    """The project with the wall moved or resized. Its doorways go along, if there is room.

    Walls and corridors that end at it are stretched to follow.
    """
    axis, slack = wall.axis, project.slack
    rect = pushed_into(rect, project.building.floor_at(rect.centre).rect)
    along, across = span(rect, axis), span(rect, 1 - axis)
    slid = along.low - wall.along.low if abs(along.length - wall.along.length) <= slack else 0
    doorways, holes = [], []
    for number, doorway in enumerate(project.doorways):
        hole = Span(*(end + slid for end in span(doorway.rect, axis)))
        if number not in wall.doorways:
            doorways.append(doorway)
        elif hole.shared(along) >= hole.length - slack:
            doorways.append(placed_at(doorway, rect_of(axis, hole, across)))
            holes.append(hole)
    like = project.occupied[wall.pieces[0]]
    like = replace(like, name=like.name or NAME)  # So that it stays a wall, however thick.
    rects = [rect_of(axis, part, across) for part in along.without(holes, slack)]
    regions = [_following(project, region, wall, rect) for region in project.occupied]
    occupied = replaced(regions, wall.pieces, (placed_at(like, each) for each in rects))
    return clear_of(replace(project, occupied=occupied, doorways=tuple(doorways)), [rect])


def _following(project: Project, region: Region, wall: Wall, moved: Rect) -> Region:
    axis, slack = wall.axis, project.slack
    side, (low, high) = span(region.rect, axis), span(region.rect, 1 - axis)
    is_abutting = is_wall(region, project.unit) and long_axis(region.rect) != axis
    faced = min(side.shared(wall.along), side.shared(span(moved, axis))) >= side.length - slack
    if not (faced and (region.is_corridor or is_abutting)):
        return region
    floors = {project.building.floor_number(rect.centre) for rect in (moved, region.rect)}
    if abs(high - wall.across.low) <= slack:
        high = span(moved, 1 - axis).low
    elif abs(low - wall.across.high) <= slack:
        low = span(moved, 1 - axis).high
    if len(floors) > 1 or high - low <= slack:
        return region
    return placed_at(region, rect_of(axis, side, Span(low, high)))
