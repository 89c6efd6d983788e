"""Calls every kernel of the block searches once."""

import numpy as np

from flpdesigner.solvers.blocks.search.grid.run import anneal_grid
from flpdesigner.solvers.blocks.search.jobs import SEARCHES, random_boxes
from flpdesigner.solvers.blocks.shaping.warm_up import tiny_problem
from flpdesigner.solvers.pace import Pace


def warm_up() -> None:
    problem, rng = tiny_problem(), np.random.default_rng(0)
    anneal_grid(problem, random_boxes(problem, rng), Pace(work=1e-6), rng)
    for search in SEARCHES.values():
        search(problem, 0.1, random_boxes(problem, rng), 0, Pace(work=1e-6), rng)
