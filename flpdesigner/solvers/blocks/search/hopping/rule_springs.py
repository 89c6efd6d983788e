"""The springs of rules and columns. Each adds to the gradient and returns its energy."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import (
    Floats,
    Problem,
    X,
    Y,
)
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.search.hopping.springs import SKIN, Springs
from flpdesigner.solvers.compiled.kernel import inlined


@inlined
def _column_depth(
    problem: Problem, half: Floats, state: Floats, axis: int, i: int, c: int
) -> float:
    columns = problem.columns
    return half[axis, i] + columns[axis + 2, c] / 2 - abs(state[axis, i] - columns[axis, c])


@inlined
def list_columns(problem: Problem, springs: Springs, state: Floats) -> None:
    count = 0
    for k in range(len(problem.machines)):
        i = problem.machines[k]
        for c in range(problem.columns.shape[1]):
            if _column_depth(problem, springs.half, state, X, i, c) > -SKIN:
                springs.column_pairs[count, 0], springs.column_pairs[count, 1] = i, c
                count += _column_depth(problem, springs.half, state, Y, i, c) > -SKIN
    springs.pair_count[1] = count


@inlined
def column_springs(
    problem: Problem, springs: Springs, stiffness: float, state: Floats, gradient: Floats
) -> float:
    total = 0.0
    for k in range(springs.pair_count[1]):
        i, c = springs.column_pairs[k, 0], springs.column_pairs[k, 1]
        depth_x = _column_depth(problem, springs.half, state, X, i, c)
        depth_y = _column_depth(problem, springs.half, state, Y, i, c)
        depth = min(depth_x, depth_y)
        if depth > 0:
            axis, force = np.uint32(depth_y < depth_x), 2 * stiffness * springs.firmness[i] * depth
            total += force * depth / 2
            gradient[axis, i] -= math.copysign(force, state[axis, i] - problem.columns[axis, c])
            springs.push[axis, i] += force
    return total


@inlined
def _excess(problem: Problem, half: Floats, state: Floats, limit: int) -> float:
    terms, excess = problem.choices.terms, -problem.choices.most[limit]
    axis, i, j, edges = terms[limit, 0], terms[limit, 1], terms[limit, 2], terms[limit, 3]
    if i != WALL:
        excess += state[axis, i] + edges * half[axis, i]
    if j != WALL:
        excess += edges * half[axis, j] - state[axis, j]
    return max(excess, 0.0)


@inlined
def choice_springs(
    problem: Problem, springs: Springs, stiffness: float, state: Floats, gradient: Floats
) -> float:
    """The energy of the rules with options. Each pulls towards the one nearest to holding."""
    choices, total = problem.choices, 0.0
    for rule in range(len(choices.rule)):
        nearest, least = 0, math.inf
        for option in range(choices.first_option[rule], choices.first_option[rule + 1]):
            squares = 0.0
            for limit in range(choices.first_limit[option], choices.first_limit[option + 1]):
                squares += _excess(problem, springs.half, state, limit) ** 2
            if squares < least:
                nearest, least = option, squares
                if least == 0:
                    break
        if least == 0:
            continue
        first = choices.first_limit[nearest]
        a, b = choices.terms[first, 1], choices.terms[first, 2]
        firmness = springs.firmness[b if a == WALL else a] + springs.firmness[a if b == WALL else b]
        total += stiffness * firmness * least / 2
        for limit in range(first, choices.first_limit[nearest + 1]):
            force = stiffness * firmness * _excess(problem, springs.half, state, limit)
            axis = choices.terms[limit, 0]
            for end in range(2):
                i = choices.terms[limit, 1 + end]
                if i != WALL:
                    gradient[axis, i] += (1 - 2 * end) * force
                    springs.push[axis, i] += choices.terms[limit, 3] * force
    return total


@inlined
def lock_springs(springs: Springs, stiffness: float, state: Floats, gradient: Floats) -> float:
    total = 0.0
    for k in range(len(springs.locks)):
        axis, i, j = springs.locks[k, 0], springs.locks[k, 1], springs.locks[k, 2]
        depth = state[axis, i] + springs.half[axis, i] + springs.half[axis, j] - state[axis, j]
        if depth > 0:
            force = stiffness * (springs.firmness[i] + springs.firmness[j]) * depth
            total += force * depth / 2
            gradient[axis, i] += force
            gradient[axis, j] -= force
            springs.push[axis, i] += force
            springs.push[axis, j] += force
    return total
