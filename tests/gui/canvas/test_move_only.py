"""Drawing today's plant: nothing but what is held moves."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from flpdesigner.gui.canvas.handles import handles_of
from flpdesigner.model import Department, Rect
from tests.gui.canvas.hand import CTRL, SHIFT, corners


def test_a_drag_moves_one_department_in_one_undo_step(move_only, document, shop):
    move_only.drag("Store", (11.1, 9.1))
    assert document.project == shop.with_layout(shop.layout.with_rects({"Store": Rect(8, 7, 6, 4)}))
    assert document.undo_stack.count() == 1
    document.undo_stack.undo()
    assert document.project == shop


def test_an_overlap_is_marked_while_dragging_and_after(move_only, document):
    move_only.press("Store")
    move_only.move((5, 5))
    assert move_only.surface.faults.marked == {"Store", "Dock", "Press"}
    assert document.undo_stack.count() == 0
    move_only.release()
    assert set(move_only.surface.faults.overlaps) == {Rect(2, 3, 4, 1), Rect(6, 3, 2, 1)}
    red, green, _ = bytes.fromhex(move_only.colour((2.5, 3.5))[1:])
    assert red > green + 60


def test_the_selection_moves_together(move_only, document):
    document.select(["Press", "Paint"])
    move_only.drag("Press", (10, 8))
    assert [corners(document.project.layout[name])[:2] for name in document.selection] == [
        (7, 6),
        (13, 6),
    ]


def test_a_pin_follows_its_department(move_only, document):
    move_only.click("Store")
    move_only.keys("P")
    move_only.drag("Store", (11, 9))
    assert document.project.pins == {"Store": Rect(8, 7, 6, 4)}
    assert document.report.valid


def test_snapping_keeps_the_clearance_and_ctrl_drags_freely(move_only, document, shop):
    document.open(replace(shop, clearance=0.3))
    move_only.drag("Store", (10, 6.4))
    assert document.project.layout["Store"].y == pytest.approx(4.3)
    move_only.drag("Store", (10, 6.4 + 0.9), CTRL)
    assert document.project.layout["Store"].y == pytest.approx(5.3, abs=0.03)


def test_shift_keeps_a_drag_to_one_axis(move_only, document):
    move_only.drag("Store", (13, 7.5), SHIFT)
    assert document.project.layout["Store"] == Rect(10, 4, 6, 4)


def test_a_side_handle_reshapes_at_constant_area(move_only, document):
    move_only.click("Store")
    move_only.drag((6, 6), (8, 6))
    assert document.project.layout["Store"] == Rect(0, 4.5, 8, 3)
    assert document.undo_stack.count() == 1


def test_a_corner_handle_stops_at_the_aspect_limit(move_only, document):
    move_only.click("Store")
    move_only.drag((6, 8), (0.5, 11.5))
    rect = document.project.layout["Store"]
    assert (rect.x, rect.y, rect.area, rect.height / rect.width) == pytest.approx((0, 4, 24, 3))


def test_a_machine_of_fixed_size_turns_but_has_no_handle_on_its_outline(move_only, document, shop):
    move_only.click("Press")
    body = move_only.space.viewport.box(shop.layout["Press"]).adjusted(-6, -6, 6, 6)
    assert not any(map(body.contains, handles_of(move_only.space).values()))
    move_only.keys("W", "R")
    assert document.project.layout["Press"] == Rect(7, -1, 4, 6)
    rigid = [replace(d, rotatable=False) for d in shop.departments]
    document.open(replace(shop, departments=rigid))
    move_only.click("Press")
    move_only.keys("R")
    assert document.undo_stack.count() == 0


def test_keys_reshape_across_the_shapes_that_are_too_square(move_only, document, shop):
    store = Department("Store", area=24, min_aspect=1.5)
    document.open(replace(shop, departments=(*shop.departments[:3], store)))
    move_only.click("Store")
    move_only.keys("T")
    assert corners(document.project.layout["Store"])[2:] == pytest.approx((4, 6))


def test_a_run_of_nudges_is_one_undo_step(move_only, document):
    move_only.click("Store")
    move_only.keys("Right", "Right", "Shift+Up", "Ctrl+Left")
    assert corners(document.project.layout["Store"]) == pytest.approx((0.95, 6.5, 6, 4))
    assert document.undo_stack.count() == 1


def test_swapping_two(move_only, document, shop):
    move_only.click("Dock")
    move_only.click("Paint", SHIFT)
    move_only.keys("S")
    layout = document.project.layout
    assert (layout["Dock"], layout["Paint"]) == (shop.layout["Paint"], shop.layout["Dock"])


def test_a_department_is_dragged_in_from_the_tray(move_only, document, shop):
    document.open(shop.with_layout(None))
    move_only.drag("Press", (10, 6))
    assert document.project.layout == {"Press": Rect(7, 4, 6, 4)}
    assert move_only.space.waiting == ["Dock", "Paint", "Store"]


def test_enter_fills_the_floor_from_the_tray_and_shift_delete_takes_one_off(hand, document, lift):
    document.open(replace(document.project, layout=None, clearance=0.5))
    hand.keys("Return")
    assert document.report.valid
    hand.click("Paint")
    hand.keys("Shift+Del")
    assert hand.space.waiting == ["Paint"]


def test_a_selected_department_is_always_in_the_tray(hand, document, shop):
    many = [Department(f"Cell {n}", area=1) for n in range(60)]
    document.open(replace(shop, departments=many, flows=(), layout=None))
    document.select(["Cell 55"])
    hand.click("Cell 0")
    assert document.selection == ("Cell 0",)
    document.select(["Cell 55"])
    hand.keys("M")
    hand.drag("Cell 55", (10, 6))
    assert list(document.project.layout) == ["Cell 55"]


@pytest.mark.parametrize("interruption", ["escape", "edit", "open", "focus"])
def test_an_interrupted_drag_leaves_no_trace(move_only, document, shop, interruption):
    move_only.press("Store")
    move_only.move((11, 9))
    assert document.preview
    {
        "escape": lambda: move_only.keys("Esc"),
        "edit": lambda: document.edit("Widen", replace(shop, clearance=1)),
        "open": lambda: document.open(shop),
        "focus": move_only.surface.clearFocus,
    }[interruption]()
    move_only.move((12, 9))
    move_only.release()
    assert (document.project.layout, document.preview) == (shop.layout, None)


def test_no_command_runs_in_the_middle_of_a_drag(move_only, document, shop):
    move_only.press("Store")
    move_only.move((11, 9))
    move_only.keys("Del")
    move_only.release()
    assert document.project.names == shop.names


def test_the_cursor_tells_what_a_drag_would_do(move_only):
    move_only.click("Store")
    for place, shape in (
        ((6, 6), Qt.CursorShape.SizeHorCursor),
        ("Press", Qt.CursorShape.SizeAllCursor),
        ((15, 10), Qt.CursorShape.ArrowCursor),
    ):
        move_only.move(place)
        assert move_only.surface.cursor().shape() == shape
