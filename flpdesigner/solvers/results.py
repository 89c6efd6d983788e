"""What a solver reports: events while it runs, and a result at the end."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from flpdesigner.model import Circles, Layout, Project, Rule

Status = Literal["optimal", "feasible", "no_layout"]


@dataclass(frozen=True)
class CirclesMoved:
    """One iterate of the first stage, in floor coordinates."""

    circles: Circles


@dataclass(frozen=True)
class Improved:
    """A valid layout that is cheaper than any before it in this solve."""

    layout: Layout
    cost: float
    seconds: float


@dataclass(frozen=True)
class Notice:
    """A remark for the planner that does not end the solve."""

    text: str


Event = CirclesMoved | Improved | Notice
Progress = Callable[[Event], None]  # May be called from any thread, one call at a time.


@dataclass(frozen=True)
class Remedy:
    """A small change that mends a conflict: its description, and the project with it made."""

    text: str
    project: Project


@dataclass(frozen=True)
class Conflict:
    """Why there is no layout, and who is concerned."""

    message: str
    departments: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    remedy: Remedy | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of a solve.

    `layout` is valid or None; if None, `conflict` says why. `optimal` means proven.
    """

    status: Status
    layout: Layout | None
    cost: float | None
    bound: float | None
    seconds: float
    iterations: int
    method: str
    seed: int
    alternatives: tuple[Layout, ...] = ()  # Valid, truly different, cheapest first; not `layout`.
    notices: tuple[str, ...] = ()
    conflict: Conflict | None = None
    stand_in: bool = False  # Found before the fast solvers were compiled; they may do better.
