from dataclasses import replace

import pytest
from PySide6.QtWidgets import QScrollArea

from flpdesigner.gui.panels import SitePanel
from flpdesigner.model import Facility, Region, Rows
from flpdesigner.model.edits import switch_mode
from tests.gui.panels.hands import click, fill_in, keys, press


@pytest.fixture
def panel(show):
    return show(SitePanel)


def test_the_form_is_filled_in_with_the_keyboard(panel, document, shop):
    panel.name.setFocus()
    keys("<Ctrl+A>Works\tOne\ntwo\t<Down>\t<Down>\t30\t14,5\t0.5\tday\t$\n")
    assert document.project == replace(
        shop,
        name="Works",
        notes="One\ntwo",
        unit="in",
        metric="euclidean",
        facility=Facility(30, 14.5),
        clearance=0.5,
        period="day",
        currency="$",
    )
    assert document.undo_stack.count() == 9
    document.undo_stack.setIndex(0)
    assert (panel.name.text(), panel.notes.toPlainText()) == ("Shop", "")


def test_a_mistake_stays_in_its_field_until_escape(panel, document, shop):
    fill_in(panel.floor_width, "-3")
    document.edit("Rename", replace(shop, name="Works"))
    assert panel.floor_width.text() == "-3"
    assert panel.floor_width.error.text() == "The floor width must be above 0, not -3."
    keys("<Esc>")
    assert (panel.floor_width.text(), panel.floor_width.error.isVisible()) == ("20", False)


def test_regions_are_typed_and_enter_the_balance(panel, document):
    click(panel.regions, 0, 0)
    keys("Lift\n16\n8\n4\n4\n")
    assert document.project.occupied == (Region(16, 8, 4, 4, "Lift"),)
    balance = "Departments 96 m², occupied 16 m²\nFloor 240 m²: 128 m² free (53%)"
    assert panel.balance.label.text() == balance


def test_a_floor_that_is_too_small_is_mended_by_the_suggestion(panel, document):
    fill_in(panel.floor_height, "4")
    assert panel.balance.label.text().endswith("16 m² too little")
    press(panel.suggest)
    assert document.project.facility == Facility(13, 9.3)
    assert panel.floor_height.text() == "9.3"


def test_the_building_shrinks_to_a_valid_layout_only(panel, document, shop, qtbot):
    document.open(replace(shop, occupied=(Region(19, 11, 1, 1),)))
    with qtbot.waitSignal(document.message) as said:
        press(panel.shrink)
    assert document.project.facility == Facility(18, 8)
    assert "1 occupied region" in said.args[0]
    fill_in(panel.floor_width, "17")
    assert not panel.shrink.isEnabled()


def test_row_mode_has_rows_pitch_and_hall_length(panel, document, line):
    document.open(line)
    assert not panel.floor_width.isVisible()
    fill_in(panel.hall_length, "20")
    fill_in(panel.row_count, "3")
    fill_in(panel.pitch, "4")
    assert (document.project.rows, document.project.facility) == (Rows(3, 4), Facility(20, 12))
    fill_in(panel.hall_length, "")
    assert document.project.facility is None
    fill_in(panel.row_count, "2.5")
    assert "whole number" in panel.row_count.error.text()


def test_a_mistake_does_not_outlive_its_mode(panel, document, shop):
    fill_in(panel.floor_width, "wide")
    document.edit("Switch", switch_mode(shop))
    assert not panel.floor_width.error.isVisible()


def test_the_form_fits_its_dock(panel):
    area = panel.findChild(QScrollArea)
    assert (area.horizontalScrollBar().maximum(), area.verticalScrollBar().maximum()) == (0, 0)
