import json
from dataclasses import replace
from pathlib import Path

import pytest

from flpdesigner import Facility, save
from tests.cli.running import run_cli

FILE = "plant.flp.json"


def test_check_gives_the_cost_and_every_violation(plant, at_distance):
    save(plant.with_layout(at_distance(2.5)), FILE)
    assert run_cli("check", FILE) == (0, "valid: cost 25\n", "")
    save(plant.with_layout(at_distance(-1)), FILE)
    faults = ["[b]Oven leaves the floor", "Saw and [b]Oven overlap"]
    assert run_cli("check", FILE) == (1, "invalid: cost 10\n  {}\n  {}\n".format(*faults), "")
    report = json.loads(run_cli("check", FILE, "--json").out)
    assert report == {"valid": False, "cost": 10, "violations": faults}


def test_check_without_a_layout_also_says_if_there_can_be_none(plant):
    assert run_cli("check", FILE) == (1, "the project has no layout yet; solve it first\n", "")
    save(replace(plant, facility=Facility(3, 2)), FILE)
    assert "no layout can be valid" in run_cli("check", FILE).out


@pytest.mark.parametrize("command", ["check {}", "solve {}", "export {} a.svg"])
def test_a_bad_file_gets_one_line(plant, command):
    Path(FILE).write_bytes(Path(FILE).read_bytes()[:100])
    status, out, err = run_cli(*command.format(FILE).split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"flpdesigner: {FILE}: line ")


def test_export_heeds_its_options_or_says_that_they_do_not_apply(plant, at_distance):
    save(plant.with_layout(at_distance(2)), FILE)
    assert run_cli("export", FILE, "a.svg").status == 0
    assert "<text" in Path("a.svg").read_text("utf-8")
    status, _, err = run_cli("export", FILE, "b.svg", "--no-labels", "--paper", "a3")
    assert status == 0
    assert Path("b.svg").read_text("utf-8").count("Oven") < Path("a.svg").read_text("utf-8").count(
        "Oven"
    )
    assert "--paper has no effect on .svg files" in err


def test_only_a_valid_layout_is_exported(plant, at_distance):
    assert run_cli("export", FILE, "a.svg").status == 1
    save(plant.with_layout(at_distance(1)), FILE)
    status, _, err = run_cli("export", FILE, "a.svg")
    assert (status, Path("a.svg").exists()) == (1, False)
    assert "overlap" in err
    assert run_cli("export", FILE, "a.doc").status == 2
