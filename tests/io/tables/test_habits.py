"""Habits of printed reports, pivot tables, textbooks and workshops."""

import openpyxl
import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.io.tables.sources import find_tables, guess_kind
from tests.io.tables.reading import amounts, areas, imported, open_document, saved, sheets, told


@pytest.mark.parametrize(
    "header",
    [
        "Machine,Length (ft),Length (in),Width (ft),Width (in)",
        "Machine,Length,,Width,\n,ft,in,ft,in",
        "Machine,Length,,Width,\n,Feet,Inches,Feet,Inches",
    ],
)
def test_feet_and_inches_in_two_columns(header):
    result = imported(departments=f"{header}\nPress,12,6,4,\nVice,2,0,,9")
    assert (areas(result), result.project.unit) == ({"Press": 50, "Vice": 1.5}, "ft")


def test_inches_beside_feet_may_be_another_side_or_the_same_again():
    assert areas(imported(departments="Name,Length (ft),Width (in)\nRail,20,6")) == {"Rail": 10}
    with pytest.raises(ChoiceNeeded):
        imported(departments="Name,Length (ft),Length (in),Width (ft)\nSaw,2,24,3")


def test_hidden_rows_are_reported():
    book = openpyxl.Workbook()
    for row in (["Name", "Area"], ["Saw", 20], ["Old oven", 9], ["Lab", 7]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    assert "filtered out in the sheet: row 3 'Old oven'\n" in told(
        imported(departments=saved(book))
    )


def test_an_open_document_hides_rows_too():
    cell = '<table:table-cell office:value-type="string"><text:p>Saw</text:p></table:table-cell>'
    ways = ("", ' table:visibility="filter" table:number-rows-repeated="2"', "")
    xml = "".join(f"<table:table-row{way}>{cell}</table:table-row>" for way in ways)
    assert sheets(open_document(xml))[0].hidden_rows == {1, 2}


@pytest.mark.parametrize(
    "text",
    [
        "Rooms,Page 1\nName,Area\nSaw,21\nLab,33\n\nRooms,Page 2 of 2\nName,Area\nWC,5",
        "Name,Area\nSaw,21\nLab,33\nWC,5\nTotal,59\nAverage,19.7\nAvailable,90\nDifference,31",
    ],
)
def test_page_headings_and_balances_are_no_departments(text):
    assert areas(imported(departments=text)) == {"Saw": 21, "Lab": 33, "WC": 5}


def test_a_balance_above_the_total_is_a_department():
    assert "Balance" in areas(
        imported(departments="Name,Area\nSaw,21\nLab,33\nBalance,5\nTotal,59")
    )


def test_an_abbreviated_quantity():
    assert areas(imported(departments="Macchina;Area;Q.tà\nSega;4;2")) == {"Sega 1": 4, "Sega 2": 4}


@pytest.mark.parametrize(
    "text",
    [
        "Von;Nach;Fahrten\nSaw;Lab;1.040\nLab;Saw;75",
        "From,To,Trips A to B,Trips B to A\nSaw,Lab,1040,75",
        "From,To,Trips,Return trips,Back orders\nSaw,Lab,1040,75,3",
        "De;Vers;Cariste;Nb palettes\nSaw;Lab;17;1040\nLab;Saw;22;75",
        "Row Labels,Lab,Saw,(blank)\nLab,,75,\nSaw,1040,,\n(blank),,,",
    ],
)
def test_traffic_both_ways(text):
    result = imported(flows=text)
    assert amounts(result) == {("Saw", "Lab"): 1040, ("Lab", "Saw"): 75}
    assert set(areas(result)) == {"Saw", "Lab"}


def test_a_running_number_that_repeats_is_no_amount():
    result = imported(flows="Från,Till,Plocklista\nSaw,Lab,7\nLab,WC,7\nSaw,Lab,8\nLab,WC,9")
    assert [flow.amount for flow in result.project.flows] == [1, 1, 1, 1]


@pytest.mark.parametrize(
    "text",
    [
        "Saw,,\nA,Lab,\nU,E,Dock",
        "Closeness\nSaw,A,U\n,Lab,E\n,,Dock",
        ",Saw,Lab,Dock\nSaw,,A,U\nLab,,,E\nDock\n\nKey\nA,Absolute\nE,Especial\nI,Important\n"
        "O,Ordinary\nU,Unimportant\nX,Apart",
    ],
)
def test_a_chart_with_names_on_its_diagonal_or_a_legend_below(text):
    rated = {frozenset(pair): value for pair, value in amounts(imported(closeness=text)).items()}
    assert rated == {frozenset(("Saw", "Lab")): 64, frozenset(("Lab", "Dock")): 16}
    assert guess_kind(find_tables(sheets(text))[0]) == "closeness"


def test_amounts_around_a_diagonal_of_names():
    result = imported(flows="Saw,5,\n2,Lab,7\n,,Dock")
    assert amounts(result) == {("Saw", "Lab"): 5, ("Lab", "Saw"): 2, ("Lab", "Dock"): 7}
