from dataclasses import replace

import numpy as np
import pytest

from flpdesigner.model import Department, Facility, Flow, Project, check
from flpdesigner.solvers.blocks.problem import to_boxes, to_layout, to_problem
from flpdesigner.solvers.blocks.shaping import shaper as shaper_module
from flpdesigner.solvers.blocks.shaping.comparison import compare_second_stages
from flpdesigner.solvers.blocks.shaping.interior_point import CONVERGED, FAILED, solve_program
from flpdesigner.solvers.blocks.shaping.sdp import solve_sdp
from flpdesigner.solvers.blocks.shaping.shaper import Shaper
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import Stopped
from flpdesigner.solvers.waiting import wait_for_kernels
from tests.solvers.planted import planted_project


def set_up(project):
    wait_for_kernels(Run(project), "shaping")
    problem = to_problem(project)
    return Shaper(problem), to_boxes(project, problem, project.layout or {})


def in_a_row(floor, count=3):
    """Squares of side 2 that may stretch to 1 × 4, side by side, with a flow between the ends."""
    departments = [Department(f"D{i}", area=4, max_aspect=4) for i in range(count)]
    project = Project(
        facility=floor, departments=departments, flows=[Flow("D0", f"D{count - 1}", 1)]
    )
    shaper, boxes = set_up(project)
    boxes[0] = np.arange(count) + 0.5
    return project, shaper, boxes


def test_departments_between_partners_get_as_thin_as_they_may():
    project, shaper, boxes = in_a_row(Facility(10, 10))
    report = check(project, to_layout(project, shaper.problem, shaper.shape(boxes).boxes))
    assert report.valid
    assert report.cost == pytest.approx(2)


def test_a_full_floor_has_no_interior_and_is_solved_all_the_same():
    project, shaper, boxes = in_a_row(Facility(6, 2))
    layout = to_layout(project, shaper.problem, shaper.shape(boxes).boxes)
    assert [rect.x for rect in layout.values()] == pytest.approx([0, 2, 4], abs=1e-6)


def test_a_row_that_is_too_long_overflows_by_what_is_missing_and_is_repaired():
    _, shaper, boxes = in_a_row(Facility(2.5, 10))
    shaped = shaper.shape(boxes)
    assert shaped.overflow * shaper.problem.unit == pytest.approx(0.5, abs=1e-5)
    assert improve(shaper, shaped, solves=10).fits


def test_redundant_constraints_are_removed():
    _, shaper, boxes = in_a_row(Facility(30, 10), count=10)
    # Along x, nine neighbours and two walls; along y, two walls each.
    assert shaper.program(shaper.read(boxes)).constraints == 9 + 2 + 20


@pytest.mark.parametrize("seed", range(24))
def test_the_cost_is_the_sdps(seed):
    spare, clearance = [0, 0.05, 0.4][seed % 3], 0.5 * (seed % 2)
    project = planted_project(5 + seed, spare, seed, clearance=clearance)
    project = replace(project, metric="horizontal") if seed % 5 == 0 else project
    shaper, boxes = set_up(project)
    arrangement = shaper.read(boxes)
    program = shaper.program(arrangement)
    outcome = solve_program(program, boxes, np.inf, np.zeros(1, np.int64))
    ours = shaper.finish(arrangement, program, outcome.variables, outcome.duals)
    sdp = shaper.finish(arrangement, program, *solve_sdp(shaper.problem, program))
    assert outcome.status == CONVERGED
    assert check(project, to_layout(project, shaper.problem, ours.boxes)).valid
    assert ours.cost == pytest.approx(sdp.cost, rel=1e-6)


def test_a_cutoff_ends_only_a_solve_that_cannot_beat_it():
    shaper, boxes = set_up(planted_project(15, 0.2, seed=1))
    cost = shaper.shape(boxes).cost
    assert shaper.shape_below(0.99 * cost, boxes) is None
    assert shaper.shape_below(1.0001 * cost, boxes).cost == pytest.approx(cost)


def test_the_conic_solver_takes_over_after_a_failure(monkeypatch):
    shaper, boxes = set_up(planted_project(10, 0.2, seed=2))
    cost = shaper.shape(boxes).cost

    def failing(*arguments):
        return solve_program(*arguments)._replace(status=FAILED, variables=None)

    monkeypatch.setattr(shaper_module, "solve_program", failing)
    assert shaper.shape(boxes).cost == pytest.approx(cost, rel=1e-6)


@pytest.mark.parametrize("compiled", [True, False])
def test_a_halted_shaper_stops(compiled):
    shaper, boxes = set_up(planted_project(6, 0.2, seed=3))
    shaper.compiled = compiled
    shaper.halt()
    with pytest.raises(Stopped):
        shaper.shape(boxes)


def test_the_comparison_reports_one_cost_for_three_solvers():
    project = planted_project(6, 0.2, seed=4)
    timings = compare_second_stages(project, project.layout)
    assert [timing.solver for timing in timings] == ["interior-point", "clarabel", "sdp"]
    assert [timing.cost for timing in timings] == pytest.approx([timings[0].cost] * 3, rel=1e-6)
