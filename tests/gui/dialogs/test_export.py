from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton, QWidget

from flpdesigner.gui.dialogs.export import copy_picture, run_export
from flpdesigner.io.export import FORMATS


@pytest.fixture
def dialog(qtbot, document):
    parent = QWidget()
    qtbot.addWidget(parent)
    dialog = run_export(parent, document, ".svg")
    settle(qtbot, dialog)
    yield dialog  # Not `return`, which would let go of the parent.


@pytest.fixture
def export_to(qtbot, dialog, monkeypatch):
    def press_export(path):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        qtbot.mouseClick(dialog.export_button, Qt.MouseButton.LeftButton)
        settle(qtbot, dialog)

    return press_export


def settle(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)


def test_the_preview_and_the_file_follow_the_choices(qtbot, dialog, document, export_to, tmp_path):
    before = dialog.preview.picture.image
    dialog.form.dimensions.click()
    dialog.form.scale.lineEdit().selectAll()
    qtbot.keyClicks(dialog.form.scale.lineEdit(), "1:25")
    settle(qtbot, dialog)
    assert not before.isNull() and dialog.preview.picture.image != before
    with qtbot.waitSignal(document.message) as said:
        export_to(tmp_path / "plan.v2")
    written = (tmp_path / "plan.v2.svg").read_text("utf-8")
    assert "scale 1:25<" in written and 'id="dimensions"' in written
    assert said.args == [f"Exported {tmp_path / 'plan.v2.svg'}"]
    assert not dialog.isVisible()


@pytest.mark.parametrize("suffix", FORMATS)
def test_each_format_previews_and_offers_its_own_options(qtbot, dialog, suffix):
    dialog.form.choose_format(suffix)
    settle(qtbot, dialog)
    assert dialog.form.paper.isVisible() == (suffix == ".pdf")
    assert dialog.form.dpi.isVisible() == (suffix == ".png")
    if suffix in (".xlsx", ".csv"):
        assert dialog.preview.table.isVisible() and dialog.preview.table.item(0, 0).text() == "Dock"
    else:
        assert dialog.preview.picture.isVisible()


def test_a_stale_layout_shows_its_reasons_but_the_baseline_can_go_out(qtbot, dialog, document):
    project = document.project
    document.edit("Edit", replace(project, clearance=1, baseline=project.layout))
    settle(qtbot, dialog)
    assert "Dock and Press lack the clearance" in dialog.preview.refusal.text()
    assert not dialog.export_button.isEnabled()
    dialog.form.baseline.setCurrentIndex(1)
    settle(qtbot, dialog)
    assert dialog.export_button.isEnabled() and dialog.preview.picture.isVisible()


@pytest.mark.parametrize("scale", ["large", "0:5", "1:"])
def test_an_unreadable_scale_is_explained(dialog, scale):
    dialog.form.scale.setEditText(scale)
    assert "must look like 1:200" in dialog.preview.refusal.text()
    assert not dialog.export_button.isEnabled()


def test_a_failed_export_leaves_the_dialog_open_for_another_try(dialog, export_to, tmp_path):
    export_to(tmp_path / "missing" / "plan.svg")
    assert "its folder does not exist" in dialog.findChild(QMessageBox).text()
    assert dialog.isVisible() and dialog.export_button.isEnabled()


def test_an_added_suffix_replaces_no_file_unasked(export_to, tmp_path, monkeypatch):
    (tmp_path / "plan.svg").write_text("earlier")
    monkeypatch.setattr(QMessageBox, "exec", lambda _: QMessageBox.StandardButton.No)
    export_to(tmp_path / "plan")
    assert (tmp_path / "plan.svg").read_text() == "earlier"


def test_the_choices_are_kept_for_the_next_time(dialog, document):
    dialog.form.dimensions.click()
    dialog.reject()
    assert run_export(dialog.parentWidget(), document).form.options().dimensions


def test_copy_puts_a_picture_on_the_clipboard_unless_the_layout_is_stale(qtbot, document):
    clipboard = QApplication.clipboard()
    copy_picture(document)
    assert clipboard.image().width() > 1000
    clipboard.clear()
    document.edit("Edit", replace(document.project, clearance=1))
    with qtbot.waitSignal(document.message) as said:
        copy_picture(document)
    assert said.args[0].startswith("Nothing was copied: the layout is not valid")
    assert clipboard.image().isNull()


def test_it_opens_again_with_the_focus_on_the_format(qtbot, dialog, document):
    cancel = next(b for b in dialog.findChildren(QPushButton) if b.text().endswith("Cancel"))
    cancel.setFocus()
    cancel.click()
    run_export(dialog.parentWidget(), document)
    settle(qtbot, dialog)
    assert dialog.focusWidget() is dialog.form.format and dialog.export_button.isDefault()
