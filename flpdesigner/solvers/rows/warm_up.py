"""Call every row kernel once, on a tiny problem."""

import math
from importlib import import_module

import numpy as np

from flpdesigner.model import Department, Flow, Project, Rows
from flpdesigner.solvers.rows.annealing.cooling import new_annealing
from flpdesigner.solvers.rows.annealing.kernels import compiled_anneal
from flpdesigner.solvers.rows.annealing.metropolis import Prices
from flpdesigner.solvers.rows.annealing.moves import DRAWS_PER_MOVE
from flpdesigner.solvers.rows.hall import build_hall
from flpdesigner.solvers.rows.starts import first_plan
from flpdesigner.solvers.rows.sweep.proof import sweep_steps


def warm_up() -> None:
    import_module("flpdesigner.solvers.rows.spacing")  # Loads HiGHS, which dragging needs too.
    departments = tuple(Department(name, length=1) for name in "abc")
    for rows in (1, 2):
        project = Project(rows=Rows(rows), departments=departments, flows=(Flow("a", "b", 1),))
        hall = build_hall(project)
        state = new_annealing(hall, first_plan(project, hall)[0])
        compiled_anneal(hall, state, Prices(1.0, 1.0, 0.0), np.zeros((2, DRAWS_PER_MOVE)), math.inf)
        list(sweep_steps(hall, lambda: math.inf) or ())
