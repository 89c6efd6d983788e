from dataclasses import replace
from itertools import combinations

import pytest

from flpdesigner import Department, Flow, Rect, Service, check, solve, worth_moving
from flpdesigner.model.baseline import with_baseline
from flpdesigner.model.cost import flow_costs
from flpdesigner.model.moves import moved_departments, with_limits
from flpdesigner.solvers.aisles.site import to_plan, to_site
from flpdesigner.solvers.moves.distances import direct_distances
from tests.solvers.buildings.furnished import (
    furnished_storeys,
    furnished_wings,
    space_of,
    without_aisles,
)
from tests.solvers.buildings.small_buildings import with_departments


def today(project, *flows):
    return with_baseline(replace(project, flows=flows), project.layout)


def crossed(project):
    """A is downstairs and serves G upstairs, and E is upstairs and serves the gate."""
    pins = {name: project.layout[name] for name in "BCDFGH"}
    return today(project.with_pins(pins), Flow("A", "G", 10), Flow("E", "Gate", 10))


@pytest.mark.parametrize("mode", [lambda p: p, without_aisles], ids=["aisles", "no aisles"])
def test_two_departments_of_unlike_size_change_floors(mode):
    project = crossed(mode(furnished_wings()))
    layout = solve(with_limits(project, most=2), iterations=8, threads=1).layout
    assert moved_departments(project, layout) == ("A", "E")
    assert space_of(project, layout["E"]) == space_of(project, project.layout["A"])
    assert layout["A"].x >= 28


def test_the_curve_begins_with_one_move_into_a_vacant_room():
    project = furnished_wings()
    project = today(project, Flow("H", "Gate", 10))
    point = next(p for p in worth_moving(project, iterations=12, threads=1).points if p.moved)
    assert tuple(point.moved) == ("H",)
    assert point.layout["H"].right <= 18
    assert check(project, point.layout).valid


def test_a_machine_that_comes_downstairs_keeps_its_strips_clear():
    machine = Department("H", width=4, height=3, service=Service(north=1.5, west=1, east=1))
    project = with_departments(furnished_storeys(), machine)
    project = project.with_layout(project.layout.with_rects({"H": Rect(34, 8, 4, 3)}))
    project = today(project, Flow("H", "Gate", 10))
    result = solve(with_limits(project, most=2), iterations=12, threads=1)
    assert check(project, result.layout).valid
    assert result.layout["H"].right <= 20


def test_a_department_without_doors_is_no_obstacle_to_an_exchange():
    store = Department("B", width=5, height=4.8, doors=())
    project = crossed(with_departments(furnished_wings(), store))
    layout = solve(with_limits(project, most=2), iterations=1, threads=1).layout
    assert moved_departments(project, layout) == ("A", "E")


@pytest.mark.parametrize("lifts", [True, False])
def test_the_estimated_distances_between_floors_are_the_checkers(lifts):
    project = without_aisles(furnished_storeys())
    flows = [Flow(a, b, 1) for a, b in combinations(project.places, 2)]
    project = replace(project, flows=flows, lifts=project.lifts if lifts else ())
    site = to_site(project)
    table = direct_distances(site, to_plan(project, site, project.layout)) * site.unit
    for each in flow_costs(project, project.layout):
        ends = (project.places.index(name) for name in (each.flow.source, each.flow.target))
        assert table[tuple(ends)] == pytest.approx(each.distance, rel=1e-5)
