"""Rules of any kinds that cannot hold together, found from their limits alone.

Limits are differences of edges, so a set of them is contradictory just when they form a cycle of
negative length. A short search tries the rules' options. Departments that no rule links, and the
tie between width and height, are left out; that can only miss a conflict, never invent one.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Rule
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts, span
from flpdesigner.solvers.conflicts import LOCK_KINDS
from flpdesigner.solvers.lowering import HIGH, LOW, Edge, Limit, Options, lower
from flpdesigner.solvers.results import Conflict

# These keep the check to some milliseconds.
MOST_RULES = 24  # Of one group; the newest are taken.
MOST_GROUPS = 60
MOST_STEPS = 120

Bounds = NDArray[np.float64]  # [axis, a, b]: the most that edge a can lie beyond edge b.


def clashing_rules(site: SiteFacts) -> Conflict | None:
    for _, group in zip(range(MOST_GROUPS), _groups(site), strict=False):
        if not _impossible(site, group):
            continue
        for rule in list(group):
            if _impossible(site, fewer := [other for other in group if other != rule]):
                group = fewer
        names = tuple(dict.fromkeys(n for r in group for n in site.project.departments_in(r)))
        quoted = wording.listed(f"“{rule}”" for rule in group)
        claim = f"rule {quoted} cannot" if len(group) == 1 else f"rules {quoted} cannot all"
        pinned = wording.listed(name for name in names if name in site.pins)
        where = f"with {pinned} pinned" if pinned else "with these sizes, on this floor"
        return Conflict(f"The {claim} hold {where}.", names, tuple(group))
    return None


def _groups(site: SiteFacts) -> Iterator[list[Rule]]:
    """Rules that are linked by departments, around those that no other check covers."""
    project, has_outside = site.project, bool(site.project.building.outside)
    # Against the outside, the limits ask a little more than the rule does.
    rules = [rule for rule in site.rules if not (has_outside and rule.wall == "any")]
    covered = {*LOCK_KINDS, "on_wall", "apart"}
    seeds = [
        r
        for r in rules
        if r.kind not in covered or r.wall == "any" or r.b in project.entrance_points
    ]
    groups: dict[str, set[str]] = {}
    for rule in seeds:
        joined = {n for name in project.departments_in(rule) for n in groups.get(name, [name])}
        groups |= dict.fromkeys(joined, joined)
    for rule in rules:  # Another rule between two such groups joins them.
        if rule.a in groups and rule.b in groups and groups[rule.a] is not groups[rule.b]:
            joined = groups[rule.a] | groups[rule.b]
            groups |= dict.fromkeys(joined, joined)
    members: dict[int, list[Rule]] = {}
    for rule in rules:
        if homes := [groups[name] for name in rule.names if name in groups]:
            members.setdefault(id(homes[0]), []).append(rule)
    return (list(dict.fromkeys(group))[-MOST_RULES:] for group in members.values())


def _impossible(site: SiteFacts, rules: Sequence[Rule]) -> bool:
    project = site.project
    pairs = dict.fromkeys(tuple(sorted(project.departments_in(rule))) for rule in rules)
    clear = [Rule("apart", p[0], p[1], project.clearance) for p in pairs if len(p) == 2]
    choices = sorted((lower(project, rule) for rule in (*rules, *clear)), key=len)
    names = list(dict.fromkeys(name for pair in pairs for name in pair))
    return not _OptionSearch(site, names).may_hold(choices)


class _OptionSearch:
    """A depth-first search for one option of each rule, such that all hold together."""

    def __init__(self, site: SiteFacts, names: list[str]) -> None:
        self._site, self._names, self._steps = site, names, 0
        self._first = {name: 1 + 2 * i for i, name in enumerate(names)}

    def may_hold(self, choices: list[Options], bounds: Bounds | None = None) -> bool:
        """Whether one option of each rule can hold at once, or the search is cut short."""
        self._steps += 1
        if not choices or self._steps > MOST_STEPS:
            return True
        bounds = self._own_bounds() if bounds is None else bounds
        tightened = (self._with(bounds, option) for option in choices[0])
        return any(self.may_hold(choices[1:], each) for each in tightened if each is not None)

    def _own_bounds(self) -> Bounds:
        """The bounds between edges that walls, pins and sizes set.

        Edge 0 is the constant, through which all others are tied.
        """
        site, count = self._site, 1 + 2 * len(self._names)
        bounds = np.zeros((2, count, count))
        for axis, length in enumerate(site.floor):
            ranges = [(0.0, 0.0)]
            for name in self._names:
                least, pin = site.least(name, axis), site.pins.get(name)
                pinned = [(edge, edge) for edge in span(pin, axis)] if pin else None
                ranges += pinned or [(0, length - least), (least, length)]
            earliest, latest = np.array(ranges).T
            bounds[axis] = latest[:, None] - earliest
            for name, first in self._first.items():
                bounds[axis, first + LOW, first + HIGH] = -site.least(name, axis)
                bounds[axis, first + HIGH, first + LOW] = site.most(name, axis)
        return (bounds + site.slack) * (1 - np.eye(count))

    def _with(self, bounds: Bounds, limits: Sequence[Limit]) -> Bounds | None:
        bounds = bounds.copy()
        for first, second, most in limits:
            table, a, b = bounds[first.axis], self._index(first), self._index(second)
            most += self._site.slack
            if most + table[b, a] < 0:
                return None
            np.minimum(table, table[:, a, None] + most + table[b], out=table)
        return bounds

    def _index(self, edge: Edge) -> int:
        return 0 if edge.name is None else self._first[edge.name] + edge.end
