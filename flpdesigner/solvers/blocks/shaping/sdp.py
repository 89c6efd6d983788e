"""The second stage as Jankovits et al. (2007) state it: the semidefinite program (8), in cvxpy."""

import clarabel
import cvxpy as cp
import numpy as np
from cvxpy.reductions.solvers.conic_solvers.clarabel_conif import dims_to_solver_cones
from scipy import sparse

from flpdesigner.solvers.blocks.circles.descent import Interrupted, never
from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HEIGHT,
    WIDTH,
    Boxes,
    Floats,
    Problem,
    X,
    Y,
)
from flpdesigner.solvers.blocks.shaping.conic import excess_matrix, flow_offsets, flow_weights
from flpdesigner.solvers.blocks.shaping.linearisation import RIGID
from flpdesigner.solvers.blocks.shaping.rows import Program

ACCURACY = 1e-9  # A full floor leaves no interior, which costs digits; the checker still wants six.


def solve_sdp(
    problem: Problem, program: Program, interrupted: Interrupted = never
) -> tuple[Boxes, Floats] | None:
    """Solve the SDP. Returns the variables and duals; None if nothing fits, or if interrupted."""
    model, variables, separation = semidefinite_model(problem, program)
    # cvxpy's own call of Clarabel cannot be stopped, so its steps are taken one by one.
    data, chain, inverse = model.get_problem_data(
        cp.CLARABEL, canon_backend=cp.SCIPY_CANON_BACKEND, solver_opts={}
    )
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = ACCURACY
    no_quadratic = sparse.csc_matrix((len(data["c"]),) * 2)
    cones = dims_to_solver_cones(data["dims"])
    solver = clarabel.DefaultSolver(no_quadratic, data["c"], data["A"], data["b"], cones, settings)
    solver.set_termination_callback(lambda _progress: interrupted())
    answer = solver.solve()
    if answer.status not in (clarabel.SolverStatus.Solved, clarabel.SolverStatus.AlmostSolved):
        return None
    model.unpack(chain.invert(answer, inverse))
    return np.reshape(np.array(variables.value), (4, -1)), np.array(separation.dual_value)


def semidefinite_model(
    problem: Problem, program: Program
) -> tuple[cp.Problem, cp.Variable, cp.Constraint]:
    """The model, its flattened boxes, and its constraint that keeps them apart and on the floor."""
    variables = cp.Variable(program.pull.size)
    boxes = cp.reshape(variables, program.pull.shape, order="C")
    rows, hard = program.rows, program.constraints
    matrix = excess_matrix(program)
    separation = matrix[:hard] @ variables <= rows.limit[:hard]

    cost = program.pull.ravel() @ variables + program.constant
    if hard < len(rows.limit):
        cost += rows.price[hard:] @ cp.pos(matrix[hard:] @ variables - rows.limit[hard:])
    if problem.metric == EUCLIDEAN and len(weights := flow_weights(problem)):
        offsets = [flow_offsets(problem, axis) for axis in (X, Y)]
        extents = cp.vstack([linear @ variables + constant for linear, constant in offsets])
        cost += weights @ cp.norm(extents, axis=0)

    is_flexible = program.high[X] > program.low[X] * (1 + RIGID)
    constraints = [
        separation,
        boxes[:WIDTH, ~program.movable] == 0,
        boxes[WIDTH:, ~is_flexible] == program.low[:, ~is_flexible],
    ]
    if is_flexible.any():
        width, height = boxes[WIDTH, is_flexible], boxes[HEIGHT, is_flexible]
        area = program.area[is_flexible]
        # The paper's β* bounds width / height and height / width alike; here each has its own.
        wide_limit, tall_limit = program.high[:, is_flexible] ** 2 / area
        constraints += [
            _semidefinite(width, np.sqrt(area), height),
            _semidefinite(wide_limit, width, area),
            _semidefinite(tall_limit, height, area),
            boxes[WIDTH:, is_flexible] >= program.low[:, is_flexible],
        ]
    return cp.Problem(cp.Minimize(cost), constraints), variables, separation


def _semidefinite(*entries: cp.Expression | Floats) -> cp.Constraint:
    """[[a, b], [b, c]] ⪰ 0 for each department, as one stack of matrices."""
    a, b, c = entries
    return cp.PSD(cp.reshape(cp.vstack([a, b, b, c]).T, (a.size, 2, 2), order="C"))
