from dataclasses import replace

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog

from flpdesigner.gui.panels import DepartmentsPanel
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.model import Department, Facility, Flow, Project, Rect, Rule
from tests.gui.panels.hands import (
    bubble,
    choose,
    click,
    double_click,
    keys,
    paste,
    select,
    shown,
)

NAME, AREA, WIDTH, HEIGHT, MAX_ASPECT, MIN_ASPECT, MIN_SIDE, MAY_TURN, PINNED, COLOUR = range(10)


@pytest.fixture
def table(show):
    return show(DepartmentsPanel).table


def test_a_plant_is_typed_with_the_keyboard_alone(table, document):
    document.open(Project(facility=Facility(40, 30), departments=()))
    keys("<Ctrl+Home>Dock\n60\nPaint\t80\t\t\t2\nPress\t\t8\n5\nOven\n3 x 2\n")
    assert document.project.departments == (
        Department("Dock", area=60, max_aspect=3),
        Department("Paint", area=80, max_aspect=2),
        Department("Press", width=8, height=5),
        Department("Oven", width=3, height=2),
    )
    assert table.current() == (4, NAME)


def test_a_name_alone_waits_for_its_area(table, document, shop):
    click(table, 4, NAME)
    keys("Oven\n")
    assert document.project == shop
    assert (shown(table, 4, NAME), table.current()) == ("Oven", (4, AREA))
    keys("9\n")
    assert document.project.department("Oven").area == 9
    assert document.undo_stack.count() == 1


def test_renaming_carries_through_and_keeps_the_selection(table, document, shop):
    document.open(replace(shop, rules=(Rule("left_of", "Dock", "Press"),)))
    click(table, 0, NAME)
    keys("Gate\t")
    assert document.project.flows[0] == Flow("Gate", "Press", 30)
    assert document.project.rules == (Rule("left_of", "Gate", "Press"),)
    assert document.report.valid
    assert document.selection == ("Gate",)


def test_deleting_carries_through_and_says_so(table, document, shop, qtbot):
    click(table, 0, NAME)
    with qtbot.waitSignal(document.message) as said:
        keys("<Del>")
    assert said.args == ["Deleted 1 department, 2 flows and 0 rules."]
    assert document.project.flows == (Flow("Press", "Paint", 20),)
    document.undo_stack.undo()
    assert document.project == shop
    assert shown(table, 0, NAME) == "Dock"


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        (NAME, "Press", "Another department is called 'Press'."),
        (AREA, "12o", "'12o' is not a number."),
        (AREA, "0", "The area must be above 0, not 0."),
        (MAX_ASPECT, "0.5", "The longest shape must be at least 1, not 0.5."),
        (MIN_ASPECT, "4", "The squarest shape, 4:1, is beyond the longest, 3:1."),
        (MIN_SIDE, "5", "A shorter side of 5 needs an area of at least 25."),
        (COLOUR, "bleu", "Write a colour like #4477aa or teal, not 'bleu'."),
    ],
)
def test_a_mistake_stays_beside_its_reason(table, document, shop, column, text, reason):
    click(table, 0, column)
    keys(f"{text}\n")
    assert document.project == shop
    assert (shown(table, 0, column), bubble(table)) == (text, reason)


@pytest.mark.parametrize(("text", "limit"), [("4:1\n", 4), ("2 : 5\n", 2.5), ("<Del>", None)])
def test_the_longest_shape_is_typed_as_a_ratio_or_deleted_for_good(table, document, text, limit):
    assert table.sheet.cell(Place(0, MAX_ASPECT)).text == "3:1"
    click(table, 0, MAX_ASPECT)
    keys(text)
    click(table, 0, AREA)
    keys("25\n")
    assert document.project.department("Dock") == Department("Dock", area=25, max_aspect=limit)


def test_area_and_fixed_size_take_each_others_place(table, document):
    click(table, 0, WIDTH)
    keys("8\n")
    assert document.project.department("Dock") == Department("Dock", None, 8, 3, max_aspect=3)
    click(table, 1, AREA)
    keys("30\n")
    assert document.project.department("Press") == Department("Press", area=30, max_aspect=3)
    click(table, 0, HEIGHT)
    keys("<Del>")
    assert document.project.department("Dock") == Department("Dock", area=24, max_aspect=3)


def test_an_edit_leaves_the_layout_stale(table, document):
    click(table, 0, AREA)
    keys("30\n")
    assert [v.message for v in document.report.violations] == ["Dock has area 24, not 30"]


def test_a_click_or_the_space_bar_ticks_a_box(table, document, shop):
    click(table, 1, MAY_TURN)
    assert not document.project.department("Press").rotatable
    select(table, (0, PINNED), (1, PINNED))
    keys("<Space>")
    assert document.project.pins == {name: shop.layout[name] for name in ("Dock", "Press")}


def test_a_department_without_a_place_cannot_be_pinned(table, document, shop):
    document.open(shop.with_layout(None))
    click(table, 0, PINNED)
    assert not document.project.pins
    assert "no place yet" in bubble(table)


def test_a_pin_follows_a_change_of_size(table, document, shop):
    document.open(shop.with_pins({"Dock": shop.layout["Dock"]}))
    click(table, 0, AREA)
    keys("96\n")
    assert document.project.pins["Dock"] == Rect(0, 0, 12, 8)


def test_a_colour_is_chosen_in_a_dialog_and_deleted(table, document):
    double_click(table, 0, COLOUR)
    dialog = table.findChild(QColorDialog)
    dialog.setCurrentColor(QColor("#112233"))
    dialog.accept()
    assert document.project.department("Dock").colour == "#112233"
    choose(table, "Delete")
    assert document.project.department("Dock").colour is None


def test_the_table_and_the_floor_share_one_selection(table, document):
    select(table, (1, AREA), (2, AREA))
    assert document.selection == ("Press", "Paint")
    document.select(["Store", "Dock"])
    assert table.selected_rows() == {0, 3}
    assert document.selection == ("Store", "Dock")


def test_the_names_stay_in_sight_while_scrolling(table):
    click(table, 0, COLOUR)
    assert table.down.repeats == NAME
    assert table.viewport().rect().contains(table.visualRect(table.currentIndex()))
    keys("<Home>")
    assert table.down.repeats is None


def test_a_list_sorted_elsewhere_is_matched_by_name(table, document, shop):
    click(table, 0, NAME)
    paste("Store\t11\nOven\t12\nDock\t13\n")
    areas = {d.name: d.area for d in document.project.departments}
    assert areas == {"Dock": 13, "Press": None, "Paint": 24, "Store": 11, "Oven": 12}
    assert document.project.flows == shop.flows


def test_an_area_that_contradicts_its_sides_is_marked(table, document):
    click(table, 4, NAME)
    paste("Oven\t6\t3\t2\nKiln\t7\t3\t2\n")
    assert document.project.department("Oven") == Department("Oven", width=3, height=2)
    assert bubble(table) == "3 × 2 is 6, not 7."


def test_row_mode_asks_for_lengths(table, document, line):
    document.open(line)
    assert [column.title for column in table.sheet.columns][:2] == ["Name", "Length"]
    assert shown(table, 2, 1) == "6"
    click(table, 3, NAME)
    keys("Drill\n2.5\n")
    assert document.project.department("Drill") == Department("Drill", length=2.5)
