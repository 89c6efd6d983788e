"""The convex program of an arrangement, reduced as in Ohmori and Yoshimoto (2021), section 2.2."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HORIZONTAL,
    Boxes,
    Floats,
    Ints,
    Problem,
    Y,
)
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.shaping.arrangement import Arrangement, least_size
from flpdesigner.solvers.blocks.shaping.rows import (
    NO_CHOICE,
    Program,
    ProgramRows,
    price_distance,
    pull_along,
    set_row,
)
from flpdesigner.solvers.blocks.shaping.rule_rows import add_choices, add_columns, hold_areas
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel


class Anchors(NamedTuple):
    """Holds each department's four edges near `boxes`, at `strength` per unit of distance."""

    boxes: Boxes
    strength: Floats  # [department]; 0 leaves it free.


NO_ANCHORS = Anchors(np.zeros((4, 0)), np.zeros(0))


@kernel
def build_program(
    problem: Problem, arrangement: Arrangement, anchors: Anchors, firmness: float
) -> Program:
    """The convex program of an arrangement. `firmness` is that of `hold_areas`."""
    n = problem.n
    arcs, arc_count = _needed_arcs(problem, arrangement.before)
    room = arc_count + 12 * n + 2 * len(problem.flow_weight)
    room += len(problem.choices.most) + 4 * len(problem.machines)
    room += 2 * len(problem.entrance_flows.weight)
    program = _empty_program(problem, arrangement.orientation, room)
    count = 0
    for axis in range(2):
        count = _add_separations(problem, arrangement.before, arcs, program.rows, axis, count)
        count = _add_walls(problem, arcs, program.rows, axis, count)
    count = add_choices(problem, arrangement, program.rows, count)
    count = add_columns(problem, arrangement, program, count)
    constraints = count
    count, constant = _add_flows(problem, arrangement.before, program, count)
    count, outward = _add_entrance_flows(problem, program, count)
    constant += outward + hold_areas(problem, arrangement.sketch, program, constraints, firmness)
    count, held = _add_anchors(problem, anchors, program, count)
    rows = program.rows
    used = ProgramRows(
        rows.axis[:count],
        rows.items[:count],
        rows.first[:count],
        rows.second[:count],
        rows.edges[:count],
        rows.limit[:count],
        rows.price[:count],
        rows.choice[:count],
    )
    return Program(
        used,
        constraints,
        program.pull,
        constant + held,
        program.area,
        program.low,
        program.high,
        program.movable,
        problem.floor,
    )


@kernel
def _empty_program(problem: Problem, orientation: Ints, room: int) -> Program:
    columns = problem.n + 1
    area, movable = np.zeros(columns), np.zeros(columns, np.bool_)
    low, high = np.zeros((2, columns)), np.zeros((2, columns))
    for i in range(problem.n):
        if not problem.fixed[i]:
            movable[i], area[i] = True, problem.area[i]
            low[0, i] = problem.min_width[i, orientation[i]]
            high[0, i] = problem.max_width[i, orientation[i]]
            low[1, i], high[1, i] = area[i] / high[0, i], area[i] / low[0, i]
    rows = ProgramRows(
        np.zeros(room, np.int64),
        np.zeros((room, 2), np.int64),
        np.zeros(room, np.int64),
        np.zeros(room, np.int64),
        np.zeros(room),
        np.zeros(room),
        np.zeros(room),
        np.full(room, NO_CHOICE),
    )
    return Program(rows, 0, np.zeros((4, columns)), 0.0, area, low, high, movable, problem.floor)


@kernel
def _needed_arcs(problem: Problem, before: NDArray[np.bool_]) -> tuple[NDArray[np.bool_], int]:
    """The transitive reduction (section 2.2.3), together with the locks, and its size."""
    count = len(problem.area)
    arcs, total = np.zeros((2, count, count), np.bool_), 0
    for axis in range(2):
        for i in range(count):
            for j in range(count):
                wanted = before[axis, i, j] or problem.locked[axis, i, j]
                movable = not (problem.fixed[i] and problem.fixed[j])
                if wanted and movable and not _implied(problem, before, axis, i, j):
                    arcs[axis, i, j] = True
                    total += 1
    return arcs, total


@leaf_kernel
def _implied(problem: Problem, before: NDArray[np.bool_], axis: int, i: int, j: int) -> bool:
    for k in range(len(problem.area)):
        if before[axis, i, k] and before[axis, k, j]:
            between = problem.gap[i, k] + least_size(problem, axis, k) + problem.gap[k, j]
            if between >= problem.gap[i, j]:
                return True
    return False


@leaf_kernel
def _add_separations(
    problem: Problem,
    before: NDArray[np.bool_],
    arcs: NDArray[np.bool_],
    rows: ProgramRows,
    axis: int,
    count: int,
) -> int:
    for i in range(len(problem.area)):
        for j in range(len(problem.area)):
            if arcs[axis, i, j]:
                gap = problem.gap[i, j] if before[axis, i, j] else 0.0
                set_row(problem, rows, count, (axis, i, j), 1.0, -gap)
                count += 1
    return count


@leaf_kernel
def _add_walls(
    problem: Problem, arcs: NDArray[np.bool_], rows: ProgramRows, axis: int, count: int
) -> int:
    """Add the walls' rows, for departments with no other in between (section 2.2.2)."""
    length = problem.floor[axis]
    for i in range(problem.n):
        if problem.fixed[i]:
            continue
        first = last = True
        for j in range(problem.n):
            first, last = first and not arcs[axis, j, i], last and not arcs[axis, i, j]
        if first:
            set_row(problem, rows, count, (axis, WALL, i), 1.0, 0.0)
            count += 1
        if last:
            set_row(problem, rows, count, (axis, i, WALL), 1.0, length)
            count += 1
        if problem.on_wall[i, axis, 0]:
            set_row(problem, rows, count, (axis, i, WALL), -1.0, 0.0)
            count += 1
        if problem.on_wall[i, axis, 1]:
            set_row(problem, rows, count, (axis, WALL, i), -1.0, -length)
            count += 1
    return count


@leaf_kernel
def _add_flows(
    problem: Problem, before: NDArray[np.bool_], program: Program, count: int
) -> tuple[int, float]:
    """Add the flows' cost, which is linear along the axis that separates a pair (2.2.1)."""
    constant = 0.0
    for flow in range(0 if problem.metric == EUCLIDEAN else len(problem.flow_weight)):
        i, j = problem.flow_ends[flow, 0], problem.flow_ends[flow, 1]
        weight = problem.flow_weight[flow]
        for axis in range(Y if problem.metric == HORIZONTAL else 2):
            set_row(problem, program.rows, count, (axis, i, j), 0.0, 0.0)
            if before[axis, i, j] or before[axis, j, i]:
                constant += pull_along(program, count, -weight if before[axis, i, j] else weight)
            else:
                constant += price_distance(program, count, weight)
                count += 1
    return count, constant


@leaf_kernel
def _add_entrance_flows(problem: Problem, program: Program, count: int) -> tuple[int, float]:
    """Add the cost of flows at entrances, which is linear away from the entrance's wall."""
    flows, constant = problem.entrance_flows, 0.0
    for flow in range(0 if problem.metric == EUCLIDEAN else len(flows.weight)):
        for axis in range(Y if problem.metric == HORIZONTAL else 2):
            at, weight = flows.point[axis, flow], flows.weight[flow]
            set_row(problem, program.rows, count, (axis, flows.department[flow], WALL), 0.0, at)
            if 0 < at < problem.floor[axis]:
                constant += price_distance(program, count, weight)
                count += 1
            else:
                constant += pull_along(program, count, weight if at <= 0 else -weight)
    return count, constant


@leaf_kernel
def _add_anchors(
    problem: Problem, anchors: Anchors, program: Program, count: int
) -> tuple[int, float]:
    constant = 0.0
    for i in range(len(anchors.strength)):
        if anchors.strength[i] > 0 and not problem.fixed[i]:
            for axis in range(2):
                for side in (-1.0, 1.0):
                    edge = anchors.boxes[axis, i] + side * anchors.boxes[axis + 2, i] / 2
                    set_row(problem, program.rows, count, (axis, i, WALL), side, edge)
                    constant += price_distance(program, count, anchors.strength[i] / 2)
                    count += 1
    return count, constant
