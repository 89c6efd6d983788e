"""Drag to fix: the others make room, and the rest settles after the drop."""

import math
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from flpdesigner.gui.canvas import placements
from flpdesigner.gui.canvas.painting.plan import pin_box
from flpdesigner.gui.canvas.placement_runner import NO_ROOM
from flpdesigner.model import Facility, Rect, is_valid, layout_cost
from tests.gui.canvas.hand import SHIFT, Hand, corners


@pytest.fixture(autouse=True)
def any_machine_is_fast_enough(monkeypatch):
    """So that each move is answered before the next, whether or not the kernels are compiled."""
    monkeypatch.setattr(placements, "SLOW_SECONDS", math.inf)
    monkeypatch.setattr(placements, "kernels_loaded", lambda group: True)


def near(*values):
    return pytest.approx(values, abs=0.01)


def settle(qtbot, hand):
    qtbot.waitUntil(lambda: not hand.space.runner.busy, timeout=120_000)


def test_the_pin_follows_where_settling_finds_a_nearer_place(
    qtbot, hand, document, shop, monkeypatch
):
    nearer = shop.layout.with_rects({"Store": Rect(10, 8, 6, 4)})
    drag = SimpleNamespace(move=lambda wanted: shop.layout, settle=lambda: nearer)
    monkeypatch.setattr(placements, "start_drag", lambda *_: drag)
    hand.drag("Store", (13, 10))
    settle(qtbot, hand)
    assert document.project.pins == {"Store": nearer["Store"]}
    assert document.report.valid


def test_the_others_make_room_and_the_drop_pins_in_one_undo_step(qtbot, hand, document, shop):
    hand.press("Dock")
    hand.move((5, 2))
    assert is_valid(shop, document.preview)
    assert document.preview["Press"] != shop.layout["Press"]
    change = layout_cost(shop, document.preview) / 340 - 1
    assert f"{abs(change):.1%}" in hand.surface.feedback()[0].caption
    dropped = layout_cost(shop, document.preview)
    hand.release()
    settle(qtbot, hand)
    assert corners(document.project.pins["Dock"]) == near(2, 0, 6, 4)
    assert document.report.valid
    assert document.report.cost <= dropped * (1 + 1e-6)
    assert document.undo_stack.count() == 1
    document.undo_stack.undo()
    assert document.project == shop


def test_a_ghost_shows_the_nearest_valid_place_and_it_lands_there(qtbot, hand, document, lift):
    hand.press("Store")
    hand.move((15, 9.5))
    feedback, _ = hand.surface.feedback()
    assert corners(feedback.held["Store"]) == near(12, 7.5, 6, 4)
    hand.release()
    settle(qtbot, hand)
    assert document.project.pins == feedback.ghosts != feedback.held
    assert document.report.valid


def test_escape_cancels(hand, document, shop):
    hand.press("Store")
    hand.move((10, 3))
    hand.keys("Esc")
    hand.release()
    assert (document.project, document.preview) == (shop, None)


def test_one_click_on_the_pin_unpins(hand, document, shop):
    document.open(shop.with_pins({"Store": shop.layout["Store"]}))
    hand.click(pin_box(hand.space.viewport.box(shop.layout["Store"])).center())
    assert document.project == shop


@pytest.mark.parametrize("key", ["R", "W", "Shift+Right", "S"])
def test_commands_keep_the_layout_valid(qtbot, hand, document, shop, key):
    hand.click("Dock")
    if key == "S":
        hand.click("Paint", SHIFT)
    hand.keys(key)
    settle(qtbot, hand)
    assert document.project.pins["Dock"] != shop.layout["Dock"]
    assert document.report.valid
    assert document.undo_stack.count() == 1


def test_a_handle_pushes_the_neighbours(qtbot, hand, document):
    hand.click("Dock")
    hand.drag((6, 4), (8, 3))
    settle(qtbot, hand)
    assert corners(document.project.pins["Dock"]) == near(0, 0, 8, 3)
    assert document.report.valid


def test_the_first_department_from_the_tray_is_pinned_for_optimise(qtbot, hand, document, shop):
    document.open(shop.with_layout(None))
    hand.drag("Press", (10, 2))
    settle(qtbot, hand)
    assert corners(document.project.pins["Press"]) == near(7, 0, 6, 4)
    assert hand.space.waiting == ["Dock", "Paint", "Store"]


def test_where_nothing_fits_nothing_moves_and_the_planner_is_told(qtbot, hand, document, shop):
    document.open(replace(shop, facility=Facility(10, 8)))
    with qtbot.waitSignal(document.message) as said:
        hand.drag("Store", (5, 4))
    assert said.args == [NO_ROOM]
    assert document.undo_stack.count() == 0


@pytest.mark.parametrize("ending", ["release", "escape", "edit"])
def test_slow_moves_run_in_the_background(qtbot, hand, document, shop, monkeypatch, ending):
    gate, move = threading.Event(), placements.LivePlacement.move
    monkeypatch.setattr(placements, "kernels_loaded", lambda group: False)
    monkeypatch.setattr(placements.LivePlacement, "move", lambda *a: gate.wait(60) and move(*a))
    hand.press("Store")
    hand.move((12, 9))
    assert corners(hand.surface.feedback()[0].held["Store"]) == near(9, 7, 6, 4)
    if ending == "escape":
        hand.keys("Esc")
    hand.release()
    if ending == "edit":
        document.edit("Rename", replace(shop, name="Newer"))
    gate.set()
    settle(qtbot, hand)
    assert document.preview is None
    if ending == "release":
        assert corners(document.project.pins["Store"]) == near(9, 7, 6, 4)
        assert document.undo_stack.count() == 1
    else:
        assert document.project.layout == shop.layout


@pytest.mark.parametrize("newer", ["edit", "undo", "open", "drag"])
def test_a_late_settle_never_overwrites_newer_work(qtbot, hand, document, shop, newer):
    gate, late = threading.Event(), shop.layout.with_rects({"Paint": Rect(14, 8, 6, 4)})
    placement = placements.DepartmentPlacement(shop.layout, ["Store"])
    placement.move({"Store": Rect(0, 8, 6, 4)})
    placement.settle = lambda: gate.wait() and late
    hand.space.runner.drop("Move", placement)
    {
        "edit": lambda: document.edit("Rename", replace(document.project, name="Newer")),
        "undo": document.undo_stack.undo,
        "open": lambda: document.open(shop),
        "drag": lambda: (hand.keys("M"), hand.press("Dock"), hand.move((10, 8))),
    }[newer]()
    project, preview = document.project, document.preview
    gate.set()
    settle(qtbot, hand)
    assert document.project is project
    assert document.preview is preview
    hand.release()


def test_grabbing_a_department_ends_a_search_and_the_drop_stands(qtbot, window):
    document, hand = window.document, Hand(window.panes.canvas)
    window.solving.choose(time_limit=600)
    window.solving.optimise(from_layout=True)
    hand.drag("Store", (15, 9))
    assert window.solving.task is None
    settle(qtbot, hand)
    assert list(document.project.pins) == ["Store"]
    assert document.report.valid


def test_a_machine_is_dragged_along_its_row(qtbot, hand, document, line):
    hand.drag("Saw", (9, 1.2))
    settle(qtbot, hand)
    assert corners(document.project.pins["Saw"]) == near(7, 0, 4, 3)
    assert document.report.valid


def test_a_machine_changes_rows_and_its_new_neighbours_make_room(qtbot, hand, document, line):
    hand.press("Saw")
    hand.move((5, 4))
    assert corners(document.preview["Saw"]) == near(3, 3, 4, 3)
    assert is_valid(document.project, document.preview)
    hand.release()
    hand.keys("Down")
    settle(qtbot, hand)
    assert corners(document.project.pins["Saw"]) == near(3, 0, 4, 3)
    assert document.report.valid
