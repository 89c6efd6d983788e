from dataclasses import replace

import pytest

from flpdesigner import Alternative, Department, Layout, Product, Rect, Scenario, Service, figures
from flpdesigner.io.export import FORMATS, ExportOptions, render
from flpdesigner.model.drawing_place import DrawingPlace
from tests.io.export.test_dxf import dxf_of, name_of, on_layer
from tests.io.export.test_pdf_and_png import sheets
from tests.io.export.test_spreadsheets import workbook_of
from tests.model.building_plants import WORKS

LATHE = Department(
    "Lathe/2", width=4, height=2, service=Service(north=1), symbol=[[(0, 0), (1, 0.5)]], doors=()
)


def with_lathe(rect):
    layout = Layout({**WORKS.layout, LATHE.name: rect}, WORKS.layout.network)
    return replace(WORKS, departments=(*WORKS.departments, LATHE), layout=layout)


def imported(*places):
    floors = [replace(f, drawing=place) for f, place in zip(WORKS.floors, places, strict=True)]
    return replace(WORKS, floors=floors, drawing=places[0])


def test_each_floor_has_a_sheet_at_one_scale():
    ground, upper, tables = (" ".join(page.split()) for page in sheets(WORKS))
    assert "Ground, 20 × 12 m" in ground and "Store" in ground and "Packing" not in ground
    assert "Upper, 20 × 12 m" in upper and "Packing" in upper and "Store" not in upper
    assert "1:100 on A4" in ground and "1:100 on A4" in upper
    assert "2 Packing Upper 6 4.0 24" in tables and "Goods lift 10 1 Store to Packing" in tables


def test_the_workbook_has_each_floors_own_places_and_figures():
    book = workbook_of(WORKS)
    header, _, packing = book["Departments"].values
    placed = dict(zip(header, packing, strict=True))
    assert (placed["Floor"], placed["X (m)"], placed["Y (m)"]) == ("Upper", 6, 7)
    assert list(book["By floor"].values)[2][:7] == ("Upper", 1, 24, 28, 0, 182, 6)
    assert [row[:2] for row in book["Doorways and lifts"].values][1:] == [
        ("Goods lift", 10),
        ("Doorway at 3.5, 4.9 on Ground", 20),
    ]
    assert "Upper: (20, 6) > (9, 6) > (9, 9)" in book["Routes"]["C3"].value


def test_products_are_ranked_against_the_baseline():
    valve = Product("Valve", ["Gate", "Store"], volume=1000, load=10)
    before = Layout({**WORKS.layout, "Packing": Rect(36, 7, 6, 4)}, WORKS.layout.network)
    project = replace(WORKS, products=(*WORKS.products, valve), baseline=before)
    _, first, second = workbook_of(project)["Product costs"].values
    assert first == pytest.approx(("Valve", 1000, 7.6, 0.76, 76000 / 1362, 0.76, 0, 0))
    assert second == pytest.approx(
        ("Pump", 100, 60.2, 0.602, 60200 / 1362, 0.542, -0.06, -6000 / 542)
    )
    assert sum(each["share"] for each in figures(project)["products"].values()) == pytest.approx(1)


def test_many_scenarios_are_split_over_several_tables():
    scenarios = [Scenario(f"Year {k}", volumes={"Pump": 100 * k}) for k in range(1, 9)]
    other = Layout({**WORKS.layout, "Packing": Rect(36, 7, 6, 4)}, WORKS.layout.network)
    project = replace(WORKS, scenarios=scenarios, alternatives=[Alternative("B", other, True)])
    text = " ".join(" ".join(sheets(project)).split())
    assert "Year 6 B 0.542" in text and "Layout (km) Year 7 Year 8 Mix" in text
    assert workbook_of(project)["Will it hold"]["B2"].value == pytest.approx(0.542)


def test_the_parts_of_a_building_have_their_own_layers():
    document = dxf_of(with_lathe(Rect(12, 8, 4, 2)))
    counts = {"WALLS": 2, "DOORWAYS": 1, "CORRIDORS": 1, "SERVICE": 1, "FACILITY": 2, "LIFTS": 6}
    assert {name: len(on_layer(document, "LWPOLYLINE", name)) for name in counts} == counts
    assert [t.dxf.text for t in on_layer(document, "TEXT", "FLOOR_NAMES")] == ["Ground", "Upper"]


@pytest.mark.parametrize("rect", [Rect(12, 8, 4, 2), Rect(12, 7.5, 2, 4, 270)])
def test_a_symbol_is_a_block_that_turns_with_its_machine(rect):
    (block,) = on_layer(dxf_of(with_lathe(rect)), "INSERT", "SYMBOLS")
    (line,) = block.virtual_entities()
    assert (block.dxf.name, name_of(block), block.dxf.rotation) == ("Lathe_2", "Lathe/2", rect.turn)
    assert line.get_points("xy") == [pytest.approx(point) for point in LATHE.symbol_on(rect)[0]]


def test_each_floor_falls_on_its_own_drawing():
    project = imported(DrawingPlace("mm", 1000, 500, 0), DrawingPlace("mm", 1000, 0, 90_000, 90))
    store, packing = on_layer(dxf_of(project), "LWPOLYLINE", "DEPARTMENTS")
    assert store.get_points("xy")[0] == pytest.approx((500, 0))
    assert packing.get_points("xy")[0] == pytest.approx((-7000, 96_000))


def test_floors_that_lie_on_each_other_in_their_drawings_get_layers_of_their_own():
    project = imported(DrawingPlace("m"), DrawingPlace("m"))
    document = dxf_of(project)
    (packing,) = on_layer(document, "LWPOLYLINE", "DEPARTMENTS-Upper")
    assert packing.get_points("xy")[0] == pytest.approx((6, 7))
    assert document.layers.get("DEPARTMENTS-Upper").is_off() and not document.audit().has_errors
    assert "Upper has layers" in render(project, FORMATS[".dxf"], ExportOptions()).notices[0]
    assert len(on_layer(dxf_of(project, origin="floor"), "LWPOLYLINE", "DEPARTMENTS")) == 2
