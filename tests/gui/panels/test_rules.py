from dataclasses import replace

import pytest

from flpdesigner.gui.panels import RulesPanel
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.model import Rule
from tests.gui.panels.hands import bubble, click, keys


@pytest.fixture
def panel(show):
    return show(RulesPanel)


def test_each_kind_of_rule_is_typed_as_a_sentence(panel, document):
    click(panel.table, 0, 0)
    keys("do\nl\npr\n" + "st\nab\ndo\n" + "do\non\nw\n" + "pa\nap\nst\n2\n")
    assert document.project.rules == (
        Rule("left_of", "Dock", "Press"),
        Rule("below", "Dock", "Store"),
        Rule("on_wall", "Dock", wall="west"),
        Rule("apart", "Paint", "Store", 2),
    )
    assert panel.summary.text() == "4 rules"


def test_a_change_of_kind_asks_for_what_it_needs(panel, document, shop):
    document.open(replace(shop, rules=(Rule("apart", "Dock", "Paint", 2),)))
    click(panel.table, 0, 1)
    keys("on\n")
    assert panel.table.current() == (0, 2)
    keys("n\n")
    assert document.project.rules == (Rule("on_wall", "Dock", wall="north"),)
    assert panel.summary.text() == "1 rule, 1 not kept yet"


def test_a_lock_takes_no_distance(panel, document, shop):
    document.open(replace(shop, rules=(Rule("left_of", "Dock", "Paint"),)))
    click(panel.table, 0, 3)
    keys("2\n")
    assert bubble(panel.table) == "“left of” takes no distance."


def test_contradicting_rules_are_marked_with_the_reason(panel, document, shop):
    document.open(replace(shop, rules=(Rule("left_of", "Dock", "Press"),)))
    click(panel.table, 1, 0)
    keys("pr\nl\ndo\n")
    cell = panel.table.sheet.cell(Place(0, 0))
    assert (cell.ink, cell.tip) == ("error", document.conflict.message)
    keys("<Up><Del>")
    assert panel.table.sheet.cell(Place(0, 0)).ink == "text"
