"""A program's constraints as one list of inequalities g(variables) ≤ 0, with their derivatives.

The rows come first. Each department that can change shape adds five: the bounds on its width and
its height, and its area as √area - √(width × height) ≤ 0, which is smooth and convex. The paper's
tangent cuts would leave areas short.
"""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import HEIGHT, WIDTH, Boxes, Floats, Ints
from flpdesigner.solvers.blocks.shaping.cholesky import NewtonSystem
from flpdesigner.solvers.blocks.shaping.rows import Program
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel

PER_SHAPE = 5
AREA = 4  # Its place among the five; before it come low and high for each axis.
RIGID = 1e-8  # A range of widths that is relatively narrower than this is one width.
IMMOVABLE = 1e40  # On the diagonal, it keeps a variable where it is.


@kernel
def flexible_columns(program: Program) -> Ints:
    columns, count = np.zeros(len(program.area), np.int64), 0
    for i in range(len(program.area)):
        if program.high[0, i] > program.low[0, i] * (1 + RIGID):
            columns[count] = i
            count += 1
    return columns[:count]


@leaf_kernel
def derivatives(program: Program, flexible: Ints, at: Boxes, step: Boxes, out: Floats) -> None:
    """How fast each inequality changes along `step`."""
    rows = program.rows
    for k in range(len(rows.axis)):
        axis, i, j = rows.axis[k], rows.first[k], rows.second[k]
        sizes = step[axis + 2, i] + step[axis + 2, j]
        out[k] = step[axis, i] - step[axis, j] + rows.edges[k] * sizes / 2
    for f in range(len(flexible)):
        i, k = flexible[f], len(rows.axis) + PER_SHAPE * f
        for axis in range(2):
            out[k + 2 * axis], out[k + 2 * axis + 1] = -step[axis + 2, i], step[axis + 2, i]
        ratio = math.sqrt(at[HEIGHT, i] / at[WIDTH, i])
        out[k + AREA] = -(step[WIDTH, i] * ratio + step[HEIGHT, i] / ratio) / 2


@leaf_kernel
def evaluate(program: Program, flexible: Ints, at: Boxes, out: Floats) -> None:
    # Each g is a constant plus a function of degree one, which equals its derivative along `at`.
    derivatives(program, flexible, at, at, out)
    limit = program.rows.limit
    for k in range(len(limit)):
        out[k] -= limit[k]
    for f in range(len(flexible)):
        i, k = flexible[f], len(limit) + PER_SHAPE * f
        for axis in range(2):
            out[k + 2 * axis] += program.low[axis, i]
            out[k + 2 * axis + 1] -= program.high[axis, i]
        out[k + AREA] += math.sqrt(program.area[i])


@leaf_kernel
def net_force(program: Program, flexible: Ints, at: Boxes, duals: Floats, out: Boxes) -> None:
    """The negative gradient of the Lagrangian."""
    rows = program.rows
    for part in range(4):
        for i in range(out.shape[1]):
            out[part, i] = -program.pull[part, i]
    for k in range(len(rows.axis)):
        axis, i, j, dual = rows.axis[k], rows.first[k], rows.second[k], duals[k]
        out[axis, i] -= dual
        out[axis, j] += dual
        if rows.edges[k] != 0:
            out[axis + 2, i] -= dual * rows.edges[k] / 2
            out[axis + 2, j] -= dual * rows.edges[k] / 2
    for f in range(len(flexible)):
        i, k = flexible[f], len(rows.axis) + PER_SHAPE * f
        ratio = math.sqrt(at[HEIGHT, i] / at[WIDTH, i])
        out[WIDTH, i] += duals[k] - duals[k + 1] + duals[k + AREA] * ratio / 2
        out[HEIGHT, i] += duals[k + 2] - duals[k + 3] + duals[k + AREA] / ratio / 2


@leaf_kernel
def assemble_rows(program: Program, stiffness: Floats, system: NewtonSystem) -> None:
    """Start the Newton matrix as Σ stiffness × gradient × gradientᵀ over the rows."""
    rows, m = program.rows, len(program.area)
    for axis in range(2):
        for i in range(2 * m):
            line = system.axes[axis, i]
            for j in range(2 * m):
                line[j] = 0.0
    for k in range(len(rows.axis)):
        matrix, i, j, s = system.axes[rows.axis[k]], rows.first[k], rows.second[k], stiffness[k]
        both = 2.0 if i == j else 1.0  # On the diagonal, both halves of the matrix meet.
        matrix[i, i] += s
        matrix[j, j] += s
        matrix[min(i, j), max(i, j)] -= both * s
        if rows.edges[k] != 0:
            half = s * rows.edges[k] / 2
            matrix[i, m + i] += half
            matrix[i, m + j] += half
            matrix[j, m + i] -= half
            matrix[j, m + j] -= half
            matrix[m + i, m + i] += s / 4
            matrix[m + j, m + j] += s / 4
            matrix[m + min(i, j), m + max(i, j)] += both * s / 4
    for i in range(m):
        for axis in range(2):
            if not program.movable[i]:
                system.axes[axis, i, i] = IMMOVABLE
            if program.high[0, i] <= program.low[0, i] * (1 + RIGID):
                system.axes[axis, m + i, m + i] = IMMOVABLE


@leaf_kernel
def assemble_shapes(
    flexible: Ints, at: Boxes, stiffness: Floats, duals: Floats, system: NewtonSystem
) -> None:
    """Add the size bounds and the areas, with the areas' curvature."""
    m = len(system.coupling)
    for f in range(len(flexible)):
        i, k = flexible[f], len(duals) - PER_SHAPE * (len(flexible) - f)
        width, height = at[WIDTH, i], at[HEIGHT, i]
        normal, curvature = stiffness[k + AREA] / 4, duals[k + AREA] / math.sqrt(width * height) / 4
        both = normal + curvature
        system.axes[0, m + i, m + i] += stiffness[k] + stiffness[k + 1] + both * height / width
        system.axes[1, m + i, m + i] += stiffness[k + 2] + stiffness[k + 3] + both * width / height
        system.coupling[i] = normal - curvature
