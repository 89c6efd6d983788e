"""What is worth moving: the saving of the stored few-move layouts, against what they take."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from flpdesigner.model.baseline import baseline_figures
from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import Layout, Rect
from flpdesigner.model.moves import cost_of_moving, is_limited, moved_departments, without_limits
from flpdesigner.model.parts import Alternative
from flpdesigner.model.project import Project
from flpdesigner.model.validity import is_valid

Against = Literal["number", "cost"]

LEAST_GAIN = 1e-7  # Relative. Less is rounding, and no reason to move anything.


@dataclass(frozen=True)
class MovePoint:
    """A layout, and what it gains on today's plant."""

    layout: Layout
    moved: tuple[str, ...]
    move_cost: float
    cost: float
    saving: float
    payback: float | None  # In periods. It takes move costs, and vehicles that save money.

    def effort(self, against: Against) -> float:
        return len(self.moved) if against == "number" else self.move_cost

    @property
    def share(self) -> float:
        """The saving as a share of today's cost."""
        return self.saving / (self.cost + self.saving or 1)


def full_baseline(project: Project) -> Figures | None:
    """The baseline's figures, unless it lacks departments or routes and so seems too cheap."""
    today = baseline_figures(project)
    return None if today is None or today.unplaced or today.no_route else today


def point_of(now: Figures, today: Figures) -> MovePoint:
    moved = moved_departments(now.project, now.layout)
    spent, payback = cost_of_moving(now.project, moved), None
    if spent and now.all_vehicles and today.all_vehicles:
        money = today.all_vehicles.money - now.all_vehicles.money
        payback = spent / money if money > LEAST_GAIN * today.all_vehicles.money else None
    return MovePoint(now.layout, moved, spent, now.cost, today.cost - now.cost, payback)


def reference(project: Project, found: Sequence[Figures]) -> Figures:
    """Where the baseline will not do, savings count from the layout with the fewest moves."""
    return full_baseline(project) or min(
        found, key=lambda each: (len(moved_departments(project, each.layout)), each.cost)
    )


def points_of(project: Project, found: Sequence[Figures]) -> list[MovePoint]:
    """Those that are on the curve against the number of moves or against their cost."""
    if not found:
        return []
    today = reference(project, found)
    points = [point_of(each, today) for each in found]
    useful = {id(point) for point in rising(points, "number")}
    if any(point.move_cost for point in points):
        useful |= {id(point) for point in rising(points, "cost")}
    return sorted((p for p in points if id(p) in useful), key=lambda p: (len(p.moved), -p.cost))


def rising(points: Iterable[MovePoint], against: Against) -> list[MovePoint]:
    """The curve: each point takes more than the one before it, and saves more."""
    curve: list[MovePoint] = []
    for point in sorted(points, key=lambda p: (p.effort(against), p.cost, len(p.moved))):
        if not curve or point.cost < curve[-1].cost * (1 - LEAST_GAIN):
            curve.append(point)
    return curve


def stored_figures(project: Project) -> list[Figures]:
    """Of the curve's layouts that are still valid, whatever the limits on moves."""
    stored = [each.layout for each in project.alternatives if each.on_curve and project.baseline]
    free = without_limits(project)
    return [Figures(project, layout) for layout in stored if is_valid(free, layout)]


def with_curve(project: Project, points: Iterable[MovePoint]) -> Project:
    others = (each for each in project.alternatives if not each.on_curve)
    stored = (Alternative(f"{len(p.moved)} moved", p.layout, on_curve=True) for p in points)
    return replace(project, alternatives=(*others, *stored))


def shown_moves(project: Project, layout: Mapping[str, Rect]) -> tuple[str, ...]:
    """The moves to draw and to list. In a layout made without regard to them, all would be."""
    on_curve = (each.on_curve and each.layout == layout for each in project.alternatives)
    return moved_departments(project, layout) if is_limited(project) or any(on_curve) else ()
