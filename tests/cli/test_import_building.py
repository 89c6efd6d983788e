from pathlib import Path

import pytest

from flpdesigner import check, load
from tests.cli.running import run_cli
from tests.io.building.drawings import as_bytes, box
from tests.io.building.plans import Plan
from tests.io.building.test_floors import sheet, workshop


@pytest.fixture
def imported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def imported(plan, *flags):
        Path("hall.dxf").write_bytes(as_bytes(plan.document))
        status, _, told = run_cli("import", "--building", "hall.dxf", *flags, "-o", "a.flp.json")
        return told if status else load("a.flp.json")

    return imported


def test_machines_and_a_flow_list_give_todays_plant(imported):
    Path("flows.csv").write_text("From,To,Trips\nLathe 1,Lathe 2,10\n")
    project = imported(workshop("Machines"), "--machines", "--flows", "flows.csv")
    report = check(project, project.baseline)
    assert not report.violations and report.cost == pytest.approx(90, abs=0.1)
    assert project.department("Old lathe").symbol


def test_the_question_about_floors_is_answered_by_its_flag(imported):
    assert "[--floor N|all" in imported(sheet())
    project = imported(sheet(), "--floor", "all", "--mark", "2:65000,8000=corridor")
    assert (len(project.floors), len(project.lifts)) == (2, 1)
    assert any(region.is_corridor for region in project.occupied)


@pytest.mark.parametrize("flags", [("--scale", "1:200"), ("--known-length", "240=48")])
def test_a_paper_scale(imported, flags):
    assert imported(Plan().loop(box(0, 0, 0.24, 0.1)), *flags).facility.width == 48


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--mark", "1,2=garden"), "the uses are room, corridor"),
        (("--floor", "top"), "a plan's number or all"),
        (("--scale", "1:0"), "the scale must be"),
        (("--known-length", "48"), "must look like 240=48"),
    ],
)
def test_a_flag_that_cannot_be_read(imported, flags, message):
    assert message in imported(sheet(), *flags)
