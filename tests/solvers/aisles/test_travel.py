"""The kernels price trips on their own. They must arrive at the checker's cost."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Doorway,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    check,
)
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT
from flpdesigner.solvers.aisles.site import to_plan, to_site
from flpdesigner.solvers.aisles.tidying import measure
from tests.model.aisle_plants import SHOP
from tests.model.building_plants import WORKS, any_building
from tests.solvers.aisles.planted import plant_with_aisles


def kernel_cost(project):
    """The kernels' travel, scaled back: their weights add up to 1 for each department."""
    site = to_site(project, len(project.layout.network))
    travel, faults = measure(site, to_plan(project, site, project.layout))
    assert faults <= NO_FAULT
    weight = sum(project.weight(f) for f in project.resulting_flows if f.source != f.target)
    return travel * site.unit * weight / site.n


def with_any_flows(project, rng):
    vehicles = [None, *(vehicle.name for vehicle in project.vehicles)]
    flows = [
        Flow(
            *rng.sample(list(project.places), 2),
            rng.randint(1, 9),
            direct=rng.random() < 0.2,
            vehicle=rng.choice(vehicles),
        )
        for _ in range(8)
    ]
    return replace(project, flows=flows)


@pytest.mark.parametrize(("project", "cost"), [(SHOP, 1478), (WORKS, 602)], ids=["hall", "floors"])
def test_costs_worked_out_on_paper(project, cost):
    assert kernel_cost(project) == pytest.approx(cost)


@settings(max_examples=25)
@given(
    count=st.integers(4, 40),
    seed=st.integers(0, 10**6),
    drawn=st.integers(0, 3),
    clearance=st.sampled_from([0, 0.8]),
    metric=st.sampled_from(["rectilinear", "euclidean"]),
)
def test_in_a_hall_with_listed_doors_and_gates(count, seed, drawn, clearance, metric):
    plant = plant_with_aisles(count, seed, drawn=drawn, clearance=clearance)
    project = with_any_flows(replace(plant, metric=metric), random.Random(seed))
    report = check(project)
    assert report.valid
    assert kernel_cost(project) == pytest.approx(report.cost, rel=1e-5)


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6), aisles=st.booleans())
def test_in_a_building_with_lifts_doorways_and_vehicles(seed, aisles):
    rng = random.Random(seed)
    while True:
        project = with_any_flows(any_building(rng), rng)
        # The kernels see a department at its least area; growing comes after them.
        departments = [
            replace(d, area=project.layout[d.name].area, max_area=None) if d.area else d
            for d in project.departments
        ]
        # They keep the clearance across floors too, which lie 1 apart on this sheet.
        project = replace(project, departments=departments, clearance=min(project.clearance, 1))
        if bool(project.aisles) == aisles and (report := check(project)).valid:
            break
    assert kernel_cost(project) == pytest.approx(report.cost, rel=1e-5)


def test_aisles_may_run_along_both_sides_of_a_wall():
    project = Project(
        facility=Facility(10.2, 10),
        aisles=Aisles(2),
        occupied=[Region(5, 0, 0.2, 4), Region(5, 6, 0.2, 4)],
        doorways=[Doorway(5, 4, 0.2, 2, "x")],
        departments=[Department("West", 6), Department("East", 6)],
        flows=[Flow("West", "East", 1)],
        layout=Layout(
            {"West": Rect(0, 0, 3, 2), "East": Rect(7.2, 0, 3, 2)},
            [Aisle(3, 0, 2, 10, "y"), Aisle(5.2, 0, 2, 10, "y")],
        ),
    )
    assert kernel_cost(project) == pytest.approx(2.5 + 4 + 2.2 + 4 + 2.5)
