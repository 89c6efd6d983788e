from dataclasses import replace

from PySide6.QtWidgets import QApplication

from flpdesigner.gui.panels import RulesPanel, SitePanel
from flpdesigner.model import Entrance, Region, Rule, Zone
from tests.gui.panels.hands import click, keys

CRANE = Zone("Crane", 0, 0, 9, 6)


def test_the_new_kinds_are_typed_as_sentences(show, document, shop):
    document.open(replace(shop, zones=[CRANE], entrances=[Entrance("Gate", 0, 3)]))
    click(show(RulesPanel).table, 0, 0)
    keys("do\nwi\ncr\n" + "do\nto\npr\n2\n" + "pa\nne\nga\n30\n" + "st\non\nan\n")
    assert document.project.rules == (
        Rule("within", "Dock", zone="Crane"),
        Rule("touch", "Dock", "Press", length=2),
        Rule("near", "Paint", "Gate", 30),
        Rule("on_wall", "Store", wall="any"),
    )


def test_a_zone_that_is_renamed_in_the_table_keeps_its_rules(show, document, shop):
    document.open(replace(shop, zones=[CRANE], rules=[Rule("within", "Dock", zone="Crane")]))
    panel = show(SitePanel)
    panel.lists.setCurrentIndex(1)
    click(panel.zones, 0, 0)
    keys("Hoist\n")
    assert document.project.rules == (Rule("within", "Dock", zone="Hoist"),)


def test_a_column_grid_replaces_the_last_and_spares_other_regions(show, document, shop):
    lift, stray = Region(14, 4, 2, 2, "Lift"), Region(1, 1, 1, 1, kind="column")
    document.open(replace(shop, occupied=[lift, stray]))
    show(SitePanel).column_grid.click()
    dialog = QApplication.activeModalWidget()
    along_x, along_y = dialog.fields["spacing"]
    along_y.setText("0.1")
    assert dialog.error.text() == "The columns must be smaller than their spacing."
    along_x.setText("7,5")
    along_y.setText("5")
    assert dialog.outcome.text() == "3 columns, in place of the 1 without a name."
    dialog.accept()
    corners = (7.3, 4.8), (7.3, 9.8), (14.8, 9.8)
    columns = (Region(x, y, 0.4, 0.4, kind="column") for x, y in corners)
    assert document.project.occupied == (lift, *columns)
