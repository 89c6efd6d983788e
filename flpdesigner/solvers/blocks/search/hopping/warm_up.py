"""Calls the hopping search's kernel once."""

import numpy as np

from flpdesigner.solvers.blocks.search.hopping.run import anneal_hopping
from flpdesigner.solvers.blocks.shaping.warm_up import tiny_problem
from flpdesigner.solvers.pace import Pace


def warm_up() -> None:
    problem, rng = tiny_problem(), np.random.default_rng(0)
    anneal_hopping(problem, 0.1, rng.random((4, problem.n)), 0, Pace(work=1e-6), rng)
