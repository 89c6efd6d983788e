"""A primal-dual interior-point method for one arrangement, after Ohmori and Yoshimoto (2021).

A full floor has no strict interior, so this is Mehrotra's predictor-corrector from an infeasible
start. Each inequality has g + slack - excess = 0, with slack × dual and excess × (price - dual)
driven to zero together. Excesses and distances never enter the Newton system: they are eliminated
row by row, as in the paper's section 3.
"""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Ints
from flpdesigner.solvers.blocks.shaping.cholesky import (
    NewtonSystem,
    factorise,
    new_system,
    solve_system,
)
from flpdesigner.solvers.blocks.shaping.linearisation import (
    AREA,
    PER_SHAPE,
    assemble_rows,
    assemble_shapes,
    derivatives,
    evaluate,
    flexible_columns,
    net_force,
)
from flpdesigner.solvers.blocks.shaping.rows import Program
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel

CONVERGED, CUT_OFF, FAILED = range(3)
MAX_ITERATIONS = 80
TOLERANCE = 1e-8  # On the relative gap, and on the residuals in scaled lengths.
LOOSE_TOLERANCE = 2e-7  # Accepted when rounding stops the progress; the checker allows 1e-6.
TO_BOUNDARY = 0.995
SHAPE_PRICE = 1e12  # Shape limits are never exceeded; a price lets them share the rows' code.
START_SLACK = 0.5
START_DUAL = 2.0


class Outcome(NamedTuple):
    """How a solve ended, with its last iterate."""

    status: int
    variables: Boxes
    duals: Floats  # [row]
    iterations: int


class Iterate(NamedTuple):
    """An iterate, or a step from one. All but `variables` run over the inequalities."""

    variables: Boxes
    slack: Floats
    excess: Floats
    dual: Floats
    headroom: Floats  # The price less the dual.


class Scratch(NamedTuple):
    """The scratch space of one solve."""

    flexible: Ints
    values: Floats  # g at the iterate.
    stiffness: Floats
    forces: Floats
    slack_target: Floats  # What the step should add to slack × dual, over the dual.
    excess_target: Floats  # Likewise for excess × headroom.
    system: NewtonSystem


@kernel
def solve_program(program: Program, guess: Boxes, cutoff: float, halt: Ints) -> Outcome:
    """Solve the program.

    Gives up as CUT_OFF once no layout that fits can have an objective below `cutoff`.
    It does the same as soon as another thread sets `halt[0]`.
    """
    flexible, columns = flexible_columns(program), len(program.area)
    count = len(program.rows.axis) + PER_SHAPE * len(flexible)
    point, step = _new_point(columns, count), _new_point(columns, count)
    s = np.zeros((5, count))
    work = Scratch(flexible, s[0], s[1], s[2], s[3], s[4], new_system(columns, halt))
    _start(program, guess, point, work)
    status, iterations = _iterate(program, point, step, work, cutoff)
    return Outcome(status, point.variables, point.dual[: len(program.rows.axis)], iterations)


@kernel
def _new_point(columns: int, count: int) -> Iterate:
    parts = np.zeros((4, count))
    return Iterate(np.zeros((4, columns)), parts[0], parts[1], parts[2], parts[3])


@leaf_kernel
def _start(program: Program, guess: Boxes, point: Iterate, work: Scratch) -> None:
    """The first iterate.

    Sizes start strictly within their bounds and stay there, so √(width × height) exists.
    """
    for i in range(len(program.area)):
        if program.movable[i]:
            for axis in range(2):
                low, high = program.low[axis, i], program.high[axis, i]
                size = min(max(guess[axis + 2, i], low), high)
                point.variables[axis, i] = guess[axis, i]
                point.variables[axis + 2, i] = 0.7 * size + 0.3 * math.sqrt(low * high)
    evaluate(program, work.flexible, point.variables, work.values)
    rows, product = len(program.rows.axis), START_SLACK * START_DUAL
    for k in range(len(work.values)):
        price, value = program.rows.price[k] if k < rows else SHAPE_PRICE, work.values[k]
        if program.constraints <= k < rows:
            point.dual[k] = point.headroom[k] = price / 2
            margin = max(START_SLACK, 0.2 * product / price)
            point.slack[k], point.excess[k] = max(-value, 0) + margin, max(value, 0) + margin
        else:
            is_bound = k >= rows and (k - rows) % PER_SHAPE != AREA
            point.slack[k] = -value if is_bound else max(-value, START_SLACK)
            point.dual[k] = product / point.slack[k]
            point.headroom[k] = price - point.dual[k]
            point.excess[k] = product / point.headroom[k]


@leaf_kernel
def _iterate(
    program: Program, point: Iterate, step: Iterate, work: Scratch, cutoff: float
) -> tuple[int, int]:
    for iteration in range(MAX_ITERATIONS):
        evaluate(program, work.flexible, point.variables, work.values)
        gap = _gap_after(point, step, 0.0, 0.0)
        lagrangian, doubt = _lagrangian(program, point, work, step.variables)
        if lagrangian - doubt > cutoff or work.system.halt[0]:
            return CUT_OFF, iteration
        error = max(gap / (1 + abs(lagrangian)), _infeasibility(point, work))
        imbalance = doubt / (1 + abs(lagrangian))
        if max(error, imbalance / 100) < TOLERANCE:
            return CONVERGED, iteration
        if not gap > 1e-3 * TOLERANCE * (1 + abs(lagrangian)):
            return CONVERGED if max(error, imbalance / 1e3) < LOOSE_TOLERANCE else FAILED, iteration

        _factorise_at(program, point, work)
        _aim(point, step, work, 0.0, 0.0)
        _newton_step(program, point, step, work)
        primal, dual = _step_lengths(point, step, 1.0)
        centring = (_gap_after(point, step, primal, dual) / gap) ** 3
        _aim(point, step, work, centring * gap / (2 * len(point.dual)), 1.0)
        _newton_step(program, point, step, work)
        primal, dual = _step_lengths(point, step, TO_BOUNDARY)
        _advance(point, step, primal, dual)
    return FAILED, MAX_ITERATIONS


@leaf_kernel
def _gap_after(point: Iterate, step: Iterate, primal: float, dual: float) -> float:
    gap = 0.0
    for k in range(len(point.dual)):
        change = dual * step.dual[k]
        gap += (point.slack[k] + primal * step.slack[k]) * (point.dual[k] + change)
        gap += (point.excess[k] + primal * step.excess[k]) * (point.headroom[k] - change)
    return gap


@leaf_kernel
def _infeasibility(point: Iterate, work: Scratch) -> float:
    worst = 0.0
    for k in range(len(point.dual)):
        worst = max(worst, abs(work.values[k] + point.slack[k] - point.excess[k]))
    return worst


@leaf_kernel
def _lagrangian(
    program: Program, point: Iterate, work: Scratch, force: Boxes
) -> tuple[float, float]:
    """The Lagrangian's value, and how much lower it can be on the floor: a lower bound."""
    at, value, doubt = point.variables, program.constant, 0.0
    for k in range(len(point.dual)):
        value += point.dual[k] * work.values[k]
    net_force(program, work.flexible, at, point.dual, force)
    for i in range(len(program.area)):
        if program.movable[i]:
            for axis in range(2):
                size = axis + 2
                value += program.pull[axis, i] * at[axis, i] + program.pull[size, i] * at[size, i]
                end = program.floor[axis] if force[axis, i] > 0 else 0.0
                bound = program.high[axis, i] if force[size, i] > 0 else program.low[axis, i]
                doubt += abs(force[axis, i] * (end - at[axis, i]))
                doubt += abs(force[size, i] * (bound - at[size, i]))
    return value, doubt


@leaf_kernel
def _factorise_at(program: Program, point: Iterate, work: Scratch) -> None:
    for k in range(len(point.dual)):
        give = point.slack[k] / point.dual[k] + point.excess[k] / point.headroom[k]
        work.stiffness[k] = 1 / give
    assemble_rows(program, work.stiffness, work.system)
    assemble_shapes(work.flexible, point.variables, work.stiffness, point.dual, work.system)
    factorise(work.system)


@leaf_kernel
def _aim(point: Iterate, step: Iterate, work: Scratch, product: float, correction: float) -> None:
    """Aim every complementary pair at `product`, allowing for the last step's second order."""
    for k in range(len(point.dual)):
        change = correction * step.dual[k]
        work.slack_target[k] = (product - step.slack[k] * change) / point.dual[k] - point.slack[k]
        excess_goal = (product + step.excess[k] * change) / point.headroom[k]
        work.excess_target[k] = excess_goal - point.excess[k]


@leaf_kernel
def _newton_step(program: Program, point: Iterate, step: Iterate, work: Scratch) -> None:
    for k in range(len(point.dual)):
        slack = point.slack[k] + work.slack_target[k]
        excess = point.excess[k] + work.excess_target[k]
        step.dual[k] = work.stiffness[k] * (work.values[k] + slack - excess)
        work.forces[k] = point.dual[k] + step.dual[k]
    net_force(program, work.flexible, point.variables, work.forces, step.variables)
    solve_system(work.system, step.variables)
    derivatives(program, work.flexible, point.variables, step.variables, work.forces)
    for k in range(len(point.dual)):
        change = step.dual[k] = step.dual[k] + work.stiffness[k] * work.forces[k]
        step.slack[k] = work.slack_target[k] - change * point.slack[k] / point.dual[k]
        step.excess[k] = work.excess_target[k] + change * point.excess[k] / point.headroom[k]


@leaf_kernel
def _step_lengths(point: Iterate, step: Iterate, share: float) -> tuple[float, float]:
    """The primal and the dual step that go `share` of the way to the boundary, at most 1."""
    primal = dual = share
    for k in range(len(point.dual)):
        primal = max(primal, -step.slack[k] / point.slack[k], -step.excess[k] / point.excess[k])
        dual = max(dual, -step.dual[k] / point.dual[k], step.dual[k] / point.headroom[k])
    return share / primal, share / dual


@leaf_kernel
def _advance(point: Iterate, step: Iterate, primal: float, dual: float) -> None:
    for part in range(4):
        for i in range(point.variables.shape[1]):
            point.variables[part, i] += primal * step.variables[part, i]
    for k in range(len(point.dual)):
        point.slack[k] += primal * step.slack[k]
        point.excess[k] += primal * step.excess[k]
        point.dual[k] += dual * step.dual[k]
        point.headroom[k] -= dual * step.dual[k]
