"""Let a MILP or SDP solver work beside the search, and take over what it finds."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from flpdesigner.model import InputError
from flpdesigner.solvers.results import Conflict
from flpdesigner.solvers.rows.annealing.search import RowSearch
from flpdesigner.solvers.rows.external.messages import Bound, Found, Refusal, SideTask
from flpdesigner.solvers.rows.external.process import Failure, SolverProcess
from flpdesigner.solvers.rows.plan import make_plan

# MILP solvers accept binaries that are off by 1e-6, so their optimum can be this far below a
# valid layout's cost.
SOLVER_TOLERANCE = 1e-6
NO_LAYOUT = Conflict(
    "No layout can keep all the rules, pins and occupied stretches within this hall; that is "
    "proven. Lengthen the hall, add a row, or remove a rule or a pin."
)


class SideSolver(NamedTuple):
    """An exact solver that can run in its own process beside the search."""

    title: str
    function: str  # Named, not imported: only the process loads Pyomo and cvxpy.
    most_machines: int  # Beyond this the model alone takes too long and too much memory.


_ROWS = "flpdesigner.solvers.rows"
MILP = SideSolver("The MILP solver", f"{_ROWS}.milp.solving:solve_anjos_vieira", 40)
MILP_CT = SideSolver("The MILP solver", f"{_ROWS}.milp.solving:solve_chung_tanchoco", 40)
SDP = SideSolver("The semidefinite solver", f"{_ROWS}.sdp_bound:send_bounds", 40)


@contextmanager
def running_beside(side_solver: SideSolver, search: RowSearch) -> Iterator[threading.Event]:
    """Run the side solver while the block lasts. The event is set when it has finished."""
    run = search.run

    def receive(message: Found | Bound | Refusal | Failure) -> None:
        if isinstance(message, Found):
            search.offer_spaced(make_plan(search.hall, message.x, message.row))
        elif isinstance(message, Refusal):
            raise InputError(message.message)
        elif isinstance(message, Failure):
            run.notice(
                f"{side_solver.title} stopped early: {message.reason}. The best layout is kept."
            )
        elif message.value == math.inf and run.best is None:
            run.conflict = NO_LAYOUT
        elif abs(message.value - run.best_cost) <= SOLVER_TOLERANCE * run.best_cost < math.inf:
            run.bound = run.best_cost
        elif (run.bound or 0) < message.value < run.best_cost:
            run.bound = message.value

    deadline, solver = time.time() + run.stop.remaining, run.settings.milp_solver
    task = SideTask(search.hall, search.best_plan, solver, deadline, run.stop.iterations, run.seed)
    process = SolverProcess(side_solver.function, task, receive)
    try:
        yield process.ended
    finally:
        process.stop()


def wait_for(ended: threading.Event, search: RowSearch) -> None:
    while not (search.finished or ended.wait(0.02)):
        pass
