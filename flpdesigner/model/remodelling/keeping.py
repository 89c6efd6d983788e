"""Keeping departments on their floor or in their room, by a `within` rule."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from flpdesigner.model.building.obstacles import rect_of
from flpdesigner.model.building.spaces import Space
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Rect, gap
from flpdesigner.model.parts import Zone
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling import spans
from flpdesigner.model.remodelling.defaults import unused_name
from flpdesigner.model.rules import Rule

Within = Literal["floor", "room"]


def keeping_rule(project: Project, name: str, rect: Rect, within: Within) -> Rule | None:
    """The project's rule that keeps the department where it is, if it has one."""
    rules = [rule for rule in project.rules if rule.kind == "within" and rule.a == name]
    if not rules:
        return None
    building = project.building
    bounds = building.floor_at(rect.centre).rect if within == "floor" else _room(project, rect)
    return next((r for r in rules if bounds and _is_at(project, r.zone or "", bounds)), None)


def zone_left(project: Project, name: str, rect: Rect) -> str | None:
    """A zone or floor that the department is kept within, and that the rectangle is not in."""
    zones = (rule.zone for rule in project.rules if rule.zone and rule.a == name)
    return next((zone for zone in zones if not project.zone_rects[zone].holds(rect.centre)), None)


def with_kept(project: Project, rects: Mapping[str, Rect], within: Within) -> Project:
    """The rule takes the place of a pin, and of rules that keep the department somewhere else."""
    for name, rect in rects.items():
        zone = project.building.floor_at(rect.centre).name
        if within == "room":
            project, zone = _with_room_zone(project, name, rect)
        zones = project.zone_rects
        rules = [
            rule
            for rule in project.rules
            if not (rule.a == name and rule.zone)
            or (rule.zone != zone and zones[rule.zone].contains(rect, project.slack))
        ]
        project = replace(project, rules=(*rules, Rule("within", name, zone=zone)))
    return project.with_pins(dict.fromkeys(rects))


def without_kept(project: Project, rects: Mapping[str, Rect], within: Within) -> Project:
    gone = {keeping_rule(project, name, rect, within) for name, rect in rects.items()}
    return replace(project, rules=tuple(rule for rule in project.rules if rule not in gone))


def _is_at(project: Project, zone: str, bounds: Rect) -> bool:
    rect = project.zone_rects[zone]
    return rect.contains(bounds, project.slack) and bounds.contains(rect, project.slack)


def _with_room_zone(project: Project, name: str, rect: Rect) -> tuple[Project, str]:
    if (room := _room(project, rect)) is None:
        raise InputError(f"{name} stands in no room")
    if known := next((z for z in project.zone_rects if _is_at(project, z, room)), None):
        return project, known
    zone = spans.placed_at(Zone(unused_name("Room", project.zone_rects), 0, 0, 1, 1), room)
    return replace(project, zones=(*project.zones, zone)), zone.name


def _room(project: Project, rect: Rect) -> Rect | None:
    """The box round the space at the rectangle, or as much of it as holds no other space."""
    building = project.building
    if (space := building.space_at(rect.centre)) is None:
        return None
    others = (o for o in building.spaces if o is not space and gap(o.rect, space.rect) < 0)
    if not any(gap(other.rect, space.rect) < -project.slack for other in others):
        return space.rect
    grown = (_grown(_grown(rect, space, axis), space, 1 - axis) for axis in (0, 1))
    return max(grown, key=lambda room: room.area)


def _grown(rect: Rect, space: Space, axis: int) -> Rect:
    """The rectangle stretched both ways along an axis, as far as the space goes."""
    along, across = spans.span(rect, axis), spans.span(rect, 1 - axis)
    slack, cutouts = 1e-6 * across.length, map(rect_of, space.cutouts)
    holes = (spans.span(r, axis) for r in cutouts if spans.span(r, 1 - axis).shared(across) > slack)
    free = spans.span(space.rect, axis).without(holes, slack)
    return spans.rect_of(axis, max(free, key=along.shared, default=along), across)
