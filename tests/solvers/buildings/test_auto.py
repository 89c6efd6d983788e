from dataclasses import replace

import pytest

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Entrance,
    Facility,
    Floor,
    Flow,
    Lift,
    Moves,
    Project,
    Rect,
    Region,
    Rule,
    Stop,
    check,
    solve,
)
from tests.solvers.buildings.small_buildings import (
    BUILDINGS,
    DEMANDS,
    NAMES,
    halls,
    storeys,
    wing,
    wings,
    with_departments,
)


def solved(project, iterations=5, **more):
    """The project with the layout found, which must be valid and cost what the search says."""
    result = solve(project, iterations=iterations, **{"threads": 1, **more})
    assert result.layout, result.conflict.message
    report = check(project, result.layout)
    assert report.valid
    assert result.cost == pytest.approx(report.cost)
    return project.with_layout(result.layout)


def floor_names(project, names=NAMES):
    return [project.building.floor_at(project.layout[name].centre).name for name in names]


def without_aisles(project):
    return replace(project, aisles=None)


@pytest.mark.parametrize("demand", DEMANDS)
def test_each_demand_is_met_in_rooms_on_two_floors(demand):
    # An order can be met within one room too, which the search tries first and must then give up.
    solved(DEMANDS[demand](wings()), 100 if demand == "in order" else 5)


@pytest.mark.parametrize("demand", ["forklifts", "service strips", "within", "in order", "a pin"])
def test_demands_are_met_on_open_floors_without_aisles(demand):
    solved(without_aisles(DEMANDS[demand](storeys())))


@pytest.mark.parametrize("building", BUILDINGS)
def test_the_independent_checker_accepts_each_building(building, judge):
    project = solved(DEMANDS["listed doors"](BUILDINGS[building]()))
    assert judge(project) == (pytest.approx(check(project).cost), [])


def test_the_busiest_department_gets_the_nearest_room():
    """Each is 4 by 2 and lies against its doorway: 1 + 0.2 + 1 from the corridor's middle."""
    project = replace(
        wing(),
        departments=[Department(name, width=4, height=2) for name in "ABC"],
        flows=[Flow("Gate", "A", 1), Flow("Gate", "B", 100), Flow("Gate", "C", 10)],
    )
    project = solved(project)
    assert check(project).cost == pytest.approx(110 * (3 + 2.2) + (9 + 2.2))
    assert not project.layout.network


def test_only_the_lightest_flow_takes_the_lift():
    """Each floor holds two squares of 4 m, and the lift stops between them."""
    project = Project(
        facility=Facility(18, 4),
        floors=[Floor("Ground", 0, 0, 8, 4), Floor("Upper", 10, 0, 8, 4, elevation=3)],
        lifts=[Lift("Lift", [Stop(4, 2), Stop(14, 2)], boarding=5)],
        departments=[Department(name, width=4, height=4) for name in "ABCD"],
        flows=[Flow("A", "C", 10), Flow("B", "D", 10), Flow("C", "B", 1)],
    )
    assert check(solved(project)).cost == pytest.approx(2 * 10 * 4 + (2 + 5 + 3 + 2))


def test_a_forklift_goes_past_the_nearest_room_if_its_doorway_is_too_narrow():
    def room_reached(vehicle):
        project = replace(
            wing(),
            entrances=[Entrance("Gate", 37, 8.2)],
            departments=[Department("A", width=4, height=2)],
            flows=[Flow("Gate", "A", 1, vehicle=vehicle)],
        )
        return solved(project).layout["A"].centre[0]

    assert (room_reached(None), room_reached("Forklift")) == pytest.approx((33.5, 28))


def test_a_floor_that_no_lift_reaches_is_left_empty():
    project = replace(wings(), lifts=(), departments=wings().departments[:4], flows=())
    assert set(floor_names(solved(project), "ABCD")) == {"Ground"}


def test_rules_choose_the_floor_against_the_flows():
    floors = ["Upper", "Ground", "Upper"]
    rules = [Rule("within", name, zone=floor) for name, floor in zip("ABC", floors, strict=True)]
    assert floor_names(solved(replace(wings(), rules=rules)), "ABC") == floors


def test_departments_that_must_stand_apart_go_to_different_floors():
    project = solved(replace(storeys(), rules=[Rule("apart", "A", "B", gap=18)]), 30)
    assert set(floor_names(project, "AB")) == {"Ground", "Upper"}


def test_only_the_planners_aisles_are_used_though_none_reaches_the_stairs():
    drawn = [Aisle(0, 6, 20, 2, "x"), Aisle(24, 6, 20, 2, "x")]
    solved(replace(storeys(), aisles=Aisles(2, drawn, automatic=False)), 30)


def test_two_halls_share_two_aisles():
    assert len(solved(replace(halls(), aisles=Aisles(2, most=2)), 30).layout.network) == 2


def test_a_full_building_without_aisles():
    departments = [Department(name, area=75, max_aspect=3) for name in NAMES]
    solved(replace(without_aisles(storeys()), departments=departments), iterations=30)


def test_an_entrance_in_a_room_gets_an_aisle_to_the_doorway():
    assert solved(replace(wing(), entrances=[Entrance("Gate", 9, 0)])).layout.network


def test_a_pin_at_a_doorway_keeps_its_room():
    pin = Rect(6, 2, 6, 5)
    assert solved(with_departments(wing(), Department("A", area=30, fixed=pin))).layout["A"] == pin


def test_a_lift_in_a_shaft_is_joined_to_the_planners_aisle():
    project = replace(
        storeys(),
        aisles=Aisles(2, [Aisle(0, 6, 9, 2, "x")]),
        occupied=[Region(9, 6, 3, 3, "Shaft"), Region(33, 6, 3, 3, "Shaft")],
        lifts=[Lift("Lift", [Stop(10.5, 6), Stop(34.5, 6)])],
    )
    assert set(floor_names(solved(project))) == {"Ground", "Upper"}


def test_the_threads_do_not_change_a_counted_run():
    one, two = (solved(wings(), 40, seed=3, threads=threads).layout for threads in (1, 2))
    assert one == two


def test_a_valid_start_is_never_made_worse():
    good = solved(wings(), 40)
    assert check(solved(wings(), 1, seed=1, start=good.layout)).cost <= check(good).cost


def test_a_start_from_before_a_department_was_added_is_mended():
    project = wings()
    start = solved(project).layout
    more = [*project.departments, Department("New", area=12, max_aspect=2)]
    solved(replace(project, departments=more), start=start)


@pytest.mark.parametrize("doors", [None, ()], ids=["with doors", "without"])
def test_few_moves_place_a_department_that_the_baseline_lacks(doors):
    today = solved(wing())
    more = [*today.departments, Department("New", area=12, max_aspect=2, doors=doors)]
    solved(replace(today, departments=more, baseline=today.layout, moves=Moves(most=2)), 30)


def test_one_move_puts_a_department_into_another_room():
    project = replace(
        wing(),
        departments=[Department(name, width=4, height=2) for name in "AB"],
        flows=[Flow("Gate", "A", 1), Flow("Gate", "B", 10)],
        baseline={"A": Rect(19, 5, 4, 2), "B": Rect(26, 5, 4, 2)},
        moves=Moves(most=1),
    )
    assert check(solved(project, 30)).cost == pytest.approx(10 * (3 + 2.2) + (21 + 2.2))
