"""Invented files of the kinds that planners bring, each of which was once misread or questioned."""

import pytest

from flpdesigner.io.tables.importing import import_sources
from flpdesigner.io.tables.options import ImportOptions
from flpdesigner.io.tables.sources import choose_source
from flpdesigner.model import InputError
from tests.io.tables.reading import amounts, areas, imported, sheets, told

HURRIED = "what,how big,notes\nBakery,{},ovens\nCold room,{},\nShop,55 sqm,street\nOffice,12,"


@pytest.mark.parametrize(
    ("written", "area"),
    [
        *((text, 85) for text in ("approx. 85 m2", "~85", "ca. 85 m²", "About 85", "env. 85")),
        *(("4 x 6 m", 24), ("2,5×4", 10), ("2 x 30 m²", 60), ("10 x 10 yd", 83.612736)),
    ],
)
def test_a_list_may_open_with_rough_areas_and_products(written, area):
    result = imported(departments=HURRIED.format(*[f'"{written}"'] * 2), unit="m")
    expected = {"Bakery": area, "Cold room": area, "Shop": 55, "Office": 12}
    assert areas(result) == pytest.approx(expected)


@pytest.mark.parametrize("written", ["TBD", "30-40", "4 x 6 x 3", ">50"])
@pytest.mark.parametrize(("first", "cell"), [(True, "B2"), (False, "B3")])
def test_a_first_row_without_a_clear_size_is_no_header(written, first, cell):
    with pytest.raises(InputError, match=f"cell {cell}"):
        imported(departments=HURRIED.format(*((written, 20) if first else (20, written))))


def test_a_station_that_begins_like_a_rough_number_is_a_name():
    assert areas(imported(departments="CA 1,20\nCA2,30")) == {"CA 1": 20, "CA2": 30}


@pytest.mark.parametrize(
    "header", ["Oper No", "Op. #", "Operation number", "Op Seq", "Seq no", "Vorgangsnr.", "AVO"]
)
def test_steps_are_ordered_by_their_numbers_and_not_by_other_keys(header):
    rows = "903,Frame,10,Saw,300\n902,Frame,30,Paint,300\n901,Frame,20,Weld,300"
    result = imported(routings=f"Order no,Part No,{header},Work Center,Annual Qty\n{rows}")
    assert amounts(result) == {("Saw", "Weld"): 300, ("Weld", "Paint"): 300}


def test_step_numbers_around_an_empty_cell_make_no_chart():
    header = "Product,Units per month,In,Saw,Mill,Weld,Paint,Out"
    text = f"{header}\nGate,400,1,2,,3,4,5\nHinge,2500,1,2,3,,,4\nPost,150,1,2,4,3,5,6"
    found = {
        p.name: (p.volume, " ".join(p.route)) for p in imported(products=text).project.products
    }
    assert found == {
        "Gate": (400, "In Saw Weld Paint Out"),
        "Hinge": (2500, "In Saw Mill Out"),
        "Post": (150, "In Saw Weld Mill Paint Out"),
    }


def test_the_legend_of_a_rel_chart_is_no_second_table_of_ratings():
    chart = "No.,Activity,1,2,3\n1,Desk,-,A/1,O\n2,Triage,,-,E/2\n3,Lab,,,-"
    legend = "Code,Closeness,,Code,Reason\nA,Necessary,,1,Patients\nE,Special,,2,Staff\nO,Ordinary"
    result = imported(closeness=f"{chart}\n\n{legend}")
    assert amounts(result) == {("Desk", "Triage"): 64, ("Desk", "Lab"): 1, ("Triage", "Lab"): 16}


def test_a_list_of_ratings_may_begin_with_the_rating():
    result = imported(closeness="Rating,Dept 1,Dept 2\nA,Desk,Triage\nE,Triage,Lab")
    assert amounts(result) == {("Desk", "Triage"): 64, ("Triage", "Lab"): 16}


def test_swedish_pallets_are_told_from_distances_and_costs():
    header = "Från;Till;Pallar per vecka;Avstånd (m);Kostnad (kr)"
    result = imported(flows=f"{header}\nKap;Svets;70;12;840\nSvets;Lack;64;25;1600")
    assert [flow.weight for flow in result.project.flows] == [70, 64]
    assert "is read as" not in told(result)


@pytest.mark.parametrize(
    ("kind", "text", "cell"),
    [
        ("departments", "Name,Area,Min side\nArea 1,20,-2", "C2"),
        ("departments", "Name,Max area,Area\nSaw,10,20", "B2"),
        ("departments", "Name,Width,Length,Service south\nSaw,2,3,-1", "D2"),
        ("departments", "Name,Area,Doors\nSaw,20,south", "C2"),
        ("departments", 'Name,Area,Note\nSaw,20,"new\nMill,30,', "C2"),
        ("vehicles", "Vehicle,Speed,Cost per hour\nTruck,0,30", "B2"),
        ("vehicles", "Vehicle,Speed,Cost per hour\nTruck,2,-30", "C2"),
        ("products", "Product,Route,2030,2035\nGate,A>B,5,6\nPost,B>A,,\nBar,A>B,7,9", "A3"),
    ],
)
def test_a_refusal_names_the_cell(kind, text, cell):
    with pytest.raises(InputError, match=f"cell {cell}"):
        imported(**{kind: text})


def test_names_that_two_lists_share_are_refused_with_the_rows_to_leave_out():
    texts = "Name,Area\nSaw,5\nMill,6", "Area,Name\n7,Weld\n8,Saw\n9,Mill"
    sources = [choose_source("departments", sheets(t, f"{i}.csv")) for i, t in enumerate(texts)]
    with pytest.raises(InputError, match=r"cell B3: 'Saw' is already .* leave out row 3,4"):
        import_sources(sources, ImportOptions())


def test_a_rough_size_after_an_empty_row_starts_no_new_table():
    text = "Room,Area\nBakery,85\n\nCold room,4 x 6\nShop,55\nOffice,12"
    assert areas(imported(departments=text))["Cold room"] == 24
