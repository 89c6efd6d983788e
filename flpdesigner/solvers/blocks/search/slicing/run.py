"""One annealing run on a slicing tree."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Problem, is_anchored
from flpdesigner.solvers.blocks.search.slicing.annealing import Best, Stage, anneal
from flpdesigner.solvers.blocks.search.slicing.cells import Cells, new_cells
from flpdesigner.solvers.blocks.search.slicing.reading import read_tree
from flpdesigner.solvers.blocks.search.slicing.tree import Tree
from flpdesigner.solvers.blocks.shaping.program import NO_ANCHORS, Anchors
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.pace import Pace, cooled

FULL_FLOOR = 0.96  # On a fuller floor nothing can be pushed aside, and slicing does best.

# In units of the problem's ruggedness.
HOT, COLD = 0.85, 0.18
FAULT_WEIGHT = 5.0
# Faults get dearer while fewer moves than this, times the progress, end on a valid layout.
VALID_SHARE = 0.12
DEARER = 1.15

# The ruggedness overrates the steps of a plant with many flows, which would freeze only in the last
# moments of a run. So there a run is kept cool enough that only this share of its moves changes
# the cost.
FIRST_CHANGES, LAST_CHANGES = 0.12, 0.01
FIRST_CHILL = 0.3  # A reheat nears its temperature from below, so that its start does not melt.
CHILL_STEP = 1.05
SCREENED = 0.5
MANY_DEPARTMENTS, MANY_FLOWS = 40, 6  # The flows are per department.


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
    chill, screened = FIRST_CHILL if steered and start else 1.0, SCREENED * steered
    for progress, length, moves in pace.stages(move_work * (1 + screened), start):
        if start and progress < start + (1 - start) / 4:
            best.score[:] = np.inf  # Or the run would often return what it was given.
        temperature = ruggedness * chill * cooled(progress, HOT, COLD)
        stage = Stage(moves, temperature, ruggedness * FAULT_WEIGHT * surcharge, screened=screened)
        valid, changes = anneal(problem, tree, cells, best, stream, stage)
        too_few = valid < VALID_SHARE * progress
        surcharge = max(1, surcharge * DEARER ** (length if too_few else -length))
        if steered:
            too_hot = changes > cooled(progress, FIRST_CHANGES, LAST_CHANGES)
            chill = min(1, chill / CHILL_STEP if too_hot else chill * CHILL_STEP)
    return best.boxes


def is_steered(problem: Problem) -> bool:
    """Whether the plant has many departments and flows, and no constraints but their shapes."""
    many = problem.n >= MANY_DEPARTMENTS and len(problem.flow_weight) >= MANY_FLOWS * problem.n
    return many and not (is_anchored(problem) or problem.gap.any())


def tree_for(problem: Problem, boxes: Boxes) -> Tree:
    return read_tree(_cell_areas(problem), boxes, problem.floor)


def cells_for(problem: Problem, spread: float, anchors: Anchors = NO_ANCHORS) -> Cells:
    """`spread` is how much of the spare floor the cells take up, where they are free to choose."""
    margin = problem.clearance
    frame = problem.floor + margin
    if not is_anchored(problem):
        frame *= math.sqrt(min(1, _cell_areas(problem).sum() / frame.prod())) ** (1 - spread)
    return new_cells(problem, frame, margin, anchors)


def _cell_areas(problem: Problem) -> Floats:
    margin = problem.clearance
    width = np.sqrt(problem.area).clip(problem.min_width[:, 0], problem.max_width[:, 0])
    return (width + margin) * (problem.area / width + margin)
