"""Drag to fix with aisles: departments and the solver's aisles make room."""

import threading
from dataclasses import replace

import pytest

from flpdesigner import Aisle, Aisles, Facility
from flpdesigner.gui.canvas import placements, start_placement
from flpdesigner.gui.canvas.items import AisleItem
from flpdesigner.solvers.kernel_groups import loader_of
from tests.gui.canvas.test_live import settle
from tests.model.aisle_plants import MAIN, RECTS, SHOP


@pytest.fixture
def shop():
    loader_of("aisles").loaded.wait()
    return replace(SHOP, facility=Facility(24, 16), entrances=(), flows=SHOP.flows[1:])


def test_a_dragged_aisle_is_fixed_and_the_departments_make_room(qtbot, hand, document, shop):
    hand.drag((3, 6), (3, 8))
    settle(qtbot, hand)
    moved = replace(MAIN, y=7)
    assert document.project.aisles.fixed == (moved,)
    assert document.report.valid
    assert hand.space.item == AisleItem(moved)
    hand.keys("Up", "Up")
    settle(qtbot, hand)
    assert document.project.aisles.fixed == (replace(MAIN, y=8),)
    assert document.report.valid
    assert document.undo_stack.count() == 2
    document.undo_stack.setIndex(0)
    assert document.project == shop


def test_an_aisle_drawn_through_a_department_pushes_it_aside(qtbot, hand, document):
    hand.keys("A")
    hand.drag((15.5, 7), (15.5, 16))
    settle(qtbot, hand)
    assert document.project.aisles.fixed == (Aisle(14, 5, 3, 11, "y"),)
    assert document.report.valid


def test_an_aisle_for_which_no_room_is_found_is_placed_and_marked(qtbot, hand, document, shop):
    document.open(shop.with_pins(RECTS))
    hand.click((3, 6))
    hand.keys("Up")
    settle(qtbot, hand)
    assert document.project.aisles.fixed == (replace(MAIN, y=5.5),)
    assert "Packing" in hand.surface.faults.marked


def test_a_dropped_department_is_pinned_and_reached(qtbot, hand, document):
    hand.drag("Store", (4, 10.5))
    settle(qtbot, hand)
    assert document.project.pins["Store"].centre == pytest.approx((4, 10.5), abs=0.1)
    assert document.report.valid


def test_while_the_solver_is_compiled_the_others_stay(qtbot, hand, document, monkeypatch):
    monkeypatch.setattr(start_placement, "prepare_kernels", lambda project: True)
    with qtbot.waitSignal(document.message) as said:
        hand.drag((3, 6), (3, 8))
    assert said.args == [start_placement.NOT_COMPILED]
    assert document.project.aisles == Aisles(3, [replace(MAIN, y=7)])
    assert dict(document.project.layout) == RECTS


def test_keys_do_not_wait_for_the_solver_and_add_up(qtbot, hand, document, shop, monkeypatch):
    gate, move = threading.Event(), placements.LivePlacement.move
    monkeypatch.setattr(placements.LivePlacement, "move", lambda *a: gate.wait(60) and move(*a))
    hand.click("Press")
    hand.keys("R", "R")
    assert document.project == shop
    gate.set()
    settle(qtbot, hand)
    assert document.project.pins["Press"].turn == 0
    assert document.report.valid
