"""The form of the convex program, and the writing of one row.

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
    Boxes,
    Floats,
    Ints,
    Problem,
)
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.compiled.kernel import leaf_kernel

# Per department. All flows together pull with a force of one per department, and narrow shapes
# lever that up, so the price must be far above it.
OVERFLOW_PRICE = 300.0


class ProgramRows(NamedTuple):
    """The program's linear inequalities, each between two edges."""

    axis: Ints
    items: Ints  # [row, 2]: whom the row is about; an item or WALL.
    first: Ints  # Columns of the variables; the ground for what cannot move.
    second: Ints
    edges: Floats  # 1 for facing edges, 0 for centres, -1 for far edges.
    limit: Floats
    price: Floats
    choice: Ints  # The one of the problem's choices that the row belongs to, or else as below.


NO_CHOICE, COLUMN = -1, -2


class Program(NamedTuple):
    """Minimise pull · variables + constant + Σ price × max(0, excess), with width × height ≥ area.

    Euclidean cost is not linear; it is left out, for the conic solvers to add.
    """

    rows: ProgramRows
    constraints: int  # The first so many rows are constraints; the rest measure distances.
    pull: Boxes
    constant: float
    area: Floats  # [column]
    low: Floats  # [axis, column]: bounds on the size; equal for a rigid shape.
    high: Floats
    movable: NDArray[np.bool_]  # [column]
    floor: Floats


@leaf_kernel
def set_row(
    problem: Problem,
    rows: ProgramRows,
    row: int,
    about: tuple[int, int, int],
    edges: float,
    limit: float,
) -> None:
    """Write one row, priced as a constraint. `about` is the axis and the two items."""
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
def pull_along(program: Program, row: int, force: float) -> float:
    """Add force × the row's excess to the objective. Returns the constant part."""
    rows = program.rows
    axis, half = rows.axis[row], force * rows.edges[row] / 2
    program.pull[axis, rows.first[row]] += force
    program.pull[axis, rows.second[row]] -= force
    program.pull[axis + 2, rows.first[row]] += half
    program.pull[axis + 2, rows.second[row]] += half
    return -force * rows.limit[row]


@leaf_kernel
def price_distance(program: Program, row: int, weight: float) -> float:
    """Charge weight × |excess|, as 2 × max(0, excess) - excess. Returns the constant part."""
    program.rows.price[row] = 2 * weight
    return pull_along(program, row, -weight)
