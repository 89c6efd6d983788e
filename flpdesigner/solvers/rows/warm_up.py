"""Call every row kernel once, on a tiny problem."""

import math
from importlib import import_module

import numpy as np

from flpdesigner.model import Department, Flow, Project, Rows
from flpdesigner.solvers.rows.annealing import Prices
from flpdesigner.solvers.rows.cooling import new_walk
from flpdesigner.solvers.rows.hall import build_hall
from flpdesigner.solvers.rows.kernels import compiled_anneal
from flpdesigner.solvers.rows.moves import DICE
from flpdesigner.solvers.rows.starts import first_plan
from flpdesigner.solvers.rows.sweep.proof import sweep_steps


def warm_up() -> None:
    import_module("flpdesigner.solvers.rows.spacing")  # Loads HiGHS, which dragging needs too.
    departments = tuple(Department(name, length=1) for name in "abc")
    for rows in (1, 2):
        project = Project(rows=Rows(rows), departments=departments, flows=(Flow("a", "b", 1),))
        hall = build_hall(project)
        walk = new_walk(hall, first_plan(project, hall)[0])
        compiled_anneal(hall, walk, Prices(1.0, 1.0, 0.0), np.zeros((2, DICE)), math.inf)
        list(sweep_steps(hall, lambda: math.inf) or ())
