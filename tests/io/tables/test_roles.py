"""Which numbers are amounts, costs and areas, and which only name things."""

import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from tests.io.tables.reading import amounts, areas, imported, told


def weight(result):
    return sum(flow.weight for flow in result.project.flows)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *((h, "7,3,12") for h in ("Order", "Trip no.", "Load ID", "Pallet #", "Auftragsnummer")),
        *((h, "7,3,12") for h in ("N° de commande", "Part", "Shift", "Week", "Time (min)")),
        *((h, "7,3,12") for h in ("Distance", "Way (m)", "Total cost", "Priority", "Move number")),
        ("Färd", "880412,880377,880501"),
        ("Pallet", "88123401,10023477,45110093"),
        ("Forklift", "2,1,2"),
        ("Färd", "012,340,007"),
        ("Date", "45301,45302,45420"),
    ],
)
def test_numbers_that_are_no_traffic_are_never_the_amount(header, cells):
    rows = zip(("Saw,Oven", "Oven,Desk", "Saw,Oven"), cells.split(","), strict=True)
    result = imported(flows="\n".join([f"From,To,{header}", *map(",".join, rows)]))
    assert weight(result) == 3
    assert "each flow counts 1" in told(result)
    assert f"not read: C {header!r}" in told(result)


@pytest.mark.parametrize(
    ("header", "guessed"),
    [
        *((h, False) for h in ("No. of trips", "Trips per day", "Number of loads", "Moves/shift")),
        *((h, False) for h in ("# Trips", "Daily pallets", "Trips per hour", "Total trips")),
        *((h, False) for h in ("Trips in 8 hours", "Floor trips", "Process flow")),
        *((h, True) for h in ("Patients", "kg/year", "Weight", "Qty", "Number", "Orders", "Cost")),
    ],
)
def test_an_amount_that_the_header_does_not_name_is_reported(header, guessed):
    result = imported(flows=f"Order no,From,To,{header}\n4711,Saw,Oven,30\n4802,Oven,Desk,5")
    assert weight(result) == 35
    assert ("is read as the amount" in told(result)) == guessed


@pytest.mark.parametrize(
    ("header", "total"),
    [
        *((h, 12) for h in ("Total cost", "Annual cost", "Cost per year", "Gesamtkosten")),
        *((h, 12) for h in ("Cost/month", "Line cost total", "Extended cost")),
        *((h, 26) for h in ("Unit cost", "Cost per m", "Cost", "Cost/ft")),
    ],
)
def test_only_the_cost_of_one_trip_is_a_unit_cost(header, total):
    result = imported(flows=f"From,To,Trips,{header}\nSaw,Oven,10,2\nOven,Desk,2,3")
    assert weight(result) == total
    assert ("read as the unit cost" in told(result)) == (header == "Cost")


def test_a_cost_that_the_total_adds_up_is_no_unit_cost():
    assert weight(imported(flows="From,To,Trips,Cost\nA,B,10,300\nB,C,7,84\nTotal,,17,384")) == 17


def test_from_and_to_may_each_head_a_number_and_a_name():
    result = imported(flows="From,,To,,Trips,€/m\nNo,Name,No,Name,,\n1,Saw,2,Lab,5,3")
    assert (amounts(result), weight(result)) == ({("Saw", "Lab"): 5}, 15)


def test_the_total_of_the_months_is_the_amount():
    result = imported(flows="From,To,Jan,Feb,Total\nSaw,Oven,4,5,9\nOven,Desk,1,,1")
    assert amounts(result) == {("Saw", "Oven"): 9, ("Oven", "Desk"): 1}


@pytest.mark.parametrize(
    "header",
    ["Room no", "Area code", "Staff", "Level", "Power (kW)", "Area %", "Year", "Phone", "Rent"],
)
def test_numbers_that_are_no_size_are_never_the_area(header):
    with pytest.raises(ChoiceNeeded, match="holds the area"):
        imported(departments=f"Name,{header}\nSaw,12\nOven,7")
    beside = imported(departments=f"Name,{header},Area\nSaw,12,40\nOven,7,90")
    assert areas(beside) == {"Saw": 40, "Oven": 90}


@pytest.mark.parametrize(
    "header", ["Number of staff", "Staff count", "No. of machines", "Qty/year"]
)
def test_what_a_department_holds_makes_no_copies_of_it(header):
    result = imported(departments=f"Department,{header},Area\nSaw,3,40\nOven,2,90")
    assert areas(result) == {"Saw": 40, "Oven": 90}


@pytest.mark.parametrize("header", ["Area incl. 20% aisles", "Ref. area (m²)", "Floor area", ""])
def test_other_words_in_a_header_do_not_hide_the_area(header):
    text = f"Name,{header}\nA,10\nB,11\nC,12\nD,13".removeprefix("Name,\n")
    assert list(areas(imported(departments=text)).values()) == [10, 11, 12, 13]


def test_a_routing_takes_no_order_number_for_its_quantity():
    result = imported(routings="Part,Auftrag,Batch no,Route\nP1,50012,7,A-B\nP2,50013,9,A-B")
    assert amounts(result) == {("A", "B"): 2}
    guessed = imported(routings="Part,Årsvolym,Route\nP1,40,A-B\nP2,3,A-B")
    assert amounts(guessed) == {("A", "B"): 43}
    assert "B 'Årsvolym' is read as the quantity" in told(guessed)
