"""Cut a picture into parallel bays. Annealing seldom changes the topmost cuts of a large tree."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Problem
from flpdesigner.solvers.blocks.search.slicing.tuning import TUNING


def in_bays(problem: Problem, boxes: Boxes, rng: np.random.Generator) -> Boxes:
    """Cells in the order of the boxes' centres, in bays of a random direction and depth."""
    axis = int(rng.integers(2))
    length, across = problem.floor[axis], problem.floor[1 - axis]
    area = problem.area * problem.floor.prod() / problem.area.sum()
    count = max(1, round(length / rng.uniform(*TUNING.bay_depth) / math.sqrt(area.mean())))
    order = np.argsort(boxes[axis], kind="stable")
    bay = ((np.cumsum(area[order]) - area[order] / 2) * count / area.sum()).astype(int)
    cells, start = np.empty_like(boxes), 0.0
    for number in np.unique(bay):
        members = order[bay == number]
        members = members[np.argsort(boxes[1 - axis, members], kind="stable")]
        depth = area[members].sum() / across
        sides = area[members] / depth
        cells[axis, members], cells[axis + 2, members] = start + depth / 2, depth
        cells[1 - axis, members], cells[3 - axis, members] = np.cumsum(sides) - sides / 2, sides
        start += depth
    return cells
