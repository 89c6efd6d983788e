"""What a hurried list of areas gives, and what is said about it."""

from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner import (
    Aisles,
    Department,
    Entrance,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    Rule,
    Zone,
    check,
    solve,
)
from flpdesigner.model.geometry import bounding_rect
from flpdesigner.solvers.blocks.closing_gaps import with_gaps_closed
from flpdesigner.solvers.remarks import remarks_on
from flpdesigner.solvers.run import Run

FLOATING = Layout({"A": Rect(2, 1, 4, 4), "B": Rect(6, 1, 4, 4), "Office": Rect(15, 7, 2, 2)})
ZONE = Zone(name="Z", x=14, y=6, width=4, height=4)
SHOP = Project(
    facility=Facility(20, 10),
    departments=[Department(name, rect.area, max_aspect=3) for name, rect in FLOATING.items()],
    flows=[Flow("A", "B", 1)],
)


def corners(layout):
    return [(rect.x, rect.y) for rect in layout.values()]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, [(0, 0), (4, 0), (18, 8)]),
        ({"flows": ()}, [(0, 0), (4, 0), (8, 0)]),
        ({"occupied": [Region(19, 0, 1, 10)]}, [(0, 0), (4, 0), (17, 8)]),
        (
            {"rules": [Rule("within", "Office", zone="Z")], "zones": [ZONE]},
            [(0, 0), (4, 0), (15, 8)],
        ),
        (
            {"entrances": [Entrance("Gate", 0, 3)], "flows": [*SHOP.flows, Flow("Gate", "A", 1)]},
            [(2, 1), (6, 1), (18, 8)],
        ),
    ],
)
def test_what_is_free_to_move_slides_into_a_corner(change, expected):
    project = replace(SHOP, **change)
    closed = with_gaps_closed(project, FLOATING)
    assert check(project, closed).valid
    assert corners(closed) == expected


@settings(max_examples=25, deadline=None)
@given(st.sets(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=2), st.floats(0, 1))
def test_every_idle_department_ends_against_something(cells, clearance):
    layout = Layout((f"{x},{y}", Rect(3 * x + 0.5, 3 * y + 0.7, 2, 1.5)) for x, y in sorted(cells))
    departments = [Department(name, 3) for name in layout]
    project = Project(facility=Facility(16, 16), departments=departments, clearance=clearance)
    closed = with_gaps_closed(project, layout)
    assert check(project, closed).valid
    for name, rect in closed.items():
        assert not check(project, closed.with_rects({name: rect.moved(-0.01, -0.01)})).valid


def test_a_search_leaves_the_office_in_a_corner_or_against_a_neighbour():
    result = solve(SHOP, iterations=5, threads=1)
    assert check(SHOP, result.layout).cost == pytest.approx(result.cost)
    office = result.layout["Office"]
    nudges = [office.moved(dx, dy) for dx, dy in ((0.01, 0), (-0.01, 0), (0, 0.01), (0, -0.01))]
    assert sum(not check(SHOP, result.layout.with_rects({"Office": r})).valid for r in nudges) >= 2


def test_layouts_of_one_cost_are_not_alternatives():
    run = Run(SHOP)
    for office in (Rect(15, 7, 2, 2), Rect(0, 8, 2, 2), Rect(10, 0, 2, 2)):
        run.offer(FLOATING.with_rects({"Office": office}))
    assert run.result("auto").alternatives == ()


@pytest.mark.parametrize("areas", [[180], [95, 95]], ids=["proven", "searched"])
def test_the_remedy_names_the_shape_limit_that_leaves_no_layout(areas):
    departments = [Department(f"Hall {k}", area, max_aspect=2) for k, area in enumerate(areas)]
    departments.append(Department("Booth", 200 - sum(areas), max_aspect=3))
    project = Project(facility=Facility(20, 10), departments=departments)
    conflict = solve(project, iterations=20, threads=1).conflict
    assert "shape limits" in conflict.message
    assert "an aspect of" in conflict.remedy.text
    assert solve(conflict.remedy.project, iterations=20, threads=1).layout


def topics(project, layout):
    return [remark.topic for remark in remarks_on(project, layout)]


def test_a_strip_is_named_and_its_remedy_limits_it():
    project = replace(SHOP, departments=[Department(n, r.area) for n, r in FLOATING.items()])
    [remark] = remarks_on(project, FLOATING.with_rects({"Office": Rect(0, 9, 8, 0.5)}))
    assert remark.message == "Office is a strip of 8 × 0.5, because it has no shape limit."
    assert remark.remedy.project == SHOP


def test_missing_flows_and_a_missing_entrance_are_remarked_on():
    assert topics(replace(SHOP, flows=()), FLOATING) == ["no_flows"]
    assert topics(replace(SHOP, aisles=Aisles(1)), None) == ["no_entrance"]
    assert topics(replace(SHOP, aisles=Aisles(1), entrances=[Entrance("Gate", 0, 3)]), None) == []


def test_a_dock_in_the_middle_is_offered_a_wall():
    names = ["A", "B", "C", "D", "Shipping docks", "Receiving staging", "Goods in", "H", "I"]
    layout = Layout((name, Rect(k % 3, k // 3, 1, 1)) for k, name in enumerate(names))
    departments = [Department(name, 1) for name in names]
    project = Project(facility=Facility(3, 3), departments=departments, flows=[Flow("A", "B", 1)])
    [remark] = remarks_on(project, layout)
    assert remark.departments == ("Shipping docks",)
    assert [rule.a for rule in remark.remedy.project.rules] == ["Shipping docks", "Goods in"]
    assert topics(remark.remedy.project, layout) == []


@pytest.mark.parametrize("floor", [Facility(20, 10), Facility(10, 20), Facility(90, 70)])
def test_squaring_up_fills_one_rectangle_in_the_corner_that_the_rules_allow(floor):
    departments = [Department(str(k), a, max_aspect=3) for k, a in enumerate((40, 30, 20, 25, 35))]
    project = Project(
        facility=floor,
        departments=departments,
        flows=[Flow(a.name, b.name, 1) for a, b in pairwise(departments)],
        rules=[Rule("on_wall", "0", wall="east"), Rule("on_wall", "1", wall="north")],
    )
    layout = solve(replace(project, square_up=True), iterations=20, threads=1).layout
    assert check(project, layout).valid
    assert bounding_rect(layout.values()).area == pytest.approx(150, rel=1e-4)


def test_squaring_up_is_offered_only_while_it_is_off():
    assert "scraps" in topics(SHOP, FLOATING)
    assert "scraps" not in topics(replace(SHOP, square_up=True), FLOATING)


def test_squaring_up_gives_way_to_pins_in_far_corners_and_to_a_cheaper_start():
    departments = [Department(name, 4, max_aspect=3) for name in "ABC"]
    flows = [Flow("A", "B", 1), Flow("B", "C", 1)]
    project = Project(facility=Facility(20, 20), departments=departments, flows=flows)
    ragged = solve(project, iterations=10, threads=1)
    project = replace(project, square_up=True)
    assert solve(project, iterations=10, threads=1, start=ragged.layout).cost <= ragged.cost
    pinned = project.with_pins({"A": Rect(0, 0, 2, 2), "C": Rect(18, 18, 2, 2)})
    result = solve(pinned, iterations=10, threads=1)
    assert check(pinned, result.layout).valid
    assert any("No squared-up plan" in notice for notice in result.notices)
