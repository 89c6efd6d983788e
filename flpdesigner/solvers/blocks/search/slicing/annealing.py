"""Simulated annealing of a slicing tree on log(cost) + fault weight × faults."""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Problem
from flpdesigner.solvers.blocks.search.slicing.cells import (
    ANY_FAULT,
    Cells,
    cost_change,
    cut_cells,
    rule_faults,
    settle,
    total_cost,
)
from flpdesigner.solvers.blocks.search.slicing.swaps import screened_swap
from flpdesigner.solvers.blocks.search.slicing.tree import (
    NO_FOCUS,
    REGRAFT,
    Tree,
    apply_move,
    propose,
    root_of,
)
from flpdesigner.solvers.blocks.search.slicing.tuning import TUNING
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, uniform

NO_CHANGE = 1e-2  # Of the temperature: as when a cut is turned into an equivalent one.
TINY_COST = 1e-3  # Keeps the logarithm finite without flows.


class TreeStage(NamedTuple):
    """So many moves of the slicing tree at one temperature."""

    moves: int
    temperature: float
    fault_weight: float
    focus: int = NO_FOCUS  # A leaf that many of the moves should be about.
    screened: float = 0.0  # The share of the moves that are screened swaps.


class Best(NamedTuple):
    """The best cells that a run has met, and their score."""

    score: Floats  # Faults, then cost: a valid layout beats any other.
    boxes: Boxes


@leaf_kernel
def anneal(
    problem: Problem,
    tree: Tree,
    cells: Cells,
    best: Best,
    stream: RandomStream,
    stage: TreeStage,
) -> tuple[float, float]:
    """Make moves at one temperature.

    Returns the share of them that ended on a valid layout, and the share of those not screened
    that changed the cost.
    """
    moves, temperature, fault_weight, focus, screened = stage
    cost, leaf_faults = _recount(problem, tree, cells)
    broken, valid, changed = rule_faults(problem, cells), 0, 0
    _keep_if_best(cells, best, leaf_faults + broken, cost)
    for _ in range(moves):
        heat = temperature * cost
        blind = screened == 0 or uniform(stream) > screened
        if blind:
            move, top = propose(tree, stream, focus)
        else:
            move, top = screened_swap(tree, cells, stream, TUNING.likely_loss * heat)
        above, side = tree.parent[top], int(tree.children[tree.parent[top], 1] == top)
        undo = apply_move(tree, move)
        # A regraft can put another node in the top's place.
        new_top = tree.children[above, side] if move[0] == REGRAFT else top
        threshold = -temperature * math.log(uniform(stream))
        allowance = (
            leaf_faults + broken + (threshold + TUNING.likely_gain * temperature) / fault_weight
        )
        count, faults, before = cut_cells(problem, tree, cells, new_top, top, allowance)
        accept = False
        if faults <= allowance:
            new_broken = rule_faults(problem, cells)
            threshold -= fault_weight * (faults - before + new_broken - broken)
            if threshold > -TUNING.likely_gain * temperature:
                change = cost_change(problem, cells, count)
                accept = change < (cost + TINY_COST) * math.expm1(threshold)
                if accept:
                    cost, broken = cost + change, new_broken
                    changed += blind and abs(change) > NO_CHANGE * heat
                    leaf_faults += faults - before
                    leaf_faults = 0.0 if leaf_faults < ANY_FAULT / 2 else leaf_faults
        settle(problem, cells, count, accept)
        if accept:
            _keep_if_best(cells, best, leaf_faults + broken, cost)
        else:
            apply_move(tree, undo)
        valid += leaf_faults + broken == 0
    return valid / moves, changed / moves / (1 - screened)


@inlined
def _recount(problem: Problem, tree: Tree, cells: Cells) -> tuple[float, float]:
    """Cost and faults from scratch, which also ends the drift of summed changes."""
    stump = len(tree.parent) - 1
    count, faults, _ = cut_cells(problem, tree, cells, root_of(tree), stump, np.inf)
    cost_change(problem, cells, count)
    settle(problem, cells, count, True)
    return total_cost(problem, cells), faults


@inlined
def _keep_if_best(cells: Cells, best: Best, faults: float, cost: float) -> None:
    if faults < best.score[0] or (faults == best.score[0] and cost < best.score[1]):
        best.score[0], best.score[1] = faults, cost
        for i in range(best.boxes.shape[1]):
            for axis in range(2):
                size = cells.accepted[i, axis + 2]
                best.boxes[axis, i] = cells.accepted[i, axis] + size / 2
                best.boxes[axis + 2, i] = size - cells.margin
