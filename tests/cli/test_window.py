import os
import subprocess
import sys

import pytest

from flpdesigner.cli import window
from tests.cli.running import run_cli

needs_x11 = pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="always has a display")


@pytest.mark.parametrize("arguments", [(), ("hospital",), ("plant.flp.json",)])
def test_without_a_command_the_window_opens(plant, monkeypatch, arguments):
    opened = []
    monkeypatch.setattr(window, "start_application", lambda *_: None)
    monkeypatch.setattr("flpdesigner.gui.app.run", lambda path: opened.append(path) or 0)
    assert run_cli(*arguments).status == 0
    assert opened == list(arguments or [None])


def test_a_misspelt_command_is_not_taken_for_a_file():
    status, _, err = run_cli("slove", "hospital")
    assert status == 2
    assert "did you mean 'solve'" in err


@needs_x11
def test_without_a_display_it_points_to_solve(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    status, _, err = run_cli()
    assert status == 2
    assert "there is no display" in err
    assert "flpdesigner solve" in err


@needs_x11
def test_without_the_system_libraries_it_says_what_to_install(monkeypatch):
    class MissingLibrary:
        def __getattr__(self, name):
            raise ImportError("libEGL.so.1: cannot open shared object file")

    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "PySide6.QtWidgets", MissingLibrary())
        status, _, err = run_cli()
    assert status == 2
    assert "libEGL.so.1" in err
    assert "apt install libegl1" in err


@needs_x11
def test_where_qt_would_abort_it_explains():
    ended = subprocess.run(
        [sys.executable, "-m", "flpdesigner"],
        env={**os.environ, "QT_QPA_PLATFORM": "missing"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert ended.returncode == 2
    assert ended.stderr.startswith("flpdesigner cannot open its window")
    assert "flpdesigner solve" in ended.stderr
