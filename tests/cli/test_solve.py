import errno
import json
import os
import re
import signal
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from flpdesigner import (
    Alternative,
    Department,
    Facility,
    Rect,
    Rows,
    Rule,
    Settings,
    check,
    load,
    save,
)
from tests.cli.running import run_cli

pytestmark = pytest.mark.usefixtures("plant")
OUT = "out.flp.json"


def solve(*arguments):
    return run_cli("solve", "plant.flp.json", *arguments)


def test_solve_check_and_export_a_real_run():
    before = Path("plant.flp.json").read_bytes()
    status, out, _ = solve("--method", "bpl", "--iterations", 1, "--seed", 4, "-o", OUT, "--json")
    report = json.loads(out)
    assert status == 0
    assert list(report) == ["status", "cost", "bound", "seconds", "method", "seed"]
    assert (report["status"], report["method"], report["seed"]) == ("feasible", "bpl", 4)
    assert report["cost"] == pytest.approx(20, rel=1e-5)
    assert check(load(OUT)).cost == report["cost"]
    assert Path("plant.flp.json").read_bytes() == before
    assert run_cli("check", OUT).status == 0
    assert run_cli("export", OUT, "plan.svg").status == 0


def test_without_out_the_layout_is_printed_and_nothing_is_written(plant, scripted, at_distance):
    save(replace(plant, baseline=at_distance(8)), "plant.flp.json")

    @scripted
    def _(run):
        run.notice("a [bold]notice\x1b[2J")
        run.offer(at_distance(4))
        run.bound = 30

    status, out, err = solve()
    assert status == 0
    assert out.splitlines()[2].split() == ["[b]Oven", "4", "0", "2", "2"]
    assert "feasible: cost 40, bound 30, gap 25.00%, -50.0% on the baseline" in out
    assert "[red]Plant[/]" in err
    assert "a [bold]notice [2J" in err
    assert [path.name for path in Path().iterdir()] == ["plant.flp.json"]


def test_a_terminal_gets_a_progress_bar(scripted, at_distance, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    scripted(lambda run: run.offer(at_distance(4)))
    _, out, err = solve("--json")
    assert "best cost 40" in err
    assert json.loads(out)["cost"] == 40


def test_only_alternatives_near_the_best_cost_are_offered(scripted, at_distance):
    scripted(lambda run: [run.offer(at_distance(d)) for d in (8.2, 4.8, 4)])
    solve("-o", OUT)
    assert [each.layout for each in load(OUT).alternatives] == [at_distance(4), at_distance(4.8)]


def test_alternatives_are_stored_and_kept_ones_stay(plant, scripted, at_distance, monkeypatch):
    monkeypatch.setattr("flpdesigner.solvers.run.DEAREST_ALTERNATIVE", 3)
    old = [Alternative("Mine", at_distance(9), kept=True), Alternative("Old", at_distance(7))]
    save(replace(plant, alternatives=old), "plant.flp.json")
    scripted(lambda run: [run.offer(at_distance(d)) for d in (5, 2)])
    solve("-o", OUT)
    solved = load(OUT)
    assert solved.layout == at_distance(2)
    assert [each.layout for each in solved.alternatives] == [at_distance(d) for d in (9, 2, 5)]


def test_options_reach_the_method(plant, scripted, at_distance):
    save(plant.with_layout(at_distance(3)), "plant.flp.json")
    scripted((runs := []).append)
    flags = "--time 7 --seed 5 --threads 3 --metric euclidean --from-layout --circle-model ar"
    flags += " --alpha 2 --dispersion 9 --phi 1.5 --second-stage sdp --milp-solver cbc"
    assert solve(*flags.split(), "-o", OUT).status == 0
    (run,) = runs
    assert (run.stop.time_limit, run.seed, run.threads, run.start) == (7, 5, 3, at_distance(3))
    assert run.settings == Settings(
        circle_model="ar", alpha=2, dispersion=9, phi=1.5, second_stage="sdp", milp_solver="cbc"
    )
    assert load(OUT).metric == "euclidean"


def test_rows_are_written_as_solved(scripted):
    Path("two.txt").write_text("2\n2 4\n0 5\n5 0\n")
    scripted(lambda run: run.offer({"1": Rect(1, 0, 2, 1), "2": Rect(0, 1, 4, 1)}))
    status, out, _ = run_cli("solve", "two.txt", "--rows", 2, "-o", OUT)
    assert (status, load(OUT).rows) == (0, Rows(2))
    assert out.startswith("optimal: cost 0 ")


def test_rows_for_a_block_project_say_what_no_longer_applies(scripted):
    scripted((runs := []).append)
    assert "do not apply to rows" in solve("--rows", 3).err
    assert (runs[0].project.rows.count, runs[0].project.parked.facility) == (3, Facility(12, 2))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"facility": Facility(3, 2)}, "area"),
        ({"rules": [Rule("left_of", "Saw", "[b]Oven"), Rule("left_of", "[b]Oven", "Saw")]}, "Saw"),
    ],
)
def test_no_layout_says_why_and_writes_nothing(plant, change, cause):
    save(replace(plant, **change), "plant.flp.json")
    status, out, err = solve("-o", OUT, "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["cost"]) == (1, "no_layout", None)
    assert cause in err
    assert not Path(OUT).exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--method milp", "the method for blocks must be one of auto"),
        ("--time 0", "the time limit must be above 0"),
        ("--time nan", "nan"),
        ("--time 1 --iterations 1", "either --time or --iterations"),
        ("--threads 0", "at least 1"),
        ("--rows 0", "at least 1"),
        ("--seed -1", "the seed"),
        ("--metric taxi", "rectilinear"),
        ("--from-layout", "no layout to start from"),
        ("-o missing/out.flp.json", "its folder does not exist"),
        ("-o .", "it is a folder"),
        ("-o plan.svg", "flpdesigner export"),
    ],
    ids=lambda value: value[:25],
)
def test_mistakes_are_refused_before_solving(scripted, flags, message):
    scripted((runs := []).append)
    status, out, err = solve(*flags.split())
    assert (status, out, runs) == (2, "", [])
    assert message in err
    assert "Traceback" not in err


@pytest.mark.parametrize("kind", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("presses", [1, 2])
def test_ctrl_c_keeps_the_best_layout(scripted, at_distance, kind, presses):
    @scripted
    def _(run):
        run.offer(at_distance(5))
        for _ in range(presses):
            signal.raise_signal(kind)
        assert run.stop.interrupted()

    handler = signal.getsignal(kind)
    status, _, err = solve("-o", OUT)
    assert (status, load(OUT).layout) == (0, at_distance(5))
    assert "Stopped early" in err
    assert signal.getsignal(kind) == handler


def test_a_solver_that_crashes_is_reported_and_its_best_layout_is_kept(scripted, at_distance):
    @scripted
    def _(run):
        run.offer(at_distance(5))
        raise MemoryError

    status, out, err = solve("-o", OUT, "--json")
    assert (status, json.loads(out)["cost"], load(OUT).layout) == (3, 50, at_distance(5))
    assert "The method auto failed" in err


def test_a_disk_that_fills_during_the_search_loses_nothing(scripted, at_distance, monkeypatch):
    def full_once(_):
        monkeypatch.setattr(os, "fsync", lambda _: None)
        raise OSError(errno.ENOSPC, "")

    monkeypatch.setattr(tempfile, "tempdir", str(Path.cwd()))
    monkeypatch.setattr(os, "fsync", full_once)
    scripted(lambda run: run.offer(at_distance(2)))
    status, _, err = solve("-o", "plant.flp.json")
    rescued = re.search(r"the disk is full\. The result was saved to (.*) instead", err)
    assert status == 2
    assert (load("plant.flp.json").layout, load(rescued[1]).layout) == (None, at_distance(2))


def test_a_strip_is_named_and_a_flag_mends_it(plant):
    areas = [Department("Saw", 20), Department("[b]Oven", 4)]
    save(replace(plant, facility=Facility(8, 8), departments=areas), "plant.flp.json")
    assert "--max-aspect 3" in solve("--iterations", 5, "-o", OUT).err
    assert "no shape limit" in json.loads(run_cli("check", OUT, "--json").out)["warnings"][0]
    status, _, err = solve("--iterations", 5, "--max-aspect", 2, "--square-up", "-o", OUT)
    assert (status, "No squared-up plan" in err) == (0, True)  # Too small to line the block.
    assert solve("--square-up", "--aisles", 1).status == 2
    assert solve("--iterations", 5, "--max-aspect", 3, "-o", OUT).status == 0
    assert max(rect.aspect for rect in load(OUT).layout.values()) <= 3.00001


def test_aisles_without_an_entrance_get_a_notice(scripted):
    scripted(lambda run: None)
    assert "There is no entrance" in solve("--aisles", 0.5).err
