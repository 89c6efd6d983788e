"""Few moves on the command line, and in what it exports."""

import json
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest
from openpyxl import load_workbook

from flpdesigner import Moves, Rect, Vehicle, check, load, save
from tests.cli.running import run_cli


@pytest.fixture
def today(tmp_path, monkeypatch):
    """Swapping Drill and Bench costs 200, and halves a cost of 40 a period."""
    monkeypatch.chdir(tmp_path)
    sample = load(Path(__file__).parents[1] / "data" / "version-2-moves.flp.json")
    project = replace(
        sample,
        vehicles=(Vehicle("Cart", 1, 3600),),
        flows=tuple(replace(flow, vehicle="Cart") for flow in sample.flows),
        layout=sample.baseline,
        alternatives=(),
        moves=None,
    )
    save(project, "today.flp.json")
    return project


@pytest.mark.parametrize(
    ("flags", "moves", "cost"),
    [
        ("--max-moves 1", Moves(1), 40),
        ("--move-budget 199", Moves(budget=199), 40),
        ("--max-moves 2 --move-budget 200", Moves(2, 200), 20),
    ],
)
def test_solve_keeps_to_the_limits_and_saves_them(today, flags, moves, cost):
    outcome = run_cli("solve", "today.flp.json", "--iterations", 5, "-o", "a.json", *flags.split())
    saved = load("a.json")
    assert (saved.moves, check(saved).valid, check(saved).cost) == (moves, True, cost)
    assert ("pays back in 10 periods" in outcome.out) == (cost == 20)


def test_moves_need_a_baseline(today):
    save(replace(today, baseline=None), "bare.flp.json")
    for arguments in (("solve", "--max-moves", 2), ("moves",)):
        outcome = run_cli(*arguments, "bare.flp.json")
        assert (outcome.status, "baseline" in outcome.err) == (2, True)


def test_the_advice_for_a_rough_baseline_works(today):
    rough = today.baseline.with_rects({"Saw": Rect(0.02, 0, 2, 2)})
    save(replace(today, baseline=rough), "rough.flp.json")
    command = "solve", "rough.flp.json", "--iterations", 5, "--max-moves", 0
    assert "with --straighten" in run_cli(*command).err
    assert run_cli(*command, "--straighten", "-o", "a.json").status == 0
    assert load("a.json").baseline == today.baseline


def test_the_curve_goes_into_the_report_and_the_workbook(today):
    command = "moves today.flp.json --iterations 5 --against cost --show 500 -o a.json --json"
    points = json.loads(run_cli(*command.split()).out)["points"]
    assert points[-1] == {
        "moved": ["Drill", "Bench"],
        "move_cost": 200,
        "cost": 20,
        "saving": 20,
        "payback": 10,
    }
    for suffix in ("pdf", "xlsx", "svg", "dxf"):
        assert run_cli("export", "a.json", f"a.{suffix}").status == 0
    with pypdfium2.PdfDocument("a.pdf") as document:
        text = "".join(page.get_textpage().get_text_bounded() for page in document)
    for words in ("What is worth moving?", "Drill moved 150", "pays back in 10 periods"):
        assert words in text
    book = load_workbook("a.xlsx")
    assert list(book["Worth moving"].values)[-1] == (2, 200, 20, 20, 50, 10, "Drill, Bench")
    assert list(book["Moves"].values)[-1] == ("Bench", "moved", 4, 0, 2, 0, 50)
    assert len(book["Worth spending"]._charts) == 1
    assert "Bench: moved" in Path("a.svg").read_text("utf-8")
    assert (
        run_cli(
            *["import", "--departments", "a.xlsx", "--flows", "a.xlsx", "-o", "back.json"]
        ).status
        == 0
    )
    back = load("back.json")
    assert (back.departments, back.flows) == (today.departments, today.flows)
