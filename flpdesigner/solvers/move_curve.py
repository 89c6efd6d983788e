"""What is worth moving? The best layouts for every number of moves, and for every budget."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from flpdesigner.model import Layout, Project
from flpdesigner.model.figures import Figures
from flpdesigner.model.move_curve import MovePoint, points_of, with_curve
from flpdesigner.model.moves import with_limits, without_limits
from flpdesigner.solvers.cores import usable_cores
from flpdesigner.solvers.job_loop import run_jobs
from flpdesigner.solvers.methods import find_conflict, require_solvable, solve
from flpdesigner.solvers.moves import today
from flpdesigner.solvers.results import Conflict, Notice
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import StopRule

SECONDS_EACH, SECONDS_RANGE = 1.5, (10, 50)  # The usual time limit, by the departments.
FREE_SHARE = 0.15  # Of the time goes to the search without limits, for the far end of the curve.


@dataclass(frozen=True)
class MoveCurve:
    """The result of `worth_moving`.

    `project` holds the points, to be saved or exported. Without any, `conflict` says why.
    """

    project: Project
    points: tuple[MovePoint, ...]
    notices: tuple[str, ...] = ()
    conflict: Conflict | None = None


def usual_seconds(project: Project) -> float:
    return min(max(SECONDS_EACH * len(project.departments), SECONDS_RANGE[0]), SECONDS_RANGE[1])


def worth_moving(
    project: Project,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[MoveCurve], None] | None = None,
    cancel: threading.Event | None = None,
) -> MoveCurve:
    """Search the whole range of moves, whatever the project's limits, from its stored curve on.

    `progress` is given the curve so far whenever it has changed.
    """
    require_solvable(project, time_limit, iterations, threads, seed)
    today.require_movable(project)
    if time_limit is None and iterations is None:
        time_limit = usual_seconds(project)
    free, curve = without_limits(project), _Growing(project, progress)
    if conflict := find_conflict(free):
        return MoveCurve(project, (), conflict=_with_limits_of(project, conflict))
    from flpdesigner.solvers.moves.auto import begin_search, explain_failure

    # With aisles that stay, the ordinary search would lay others.
    share = FREE_SHARE if not free.aisles or today.kept_aisles(free) is None else 0
    count = iterations and max(1, round(iterations * (1 - share)))
    stop = StopRule(time_limit and time_limit * (1 - share), count, cancel)
    run = Run(free, stop, seed, threads or usable_cores(), progress=curve.hear)
    if search := begin_search(run, None, curve.add):
        run_jobs(run, search)
    if search and share and not stop.cancel.is_set():
        result = solve(
            free,
            time_limit=time_limit and time_limit * share,
            iterations=iterations and max(1, round(iterations * share)),
            seed=seed,
            threads=threads,
            cancel=cancel,
        )
        if result.layout:
            curve.add(result.layout)
    if curve.so_far.points or stop.cancel.is_set():
        return curve.so_far
    return replace(curve.so_far, conflict=_with_limits_of(project, explain_failure(free)))


def _with_limits_of(project: Project, conflict: Conflict) -> Conflict:
    """Put the limits on moves back into a remedy, since the curve ignores them."""
    if (remedy := conflict.remedy) and (limits := project.moves):
        limited = with_limits(remedy.project, most=limits.most, budget=limits.budget)
        remedy = replace(remedy, project=limited)
    return replace(conflict, remedy=remedy)


class _Growing:
    def __init__(self, project: Project, progress: Callable[[MoveCurve], None] | None) -> None:
        self.so_far = MoveCurve(project, ())
        self._project, self._progress = project, progress
        self._found: list[Figures] = []

    def hear(self, event: object) -> None:
        if isinstance(event, Notice):
            self._publish(notices=(*self.so_far.notices, event.text))

    def add(self, layout: Layout) -> None:
        self._found.append(Figures(self._project, layout))
        points = tuple(points_of(self._project, self._found))
        useful = {id(point.layout) for point in points}
        self._found = [each for each in self._found if id(each.layout) in useful]
        if id(layout) in useful:
            self._publish(points=points, project=with_curve(self._project, points))

    def _publish(self, **changes: object) -> None:
        self.so_far = replace(self.so_far, **changes)  # type: ignore[arg-type]
        if self._progress:
            self._progress(self.so_far)
