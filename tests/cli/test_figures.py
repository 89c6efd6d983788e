import json
from dataclasses import replace

import pytest

from flpdesigner import Aisles, Layout, figures, load, save
from tests.cli.running import run_cli
from tests.model.aisle_plants import DRIVEN, RECTS, SHOP

pytestmark = pytest.mark.usefixtures("plant")
FILE = "plant.flp.json"


def test_check_prints_the_figures():
    save(DRIVEN, FILE)
    lines = [" ".join(line.split()) for line in run_cli("check", FILE).out.splitlines()]
    assert lines[:2] == [
        "valid: cost 7.39",
        "Transport cost: 51.8, with loading and unloading; saves 0.5 (1.0%) on the baseline's 52.3",
    ]
    assert "Aisles 60 23.08 60" in lines
    assert "Forklift Distance (km) 1.478 1.578 0.1" in lines
    assert "Gate to Store 8 8 (0, 6.5) > (4, 6.5) > (4, 2.5)" in lines
    assert "west–east aisle at y = 6.5 11 13 2 2 110" in lines
    assert json.loads(run_cli("check", FILE, "--json").out)["figures"] == figures(DRIVEN)


def test_solve_turns_aisles_on_and_claims_nothing_on_a_baseline_without(scripted):
    save(replace(SHOP, aisles=None, layout=None, baseline=Layout(RECTS)), FILE)
    scripted(lambda run: run.offer(SHOP.layout))
    status, out, _ = run_cli("solve", FILE, "--aisles", 3)
    assert (status, "%" in out) == (0, False)
    assert "The saving is not known: the baseline has no aisles" in out
    assert "x 0 5 20 3" in " ".join(out.split())
    out = run_cli("solve", FILE, "--aisles", 3, "--json", "-o", FILE).out
    assert json.loads(out)["figures"]["cost"] == 1478
    assert load(FILE).aisles == Aisles(3)


def test_rows_lay_no_aisles(scripted):
    save(SHOP, FILE)
    scripted(lambda run: None)
    assert "Row mode lays no aisles" in run_cli("solve", FILE, "--rows", 2).err
    for wrong in (("--rows", 2, "--aisles", 3), ("--aisles", 0), ("--aisles", "nan")):
        assert run_cli("solve", FILE, *wrong).status == 2
