"""The jumps between basins. Each changes a state in place and leaves fixed items alone."""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import Floats, Ints, Problem, X, Y
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.search.hopping.energy import nearest_stretch
from flpdesigner.solvers.blocks.search.hopping.springs import STRETCH, Springs
from flpdesigner.solvers.blocks.search.hopping.tuning import TUNING
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform


class Chooser(NamedTuple):
    """The random numbers and weights by which a move picks its departments."""

    stream: RandomStream
    free: Ints  # The departments that may move.
    ties: Floats  # [department, department]: flows, and as much again for rules that pull together.
    load: Floats  # [department]: all its ties.


def new_chooser(problem: Problem, stream: RandomStream) -> Chooser:
    ties, load = problem.weight.copy(), problem.weight.sum(axis=1)
    _, i, j, edges = problem.choices.terms.T
    pulled = (edges < 0) & (i != j) & (np.minimum(i, j) != WALL) & (np.maximum(i, j) < problem.n)
    i, j = i[pulled], j[pulled]
    ties[i, j] = ties[j, i] = problem.weight[i, j] + (1 + load[i] + load[j]) / 2
    return Chooser(stream, np.flatnonzero(~problem.fixed), ties, ties.sum(axis=1))


@leaf_kernel
def jump(problem: Problem, springs: Springs, choose: Chooser, state: Floats) -> None:
    """Make one random move. `springs.half` must hold the state's half sizes."""
    stream = choose.stream
    i, pick = _any(choose), uniform(stream)
    if pick < TUNING.swap_alike:
        j = (
            _near(choose, state, i, TUNING.near_draws)
            if pick < TUNING.swap_near
            else _alike(problem, choose, i)
        )
        _swap(problem, springs, state, i, j)
    elif pick < TUNING.exchange:
        _exchange_neighbours(springs, state, i, _near(choose, state, i, TUNING.near_draws))
    elif pick < TUNING.beside:
        _put_beside(problem, springs, state, stream, i, _partner(problem, choose, i))
        if uniform(stream) < TUNING.with_followers:
            _bring_followers(problem, springs, choose, state, i)
    elif pick < TUNING.reflect:
        _reflect_window(
            springs, choose, state, i, _near(choose, state, i, 1 + below(stream, TUNING.near_draws))
        )
    elif pick < TUNING.pair_up:
        _pair_up(problem, springs, state, stream, i, _partner(problem, choose, i))
    elif pick < TUNING.turn:
        jitter = (uniform(stream) - 0.5) * math.sqrt(problem.area[i])
        state[STRETCH, i] = nearest_stretch(springs, i, jitter - state[STRETCH, i])
    else:
        _put_in_gap(problem, springs, state, stream, i)


@inlined
def _any(choose: Chooser) -> int:
    return choose.free[below(choose.stream, len(choose.free))]


@inlined
def _near(choose: Chooser, state: Floats, i: int, draws: int) -> int:
    """The nearest of a few drawn at random."""
    best, least = i, math.inf
    for _ in range(draws):
        j = _any(choose)
        distance = abs(state[X, i] - state[X, j]) + abs(state[Y, i] - state[Y, j])
        if j != i and distance < least:
            best, least = j, distance
    return best


@inlined
def _alike(problem: Problem, choose: Chooser, i: int) -> int:
    best, least = i, math.inf
    for _ in range(TUNING.alike_draws):
        j = _any(choose)
        difference = abs(problem.area[i] - problem.area[j])
        if j != i and difference < least:
            best, least = j, difference
    return best


@inlined
def _partner(problem: Problem, choose: Chooser, i: int) -> int:
    """A department drawn in proportion to its tie with i; any, if i has none."""
    left = uniform(choose.stream) * choose.load[i]
    for j in range(problem.n):
        left -= choose.ties[i, j]
        if left < 0:
            return j
    return below(choose.stream, problem.n)


@inlined
def _swap(problem: Problem, springs: Springs, state: Floats, i: int, j: int) -> None:
    """Swap two departments: each takes the other's place and proportions."""
    for axis in range(2):
        state[axis, i], state[axis, j] = state[axis, j], state[axis, i]
    ratio = math.sqrt(problem.area[i] / problem.area[j])
    for_i, for_j = state[STRETCH, j] * ratio, state[STRETCH, i] / ratio
    state[STRETCH, i] = nearest_stretch(springs, i, for_i)
    state[STRETCH, j] = nearest_stretch(springs, j, for_j)


@inlined
def _exchange_neighbours(springs: Springs, state: Floats, i: int, j: int) -> None:
    """Exchange two neighbours within the span that they cover, which disturbs nobody else."""
    half = springs.half
    clear_x = abs(state[X, i] - state[X, j]) - half[X, i] - half[X, j]
    clear_y = abs(state[Y, i] - state[Y, j]) - half[Y, i] - half[Y, j]
    axis = X if clear_x > clear_y else Y
    start = min(state[axis, i] - half[axis, i], state[axis, j] - half[axis, j])
    end = max(state[axis, i] + half[axis, i], state[axis, j] + half[axis, j])
    state[axis, i], state[axis, j] = start + end - state[axis, i], start + end - state[axis, j]


@inlined
def _put_beside(
    problem: Problem, springs: Springs, state: Floats, stream: RandomStream, i: int, j: int
) -> None:
    """Put i on one of j's edges, and flat against it."""
    axis, side = below(stream, 2), 2 * below(stream, 2) - 1
    flatness = (2 * axis - 1) * math.sqrt(problem.area[i]) * uniform(stream)
    state[STRETCH, i] = nearest_stretch(springs, i, flatness)
    state[axis, i] = state[axis, j] + side * springs.half[axis, j]
    state[1 - axis, i] = state[1 - axis, j] + (uniform(stream) - 0.5) * springs.half[1 - axis, j]


@inlined
def _bring_followers(
    problem: Problem, springs: Springs, choose: Chooser, state: Floats, i: int
) -> None:
    """Move the departments that have much of their flow with i along with it."""
    for j in choose.free:
        weight = choose.ties[i, j]
        if weight > 0 and weight > (0.3 + 0.5 * uniform(choose.stream)) * choose.load[j]:
            _put_beside(problem, springs, state, choose.stream, j, i)


@inlined
def _pair_up(
    problem: Problem, springs: Springs, state: Floats, stream: RandomStream, i: int, j: int
) -> None:
    """Lay two partners flat against each other, at their common centre of area."""
    if problem.fixed[j]:
        _put_beside(problem, springs, state, stream, i, j)
        return
    share = problem.area[j] / (problem.area[i] + problem.area[j])
    for axis in range(2):
        state[axis, i] = state[axis, j] = (1 - share) * state[axis, i] + share * state[axis, j]
    axis, side = below(stream, 2), 2 * below(stream, 2) - 1
    side_i, side_j = math.sqrt(problem.area[i]), math.sqrt(problem.area[j])
    state[STRETCH, i] = nearest_stretch(springs, i, (2 * axis - 1) * 0.7 * side_i)
    state[STRETCH, j] = nearest_stretch(springs, j, (2 * axis - 1) * 0.7 * side_j)
    state[axis, i] += side * side_j / 4
    state[axis, j] -= side * side_i / 4


@inlined
def _put_in_gap(
    problem: Problem, springs: Springs, state: Floats, stream: RandomStream, i: int
) -> None:
    """Put i at the clearest of a few places drawn at random."""
    half, best = springs.half, -math.inf
    for _ in range(TUNING.gap_draws):
        x, y = uniform(stream) * problem.floor[X], uniform(stream) * problem.floor[Y]
        clear = min(min(x, problem.floor[X] - x), min(y, problem.floor[Y] - y))
        for j in range(state.shape[1]):
            away = max(abs(x - state[X, j]) - half[X, j], abs(y - state[Y, j]) - half[Y, j])
            clear = min(clear, away if j != i else math.inf)
        if clear > best:
            best, state[X, i], state[Y, i] = clear, x, y


@inlined
def _reflect_window(springs: Springs, choose: Chooser, state: Floats, i: int, j: int) -> None:
    """Mirror, turn or transpose all that lies in the rectangle around i and j."""
    half = springs.half
    left = min(state[X, i] - half[X, i], state[X, j] - half[X, j])
    bottom = min(state[Y, i] - half[Y, i], state[Y, j] - half[Y, j])
    width = max(state[X, i] + half[X, i], state[X, j] + half[X, j]) - left
    height = max(state[Y, i] + half[Y, i], state[Y, j] + half[Y, j]) - bottom
    symmetry = 1 + below(choose.stream, 7)  # Its bits: mirror x, mirror y, transpose.
    for k in choose.free:
        u, v = (state[X, k] - left) / width, (state[Y, k] - bottom) / height
        if 0 < u < 1 and 0 < v < 1:
            u, v = 1 - u if symmetry & 1 else u, 1 - v if symmetry & 2 else v
            if symmetry & 4:
                u, v = v, u
                stretch = half[Y, k] * width / height - half[X, k] * height / width
                state[STRETCH, k] = nearest_stretch(springs, k, stretch)
            state[X, k], state[Y, k] = left + u * width, bottom + v * height
