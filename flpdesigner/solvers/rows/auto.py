"""The methods `auto` and `sdp`: search first, then prove or bound what was found."""

import math
from contextlib import closing
from itertools import islice, product
from typing import NamedTuple

from flpdesigner.model import InputError
from flpdesigner.solvers.kernel_groups import kernels_loaded
from flpdesigner.solvers.rows.annealing.search import STAND_IN_SECONDS, RowSearch
from flpdesigner.solvers.rows.external.side_solver import (
    MILP,
    SDP,
    SideSolver,
    running_beside,
    wait_for,
)
from flpdesigner.solvers.rows.hall import rows_interchangeable, usable_rows
from flpdesigner.solvers.rows.plan import RowPlan, make_plan
from flpdesigner.solvers.run import Run


class Tuning(NamedTuple):
    """How the time is shared among the annealing, the sweep and a side solver."""

    # The opening search gives the sweep a cost to beat. It grows with the pairs of machines.
    opening_iterations_per_pair: float = 0.05
    most_opening_iterations: int = 16
    quick_steps: int = 20  # If so many steps of the sweep, of 10 to 30 ms, prove nothing,
    second_turn: int = 30  # the annealing gets a turn of so many openings,
    second_turn_share: float = 0.2  # in at most this share of the time.
    # The share of the time after which the sweep gives way: to the MILP, or else to the annealing.
    sweep_share_before_milp: float = 0.5
    sweep_share: float = 0.95
    milp_machines: int = 12  # Beyond this its bound stays far below the sweep's for hours.
    least_side_solver_seconds: float = 2  # A side solver needs about a second to start.


TUNING = Tuning()


def search_rows(run: Run) -> None:
    search = RowSearch(run)
    if not search.await_kernels():
        return
    opening = _opening(search)
    search.anneal(run.threads, opening)
    swept = _sweep(search, opening)
    if side_solver := _side_solver_for(search, swept):
        _search_longer(search, TUNING.second_turn * opening)
        _search_with(side_solver, search)
    search.anneal(run.threads)


def search_with_sdp_bound(run: Run) -> None:
    """The search, and beside it the semidefinite bound in place of the sweep."""
    if usable_rows(run.project) != 1:
        raise InputError(
            "the semidefinite bound is valid only for a single row; use the method auto for more"
        )
    if len(run.project.departments) > SDP.most_machines:
        run.notice("This problem is too large for the semidefinite bound; auto takes over.")
        search_rows(run)
        return
    search = RowSearch(run)
    if search.await_kernels(STAND_IN_SECONDS):
        _search_longer(search, TUNING.second_turn * _opening(search))
    _search_with(SDP, search)


def _opening(search: RowSearch) -> int:
    pairs = math.comb(len(search.hall.length), 2)
    return min(
        1 + math.ceil(TUNING.opening_iterations_per_pair * pairs), TUNING.most_opening_iterations
    )


def _search_with(side_solver: SideSolver, search: RowSearch) -> None:
    """Search with a side solver, which takes the place of one thread."""
    if search.finished:
        return
    with running_beside(side_solver, search) as ended:
        # Counted work must not depend on when the side solver ends.
        if search.run.threads > 1 and not search.run.stop.iterations and kernels_loaded("rows"):
            search.anneal(search.run.threads - 1, until=ended.is_set)
        wait_for(ended, search)


def _side_solver_for(search: RowSearch, swept: bool) -> SideSolver | None:
    """The side solver that suits the problem, if any.

    Counted solves get none, since what a side solver finds in time differs from run to run.
    """
    hall, stop = search.hall, search.run.stop
    if (
        search.finished
        or stop.iterations is not None
        or stop.remaining < TUNING.least_side_solver_seconds
    ):
        return None
    if _suits_milp(search):
        return MILP
    return SDP if hall.rows == 1 and not swept and len(hall.length) <= SDP.most_machines else None


def _suits_milp(search: RowSearch) -> bool:
    return len(search.hall.length) <= TUNING.milp_machines and not search.hall.euclidean


def _sweep(search: RowSearch, opening: int) -> bool:
    """Raise the bound, and offer what the sweep finds. Returns whether it applied."""
    from flpdesigner.solvers.rows.sweep.proof import is_exact_for, sweep_steps  # Loads numba.

    run, stop = search.run, search.run.stop
    if search.finished:
        return False
    early = _suits_milp(search) and not is_exact_for(search.hall)
    seconds = (TUNING.sweep_share_before_milp if early else TUNING.sweep_share) * stop.remaining
    deadline, threads = stop.elapsed + seconds, 1 if stop.iterations else run.threads
    steps = sweep_steps(search.hall, lambda: run.best_cost, seconds, threads)
    if steps is None:
        run.notice("This problem is too large for a proof of optimality; searching only.")
        return False
    most_steps = stop.iterations and TUNING.quick_steps * (stop.iterations + 2)
    with closing(steps):
        for number, (bound, plan) in enumerate(islice(steps, most_steps)):
            if plan:
                _offer_images(search, plan)
            run.bound = max(run.bound or 0, bound) or None
            if number == TUNING.quick_steps:
                _search_longer(search, TUNING.second_turn * opening)
            if search.finished or stop.elapsed > deadline:
                break
    return True


def _search_longer(search: RowSearch, iterations: int) -> None:
    stop = search.run.stop
    ends = stop.elapsed + TUNING.second_turn_share * stop.remaining
    search.anneal(search.run.threads, iterations, lambda: stop.elapsed > ends)


def _offer_images(search: RowSearch, plan: RowPlan) -> None:
    """Offer the sweep's plan and its mirror images, which may keep constraints it ignores."""
    hall, limits = search.hall, search.hall.limits
    ways = (plan.x, -plan.x) if hall.anchored else (plan.x,)
    stackings = (plan.row,) if rows_interchangeable(hall) else (plan.row, hall.rows - 1 - plan.row)
    for x, row in product(ways, stackings):
        if ((limits.lowest_row <= row) & (row <= limits.highest_row)).all():
            search.offer_spaced(make_plan(hall, x + (limits.low - x).max(), row))
