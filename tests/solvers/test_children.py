import os
import subprocess
import sys

import pytest

from flpdesigner.solvers import children


def report():
    print(children.__file__, os.getsid(0) == os.getpid(), sys.stdin.read(), sep="\n")


@pytest.mark.skipif(sys.platform == "win32", reason="has no sessions")
def test_a_child_has_this_package_its_own_session_and_all_of_its_input(tmp_path, monkeypatch):
    (tmp_path / "json.py").write_text("raise SystemExit('a file of the user was imported')")
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    monkeypatch.chdir(tmp_path)
    child = children.start_child("tests.solvers.test_children", "report", pipes=True)
    assert child.communicate(b"task")[0].decode().splitlines() == [
        children.__file__,
        "True",
        "task",
    ]


def test_on_windows_a_child_gets_a_hidden_console_of_its_own(tmp_path, monkeypatch):
    (tmp_path / "python.exe").touch()
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(sys, "executable", str(tmp_path / "pythonw.exe"))
        windows.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
        windows.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
        windows.setattr(subprocess, "Popen", lambda command, **options: (command, options))
        command, options = children.start_child("module", "function")
    assert command[0] == str(tmp_path / "python.exe")
    assert options["creationflags"] == 0x08000200
    assert options["stdin"] == options["stdout"] == options["stderr"] == subprocess.DEVNULL
