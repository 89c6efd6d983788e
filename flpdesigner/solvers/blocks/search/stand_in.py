"""What `auto` does while its kernels are compiled. It takes up each as soon as it is ready."""

import contextlib

import numpy as np

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Problem, to_boxes, to_layout
from flpdesigner.solvers.blocks.search.jobs import random_boxes
from flpdesigner.solvers.blocks.search.opening import offer_cells, offer_tiling, relaxed_circles
from flpdesigner.solvers.blocks.search.planner import REHEAT_FROM, ruggedness_of
from flpdesigner.solvers.blocks.search.slicing.run import anneal_slicing
from flpdesigner.solvers.blocks.shaping import bpl
from flpdesigner.solvers.blocks.shaping.repair import repair
from flpdesigner.solvers.blocks.shaping.stoppable import LARGEST_UNCOMPILED, StoppableShaper
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.kernel_groups import groups_of, kernels_loaded
from flpdesigner.solvers.pace import Pace
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import Stopped

# Of a slicing run, which doubles. The full search takes over only between two runs.
FIRST_WORK, MOST_WORK = 0.05, 1.0
COOLING_SHARE = 0.8  # Of the time left; the rest is for shaping.


def stand_in(run: Run, problem: Problem, rng: np.random.Generator) -> None:
    """On one thread, since compiling needs the others. Ends with the compiling or the time."""
    shaper, ruggedness = StoppableShaper(problem, False, run.stop), ruggedness_of(problem, rng)
    slicing_runs = 0

    def over() -> bool:
        ready = all(map(kernels_loaded, groups_of("blocks")))
        return ready or run.stop.interrupted() or run.proven

    with contextlib.suppress(Stopped):
        while not over():
            shaper.compiled = kernels_loaded("shaping")
            can_shape = shaper.compiled or len(problem.area) <= LARGEST_UNCOMPILED
            if kernels_loaded("slicing") and len(problem.area) > 1:
                boxes = _sliced(run, problem, ruggedness, slicing_runs, rng)
                slicing_runs += 1
                offer_cells(run, problem, boxes)
            else:
                boxes = relaxed_circles(run, problem, rng, shown=False)
                offer_tiling(run, problem, boxes[:WIDTH])
                boxes = bpl.settle(problem, boxes, over) if can_shape else boxes
            if can_shape:
                shaped = repair(shaper, shaper.shape(boxes))
                run.offer(to_layout(run.project, problem, shaped.boxes))
                # Without the kernels, the time does more in another slicing run.
                if shaper.compiled or not slicing_runs:
                    shaped = improve(shaper, shaped, problem.n)
                    run.offer(to_layout(run.project, problem, shaped.boxes))


def _sliced(
    run: Run, problem: Problem, ruggedness: float, number: int, rng: np.random.Generator
) -> Boxes:
    """Every second run reheats the best layout."""
    boxes, start = random_boxes(problem, rng), 0.0
    if run.best and number % 2:
        boxes, start = to_boxes(run.project, problem, run.best), rng.uniform(*REHEAT_FROM)
    work = min(FIRST_WORK * 2 ** min(number, 10), MOST_WORK)
    pace = Pace(work, max(COOLING_SHARE * run.stop.remaining, 1e-3), run.stop.interrupted)
    return anneal_slicing(problem, ruggedness, boxes, start, pace, rng)
