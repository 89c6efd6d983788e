from pathlib import Path

import pytest

from flpdesigner import Department, Entrance, Facility, Flow, Project, Vehicle, load, save
from tests.cli.running import run_cli
from tests.io.building.drawings import as_bytes, box, hall
from tests.io.building.plans import DOOR, Plan, wall
from tests.io.tables.reading import workbook

ROOMS = "--departments", "rooms.csv"
OUT = "-o", "plant.flp.json"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rooms.csv").write_text("Name,Area\n[b]Saw,40\nOven,90\n")
    Path("rel.csv").write_text(",[b]Saw,Oven\n[b]Saw,,A\nOven,,\n")
    months = [["From", "To", "Planned", "Counted"], ["[b]Saw", "Oven", 3, "1.250"]]
    Path("trips.xlsx").write_bytes(workbook(May=months, June=months))
    Path("hall.dxf").write_bytes(hall(units=0))


def test_tables_become_a_project():
    status, out, _ = run_cli(
        "import",
        *ROOMS,
        "--closeness",
        "rel.csv",
        "--weights",
        "a=2,5",
        "--facility",
        "20x12,5",
        *OUT,
    )
    project = load("plant.flp.json")
    assert (status, project.facility) == (0, Facility(20, 12.5))
    assert project.flows == (Flow("[b]Saw", "Oven", 2.5, direct=True),)
    assert out == "2 departments (area 130), 1 flow with a total amount of 2.5, floor 20 × 12.5\n"


def test_each_question_names_the_flag_that_answers_it():
    command = ["import", *ROOMS, "--flows", "trips.xlsx", *OUT]
    for flag, answer in (
        ("--sheet", "flows:June"),
        ("--column", "Counted=amount"),
        ("--decimal", "comma"),
    ):
        status, _, err = run_cli(*command)
        assert status == 2
        assert "trips.xlsx" in err
        assert flag in err
        assert not Path("plant.flp.json").exists()
        command += [flag, answer]
    assert run_cli(*command)[0] == 0
    assert load("plant.flp.json").flows[0].amount == 1250


def test_the_building_comes_from_a_drawing():
    command = ["import", *ROOMS, "--building", "hall.dxf", *OUT]
    assert "--drawing-unit" in run_cli(*command)[2]
    status, _, err = run_cli(*command, "--drawing-unit", "mm")
    project = load("plant.flp.json")
    assert (status, project.unit, project.facility) == (0, "m", Facility(40, 30))
    assert (len(project.departments), len(project.occupied), len(project.underlay.lines)) == (
        2,
        3,
        3,
    )
    assert "are read in m" in err


def test_a_doubtful_floor_is_a_question_that_a_point_answers():
    plan = Plan().loops(wall(DOOR)).loops(wall(inside=box(40, 0, 29, 20)))
    Path("hall.dxf").write_bytes(as_bytes(plan.loops(wall(inside=box(80, 0, 31, 20))).document))
    command = ["import", "--building", "hall.dxf", *OUT]
    status, _, err = run_cli(*command)
    assert status == 2 and "--inside X,Y" in err and not Path("plant.flp.json").exists()
    assert "must look like" in run_cli(*command, "--inside", "5000")[2]
    assert "[--entrances]" in run_cli(*command, "--inside", "5000,5000")[2]
    assert run_cli(*command, "--inside", "5000,5000", "--entrances")[0] == 0
    project = load("plant.flp.json")
    assert project.facility == Facility(30, 20)
    assert project.entrance_points == {"Entrance 1": (14.5, 0)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (OUT, "give --departments"),
        (("--departments", "absent.csv", *OUT), "absent.csv"),
        ((*ROOMS, "-o", "rooms.csv"), "one of the files to import"),
        ((*ROOMS, "--facility", "40", *OUT), "40x25"),
        ((*ROOMS, "--weights", "Z=1", *OUT), "not for 'Z'"),
        ((*ROOMS, "--column", "B=arae", *OUT), "did you mean 'area'"),
        ((*ROOMS, "--column", "Q=area", *OUT), "no table has a column 'Q'"),
        ((*ROOMS, "--header-row", "top", *OUT), "a row's number"),
        (("--flows", "trips.xlsx", "--sheet", "July", *OUT), "it has 'May', 'June'"),
    ],
)
def test_a_failed_import_says_why_and_changes_nothing(arguments, message):
    Path("plant.flp.json").write_text("earlier")
    status, _, err = run_cli("import", *arguments)
    assert status == 2
    assert message in err
    assert Path("plant.flp.json").read_text() == "earlier"


def test_flows_may_name_what_an_existing_project_has():
    Path("gate.csv").write_text("From,To,Trips,Vehicle\nGate,Oven,4,Cart")
    plant = Project(
        facility=Facility(20, 10),
        departments=[Department("Oven", 9)],
        entrances=[Entrance("Gate", 0, 5)],
        vehicles=[Vehicle("Cart", 1, 20)],
    )
    save(plant, "plant.flp.json")
    assert run_cli("import", "--flows", "gate.csv", "--into", "plant.flp.json", *OUT)[0] == 0
    assert load("plant.flp.json").flows == (Flow("Gate", "Oven", 4, vehicle="Cart"),)


def test_products_take_their_volumes_from_a_second_file():
    Path("routes.csv").write_text("Product,Route\nLoaf,[b]Saw > Oven")
    Path("sales.csv").write_text("Product,Low,High\nLoaf,30,50")
    _, out, err = run_cli(
        "import", *ROOMS, "--products", "routes.csv", "--volumes", "sales.csv", *OUT
    )
    assert load("plant.flp.json").scenarios[1].volumes == {"Loaf": 50}
    assert "1 product, 2 scenarios" in out
    assert "Area: count 2, sum 130, 40 ([b]Saw) to 90 (Oven)" in err
