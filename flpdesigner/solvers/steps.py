"""The two stages one at a time, for a planner who wants to see and edit what lies between."""

import threading
from collections.abc import Collection

import numpy as np

from flpdesigner.model import Circles, InputError, Project
from flpdesigner.solvers.circles.relaxation import Centres, relax, to_circles
from flpdesigner.solvers.problem import to_problem
from flpdesigner.solvers.results import CirclesMoved, Progress
from flpdesigner.solvers.settings import Settings
from flpdesigner.solvers.stopping import StopRule


def relax_circles(
    project: Project,
    *,
    settings: Settings | None = None,
    seed: int = 0,
    start: Circles | None = None,
    pinned: Collection[str] = (),
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Circles:
    """Relax one sample, reporting each iterate. `pinned` circles stay where `start` has them."""
    _require_blocks(project)
    problem = to_problem(project)
    centres = np.full((2, len(problem.area)), np.nan)
    held = np.zeros(len(problem.area), dtype=bool)
    for name, circle in (start or {}).items():
        if (i := project.index.get(name)) is not None:
            centres[:, i] = circle.x / problem.unit, circle.y / problem.unit
            held[i] = name in pinned

    def report(iterate: Centres) -> None:
        if progress:
            progress(CirclesMoved(to_circles(project, problem, iterate)))

    relaxed = relax(
        problem,
        np.random.default_rng(seed),
        settings or Settings(),
        start=centres,
        held=held,
        on_iterate=report,
        interrupted=StopRule(cancel=cancel).interrupted,
    )
    return to_circles(project, problem, relaxed)


def _require_blocks(project: Project) -> None:
    if project.rows:
        raise InputError("circles and relative positions are for block layouts, not rows")
    if not project.departments:
        raise InputError("the project has no departments yet")
