"""Shifts or removes everything that lies on the sheet, each part by where it is."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from flpdesigner.model.building.parts import Stop
from flpdesigner.model.edits import remove_departments, with_zones
from flpdesigner.model.geometry import Layout, Point, Rect, network_of
from flpdesigner.model.parts import Underlay
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.spans import Placed, rounded
from flpdesigner.model.transport import Entrance

Shift = Callable[[Point], Point | None]  # How far what lies at a point moves. None removes it.
Dot = TypeVar("Dot", Entrance, Stop)


def with_parts_shifted(project: Project, shift: Shift, **sheet: Any) -> Project:
    """`sheet` gives the new `facility` and `floors`, since the parts must fit them at once.

    A department that loses its place goes back among those that are not placed.
    """
    project = remove_departments(project, [e.name for e in project.entrances if not shift(e.point)])
    project = with_zones(project, [zone for zone in project.zones if shift(zone.rect.centre)])
    aisles, pins = project.aisles, _layout(project.pins, shift)
    stops = ((lift, _dots(lift.stops, shift)) for lift in project.lifts)
    layouts = ((each, _layout(each.layout, shift)) for each in project.alternatives)
    return replace(
        project.with_pins({name: pins.get(name) for name in project.pins}),
        occupied=shifted(project.occupied, shift),
        doorways=shifted(project.doorways, shift),
        zones=shifted(project.zones, shift),
        aisles=aisles and replace(aisles, fixed=shifted(aisles.fixed, shift)),
        entrances=_dots(project.entrances, shift),
        lifts=tuple(replace(lift, stops=left) for lift, left in stops if len(left) > 1),
        layout=_layout(project.layout, shift),
        baseline=_layout(project.baseline, shift),
        alternatives=tuple(replace(each, layout=layout) for each, layout in layouts if layout),
        underlay=project.underlay and _underlay(project.underlay, shift),
        **sheet,
    )


def shifted(parts: Iterable[Placed], shift: Shift) -> tuple[Placed, ...]:
    moves = ((part, shift(part.rect.centre)) for part in parts)
    return tuple(replace(part, **_corner(part.x, part.y, by)) for part, by in moves if by)


def _dots(parts: Iterable[Dot], shift: Shift) -> tuple[Dot, ...]:
    moves = ((part, shift(part.point)) for part in parts)
    return tuple(replace(part, **_corner(part.x, part.y, by)) for part, by in moves if by)


def _corner(x: float, y: float, by: Point) -> dict[str, Any]:
    return {"x": rounded(x + by[0]), "y": rounded(y + by[1])} if any(by) else {}


def _rect(rect: Rect, shift: Shift) -> Rect | None:
    by = shift(rect.centre)
    return None if by is None else replace(rect, **_corner(rect.x, rect.y, by))


def _layout(layout: Layout | None, shift: Shift) -> Layout:
    rects = {name: new for name, rect in (layout or {}).items() if (new := _rect(rect, shift))}
    return Layout(rects, shifted(network_of(layout), shift))


def _underlay(underlay: Underlay, shift: Shift) -> Underlay | None:
    moves = ((line, shift(line[0])) for line in underlay.lines if line)
    lines = tuple(tuple((x + by[0], y + by[1]) for x, y in line) for line, by in moves if by)
    place = underlay.place and _rect(underlay.place, shift)
    image = underlay.image if place else None
    return replace(underlay, lines=lines, place=place, image=image) if lines or image else None
