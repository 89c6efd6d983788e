"""The methods `auto` and `sdp`: search first, then prove or bound what was found."""

import math
from contextlib import closing
from itertools import islice, product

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
from flpdesigner.solvers.rows.plan import Plan, make_plan
from flpdesigner.solvers.run import Run

# The opening search gives the sweep a cost to beat. It grows with the pairs of machines.
OPENING_ITERATIONS_PER_PAIR, MOST_OPENING_ITERATIONS = 0.05, 16
# If that many steps (of 10 to 30 ms) prove nothing, the search gets a longer turn before the rest.
QUICK_STEPS, SECOND_TURN, SECOND_TURN_SHARE = 20, 30, 0.2
# The share of the time after which the sweep gives way: to the MILP, or else to the search.
SWEEP_SHARE_BEFORE_MILP, SWEEP_SHARE = 0.5, 0.95
MILP_MACHINES = 12  # Beyond this its bound stays far below the sweep's for hours.
LEAST_SIDE_SOLVER_SECONDS = 2  # A side solver needs about a second to start.


def search_rows(run: Run) -> None:
    search = RowSearch(run)
    if not search.await_kernels():
        return
    opening = _opening(search)
    search.anneal(run.threads, opening)
    swept = _sweep(search, opening)
    if side_solver := _side_solver_for(search, swept):
        _search_longer(search, SECOND_TURN * opening)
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
        _search_longer(search, SECOND_TURN * _opening(search))
    _search_with(SDP, search)


def _opening(search: RowSearch) -> int:
    pairs = math.comb(len(search.hall.length), 2)
    return min(1 + math.ceil(OPENING_ITERATIONS_PER_PAIR * pairs), MOST_OPENING_ITERATIONS)


def _search_with(side_solver: SideSolver, search: RowSearch) -> None:
    """The side solver takes the place of one thread."""
    if search.finished:
        return
    with running_beside(side_solver, search) as ended:
        # Counted work must not depend on when the side solver ends.
        if search.run.threads > 1 and not search.run.stop.iterations and kernels_loaded("rows"):
            search.anneal(search.run.threads - 1, until=ended.is_set)
        wait_for(ended, search)


def _side_solver_for(search: RowSearch, swept: bool) -> SideSolver | None:
    """Counted solves get none, since what a side solver finds in time differs from run to run."""
    hall, stop = search.hall, search.run.stop
    if search.finished or stop.iterations is not None or stop.remaining < LEAST_SIDE_SOLVER_SECONDS:
        return None
    if _suits_milp(search):
        return MILP
    return SDP if hall.rows == 1 and not swept and len(hall.length) <= SDP.most_machines else None


def _suits_milp(search: RowSearch) -> bool:
    return len(search.hall.length) <= MILP_MACHINES and not search.hall.euclidean


def _sweep(search: RowSearch, opening: int) -> bool:
    """Raise the bound, and offer what the sweep finds. Returns whether it applied."""
    from flpdesigner.solvers.rows.sweep.proof import is_exact_for, sweep_steps  # Loads numba.

    run, stop = search.run, search.run.stop
    if search.finished:
        return False
    early = _suits_milp(search) and not is_exact_for(search.hall)
    seconds = (SWEEP_SHARE_BEFORE_MILP if early else SWEEP_SHARE) * stop.remaining
    deadline, threads = stop.elapsed + seconds, 1 if stop.iterations else run.threads
    steps = sweep_steps(search.hall, lambda: run.best_cost, seconds, threads)
    if steps is None:
        run.notice("This problem is too large for a proof of optimality; searching only.")
        return False
    most_steps = stop.iterations and QUICK_STEPS * (stop.iterations + 2)
    with closing(steps):
        for number, (bound, plan) in enumerate(islice(steps, most_steps)):
            if plan:
                _offer_images(search, plan)
            run.bound = max(run.bound or 0, bound) or None
            if number == QUICK_STEPS:
                _search_longer(search, SECOND_TURN * opening)
            if search.finished or stop.elapsed > deadline:
                break
    return True


def _search_longer(search: RowSearch, iterations: int) -> None:
    stop = search.run.stop
    ends = stop.elapsed + SECOND_TURN_SHARE * stop.remaining
    search.anneal(search.run.threads, iterations, lambda: stop.elapsed > ends)


def _offer_images(search: RowSearch, plan: Plan) -> None:
    """The sweep ignores most constraints, but its layout or a mirror image may keep them."""
    hall, limits = search.hall, search.hall.limits
    ways = (plan.x, -plan.x) if hall.anchored else (plan.x,)
    stackings = (plan.row,) if rows_interchangeable(hall) else (plan.row, hall.rows - 1 - plan.row)
    for x, row in product(ways, stackings):
        if ((limits.lowest_row <= row) & (row <= limits.highest_row)).all():
            search.offer_spaced(make_plan(hall, x + (limits.low - x).max(), row))
