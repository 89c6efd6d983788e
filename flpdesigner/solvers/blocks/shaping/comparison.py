"""The second-stage solvers side by side on one arrangement."""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flpdesigner.model import Layout, Project, layout_cost
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, Boxes, to_boxes, to_layout, to_problem
from flpdesigner.solvers.blocks.shaping.conic import cone_program, run_clarabel
from flpdesigner.solvers.blocks.shaping.interior_point import solve_program
from flpdesigner.solvers.blocks.shaping.sdp import solve_sdp
from flpdesigner.solvers.blocks.shaping.shaper import Shaper
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import wait_for_kernels

ROUNDS, REPEATS = 5, 5


class Timing(NamedTuple):
    """One solver's time and cost."""

    solver: str
    seconds: float  # The median.
    cost: float | None  # None where the solver found nothing that fits.


def compare_second_stages(project: Project, layout: Layout) -> list[Timing]:
    """Time each solver on the same program.

    Clarabel is timed without building its matrices, and with hard constraints, which it solves
    faster than priced ones. The SDP's time includes cvxpy's modelling.
    """
    wait_for_kernels(Run(project), "shaping")
    problem = to_problem(project)
    shaper, boxes = Shaper(problem), to_boxes(project, problem, layout)
    arrangement = shaper.read(boxes)
    program = shaper.program(arrangement)
    price = np.where(
        np.arange(len(program.rows.price)) < program.constraints, np.inf, program.rows.price
    )
    cone = cone_program(problem, program._replace(rows=program.rows._replace(price=price)))
    # The others have no use for the layout, so the interior-point method does not get it either.
    no_guess, never = (
        np.vstack([np.outer(problem.floor / 2, np.ones(len(boxes[0])))] * 2),
        np.zeros(1, np.int64),
    )

    solvers: dict[str, Callable[[], Boxes]] = {
        "interior-point": lambda: solve_program(program, no_guess, np.inf, never).variables,
        "clarabel": lambda: run_clarabel(cone)[0][: program.pull.size].reshape(4, -1),
        "sdp": lambda: (solve_sdp(problem, program) or [program.pull * 0])[0],
    }
    if problem.metric == EUCLIDEAN:
        del solvers["interior-point"]
    seconds: dict[str, list[float]] = {name: [] for name in solvers}
    answers = {}
    # In turns, so that a machine whose speed drifts treats all alike.
    for _ in range(ROUNDS):
        for name, solver in solvers.items():
            for _ in range(REPEATS):
                began = time.perf_counter()
                answers[name] = solver()
                seconds[name].append(time.perf_counter() - began)
    timings = []
    for name, variables in answers.items():
        shaped = shaper.finish(arrangement, program, variables, np.zeros(0))
        cost = layout_cost(project, to_layout(project, problem, shaped.boxes))
        timings.append(
            Timing(name, statistics.median(seconds[name]), cost if shaped.fits else None)
        )
    return timings
