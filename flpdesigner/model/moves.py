"""Which departments have moved since the baseline, and whether that is within the limits."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from flpdesigner.model.geometry import TOLERANCE, Layout, Rect
from flpdesigner.model.parts import Moves
from flpdesigner.model.project import Project
from flpdesigner.model.violation import Violation


def is_limited(project: Project) -> bool:
    return project.moves is not None and (project.moves.most, project.moves.budget) != (None, None)


def with_limits(project: Project, **changes: float | None) -> Project:
    """Change some fields of `moves`. With nothing left to say, the project has none."""
    moves = replace(project.moves or Moves(), **changes)  # type: ignore[arg-type]
    return replace(project, moves=None if moves == Moves() else moves)


def without_limits(project: Project) -> Project:
    return with_limits(project, most=None, budget=None) if project.moves else project


def differ(a: Rect, b: Rect, slack: float) -> bool:
    drift = a.x - b.x, a.y - b.y, a.width - b.width, a.height - b.height
    return max(map(abs, drift)) > slack or a.turn != b.turn


def moved_departments(project: Project, layout: Mapping[str, Rect]) -> tuple[str, ...]:
    """Those that have changed place, shape or turn. One that the baseline lacks has not."""
    before = project.baseline or Layout()
    slack = project.slack if project.facility else TOLERANCE * sum(r.width for r in layout.values())
    both = (name for name in project.names if name in before and name in layout)
    return tuple(name for name in both if differ(before[name], layout[name], slack))


def cost_of_moving(project: Project, names: Iterable[str]) -> float:
    return sum(project.department(name).move_cost for name in names)


def move_violations(project: Project, layout: Mapping[str, Rect]) -> Iterator[Violation]:
    if (limits := project.moves) is None:
        return
    moved = moved_departments(project, layout)
    if limits.most is not None and len(moved) > limits.most:
        count = "1 department has" if len(moved) == 1 else f"{len(moved)} departments have"
        message = f"{count} moved, and the limit is {limits.most}: {', '.join(moved)}"
        yield Violation("moves", message, moved)
    if limits.budget is not None and (spent := cost_of_moving(project, moved)) > limits.budget:
        paid = tuple(name for name in moved if project.department(name).move_cost)
        message = f"The moves cost {spent:,.10g}, and the budget is {limits.budget:,.10g}"
        yield Violation("moves", f"{message}: {', '.join(paid)}", paid)
