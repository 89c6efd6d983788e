"""Headers that sound like a role and are not, and the figures that only a known header gives."""

import inspect
import re

import pytest

from flpdesigner.io.figures.overview import overview
from flpdesigner.io.tables import evidence
from flpdesigner.io.tables.guessing import columns
from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.io.tables.words import read_data
from flpdesigner.model import Scenario
from tests.io.tables.reading import amounts, areas, imported, told, workbook


def trips(result):
    return sum(amounts(result).values())


def test_every_clue_of_the_evidence_can_be_found():
    known = {
        *evidence.EVIDENCE["clues"],
        *(k for d in read_data("vocabulary.toml").values() for k in d),
    }
    for module in (columns, evidence):
        known.update(re.findall(r'"(\w+)"', inspect.getsource(module)))
    rules = [
        rule
        for part, each in evidence.EVIDENCE.items()
        if part not in ("roles", "sheets")
        for rule in each.values()
    ]
    used = set(re.findall(r"[a-z_]+\b(?!:)", re.sub(r"role:\w+", "", " ".join(rules))))
    assert used - known == set()


@pytest.mark.parametrize(
    ("header", "divides"),
    [
        *((h, True) for h in ("Units per container", "Pcs/pallet", "Lot size", "Batch qty")),
        *((h, True) for h in ("Parts per tote", "Stück pro Behälter", "Transfer batch")),
        *((h, False) for h in ("Setup hours per batch", "Cost per batch", "Batch time (min)")),
        *((h, False) for h in ("Minutes per load", "Scrap per lot", "Batch no", "€/pallet")),
        *((h, False) for h in ("Operators per batch", "Batch yield", "Labour per load")),
    ],
)
@pytest.mark.parametrize(
    ("kind", "text"),
    [("routings", "Part,Route,Qty,{}\nP,A>B,60,20"), ("flows", "From,To,Qty,{}\nA,B,60,20")],
)
def test_only_a_load_divides_the_quantity(kind, text, header, divides):
    assert trips(imported(**{kind: text.format(header)})) == (3 if divides else 60)


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Trips per day,Pieces per trip", 60),
        ("Pallets per day,Units per pallet", 60),
        ("Pallets per day,Pallets per trip", 3),
        ("Valves per week,Valves per box", 3),
    ],
)
def test_what_is_counted_in_loads_is_not_divided_again(headers, expected):
    assert trips(imported(flows=f"From,To,{headers}\nA,B,60,20")) == expected


@pytest.mark.parametrize(
    "header", ["Number of steps", "No. of operations", "Step count", "Stations", "Lead time (days)"]
)
def test_a_figure_of_the_route_is_no_quantity(header):
    assert trips(imported(routings=f"Part,Route,{header}\nP,A>B>C,3\nQ,C>A,2")) == 3


@pytest.mark.parametrize(
    ("header", "count"),
    [
        *((h, 2) for h in ("Window count", "No. of sockets", "Number of desks", "Door count")),
        *((h, 4) for h in ("Room count", "No. of rooms", "Qty required", "Count")),
    ],
)
def test_copies_are_counts_of_the_thing_that_is_listed(header, count):
    assert len(areas(imported(departments=f"Room,Area,{header}\nBay,8,3\nLab,9,1"))) == count


def test_an_answer_leaves_the_other_columns_their_roles():
    text = "Name,Area per space,Space count\nBay,8,2"
    assert areas(imported(departments=text)) == {"Bay 1": 8, "Bay 2": 8}


def test_an_unknown_header_is_the_area_only_if_nothing_else_gives_one():
    text = "Machine,Noise\nSaw,82\nLathe,71"
    assert "B 'Noise' is read as the area" in told(imported(departments=text))
    assert areas(imported(departments=text, default_area=5)) == {"Saw": 5, "Lathe": 5}


@pytest.mark.parametrize(
    ("headers", "area"),
    [("Length,Diameter,Height", 12), ("Height,Ø,Weight", 4), ("Length,Ceiling height,Width", 18)],
)
def test_a_height_is_no_side_on_the_floor(headers, area):
    assert areas(imported(departments=f"Name,{headers}\nTank,6,2,3")) == {"Tank": area}


@pytest.mark.parametrize(
    ("unit", "cost"),
    [("k€", 2e3), ("$000", 2e3), ("in thousands", 2e3), ("TEUR", 2e3), ("M$", 2e6), ("€", 2)],
)
def test_a_header_may_count_in_thousands(unit, cost):
    result = imported(departments=f"Name,Area,Move cost ({unit})\nSaw,4,2")
    assert result.project.departments[0].move_cost == cost


@pytest.mark.parametrize(
    ("header", "cost"), [("Cost per minute", 36), ("€/min", 36), ("Rate/h", 0.6)]
)
def test_a_vehicle_s_cost_is_converted_to_an_hour(header, cost):
    result = imported(departments="Name,Area\nSaw,4", vehicles=f"Vehicle,Speed,{header}\nTug,1,0.6")
    assert result.project.vehicles[0].cost_per_hour == pytest.approx(cost)


def test_years_in_rows_are_scenarios_and_other_periods_are_added_up():
    rows = "From,To,Trips\n2031,A,B,30\n2032,A,B,50"
    assert imported(flows=f"Year,{rows}").project.scenarios == (Scenario("2031"), Scenario("2032"))
    assert "added up: 'A' to 'B'" in told(imported(flows=f"Week,{rows}"))


@pytest.mark.parametrize("text", ["35\n120", "Area (m²)\n35\n120", "W,L\n5,7\n10,12"])
def test_sizes_without_names_are_numbered(text):
    result = imported(departments=text, flows="From,To,Trips\n1,2,7")
    assert (areas(result), amounts(result)) == ({"1": 35, "2": 120}, {("1", "2"): 7})


@pytest.mark.parametrize(
    "text",
    [
        "Shops:,2\nHall:,9\n\n,A,B\nShop areas:,20,14\nA,0,6\nB,0,0",
        "Dept,A,B,Area,Aspect ratio,Min side\nA,0,6,20,3,2\nB,0,0,14,3,2",
    ],
)
def test_a_chart_may_have_the_areas_in_its_margin(text):
    result = imported(departments=text, flows=text)
    assert (areas(result), amounts(result)) == ({"A": 20, "B": 14}, {("A", "B"): 6})


def test_a_table_beside_a_tall_header_is_another_table():
    rows = [
        ["Machine", "Area", None, "Grade", "Wage"],
        [None] * 3 + ["G1", 18],
        ["Saw", 4, None, "G2", 27],
    ]
    assert areas(imported(departments=workbook(S=[*rows, ["Oven", 9]]))) == {"Saw": 4, "Oven": 9}


def test_a_row_of_no_size_is_left_out():
    result = imported(departments="Room,Area\nStudy,24\nStudy,0\nHall,11")
    assert (areas(result), "a size of 0: row 3" in told(result)) == (
        {"Study": 24, "Hall": 11},
        True,
    )


def test_a_total_under_each_product_is_no_step():
    text = (
        "Product,Step,Machine,Qty\nP,1,A,4\nP,2,B,4\nP,Total,All,4\nQ,1,B,2\nQ,2,A,2\nQ total,,,2"
    )
    assert amounts(imported(routings=text)) == {("A", "B"): 4, ("B", "A"): 2}


@pytest.mark.parametrize("header", ["Cost per unit", "Cost/unit distance", "€/m"])
def test_a_routing_may_have_a_unit_cost(header):
    result = imported(routings=f"Part,Route,Demand,{header}\nP,A>B,30,3")
    assert result.project.flows[0].unit_cost == 3


def test_the_area_of_something_else_gives_way_to_the_sides():
    assert areas(imported(departments="Name,Size,Service area\nSaw,2x3,4")) == {"Saw": 6}
    assert areas(imported(departments="Name,Service area\nSaw,4")) == {"Saw": 4}


def test_two_close_scores_are_a_question():
    with pytest.raises(ChoiceNeeded, match="C 'Qty', D 'Demand' could each be the quantity"):
        imported(routings="Part,Route,Qty,Demand\nP,A>B,4,900")


def test_the_overview_marks_what_lies_far_from_the_rest():
    result = imported(departments="Name,Area (m²)\nSaw,40\nLab,90130\nWC,5\nDock,75")
    (area,) = overview(result.project)
    assert area == ("Area (m²)", "4", "90,250", "5 (WC)", "90,130 (Lab)", "90,130 (Lab)")
    assert not overview(imported(departments="Name,Area\nA,2\nB,30\nC,400").project)[0].warning
