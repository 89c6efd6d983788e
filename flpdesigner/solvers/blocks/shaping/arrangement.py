"""The discrete part of a layout. Once it is chosen, what remains is convex."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Relation, RelativePositions
from flpdesigner.solvers.blocks.problem import HEIGHT, TALL, WIDE, WIDTH, Boxes, Ints, Problem, X, Y
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel

ROUNDING = 1e-7
# Added to the slack of a relation that cannot hold, so that it is chosen only as a last resort.
IMPOSSIBLE = -1e9


class Arrangement(NamedTuple):
    """Which item of each pair comes before the other, and whether each lies tall or wide."""

    before: NDArray[np.bool_]  # [axis, i, j]: i is left of, or below, j. One of four per pair.
    orientation: Ints  # [item]: TALL or WIDE.
    sketch: Boxes  # What it was read from, which settles rules' options and sides of columns.


@kernel
def read_arrangement(problem: Problem, boxes: Boxes) -> Arrangement:
    """For each pair, the relation that the boxes come nearest to, among those the rules allow."""
    count = len(problem.area)
    before = np.zeros((2, count, count), np.bool_)
    orientation = np.zeros(count, np.int64)
    for i in range(problem.n):
        orientation[i] = WIDE if boxes[WIDTH, i] > boxes[HEIGHT, i] else TALL
        for j in range(i + 1, count):
            best, best_axis, forwards = -math.inf, 0, True
            for axis in range(2):
                ahead = relation_slack(problem, boxes, axis, i, j)
                behind = relation_slack(problem, boxes, axis, j, i)
                if max(ahead, behind) > best:
                    best, best_axis, forwards = max(ahead, behind), axis, ahead >= behind
            before[best_axis, i, j], before[best_axis, j, i] = forwards, not forwards
    return Arrangement(before, orientation, boxes.copy())


@leaf_kernel
def relation_slack(problem: Problem, boxes: Boxes, axis: int, i: int, j: int) -> float:
    """By how much i is clear of j along the axis; below IMPOSSIBLE / 2 if it never can be."""
    gap = problem.gap[i, j]
    slack = boxes[axis, j] - boxes[axis, i] - (boxes[axis + 2, i] + boxes[axis + 2, j]) / 2 - gap
    across = 1 - axis
    # A lock across the axis separates the pair already, unless they also need a gap.
    locked_across = problem.locked[across, i, j] or problem.locked[across, j, i]
    superfluous = locked_across and not problem.locked[axis, i, j] and (gap == 0 or slack < -gap)
    walled_in = problem.on_wall[j, axis, 0] or problem.on_wall[i, axis, 1]
    start = _earliest_end(problem, axis, i) + gap
    no_room = start > _latest_start(problem, axis, j) + ROUNDING * problem.floor[axis]
    if problem.locked[axis, j, i] or superfluous or no_room or (walled_in and j < problem.n > i):
        return slack + IMPOSSIBLE
    return slack


@leaf_kernel
def least_size(problem: Problem, axis: int, i: int) -> float:
    if axis == X:
        return problem.min_width[i, TALL]
    return problem.area[i] / problem.max_width[i, WIDE]


@leaf_kernel
def _earliest_end(problem: Problem, axis: int, i: int) -> float:
    if problem.fixed[i]:
        return problem.pins[axis, i] + problem.pins[axis + 2, i] / 2
    return least_size(problem, axis, i)


@leaf_kernel
def _latest_start(problem: Problem, axis: int, i: int) -> float:
    if problem.fixed[i]:
        return problem.pins[axis, i] - problem.pins[axis + 2, i] / 2
    return problem.floor[axis] - least_size(problem, axis, i)


def with_relation(arrangement: Arrangement, axis: int, i: int, j: int) -> Arrangement:
    """A copy in which i comes before j along the axis."""
    before = arrangement.before.copy()
    before[:, i, j] = before[:, j, i] = False
    before[axis, i, j] = True
    return arrangement._replace(before=before)


def with_matrix(arrangement: Arrangement, relations: RelativePositions) -> Arrangement:
    """A copy with the RPM's relations between departments; those to occupied regions stay."""
    before, n = arrangement.before.copy(), len(relations.names)
    before[X, :n, :n] = relations.codes == Relation.LEFT_OF
    before[Y, :n, :n] = relations.codes == Relation.BELOW
    return arrangement._replace(before=before)
