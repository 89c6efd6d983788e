from dataclasses import replace

import pytest

from flpdesigner.gui.widgets import theme
from flpdesigner.model import Entrance, Rule, Zone

WITHIN = Rule("within", "Dock", zone="Crane")


@pytest.fixture
def crane(document, shop):
    dock = shop.layout["Dock"]
    zone = Zone("Crane", dock.x, dock.y, dock.width, dock.height)
    document.open(
        replace(shop, zones=(zone,), rules=(WITHIN,), entrances=[Entrance("Gate", 20, 9)])
    )
    return zone


def test_a_zone_is_drawn_named_moved_resized_and_deleted(hand, document, shop):
    hand.keys("Z")
    hand.drag((12, 7), (16, 10))
    hand.answer("Slab")
    assert document.project.zones == (Zone("Slab", 12, 7, 4, 3),)
    assert document.undo_stack.count() == 1
    hand.keys("V")
    hand.drag((14, 8), (15, 8))
    hand.drag((17, 10), (18, 11))
    assert document.project.zones == (Zone("Slab", 13, 7, 5, 4),)
    hand.keys("Del")
    assert document.project == shop


def test_a_filled_zone_is_taken_by_its_name_and_hides_no_department(hand, document, crane):
    hand.click((crane.x + 0.6, crane.rect.top - 0.3))
    hand.keys("F2")
    hand.answer("Hoist")
    assert document.project.rules == (replace(WITHIN, zone="Hoist"),)
    hand.click("Dock")
    assert document.selection == ("Dock",)


def test_the_menu_offers_each_new_kind(hand, document, crane):
    hand.choose("Dock", "Keep Within", "Crane")
    hand.choose("Dock", "Keep On Wall", "Any (outer wall)")
    hand.choose("Dock", "Keep Touching", "Press")
    hand.answer("2")
    hand.choose("Paint", "Keep Near", "Gate")
    hand.answer("9")
    assert document.project.rules == (
        Rule("on_wall", "Dock", wall="any"),
        Rule("touch", "Dock", "Press", length=2),
        Rule("near", "Paint", "Gate", 9),
    )


def test_a_rule_of_the_selection_is_marked_as_kept_or_broken(hand, document, shop):
    rules = Rule("on_wall", "Dock", wall="south"), Rule("on_wall", "Dock", wall="east")
    document.open(replace(shop, rules=rules))
    dock, palette = shop.layout["Dock"], theme.palette()
    east, south = (shop.facility.width, dock.y + 0.3), (dock.right - 0.7, 0)
    assert hand.colour(east) != palette.error
    hand.click("Dock")
    assert (hand.colour(south), hand.colour(east)) == (palette.good, palette.error)
