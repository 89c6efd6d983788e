"""The methods `milp` and `milp-ct`: Anjos and Vieira's MILP for rows, and Chung and Tanchoco's.

A short annealing gives the warm start. The model is then solved in a process of its own.
"""

import math

from flpdesigner.model import InputError
from flpdesigner.solvers.rows.annealing.search import STAND_IN_SECONDS, RowSearch
from flpdesigner.solvers.rows.auto import search_rows
from flpdesigner.solvers.rows.external.side_solver import (
    MILP,
    MILP_CT,
    SideSolver,
    running_beside,
    wait_for,
)
from flpdesigner.solvers.rows.hall import usable_rows
from flpdesigner.solvers.run import Run

WARM_START_ITERATIONS = 4
MOST_DISJUNCTIONS = 30_000  # Each costs a few binaries and some kilobytes in Pyomo.


def anjos_vieira(run: Run) -> None:
    _solve_model(run, MILP, copies=1)


def chung_tanchoco(run: Run) -> None:
    _solve_model(run, MILP_CT, copies=usable_rows(run.project))


def _solve_model(run: Run, side_solver: SideSolver, copies: int) -> None:
    """Solve one of the models. `copies` says how often the model has each pair's variables."""
    project, count = run.project, len(run.project.departments)
    if project.metric == "euclidean" and usable_rows(project) > 1:
        raise InputError(
            "a linear model cannot hold Euclidean distances between rows; use the method auto, "
            "or the rectilinear or horizontal metric"
        )
    obstacles = len(project.occupied) * usable_rows(project)
    size = copies * math.comb(count, 2) + count * obstacles
    if count > side_solver.most_machines or size > MOST_DISJUNCTIONS:
        run.notice("This problem is too large for the MILP; the method auto takes over.")
        search_rows(run)
        return
    search = RowSearch(run)
    if search.await_kernels(STAND_IN_SECONDS):
        search.anneal(run.threads, WARM_START_ITERATIONS)
    if not search.finished:
        with running_beside(side_solver, search) as ended:
            wait_for(ended, search)
