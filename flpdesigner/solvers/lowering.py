"""Rules as limits on the distances between edges. Solvers know these, and no kind of rule."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flpdesigner.model import Project, Rule

LOW, HIGH = range(2)
WALLS = (("west", "east"), ("south", "north"))  # [axis][end]


class Edge(NamedTuple):
    """A department's LOW or HIGH edge along an axis. Without a name it is the constant 0."""

    name: str | None
    axis: int
    end: int


class Limit(NamedTuple):
    """a − b ≤ most, in the project's unit. Two named edges are always a low and a high one."""

    a: Edge
    b: Edge
    most: float


Options = tuple[tuple[Limit, ...], ...]


def lower(project: Project, rule: Rule) -> Options:
    """The rule holds if all limits of any one option hold."""
    return _LOWERINGS[rule.kind](project, rule)


def _before(a: str, b: str | None, axis: int, gap: float = 0) -> Limit:
    return Limit(Edge(a, axis, HIGH), Edge(b, axis, LOW), -gap)


def _apart(project: Project, rule: Rule) -> Options:
    orders = rule.names, rule.names[::-1]
    return tuple((_before(a, b, axis, rule.gap or 0),) for axis in range(2) for a, b in orders)


def _on_wall(project: Project, rule: Rule) -> Options:
    axis = int(rule.wall in WALLS[1])
    edge, zero = Edge(rule.a, axis, WALLS[axis].index(rule.wall or "")), Edge(None, axis, LOW)
    floor = project.facility
    length = (floor.width, floor.height)[axis] if floor else math.inf
    return ((Limit(zero, edge, -length) if edge.end else Limit(edge, zero, 0),),)


_LOWERINGS: dict[str, Callable[[Project, Rule], Options]] = {
    "left_of": lambda _, rule: ((_before(rule.a, rule.b, 0),),),
    "below": lambda _, rule: ((_before(rule.a, rule.b, 1),),),
    "apart": _apart,
    "on_wall": _on_wall,
}
