"""Drawing departments, regions and flows, and typing on the floor."""

from dataclasses import replace

import pytest

from flpdesigner.model import Department, Flow, Rect, Region


def test_drawing_and_naming_a_department_is_one_undo_step(hand, document, shop):
    hand.keys("D")
    hand.drag((8, 6), (13, 10))
    hand.answer("Weld & grind")
    assert document.project.departments[-1] == Department("Weld & grind", area=20, max_aspect=3)
    assert document.project.layout["Weld & grind"] == Rect(8, 6, 5, 4)
    assert document.report.valid
    document.undo_stack.undo()
    assert document.project == shop


def test_a_name_that_is_taken_is_asked_for_again(hand, document):
    hand.double_click("Dock")
    hand.answer("Paint")
    assert "already a department called 'Paint'" in hand.canvas.answer_field.prompt.text()
    hand.keys("Ctrl+A")
    hand.answer("Gate")
    assert document.project.flows[0] == Flow("Gate", "Press", 30)
    assert hand.surface.hasFocus()


def test_a_click_elsewhere_answers_and_escape_does_not(hand, document):
    hand.click("Dock")
    hand.keys("F2", "X", "Esc")
    assert document.undo_stack.count() == 0
    hand.keys("F2", "7")
    hand.click((15, 10))
    assert document.project.names[0] == "7"


def test_a_question_about_a_department_that_is_gone_is_withdrawn(hand, document, shop):
    hand.double_click("Dock")
    document.open(replace(shop, departments=shop.departments[1:], flows=(), layout=None))
    assert not hand.canvas.answer_field.isVisible()


def test_a_slip_of_the_hand_draws_nothing(hand, document):
    hand.keys("D")
    hand.click((10, 8))
    hand.drag((10, 8), (14, 8))
    assert document.undo_stack.count() == 0


def test_a_region_is_drawn_moved_resized_turned_nudged_and_deleted(hand, document):
    hand.keys("O")
    hand.drag((16, 10), (14, 8))
    hand.answer("Lift")
    hand.keys("Esc")
    assert document.project.occupied == (Region(14, 8, 2, 2, "Lift"),)
    hand.drag((15, 9), (18.9, 10.9))
    assert document.project.occupied == (Region(18, 10, 2, 2, "Lift"),)
    hand.drag((18, 11), (16, 11))
    assert document.project.occupied == (Region(16, 10, 4, 2, "Lift"),)
    hand.keys("R", "Down", "Down")
    assert document.project.occupied == (Region(17, 8, 2, 4, "Lift"),)
    hand.keys("Del")
    assert document.project.occupied == ()
    assert document.undo_stack.count() == 6


def test_undoing_a_selected_region_away_is_safe(hand, document):
    hand.keys("O")
    hand.drag((16, 10), (14, 8))
    document.undo_stack.undo()
    assert hand.space.item is None
    assert not hand.canvas.answer_field.isVisible()


def test_a_flow_is_drawn_changed_and_removed(hand, document, shop):
    hand.keys("F")
    for amount, added in (("12,5", [12.5]), ("40", [40]), ("0", [])):
        hand.drag("Store", "Paint")
        hand.answer(amount)
        assert document.project.flows == (*shop.flows, *(Flow("Store", "Paint", a) for a in added))
    assert document.undo_stack.count() == 3


@pytest.mark.parametrize("amount", ["lots", "-3"])
def test_a_bad_amount_is_explained_and_changes_nothing(hand, document, amount):
    hand.keys("F")
    hand.drag("Store", "Paint")
    hand.answer(amount)
    assert amount in hand.canvas.answer_field.prompt.text()
    assert document.undo_stack.count() == 0


def test_a_flow_to_nowhere_asks_nothing(hand):
    hand.keys("F")
    hand.drag("Store", (15, 10))
    assert not hand.canvas.answer_field.isVisible()


def test_a_machine_is_drawn_into_its_row(hand, document, line):
    hand.keys("D")
    hand.drag((12, 4), (16, 4.1))
    assert document.project.layout["Machine 1"] == Rect(12, 3, 4, 3)
    assert document.report.valid


def test_a_half_typed_name_is_taken_before_the_window_saves(hand, document):
    hand.double_click("Dock")
    hand.keys("7")
    hand.canvas.finish_editing()
    assert document.project.names[0] == "7"


def test_a_region_under_a_department_can_still_be_dragged_out(hand, document, shop):
    document.open(replace(shop, occupied=[Region(1, 5, 1, 1, "Column")]))
    hand.drag((1.5, 5.5), (10.5, 8.5))
    assert document.project.occupied == (Region(10, 8, 1, 1, "Column"),)
