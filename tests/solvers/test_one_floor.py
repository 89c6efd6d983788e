"""The papers' methods and the window's steps in a building, and what they and rows refuse."""

from dataclasses import replace

import pytest

from flpdesigner.model import (
    Department,
    Entrance,
    Facility,
    Flow,
    InputError,
    Layout,
    Project,
    Rect,
    RelativePositions,
    Rows,
    Rule,
    Vehicle,
    is_valid,
)
from flpdesigner.model.building.parts import Doorway, Floor, Lift, Stop
from flpdesigner.model.parts import Service
from flpdesigner.solvers import solve
from flpdesigner.solvers.one_floor import one_floor
from flpdesigner.solvers.steps import relax_circles, shape_rectangles

PAPERS = ["two-stage", "bpl", "partition-a", "partition-b", "partition-c"]
GROUND, UPPER = Floor("Ground", 0, 0, 12, 4), Floor("Upper", 20, 0, 12, 4, elevation=3)


def storeys(**changes):
    """Stairs at the west end and a lift at the east end, which alone takes the truck."""
    project = Project(
        facility=Facility(32, 4),
        floors=(GROUND, UPPER),
        lifts=(
            Lift("Stairs", (Stop(0, 2), Stop(20, 2)), closed_to=("Truck",)),
            Lift("Lift", (Stop(12, 2), Stop(32, 2))),
        ),
        vehicles=(Vehicle("Truck", speed=1, cost_per_hour=3600),),
        departments=tuple(Department(name, width=4, height=4) for name in "ABCD"),
        flows=(Flow("A", "C", 10, vehicle="Truck"), Flow("A", "B", 1), Flow("C", "D", 1)),
        layout={n: Rect(x, 0, 4, 4) for n, x in zip("ABCD", (0, 4, 20, 24), strict=True)},
    )
    return replace(project, **changes)


def test_a_floor_is_a_plain_hall_whose_flows_end_at_the_lift_that_they_take():
    part = one_floor(storeys(doorways=(Doorway(29, 0, 1, 0.2, "y"),)), "Upper")
    hall = part.project
    assert (hall.names, hall.facility, hall.floors) == (("C", "D"), Facility(12, 4), ())
    assert [region.rect for region in hall.occupied] == [Rect(9, 0, 1, 0.2)]
    ends = [(f.source, hall.entrance_points.get(f.target, f.target), f.amount) for f in hall.flows]
    assert ends == [("C", "D", 1), ("C", (12, 2), 10)]
    own = part.own_rects(storeys().layout)
    assert own["D"] == Rect(4, 0, 4, 4)
    assert part.sheet_rects(own)["D"] == storeys().layout["D"]


def test_without_lifts_a_flow_ends_above_its_other_end():
    hall = one_floor(storeys(lifts=()), "Upper").project
    assert [gate.point for gate in hall.entrances] == [(2, 2)]


def test_more_ways_out_than_a_hall_may_have_entrances_are_merged():
    below = {f"D{k}": Rect(k % 30 * 0.4, k // 30 * 0.4, 0.3, 0.3) for k in range(300)}
    project = storeys(
        lifts=(),
        departments=tuple(Department(name, area=0.09) for name in (*below, "Top")),
        flows=tuple(Flow(name, "Top", 1) for name in below),
        layout=below,
    )
    hall = one_floor(project, "Upper").project
    assert hall.names == ("Top",)
    assert sum(flow.amount for flow in hall.flows) == 300


@pytest.mark.parametrize("method", PAPERS)
def test_the_papers_methods_keep_each_department_on_its_floor(method):
    result = solve(storeys(), method=method, iterations=2, threads=1)
    places = {name: rect.x for name, rect in result.layout.items()}
    assert places == pytest.approx({"A": 8, "B": 4, "C": 28, "D": 24}, abs=1e-4)
    assert result.cost == pytest.approx(10 * (2 + 3 + 2) + 4 + 4, abs=1e-2)


def test_a_within_rule_gives_a_department_its_floor():
    rules = [Rule("within", n, zone="Upper" if n in "AB" else "Ground") for n in "ABCD"]
    project = storeys(layout=None, rules=rules)
    assert is_valid(project, solve(project, method="bpl", iterations=1, threads=1).layout)


def test_a_lock_between_floors_is_kept():
    tall = [replace(floor, height=8) for floor in (GROUND, UPPER)]
    project = storeys(facility=Facility(32, 8), floors=tall, rules=[Rule("below", "A", "C")])
    project = project.with_layout(project.layout.with_rects({"C": Rect(20, 4, 4, 4)}))
    layout = solve(project, method="two-stage", iterations=1, threads=1).layout
    assert layout["C"].y == pytest.approx(4, abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"layout": {"A": Rect(0, 0, 4, 4)}}, "B, C and D have none yet; use auto"),
        ({"rules": [Rule("near", "A", "C", gap=1)]}, "A is on Ground and C is on Upper"),
    ],
)
def test_what_needs_a_choice_of_floors_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        solve(storeys(**changes), method="two-stage", iterations=1)


def test_a_floor_that_is_too_full_is_named():
    crowded = storeys(layout={name: Rect(0, 0, 4, 4) for name in "ABCD"})
    assert solve(crowded, method="bpl", iterations=1).conflict.message.startswith("On Ground: ")


@pytest.mark.parametrize("method", PAPERS)
def test_a_doorway_stays_free(method):
    project = Project(
        facility=Facility(12, 4),
        departments=(Department("A", width=4, height=4),),
        entrances=(Entrance("Gate", 0, 2),),
        flows=(Flow("Gate", "A", 1),),
        doorways=(Doorway(0, 1, 1, 2, "x"),),
    )
    layout = solve(project, method=method, iterations=1, threads=1).layout
    assert layout["A"].x == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("method", "rows"), [*((method, None) for method in PAPERS), ("auto", Rows(1, 2))]
)
def test_service_strips_are_refused_where_they_would_be_ignored(method, rows):
    press = Department("Press", width=2, height=2, service=Service(north=1))
    project = Project(facility=Facility(9, 9), rows=rows, departments=(press,))
    with pytest.raises(InputError, match="cannot keep the service strips of Press free"):
        solve(project, method=method, iterations=1)


def test_circles_without_a_layout_are_shared_among_the_floors():
    project = storeys(layout=None)
    circles = relax_circles(project, floor="Upper")
    floors = [project.building.floor_at((circle.x, circle.y)).name for circle in circles.values()]
    assert sorted(floors) == ["Ground", "Ground", "Upper", "Upper"]


def test_the_steps_work_on_one_floor_and_leave_the_others():
    project = storeys(rules=[Rule("left_of", "C", "D")])
    circles = relax_circles(project, floor="Upper")
    assert [(circles[name].x, circles[name].y) for name in "AB"] == [(2, 2), (6, 2)]
    assert all(UPPER.rect.holds((circles[name].x, circles[name].y)) for name in "CD")
    relations = RelativePositions.from_circles(project.names, circles)
    layout = shape_rectangles(project, relations, floor="Upper").layout
    assert isinstance(layout, Layout)
    assert [layout[name] for name in "AB"] == [project.layout[name] for name in "AB"]
    assert [layout[name].x for name in "CD"] == pytest.approx([24, 28], abs=1e-4)
