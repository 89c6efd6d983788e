"""Our own exports come back whole, or say what is missing."""

import csv
import io
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flpdesigner.io.export import export
from flpdesigner.io.tables.delimited import clipboard_grid, clipboard_text
from flpdesigner.io.tables.guards import guarded, unguarded
from flpdesigner.model import (
    Aisle,
    Aisles,
    Department,
    Door,
    Entrance,
    Facility,
    Floor,
    Flow,
    Layout,
    Product,
    Rect,
    Scenario,
    Service,
    Step,
    Vehicle,
    check,
)
from tests.export_samples import grid, line, shop
from tests.io.tables.reading import imported, told

PRESS = Department("Press", width=10, height=4, doors=(Door("north", 0.25, "in"), Door("north")))
GATED = replace(
    shop(),
    departments=(Department("Dock", 24, doors=()), PRESS),
    entrances=(Entrance("Gate", 0, 5),),
    vehicles=(Vehicle("Forklift", 1.125, 36, 40),),
    flows=(Flow("Gate", "Press", 1.125, vehicle="Forklift"), Flow("Dock", "Press", 900, 2, True)),
    layout={"Dock": Rect(0, 8, 6, 4), "Press": Rect(6, 6, 10, 4, 180)},
    occupied=(),
    baseline=None,
)
PLANTS = {
    "rows": replace(line(), metric="rectilinear"),
    "rows of areas": replace(grid(["Saw", "Lab"]), rows=replace(line().rows, count=3, pitch=5)),
    "straight lines": replace(shop(), metric="euclidean"),
    "no flows": replace(shop(), flows=()),
    "transport": GATED,
    "products": replace(
        GATED,
        period="week",
        flows=(Flow("Dock", "Press", 4, scenario="2031"), Flow("Press", "Dock", 1)),
        products=(
            Product("Lid", (Step("Gate", 5, "Forklift"), "Press", "Press", "Dock"), 90, 30),
            Product("lid", ("Dock", "Press"), 7),
        ),
        scenarios=(Scenario("2031", 2, {"Lid": 0}), Scenario("As today, 50% up", 0.5)),
    ),
    "floors": replace(
        GATED,
        facility=Facility(50, 12),
        floors=(Floor("1", 0, 0, 20, 12), Floor("Upper", 30, 0, 20, 12, 4)),
        departments=(
            Department("Dock", 24, max_area=30),
            replace(PRESS, length=11, service=Service(east=1.5)),
        ),
        entrances=(Entrance("Gate", 30, 5),),
        layout={"Dock": Rect(0, 8, 6, 4), "Press": Rect(36, 6, 10, 4, 180)},
    ),
    "formulas inside": grid(["Store;=1+1;", 'a;"=b', " =c".strip(), "d;'e", "f;-1;g;h;i;j;k"]),
    "names like sums": grid(["Net area", "Average", "Total", "Area", "Gate", "TBD"]),
}


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
@pytest.mark.parametrize("project", PLANTS.values(), ids=PLANTS)
def test_an_export_comes_back_with_the_same_cost(project, suffix, tmp_path):
    export(project, path := tmp_path / f"plant{suffix}")
    again = imported(departments=path, flows=path).project
    keys = ("departments", "flows", "layout", "rows", "metric", "entrances", "vehicles")
    for key in (*keys, "floors", "products", "scenarios", "period"):
        assert getattr(again, key) == getattr(project, key)
    assert check(again, again.layout).cost == check(project, project.layout).cost


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_what_a_table_cannot_carry_is_said_on_the_way_out_and_in(suffix, tmp_path):
    layout = Layout(GATED.layout, network=(Aisle(0, 4, 20, 2, "x"),))
    project = replace(GATED, aisles=Aisles(2), layout=layout, occupied=shop().occupied)
    (notice,) = export(project, path := tmp_path / f"plant{suffix}")
    assert "occupied regions, aisles" in notice
    result = imported(departments=path, flows=path)
    assert "missing: occupied regions / aisles" in told(result)
    assert result.project.facility == project.facility
    assert suffix == ".xlsx" or "\n\n\n" not in path.read_text("utf-8")


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_of_a_csv_is_a_formula_in_any_locale(separator, tmp_path):
    export(grid(["Store;=1+1;", 'a;"=b', "c\n=d", "e\t@f", "=g"]), path := tmp_path / "plant.csv")
    rows = csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=separator)
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "@"))]


@given(st.text("a;=-'\" \t\n", max_size=8))
def test_a_guard_comes_off_again(text):
    assert unguarded(guarded(text)) == text


def test_the_clipboard_guards_names_and_not_numbers():
    cells = [["=Saw", "-2.5", "-", "@Lab"]]
    assert clipboard_text(cells) == "'=Saw\t-2.5\t-\t'@Lab\n"
    assert clipboard_grid(clipboard_text(cells)) == cells
