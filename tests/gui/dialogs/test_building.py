import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from flpdesigner.gui.dialogs import building
from flpdesigner.gui.dialogs.building import BuildingDialog, run_building_import
from flpdesigner.model import Facility
from tests.io.building.drawings import as_bytes, box, hall
from tests.io.building.models import works
from tests.io.building.plans import DOOR, GATE, Plan, wall


@pytest.fixture
def settle(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)


@pytest.fixture
def opened(window, document, tmp_path, settle):
    def opened(data):
        (tmp_path / "hall.dxf").write_bytes(data)
        run_building_import(window, document, tmp_path / "hall.dxf")
        dialog = window.findChild(BuildingDialog)
        settle(dialog)
        return dialog

    return opened


@pytest.fixture
def click(qtbot, settle):
    def click(dialog, x, y, button=Qt.MouseButton.LeftButton):
        spot = dialog.preview.on_screen((1000 * x, 1000 * y)).toPoint()
        qtbot.mouseClick(dialog.preview, button, pos=spot)
        settle(dialog)
        dialog.preview.repaint()

    return click


def test_the_unit_is_asked_for_and_the_import_is_one_step(opened, settle, document, shop):
    dialog = opened(hall(units=0))
    assert not dialog.import_button.isEnabled()
    dialog.form.unit.set_value("mm")
    settle(dialog)
    assert len(dialog.building.occupied) == 3
    dialog.form.obstacles.item(0).setCheckState(Qt.CheckState.Unchecked)
    settle(dialog)
    dialog.preview.repaint()
    dialog.import_button.click()
    project = document.project
    assert (project.facility, len(project.occupied)) == (Facility(40, 30), 1)
    assert project.underlay.lines
    document.undo_stack.undo()
    assert document.project == shop


def test_a_damaged_drawing_changes_nothing(window, document, shop, tmp_path, qtbot):
    (tmp_path / "hall.dxf").write_bytes(hall()[:500])
    run_building_import(window, document, tmp_path / "hall.dxf")
    qtbot.waitUntil(lambda: window.findChild(QMessageBox) is not None, timeout=30_000)
    assert "hall.dxf" in window.findChild(QMessageBox).text()
    assert document.project == shop


def test_the_drawing_is_read_off_the_windows_thread(opened, monkeypatch):
    threads, read = [], building.read_building_file
    monkeypatch.setattr(
        building,
        "read_building_file",
        lambda *a: threads.append(threading.current_thread()) or read(*a),
    )
    assert opened(hall()).building
    assert threads and threading.main_thread() not in threads


def test_a_click_chooses_the_hall_and_another_an_entrance(opened, click, settle, document):
    plan = Plan().loops(wall(DOOR, GATE, inner=[(9.9, 0, 10.1, 20)])).loop(box(40, 0, 32, 20))
    dialog = opened(as_bytes(plan.document))
    assert dialog.import_button.text() == "&Import Anyway"
    click(dialog, 20, 10)
    assert (dialog.building.facility, len(dialog.building.occupied)) == (Facility(30, 20), 1)
    click(dialog, 30, 8.5)
    dialog.form.inner_walls.click()
    settle(dialog)
    dialog.import_button.click()
    assert document.project.entrance_points == {"Entrance 2": (30, 8.5)}
    assert [(r.name, r.x, r.width) for r in document.project.occupied] == [("Exit", 14, 1)]


def test_an_outline_is_drawn_from_corner_to_corner(opened, click):
    dialog = opened(as_bytes(Plan().line((0, 0), (0, 20), (30, 20), (30, 0)).document))
    assert "enclose no area" in dialog.status.text()
    dialog.form.tools["corners"].click()
    for corner in (0.1, 0.1), (30.1, 0), (12, 5):
        click(dialog, *corner)
    click(dialog, 12, 5, Qt.MouseButton.RightButton)
    for corner in (30, 19.9), (0, 20), (0, 0):
        assert not dialog.import_button.isEnabled()
        click(dialog, *corner)
    assert (dialog.building.facility, dialog.building.occupied) == (Facility(30, 20), ())


def test_clicks_mark_faces_and_doorways_and_are_taken_back(opened, click, settle):
    dialog = opened(as_bytes(Plan().loops(wall(inner=[(9.9, 0, 10.1, 20)])).document))
    for tool, at in ("doorway", (10, 5)), ("corridor", (5, 5)):
        dialog.form.tools[tool].click()
        settle(dialog)
        click(dialog, *at)
    assert len(dialog.building.doorways) == 1
    assert sum(region.is_corridor for region in dialog.building.occupied) == 1
    click(dialog, 5, 5, Qt.MouseButton.RightButton)
    assert not any(region.is_corridor for region in dialog.building.occupied)
    dialog.form.tools["doorway"].click()
    click(dialog, 20, 10)
    assert "no wall" in dialog.status.text() and len(dialog.building.doorways) == 1


def test_plans_are_ticked_as_floors_and_lined_up_by_a_point(opened, click, settle, document):
    dialog = opened(as_bytes(Plan().loop(box(0, 0, 30, 20)).loop(box(40, 0, 24, 20)).document))
    dialog.form.floors.set_tick(1, True)
    settle(dialog)
    dialog.form.tools["align"].click()
    click(dialog, 30, 0)
    click(dialog, 64, 0)
    dialog.import_button.click()
    upper = document.project.floors[1]
    assert [(r.x - upper.x, r.width) for r in document.project.occupied] == [(0, 6)]


def test_a_known_length_brings_a_drawing_to_size(opened, click, settle):
    dialog = opened(as_bytes(Plan().loop(box(0, 0, 0.24, 0.1)).document))
    dialog.form.tools["measure"].click()
    click(dialog, 0, 0)
    click(dialog, 0.24, 0)
    dialog.form.real_length.setText("48")
    settle(dialog)
    assert (dialog.building.doubt, dialog.building.facility) == (None, Facility(48, 20))


def test_a_model_shows_progress_and_then_each_storey(window, document, tmp_path, settle):
    (tmp_path / "works.ifc").write_bytes(works().as_bytes())
    window.exchange.take([tmp_path / "works.ifc"])
    dialog = window.findChild(BuildingDialog)
    assert dialog.progress.isVisible()
    settle(dialog)
    ground = dialog.preview.drawing
    dialog.form.floors.setCurrentRow(1)
    dialog.preview.repaint()
    assert dialog.preview.drawing is not ground and not dialog.progress.isVisible()
    dialog.import_button.click()
    assert [floor.name for floor in document.project.floors] == ["Ground", "Upper"]
