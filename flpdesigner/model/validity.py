"""The one checker of layouts. No solver shares code with it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from flpdesigner.model.building.obstacles import Blocks, boxes_of, near_pairs
from flpdesigner.model.cost import layout_cost
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import TOLERANCE, Rect, Spot, gap
from flpdesigner.model.moves import differ, move_violations, moved_departments
from flpdesigner.model.parts import Department, Rows
from flpdesigner.model.project import Project
from flpdesigner.model.rules import KINDS
from flpdesigner.model.rules.kind import Scene
from flpdesigner.model.travel.faults import aisle_violations, doors_on_columns, flows_without_way
from flpdesigner.model.violation import Violation


@dataclass(frozen=True)
class Report:
    cost: float
    violations: tuple[Violation, ...]
    moved: tuple[str, ...] = ()  # The departments that differ from the baseline.
    warnings: tuple[Violation, ...] = ()  # They leave the layout valid.

    @property
    def valid(self) -> bool:
        return not self.violations


def check(project: Project, layout: Mapping[str, Rect] | None = None) -> Report:
    """The cost of a layout (by default the project's own), and everything that it violates."""
    layout = project.layout if layout is None else layout
    if layout is None:
        raise InputError("the project has no layout yet; solve it first")
    faults = tuple(violations(project, layout))
    cost, moved = layout_cost(project, layout), moved_departments(project, layout)
    return Report(cost, faults, moved, tuple(doors_on_columns(project, layout)))


def is_valid(project: Project, layout: Mapping[str, Rect]) -> bool:
    return next(violations(project, layout), None) is None


def violations(project: Project, layout: Mapping[str, Rect]) -> Iterator[Violation]:
    for name in project.names:
        if name not in layout:
            yield Violation("missing", f"{name} is not placed", (name,))
    for name in layout:
        if name not in project.index:
            yield Violation("unknown", f"{name} is placed but is not a department", (name,))
    placed = {name: layout[name] for name in project.names if name in layout}
    scene = _scene_of(project, placed)
    for name, rect in placed.items():
        yield from _own_violations(project, project.department(name), rect, scene.slack)
    if placed:
        yield from _site_violations(project, placed, scene.slack)
        yield from _collisions(project, placed, scene.slack)
        yield from _service_violations(project, placed, scene.slack)
    for rule in project.rules:
        names = project.departments_in(rule)
        if all(name in placed for name in names) and not KINDS[rule.kind].holds(rule, scene):
            yield Violation("rule", f"broken rule: {rule}", names, rule)
    if project.aisles:
        yield from aisle_violations(project, layout)
    elif project.lifts:
        yield from flows_without_way(project, layout)
    yield from move_violations(project, placed)


def _scene_of(project: Project, placed: Mapping[str, Rect]) -> Scene:
    slack = project.building.slack or TOLERANCE * sum(rect.width for rect in placed.values())
    spots = {e.name: Spot(*e.point, *e.point) for e in project.entrances}
    return Scene(
        {**spots, **placed}, project.building, slack, project.clearance, project.zone_rects
    )


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=TOLERANCE)


def _own_violations(
    project: Project, department: Department, rect: Rect, slack: float
) -> Iterator[Violation]:
    name, rows = department.name, project.rows
    for fault in _row_faults(department, rect, rows) if rows else _shape_faults(department, rect):
        yield Violation("shape", f"{name} {fault}", (name,))
    if department.fixed and differ(rect, department.fixed, slack):
        yield Violation("moved", f"{name} has left its fixed place", (name,))


def _shape_faults(department: Department, rect: Rect) -> Iterator[str]:
    if rect.turn and not department.rotatable:
        yield "is turned, though it may not be"
    if department.area is None:
        width, height = department.width or 0, department.height or 0
        upright = _close(rect.width, width) and _close(rect.height, height)
        turned = _close(rect.width, height) and _close(rect.height, width)
        if not (upright or (turned and department.rotatable)):
            yield f"measures {rect.width:.7g} × {rect.height:.7g}, not {width:g} × {height:g}"
        elif (department.doors or department.service) and not (
            turned if rect.turn % 180 else upright
        ):
            yield f"does not lie the way that its turn of {rect.turn}° says"
        return
    least, most = department.area, department.max_area or department.area
    if not _close(rect.area, min(max(rect.area, least), most)):
        yield f"has area {rect.area:.8g}, not {least:.8g}" + f" to {most:.8g}" * (most > least)
    if department.max_aspect and rect.aspect > department.max_aspect * (1 + TOLERANCE):
        yield f"is too narrow: aspect {rect.aspect:.7g}, at most {department.max_aspect:g} allowed"
    if department.min_aspect and rect.aspect < department.min_aspect * (1 - TOLERANCE):
        yield f"is too square: aspect {rect.aspect:.7g}, at least {department.min_aspect:g} needed"
    side = min(rect.width, rect.height)
    if department.min_side and side < department.min_side * (1 - TOLERANCE):
        yield f"has a side of {side:.7g}, at least {department.min_side:g} needed"


def _row_faults(department: Department, rect: Rect, rows: Rows) -> Iterator[str]:
    length = department.row_length(rows.pitch)
    if not (_close(rect.width, length) and _close(rect.height, rows.pitch)):
        yield f"measures {rect.width:.7g} × {rect.height:.7g}, not {length:g} × {rows.pitch:g}"
    row = round(rect.y / rows.pitch)
    if abs(rect.y / rows.pitch - row) > TOLERANCE or not 0 <= row < rows.count:
        yield "is not in a row"


def blocked_by(project: Project, department: Department) -> Blocks:
    """Which obstacles the department may not overlap."""
    return Blocks.AREAS if department.area and not project.rows else Blocks.MACHINES


def _site_violations(
    project: Project, placed: Mapping[str, Rect], slack: float
) -> Iterator[Violation]:
    building, names, boxes = project.building, list(placed), boxes_of(placed.values())
    for i in np.flatnonzero(~building.on_a_floor(boxes, slack)).tolist():
        yield Violation("outside", f"{names[i]} leaves the floor", (names[i],))
    if not building.obstacles:
        return
    kinds = np.array([blocked_by(project, project.department(name)) for name in names], np.int64)
    hits = building.overlaps(boxes, kinds, slack)
    covered = ((names[i], building.words_for(building.obstacles[k].part)) for i, k in hits)
    for name, obstacle in dict.fromkeys(covered):
        yield Violation("occupied", f"{name} covers {obstacle}", (name,))


def _collisions(project: Project, placed: Mapping[str, Rect], slack: float) -> Iterator[Violation]:
    names, rects, boxes = list(placed), list(placed.values()), boxes_of(placed.values())
    floor_of = project.building.floor_number
    for i, j in near_pairs(boxes, boxes, project.clearance):
        a, b = rects[i], rects[j]
        if i >= j or (project.rows and abs(a.y - b.y) > a.height / 2):
            continue
        clear = gap(a, b)
        if clear < project.clearance - slack and floor_of(a.centre) == floor_of(b.centre):
            fault = "overlap" if clear < -slack else f"lack the clearance of {project.clearance:g}"
            yield Violation("overlap", f"{names[i]} and {names[j]} {fault}", (names[i], names[j]))


def _service_violations(
    project: Project, placed: Mapping[str, Rect], slack: float
) -> Iterator[Violation]:
    serviced = ((d.name, d.service) for d in project.departments if d.name in placed)
    strips = [(n, s) for n, service in serviced if service for s in service.strips(placed[n])]
    if not strips:
        return
    building, names, boxes = project.building, list(placed), boxes_of(s for _, s in strips)
    faults: list[tuple[str, str, tuple[str, ...]]] = [
        (strips[i][0], "leaves the floor", ())
        for i in np.flatnonzero(~building.on_a_floor(boxes, slack)).tolist()
    ]
    faults += [
        (strips[i][0], f"runs into {building.words_for(building.obstacles[k].part)}", ())
        for i, k in building.overlaps(boxes, Blocks.SERVICE, slack)
    ]
    faults += [
        (strips[i][0], f"runs into {names[k]}", (names[k],))
        for i, k in near_pairs(boxes, boxes_of(placed.values()), 0)
        if gap(strips[i][1], placed[names[k]]) < -slack
    ]
    for name, fault, others in dict.fromkeys(faults):
        yield Violation("service", f"The service strip of {name} {fault}", (name, *others))
