"""The rules, as linear limits on edges, in arrays. The three commonest get faster tables."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Project
from flpdesigner.solvers.lowering import HIGH, LOW, Limit, Options, lower

WALL = -1  # In place of an item: something that has neither a position nor a size.


class Choices(NamedTuple):
    """The rules that have no table. Each is a choice among options, which are lists of limits.

    A rule holds if no limit of one of its options has a positive excess:
    position[i] - position[j] + edges × (size[i] + size[j]) / 2 - most
    """

    rule: NDArray[np.int64]  # [choice]: its place among the project's rules.
    first_option: NDArray[np.int64]  # [choice + 1]
    first_limit: NDArray[np.int64]  # [option + 1]
    terms: NDArray[np.int64]  # [limit]: axis, i, j, and edges: 1 for facing edges, -1 for far ones.
    most: NDArray[np.float64]  # [limit]


class RuleArrays(NamedTuple):
    """Least gaps, locked relations and wall rules as tables, and the other rules as `choices`."""

    gap: NDArray[np.float64]  # The three are indexed as in `Problem`.
    locked: NDArray[np.bool_]
    on_wall: NDArray[np.bool_]
    choices: Choices


def rule_arrays(project: Project, count: int, unit: float) -> RuleArrays:
    """The project's rules as arrays for `count` departments and regions, in lengths of `unit`."""
    assert project.facility is not None
    floor, n = (project.facility.width, project.facility.height), len(project.departments)
    items: dict[str | None, int] = {None: WALL, **{name: i for i, name in enumerate(project.names)}}
    gap = np.zeros((count, count))
    gap[:n, :n] = project.clearance / unit
    locked, on_wall = np.zeros((2, count, count), np.bool_), np.zeros((count, 2, 2), np.bool_)
    others = {}
    for number, rule in enumerate(project.rules):
        options = lower(project, rule)
        a, b, most = options[0][0]
        i, j, alone = items[a.name], items[b.name], len(options) == len(options[0]) == 1
        if alone and j == WALL and (a.end, most) == (LOW, 0):
            on_wall[i, a.axis, LOW] = True
        elif alone and i == WALL and (b.end, most) == (HIGH, -floor[b.axis]):
            on_wall[j, b.axis, HIGH] = True
        elif alone and WALL not in (i, j) and (a.end, most) == (HIGH, 0):
            locked[a.axis, i, j] = True
        elif WALL not in (i, j) and _is_gap(options):
            gap[i, j] = gap[j, i] = max(gap[i, j], -most / unit)
        else:
            others[number] = options
    return RuleArrays(gap, locked, on_wall, _choices(others, items, unit))


def _is_gap(options: Options) -> bool:
    """Whether the same distance must lie between two departments, on any of the four sides."""
    sides = {(len(option), option[0].a.end, option[0].most) for option in options}
    return len(options) == 4 and sides == {(1, HIGH, options[0][0].most)}


def _choices(rules: dict[int, Options], items: dict[str | None, int], unit: float) -> Choices:
    def terms(limit: Limit) -> tuple[int, int, int, int]:
        a, b, _ = limit
        facing = a.end == HIGH if a.name else b.end == LOW
        return a.axis, items[a.name], items[b.name], 1 if facing else -1

    options = [option for options in rules.values() for option in options]
    limits = [limit for option in options for limit in option]
    return Choices(
        rule=np.array(list(rules), np.int64),
        first_option=np.cumsum([0, *map(len, rules.values())], dtype=np.int64),
        first_limit=np.cumsum([0, *map(len, options)], dtype=np.int64),
        terms=np.array([terms(limit) for limit in limits], np.int64).reshape(-1, 4),
        most=np.array([limit.most / unit for limit in limits], float),
    )
