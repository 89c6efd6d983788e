from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from flpdesigner.gui.dialogs.building import BuildingDialog, run_building_import
from flpdesigner.model import Facility
from tests.io.building.drawings import hall


def test_the_unit_is_asked_for_and_the_import_is_one_step(window, document, shop, tmp_path):
    (tmp_path / "hall.dxf").write_bytes(hall(units=0))
    run_building_import(window, document, tmp_path / "hall.dxf")
    dialog = window.findChild(BuildingDialog)
    assert not dialog.import_button.isEnabled()
    dialog.unit.set_value("mm")
    assert len(dialog.building.occupied) == 3
    dialog.obstacles.item(0).setCheckState(Qt.CheckState.Unchecked)
    dialog.preview.repaint()
    dialog.import_button.click()
    project = document.project
    assert (project.facility, len(project.occupied)) == (Facility(40, 30), 1)
    assert project.underlay.lines
    document.undo_stack.undo()
    assert document.project == shop


def test_a_damaged_drawing_changes_nothing(window, document, shop, tmp_path):
    (tmp_path / "hall.dxf").write_bytes(hall()[:500])
    run_building_import(window, document, tmp_path / "hall.dxf")
    assert "hall.dxf" in window.findChild(QMessageBox).text()
    assert document.project == shop
