"""Calls the slicing search's kernel once."""

import numpy as np

from flpdesigner.solvers.blocks.search.slicing.run import anneal_slicing
from flpdesigner.solvers.blocks.shaping.warm_up import tiny_problem
from flpdesigner.solvers.pace import Pace


def warm_up() -> None:
    problem, rng = tiny_problem(), np.random.default_rng(0)
    anneal_slicing(problem, 0.1, rng.random((4, problem.n)), 0, Pace(work=1e-6), rng)
