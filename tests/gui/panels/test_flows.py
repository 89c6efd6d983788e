from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from flpdesigner.gui.panels import FlowsPanel
from flpdesigner.gui.panels.flow_sheets import FlowList
from flpdesigner.gui.panels.sheet.editor import completions
from flpdesigner.model import Department, Facility, Flow, Project
from tests.gui.panels.hands import (
    bubble,
    choose,
    click,
    clipboard,
    double_click,
    keys,
    paste,
    press,
    select,
    shown,
)


@pytest.fixture
def panel(show):
    return show(FlowsPanel)


@pytest.fixture
def matrix(panel):
    press(panel.as_matrix)
    return panel.matrix


def test_names_complete_as_they_are_typed(panel, document):
    click(panel.table, 3, 0)
    keys("pa\nst\n5\ns\tp<Down>\t6\t2\n")
    assert document.project.flows[3:] == (Flow("Paint", "Store", 5), Flow("Store", "Paint", 6, 2))


def test_the_completions_never_take_the_keyboard(panel, document):
    click(panel.table, 0, 1)
    keys("st")
    assert panel.table.editor().offers.isVisible()
    assert QApplication.activePopupWidget() is None
    click(panel.table, 2, 2)
    assert document.project.flows[0].target == "Store"


def test_an_exact_name_comes_before_longer_ones():
    names = ["Repack", "Packing", "Pack", "Dock"]
    assert completions("pack", names) == ["Pack", "Packing", "Repack"]


def test_a_name_is_picked_from_the_list_with_the_mouse(panel, document):
    double_click(panel.table, 0, 1)
    popup = panel.table.editor().offers
    at = popup.visualRect(popup.model().index(1, 0)).center()
    QTest.mouseClick(popup.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert document.project.flows[0] == Flow("Dock", "Paint", 30)
    assert not popup.isVisible()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Piant", "There is no department 'Piant' (did you mean 'Paint'?)"),
        ("Dock", "A flow needs two different departments."),
    ],
)
def test_a_wrong_name_is_kept_and_explained(panel, document, shop, text, reason):
    click(panel.table, 0, 1)
    keys(f"{text}\n")
    assert document.project == shop
    assert (shown(panel.table, 0, 1), bubble(panel.table)) == (text, reason)


def test_a_wrong_name_does_not_shift_what_is_typed_after_it(panel, document):
    click(panel.table, 3, 0)
    keys("Piant\nst\n5\npr\np\n6\n")
    assert [shown(panel.table, 3, column) for column in range(3)] == ["Piant", "Store", "5"]
    assert document.project.flows[3:] == (Flow("Press", "Paint", 6),)


def test_a_list_is_pasted_whatever_its_letter_case(panel, document):
    click(panel.table, 3, 0)
    paste("From\tTo\tAmount\nSTORE \tpaint\t4\nPaint\tDock\t5\n")
    assert document.project.flows[3:] == (Flow("Store", "Paint", 4), Flow("Paint", "Dock", 5))


def test_a_row_lights_up_its_flow_on_the_floor(panel, document):
    click(panel.table, 1, 2)
    assert document.highlight == ("Press", "Paint")
    panel.as_list.setFocus()
    assert document.highlight == ()


def test_the_buttons_add_and_delete_rows(panel, document, shop):
    select(panel.table, (0, 2), (1, 2))
    press(panel.delete)
    assert document.project.flows == shop.flows[2:]
    press(panel.add)
    assert panel.table.current() == (1, 0)


def test_the_matrix_adds_changes_and_removes_flows(matrix, document, shop):
    document.open(replace(shop, flows=(Flow("Dock", "Press", 30, 2), *shop.flows[1:])))
    click(matrix, 0, 1)
    keys("31\t7\t0\n")
    assert document.project.flows == (
        Flow("Dock", "Press", 31, 2),
        Flow("Press", "Paint", 20),
        Flow("Dock", "Paint", 7),
    )


def test_a_cell_of_several_flows_shows_their_sum_and_keeps_their_unit_costs(matrix, document, shop):
    project = replace(shop, flows=(*shop.flows, Flow("Dock", "Press", 5, 3)))
    document.open(project)
    assert shown(matrix, 0, 1) == "35"
    click(matrix, 0, 1)
    keys("40\n")
    assert document.project == project
    assert "different unit costs" in bubble(matrix)


def test_a_chart_is_pasted_by_position_in_one_step(matrix, document, shop):
    click(matrix, 0, 0)
    paste("-\t1\t\t\n2\t-\t0\t?\n")
    assert document.project.flows == (Flow("Dock", "Press", 1), Flow("Press", "Dock", 2))
    assert shown(matrix, 1, 3) == "?"
    document.undo_stack.undo()
    assert (document.project, shown(matrix, 1, 3)) == (shop, "")


def test_a_chart_with_headings_is_pasted_by_name(matrix, document, shop):
    click(matrix, 3, 3)
    paste("From/To\tpaint\tDock\nStore\t1\t2\n")
    assert document.project.flows[3:] == (Flow("Store", "Paint", 1), Flow("Store", "Dock", 2))


def test_a_whole_chart_goes_to_a_spreadsheet_and_back(matrix, document, shop):
    click(matrix, 0, 0)
    keys("<Ctrl+A>")
    choose(matrix, "Copy with headings")
    assert clipboard().startswith("\tDock\tPress\tPaint\tStore\nDock\t\t30\t\t10\n")
    choose(matrix, "Delete")
    assert document.project.flows == ()
    choose(matrix, "Paste")
    assert set(document.project.flows) == set(shop.flows)


@pytest.mark.parametrize(
    ("text", "reason"),
    [("1\t2\n", "has 1 × 2 cells"), ("\tDock\tOven\nPaint\t1\t2\n", "no department 'Oven'")],
)
def test_a_chart_that_does_not_fit_changes_nothing(matrix, document, shop, text, reason):
    click(matrix, 0, 3)
    paste(text)
    assert document.project == shop
    assert reason in bubble(matrix)


def test_a_long_list_paints_only_what_is_in_sight(panel, document, monkeypatch):
    departments = [Department(f"D{i}", 1) for i in range(300)]
    flows = [Flow(f"D{i % 300}", f"D{i // 300}", i) for i in range(20_000)]
    document.open(Project(facility=Facility(20, 20), departments=departments, flows=flows))
    asked = []
    original = FlowList.cell
    monkeypatch.setattr(FlowList, "cell", lambda *args: asked.append(1) or original(*args))
    click(panel.table, 19_999, 2)
    keys("5\n")
    assert document.project.flows[-1].amount == 5
    assert 0 < len(asked) < 2000
    document.select(["D7", "D9"])
    assert panel.table.rowAt(0) == 7 * 300 + 9
