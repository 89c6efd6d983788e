import pytest

from flpdesigner.gui.canvas.painting.circles import inner_square
from flpdesigner.gui.canvas.painting.plan import pin_box
from tests.gui.canvas.hand import Hand


def centre(document, name):
    return pytest.approx((document.circles[name].x, document.circles[name].y), abs=0.05)


def test_a_dragged_circle_is_pinned_and_one_click_frees_it(qtbot, hand, document, circles):
    with qtbot.waitSignal(document.circles_wanted):
        hand.drag("Store", (13, 9))
    assert centre(document, "Store") == (13, 9)
    assert document.pinned_circles == {"Store"}
    with qtbot.waitSignal(document.circles_wanted):
        hand.click(
            pin_box(hand.space.viewport.box(inner_square(document.circles["Store"]))).center()
        )
    assert not document.pinned_circles
    assert document.undo_stack.count() == 0


def test_escape_puts_a_circle_back(hand, document, circles):
    hand.press("Store")
    hand.move((13, 9))
    hand.keys("Esc")
    hand.release()
    assert centre(document, "Store") == (5, 9)
    assert not document.pinned_circles


def test_keys_nudge_and_pin_circles(hand, document, circles):
    hand.keys("N", "Shift+Right", "N", "P")
    assert centre(document, "Dock") == (6.5, 3)
    assert document.pinned_circles == {"Dock", "Press"}


def test_the_circle_of_a_fixed_department_stays(qtbot, hand, document, shop, circles):
    document.edit("Pin", shop.with_pins({"Store": shop.layout["Store"]}))
    with qtbot.waitSignal(document.message):
        hand.drag("Store", (13, 9))
    assert centre(document, "Store") == (5, 9)


def test_a_circle_caught_during_the_animation_stays_where_it_is_put(qtbot, window):
    document, hand = window.document, Hand(window.panes.canvas)
    window.commands["circles"].trigger()
    qtbot.waitUntil(lambda: bool(hand.space.circles), timeout=60_000)
    hand.press("Store")
    name = hand.space.department_at(hand.space.shapes["Store"].centre)
    hand.move((16, 9))
    put = document.circles[name]
    qtbot.wait(60)
    hand.release()
    qtbot.waitUntil(lambda: window.solving.task is None, timeout=60_000)
    assert document.pinned_circles == {name}
    assert centre(document, name) == (put.x, put.y)
