"""A row project as arrays. A machine's place is its centre `x` and the number of its row."""

import math
from collections import defaultdict
from copy import deepcopy
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Project, Rule, weight_matrix
from flpdesigner.model.geometry import TOLERANCE
from flpdesigner.solvers.lowering import Limit, lower

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Stretch = tuple[float, float]
Step = tuple[int, int, float]  # The second machine lies at least this far beyond the first.

# The share of the checker's tolerance that a solver may use up, leaving room for rounding.
SLACK_SHARE = 0.25


class Limits(NamedTuple):
    """The range of each machine's centre and row, from the hall, the pins and the rules."""

    low: Floats
    high: Floats
    lowest_row: Ints
    highest_row: Ints


class Links(NamedTuple):
    """The left_of and apart rules, under both machines: i's are first[i] to first[i + 1]."""

    first: Ints
    other: Ints
    side: Ints  # 1: the machine lies right of the other; -1: left; 0: either.
    distance: Floats  # Between the centres.
    reach: Ints  # The link binds while the two are fewer than this many rows apart.


class Blocked(NamedTuple):
    """What regions and pinned machines take up, sorted: row r's are first[r] to first[r + 1]."""

    first: Ints
    start: Floats
    end: Floats


class Hall(NamedTuple):
    """The machines, flows, rows and constraints that every row solver reads."""

    length: Floats
    weight: Floats  # Symmetric.
    pairs: Ints  # Those with a flow, each once.
    rows: int
    pitch: float
    clearance: float
    rise: float  # The distance that counts between neighbouring rows.
    euclidean: bool
    limits: Limits
    pinned: NDArray[np.bool_]
    blocked: Blocked
    links: Links
    below: Ints  # Pairs of a lower and an upper machine.
    anchored: bool  # Whether a pin, a region or a rule ties the layout to a place.
    slack: float


def build_hall(project: Project) -> Hall:
    """The arrays of a project in which `find_row_conflict` finds nothing."""
    pitch, rows, length = row_pitch(project), usable_rows(project), machine_lengths(project)
    weight = weight_matrix(project)
    stretches = [blocked_stretches(project, row) for row in range(rows)]
    flat = np.array([stretch for row in stretches for stretch in row]).reshape(-1, 2)
    at_an_end = any(
        not limit.a.axis for rule in project.rules for limit in bounds_of(project, rule)
    )
    return Hall(
        length=length,
        weight=weight,
        pairs=np.argwhere(np.triu(weight)).copy(),
        rows=rows,
        pitch=pitch,
        clearance=float(project.clearance),
        rise=0.0 if project.metric == "horizontal" or rows == 1 else pitch,
        euclidean=project.metric == "euclidean" and rows > 1,
        limits=tightened(project, own_limits(project)),
        pinned=np.array([d.fixed is not None for d in project.departments]),
        blocked=Blocked(_firsts(stretches), flat[:, 0].copy(), flat[:, 1].copy()),
        links=_links(project, length),
        below=np.array([s[:2] for s in rule_steps(project, "below")], np.int64).reshape(-1, 2),
        anchored=at_an_end or len(flat) > 0,
        slack=SLACK_SHARE * min(tolerance(project), TOLERANCE * float(length.sum())),
    )


def row_pitch(project: Project) -> float:
    assert project.rows
    return float(project.rows.pitch)


def hall_length(project: Project) -> float:
    return project.facility.width if project.facility else math.inf


def machine_lengths(project: Project) -> Floats:
    pitch = row_pitch(project)
    return np.array([d.row_length(pitch) for d in project.departments], dtype=float)


def tolerance(project: Project) -> float:
    """How far a position may be off in a valid layout."""
    if floor := project.facility:
        return TOLERANCE * max(floor.width, floor.height)
    return TOLERANCE * float(machine_lengths(project).sum())


def usable_rows(project: Project) -> int:
    """The rows that lie within the facility."""
    assert project.rows
    if project.facility is None:
        return project.rows.count
    fitting = (project.facility.height + tolerance(project)) / project.rows.pitch
    return int(min(project.rows.count, fitting))


def blocked_stretches(project: Project, row: int) -> list[Stretch]:
    """Where no free machine may stand. A pinned machine needs clearance; a region does not."""
    pitch, gap = row_pitch(project), project.clearance
    graze = SLACK_SHARE * tolerance(project) if project.occupied else 0
    found = [
        (region.x, region.x + region.width)
        for region in project.occupied
        if region.y < (row + 1) * pitch - graze and region.y + region.height > row * pitch + graze
    ]
    found += [
        (p.x - gap, p.right + gap) for p in project.pins.values() if round(p.y / pitch) == row
    ]
    merged: list[Stretch] = []
    for start, end in sorted(found):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif end > 0:
            merged.append((float(start), float(end)))
    return merged


def own_limits(project: Project) -> Limits:
    """The limits that each machine has regardless of the others."""
    half, top = machine_lengths(project) / 2, usable_rows(project) - 1
    end, lowest = hall_length(project), np.zeros(len(half), np.int64)
    limits = Limits(half.copy(), end - half, lowest, lowest + top)
    for name, pin in project.pins.items():
        i = project.index[name]
        limits.low[i] = limits.high[i] = pin.centre[0]
        limits.lowest_row[i] = limits.highest_row[i] = round(pin.y / row_pitch(project))
    pitch, graze = row_pitch(project), SLACK_SHARE * tolerance(project)
    for rule in project.rules:
        for a, b, most in bounds_of(project, rule):
            edge, i = a if a.name else b, project.index[rule.a]
            if edge.axis == 0 and a.name:
                limits.high[i] = min(limits.high[i], most + (1 - 2 * edge.end) * half[i])
            elif edge.axis == 0:
                limits.low[i] = max(limits.low[i], (1 - 2 * edge.end) * half[i] - most)
            elif a.name:
                row = np.clip((most + graze) // pitch - edge.end, -1, top)
                limits.highest_row[i] = min(limits.highest_row[i], row)
            else:
                row = np.clip(-((most + tolerance(project)) // pitch) - edge.end, 0, top + 1)
                limits.lowest_row[i] = max(limits.lowest_row[i], row)
    return limits


def bounds_of(project: Project, rule: Rule) -> tuple[Limit, ...]:
    """The rule's limits, if all that it does is to keep one machine within fixed bounds."""
    if rule.b in project.index:
        return ()
    options = lower(project, rule)
    return options[0] if len(options) == 1 else ()


def is_honoured(project: Project, rule: Rule) -> bool:
    linked = rule.kind in ("left_of", "below", "apart") and rule.b in project.index
    return linked or bool(bounds_of(project, rule))


def rule_steps(project: Project, kind: str) -> list[Step]:
    """The left_of or below rules, each after those that lead to it. A cycle raises CycleError."""
    earlier: dict[int, list[int]] = defaultdict(list)
    for rule in project.rules:
        if rule.kind == kind and rule.b:
            earlier[project.index[rule.b]].append(project.index[rule.a])
    if not earlier:
        return []
    half = machine_lengths(project) / 2
    gap = project.clearance if usable_rows(project) == 1 else 0
    return [
        (a, b, 1 if kind == "below" else half[a] + half[b] + gap)
        for b in TopologicalSorter(earlier).static_order()
        for a in earlier.get(b, ())
    ]


def tightened(project: Project, limits: Limits) -> Limits:
    """The limits, passed along the chains of left_of and below rules."""
    low, high, lowest, highest = deepcopy(limits)
    for kind, least, most in (("left_of", low, high), ("below", lowest, highest)):
        steps = rule_steps(project, kind)
        for a, b, distance in steps:
            least[b] = max(least[b], least[a] + distance)
        for a, b, distance in reversed(steps):
            most[a] = min(most[a], most[b] - distance)
    return Limits(low, high, lowest, highest)


def _links(project: Project, length: Floats) -> Links:
    rows, pitch, graze = usable_rows(project), row_pitch(project), SLACK_SHARE * tolerance(project)
    found: list[list[tuple[int, int, float, int]]] = [[] for _ in length]
    for rule in project.rules:
        if rule.b not in project.index or rule.kind not in ("left_of", "apart"):
            continue
        a, b, gap = project.index[rule.a], project.index[rule.b or ""], rule.gap or 0
        distance = (length[a] + length[b]) / 2 + gap
        side = int(rule.kind == "left_of")
        reach = rows if side else min(rows, 1 + max(0, math.ceil((gap - graze) / pitch)))
        found[a].append((b, -side, distance, reach))
        found[b].append((a, side, distance, reach))
    table = np.array([link for links in found for link in links], dtype=float).reshape(-1, 4)
    others, sides, reaches = (table[:, column].astype(np.int64) for column in (0, 1, 3))
    return Links(_firsts(found), others, sides, table[:, 2].copy(), reaches)


def each_link(hall: Hall) -> list[tuple[int, int, int, float, int]]:
    """Every link once, as (machine, other, side, distance, reach)."""
    owners = np.repeat(np.arange(len(hall.length)), np.diff(hall.links.first))
    columns = (values.tolist() for values in (owners, *hall.links[1:]))
    return [link for link in zip(*columns, strict=True) if link[0] < link[1]]


def rows_interchangeable(hall: Hall) -> bool:
    """Whether a valid layout stays valid when it is turned upside down."""
    free = not hall.limits.lowest_row.any() and (hall.limits.highest_row == hall.rows - 1).all()
    return bool(free) and not len(hall.blocked.start) and not len(hall.below)


def free_stretches(blocked: list[Stretch], end: float) -> list[Stretch]:
    """What the blocked stretches leave of a row from 0 to `end`."""
    starts = [0.0, *(stop for _, stop in blocked)]
    stops = [*(min(start, end) for start, _ in blocked), end]
    return [(start, stop) for start, stop in zip(starts, stops, strict=True) if stop > start]


def _firsts(groups: list[list]) -> Ints:
    return np.cumsum([0, *map(len, groups)], dtype=np.int64)
