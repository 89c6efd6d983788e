"""A program as a second-order cone program for Clarabel: slower, but general and never compiled."""

from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from flpdesigner.solvers.problem import EUCLIDEAN, Boxes, Floats, Problem
from flpdesigner.solvers.shaping.linearisation import RIGID
from flpdesigner.solvers.shaping.program import Program


class ConeProgram(NamedTuple):
    """Minimise cost · v with limit - matrix @ v in the cones."""

    cost: Floats
    matrix: sparse.csc_matrix
    limit: Floats
    cones: list[object]


def excess_matrix(program: Program) -> sparse.csr_matrix:
    """The rows' excesses are this matrix @ variables.ravel() - limit."""
    rows, m = program.rows, len(program.area)
    count = len(rows.axis)
    position, size = rows.axis * m, (rows.axis + 2) * m
    columns = [position + rows.first, position + rows.second, size + rows.first, size + rows.second]
    values = [np.ones(count), -np.ones(count), rows.edges / 2, rows.edges / 2]
    where = np.tile(np.arange(count), 4), np.concatenate(columns)
    matrix = sparse.csr_matrix((np.concatenate(values), where), shape=(count, 4 * m))
    matrix.eliminate_zeros()
    return matrix


def flow_offsets(problem: Problem, axis: int) -> tuple[sparse.csr_matrix, Floats]:
    """Each flow's signed extent along the axis is matrix @ variables.ravel() + constant."""
    m, ends = problem.n + 1, problem.flow_ends
    signs = np.array([1.0, -1.0]) * ~problem.fixed[ends]
    where = np.repeat(np.arange(len(ends)), 2), (axis * m + ends).ravel()
    matrix = sparse.csr_matrix((signs.ravel(), where), shape=(len(ends), 4 * m))
    return matrix, problem.pins[axis, ends[:, 0]] - problem.pins[axis, ends[:, 1]]


def cone_program(problem: Problem, program: Program) -> ConeProgram:
    """The variables, then an excess for each row of finite price, then Euclidean distances."""
    rows, m = program.rows, len(program.area)
    priced = np.flatnonzero(np.isfinite(rows.price))
    weights = problem.flow_weight if problem.metric == EUCLIDEAN else np.zeros(0)
    cost = np.concatenate([program.pull.ravel(), rows.price[priced], weights])
    pick = sparse.identity(len(cost), format="csr")
    boxes, excesses = pick[: 4 * m], pick[4 * m : 4 * m + len(priced)]
    is_flexible = program.high[0] > program.low[0] * (1 + RIGID)
    flexible = np.flatnonzero(is_flexible)
    widths, heights = pick[2 * m + flexible], pick[3 * m + flexible]

    constant = np.concatenate([~program.movable] * 2 + [~is_flexible] * 2)
    values = np.concatenate([np.zeros(2 * m), program.low.ravel()])
    relief = sparse.identity(len(rows.axis), format="csc")[:, priced] @ excesses
    linear = [
        (excess_matrix(program) @ boxes - relief, rows.limit),
        (-excesses, np.zeros(len(priced))),
        (-sparse.vstack([widths, heights]), -program.low[:, flexible].ravel()),
        (sparse.vstack([widths, heights]), program.high[:, flexible].ravel()),
    ]
    # width × height ≥ area is |(width - height, 2√area)| ≤ width + height.
    root = 2 * np.sqrt(program.area[flexible])
    triples = [_cones([(widths + heights, 0), (widths - heights, 0), (widths * 0, root)])]
    if len(weights):
        offsets = [flow_offsets(problem, axis) for axis in range(2)]
        distances = pick[len(cost) - len(weights) :]
        triples.append(_cones([(distances, 0), *((a @ boxes, b) for a, b in offsets)]))

    blocks = [*linear, (boxes[constant], values[constant]), *triples]
    cones = [
        clarabel.NonnegativeConeT(sum(len(limit) for _, limit in linear)),
        clarabel.ZeroConeT(int(constant.sum())),
        *[clarabel.SecondOrderConeT(3)] * (len(flexible) + len(weights)),
    ]
    matrix = sparse.csc_matrix(sparse.vstack([block for block, _ in blocks]))
    matrix.eliminate_zeros()
    return ConeProgram(cost, matrix, np.concatenate([limit for _, limit in blocks]), cones)


def _cones(
    coordinates: list[tuple[sparse.csr_matrix, Floats | float]],
) -> tuple[sparse.csr_matrix, Floats]:
    """Interleave three affine coordinates, so that each cone's rows lie together."""
    count = coordinates[0][0].shape[0]
    order = np.arange(3 * count).reshape(3, count).T.ravel()
    matrix = sparse.vstack([linear for linear, _ in coordinates], format="csr")
    limit = np.concatenate([np.broadcast_to(constant, count) for _, constant in coordinates])
    return -matrix[order], limit[order]


def run_clarabel(cone: ConeProgram) -> tuple[Floats, Floats]:
    """The primal and the dual solution, or the last iterate if it did not converge."""
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    no_quadratic = sparse.csc_matrix((len(cone.cost),) * 2)
    solver = clarabel.DefaultSolver(
        no_quadratic, cone.cost, cone.matrix, cone.limit, cone.cones, settings
    )
    solution = solver.solve()
    return np.nan_to_num(solution.x), np.nan_to_num(solution.z)


def solve_conic(problem: Problem, program: Program) -> tuple[Boxes, Floats]:
    """The variables, and the rows' duals."""
    primal, dual = run_clarabel(cone_program(problem, program))
    return primal[: program.pull.size].reshape(4, -1), dual[: len(program.rows.axis)]
