"""A short L-BFGS descent that quits as soon as it cannot win."""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import Floats, Problem
from flpdesigner.solvers.blocks.search.hopping.energy import Softness, energy
from flpdesigner.solvers.blocks.search.hopping.springs import Springs
from flpdesigner.solvers.blocks.search.hopping.tuning import TUNING
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel

SHORTEST_STEP = 1e-4
SUFFICIENT = 1e-4  # Armijo's constant.
FLAT = 1e-13


class Descent(NamedTuple):
    """The scratch space of L-BFGS. Vectors are states laid out flat."""

    mobility: Floats  # The preconditioner; zero for what cannot change.
    gradient: Floats  # Shaped like a state.
    last_gradient: Floats
    direction: Floats
    steps: Floats  # [TUNING.descent_memory]: the latest steps, in a ring.
    turns: Floats  # [TUNING.descent_memory]: how the gradient changed over each.
    inverse_bend: (
        Floats  # [TUNING.descent_memory]: 1 / (step · turn), or 0 where the energy was not convex.
    )
    along: Floats  # [TUNING.descent_memory]
    recent: Floats  # [TUNING.pace_steps]: the latest energies, in a ring.


def new_descent(count: int) -> Descent:
    vectors, rings = np.zeros((3, 3 * count)), np.zeros((2, TUNING.descent_memory, 3 * count))
    return Descent(
        mobility=vectors[0],
        gradient=np.zeros((3, count)),
        last_gradient=vectors[1],
        direction=vectors[2],
        steps=rings[0],
        turns=rings[1],
        inverse_bend=np.zeros(TUNING.descent_memory),
        along=np.zeros(TUNING.descent_memory),
        recent=np.zeros(TUNING.pace_steps),
    )


@leaf_kernel
def descend(
    problem: Problem,
    springs: Springs,
    soft: Softness,
    work: Descent,
    state: Floats,
    goal: float,
    precision: float,
) -> tuple[float, float, int]:
    """Move `state` downhill until a few steps gain less than `precision` or `goal` is too far.

    Returns the energy, the springs' part of it, and the number of evaluations.
    """
    position, gradient = state.reshape(-1), work.gradient.reshape(-1)
    level, slope, length, scale, strain = math.inf, 0.0, 0.0, 1.0, 0.0
    taken = evaluations = 0
    while evaluations < TUNING.most_evaluations:
        cost, strain = energy(problem, springs, soft, state, work.gradient)
        evaluations += 1
        if cost + strain > level + SUFFICIENT * length * slope:
            if length < SHORTEST_STEP:
                break
            # The bottom of the parabola through what is known, within safe bounds.
            rise = cost + strain - level - length * slope
            shorter = length * min(max(-slope * length / (2 * rise), 0.1), 0.5)
            _add(position, shorter - length, work.direction)
            length = shorter
            continue
        level = cost + strain
        gain, work.recent[taken % TUNING.pace_steps] = (
            work.recent[taken % TUNING.pace_steps] - level,
            level,
        )
        if taken >= TUNING.pace_steps and (
            gain < precision or level - goal > TUNING.patience * gain
        ):
            break
        if taken:
            scale = _remember(work, gradient, (taken - 1) % TUNING.descent_memory, length) or scale
        slope = _choose_direction(work, gradient, taken, scale)
        taken += 1
        if slope > -FLAT:
            break
        length = min(1.0, TUNING.longest_step / math.sqrt(_dot(work.direction, work.direction)))
        _add(position, length, work.direction)
    return level, strain, evaluations


@inlined
def _remember(work: Descent, gradient: Floats, slot: int, length: float) -> float:
    """Store the step just taken. Returns the inverse curvature along it, or 0 if there is none."""
    step, turn = work.steps[slot], work.turns[slot]
    bend = size = 0.0
    for k in range(len(step)):
        step[k], turn[k] = length * work.direction[k], gradient[k] - work.last_gradient[k]
        bend += step[k] * turn[k]
        size += turn[k] * turn[k] * work.mobility[k]
    work.inverse_bend[slot] = 1 / bend if bend > FLAT else 0.0
    return bend / size if bend > FLAT else 0.0


@inlined
def _choose_direction(work: Descent, gradient: Floats, taken: int, scale: float) -> float:
    """Choose the L-BFGS direction by Nocedal's two loops, and return the slope along it."""
    direction, oldest = work.direction, max(taken - TUNING.descent_memory, 0)
    for k in range(len(direction)):
        work.last_gradient[k], direction[k] = gradient[k], -gradient[k]
    for number in range(taken - 1, oldest - 1, -1):
        slot = number % TUNING.descent_memory
        work.along[slot] = work.inverse_bend[slot] * _dot(work.steps[slot], direction)
        _add(direction, -work.along[slot], work.turns[slot])
    for k in range(len(direction)):
        direction[k] *= scale * work.mobility[k]
    for number in range(oldest, taken):
        slot = number % TUNING.descent_memory
        back = work.inverse_bend[slot] * _dot(work.turns[slot], direction)
        _add(direction, work.along[slot] - back, work.steps[slot])
    return _dot(gradient, direction)


@inlined
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for k in range(len(a)):
        total += a[k] * b[k]
    return total


@inlined
def _add(target: Floats, factor: float, source: Floats) -> None:
    for k in range(len(target)):
        target[k] += factor * source[k]
