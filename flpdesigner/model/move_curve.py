"""What is worth moving: the saving of the stored few-move layouts, against what they take."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from itertools import pairwise
from typing import Literal

from flpdesigner.model.baseline import Comparison, baseline_figures
from flpdesigner.model.candidates import with_shown
from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import Layout, Point, Rect
from flpdesigner.model.moves import (
    cost_of_moving,
    is_limited,
    moved_departments,
    with_limits,
    without_limits,
)
from flpdesigner.model.parts import Alternative, Moves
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
    compared: Comparison = field(compare=False, repr=False)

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
    return MovePoint(
        now.layout, moved, spent, now.cost, today.cost - now.cost, payback, Comparison(now, today)
    )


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


def with_point_shown(project: Project, point: MovePoint) -> Project:
    """Limits that the point exceeds are raised, or its layout would be stale."""
    most, budget, _ = astuple(project.moves or Moves())
    most = None if most is None else max(most, len(point.moved))
    budget = None if budget is None else max(budget, point.move_cost)
    return with_shown(with_limits(project, most=most, budget=budget), point.layout)


def is_on_curve(project: Project, layout: Mapping[str, Rect]) -> bool:
    return any(each.on_curve and each.layout == layout for each in project.alternatives)


def counts_moves(project: Project, layout: Mapping[str, Rect]) -> bool:
    """Whether moves are drawn and listed. In a layout made without regard to them, all would be."""
    applies = project.baseline and not project.rows
    return bool(applies and (is_limited(project) or is_on_curve(project, layout)))


def point_shown(
    project: Project, layout: Layout, stored: Sequence[Figures] | None = None
) -> MovePoint | None:
    """A whole layout as a point, if its moves count. `stored` saves working those out again."""
    now = Figures(project, layout)
    if not counts_moves(project, layout) or now.unplaced:
        return None
    today = full_baseline(project)
    if today is None:
        today = reference(project, [*(stored_figures(project) if stored is None else stored), now])
    return point_of(now, today)


def staircase(spots: Sequence[Point]) -> list[Point]:
    """A saving holds until the next point's effort is reached."""
    return [*spots[:1], *(at for a, b in pairwise(spots) for at in ((b[0], a[1]), b))]
