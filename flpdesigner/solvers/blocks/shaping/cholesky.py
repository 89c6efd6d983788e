"""The Newton system of the interior-point method, solved by block elimination.

x meets y only through width and height. So each axis eliminates its own positions, and one
system in the sizes remains: a third of the work of factorising the whole.
"""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Ints
from flpdesigner.solvers.compiled.kernel import kernel, leaf_kernel

LOST_PIVOT = 1e-15  # A pivot that cancels to this share of its start is noise; its step is zero.


class NewtonSystem(NamedTuple):
    """The system's blocks, as upper triangles. With m columns of variables, each is 2m × 2m."""

    axes: Floats  # [axis]: positions, then sizes.
    coupling: Floats  # [column]: between a department's width and its height.
    sizes: Floats  # Widths, then heights, after the positions are eliminated.
    vectors: Floats  # Scratch: one right-hand side for each of the three matrices.
    nonzero: Ints  # Scratch.
    halt: Ints  # Another thread sets this one number to have the work dropped.


@kernel
def new_system(columns: int, halt: Ints) -> NewtonSystem:
    size = 2 * columns
    return NewtonSystem(
        np.zeros((2, size, size)),
        np.zeros(columns),
        np.zeros((size, size)),
        np.zeros((3, size)),
        np.zeros(size, np.int64),
        halt,
    )


@leaf_kernel
def factorise(system: NewtonSystem) -> None:
    m = len(system.coupling)
    for axis in range(2):
        _eliminate(system.axes[axis], m, system.nonzero, system.halt)
        for i in range(m):
            target, source = system.sizes[axis * m + i, axis * m :], system.axes[axis, m + i, m:]
            for j in range(m):
                target[j] = source[j]
    for i in range(m):
        cross = system.sizes[i, m:]
        for j in range(m):
            cross[j] = 0.0
        cross[i] = system.coupling[i]
    _eliminate(system.sizes, 2 * m, system.nonzero, system.halt)


@leaf_kernel
def solve_system(system: NewtonSystem, values: Boxes) -> None:
    """Replace the right-hand side by the solution."""
    m, vectors = len(system.coupling), system.vectors
    for axis in range(2):
        for i in range(m):
            vectors[axis, i], vectors[axis, m + i] = values[axis, i], values[axis + 2, i]
        _forward(system.axes[axis], m, vectors[axis])
        for i in range(m):
            vectors[2, axis * m + i] = vectors[axis, m + i]
    _forward(system.sizes, 2 * m, vectors[2])
    _backward(system.sizes, 2 * m, vectors[2])
    for axis in range(2):
        for i in range(m):
            vectors[axis, m + i] = vectors[2, axis * m + i]
        _backward(system.axes[axis], m, vectors[axis])
        for i in range(m):
            values[axis, i], values[axis + 2, i] = vectors[axis, i], vectors[axis, m + i]


@leaf_kernel
def _eliminate(matrix: Floats, pivots: int, nonzero: Ints, halt: Ints) -> None:
    """Cholesky on the first rows, with inverted diagonal; the rest becomes their complement."""
    for j in range(len(matrix)):
        if halt[0]:
            return
        count = 0
        for k in range(min(j, pivots)):
            nonzero[count] = k
            count += matrix[k, j] != 0
        original = matrix[j, j]
        _subtract_rows(matrix, j, nonzero[:count])
        if j < pivots:
            row = matrix[j, j:]
            inverse = 1 / math.sqrt(row[0]) if row[0] > LOST_PIVOT * original else 0.0
            for k in range(len(row)):
                row[k] *= inverse
            row[0] = inverse


@leaf_kernel
def _subtract_rows(matrix: Floats, j: int, earlier: Ints) -> None:
    """Subtract eliminated rows, four at a time, which saves three quarters of the stores."""
    row = matrix[j, j:]
    whole = len(earlier) // 4 * 4
    for k in range(0, whole, 4):
        a, b = matrix[earlier[k], j:], matrix[earlier[k + 1], j:]
        c, d = matrix[earlier[k + 2], j:], matrix[earlier[k + 3], j:]
        fa, fb, fc, fd = a[0], b[0], c[0], d[0]
        for i in range(len(row)):
            row[i] -= fa * a[i] + fb * b[i] + fc * c[i] + fd * d[i]
    for k in range(whole, len(earlier)):
        a = matrix[earlier[k], j:]
        fa = a[0]
        for i in range(len(row)):
            row[i] -= fa * a[i]


@leaf_kernel
def _forward(factor: Floats, pivots: int, vector: Floats) -> None:
    for k in range(pivots):
        value = vector[k] = vector[k] * factor[k, k]
        row, rest = factor[k, k + 1 :], vector[k + 1 :]
        for i in range(len(row)):
            rest[i] -= value * row[i]


@leaf_kernel
def _backward(factor: Floats, pivots: int, vector: Floats) -> None:
    for k in range(pivots - 1, -1, -1):
        row, rest, known = factor[k, k + 1 :], vector[k + 1 :], 0.0
        for i in range(len(row)):
            known += row[i] * rest[i]
        vector[k] = (vector[k] - known) * factor[k, k]
