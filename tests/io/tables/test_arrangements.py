"""Lists that run across, go on beside themselves, or have no sizes."""

import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import InputError
from tests.io.tables.reading import amounts, areas, imported, told

AREAS = {"Store": 120, "Lab": 55, "Office": 80, "Dock": 40, "WC": 9}
NAMES, FIGURES = ",".join(AREAS), "120,55,80,40,9"
LISTS = {
    "across": f"Name,{NAMES}\nArea,{FIGURES}",
    "across, no corner": f",{NAMES}\nFloor needed (m²),{FIGURES}\nStaff,1,2,3,1,0",
    "across, with a total": f"Room,{NAMES},Total\nNo,1,2,3,4,5,\nArea,{FIGURES},304",
    "across, under settings": f"Plant,North\nShifts,2\nRate,35\n,{NAMES}\nArea,{FIGURES}",
    "across, in bands": "Room,Store,Lab,Office\nArea,120,55,80\n\nRoom,Dock,WC\nArea,40,9",
    "beside": "Room,Area,,Room,Area\nStore,120,,Dock,40\nLab,55,,WC,9\nOffice,80",
    "beside, no gap": "Room,Area,Room,Area\nStore,120,Dock,40\nLab,55,WC,9\nOffice,80,Total,304",
    "continued": "Room,Area,Room (cont.),Area.1\nStore,120,Dock,40\nLab,55,WC,9\nOffice,80",
    "no second header": "Room,Area,,,\nStore,120,,Dock,40\nLab,55,,WC,9\nOffice,80",
    "thrice": "Rum,Yta,,Rum,Yta,,Rum,Yta\nStore,120,,Office,80,,WC,9\nLab,55,,Dock,40",
    "titles and totals": "Ground floor,,,Upstairs\nRoom,Area,,Room,Area\nStore,120,,Dock,40\n"
    "Lab,55,,WC,9\nOffice,80,,,\nTotal,255,,Total,49",
    "beside another": "Room,Area,,Room,Area,,From,To,Trips\nStore,120,,Dock,40,,Lab,WC,3\n"
    "Lab,55,,WC,9,,WC,Lab,1\nOffice,80",
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_a_list_reads_the_same_however_it_lies(text):
    result = imported(departments=text)
    assert areas(result) == AREAS
    assert "differs" not in told(result)


def test_machines_flows_and_routings_may_run_across():
    machines = imported(departments="Machine,M1,M2\nWidth (m),2,3\nLength (cm),100,400")
    assert areas(machines) == {"M1": 2, "M2": 12}
    for tables in (
        {"flows": "From,Saw,Oven\nTo,Oven,Desk\nTrips,5,2"},
        {"flows": "From,To,Trips,,From,To,Trips\nSaw,Oven,5,,Oven,Desk,2"},
        {"routings": "Part,P1,P2\nQty,3,2\nStep 1,Saw,Saw\nStep 2,Oven,Oven\nStep 3,,Desk"},
    ):
        assert amounts(imported(**tables)) == {("Saw", "Oven"): 5, ("Oven", "Desk"): 2}


@pytest.mark.parametrize(
    ("text", "cell"),
    [(LISTS["across"].replace("80", "big"), "D2"), (LISTS["beside"].replace("9", "big"), "E3")],
)
def test_a_mistake_is_named_by_its_cell_in_the_file(text, cell):
    with pytest.raises(InputError, match=f"cell {cell}: 'big'"):
        imported(departments=text)


def test_the_same_departments_twice_are_two_lists():
    with pytest.raises(ChoiceNeeded, match=r"\[A1:B3\], \[C1:D3\]"):
        imported(departments="Room,Area,Room,Area\nSaw,4,Saw,5\nLab,7,Lab,9")


@pytest.mark.parametrize("first", ["Area 1", "Packing area", "Space"])
def test_a_department_named_like_a_header_turns_nothing(first):
    assert areas(imported(departments=f"{first},4\nSaw,7\nLab,9,")).keys() >= {"Saw", "Lab"}


@pytest.mark.parametrize(
    "text",
    [
        "Name\nPaint shop\nLab\nGoods in",
        "Paint shop\nLab\nGoods in",
        "Room no,Room,Staff\n101,Paint shop,4\n102,Lab,2\n107,Goods in,1",
        "Name,Area\nPaint shop,\nLab,\nGoods in,",
        "Name,Area\nHall:,\nPaint shop,9\nLab,\nGoods in,TBD",
        "Name,Width,Length\nPaint shop,3,3\nLab,?,?\nGoods in,,",
        "Name,X,Y\nPaint shop,0,0\nLab,4,0\nGoods in,8,0",
    ],
)
def test_a_default_area_serves_wherever_no_size_is_given(text):
    result = imported(departments=text, default_area=9)
    assert areas(result) == {"Paint shop": 9, "Lab": 9, "Goods in": 9}
    assert "each has an area of 9" in told(result)
