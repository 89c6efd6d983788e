"""A block project as arrays, scaled so that mean area and flow per department are 1.

Items 0 to n - 1 are the departments; the building's solids follow as fixed items without flows.
Columns are not items, since they stand in the way of fixed sizes only.
Positions are `Boxes`: four rows (X, Y, WIDTH, HEIGHT) with a column per item, by centre.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Department, Facility, Layout, Project, Rect, weight_matrix
from flpdesigner.model.floor import allowed_widths
from flpdesigner.solvers.blocks.rule_arrays import Choices, rule_arrays

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Boxes = Floats

X, Y, WIDTH, HEIGHT = range(4)  # An axis is X or Y; the size along it is row `axis + 2`.
RECTILINEAR, EUCLIDEAN, HORIZONTAL = range(3)
TALL, WIDE = range(2)

RIM = 1e-4  # Of the floor: how far beyond a wall an occupied region is followed.
NOISE = 3e-8  # Relative; far below what the checker allows.

METRICS = {"rectilinear": RECTILINEAR, "euclidean": EUCLIDEAN, "horizontal": HORIZONTAL}


class EntranceFlows(NamedTuple):
    """Flows between a department and a point."""

    department: Ints  # [flow], ascending.
    point: Floats  # [axis, flow]
    weight: Floats  # [flow]


NO_ENTRANCE_FLOWS = EntranceFlows(np.zeros(0, np.int64), np.zeros((2, 0)), np.zeros(0))


class Problem(NamedTuple):
    """The scaled arrays that every block solver reads."""

    n: int
    floor: Floats  # [axis]
    area: Floats  # [item]
    # [item, TALL or WIDE]: the widths allowed in each orientation. The two ranges are the same
    # where there is no choice to make, and a range is one point for a fixed size.
    min_width: Floats
    max_width: Floats
    fixed: NDArray[np.bool_]  # [item]
    pins: Boxes  # Where the fixed items are.
    clearance: float  # Between any two departments.
    gap: Floats  # [item, item]: the least distance, from clearance and keep-apart rules.
    locked: NDArray[np.bool_]  # [axis, i, j]: a rule puts i left of, or below, j.
    on_wall: NDArray[np.bool_]  # [item, axis, low or high end]
    weight: Floats  # [department, department], symmetric.
    flow_ends: Ints  # [flow, 2]: each pair that has a weight, once.
    flow_weight: Floats  # [flow]
    metric: int
    unit: float  # One scaled length, in the project's unit.
    choices: Choices
    entrance_flows: EntranceFlows
    columns: Boxes
    machines: Ints  # The departments that must keep off the columns; none if there are no columns.


def scale_of(project: Project) -> tuple[float, Floats]:
    """The length that solvers count as 1, and the size of the sheet in those."""
    assert project.facility is not None
    unit = math.sqrt(sum(d.block_area for d in project.departments) / len(project.departments))
    return unit, np.array([project.facility.width, project.facility.height]) / unit


def to_problem(project: Project) -> Problem:
    assert project.facility is not None
    n = len(project.departments)
    obstacles = project.building.solids
    count = n + len(obstacles)
    unit, floor = scale_of(project)
    gap, locked, on_wall, choices = rule_arrays(project, count, unit)

    places = [d.fixed for d in project.departments] + [
        _on_floor(rect, project.facility) for rect in obstacles
    ]
    pins, widths = np.zeros((4, count)), np.zeros((2, count, 2))
    area = np.empty(count)
    for i, place in enumerate(places):
        if place:
            pins[:, i] = np.array([*place.centre, place.width, place.height]) / unit
            area[i], widths[:, i] = pins[WIDTH, i] * pins[HEIGHT, i], pins[WIDTH, i]
        else:
            department = project.departments[i]
            area[i] = department.block_area / unit**2
            widths[:, i] = _width_ranges(department, floor * unit, on_wall[i].all(axis=1)).T / unit

    columns = [(*r.centre, r.width, r.height) for r in project.building.columns]
    machines = [i for i, d in enumerate(project.departments) if not (d.area or d.fixed)]

    weight, entrance_flows = weight_matrix(project), _entrance_flows(project, unit)
    if total := weight.sum() + 2 * entrance_flows.weight.sum():
        weight *= 2 * n / total
        entrance_flows.weight[:] *= 2 * n / total
    ends = np.ascontiguousarray(np.argwhere(np.triu(weight)), dtype=np.int64)
    return Problem(
        n=n,
        floor=floor,
        area=area,
        min_width=widths[0],
        max_width=widths[1],
        fixed=np.array([place is not None for place in places]),
        pins=pins,
        clearance=project.clearance / unit,
        gap=gap,
        locked=locked,
        on_wall=on_wall,
        weight=weight,
        flow_ends=ends,
        flow_weight=weight[ends[:, 0], ends[:, 1]],
        metric=METRICS[project.metric],
        unit=unit,
        choices=choices,
        entrance_flows=entrance_flows,
        columns=np.array(columns, float).reshape(-1, 4).T.copy() / unit,
        machines=np.array(machines if columns else [], np.int64),
    )


def _entrance_flows(project: Project, unit: float) -> EntranceFlows:
    points = project.entrance_points
    weights: dict[tuple[int, str], float] = {}
    for flow in project.resulting_flows if points else ():
        for name, entrance in ((flow.source, flow.target), (flow.target, flow.source)):
            if name in project.index and entrance in points and flow.weight:
                ends = project.index[name], entrance
                weights[ends] = weights.get(ends, 0) + project.weight(flow)
    pairs = sorted(weights)
    return EntranceFlows(
        np.array([i for i, _ in pairs], np.int64),
        np.array([points[name] for _, name in pairs], float).reshape(-1, 2).T.copy() / unit,
        np.array([weights[pair] for pair in pairs], float),
    )


def without_flows(problem: Problem) -> Problem:
    return problem._replace(
        weight=np.zeros_like(problem.weight),
        flow_ends=problem.flow_ends[:0],
        flow_weight=problem.flow_weight[:0],
        entrance_flows=NO_ENTRANCE_FLOWS,
        metric=RECTILINEAR,
    )


def _on_floor(region: Rect, floor: Facility) -> Rect:
    """The part of a region that matters. One beyond a wall becomes a sliver just outside it."""
    rim = RIM * max(floor.width, floor.height)
    x, y = (
        min(max(region.x, -2 * rim), floor.width + rim),
        min(max(region.y, -2 * rim), floor.height + rim),
    )
    right = max(min(region.right, floor.width + 2 * rim), -rim)
    top = max(min(region.top, floor.height + 2 * rim), -rim)
    return Rect(x, y, right - x, top - y)


def _width_ranges(department: Department, floor: Floats, spans: NDArray[np.bool_]) -> Floats:
    """The widths that a department may take, as [TALL or WIDE, least or most].

    `spans` tells on which axes it must touch both walls.
    """
    area = department.block_area
    ranges = allowed_widths(department)
    if department.area:
        most = ranges[TALL][1]
        least = min(max(ranges[TALL][0], area / floor.max()), most)
        ranges = [(least, most), (area / most, area / least)]
        if (department.min_aspect or 1) == 1:
            ranges = [(least, area / least)]

    low = floor[X] if spans[X] else area / floor[Y]
    high = area / floor[Y] if spans[Y] else floor[X]
    rounding = 1 + 1e-7
    fitting = [
        (min(max(a, low), b), max(min(b, high), min(max(a, low), b)))
        for a, b in ranges
        if a <= high * rounding and low <= b * rounding
    ]
    # If no shape fits the floor, the overflow of the second stage shows it.
    kept = fitting or ranges
    return np.array([kept[0], kept[-1]])


def to_boxes(project: Project, problem: Problem, layout: Mapping[str, Rect]) -> Boxes:
    """A layout as boxes.

    Fixed items go to their pins; a department that the layout lacks is a square mid-floor.
    """
    boxes = problem.pins.copy()
    for i, name in enumerate(project.names):
        if problem.fixed[i]:
            continue
        if rect := layout.get(name):
            boxes[:, i] = np.array([*rect.centre, rect.width, rect.height]) / problem.unit
        else:
            boxes[:WIDTH, i], boxes[WIDTH:, i] = problem.floor / 2, math.sqrt(problem.area[i])
    return boxes


def to_layout(
    project: Project, problem: Problem, boxes: Boxes, before: Mapping[str, Rect] | None = None
) -> Layout:
    """Boxes as a layout.

    Pins and fixed sizes come out as they were typed, without the noise of scaling.
    A machine keeps the turn that it had `before`, if that still suits the way it lies.
    """
    rects, reach = {}, float(problem.floor.max()) * problem.unit
    columns = (boxes[:, : problem.n] * problem.unit).T.tolist()
    for department, (x, y, width, height) in zip(project.departments, columns, strict=True):
        if department.width and department.height:
            turned = abs(width - department.height) < abs(width - department.width)
            width, height = (department.width, department.height)[:: -1 if turned else 1]
        else:
            width, height = tidy(width, width), tidy(height, height)
        corner = tidy(x - width / 2, reach), tidy(y - height / 2, reach)
        turn = old.turn if before and (old := before.get(department.name)) else 0
        rect = department.fixed or department.facing(Rect(*corner, width, height, turn))
        rects[department.name] = rect
    return Layout(rects)


def tidy(value: float, scale: float) -> float:
    """Round away a solver's noise: 4 in place of 3.99999999."""
    rounded = round(value, 4 - math.floor(math.log10(scale))) + 0.0
    return rounded if abs(rounded - value) < NOISE * scale else value


def fill_of(problem: Problem) -> float:
    return float(problem.area.sum() / problem.floor.prod())


def load_of(problem: Problem) -> Floats:
    """[department]: the weight of all its flows."""
    flows = problem.entrance_flows
    return problem.weight.sum(axis=1) + np.bincount(flows.department, flows.weight, problem.n)


def is_anchored(problem: Problem) -> bool:
    """Whether anything ties the layout to a place on the floor."""
    ties = problem.choices.rule, problem.entrance_flows.weight, problem.machines
    return bool(problem.fixed.any() or problem.on_wall.any() or any(map(len, ties)))


def cost_of(problem: Problem, boxes: Boxes) -> float:
    """The scaled cost."""
    offsets = boxes[:WIDTH, problem.flow_ends[:, 0]] - boxes[:WIDTH, problem.flow_ends[:, 1]]
    cost, flows = _travel(problem, offsets, problem.flow_weight), problem.entrance_flows
    if len(flows.weight):
        cost += _travel(problem, boxes[:WIDTH, flows.department] - flows.point, flows.weight)
    return cost


def _travel(problem: Problem, offsets: Floats, weight: Floats) -> float:
    dx, dy = np.abs(offsets)
    if problem.metric == EUCLIDEAN:
        return float((weight * np.hypot(dx, dy)).sum())
    return float((weight * (dx if problem.metric == HORIZONTAL else dx + dy)).sum())
