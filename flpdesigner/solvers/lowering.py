"""Rules as limits on the distances between edges. Solvers know these, and no kind of rule."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import combinations
from typing import NamedTuple

from flpdesigner.model import Project, Rect, Rule, geometry
from flpdesigner.model.floor import allowed_widths

LOW, HIGH = range(2)
WALLS = (("west", "east"), ("south", "north"))  # [axis][end]


class Edge(NamedTuple):
    """A department's LOW or HIGH edge along an axis. Without a name it is the constant 0."""

    name: str | None
    axis: int
    end: int


class Limit(NamedTuple):
    """The inequality a − b ≤ most between two edges, in the project's unit.

    Two named edges are a low and a high one. They may be one department's, which gives it a least
    size.
    """

    a: Edge
    b: Edge
    most: float


Options = tuple[tuple[Limit, ...], ...]


def lower(project: Project, rule: Rule) -> Options:
    """Translate a rule into options, each a set of limits.

    The rule holds if all limits of any one option hold.
    """
    return _LOWERINGS[rule.kind](project, rule)


class _Side(NamedTuple):
    """An edge plus a constant, which makes departments and fixed places alike."""

    edge: Edge
    offset: float


_Span = tuple[_Side, _Side]
_Box = tuple[_Span, _Span]  # [axis][end]


def _fixed(x: float, y: float, width: float = 0, height: float = 0) -> _Box:
    zero_x, zero_y = Edge(None, 0, LOW), Edge(None, 1, LOW)
    along_x = _Side(zero_x, x), _Side(zero_x, x + width)
    return along_x, (_Side(zero_y, y), _Side(zero_y, y + height))


@lru_cache(maxsize=2048)  # A locked matrix names each department hundreds of times.
def _department(name: str) -> _Box:
    x, y = ((_Side(Edge(name, k, LOW), 0), _Side(Edge(name, k, HIGH), 0)) for k in range(2))
    return x, y


def _parties(project: Project, rule: Rule) -> tuple[_Box, _Box]:
    assert rule.b is not None
    point = project.entrance_points.get(rule.b)
    return _department(rule.a), _fixed(*point) if point else _department(rule.b)


def _at_most(a: _Side, b: _Side, most: float = 0) -> Limit:
    return Limit(a.edge, b.edge, most - a.offset + b.offset)


def _close(a: _Span, b: _Span, gap: float) -> tuple[Limit, ...]:
    return _at_most(a[LOW], b[HIGH], gap), _at_most(b[LOW], a[HIGH], gap)


def _facing(a: _Box, b: _Box, length: float, gap: float) -> Options:
    """The options for two boxes that face each other over `length`, at most `gap` apart.

    One option for each axis that may part them. Their not overlapping settles the side.
    """
    options = []
    for axis in range(2):
        spans = a[1 - axis], b[1 - axis]
        own = (_at_most(low, high, -length) for low, high in spans if low.edge.name)
        options.append((*_close(a[axis], b[axis], gap), *_close(*spans, -length), *own))
    return tuple(options)


def _before(axis: int, project: Project, rule: Rule) -> Options:
    a, b = _parties(project, rule)
    return ((_at_most(a[axis][HIGH], b[axis][LOW]),),)


def _apart(project: Project, rule: Rule) -> Options:
    pair, gap = _parties(project, rule), rule.gap or 0
    options: Options = tuple(
        (_at_most(a[k][HIGH], b[k][LOW], -gap),) for k in range(2) for a, b in (pair, pair[::-1])
    )
    # Floors that lie close together on the sheet keep the two apart all the same.
    return options + tuple(
        _inside(pair[0], own) + _inside(pair[1], other)
        for own in _floors_for(project, rule.a)
        for other in _floors_for(project, rule.b)
        if own != other and geometry.gap(own, other) < gap
    )


def _near(project: Project, rule: Rule) -> Options:
    (a, b), gap = _parties(project, rule), rule.gap or 0
    return _on_one_floor(project, rule, gap, (_close(a[0], b[0], gap) + _close(a[1], b[1], gap),))


def _touch(project: Project, rule: Rule) -> Options:
    options = _facing(*_parties(project, rule), rule.length or 0, project.clearance)
    return _on_one_floor(project, rule, project.clearance, options)


def _floors_for(project: Project, name: str | None) -> list[Rect]:
    """The listed floors that a department or an entrance may lie on."""
    if project.floors and (point := project.entrance_points.get(name or "")):
        return [project.building.floor_at(point).rect]
    return [floor.rect for floor in project.floors]


def _on_one_floor(project: Project, rule: Rule, reach: float, options: Options) -> Options:
    """The options, once for each floor if `reach` could span the gap between two."""
    floors = _floors_for(project, rule.a)
    if all(geometry.gap(*two) > reach + project.slack for two in combinations(floors, 2)):
        return options
    a, b = _parties(project, rule)
    return tuple(
        option + _inside(a, floor) + _inside(b, floor)
        for floor in _floors_for(project, rule.b)
        for option in options
    )


def _inside(a: _Box, rect: Rect) -> tuple[Limit, ...]:
    """The limits that keep the box within the rectangle; none for a fixed place."""
    if not a[0][LOW].edge.name:
        return ()
    outer = _fixed(rect.x, rect.y, rect.width, rect.height)
    starts = (_at_most(outer[k][LOW], a[k][LOW]) for k in range(2))
    return (*starts, *(_at_most(a[k][HIGH], outer[k][HIGH]) for k in range(2)))


def _within(project: Project, rule: Rule) -> Options:
    return (_inside(_department(rule.a), project.zone_rects[rule.zone or ""]),)


def _on_wall(project: Project, rule: Rule) -> Options:
    a, floors = _department(rule.a), project.building.floors
    options: Options = ()
    for own in floors:
        size = (own.width, own.height) if project.facility else (math.inf, math.inf)
        floor, on_it = _fixed(own.x, own.y, *size), _inside(a, own.rect) if floors[1:] else ()
        for k, (low, high) in enumerate(WALLS):
            walls = {low: (a[k][LOW], floor[k][LOW]), high: (floor[k][HIGH], a[k][HIGH])}
            chosen = (sides for wall, sides in walls.items() if rule.wall in (wall, "any"))
            options += tuple((_at_most(*sides), *on_it) for sides in chosen)
    for r in project.building.outside if rule.wall == "any" else ():
        length = min(_longest_short_side(project, rule.a), r.width, r.height) / 2
        options += _facing(a, _fixed(r.x, r.y, r.width, r.height), length, 0)
    return options


def _longest_short_side(project: Project, name: str) -> float:
    """The shorter side of the department's squarest shape.

    A limit cannot follow the shape, so the length to share is that for the squarest one.
    """
    department = project.department(name)
    if pin := department.fixed:
        return min(pin.width, pin.height)
    if project.rows:
        return min(department.row_length(project.rows.pitch), project.rows.pitch)
    width = allowed_widths(department)[0][1]
    return min(width, department.block_area / width)


_LOWERINGS: dict[str, Callable[[Project, Rule], Options]] = {
    "left_of": partial(_before, 0),
    "below": partial(_before, 1),
    "apart": _apart,
    "on_wall": _on_wall,
    "touch": _touch,
    "near": _near,
    "within": _within,
}
