"""The one checker of layouts. No solver shares code with it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import shapely

from flpdesigner.model.cost import layout_cost
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import TOLERANCE, Rect, Spot, gap
from flpdesigner.model.moves import differ, move_violations, moved_departments
from flpdesigner.model.parts import Department, Rows
from flpdesigner.model.project import Project
from flpdesigner.model.rules import KINDS
from flpdesigner.model.rules.kind import Scene
from flpdesigner.model.travel.faults import aisle_violations
from flpdesigner.model.violation import Violation


@dataclass(frozen=True)
class Report:
    cost: float
    violations: tuple[Violation, ...]
    moved: tuple[str, ...] = ()  # The departments that differ from the baseline.

    @property
    def valid(self) -> bool:
        return not self.violations


def check(project: Project, layout: Mapping[str, Rect] | None = None) -> Report:
    """The cost of a layout (by default the project's own), and everything that it violates."""
    layout = project.layout if layout is None else layout
    if layout is None:
        raise InputError("the project has no layout yet; solve it first")
    faults = tuple(violations(project, layout))
    return Report(layout_cost(project, layout), faults, moved_departments(project, layout))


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
        yield from _own_violations(project, project.department(name), rect, scene)
    if placed:
        yield from _collisions(project, placed, scene.slack)
    for rule in project.rules:
        names = project.departments_in(rule)
        if all(name in placed for name in names) and not KINDS[rule.kind].holds(rule, scene):
            yield Violation("rule", f"broken rule: {rule}", names, rule)
    yield from aisle_violations(project, layout)
    yield from move_violations(project, placed)


def _scene_of(project: Project, placed: Mapping[str, Rect]) -> Scene:
    if floor := project.facility:
        size = floor.width, floor.height, project.slack
    else:
        size = math.inf, math.inf, TOLERANCE * sum(rect.width for rect in placed.values())
    spots = {e.name: Spot(*e.point, *e.point) for e in project.entrances}
    outside = [region.rect for region in project.occupied if region.kind == "outside"]
    return Scene({**spots, **placed}, *size, project.clearance, project.zone_rects, outside)


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=TOLERANCE)


def _own_violations(
    project: Project, department: Department, rect: Rect, floor: Scene
) -> Iterator[Violation]:
    name, rows = department.name, project.rows
    for fault in _row_faults(department, rect, rows) if rows else _shape_faults(department, rect):
        yield Violation("shape", f"{name} {fault}", (name,))
    if max(-rect.x, -rect.y, rect.right - floor.width, rect.top - floor.height) > floor.slack:
        yield Violation("outside", f"{name} leaves the floor", (name,))
    if department.fixed and differ(rect, department.fixed, floor.slack):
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
        elif department.doors and not (turned if rect.turn % 180 else upright):
            yield f"does not lie the way that its turn of {rect.turn}° says"
        return
    if not _close(rect.area, department.area):
        yield f"has area {rect.area:.8g}, not {department.area:.8g}"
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


def _boxes(rects: list[Rect], margin: float = 0) -> list[shapely.Polygon]:
    corners = [(r.x - margin, r.y - margin, r.right + margin, r.top + margin) for r in rects]
    return list(shapely.box(*zip(*corners, strict=True)))


def _collisions(project: Project, placed: Mapping[str, Rect], slack: float) -> Iterator[Violation]:
    names, rects = list(placed), list(placed.values())
    tree = shapely.STRtree(_boxes(rects))
    if project.occupied:
        regions = [region.rect for region in project.occupied]
        for k, i in tree.query(_boxes(regions)).T.tolist():
            region, area = project.occupied[k], project.department(names[i]).area
            may_enclose = region.kind == "column" and area and not project.rows
            if gap(rects[i], regions[k]) < -slack and not may_enclose:
                yield Violation("occupied", f"{names[i]} covers {region}", (names[i],))
    for i, j in sorted(tree.query(_boxes(rects, project.clearance)).T.tolist()):
        a, b = rects[i], rects[j]
        if i >= j or (project.rows and abs(a.y - b.y) > a.height / 2):
            continue
        if (clear := gap(a, b)) < project.clearance - slack:
            fault = "overlap" if clear < -slack else f"lack the clearance of {project.clearance:g}"
            yield Violation("overlap", f"{names[i]} and {names[j]} {fault}", (names[i], names[j]))
