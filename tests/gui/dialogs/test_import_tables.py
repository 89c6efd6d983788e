import threading

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QMessageBox

from flpdesigner.gui.dialogs.import_tables import ImportDialog
from flpdesigner.gui.files.project_files import empty_project
from flpdesigner.model import Facility, Flow
from tests.io.tables.reading import workbook

ROOMS = [["Name", "Area (sq ft)"], ["Saw", 40], ["Oven", 90]]
CHART = [[None, "Saw", "Oven"], ["Saw", None, 3], ["Oven", 1, None]]


@pytest.fixture
def wait(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)


@pytest.fixture
def importing(qtbot, document, tmp_path, wait):
    def importing(may_leave=lambda: True, **sheets):
        dialog = ImportDialog(None, document, may_leave)
        qtbot.addWidget(dialog)
        dialog.show()
        if sheets:
            (tmp_path / "R&D.xlsx").write_bytes(workbook(**sheets))
            dialog.add_files([tmp_path / "R&D.xlsx"])
            wait(dialog)
        return dialog

    return importing


def test_a_dropped_workbook_becomes_a_new_unsaved_project(window, document, tmp_path, wait):
    document.path = tmp_path / "shop.flp.json"
    (tmp_path / "plant.xlsx").write_bytes(workbook(Rooms=ROOMS, Trips=CHART))
    window.exchange.take([tmp_path / "plant.xlsx"])
    dialog = window.findChild(ImportDialog)
    wait(dialog)
    assert dialog.flows.model().rowCount() == 2
    dialog.import_button.click()
    assert (document.project.names, document.project.unit) == (("Saw", "Oven"), "ft")
    assert document.path is None
    assert not document.undo_stack.isClean()


def test_unsaved_work_can_hold_back_a_new_project(importing, document, shop):
    dialog = importing(may_leave=lambda: False, Rooms=ROOMS)
    dialog.import_button.click()
    assert dialog.isVisible()
    assert document.project == shop


def test_pasted_flows_join_the_open_project_as_one_step(importing, document, shop, wait):
    QGuiApplication.clipboard().setText("From\tTo\tTrips\npaint\tStore\t2,5\n")
    dialog = importing()
    dialog.paste()
    wait(dialog)
    dialog.import_button.click()
    assert document.project.flows == (*shop.flows, Flow("Paint", "Store", 2.5))
    assert document.project.facility == shop.facility
    document.undo_stack.undo()
    assert document.project == shop


def test_an_empty_project_takes_the_unit_of_the_tables_and_a_typed_floor(
    importing, document, qtbot
):
    document.open(empty_project())
    dialog = importing(Rooms=ROOMS)
    qtbot.keyClicks(dialog.settings.floor_width, "20")
    qtbot.keyClicks(dialog.settings.floor_height, "12,5")
    with qtbot.waitSignal(dialog.accepted, timeout=30_000):
        dialog.accept()
    assert (document.project.unit, document.project.facility) == ("ft", Facility(20, 12.5))


def test_a_click_on_a_heading_settles_a_role(importing, qtbot, wait):
    dialog = importing(Rooms=[["Name", "Area now", "Area planned"], ["Saw", 40, 55]])
    assert "could each be the area" in dialog.status.text()
    assert not dialog.import_button.isEnabled()
    cells = dialog.source_editors()[0].cells
    header = cells.horizontalHeader()
    spot = QPoint(header.sectionViewportPosition(2) + 20, 10)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    menu = cells.findChild(QMenu)
    next(action for action in menu.actions() if action.text() == "Area").trigger()
    menu.close()
    wait(dialog)
    assert dialog.imported.project.departments[0].area == 55
    assert "Not read" in cells.model().headerData(1, Qt.Orientation.Horizontal)


def test_the_sheet_the_kind_and_the_header_can_be_chosen(importing, wait):
    dialog = importing(May=CHART, June=[*CHART[:2], ["Oven", 7, None]])
    (editor,) = dialog.source_editors()
    editor.table.setCurrentIndex(1)
    wait(dialog)
    assert [flow.amount for flow in dialog.imported.project.flows] == [3, 7]
    editor.kind.set_value("closeness")
    assert dialog.editors.tabText(0) == "Closeness: R&&D.xlsx"
    editor.header_row.setValue(3)
    wait(dialog)
    assert "nothing below the header" in dialog.status.text()


def test_a_question_brings_up_the_setting_that_answers_it(importing, wait):
    dialog = importing(Rooms=[["Name", "Area"], ["Saw", "1,250"]])
    assert "cell B2" in dialog.status.text()
    assert dialog.settings.decimal.isVisible()
    assert not dialog.settings.gap.isVisible()
    dialog.settings.decimal.set_value("point")
    wait(dialog)
    assert dialog.imported.project.departments[0].area == 1250


def test_weights_can_be_edited(importing, qtbot):
    dialog = importing(Rel=[[None, "Saw", "Oven"], ["Saw", None, "E"], ["Oven", None, None]])
    qtbot.keyClicks(dialog.settings.weights["E"], "5")
    qtbot.waitUntil(lambda: dialog.imported.project.flows == (Flow("Saw", "Oven", 5, direct=True),))


def test_a_guessed_encoding_can_be_corrected(importing, tmp_path, wait):
    (tmp_path / "rooms.csv").write_bytes("Name,Area\nPrés,4".encode("cp1252"))
    dialog = importing()
    dialog.add_files([tmp_path / "rooms.csv"])
    wait(dialog)
    dialog.source_editors()[0].encoding.set_value("cp1251")
    wait(dialog)
    assert dialog.imported.project.names == ("Prйs",)


def test_a_file_that_cannot_be_read_is_named_and_a_table_can_be_removed(importing, tmp_path, wait):
    dialog = importing(Rooms=ROOMS)
    dialog.add_files([tmp_path / "absent.csv"])
    wait(dialog)
    assert "absent.csv" in dialog.findChild(QMessageBox).text()
    dialog.editors.tabCloseRequested.emit(0)
    assert not dialog.import_button.isEnabled()


def test_files_are_read_while_the_window_goes_on(importing, tmp_path, monkeypatch, wait):
    may_go_on, threads = threading.Event(), []

    def slow_read(*_):
        threads.append(threading.current_thread())
        assert may_go_on.wait(30)
        return workbook(Rooms=ROOMS)

    monkeypatch.setattr("flpdesigner.gui.dialogs.import_tables.read_bytes", slow_read)
    dialog = importing()
    dialog.add_files([tmp_path / "far.xlsx"])
    assert dialog.status.text() == "Reading far.xlsx…"
    assert not dialog.import_button.isEnabled()
    may_go_on.set()
    wait(dialog)
    assert dialog.imported.project.names == ("Saw", "Oven")
    assert threads != [threading.main_thread()]


def test_a_click_on_its_number_leaves_a_row_out_and_takes_it_in_again(importing, qtbot, wait):
    dialog = importing(Rooms=ROOMS)
    numbers = dialog.source_editors()[0].cells.verticalHeader()
    for names in (("Oven",), ("Saw", "Oven")):
        spot = QPoint(5, numbers.sectionViewportPosition(1) + 10)
        qtbot.mouseClick(numbers.viewport(), Qt.MouseButton.LeftButton, pos=spot)
        wait(dialog)
        assert dialog.imported.project.names == names


def test_a_ratings_are_offered_as_touch_rules(importing, wait):
    dialog = importing(Rel=[[None, "Saw", "Oven"], ["Saw", None, "A"], ["Oven", None, None]])
    assert dialog.settings.touch.isVisible()
    dialog.settings.touch.click()
    wait(dialog)
    assert [rule.kind for rule in dialog.imported.project.rules] == ["touch"]
    assert dialog.settings.touch_length.isVisible()


def test_routings_stay_products_and_the_overview_warns(importing, document):
    routes = [["Product", "Route"], ["Loaf", "Saw > Oven"]]
    dialog = importing(A=[*ROOMS, ["Lab", 90130]], B=routes, C=[["Product", "Demand"], ["Loaf", 7]])
    overview = dialog.results.overview.model()
    shown = [overview.index(0, column).data() for column in range(overview.columnCount())]
    assert shown == ["Area (ft²)", "3", "90,260", "40 (Saw)", "90,130 (Lab)"]
    assert "far from the rest: 90,130 (Lab)" in dialog.results.notices.item(0).text()
    dialog.import_button.click()
    assert [(p.places, p.volume) for p in document.project.products] == [(("Saw", "Oven"), 7)]
