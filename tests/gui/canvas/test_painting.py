"""What the floor looks like, read back from its pixels."""

import base64
from dataclasses import replace

import pytest
from PySide6.QtCore import QBuffer, QPointF, QSize
from PySide6.QtGui import QColor, QImage

from flpdesigner.gui.canvas import LayoutView, thumbnail
from flpdesigner.gui.canvas.tooltips import tooltip_at
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing import style
from flpdesigner.model import Facility, Rect, Rule, Underlay
from flpdesigner.model.parts import Moves

IN_STORE = (1, 7)
BETWEEN_GRID_LINES = (15.25, 9.25)


def fill(project, name):
    return style.department_swatches(project, theme.palette())[name].fill


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_the_colours_are_those_of_the_exports(hand, shop, mode):
    hand.colour(IN_STORE)
    theme.apply(mode)
    assert hand.colour(IN_STORE) == fill(shop, "Store")
    assert hand.colour(BETWEEN_GRID_LINES) == getattr(style, mode.upper()).floor


def test_a_stale_layout_fades_and_its_culprit_is_marked(hand, document, shop):
    document.edit("Shrink", replace(shop, facility=Facility(17, 12)))
    assert hand.colour(IN_STORE) != fill(shop, "Store")
    assert hand.surface.faults.marked == {"Paint"}


def test_a_conflict_is_marked_even_where_no_rule_is_broken_yet(hand, document, shop):
    cycle = [Rule("left_of", *pair) for pair in (("Dock", "Press"), ("Press", "Dock"))]
    document.open(replace(shop, rules=cycle, layout=None))
    assert hand.surface.faults.marked == {"Dock", "Press"}


def test_a_highlight_lights_up_its_pair(hand, document):
    document.set_highlight(["Store", "Paint"])
    inside = QPointF(hand.pixel((3, 8))) + QPointF(0, 2)
    assert hand.colour(inside) == theme.palette().highlight


def test_selecting_brings_out_a_departments_flows(hand, document):
    before = QColor(hand.colour((7.4, 2)))
    document.select(["Dock"])
    assert QColor(hand.colour((7.4, 2))).saturation() > before.saturation() + 80


@pytest.mark.parametrize("key", ["C", "Shift+C", "Shift+V", "G", "L", "Y"])
def test_each_layer_is_switched_on_and_off(hand, key):
    before = hand.surface.grab().toImage()
    hand.keys(key)
    assert hand.surface.grab().toImage() != before
    hand.keys(key)
    assert hand.surface.grab().toImage() == before


def test_move_arrows_have_a_switch(hand, document, shop, better):
    document.open(replace(shop, baseline=better, moves=Moves(most=1)))
    with_arrows = hand.surface.grab().toImage()
    hand.keys("Shift+M")
    assert hand.surface.grab().toImage() != with_arrows


def test_an_underlay_image_lies_the_right_way_up(hand, document, shop):
    image, buffer = QImage(8, 8, QImage.Format.Format_RGB32), QBuffer()
    image.fill("#0000ff")
    for x in range(8):
        for y in range(4):
            image.setPixelColor(x, y, "#ff0000")
    image.save(buffer, "PNG")
    encoded = base64.b64encode(buffer.data().data()).decode()
    underlay = Underlay(image=encoded, place=Rect(10, 6, 8, 6), opacity=1)
    document.open(replace(shop, underlay=underlay))
    assert (hand.colour((14, 11)), hand.colour((14, 7))) == ("#ff0000", "#0000ff")
    hand.keys("U")
    assert hand.colour(BETWEEN_GRID_LINES) == theme.palette().floor


def test_underlay_lines_are_drawn_even_if_its_image_is_damaged(hand, document, shop):
    plain = hand.colour(BETWEEN_GRID_LINES)
    lines = (((10, 9.25), (20, 9.25)),)
    document.open(replace(shop, underlay=Underlay(lines, "é?", Rect(0, 0, 1, 1), opacity=1)))
    near = QPointF(hand.pixel(BETWEEN_GRID_LINES))
    assert {hand.colour(near + QPointF(0, dy)) for dy in (-1, 0)} != {plain}


def test_an_aisle_runs_between_the_rows(hand, line):
    assert hand.colour((2, 3.2)) == theme.palette().aisle


def test_a_long_line_is_drawn_tall_enough_to_grab(hand, document, line):
    document.open(replace(document.project, facility=Facility(2000, 6)))
    assert hand.space.viewport.box(document.project.layout["Saw"]).height() > 40


def test_the_tooltip_gives_size_rules_and_faults(hand, document, shop):
    document.open(replace(shop, rules=[Rule("on_wall", "Dock", wall="north")]))
    assert tooltip_at(hand.space, hand.surface.faults, QPointF(hand.pixel("Dock"))).split("\n") == [
        "Dock",
        "24 m², 6 × 4 m",
        "Rule: Dock on the north wall",
        "Fault: broken rule: Dock on the north wall",
    ]


def test_a_thumbnail_is_sharp_on_a_dense_screen(qapp, shop):
    picture = thumbnail(shop, shop.layout, QSize(104, 64), 2)
    assert (picture.size(), picture.devicePixelRatio()) == (QSize(208, 128), 2)
    assert picture.toImage().pixelColor(30, 110).name() == fill(shop, "Dock")


def test_a_view_ignores_rectangles_of_departments_that_are_gone(qtbot, shop):
    view = LayoutView(shop, shop.layout.with_rects({"Gone": Rect(50, 50, 1, 1)}))
    qtbot.addWidget(view)
    view.resize(416, 256)
    assert view.grab().toImage().pixelColor(15, 240).name() == fill(shop, "Dock")
