"""The window with the real solvers."""

from dataclasses import replace

import pytest

from flpdesigner.model import Circle, Facility, Rect, Rule
from flpdesigner.model.edits import lock_relations
from flpdesigner.model.floor import fitted_place
from flpdesigner.model.remodelling.floors import with_floor_added
from flpdesigner.model.remodelling.lifts import with_lift
from tests.gui.driving import wait_until_idle


@pytest.fixture(autouse=True)
def short_replay(monkeypatch):
    monkeypatch.setattr("flpdesigner.gui.solving.replay.SECONDS", 0.1)


@pytest.fixture
def press(qtbot, window):
    def press(name):
        window.commands[name].trigger()
        wait_until_idle(qtbot, window)
        assert window.solving.setback is None

    return press


def test_circles_then_a_lock_then_rectangles(window, document, press):
    press("circles")
    assert (document.step, set(document.circles)) == ("circles", set(document.project.names))
    press("relations")
    assert window.panes.relations.isVisible()
    lock = document.relations.relation("Dock", "Press").opposite
    document.edit("Lock", lock_relations(document.project, [lock.as_rule("Dock", "Press")]))
    press("rectangles")
    assert document.step == "rectangles"
    assert document.report.valid
    assert document.undo_stack.count() == 2


def test_the_steps_work_on_the_floor_in_view_and_keep_the_locks(document, press, shop):
    project = with_lift(with_floor_added(shop), Rect(18, 10, 2, 2))
    upper = project.floors[1]
    moved = {name: shop.layout[name].moved(upper.x, upper.y) for name in ("Press", "Paint")}
    document.open(project.with_layout(project.layout.with_rects(moved)))
    document.view_floor(upper.name)
    press("circles")
    assert [document.department_floors[name] for name in moved] == [upper.name] * 2
    document.edit("Lock", lock_relations(document.project, [Rule("left_of", "Paint", "Press")]))
    press("rectangles")
    layout = document.project.layout
    assert document.report.valid
    assert layout["Paint"].right <= layout["Press"].x + 1e-4
    assert all(upper.rect.contains(layout[name], 1e-4) for name in moved)
    assert (layout["Dock"], layout["Store"]) == (shop.layout["Dock"], shop.layout["Store"])


def test_filling_grows_the_areas_in_one_step_and_says_the_cost(window, document, press, shop):
    document.open(hall := replace(shop, facility=Facility(19, 8)))
    press("fill")
    project, words = document.project, window.status.currentMessage()
    assert document.report.valid
    assert [project.department(name).max_area for name in ("Dock", "Press")] == [30, None]
    assert 24.1 < project.layout["Paint"].area < 30.001
    assert fitted_place(project, project.department("Paint"), project.layout["Paint"]).area > 24.1
    assert "grew by" in words and "That " in words
    document.undo_stack.undo()
    assert document.project == hall


def test_rectangles_without_a_layout_runs_the_circles_first(document, press, shop):
    document.open(shop.with_layout(None))
    press("rectangles")
    assert document.circles
    assert document.report.valid


def test_a_look_back_at_the_circles_leaves_the_layout_alone(document, press):
    press("circles")
    press("rectangles")
    shaped = document.project
    press("circles")
    press("rectangles")
    assert document.step == "rectangles"
    assert document.project is shaped


def test_a_pinned_circle_stays_while_the_others_relax(qtbot, window, document, press):
    press("circles")
    before = document.circles
    moved = Circle(16, 9, before["Dock"].radius)
    document.pin_circles(["Dock"])
    document.set_circles({**before, "Dock": moved})
    document.circles_wanted.emit()
    wait_until_idle(qtbot, window)
    assert document.circles["Dock"] == moved
    assert document.circles["Press"] != before["Press"]


def test_the_circles_follow_an_edited_area(qtbot, window, document, press, shop):
    press("circles")
    radius = document.circles["Dock"].radius
    larger = replace(shop.departments[0], area=48)
    document.edit("Area", replace(shop, departments=(larger, *shop.departments[1:])))
    wait_until_idle(qtbot, window)
    assert document.circles["Dock"].radius > 1.3 * radius


def test_rows_and_back_loses_nothing(window, document, press, shop):
    press("rows")
    assert document.project.rows
    assert window.commands["rows"].isChecked()
    assert not window.commands["circles"].isEnabled()
    press("rows")
    press("blocks")
    assert replace(document.project, parked=None) == shop
