"""What all tables share, tried on the table of departments."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtGui import QAction, QInputMethodEvent
from PySide6.QtWidgets import QApplication

from flpdesigner.gui.panels import DepartmentsPanel, finish_typing
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.gui.panels.sheet.notes import FaultBar
from flpdesigner.gui.widgets import notation
from flpdesigner.model import Department, Facility, Project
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

OVEN = Department("Oven", 5, max_aspect=3)


@pytest.fixture
def panel(show):
    return show(DepartmentsPanel)


@pytest.fixture
def table(panel):
    return panel.table


def areas(document):
    return [department.area for department in document.project.departments]


def test_enter_returns_to_the_column_where_the_tabs_began(table):
    click(table, 0, 1)
    keys("\t\t\t2\n")
    assert table.current() == (1, 1)
    keys("<Backtab><Up>")
    assert table.current() == (0, 0)


def test_the_keyboard_can_leave_the_table(table):
    click(table, 1, 1)
    keys("<Ctrl+Tab>")
    assert not table.hasFocus()


def test_a_large_figure_far_down_widens_its_column(table, document):
    departments = [Department(f"D{i}", 1_234_567 if i == 90 else 1) for i in range(100)]
    document.open(Project(facility=Facility(9, 9), departments=departments))
    assert table.columnWidth(1) > table.fontMetrics().horizontalAdvance("1234567")


def test_arrow_keys_take_the_text_in_and_escape_does_not(table, document):
    click(table, 2, 1)
    keys("31<Down>32<Esc>")
    assert areas(document) == [24, None, 31, 24]


def test_f2_and_a_double_click_edit_the_text_that_is_there(table, document):
    click(table, 0, 1)
    keys("<F2><End>0\n")
    double_click(table, 2, 1)
    keys("<Home>1\n")
    assert areas(document) == [240, None, 124, 24]


def test_looking_at_a_cell_changes_nothing(table, document):
    click(table, 1, 1)  # The area that follows from a fixed size.
    keys("<F2>\n")
    assert document.undo_stack.count() == 0


def test_clicking_away_or_saving_takes_the_text_in(table, document):
    click(table, 0, 1)
    keys("31")
    click(table, 2, 1)
    keys("32")
    finish_typing()
    assert areas(document) == [31, None, 32, 24]


def test_typing_survives_a_result_that_arrives_meanwhile(table, document, shop):
    click(table, 0, 1)
    keys("3")
    document.edit("Optimise", shop.with_layout(None))
    keys("1\n")
    assert areas(document)[0] == 31
    assert document.project.layout is None


def test_composed_letters_start_the_typing(table, document):
    click(table, 0, 0)
    composed = QInputMethodEvent()
    composed.setCommitString("倉庫")
    QApplication.sendEvent(table, composed)
    keys("\n")
    assert document.project.names[0] == "倉庫"


def test_a_window_shortcut_does_not_take_a_key_from_the_table(panel, table, document):
    shortcut = QAction(panel)
    shortcut.setShortcuts(["R", "Del"])
    panel.addAction(shortcut)
    click(table, 0, 0)
    keys("ramp\n<Del>")
    assert document.project.names == ("ramp", "Paint", "Store")


def test_typing_fills_all_selected_rows_in_one_step(table, document):
    select(table, (0, 1), (3, 1))
    keys("20\n")
    assert areas(document) == [20] * 4
    assert document.undo_stack.count() == 1


def test_fill_down_and_one_pasted_value_fill_the_selection(table, document):
    select(table, (0, 1), (2, 1))
    paste("7\r\n")
    assert areas(document) == [7, 7, 7, 24]
    select(table, (2, 1), (3, 1))
    keys("<Ctrl+D>")
    assert areas(document) == [7] * 4


def test_a_paste_grows_the_table_in_one_step(table, document, shop):
    click(table, 4, 0)
    paste('Oven\t12,5\r\n"Kiln ""2"""\t1 200\r\n\t\r\nYard\t1,234.5\r\n')
    assert document.project.names[4:] == ("Oven", 'Kiln "2"', "Yard")
    assert areas(document)[4:] == [12.5, 1200, 1234.5]
    document.undo_stack.undo()
    assert document.project == shop


def test_a_bad_line_of_a_paste_keeps_its_place_until_mended(panel, table, document):
    click(table, 4, 0)
    paste("Oven\t12\nKiln\tbig\nYard\t30\n")
    assert document.project.names[4:] == ("Oven", "Yard")
    bar = panel.findChild(FaultBar)
    assert bar.label.text() == "1 cell not taken in"
    press(bar.next)
    keys("9\n")
    assert document.project.names[4:] == ("Oven", "Kiln", "Yard")
    assert bar.isHidden()


def test_undoing_a_paste_takes_its_bad_lines_along(table, document):
    click(table, 4, 0)
    paste("Oven\t12\nKiln\tbig\n")
    document.undo_stack.undo()
    assert table.sheet.rowCount() == 5


def test_names_and_areas_are_pasted_one_column_at_a_time(table, document):
    click(table, 4, 0)
    paste("Oven\nKiln\n")
    click(table, 4, 1)
    paste("5\n6\n")
    assert document.project.departments[4:] == (OVEN, Department("Kiln", 6, max_aspect=3))


@pytest.mark.parametrize(
    "text",
    [
        "Area (m²)\tname\n5\tOven",
        "Abteilung\tFläche\nOven\t5",
        "Max aspect\tArea\tName\n3\t5\tOven",
    ],
)
def test_pasted_headings_are_not_data(table, document, text):
    click(table, 4, 0)
    paste(text)
    assert document.project.departments[4:] == (OVEN,)
    assert not list(table.sheet.faults())


def test_a_block_that_is_too_wide_is_refused_whole(table, document, shop):
    click(table, 0, 10)
    paste("red\t1\n")
    assert document.project == shop
    assert "has 2 columns, but" in bubble(table)


def test_copy_cut_and_copy_with_headings(table, document):
    select(table, (0, 0), (1, 2))
    keys("<Ctrl+C>")
    assert clipboard() == "Dock\t24\t\nPress\t24\t6\n"
    choose(table, "Copy with headings")
    assert clipboard().startswith("Name\tArea\tWidth\nDock")
    click(table, 0, 4)
    keys("<Ctrl+X>")
    assert (clipboard(), document.project.departments[0].max_aspect) == ("3\n", None)


def test_a_copied_table_pastes_into_an_empty_project(table, document, shop):
    first = Department('=A1 & "<b>"\tx', 1 / 8, max_aspect=5, min_aspect=1.5, colour="#112233")
    departments = (first, replace(shop.departments[1], rotatable=False))
    document.open(Project(facility=Facility(9, 9), departments=departments))
    click(table, 0, 0)
    keys("<Ctrl+A><Ctrl+C>")
    document.open(Project(facility=Facility(9, 9), departments=()))
    click(table, 0, 0)
    keys("<Ctrl+V>")
    assert document.project.departments == departments


def test_a_mistake_does_not_hold_up_its_row_and_escape_discards_it(table, document):
    click(table, 0, 1)
    keys("x\t\t\t2\n")
    assert (document.project.departments[0].max_aspect, shown(table, 0, 1)) == (2, "x")
    keys("<Up>")
    assert bubble(table) == "'x' is not a number."
    keys("<Esc>")
    assert (shown(table, 0, 1), bubble(table)) == ("24", None)


def test_a_mistake_follows_its_row_but_not_into_another_project(table, document, shop):
    click(table, 2, 1)
    keys("x\n")
    document.edit("Reorder", replace(shop, departments=shop.departments[::-1]))
    assert shown(table, 1, 1) == "x"
    document.open(shop)
    assert not list(table.sheet.faults())


def test_sorting_is_an_edit(table, document):
    click(table, 0, 0)
    choose(table, "Sort by Name, descending")
    assert document.project.names == ("Store", "Press", "Paint", "Dock")


def test_a_hidden_table_does_no_work_and_catches_up(panel, table, document, shop, qtbot):
    panel.hide()
    with qtbot.assertNotEmitted(table.sheet.refreshed):
        document.edit("Add", replace(shop, departments=(*shop.departments, Department("Oven", 5))))
    panel.show()
    assert shown(table, 4, 0) == "Oven"


def test_numbers_use_the_systems_decimal_comma(monkeypatch):
    monkeypatch.setattr(notation, "_decimal_comma", lambda: True)
    assert notation.value_text(1.234) == "1,234"
    assert (notation.read_number("1,234"), notation.read_number("1.5")) == (1.234, 1.5)


def test_any_typing_undoes_to_the_start(table, document, shop):
    words = st.sampled_from(["", "Dock", "Oven", "0", "2", "30", "2x3", "-1", "yes", "1e99", "red"])
    places = st.builds(Place, st.integers(0, 5), st.integers(0, 9))

    @settings(max_examples=60)
    @given(st.lists(st.dictionaries(places, words, max_size=6), max_size=4))
    def run(edits):
        document.open(shop)
        for texts in edits:
            table.sheet.write(texts)
            records = tuple(row.record for row in table.sheet.rows if row.record)
            assert records == document.project.departments
            assert all(row.record or row.faults for row in table.sheet.rows)
        document.undo_stack.setIndex(0)
        assert document.project == shop

    run()
