import errno
import os
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from flpdesigner import io
from tests.gui.driving import answer, shown_message


@pytest.fixture
def file(tmp_path, shop):
    io.save(shop, tmp_path / "shop.flp.json")
    return tmp_path / "shop.flp.json"


@pytest.fixture
def edited(window, file):
    window.files.open(file)
    window.document.edit("Notes", replace(window.document.project, notes="mine"))
    return window


def choose_to_save(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(window, kind(QPoint(600, 300), *how))


def test_save_by_its_shortcut(qtbot, edited, file):
    assert edited.isWindowModified()
    qtbot.keyClick(edited, Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert io.load(file).notes == "mine"
    assert not edited.isWindowModified()


def test_an_example_is_saved_elsewhere_with_the_suffix(window, monkeypatch, tmp_path):
    window.commands.examples.aboutToShow.emit()
    window.commands.examples.actions()[0].trigger()
    assert window.document.path is None
    choose_to_save(monkeypatch, tmp_path / "plan v1.2")
    window.commands["save"].trigger()
    assert io.load(tmp_path / "plan v1.2.flp.json") == window.document.project


def test_adding_the_suffix_never_replaces_a_file_unasked(edited, file, monkeypatch):
    choose_to_save(monkeypatch, file.with_name("shop"))
    asked = answer("No")
    assert not edited.files.save_as()
    assert "already exists" in asked[0]
    assert io.load(file).notes == ""


@pytest.mark.parametrize(
    ("button", "left", "notes"),
    [("Save", True, "mine"), ("Discard", True, ""), ("Cancel", False, "")],
)
def test_unsaved_work_is_asked_about(edited, file, button, left, notes):
    answer(button)
    edited.commands["new"].trigger()
    assert (not edited.document.project.departments) == left
    assert io.load(file).notes == notes


def test_reopening_the_file_just_saved_shows_what_was_saved(edited, file):
    answer("Save")
    edited.files.open(file)
    assert edited.document.project.notes == "mine"


def test_a_full_disk_leaves_the_file_whole_and_the_work_open(edited, file, shop, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    answer("Save")
    assert not edited.close()
    assert "the disk is full" in shown_message(edited)
    assert io.load(file) == shop
    assert edited.isWindowModified()


def test_a_file_changed_elsewhere_is_not_replaced_unasked(edited, file, shop, monkeypatch):
    io.save(replace(shop, notes="theirs"), file)
    os.utime(file, (1, 1))
    choose_to_save(monkeypatch, file.with_name("mine.flp.json"))
    answer("No")
    assert edited.files.save()
    assert io.load(file).notes == "theirs"
    assert io.load(file.with_name("mine.flp.json")).notes == "mine"


def test_a_bad_file_changes_nothing(edited, file):
    before = edited.document.project
    file.write_text(file.read_text()[:200])
    assert not edited.files.open(file)
    assert file.name in shown_message(edited)
    assert edited.document.project is before


def test_recent_files_are_shared_between_windows(open_window, shop, tmp_path):
    first, second = open_window(), open_window()
    paths = [tmp_path / "R&D, old.flp.json", tmp_path / "new.flp.json"]
    for window, path in zip((first, second), paths, strict=True):
        io.save(shop, path)
        window.files.open(path)
    first.commands.recent.aboutToShow.emit()
    entries = first.commands.recent.actions()
    assert entries[1].text().startswith("R&&D, old")
    entries[0].trigger()
    assert first.document.path == paths[1]


def test_a_dropped_project_opens(qtbot, window, file):
    drop(window, file)
    qtbot.waitUntil(lambda: window.document.path == file)


def test_other_dropped_files_go_to_their_dialogs(qtbot, window, tmp_path, monkeypatch):
    taken = []
    for dialog in ("import_tables", "import_building", "choose_underlay"):
        monkeypatch.setattr(window.exchange, dialog, lambda what, d=dialog: taken.append((d, what)))
    plan, scan, areas, trips = (tmp_path / n for n in ("a.DXF", "b.png", "c.xlsx", "d.txt"))
    trips.write_text("From\tTo\tTrips\nDock\tPress\t3\n")
    drop(window, plan, scan, areas, trips)
    qtbot.waitUntil(lambda: len(taken) == 3)
    assert taken == [
        ("import_tables", [areas, trips]),
        ("import_building", plan),
        ("choose_underlay", scan),
    ]
