import math
from dataclasses import replace

import pytest

from flpdesigner import Aisle, Aisles, Department, Facility, Layout, Project, Rect, check, load
from flpdesigner.solvers.aisles import yielding
from flpdesigner.solvers.dragging import start_aisle_drag, start_drag
from tests.model.aisle_plants import MAIN, SHOP
from tests.solvers.aisles.planted import plant_with_aisles


def test_a_department_follows_the_pointer_along_its_aisle_and_the_others_make_room():
    drag, store = start_drag(SHOP, SHOP.layout, ["Store"]), SHOP.layout["Store"]
    for step in range(1, 6):
        layout = drag.move({"Store": store.moved(step, 0)})
        assert check(SHOP, layout).valid
    assert layout["Store"] == store.moved(5, 0)
    assert layout["Press"] != SHOP.layout["Press"]
    assert layout["Packing"] == SHOP.layout["Packing"]
    assert drag.settle()["Store"] == store.moved(5, 0)


def test_dragging_back_restores_the_layout():
    drag, store = start_drag(SHOP, SHOP.layout, ["Store"]), SHOP.layout["Store"]
    for dx, dy in (3, 0.3), (6, 1), (0.1, 0.04), (0, 0):
        layout = drag.move({"Store": store.moved(dx, dy)})
    assert layout == SHOP.layout


def test_a_machine_dragged_across_the_aisle_turns_its_doors_to_it():
    drag = start_drag(SHOP, SHOP.layout, ["Press"])
    for _ in range(3):
        press = drag.move({"Press": SHOP.layout["Press"].moved(-6, 6)})["Press"]
    assert (press.x, press.y, press.turn) == (pytest.approx(4, abs=0.3), pytest.approx(8), 0)


def test_every_picture_of_a_long_drag_is_valid():
    project = plant_with_aisles(21, 4, rules=4, clearance=0.5)
    drag, rect = start_drag(project, project.layout, ["D9"]), project.layout["D9"]
    for step in range(12):
        wanted = replace(rect, x=4 * step, y=3 * step)
        assert check(project, drag.move({"D9": wanted})).valid
    assert check(project, drag.settle()).valid


def test_a_dragged_aisle_becomes_fixed_and_takes_its_departments_along():
    project = replace(SHOP, facility=Facility(20, 16), entrances=(), flows=SHOP.flows[1:])
    drag, wanted = start_aisle_drag(project, project.layout, MAIN), replace(MAIN, y=7)
    moved = drag.move(wanted)
    assert (moved.aisles.fixed, moved.layout.network) == ((wanted,), ())
    assert dict(moved.layout) == {name: r.moved(0, 2) for name, r in project.layout.items()}
    assert check(drag.settle()).valid


def test_departments_make_room_for_a_newly_drawn_aisle():
    drawn = Aisle(15, 5, 3, 8, "y")
    moved = start_aisle_drag(SHOP, SHOP.layout, drawn).move(drawn)
    assert moved.aisles.fixed == (drawn,)
    assert check(moved).valid


@pytest.mark.parametrize("earlier", [(), (22, 21)], ids=["at once", "back from too far"])
def test_a_full_row_gives_way_to_an_aisle_and_keeps_its_order(earlier):
    row = {name: Rect(4 * i, 2, 4, 5) for i, name in enumerate("ABCDEF")}
    spur = Aisle(24, 0, 2, 9, "y")
    project = Project(
        facility=Facility(26, 9),
        aisles=Aisles(2),
        departments=[Department(name, area=20, max_aspect=1.3) for name in row],
        layout=Layout(row, [Aisle(0, 0, 26, 2, "x"), spur]),
    )
    drag = start_aisle_drag(project, project.layout, spur)
    for x in (*earlier, 23.6):
        moved = drag.move(replace(spur, x=x))
    for name, rect in moved.layout.items():
        assert math.dist(rect.centre, row[name].centre) < 0.5


def test_the_drop_of_an_aisle_looks_for_a_cheaper_way_to_make_room(monkeypatch):
    untimed = yielding.DRAG._replace(retry_seconds=math.inf, settle_seconds=math.inf)
    monkeypatch.setattr(yielding, "DRAG", untimed)
    project = load("factory")
    aisle = min(project.layout.network, key=lambda each: (each.axis, each.y))
    drag = start_aisle_drag(project, project.layout, aisle)
    for step in range(1, 7):
        drag.move(replace(aisle, y=aisle.y + 1.75 * step / 6))
    report = check(drag.settle())
    assert report.valid
    assert report.cost < 1.3 * check(project).cost  # The first way out costs nearly half more.
