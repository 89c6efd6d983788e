"""Entrances, columns, and the rules touch, near, within and on any wall."""

import numpy as np
import pytest

from flpdesigner import (
    Department,
    Door,
    Entrance,
    Facility,
    Flow,
    InputError,
    Layout,
    Project,
    Rect,
    Region,
    Rule,
    Settings,
    Zone,
    check,
    solve,
)
from flpdesigner.solvers.blocks.circles.rule_penalty import choice_penalty, column_penalty
from flpdesigner.solvers.blocks.problem import cost_of, to_boxes, to_problem
from flpdesigner.solvers.blocks.search.jobs import random_boxes
from flpdesigner.solvers.blocks.shaping.shaper import Shaper
from flpdesigner.solvers.dragging import start_drag
from flpdesigner.solvers.methods import BLOCK_METHODS
from tests.solvers.planted import ruled_project

STAGES = {
    "auto": {},
    "sdp": {"method": "two-stage"},
    "bpl": {"method": "bpl"},
    "interior-point": {"method": "two-stage", "settings": Settings(second_stage="interior-point")},
}
GATES = Entrance("West", 0, 5), Entrance("East", 20, 5)
PULLED_APART = Flow("West", "A", 1), Flow("B", "East", 2)


def hall(*rules, departments=None, flows=PULLED_APART, **site):
    squares = [Department(name, area=4, max_aspect=1) for name in "AB"]
    return Project(
        facility=Facility(20, 10),
        departments=departments or squares,
        entrances=GATES,
        flows=flows,
        rules=rules,
        **site,
    )


SUPPLE = [Department(name, area=4, max_aspect=4) for name in "AB"]
# The project and its least cost. Without rules each stands at its gate, at a cost of 3.
CASES = {
    "touch": (hall(Rule("touch", "A", "B", length=1)), 17 + 2),
    "touch, where stretching pays": (
        hall(Rule("touch", "A", "B", length=1), departments=SUPPLE),
        17 + 1,
    ),
    "near": (hall(Rule("near", "A", "B", 5)), 12 + 2),
    "near an entrance": (hall(Rule("near", "A", "East", 6)), 13 + 2),
    "apart from an entrance": (hall(Rule("apart", "A", "West", 3)), 4 + 2),
    "within": (hall(Rule("within", "A", zone="Crane"), zones=[Zone("Crane", 6, 6, 5, 4)]), 9 + 2),
    "against the outside": (
        hall(
            Rule("within", "A", zone="Crane"),
            Rule("on_wall", "A", wall="any"),
            zones=[Zone("Crane", 6, 1, 5, 8)],
            occupied=[Region(4, 8, 9, 2, kind="outside")],
        ),
        9 + 2,
    ),
}


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize("case", CASES)
def test_the_known_optimum_is_found(case, stage):
    project, cost = CASES[case]
    assert solve(project, iterations=10, **STAGES[stage]).cost == pytest.approx(cost, rel=1e-3)


@pytest.mark.parametrize("metric", ["euclidean", "horizontal"])
@pytest.mark.parametrize("method", BLOCK_METHODS)
def test_flows_to_entrances_are_shortened(method, metric):
    assert solve(hall(metric=metric), method=method, iterations=4).cost == pytest.approx(3, 1e-4)


@pytest.mark.parametrize("stage", STAGES)
def test_an_area_encloses_a_column_and_a_machine_stands_clear(stage):
    columns = [
        Region(x, y, 0.5, 0.5, kind="column") for x in (1, 18.5) for y in np.arange(0.25, 10)
    ]
    departments = [Department("A", area=4, max_aspect=1), Department("B", width=2, height=2)]
    project = hall(departments=departments, occupied=columns)
    assert solve(project, iterations=10, **STAGES[stage]).cost == pytest.approx(1 + 2 * 2.5)


def test_partitioning_refuses_what_it_cannot_honour():
    with pytest.raises(InputError, match="cannot honour the rule “A at most 5 from B”"):
        solve(CASES["near"][0], method="partition-a", iterations=1)


def test_a_planted_plant_is_matched(judge):
    project = ruled_project(12, 0.05, seed=100, column_spacing=7)
    cost, faults = judge(project.with_layout(solve(project, iterations=80).layout))
    assert not faults
    assert cost <= check(project).cost


def test_a_dragged_department_takes_along_what_it_must_touch():
    doors = (Door("south"),)
    machine = Department("C", width=2, height=1, doors=doors)
    project = hall(Rule("touch", "A", "B", length=1), departments=[*SUPPLE, machine])
    layout = Layout({"A": Rect(0, 0, 2, 2), "B": Rect(2, 0, 2, 2), "C": Rect(18, 9, 2, 1, 180)})
    drag, wanted = start_drag(project, layout, ["A"]), Rect(8, 5, 2, 2)
    for moved in (drag.move({"A": wanted}), drag.settle()):
        assert check(project, moved).valid
        assert (moved["A"], moved["C"].turn) == (wanted, 180)


def test_dragging_in_a_large_plant_keeps_the_rules():
    project = ruled_project(70, 0.15, seed=1, column_spacing=9)
    name = next(
        rule.a
        for rule in project.rules
        if rule.kind == "touch" and not project.department(rule.a).fixed
    )
    drag = start_drag(project, project.layout, [name])
    assert check(project, drag.move({name: project.layout[name].moved(3, 2)})).valid
    assert check(project, drag.settle()).valid


def test_the_interior_point_method_agrees_with_the_cone_solver():
    project = ruled_project(12, 0.1, seed=3, column_spacing=7)
    problem = to_problem(project)
    boxes = to_boxes(project, problem, project.layout)
    ours, theirs = (Shaper(problem, compiled).shape(boxes) for compiled in (True, False))
    assert ours.fits
    assert ours.cost == pytest.approx(theirs.cost, rel=1e-4)
    assert ours.cost < cost_of(problem, boxes)


@pytest.mark.parametrize("penalty", [choice_penalty, column_penalty])
def test_gradients_match_differences(penalty):
    problem, rng = (
        to_problem(ruled_project(9, 0.1, 3, column_spacing=4, machines=0.6)),
        np.random.default_rng(0),
    )
    boxes = random_boxes(problem, rng)
    step = rng.normal(size=boxes.shape)
    ahead, behind = (penalty(problem, boxes + sign * 1e-7 * step)[0] for sign in (1, -1))
    assert behind > 0
    assert (penalty(problem, boxes)[1] * step).sum() == pytest.approx((ahead - behind) / 2e-7, 1e-5)
