from dataclasses import astuple

import pytest
from PIL import Image
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage

from flpdesigner.gui.dialogs.underlay import UnderlayDialog, read_picture
from flpdesigner.model import InputError


@pytest.fixture
def scan(tmp_path):
    image = QImage(400, 200, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    image.save(str(tmp_path / "scan.png"))
    return tmp_path / "scan.png"


@pytest.fixture
def opened(qtbot, document):
    def opened(path=None):
        dialog = UnderlayDialog(None, document)
        qtbot.addWidget(dialog)
        dialog.show()
        if path:
            dialog.load(path)
            qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)
        return dialog

    return opened


def test_two_clicks_and_a_distance_scale_the_picture(opened, scan, document, qtbot):
    dialog = opened(scan)
    for point in (QPointF(100, 150), QPointF(300, 150)):
        spot = dialog.picker.mapFromScene(point)
        qtbot.mouseClick(dialog.picker.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    dialog.distance.setText("10")
    dialog.first_x.setText("1")
    dialog.apply_button.click()
    assert astuple(document.project.underlay.place)[:4] == pytest.approx(
        (-4, -2.5, 20, 10), abs=0.1
    )


def test_opening_it_again_keeps_the_place_and_can_remove_it(opened, scan, document, qtbot):
    dialog = opened(scan)
    qtbot.keyClick(dialog.picker, Qt.Key.Key_Up, Qt.KeyboardModifier.ShiftModifier)
    dialog.accept()
    place = astuple(document.project.underlay.place)[:4]
    assert place[1] < 0
    dialog = opened()
    dialog.opacity.setValue(80)
    dialog.accept()
    assert astuple(document.project.underlay.place)[:4] == pytest.approx(place)
    assert document.project.underlay.opacity == 0.8
    dialog = opened()
    dialog.remove_button.click()
    assert document.project.underlay is None


def test_a_bad_distance_is_explained(opened, scan):
    dialog = opened(scan)
    dialog.distance.setText("0")
    assert "above 0" in dialog.status.text()
    assert not dialog.apply_button.isEnabled()


def test_a_file_that_is_no_picture_is_refused(scan):
    scan.write_bytes(scan.read_bytes()[:40])
    with pytest.raises(InputError, match=r"scan\.png cannot be read as a picture"):
        read_picture(scan)


def test_a_page_of_a_pdf_is_a_picture(opened, tmp_path, document, qtbot):
    pages = [Image.new("RGB", size, "white") for size in ((200, 100), (100, 200))]
    pages[0].save(tmp_path / "plan.pdf", save_all=True, append_images=pages[1:])
    dialog = opened(tmp_path / "plan.pdf")
    assert dialog.page.isVisible() and dialog.page.maximum() == 2
    dialog.page.setValue(2)
    qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)
    dialog.apply_button.click()
    assert astuple(document.project.underlay.place)[:4] == pytest.approx((0, 0, 20, 40), abs=0.1)
    (tmp_path / "plan.pdf").write_bytes(b"%PDF-1.7\n")
    with pytest.raises(InputError, match=r"plan\.pdf is a damaged PDF"):
        read_picture(tmp_path / "plan.pdf")
