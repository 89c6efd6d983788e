"""The convex program for one arrangement, reduced as in Ohmori and Yoshimoto (2021), section 2.2.

The variables are boxes with one more column, the ground, which is all zero. Walls and fixed items
are the ground plus a constant. Every linear term has one form, a row, whose excess

    position[first] - position[second] + edges × (size[first] + size[second]) / 2 - limit

is paid for at the row's price. A high price makes a row a constraint, yet leaves the program
feasible, so that a solve always answers and its duals show what does not fit.
"""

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
from flpdesigner.solvers.blocks.shaping.arrangement import Arrangement, least_size
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel

WALL = -1  # In place of an item.
# Per department. All flows together pull with a force of one per department, and narrow shapes
# lever that up, so the price must be far above it.
OVERFLOW_PRICE = 300.0


class Rows(NamedTuple):
    axis: Ints
    items: Ints  # [row, 2]: whom the row is about; an item or WALL.
    first: Ints  # Columns of the variables; the ground for what cannot move.
    second: Ints
    edges: Floats  # 1 for facing edges, 0 for centres, -1 for far edges.
    limit: Floats
    price: Floats


class Program(NamedTuple):
    """Minimise pull · variables + constant + Σ price × max(0, excess), with width × height ≥ area.

    Euclidean cost is not linear; it is left out, for the conic solvers to add.
    """

    rows: Rows
    constraints: int  # The first so many rows are constraints; the rest measure distances.
    pull: Boxes
    constant: float
    area: Floats  # [column]
    low: Floats  # [axis, column]: bounds on the size; equal for a rigid shape.
    high: Floats
    movable: NDArray[np.bool_]  # [column]
    floor: Floats


class Anchors(NamedTuple):
    """Holds each department's four edges near `boxes`, at `strength` per unit of distance."""

    boxes: Boxes
    strength: Floats  # [department]; 0 leaves it free.


NO_ANCHORS = Anchors(np.zeros((4, 0)), np.zeros(0))


@kernel
def build_program(problem: Problem, arrangement: Arrangement, anchors: Anchors) -> Program:
    n = problem.n
    arcs, arc_count = _needed_arcs(problem, arrangement.before)
    room = arc_count + 12 * n + 2 * len(problem.flow_weight)
    program = _empty_program(problem, arrangement.orientation, room)
    count = 0
    for axis in range(2):
        count = _add_separations(problem, arrangement.before, arcs, program.rows, axis, count)
        count = _add_walls(problem, arcs, program.rows, axis, count)
    constraints = count
    count, constant = _add_flows(problem, arrangement.before, program, count)
    count, held = _add_anchors(problem, anchors, program, count)
    rows = program.rows
    used = Rows(
        rows.axis[:count],
        rows.items[:count],
        rows.first[:count],
        rows.second[:count],
        rows.edges[:count],
        rows.limit[:count],
        rows.price[:count],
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
    rows = Rows(
        np.zeros(room, np.int64),
        np.zeros((room, 2), np.int64),
        np.zeros(room, np.int64),
        np.zeros(room, np.int64),
        np.zeros(room),
        np.zeros(room),
        np.zeros(room),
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
def _set_row(
    problem: Problem, rows: Rows, row: int, about: tuple[int, int, int], edges: float, limit: float
) -> None:
    """`about` is the axis and the two items. The row is priced as a constraint."""
    axis, i, j = about
    rows.axis[row], rows.items[row, 0], rows.items[row, 1] = axis, i, j
    rows.first[row] = problem.n if i == WALL or problem.fixed[i] else i
    rows.second[row] = problem.n if j == WALL or problem.fixed[j] else j
    # The pins of items that are not fixed are zero.
    if i != WALL:
        limit -= problem.pins[axis, i] + edges * problem.pins[axis + 2, i] / 2
    if j != WALL:
        limit += problem.pins[axis, j] - edges * problem.pins[axis + 2, j] / 2
    rows.edges[row], rows.limit[row], rows.price[row] = edges, limit, OVERFLOW_PRICE * problem.n


@leaf_kernel
def _add_separations(
    problem: Problem,
    before: NDArray[np.bool_],
    arcs: NDArray[np.bool_],
    rows: Rows,
    axis: int,
    count: int,
) -> int:
    for i in range(len(problem.area)):
        for j in range(len(problem.area)):
            if arcs[axis, i, j]:
                gap = problem.gap[i, j] if before[axis, i, j] else 0.0
                _set_row(problem, rows, count, (axis, i, j), 1.0, -gap)
                count += 1
    return count


@leaf_kernel
def _add_walls(problem: Problem, arcs: NDArray[np.bool_], rows: Rows, axis: int, count: int) -> int:
    """Only a department with no other between it and a wall needs that wall (section 2.2.2)."""
    length = problem.floor[axis]
    for i in range(problem.n):
        if problem.fixed[i]:
            continue
        first = last = True
        for j in range(problem.n):
            first, last = first and not arcs[axis, j, i], last and not arcs[axis, i, j]
        if first:
            _set_row(problem, rows, count, (axis, WALL, i), 1.0, 0.0)
            count += 1
        if last:
            _set_row(problem, rows, count, (axis, i, WALL), 1.0, length)
            count += 1
        if problem.on_wall[i, axis, 0]:
            _set_row(problem, rows, count, (axis, i, WALL), -1.0, 0.0)
            count += 1
        if problem.on_wall[i, axis, 1]:
            _set_row(problem, rows, count, (axis, WALL, i), -1.0, -length)
            count += 1
    return count


@leaf_kernel
def _pull_along(program: Program, row: int, force: float) -> float:
    """Add force × the row's excess to the objective. Returns the constant part."""
    rows = program.rows
    axis, half = rows.axis[row], force * rows.edges[row] / 2
    program.pull[axis, rows.first[row]] += force
    program.pull[axis, rows.second[row]] -= force
    program.pull[axis + 2, rows.first[row]] += half
    program.pull[axis + 2, rows.second[row]] += half
    return -force * rows.limit[row]


@leaf_kernel
def _price_distance(program: Program, row: int, weight: float) -> float:
    """Charge weight × |excess|, as 2 × max(0, excess) - excess. Returns the constant part."""
    program.rows.price[row] = 2 * weight
    return _pull_along(program, row, -weight)


@leaf_kernel
def _add_flows(
    problem: Problem, before: NDArray[np.bool_], program: Program, count: int
) -> tuple[int, float]:
    """Along the axis that separates a pair, its distance is linear (section 2.2.1)."""
    constant = 0.0
    for flow in range(0 if problem.metric == EUCLIDEAN else len(problem.flow_weight)):
        i, j = problem.flow_ends[flow, 0], problem.flow_ends[flow, 1]
        weight = problem.flow_weight[flow]
        for axis in range(Y if problem.metric == HORIZONTAL else 2):
            _set_row(problem, program.rows, count, (axis, i, j), 0.0, 0.0)
            if before[axis, i, j] or before[axis, j, i]:
                constant += _pull_along(program, count, -weight if before[axis, i, j] else weight)
            else:
                constant += _price_distance(program, count, weight)
                count += 1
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
                    _set_row(problem, program.rows, count, (axis, i, WALL), side, edge)
                    constant += _price_distance(program, count, anchors.strength[i] / 2)
                    count += 1
    return count, constant
