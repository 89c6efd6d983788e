"""Marking corridors. None runs through a wall, since trips would then pass through it too."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from flpdesigner.model.building.obstacles import rect_of
from flpdesigner.model.building.spaces import rectangles_of
from flpdesigner.model.floor_use import union_of
from flpdesigner.model.geometry import Point, Rect, gap
from flpdesigner.model.parts import Region
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling import spans
from flpdesigner.model.remodelling.spans import (
    Span,
    long_axis,
    placed_at,
    pushed_into,
    remainder,
    span,
)

_CORRIDOR = Region(0, 0, 1, 1, kind="corridor")


def corridor_within(project: Project, rect: Rect) -> list[Rect]:
    """The part of the rectangle that is free floor in the space that holds the most of it."""
    building = project.building
    rect = pushed_into(rect, building.floor_at(rect.centre).rect)
    parts = remainder(rect, building.solids, project.slack)
    spaces = [building.space_at(part.centre) for part in parts]
    areas = dict.fromkeys(spaces, 0.0)
    for space, part in zip(spaces, parts, strict=True):
        areas[space] += part.area
    largest = max(areas, key=areas.__getitem__, default=None)
    return [part for space, part in zip(spaces, parts, strict=True) if space is largest]


def enclosed_at(project: Project, point: Point) -> list[Rect]:
    """The space at a point as rectangles; none if it is all that its floor has."""
    building = project.building
    space = building.space_at(point)
    if space is None or sum(other.floor == space.floor for other in building.spaces) == 1:
        return []
    return [rect_of(box) for box in rectangles_of(space.shape)]


def is_open(project: Project, rect: Rect) -> bool:
    """Whether free floor lies along most of one of its long sides, so departments may border it."""
    axis, step = long_axis(rect), 10 * project.slack
    along, (low, high) = span(rect, axis), span(rect, 1 - axis)
    rims = (spans.rect_of(axis, along, Span(at, at + step)) for at in (low - step, high))
    free = project.building.free_floor
    return any((free & union_of([rim])).area > rim.area / 2 for rim in rims)


def unentered_corridors(project: Project) -> list[Region]:
    """The open corridors of floors without a doorway, which no department can step into."""
    building = project.building
    entered = {building.floor_at(doorway.rect.centre) for doorway in project.doorways}
    corridors = (region for region in project.occupied if region.is_corridor)
    shut = (each for each in corridors if building.floor_at(each.rect.centre) not in entered)
    return [each for each in shut if is_open(project, each.rect)]


def with_corridor(project: Project, rects: Iterable[Rect]) -> Project:
    new = (placed_at(_CORRIDOR, rect) for rect in rects)
    return replace(project, occupied=(*project.occupied, *new))


def with_corridor_moved(project: Project, place: int, rect: Rect) -> Project:
    """The project with that region on as much of the rectangle as is free."""
    before, old, after = (
        project.occupied[:place],
        project.occupied[place],
        project.occupied[place + 1 :],
    )
    others = replace(project, occupied=before + after)
    first, *further = [placed_at(old, part) for part in corridor_within(others, rect)] or [old]
    return replace(project, occupied=(*before, first, *after, *further))


def clear_of(project: Project, solids: Sequence[Rect]) -> Project:
    """The project with its corridors cut back from these rectangles.

    Further pieces go to the end of the list, so that the other regions keep their places.
    """
    kept, further, slack = [], list[Region](), project.slack
    for region in project.occupied:
        if region.is_corridor and any(gap(region.rect, solid) < -slack for solid in solids):
            parts = [placed_at(region, part) for part in remainder(region.rect, solids, slack)]
            kept += parts[:1]
            further += parts[1:]
        else:
            kept.append(region)
    return replace(project, occupied=(*kept, *further))
