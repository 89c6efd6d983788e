"""The table of methods, and `solve`, which the window, the command line and scripts all call."""

import math
import pkgutil
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from flpdesigner.model import InputError, Layout, Project, Rect, layout_cost
from flpdesigner.model.errors import require_choice, require_number, require_positive
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers.aisles.conflicts import find_aisle_conflict
from flpdesigner.solvers.blocks.closing_gaps import with_gaps_closed
from flpdesigner.solvers.blocks.conflicts import find_block_conflict
from flpdesigner.solvers.blocks.conflicts.access import cut_off
from flpdesigner.solvers.blocks.conflicts.openings import empty_rooms_notice
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.conflicts import refuse_service_strips
from flpdesigner.solvers.cores import usable_cores
from flpdesigner.solvers.floor_by_floor import require_floors, search_floor_by_floor
from flpdesigner.solvers.growing import time_for_growing, with_growth
from flpdesigner.solvers.kernel_groups import needs_building_search
from flpdesigner.solvers.looser_shapes import blame_shape_limits, with_looser_shapes
from flpdesigner.solvers.moves import today
from flpdesigner.solvers.results import Conflict, Progress, Result
from flpdesigner.solvers.rows.conflicts import find_row_conflict, refuse_what_rows_lack
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.settings import Settings
from flpdesigner.solvers.squaring import can_square_up, is_squared_up, search_squared_up
from flpdesigner.solvers.stopping import StopRule

DEFAULT_TIME_LIMIT = 10.0
# Of the budget, and in seconds, for each look at why a search has found nothing.
TRIAL_SHARE, LONGEST_TRIAL = 0.1, 1.0


class Method(NamedTuple):
    """A way to solve, as the window and the command line offer it."""

    summary: str
    # A function that takes a Run. Named, not imported: numba, cvxpy and Pyomo are slow to load.
    function: str


BLOCK_METHODS = {
    "auto": Method("The best search, on all cores", "blocks.search.portfolio:search_blocks"),
    "two-stage": Method("Circles, relative positions, then the SDP", "blocks.two_stage:two_stage"),
    "bpl": Method("Circles, then the bilinear penalty model", "blocks.two_stage:circles_then_bpl"),
    "partition-a": Method("Kim and Kim's method A", "blocks.partitioning.methods:partition_a"),
    "partition-b": Method("Kim and Kim's method B", "blocks.partitioning.methods:partition_b"),
    "partition-c": Method("Kim and Kim's method C", "blocks.partitioning.methods:partition_c"),
}
AISLE_METHODS = {
    "auto": Method("Departments and aisles together", "aisles.auto:search_with_aisles"),
}
IN_BUILDINGS = Method("Chooses floors and rooms too", "buildings.auto:search_building")
FEW_MOVES = Method("Chooses which departments move", "moves.auto:search_few_moves")
ROW_METHODS = {
    "auto": Method("A fast search, then a proof where one is in reach", "rows.auto:search_rows"),
    "sdp": Method("One row, with the semidefinite bound", "rows.auto:search_with_sdp_bound"),
    "milp": Method("The model of Anjos and Vieira", "rows.milp.methods:anjos_vieira"),
    "milp-ct": Method("The model of Chung and Tanchoco", "rows.milp.methods:chung_tanchoco"),
}


def methods_for(project: Project) -> dict[str, Method]:
    if is_limited(project) and not project.rows:
        return {"auto": FEW_MOVES}
    return _unlimited_methods(project)


def _unlimited_methods(project: Project) -> dict[str, Method]:
    methods = ROW_METHODS if project.rows else AISLE_METHODS if project.aisles else BLOCK_METHODS
    return methods | {"auto": IN_BUILDINGS} if needs_building_search(project) else methods


def find_conflict(project: Project) -> Conflict | None:
    """A reason why no layout can exist. None does not promise that one does."""
    conflict = _contradiction(project)
    return conflict and with_looser_shapes(project, conflict, _contradiction)


def _contradiction(project: Project) -> Conflict | None:
    if not project.departments:
        return None
    if project.aisles:
        return find_aisle_conflict(project)
    return find_row_conflict(project) if project.rows else find_block_conflict(project)


def require_solvable(
    project: Project,
    time_limit: float | None,
    iterations: int | None,
    threads: int | None,
    seed: int,
) -> None:
    require_positive("the time limit", time_limit)
    require_number("the number of iterations", iterations, 1)
    require_number("the number of threads", threads, 1)
    require_number("the seed", seed, 0)
    if not project.departments:
        raise InputError("the project has no departments yet")


def solve(
    project: Project,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: Mapping[str, Rect] | None = None,
    settings: Settings | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """Search for a cheap valid layout until a limit is reached or `cancel` is set.

    Without a limit it takes 10 seconds. The same seed with `iterations` alone gives the same
    layout on any number of threads. The result is never worse than a valid `start`, nor, under a
    limit on moves, than a valid baseline; a start that changes aisles which must stay is not valid.
    """
    methods, limited = _unlimited_methods(project), is_limited(project)
    if project.aisles and method in BLOCK_METHODS.keys() - methods:
        raise InputError(f"the method {method} does not lay aisles; use auto, or turn aisles off")
    require_choice(f"the method for {'rows' if project.rows else 'blocks'}", method, methods)
    require_solvable(project, time_limit, iterations, threads, seed)
    if limited:
        today.require_movable(project)
        if method != "auto":
            raise InputError(f"the method {method} cannot limit the moves; use auto")
        methods = methods_for(project) if today.limits_bind(project) else methods
    if project.rows:
        refuse_what_rows_lack(project)
    by_floor = method != "auto" and bool(project.floors)
    if method != "auto":
        refuse_service_strips(project, f"the method {method}", "use auto")
    if by_floor:
        require_floors(project, Layout(start or project.layout or {}), method)
    if time_limit is None and iterations is None:
        time_limit = DEFAULT_TIME_LIMIT

    growing_time = time_for_growing(project, time_limit)
    run = Run(
        project,
        StopRule(time_limit and time_limit - growing_time, iterations, cancel),
        seed=seed,
        threads=threads or usable_cores(),
        start=Layout(start) if start else None,
        settings=settings or Settings(),
        progress=progress,
    )
    if limited:
        run.offer(today.today_of(project))
    if run.start and (not limited or today.keeps_aisles(project, run.start)):
        run.offer(run.start)
    given_cost = run.best_cost
    run.conflict = None if run.best else find_conflict(project)
    if run.conflict is None:
        with run.stop.paused():
            function = pkgutil.resolve_name(f"{__package__}.{methods[method].function}")
        if by_floor:
            search_floor_by_floor(run, function)
        elif method == "auto" and project.square_up and can_square_up(project):
            trial = partial(_trial, run, function)
            search_squared_up(run, function, _contradiction, trial)
        else:
            function(run)
        if not (run.best or limited or project.rows) and method == "auto":
            blamed = blame_shape_limits(project, partial(_trial, run, function))
            run.conflict = blamed or run.conflict
        _account_for_rooms(run)
    result = run.result(method)
    result = result if project.rows or project.aisles or limited else _tidied(run, result)
    return with_growth(run, result, given_cost, growing_time)


def _trial(run: Run, function: Callable[[Run], None], project: Project) -> Layout | None:
    """A brief search in a variant of the run's project."""
    if run.stop.cancel.is_set() or _contradiction(project):
        return None
    seconds, iterations = run.stop.time_limit, run.stop.iterations
    stop = StopRule(
        seconds and min(seconds * TRIAL_SHARE, LONGEST_TRIAL),
        iterations and math.ceil(iterations * TRIAL_SHARE),
        run.stop.cancel,
    )
    function(trial := Run(project, stop, run.seed, run.threads))
    return trial.best


def _tidied(run: Run, result: Result) -> Result:
    """The result with its gaps closed. From a start, only departments without flows move."""
    if (
        result.layout is None
        or result.layout == run.start
        or is_squared_up(run.project, result.layout)
    ):
        return result
    best, *others = (
        with_gaps_closed(run.project, layout, idle_only=bool(run.start))
        for layout in (result.layout, *result.alternatives)
    )
    cost = layout_cost(run.project, best)  # It may differ in the last digits.
    bound = cost if result.status == "optimal" else result.bound
    return replace(result, layout=best, cost=cost, bound=bound, alternatives=tuple(others))


def _account_for_rooms(run: Run) -> None:
    """Tell of the rooms that no trip reaches, which may be why the search has failed."""
    project = run.project
    if run.best:
        if notice := empty_rooms_notice(project, run.best):
            run.notice(notice)
    elif project.aisles and not run.stop.cancel.is_set():
        run.conflict = cut_off(SiteFacts.of(project), project.aisles.width) or run.conflict
