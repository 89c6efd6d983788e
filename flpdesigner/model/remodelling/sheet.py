"""Moves or removes everything that lies on the sheet. This is the one list of what does."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from flpdesigner.model.building.parts import Stop
from flpdesigner.model.edits import remove_departments, with_zones
from flpdesigner.model.geometry import Layout, Point, Rect, network_of
from flpdesigner.model.parts import Underlay
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.spans import Placed, rounded
from flpdesigner.model.transport import Entrance

Shift = Callable[[Point], Point | None]  # How far what lies at a point moves. None removes it.
Change = Callable[[Rect], Rect | None]
Dot = TypeVar("Dot", Entrance, Stop)


def with_rects_mapped(project: Project, change: Change, **others: Any) -> Project:
    """Every rectangle on the sheet changed. A department that loses its own is no longer placed.

    `others` are keys that must change at the same time, or else the parts would not fit.
    """

    def mapped(layout: Layout | None) -> Layout:
        rects = {name: new for name, rect in (layout or {}).items() if (new := change(rect))}
        return Layout(rects, _placed(network_of(layout), change))

    project = with_zones(project, [zone for zone in project.zones if change(zone.rect)])
    aisles, pins = project.aisles, mapped(project.pins)
    layouts = ((each, mapped(each.layout)) for each in project.alternatives)
    return replace(
        project.with_pins({name: pins.get(name) for name in project.pins}),
        occupied=_placed(project.occupied, change),
        doorways=_placed(project.doorways, change),
        zones=_placed(project.zones, change),
        aisles=aisles and replace(aisles, fixed=_placed(aisles.fixed, change)),
        layout=mapped(project.layout),
        baseline=mapped(project.baseline),
        alternatives=tuple(replace(each, layout=layout) for each, layout in layouts if layout),
        **others,
    )


def with_parts_shifted(project: Project, shift: Shift, **sheet: Any) -> Project:
    """Rectangles, points and the underlay shifted. `sheet` has the new `facility` and `floors`."""
    project = remove_departments(project, [e.name for e in project.entrances if not shift(e.point)])
    stops = ((lift, _dots(lift.stops, shift)) for lift in project.lifts)
    return with_rects_mapped(
        project,
        partial(_rect, shift=shift),
        entrances=_dots(project.entrances, shift),
        lifts=tuple(replace(lift, stops=left) for lift, left in stops if len(left) > 1),
        underlay=project.underlay and _underlay(project.underlay, shift),
        **sheet,
    )


def shifted(parts: Iterable[Placed], shift: Shift) -> tuple[Placed, ...]:
    return _placed(parts, partial(_rect, shift=shift))


def _placed(parts: Iterable[Placed], change: Change) -> tuple[Placed, ...]:
    changed = ((part, change(part.rect)) for part in parts)
    return tuple(
        replace(part, x=r.x, y=r.y, width=r.width, height=r.height) for part, r in changed if r
    )


def _dots(parts: Iterable[Dot], shift: Shift) -> tuple[Dot, ...]:
    moves = ((part, shift(part.point)) for part in parts)
    return tuple(replace(part, **_corner(part.x, part.y, by)) for part, by in moves if by)


def _corner(x: float, y: float, by: Point) -> dict[str, Any]:
    return {"x": rounded(x + by[0]), "y": rounded(y + by[1])} if any(by) else {}


def _rect(rect: Rect, shift: Shift) -> Rect | None:
    by = shift(rect.centre)
    return None if by is None else replace(rect, **_corner(rect.x, rect.y, by))


def _underlay(underlay: Underlay, shift: Shift) -> Underlay | None:
    moves = ((line, shift(line[0])) for line in underlay.lines if line)
    lines = tuple(tuple((x + by[0], y + by[1]) for x, y in line) for line, by in moves if by)
    place = underlay.place and _rect(underlay.place, shift)
    image = underlay.image if place else None
    return replace(underlay, lines=lines, place=place, image=image) if lines or image else None
