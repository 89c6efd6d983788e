"""The cells that a slicing tree cuts, what they cost, and how far they are from valid."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.measures import entrance_cost
from flpdesigner.solvers.blocks.problem import EUCLIDEAN, HORIZONTAL, Floats, Ints, Problem, X, Y
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.search.slicing.tree import Tree
from flpdesigner.solvers.blocks.shaping.program import Anchors
from flpdesigner.solvers.compiled.kernel import inlined

Singles = NDArray[np.float32]  # Twice as many fit a SIMD register, and the sum is only a guide.

ANY_FAULT = 0.05  # Charged on top of a fault's size, so that a small one is not ignored.
ROUNDING = 1e-9
LANES = 16


class Cells(NamedTuple):
    """Cells of the accepted tree, and of the trial: the two differ only at the `changed` nodes."""

    accepted: Floats  # [node, 5]: left, bottom, width, height, and a leaf's fault.
    trial: Floats
    changed: Ints
    moved: Ints  # The departments among the changed nodes.
    centres: Singles  # [accepted or trial, axis, department]
    share: Singles  # [department]: a pair is met twice if both have moved, so then a half.
    weight: Singles  # [department, department], padded to whole SIMD registers.
    ruled_pairs: Ints  # [pair, 2]: those with a lock or a keep-apart rule.
    first_entrance_flow: Ints  # [department + 1]
    frame: Floats  # [axis]: the size of the root's cell, which the stump holds too.
    margin: float  # The clearance, which each cell holds half of on every side.


FAULT = 4
ACCEPTED, TRIAL = range(2)


def new_cells(problem: Problem, frame: Floats, margin: float, anchors: Anchors) -> Cells:
    """Empty cells for a problem. An anchor is a flow to one more centre, which never moves."""
    n, nodes = problem.n, 2 * len(problem.area)
    anchored = np.arange(len(anchors.strength))
    padded = math.ceil((n + len(anchored)) / LANES) * LANES
    weight = np.zeros((n, padded), np.float32)
    weight[:, :n] = problem.weight
    weight[anchored, n + anchored] = anchors.strength
    centres = np.zeros((2, 2, padded), np.float32)
    centres[:, :, n + anchored] = anchors.boxes[:2, anchored]
    ruled = problem.locked.any(axis=0) | np.triu(problem.gap > margin)
    accepted = np.zeros((nodes, 5))
    accepted[:, :2], accepted[:, 2:4] = -margin / 2, frame
    return Cells(
        accepted=accepted,
        trial=accepted.copy(),
        changed=np.zeros(nodes, np.int64),
        moved=np.zeros(n, np.int64),
        centres=centres,
        share=np.ones(padded, np.float32),
        weight=weight,
        ruled_pairs=np.ascontiguousarray(np.argwhere(ruled)),
        first_entrance_flow=np.searchsorted(problem.entrance_flows.department, np.arange(n + 1)),
        frame=frame,
        margin=margin,
    )


@inlined
def cut_cells(
    problem: Problem, tree: Tree, cells: Cells, top: int, like: int, allowance: float
) -> tuple[int, float, float]:
    """Give `top` the cell of `like` and cut it up, unless the faults there pass `allowance`.

    Returns the number of changed nodes, their faults now, and their faults before.
    """
    trial, queue = cells.trial, cells.changed
    for part in range(4):
        trial[top, part] = cells.accepted[like, part]
    queue[0], count, done = top, 1, 0
    faults = before = 0.0
    while done < count and faults <= allowance:
        node = queue[done]
        done += 1
        low, high, axis = tree.children[node, 0], tree.children[node, 1], tree.axis[node]
        if low < 0:
            trial[node, FAULT] = _leaf_fault(problem, cells, node)
            faults += trial[node, FAULT]
            before += cells.accepted[node, FAULT]
            continue
        for part in range(4):
            trial[low, part] = trial[high, part] = trial[node, part]
        length = trial[node, axis + 2] * (tree.area[low] / tree.area[node])
        trial[low, axis + 2], trial[high, axis + 2] = length, trial[node, axis + 2] - length
        trial[high, axis] = trial[node, axis] + length
        queue[count], queue[count + 1] = low, high
        count += 2
    return count, faults, before


@inlined
def _charge(size: float) -> float:
    return ANY_FAULT + size if size > ROUNDING else 0.0


@inlined
def _leaf_fault(problem: Problem, cells: Cells, i: int) -> float:
    trial, margin = cells.trial, cells.margin
    width, height, area = trial[i, 2] - margin, trial[i, 3] - margin, problem.area[i]
    misplaced = 0.0
    for axis in range(2):
        start = trial[i, axis] + margin / 2
        end = start + trial[i, axis + 2] - margin
        if problem.fixed[i]:
            centre, half = problem.pins[axis, i], problem.pins[axis + 2, i] / 2
            misplaced += max(start - centre + half, 0.0) + max(centre + half - end, 0.0)
        else:
            misplaced += start if problem.on_wall[i, axis, 0] else 0.0
            misplaced += cells.frame[axis] - margin - end if problem.on_wall[i, axis, 1] else 0.0
    filled = 1.0  # The largest share of a permitted shape's sides that the cell holds.
    if width < problem.min_width[i, 1] or height * problem.max_width[i, 0] < area:
        filled = 0.0
        for way in range(2):
            across = width / problem.min_width[i, way]
            filled = max(filled, min(across, height * problem.max_width[i, way] / area))
    if margin > 0:
        filled = min(filled, width * height / area)
    return _charge(max(1 - filled, 0.0) + misplaced)


@inlined
def rule_faults(problem: Problem, cells: Cells) -> float:
    total, trial = 0.0, cells.trial
    for k in range(len(cells.ruled_pairs)):
        i, j = cells.ruled_pairs[k, 0], cells.ruled_pairs[k, 1]
        widest = -math.inf
        for axis in range(2):
            ahead = trial[j, axis] - trial[i, axis] - trial[i, axis + 2]
            widest = max(widest, ahead, trial[i, axis] - trial[j, axis] - trial[j, axis + 2])
            if problem.locked[axis, i, j]:
                total += _charge(-ahead)
        total += _charge(problem.gap[i, j] - cells.margin - widest)
    choices = problem.choices
    for rule in range(len(choices.rule)):
        least = math.inf
        for option in range(choices.first_option[rule], choices.first_option[rule + 1]):
            missing = 0.0
            for limit in range(choices.first_limit[option], choices.first_limit[option + 1]):
                missing += _least_excess(problem, cells, limit)
            least = min(least, missing)
            if least <= ROUNDING:
                break
        total += _charge(least)
    return total


@inlined
def _least_excess(problem: Problem, cells: Cells, limit: int) -> float:
    """A limit's excess, if each department stands in its cell where that suits the limit best."""
    terms, trial, excess = problem.choices.terms, cells.trial, -problem.choices.most[limit]
    axis, edges = terms[limit, 0], terms[limit, 3]
    for end in range(2):
        i, sign = terms[limit, 1 + end], 1 - 2 * end
        if i == WALL:
            continue
        if problem.fixed[i]:
            excess += sign * problem.pins[axis, i] + edges * problem.pins[axis + 2, i] / 2
            continue
        half = (trial[i, axis + 2] - cells.margin) / 2
        excess += sign * (trial[i, axis] + trial[i, axis + 2] / 2) - half
        if edges > 0:
            across = max(trial[i, 3 - axis] - cells.margin, ROUNDING)
            excess += min(2 * half, math.sqrt(problem.area[i] * 2 * abs(half) / across))
    return max(excess, 0.0)


@inlined
def cost_change(problem: Problem, cells: Cells, count: int) -> float:
    moved = 0
    for k in range(count):
        i = cells.changed[k]
        if i < problem.n:
            cells.moved[moved], cells.share[i] = i, 0.5
            moved += 1
            cells.centres[TRIAL, X, i] = cells.trial[i, X] + cells.trial[i, X + 2] / 2
            if problem.metric != HORIZONTAL:
                cells.centres[TRIAL, Y, i] = cells.trial[i, Y] + cells.trial[i, Y + 2] / 2
    total = 0.0
    for k in range(moved):
        total += float(_row_change(cells, cells.moved[k], problem.metric == EUCLIDEAN))
    for k in range(moved if len(problem.entrance_flows.weight) else 0):
        i = cells.moved[k]
        total += _to_entrances(problem, cells, TRIAL, i) - _to_entrances(
            problem, cells, ACCEPTED, i
        )
    return total


@inlined
def _to_entrances(problem: Problem, cells: Cells, which: int, i: int) -> float:
    x, y, total = float(cells.centres[which, X, i]), float(cells.centres[which, Y, i]), 0.0
    for flow in range(cells.first_entrance_flow[i], cells.first_entrance_flow[i + 1]):
        total += entrance_cost(problem, flow, x, y)
    return total


@inlined
def total_cost(problem: Problem, cells: Cells) -> float:
    x, y, total = cells.centres[ACCEPTED, X], cells.centres[ACCEPTED, Y], 0.0
    for i in range(problem.n):
        for j in range(i + 1, len(x)):
            dx, dy = abs(x[i] - x[j]), abs(y[i] - y[j])
            distance = math.sqrt(dx * dx + dy * dy) if problem.metric == EUCLIDEAN else dx + dy
            total += cells.weight[i, j] * distance
        total += _to_entrances(problem, cells, ACCEPTED, i)
    return total


@inlined
def _row_change(cells: Cells, i: int, euclidean: bool) -> np.float32:
    weight, share, total = cells.weight[i], cells.share, np.float32(0)
    x, y = cells.centres[TRIAL, X], cells.centres[TRIAL, Y]
    old_x, old_y = cells.centres[ACCEPTED, X], cells.centres[ACCEPTED, Y]
    # Blocks of a constant length compile to whole registers, with no loop for a remainder.
    for block in range(0, len(weight), LANES):
        for lane in range(LANES):
            j = np.uint64(block + lane)
            dx, dy, old_dx, old_dy = (
                x[i] - x[j],
                y[i] - y[j],
                old_x[i] - old_x[j],
                old_y[i] - old_y[j],
            )
            if euclidean:
                change = np.sqrt(dx * dx + dy * dy) - np.sqrt(old_dx * old_dx + old_dy * old_dy)
            else:
                change = abs(dx) + abs(dy) - abs(old_dx) - abs(old_dy)
            total += weight[j] * share[j] * change
    return total


@inlined
def settle(problem: Problem, cells: Cells, count: int, accept: bool) -> None:
    """Make the accepted cells and the trial the same again."""
    source, target = (cells.trial, cells.accepted) if accept else (cells.accepted, cells.trial)
    kept = TRIAL if accept else ACCEPTED
    for k in range(count):
        node = cells.changed[k]
        for part in range(5):
            target[node, part] = source[node, part]
        if node < problem.n:
            cells.share[node] = 1
            for axis in range(2):
                cells.centres[1 - kept, axis, node] = cells.centres[kept, axis, node]
