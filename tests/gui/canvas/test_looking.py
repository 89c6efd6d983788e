"""Selecting, zooming and panning."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from flpdesigner.gui.canvas.items import RegionItem
from tests.gui.canvas.hand import CTRL, MIDDLE, SHIFT


def test_clicks_select_add_remove_and_clear(hand, document):
    hand.click("Paint")
    hand.click("Dock", SHIFT)
    assert document.selection == ("Paint", "Dock")
    hand.click("Paint", CTRL)
    assert document.selection == ("Dock",)
    hand.click((15, 10))
    assert document.selection == ()
    assert document.undo_stack.count() == 0


def test_a_band_selects_what_it_touches(hand, document):
    hand.drag((17, 9), (11, 3))
    assert document.selection == ("Press", "Paint")


def test_the_keyboard_reaches_every_department_and_region(hand, document, lift):
    hand.keys("N", "N", "Shift+N")
    assert document.selection == ("Press", "Paint")
    hand.keys("N", "N")
    assert (document.selection, hand.space.item) == ((), RegionItem(0))
    hand.keys("B")
    assert (document.selection, hand.space.item) == (("Store",), None)
    hand.keys("Ctrl+A")
    assert document.selection == document.project.names
    hand.keys("Esc")
    assert document.selection == ()


def test_the_wheel_zooms_at_the_pointer_and_fit_goes_back(hand):
    fitted, pixel = hand.space.viewport, QPointF(hand.pixel((5, 7)))
    hand.wheel(pixel, 3)
    assert hand.space.viewport.scale == pytest.approx(fitted.scale * 1.2**3)
    assert hand.space.viewport.point(pixel) == pytest.approx(fitted.point(pixel))
    hand.keys("Ctrl+0")
    assert hand.space.viewport == fitted


@pytest.mark.parametrize("notches", [-400, 400])
def test_the_zoom_is_bounded_and_still_paints(hand, document, lift, notches):
    fitted = hand.space.viewport.scale
    document.select(["Dock"])
    hand.wheel((15, 9), notches)
    assert hand.space.viewport.scale / fitted == pytest.approx(500 if notches > 0 else 0.1)
    assert not hand.surface.grab().isNull()


@pytest.mark.parametrize("way", ["middle button", "space", "tool"])
def test_panning_moves_the_view_and_nothing_else(hand, document, way):
    start = QPointF(hand.pixel("Press"))
    if way == "middle button":
        hand.drag(start, start + QPointF(50, -30), button=MIDDLE)
    else:
        QTest.keyPress(hand.surface, Qt.Key.Key_Space) if way == "space" else hand.keys("H")
        hand.drag(start, start + QPointF(50, -30))
    assert QPointF(hand.pixel("Press")) == start + QPointF(50, -30)
    assert document.undo_stack.count() == 0


def test_arrows_pan_while_nothing_is_selected(hand):
    before = hand.pixel("Dock")
    hand.keys("Right")
    assert hand.pixel("Dock").x() < before.x()


def test_opening_a_project_fits_it(hand, document, shop):
    fitted = hand.space.viewport
    hand.wheel((1, 1), 5)
    document.open(shop)
    assert hand.space.viewport == fitted
