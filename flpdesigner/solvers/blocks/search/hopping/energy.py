"""Cost plus springs: rectangles may overlap, and each constraint pushes back as depth².

A state has three rows and a column per item: x, y, and stretch = (width - height) / 2. The
stretch keeps the area exact and treats tall and wide alike.
"""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import (
    HEIGHT,
    WIDTH,
    Boxes,
    Floats,
    Problem,
    X,
    Y,
    load_of,
)
from flpdesigner.solvers.blocks.search.hopping.pulls import (
    anchor_cost,
    entrance_flow_cost,
    flow_cost,
)
from flpdesigner.solvers.blocks.search.hopping.rule_springs import (
    choice_springs,
    column_springs,
    list_columns,
    lock_springs,
)
from flpdesigner.solvers.blocks.search.hopping.springs import SKIN, STRETCH, Springs
from flpdesigner.solvers.blocks.shaping.program import Anchors
from flpdesigner.solvers.compiled.kernel import inlined


class Softness(NamedTuple):
    """How stiff the springs are, and over what length kinks in the energy are rounded."""

    stiffness: float  # Of all springs.
    smoothing: float  # Distances below this are rounded off, so that the cost has a gradient.


def new_springs(problem: Problem, anchors: Anchors) -> Springs:
    count = len(problem.area)
    widths = np.stack([problem.min_width, problem.max_width], axis=-1)
    load = np.full(count, 2.0)  # The mean, since each flow has two ends.
    load[: problem.n] = load_of(problem)
    room = problem.n * count
    return Springs(
        flow_ends=problem.flow_ends.astype(np.uint32),
        anchors=anchors,
        locks=np.argwhere(problem.locked).astype(np.uint32, order="C"),
        limits=(widths - problem.area[:, None, None] / widths) / 2,
        firmness=np.sqrt(0.2 + 0.4 * load),
        half=np.zeros((2, count)),
        push=np.zeros((2, count)),
        listed_at=np.full((4, count), -np.inf),
        pairs=np.zeros((room, 2), np.uint32),
        pair_terms=np.zeros((room, 2)),
        column_pairs=np.zeros((len(problem.machines) * problem.columns.shape[1] + 1, 2), np.uint32),
        pair_count=np.zeros(2, np.uint32),
    )


def state_of(problem: Problem, springs: Springs, boxes: Boxes) -> Floats:
    """Boxes as a state of the search.

    Fixed items go to their pins, and shapes into their limits.
    """
    boxes = np.where(problem.fixed, problem.pins, boxes)
    stretch = (boxes[WIDTH] - boxes[HEIGHT]) / 2
    limits = springs.limits[np.arange(len(stretch)), (stretch > 0).astype(int)]
    return np.vstack([boxes[:WIDTH], stretch.clip(*limits.T)])


def boxes_of(problem: Problem, state: Floats) -> Boxes:
    mean_side = np.sqrt(state[STRETCH] ** 2 + problem.area)
    boxes = np.vstack([state[:STRETCH], mean_side + state[STRETCH], mean_side - state[STRETCH]])
    return np.where(problem.fixed, problem.pins, boxes)


@inlined
def set_half_sizes(problem: Problem, springs: Springs, state: Floats) -> None:
    for i in range(len(problem.area)):
        stretch = state[STRETCH, i]
        mean_side = math.sqrt(stretch * stretch + problem.area[i])
        springs.half[X, i], springs.half[Y, i] = (
            (mean_side + stretch) / 2,
            (mean_side - stretch) / 2,
        )


@inlined
def energy(
    problem: Problem, springs: Springs, soft: Softness, state: Floats, gradient: Floats
) -> tuple[float, float]:
    """The cost and the springs' energy. The gradient is that of their sum."""
    set_half_sizes(problem, springs, state)
    if _has_drifted(springs, state):
        _list_pairs(problem, springs, state)
        list_columns(problem, springs, state)
    strain = _walls(problem, springs, soft.stiffness, state, gradient)
    strain += _overlaps(springs, soft.stiffness, state, gradient)
    strain += lock_springs(springs, soft.stiffness, state, gradient)
    strain += column_springs(problem, springs, soft.stiffness, state, gradient)
    strain += choice_springs(problem, springs, soft.stiffness, state, gradient)
    strain += _shapes(springs, soft.stiffness, state, gradient)
    cost = flow_cost(problem, springs, soft.smoothing, state, gradient)
    cost += entrance_flow_cost(problem, soft.smoothing, state, gradient)
    return cost + anchor_cost(springs.anchors, soft.smoothing, state, gradient), strain


@inlined
def _has_drifted(springs: Springs, state: Floats) -> bool:
    then, far = springs.listed_at, 0
    for axis in range(2):
        for i in range(state.shape[1]):
            moved = abs(state[axis, i] - then[axis, i]) + springs.half[axis, i] - then[axis + 2, i]
            far += moved > SKIN / 2
    return far > 0


@inlined
def _list_pairs(problem: Problem, springs: Springs, state: Floats) -> None:
    half, count = springs.half, np.uint32(0)
    for i in range(state.shape[1]):
        for axis in range(2):
            springs.listed_at[axis, i], springs.listed_at[axis + 2, i] = (
                state[axis, i],
                half[axis, i],
            )
        for j in range(min(i, problem.n)):
            clear_x = abs(state[X, i] - state[X, j]) - half[X, i] - half[X, j]
            clear_y = abs(state[Y, i] - state[Y, j]) - half[Y, i] - half[Y, j]
            springs.pairs[count, 0], springs.pairs[count, 1] = i, j
            count += np.uint32(max(clear_x, clear_y) < problem.gap[i, j] + SKIN)
    springs.pair_count[0] = count
    for k in range(count):
        a, b = springs.pairs[k, 0], springs.pairs[k, 1]
        springs.pair_terms[k, 0] = problem.gap[a, b]
        springs.pair_terms[k, 1] = (springs.firmness[a] + springs.firmness[b]) / 2


@inlined
def _walls(
    problem: Problem, springs: Springs, stiffness: float, state: Floats, gradient: Floats
) -> float:
    """The energy of the walls' springs.

    Starts the gradient afresh. A wall rule makes the wall's spring pull as well as push.
    """
    total = 0.0
    for axis in range(2):
        for i in range(state.shape[1]):
            low = springs.half[axis, i] - state[axis, i]
            high = springs.half[axis, i] + state[axis, i] - problem.floor[axis]
            low = low if problem.on_wall[i, axis, 0] else max(low, 0.0)
            high = high if problem.on_wall[i, axis, 1] else max(high, 0.0)
            spring = 0.0 if problem.fixed[i] else 2 * stiffness * springs.firmness[i]
            total += spring * (low * low + high * high)
            gradient[axis, i] = 2 * spring * (high - low)
            springs.push[axis, i] = 2 * spring * (high + low)
    return total


@inlined
def _overlaps(springs: Springs, stiffness: float, state: Floats, gradient: Floats) -> float:
    """The energy of overlaps. A pair is pushed apart along the axis on which it overlaps least."""
    half, total = springs.half, 0.0
    for k in range(springs.pair_count[0]):
        i, j = springs.pairs[k, 0], springs.pairs[k, 1]
        dx, dy = state[X, i] - state[X, j], state[Y, i] - state[Y, j]
        depth_x, depth_y = half[X, i] + half[X, j] - abs(dx), half[Y, i] + half[Y, j] - abs(dy)
        depth = min(depth_x, depth_y) + springs.pair_terms[k, 0]
        if depth > 0:
            axis = np.uint32(depth_y < depth_x)
            force = 2 * stiffness * springs.pair_terms[k, 1] * depth
            total += force * depth / 2
            signed = math.copysign(force, dy if axis else dx)
            gradient[axis, i] -= signed
            gradient[axis, j] += signed
            springs.push[axis, i] += force
            springs.push[axis, j] += force
    return total


@inlined
def nearest_stretch(springs: Springs, i: int, stretch: float) -> float:
    way = np.uint32(stretch > 0)
    return min(max(stretch, springs.limits[i, way, 0]), springs.limits[i, way, 1])


@inlined
def _shapes(springs: Springs, stiffness: float, state: Floats, gradient: Floats) -> float:
    """The shape limits, and the chain rule from half sizes to the stretch."""
    half, push, total = springs.half, springs.push, 0.0
    for i in range(state.shape[1]):
        beyond = state[STRETCH, i] - nearest_stretch(springs, i, state[STRETCH, i])
        spring = 2 * stiffness * springs.firmness[i]
        total += spring * beyond * beyond
        pushed = (push[X, i] * half[X, i] - push[Y, i] * half[Y, i]) / (half[X, i] + half[Y, i])
        gradient[STRETCH, i] = pushed + 2 * spring * beyond
    return total
