"""A program as a second-order cone program for Clarabel: slower, but general and never compiled."""

from collections.abc import Callable
from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from flpdesigner.solvers.blocks.problem import EUCLIDEAN, Boxes, Floats, Ints, Problem
from flpdesigner.solvers.blocks.shaping.linearisation import RIGID
from flpdesigner.solvers.blocks.shaping.rows import Program

Term = tuple[Ints, Floats | int]  # For each row of a block, a column and its coefficient.
MOST_TERMS = 5  # Two centres, two sizes and an excess.


class ConeProgram(NamedTuple):
    """Minimise cost · v with limit - matrix @ v in the cones."""

    cost: Floats
    matrix: sparse.csc_matrix
    limit: Floats
    cones: list[object]


class _Block(NamedTuple):
    """Rows of a sparse matrix. Joining these is ten times quicker than joining scipy's matrices."""

    columns: Ints  # [row, term]
    values: Floats
    limit: Floats  # [row]


def excess_matrix(program: Program) -> sparse.csr_matrix:
    """The matrix by which the rows' excesses are matrix @ variables.ravel() - limit."""
    return _matrix(_block(program.rows.limit, *_excess_terms(program)), program.pull.size)


def flow_offsets(problem: Problem, axis: int) -> tuple[sparse.csr_matrix, Floats]:
    """The matrix and constant that give each flow's signed extent along the axis."""
    block = _flow_block(problem, axis)
    return _matrix(block, 4 * (problem.n + 1)), block.limit


def flow_weights(problem: Problem) -> Floats:
    """The flows' weights, in the order of `flow_offsets`."""
    return np.append(problem.flow_weight, problem.entrance_flows.weight)


def cone_program(problem: Problem, program: Program) -> ConeProgram:
    """The program in Clarabel's form.

    The variables, then an excess for each row of finite price, then Euclidean distances.
    """
    rows, m = program.rows, len(program.area)
    priced = np.isfinite(rows.price)
    weights = flow_weights(problem) if problem.metric == EUCLIDEAN else np.zeros(0)
    cost = np.concatenate([program.pull.ravel(), rows.price[priced], weights])
    excesses = 4 * m - 1 + priced.cumsum()
    is_flexible = program.high[0] > program.low[0] * (1 + RIGID)
    flexible = np.flatnonzero(is_flexible)
    sizes = widths, heights = 2 * m + flexible, 3 * m + flexible

    linear = [
        _block(rows.limit, *_excess_terms(program), (excesses, -1.0 * priced)),
        _block(np.zeros(priced.sum()), (excesses[priced], -1)),
        _block(-program.low[:, flexible].ravel(), (np.concatenate(sizes), -1)),
        _block(program.high[:, flexible].ravel(), (np.concatenate(sizes), 1)),
    ]
    constant = np.flatnonzero(np.concatenate([~program.movable] * 2 + [~is_flexible] * 2))
    values = np.concatenate([np.zeros(2 * m), program.low.ravel()])
    # width × height ≥ area is |(width - height, 2√area)| ≤ width + height.
    root = 2 * np.sqrt(program.area[flexible])
    areas = [_block(0 * root, (widths, -1), (heights, sign)) for sign in (-1, 1)] + [_block(root)]
    blocks = [*linear, _block(values[constant], (constant, 1)), _interleaved(areas)]
    if len(weights):
        distances = _block(0 * weights, (np.arange(len(cost) - len(weights), len(cost)), -1))
        offsets = [_flow_block(problem, axis) for axis in range(2)]
        # A cone sees limit - matrix @ v, and an offset's sign does not matter to its length.
        blocks.append(_interleaved([distances, *(b._replace(limit=-b.limit) for b in offsets)]))

    cones = [
        clarabel.NonnegativeConeT(sum(len(block.limit) for block in linear)),
        clarabel.ZeroConeT(len(constant)),
        *[clarabel.SecondOrderConeT(3)] * (len(flexible) + len(weights)),
    ]
    whole = _Block(*map(np.concatenate, zip(*blocks, strict=True)))
    return ConeProgram(cost, _matrix(whole, len(cost)).tocsc(), whole.limit, cones)


def _excess_terms(program: Program) -> list[Term]:
    rows, m = program.rows, len(program.area)
    position, size, half = rows.axis * m, (rows.axis + 2) * m, rows.edges / 2
    centres: list[Term] = [(position + rows.first, 1), (position + rows.second, -1)]
    return [*centres, (size + rows.first, half), (size + rows.second, half)]


def _flow_block(problem: Problem, axis: int) -> _Block:
    flows, first = problem.entrance_flows, axis * (problem.n + 1)
    i, j = np.append(problem.flow_ends[:, 0], flows.department), problem.flow_ends[:, 1]
    ends = np.append(problem.pins[axis, j], flows.point[axis])
    padding = 0, len(flows.weight)
    second = first + np.pad(j, padding), np.pad(np.where(problem.fixed[j], 0.0, -1.0), padding)
    moving = np.where(problem.fixed[i], 0.0, 1.0)
    return _block(problem.pins[axis, i] - ends, (first + i, moving), second)


def _block(limit: Floats, *terms: Term) -> _Block:
    shape = len(limit), MOST_TERMS
    block = _Block(np.zeros(shape, np.int64), np.zeros(shape), limit)
    for k, (columns, values) in enumerate(terms):
        block.columns[:, k], block.values[:, k] = columns, values
    return block


def _interleaved(blocks: list[_Block]) -> _Block:
    """Join blocks, one for each coordinate of the cones, so that a cone's rows lie together."""
    parts = zip(*blocks, strict=True)
    return _Block(*(np.stack(part, axis=1).reshape(-1, *part[0].shape[1:]) for part in parts))


def _matrix(block: _Block, width: int) -> sparse.csr_matrix:
    starts = MOST_TERMS * np.arange(len(block.limit) + 1)
    entries = block.values.ravel(), block.columns.ravel(), starts
    matrix = sparse.csr_matrix(entries, shape=(len(block.limit), width))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def run_clarabel(
    cone: ConeProgram, interrupted: Callable[[], bool] = bool
) -> tuple[Floats, Floats]:
    """Solve with Clarabel: the primal and dual solution, or the last iterate if it fails."""
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    no_quadratic = sparse.csc_matrix((len(cone.cost),) * 2)
    solver = clarabel.DefaultSolver(
        no_quadratic, cone.cost, cone.matrix, cone.limit, cone.cones, settings
    )
    solver.set_termination_callback(lambda _: interrupted())
    solution = solver.solve()
    return np.nan_to_num(solution.x), np.nan_to_num(solution.z)


def solve_conic(
    problem: Problem, program: Program, interrupted: Callable[[], bool] = bool
) -> tuple[Boxes, Floats]:
    """Solve the program with Clarabel. Returns the variables, and the rows' duals."""
    primal, dual = run_clarabel(cone_program(problem, program), interrupted)
    return primal[: program.pull.size].reshape(4, -1), dual[: len(program.rows.axis)]
