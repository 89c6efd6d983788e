"""Killed processes, full disks and unexpected errors."""

import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer

from flpdesigner import io
from flpdesigner.gui.errors import ErrorReporter, logging_to
from tests.gui.driving import answer, shown_message

# Edits a project, then hangs in the middle of saving it while a search runs.
DOOMED = """
import os, sys, threading, time
from dataclasses import replace
from pathlib import Path
from PySide6.QtWidgets import QApplication
from flpdesigner.gui.preferences import Preferences
from flpdesigner.gui.solving import controller
from flpdesigner.gui.shell.window import MainWindow

def hang(_):
    print("saving", flush=True)
    threading.Event().wait()

app, folder = QApplication(), Path(sys.argv[1])
controller.solve = lambda *_, **__: threading.Event().wait()
window = MainWindow(Preferences(folder / "settings"))
window.files.open(folder / "shop.flp.json")
window.document.edit("Notes", replace(window.document.project, notes="unsaved"))
window.solving.optimise()
while not list(folder.glob("settings/autosave/*/work.flp.json")):
    time.sleep(0.01)
os.fsync = hang
window.files.save()
"""


def copies(tmp_path):
    return list(tmp_path.glob("settings/autosave/*/work.flp.json"))


def edit(window, notes):
    window.document.edit("Notes", replace(window.document.project, notes=notes))


def abandon(window):
    """End a window as a signal does."""
    window.end_unasked()
    window.hide()


def test_work_is_recovered_after_a_kill_but_not_from_a_living_window(open_window, shop, tmp_path):
    file = tmp_path / "shop.flp.json"
    io.save(shop, file)
    command = [sys.executable, "-c", DOOMED, str(tmp_path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as doomed:
        try:
            assert doomed.stdout.readline().strip() == b"saving"
            window = open_window()
            assert not window.files.offer_recovery()
        finally:
            doomed.kill()
    assert io.load(file) == shop
    asked = answer("Recover")
    window.commands["recover"].trigger()
    assert "Shop" in asked[0]
    assert window.document.project == replace(shop, notes="unsaved")
    assert window.isWindowModified()
    assert window.files.save()
    assert io.load(file).notes == "unsaved"
    assert window.close()
    assert not list((tmp_path / "settings/autosave").iterdir())


def test_a_project_opened_after_a_recovery_counts_as_saved(open_window):
    edit(ended := open_window(), "unsaved")
    abandon(ended)
    window = open_window()
    answer("Recover", "Discard")
    window.commands["recover"].trigger()
    window.files.open("warehouse")
    assert (window.document.project.notes != "unsaved", window.isWindowModified()) == (True, False)


def test_the_work_of_two_ended_windows_is_offered_in_turn(open_window, tmp_path):
    for notes, window in {"first": open_window(), "second": open_window()}.items():
        edit(window, notes)
        abandon(window)
    one, other = open_window(), open_window()
    answer("Later", "Recover")
    one.files.offer_recovery()
    answer("Recover")
    other.files.offer_recovery()
    assert {one.document.project.notes, other.document.project.notes} == {"first", "second"}
    assert len(copies(tmp_path)) == 2


def test_discarded_work_is_not_offered_again(open_window):
    ended = open_window()
    edit(ended, "unwanted")
    abandon(ended)
    window = open_window()
    answer("Discard")
    assert window.files.offer_recovery()
    assert not window.files.offer_recovery()


def test_the_copy_follows_edits_and_a_search_and_goes_on_saving(
    qtbot, window, puppet, shop, better, tmp_path, monkeypatch
):
    monkeypatch.setattr("flpdesigner.gui.files.autosave._AFTER_IMPROVEMENT_MILLISECONDS", 0)
    edit(window, "unsaved")
    qtbot.waitUntil(lambda: bool(copies(tmp_path)))
    [copy] = copies(tmp_path)
    assert io.load(copy).notes == "unsaved"
    window.commands["optimise"].trigger()
    puppet.find(shop, better)
    qtbot.waitUntil(lambda: io.load(copy).layout == better)
    window.solving.finish()
    window.files.save_to(tmp_path / "shop.flp.json")
    qtbot.waitUntil(lambda: not copy.exists())


def test_a_failed_autosave_is_reported_and_tried_again(qtbot, window, tmp_path, monkeypatch):
    monkeypatch.setattr("flpdesigner.gui.files.autosave._AFTER_FAILURE_MILLISECONDS", 20)
    (tmp_path / "settings").mkdir(exist_ok=True)
    (tmp_path / "settings/autosave").write_text("in the way")
    edit(window, "unsaved")
    qtbot.waitUntil(window.panes.banner.isVisible)
    assert "Autosave is not working" in window.panes.banner.message.text()
    (tmp_path / "settings/autosave").unlink()
    qtbot.waitUntil(lambda: bool(copies(tmp_path)))


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize("where", ["slot", "thread"])
def test_an_unexpected_error_is_logged_and_shown_once(qtbot, window, shop, tmp_path, where):
    def fail():
        raise KeyError("surprise")

    log = window.preferences.log
    with logging_to(log), ErrorReporter(window, log):
        for _ in range(2):
            if where == "slot":
                QTimer.singleShot(0, fail)
            else:
                thread = threading.Thread(target=fail)
                thread.start()
                thread.join()
        qtbot.wait(30)
    assert "KeyError: 'surprise'" in shown_message(window)
    assert log.read_text().count("Traceback") == 1
    assert window.files.save_to(tmp_path / "shop.flp.json")
    assert io.load(tmp_path / "shop.flp.json") == shop
