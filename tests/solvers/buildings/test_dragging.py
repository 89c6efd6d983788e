import math
from dataclasses import replace

import pytest

from flpdesigner import Aisle, Department, Layout, Rect, Rule, check
from flpdesigner.solvers.dragging import start_aisle_drag, start_drag
from tests.solvers.buildings.furnished import (
    furnished_storeys,
    furnished_wings,
    space_of,
    without_aisles,
)
from tests.solvers.buildings.small_buildings import halls, with_departments

either_way = pytest.mark.parametrize(
    "mode", [lambda project: project, without_aisles], ids=["aisles", "no aisles"]
)


def centred(rect, x, y):
    return rect.moved(x - rect.centre[0], y - rect.centre[1])


def dragged(project, name, point, steps=4):
    """The drag and its last picture. All pictures on the way are valid."""
    drag, rect = start_drag(project, project.layout, [name]), project.layout[name]
    x, y = rect.centre
    for share in (step / steps for step in range(1, steps + 1)):
        wanted = centred(rect, x + share * (point[0] - x), y + share * (point[1] - y))
        layout = drag.move({name: wanted})
        assert check(project, layout).valid
    return drag, layout


def changed_spaces(project, layout):
    spaces = {name: space_of(project, rect) for name, rect in layout.items()}
    return {n: s for n, s in spaces.items() if s != space_of(project, project.layout[n])}


@either_way
def test_a_department_dragged_into_a_full_room_upstairs_changes_rooms_with_its_occupant(mode):
    project = mode(furnished_wings())
    a, f = project.layout["A"], project.layout["F"]
    drag, _ = dragged(project, "A", f.centre)
    dropped = drag.settle()
    assert check(project, dropped).valid
    expected = {"A": space_of(project, f), "F": space_of(project, a)}
    assert changed_spaces(project, dropped) == expected
    assert all(dropped[name] == project.layout[name] for name in "BCDEGH")


@either_way
def test_a_department_dragged_into_an_empty_room_disturbs_nobody_and_can_come_back(mode):
    project = mode(furnished_wings())
    drag, layout = dragged(project, "B", (31, 4))
    assert changed_spaces(project, layout) == {"B": space_of(project, Rect(30, 3, 2, 2))}
    assert drag.move({"B": project.layout["B"]}) == project.layout


def test_an_occupant_too_large_for_the_room_that_was_left_goes_to_a_vacant_one():
    project = furnished_wings()
    large = Rect(6, 2, 10, 5)
    project = with_departments(project, Department("C", area=50, max_aspect=3))
    project = project.with_layout(project.layout.with_rects({"C": large}))
    _, layout = dragged(project, "A", large.centre, steps=1)
    assert changed_spaces(project, layout) == {
        "A": space_of(project, large),
        "C": space_of(project, Rect(6, 10, 10, 5)),
    }


def test_a_pinned_occupant_keeps_its_room_and_a_rule_keeps_the_dragged_one_on_its_floor():
    project = furnished_wings()
    pinned = project.with_pins({"F": project.layout["F"]})
    dropped = dragged(pinned, "A", project.layout["F"].centre)[0].settle()
    assert check(pinned, dropped).valid
    assert dropped["F"] == project.layout["F"]
    ruled = replace(project, rules=[Rule("within", "A", zone="Ground")])
    dropped = dragged(ruled, "A", project.layout["F"].centre)[0].settle()
    assert check(ruled, dropped).valid
    assert dropped["A"].right <= 24


@either_way
def test_an_open_floor_makes_room_for_a_department_from_below(mode):
    project = mode(furnished_storeys())
    target = project.layout["G"].centre
    dropped = dragged(project, "D", target)[0].settle()
    assert check(project, dropped).valid
    assert math.dist(dropped["D"].centre, target) < 2


def test_two_departments_are_dragged_upstairs_together():
    project = furnished_wings()
    wanted = {name: project.layout[name].moved(40, 0) for name in "AB"}
    layout = start_drag(project, project.layout, "AB").move(wanted)
    assert check(project, layout).valid
    assert {name: layout[name] for name in "AB"} == wanted


def test_a_drag_mends_a_stale_layout_in_other_rooms_too():
    project = furnished_wings()
    project = project.with_layout(project.layout.with_rects({"H": Rect(47, 11, 5, 4.8)}))
    assert not check(project).valid
    _, layout = dragged(project, "A", (9, 4))
    assert changed_spaces(project, layout).keys() == {"A"}


def test_an_aisle_is_dragged_in_one_hall_while_two_others_run_along_the_wall_between():
    project = halls()
    project = replace(project, departments=project.departments[:2], flows=project.flows[:2])
    spur = Aisle(20.2, 2.5, 14, 2, "x")
    west = [Aisle(0, 10, 20, 2, "x"), Aisle(18, 0, 2, 12, "y")]
    rects = {"A": Rect(8, 5, 10, 5), "B": Rect(24, 4.5, 8, 5)}
    project = project.with_layout(Layout(rects, [*west, Aisle(20.2, 0, 2, 12, "y"), spur]))
    assert check(project).valid
    drag = start_aisle_drag(project, project.layout, spur)
    moved = drag.move(replace(spur, y=5.5))
    assert dict(moved.layout) == rects | {"B": rects["B"].moved(0, 3)}
    dropped = drag.settle()
    assert check(dropped).valid
    assert dropped.aisles.fixed == (replace(spur, y=5.5),)
    assert dropped.layout["A"] == rects["A"]
