"""prepare, doctor, the stand-in's result, and a start without a console."""

import ctypes
import json
import sys
from unittest.mock import Mock

import pytest

import flpdesigner_gui
from flpdesigner import load
from flpdesigner.cli import main, prepare, streams
from flpdesigner.cli.doctor import trials
from flpdesigner.cli.doctor.examination import NO_ANSWER, Examination
from flpdesigner.io.export.formats import FORMATS
from flpdesigner.solvers.compiled.background import Loader
from flpdesigner.solvers.kernel_groups import GROUPS
from flpdesigner.solvers.methods import AISLE_METHODS, BLOCK_METHODS, ROW_METHODS
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import StopRule
from tests.cli.running import run_cli


def test_prepare_leaves_every_group_in_the_cache():
    status, out, err = run_cli("prepare")
    assert (status, out) == (0, "The fast solvers are ready.\n")
    assert {line.split()[-1] for line in err.splitlines()} == set(GROUPS)


def test_prepare_fails_if_nothing_can_be_kept(monkeypatch):
    loader = Loader()
    loader.loaded.set()
    monkeypatch.setattr(prepare, "loader_of", lambda group: loader)
    status, out, err = run_cli("prepare")
    assert (status, out) == (2, "")
    assert "could not be kept" in err


def test_a_stand_ins_result_says_so(monkeypatch):
    run = Run(load("hospital"))
    run.stand_in_while(lambda: True)
    run.offer(run.project.layout)
    monkeypatch.setattr("flpdesigner.solvers.solve", lambda *_, **__: run.result("auto"))
    assert json.loads(run_cli("solve", "hospital", "--json").out)["stand_in"] is True
    _, out, err = run_cli("solve", "hospital")
    assert "by the stand-in" in out
    assert "flpdesigner prepare" in err


def test_the_doctor_knows_every_method_and_export(monkeypatch):
    monkeypatch.setattr(trials, "loader_of", lambda group: None)
    names = {name for name, _ in (*trials.solvers(), *trials.exports())}
    assert names >= {f"blocks: {method}" for method in BLOCK_METHODS}
    assert names >= {f"rows: {method}" for method in ROW_METHODS}
    assert names >= {f"aisles: {method}" for method in AISLE_METHODS}
    assert names >= {f"export {suffix}" for suffix in FORMATS}


def test_the_doctor_reports_what_works_what_raises_and_what_crashes(monkeypatch):
    monkeypatch.setattr(trials, "SECTIONS", [trials.SECTIONS[0], "tests.cli.ailments:crashing"])
    status, out, _ = run_cli("doctor")
    verdicts = [line.split()[:2] for line in out.splitlines() if line.startswith(("ok", "FAILED"))]
    assert status == 3
    assert verdicts == [
        *(["ok", name] for name in ("child", "compiler", "window", "sound")),
        *(["FAILED", name] for name in ("raising", "crashing")),
    ]
    for fact in (sys.version.split()[0], "ZeroDivisionError", "status 7", "last words"):
        assert fact in out


def test_the_doctor_does_not_wait_for_ever():
    patience = StopRule()
    with Examination("tests.cli.ailments:hanging") as examination:
        findings = examination.findings(lambda: patience)
        assert next(findings).passed
        patience.cancel.set()
        assert [(finding.passed, finding.detail) for finding in findings] == [(False, NO_ANSWER)]


def test_the_doctor_waits_while_compiling_gives_signs_of_life(monkeypatch, capsys):
    loader = Mock(error=None)
    loader.loaded.wait.side_effect = [False] * 50 + [True]  # Over eight minutes.
    monkeypatch.setattr(trials, "loader_of", lambda group: loader)
    assert dict(trials.solvers())["kernels: aisles"]() == ""
    assert capsys.readouterr().err.count("Still compiling") == 50

    new_patience = Mock(side_effect=StopRule)
    with Examination("tests.cli.ailments:slow") as examination:
        assert [finding.passed for finding in examination.findings(new_patience)] == [True]
    assert new_patience.call_count > 50


def test_without_a_console_a_library_that_cannot_load_is_named(monkeypatch):
    class Broken:
        def __getattr__(self, name):
            raise ImportError("DLL load failed while importing _multiarray_umath")

    windows = Mock()
    with monkeypatch.context() as patch, pytest.raises(ImportError):
        patch.setitem(sys.modules, "flpdesigner", Broken())
        patch.setattr(ctypes, "windll", windows, raising=False)
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stderr", None)
        flpdesigner_gui.main()
    assert "_multiarray_umath" in windows.user32.MessageBoxW.call_args.args[1]


@pytest.mark.parametrize(("file", "status"), [("hospital", 0), ("nonesuch", 2)])
def test_without_standard_streams_only_a_failure_is_shown(monkeypatch, file, status):
    shown = []
    monkeypatch.setattr(streams, "_show_in_a_box", shown.append)
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as ending:
        for name in ("stdin", "stdout", "stderr"):
            patch.setattr(sys, name, None)
        main(["solve", file, "--iterations", "20"])
    assert ending.value.code == status
    assert ["nonesuch" in text for text in shown] == ([True] if status else [])
