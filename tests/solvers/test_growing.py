import random
from dataclasses import replace

import pytest

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Facility,
    Flow,
    InputError,
    Layout,
    Moves,
    Project,
    Rect,
    check,
    load,
    solve,
)
from flpdesigner.model.figures import Figures
from flpdesigner.solvers.growing import any_can_grow, fill_to_the_walls, grow
from flpdesigner.solvers.growing.appraisal import Appraisal
from flpdesigner.solvers.growing.step import StepBounds, proposal
from flpdesigner.solvers.stopping import StopRule
from tests.model.building_plants import WORKS, any_building

SPINE = Aisle(0, 0, 16, 2, "x")
# A bay 5 deep beside an aisle. Store leaves a strip of 1 behind it, and Saw a pocket of 4 × 3.
BAY = Project(
    facility=Facility(16, 7),
    aisles=Aisles(2, [SPINE]),
    departments=[
        Department("Store", area=24, max_area=30, max_aspect=2),
        Department("Saw", width=4, height=2),
        Department("Office", width=6, height=5),
    ],
    flows=[Flow("Saw", "Office", 1)],
    layout={"Store": Rect(0, 2, 6, 4), "Saw": Rect(6, 2, 4, 2), "Office": Rect(10, 2, 6, 5)},
)


def waste(project, layout):
    return Figures(project, layout).waste


def test_a_department_takes_the_strip_behind_it():
    project = BAY.with_pins({name: BAY.layout[name] for name in ("Saw", "Office")})
    grown = grow(project, BAY.layout)
    assert (waste(project, BAY.layout), waste(project, grown)) == pytest.approx((18, 12), abs=0.05)
    assert grown["Store"].top == pytest.approx(7, abs=0.01)


def test_a_neighbour_makes_way_so_that_a_pocket_opens_to_the_aisle():
    store = Department("Store", area=18, max_area=30, max_aspect=2)
    project = replace(BAY, departments=[store, *BAY.departments[1:]])
    grown = grow(project, BAY.layout)
    assert waste(project, grown) == pytest.approx(0, abs=0.05)
    assert check(project, grown).valid and check(project, grown).cost <= 1.03 * check(BAY).cost


def test_filling_to_the_walls_may_cost_what_growing_may_not():
    store = Department("Store", area=8, max_area=200)
    project = replace(WORKS, departments=[store], products=(), flows=[Flow("Gate", "Store", 1)])
    small = Layout({"Store": Rect(1.5, 2.8, 4, 2)})
    assert check(project, grow(project, small)).cost <= 1.03 * check(project, small).cost
    room = fill_to_the_walls(project, small)["Store"]
    assert (room.x, room.y, room.width, room.height) == pytest.approx((0, 0, 20, 4.8))


def test_under_a_limit_on_moves_what_has_not_moved_does_not_grow():
    project = replace(BAY, baseline=BAY.layout, moves=Moves(most=0))
    assert grow(project, BAY.layout) == BAY.layout


def test_growing_needs_a_max_area_and_a_valid_layout():
    with pytest.raises(InputError, match="no department may grow"):
        grow(BAY.with_pins(BAY.layout), BAY.layout)
    with pytest.raises(InputError, match="valid layout"):
        grow(BAY, BAY.layout.with_rects({"Saw": Rect(5, 2, 4, 2)}))


def test_every_step_keeps_a_building_valid():
    rng, steps = random.Random(4), 0
    for project in (any_building(rng) for _ in range(60)):
        if any_can_grow(project) and check(project).valid:
            layout = proposal(Appraisal(project, project.layout, 2), StepBounds(1), 0.1, 60)
            assert check(project, layout).violations == ()
            steps += layout != project.layout
    assert steps > 10


def test_the_waste_of_a_benchmark_falls_below_five_percent(shared, judge):
    project = load(shared / "benchmarks" / "details" / "known" / "growing40.flp.json")
    grown = grow(project, project.layout, StopRule(iterations=25))
    cost, faults = judge(project.with_layout(grown))
    assert not faults and cost <= 1.03 * check(project).cost
    assert Figures(project, grown).waste_share < 0.05


def test_solving_ends_with_growing_but_never_dearer_than_the_start():
    project = Project(
        facility=Facility(9.2, 4),
        departments=[Department(name, area=18, max_area=30, max_aspect=1.5) for name in "AB"],
        flows=[Flow("A", "B", 1)],
    ).with_pins({"A": Rect(0, 0, 4.5, 4)})
    result = solve(project, iterations=2, threads=1)
    assert result.layout["B"].area == pytest.approx(18.8)
    assert result.cost == check(project, result.layout).cost <= 1.03 * 4.5 + 1e-6
    start = project.pins.with_rects({"B": Rect(4.5, 0, 4.5, 4)})
    assert solve(project, iterations=2, threads=1, start=start).cost <= 4.5
