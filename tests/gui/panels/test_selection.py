import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QColorDialog

from flpdesigner.gui.panels import SelectionPanel
from flpdesigner.model import Rect
from tests.gui.panels.hands import fill_in, keys, press


@pytest.fixture
def panel(show, document):
    document.select(["Dock"])
    return show(SelectionPanel)


def tick(box):
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(6, box.height() // 2))


def test_it_follows_the_selection(panel, document):
    assert [panel.fields[key].text() for key in ("name", "area", "width")] == ["Dock", "24", ""]
    document.select(["Press"])
    assert (panel.fields["width"].text(), panel.fields["max_aspect"].isVisible()) == ("6", False)
    document.select([])
    assert panel.hint.isVisible()


def test_a_new_name_keeps_the_selection_and_the_keyboard(panel, document):
    fill_in(panel.fields["name"], "Gate")
    assert (document.selection, document.project.flows[0].source) == (("Gate",), "Gate")
    assert panel.fields["name"].hasFocus()


def test_a_value_goes_to_all_selected_departments_in_one_step(panel, document):
    document.select(["Dock", "Press", "Paint"])
    assert panel.fields["max_aspect"].placeholderText() == "mixed"
    fill_in(panel.fields["area"], "20")
    assert [d.area for d in document.project.departments] == [20, 20, 20, 24]
    assert document.undo_stack.count() == 1


def test_a_mistake_is_kept_beneath_its_field(panel, document, shop):
    fill_in(panel.fields["name"], "Paint")
    assert document.project == shop
    assert panel.fields["name"].error.text() == "Another department is called 'Paint'."


def test_half_typed_text_goes_to_the_department_it_was_meant_for(panel, document):
    panel.fields["area"].setFocus()
    keys("<Ctrl+A>30")
    document.select(["Paint"])
    assert [d.area for d in document.project.departments] == [30, None, 24, 24]
    assert document.selection == ("Paint",)


def test_pinning_a_mixed_selection_pins_all(panel, document):
    tick(panel.flags["pinned"])
    document.select(["Dock", "Press"])
    tick(panel.flags["pinned"])
    assert set(document.project.pins) == {"Dock", "Press"}
    tick(panel.flags["pinned"])
    assert not document.project.pins


def test_a_typed_position_pins_the_department_there(panel, document):
    fill_in(panel.bottom, "8")
    assert document.project.pins == {"Dock": Rect(0, 8, 6, 4)}
    assert document.report.valid


def test_a_position_off_the_floor_is_refused(panel, document, shop):
    fill_in(panel.left, "15")
    assert document.project == shop
    assert panel.left.error.text() == "To stay on the floor, x must be from 0 to 14."


def test_a_machine_is_sent_to_another_row(panel, document, line):
    document.open(line)
    document.select(["Lathe"])
    fill_in(panel.row, "2")
    assert document.project.pins == {"Lathe": Rect(6, 3, 5, 3)}
    fill_in(panel.row, "3")
    assert panel.row.error.text() == "The row must be a whole number from 1 to 2."


def test_a_colour_is_chosen(panel, document):
    press(panel.colour)
    dialog = panel.findChild(QColorDialog)
    dialog.setCurrentColor(QColor("#112233"))
    dialog.accept()
    assert document.project.department("Dock").colour == "#112233"


def test_during_a_search_the_size_is_as_live_as_the_position(panel, document, shop):
    document.set_preview(shop.layout.with_rects({"Dock": Rect(1, 2, 8, 3)}))
    panel.refresh()
    assert (panel.left.text(), panel.fields["width"].placeholderText()) == ("1", "8")
