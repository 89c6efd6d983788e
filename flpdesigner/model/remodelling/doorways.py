"""Cutting a doorway into a wall, and closing it again."""

from dataclasses import replace

from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.geometry import Point, Rect, gap
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.defaults import usual_size
from flpdesigner.model.remodelling.spans import (
    Span,
    distance_to,
    placed_at,
    rect_of,
    remainder,
    span,
)
from flpdesigner.model.remodelling.walls import Wall, is_wall, walls_of, with_piece


def usual_opening(project: Project) -> float:
    """As wide as the last doorway. The first is a gate where the aisles are made for trucks."""
    if project.doorways:
        return project.doorways[-1].clear_width
    aisles = project.aisles
    if aisles and aisles.width > usual_size(project, "passage") and not project.building.corridors:
        return aisles.width
    return usual_size(project, "doorway")


def wall_near(project: Project, point: Point, reach: float) -> Wall | None:
    near = (wall for wall in walls_of(project).values() if distance_to(wall.rect, point) <= reach)
    return min(near, key=lambda wall: distance_to(wall.rect, point), default=None)


def doorway_in(project: Project, wall: Wall, wanted: Span) -> Doorway | None:
    """The nearest doorway that clears other doorways and whatever stands against the wall."""
    axis, slack, own = wall.axis, project.slack, set(wall.pieces)
    others = [r.rect for k, r in enumerate(project.occupied) if k not in own and not r.is_corridor]
    others += [doorway.rect for doorway in project.doorways]
    holes = (span(rect, axis) for rect in others if gap(rect, wall.rect) <= slack)
    stretches = [free for free in wall.along.without(holes, slack) if free.shared(wanted) > 0]
    if not stretches:
        return None
    free = max(stretches, key=wanted.shared)
    width = min(wanted.length, free.length)
    low = max(free.low, min(wanted.low, free.high - width))
    rect = rect_of(axis, Span(low, low + width), wall.across)
    return Doorway(rect.x, rect.y, rect.width, rect.height, "x" if axis else "y")


def with_doorway(project: Project, doorway: Doorway, place: int | None = None) -> Project:
    """The project with the doorway at that place in its list, and the walls cut for it."""
    occupied = []
    for region in project.occupied:
        if gap(region.rect, doorway.rect) < -project.slack and is_wall(region, project.unit):
            parts = remainder(region.rect, [doorway.rect], project.slack)
            # A short piece without a name would no longer be told for a wall.
            occupied += [placed_at(replace(region, name=region.name or "Wall"), p) for p in parts]
        else:
            occupied.append(region)
    doorways = list(project.doorways)
    doorways.insert(len(doorways) if place is None else place, doorway)
    return replace(project, occupied=tuple(occupied), doorways=tuple(doorways))


def without_doorway(project: Project, number: int) -> Project:
    """The project with the wall closed, as thick as it is beside the doorway."""
    doorway, slack = project.doorways[number], project.slack
    rect, axis = doorway.rect, int(doorway.along == "x")
    depth = span(rect, 1 - axis)
    jambs = (
        span(region.rect, 1 - axis)
        for region in project.occupied
        if is_wall(region, project.unit) and gap(region.rect, rect) <= slack
    )
    across = next((jamb for jamb in jambs if jamb.shared(depth) >= jamb.length - slack), depth)
    doorways = project.doorways[:number] + project.doorways[number + 1 :]
    closing = rect_of(axis, span(rect, axis), across)
    return with_piece(replace(project, doorways=doorways), closing, axis)


def with_doorway_moved(project: Project, number: int, rect: Rect) -> Project:
    """The project with the doorway in the wall nearest to the rectangle, if it has room there."""
    old, closed = project.doorways[number], without_doorway(project, number)
    width = span(rect, int(old.along == "x")).length
    if (wall := wall_near(closed, rect.centre, max(width, old.clear_width))) is None:
        return project
    middle = rect.centre[wall.axis]
    new = doorway_in(closed, wall, Span(middle - width / 2, middle + width / 2))
    if new is None:
        return project
    return with_doorway(closed, replace(new, name=old.name, closed_to=old.closed_to), number)
