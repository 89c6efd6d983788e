"""One annealing run on a slicing tree."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Problem, is_anchored
from flpdesigner.solvers.blocks.search.slicing.annealing import Best, TreeStage, anneal
from flpdesigner.solvers.blocks.search.slicing.cells import Cells, new_cells
from flpdesigner.solvers.blocks.search.slicing.reading import read_tree
from flpdesigner.solvers.blocks.search.slicing.tree import Tree
from flpdesigner.solvers.blocks.search.slicing.tuning import TUNING
from flpdesigner.solvers.blocks.shaping.program import NO_ANCHORS, Anchors
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.pace import Pace, cooled

FULL_FLOOR = 0.96  # On a fuller floor nothing can be pushed aside, and slicing does best.


def anneal_slicing(
    problem: Problem,
    ruggedness: float,
    boxes: Boxes,
    start: float,
    pace: Pace,
    rng: np.random.Generator,
) -> Boxes:
    """The best cells met on the way from `boxes`. At `start` 0 the run forgets them entirely."""
    tree, cells = tree_for(problem, boxes), cells_for(problem, spread=rng.random())
    best, stream, surcharge = Best(np.full(2, np.inf), boxes.copy()), new_stream(rng), 1.0
    move_work = 0.3e-6 + 0.02e-6 * len(problem.area) + 0.002e-6 * len(problem.choices.most)
    steered = is_steered(problem)
    chill, screened = TUNING.first_chill if steered and start else 1.0, TUNING.screened * steered
    for progress, length, moves in pace.stages(move_work * (1 + screened), start):
        if start and progress < start + (1 - start) / 4:
            best.score[:] = np.inf  # Or the run would often return what it was given.
        temperature = ruggedness * chill * cooled(progress, TUNING.hot, TUNING.cold)
        stage = TreeStage(
            moves, temperature, ruggedness * TUNING.fault_weight * surcharge, screened=screened
        )
        valid, changes = anneal(problem, tree, cells, best, stream, stage)
        too_few = valid < TUNING.valid_share * progress
        surcharge = max(1, surcharge * TUNING.dearer ** (length if too_few else -length))
        if steered:
            too_hot = changes > cooled(progress, TUNING.first_changes, TUNING.last_changes)
            chill = min(1, chill / TUNING.chill_step if too_hot else chill * TUNING.chill_step)
    return best.boxes


def is_steered(problem: Problem) -> bool:
    """Whether the plant has many departments and flows, and no constraints but their shapes."""
    many = (
        problem.n >= TUNING.many_departments
        and len(problem.flow_weight) >= TUNING.many_flows * problem.n
    )
    return many and not (is_anchored(problem) or problem.gap.any())


def tree_for(problem: Problem, boxes: Boxes) -> Tree:
    return read_tree(_cell_areas(problem), boxes, problem.floor)


def cells_for(problem: Problem, spread: float, anchors: Anchors = NO_ANCHORS) -> Cells:
    """Cells for the problem.

    `spread` is how much of the spare floor the cells take up, where they are free to choose.
    """
    margin = problem.clearance
    frame = problem.floor + margin
    if not is_anchored(problem):
        frame *= math.sqrt(min(1, _cell_areas(problem).sum() / frame.prod())) ** (1 - spread)
    return new_cells(problem, frame, margin, anchors)


def _cell_areas(problem: Problem) -> Floats:
    margin = problem.clearance
    width = np.sqrt(problem.area).clip(problem.min_width[:, 0], problem.max_width[:, 0])
    return (width + margin) * (problem.area / width + margin)
