import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import approx_fprime

from flpdesigner.model import Department, Facility, Flow, Project, is_valid
from flpdesigner.solvers.blocks.circles.overlap import Overlap, ways_out
from flpdesigner.solvers.blocks.problem import to_boxes, to_layout, to_problem
from flpdesigner.solvers.blocks.shaping.bpl import penalised_cost
from flpdesigner.solvers.blocks.shaping.sdp import semidefinite_model, solve_sdp
from flpdesigner.solvers.blocks.shaping.shaper import Shaper
from tests.solvers.tight_plants import tight_plant


def side_by_side(floor_width, floor_height=9):
    departments = Department("A", 4, max_aspect=4), Department("B", 4, max_aspect=4)
    flows = [Flow("A", "B", 1)]
    problem = to_problem(
        Project(facility=Facility(floor_width, floor_height), departments=departments, flows=flows)
    )
    shaper = Shaper(problem, compiled=False)
    return problem, shaper.program(shaper.read(np.array([[0.0, 1], [1, 1], [1, 1], [1, 1]])))


def test_the_sdp_makes_partners_as_thin_as_their_aspect_allows():
    problem, program = side_by_side(9)
    model, _, _ = semidefinite_model(problem, program)
    matrices = [c.shape for c in model.constraints if isinstance(c, cp.PSD)]
    assert matrices == [(2, 2, 2)] * 3
    boxes, _ = solve_sdp(problem, program)
    assert boxes[2:, :2].ravel() * problem.unit == pytest.approx([1, 1, 4, 4], rel=1e-6)


def test_the_sdp_gives_nothing_without_a_fit_or_when_stopped():
    assert solve_sdp(*side_by_side(1.9, 4)) is None
    assert solve_sdp(*side_by_side(9), interrupted=lambda: True) is None


@pytest.mark.parametrize("seed", range(12))
def test_the_sdp_agrees_with_the_cone_program(seed):
    project = tight_plant(seed, 1 + seed, 0.15)
    problem = to_problem(project)
    shaper = Shaper(problem, compiled=False)
    cone = shaper.shape(to_boxes(project, problem, project.layout))
    sdp = shaper.finish(cone.arrangement, cone.program, *solve_sdp(problem, cone.program))
    assert sdp.cost == pytest.approx(cone.cost, rel=1e-5)
    assert is_valid(project, to_layout(project, problem, sdp.boxes))


def test_the_bilinear_penalty_is_the_area_of_overlap():
    problem, _ = side_by_side(9)
    overlap = Overlap(problem, ways_out(problem), np.ones((2, 2), bool))
    boxes = np.array([[1, 1.7], [1, 1.5], [1, 1], [1, 1]])
    assert overlap(boxes, 1e-12)[0] == pytest.approx(0.3 * 0.5)


@pytest.mark.parametrize("seed", range(6))
def test_the_gradient_of_bpl_matches_differences(seed):
    problem = to_problem(tight_plant(seed, 6, 0.2))
    count = len(problem.area)
    overlap = Overlap(problem, ways_out(problem), np.ones((count, count), bool))
    objective = penalised_cost(problem, overlap, penalty=5, ease=0.2)
    point = np.random.default_rng(seed).uniform(0.7, 1.5, (3, count))
    expected = approx_fprime(point.ravel(), lambda v: objective(v.reshape(3, -1))[0], 1e-7)
    gradient = objective(point)[1]
    free = ~problem.fixed
    assert gradient[:, free] == pytest.approx(expected.reshape(3, -1)[:, free], abs=1e-3)
