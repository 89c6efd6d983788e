"""Entrances, vehicles and direct flows."""

from dataclasses import replace

import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import (
    Department,
    Door,
    Entrance,
    Facility,
    Flow,
    InputError,
    Project,
    Rule,
    Vehicle,
)
from tests.io.tables.reading import imported, told

PLANT = Project(
    unit="m",
    facility=Facility(20, 10),
    departments=(Department("Saw", width=2, height=4, doors=(Door("east"),)), Department("Lab", 9)),
    entrances=(Entrance("Gate", 0, 5),),
    vehicles=(Vehicle("Forklift", 2, 36), Vehicle("Cart", 1, 20)),
)
TRIPS = (Flow("Gate", "Saw", 5, vehicle="Forklift"), Flow("Saw", "Lab", 5, vehicle="Cart"))


@pytest.mark.parametrize(
    "tables",
    [
        {"flows": "From,To,Trips,Vehicle\ngate,Saw,5,forklift\nSaw,Lab,5,Cart"},
        {"flows": "Transportmittel,Start,Ende,Fahrten\nForklift,Gate,Saw,5\nCart,Saw,Lab,5"},
        {"flows": "From,To,Trips,Equipment\nGate,Saw,5,Forklift\nSaw,Lab,5,Cart"},
        {"flows": ",Gate,Saw,Lab,Vehicle\nGate,,5,,Forklift\nSaw,,,5,Cart\nLab,,,,"},
        {"routings": "Part,Qty,Route,Vehicle\nP,5,Gate>Saw,Forklift\nQ,5,Saw>Lab,Cart"},
        {"routings": "Part,Qty,Station,Vehicle\nP,5,Gate,Forklift\n,,Saw,Cart\n,,Lab,"},
    ],
)
def test_flows_name_the_entrances_and_vehicles_of_the_project(tables):
    assert imported(into=PLANT, **tables).project == replace(PLANT, flows=TRIPS)


def test_a_direct_column():
    text = "From,To,Flow,Direct\nSaw,Lab,1,yes\nLab,Saw,2,\nSaw,Lab,3,no"
    assert [flow.direct for flow in imported(flows=text).project.flows] == [True, False, False]


def test_vehicles_are_not_made_up():
    text = "From,To,Trips,Vehicle\nSaw,Lab,5,Tugger"
    result = imported(flows=text)
    assert result.project.flows == (Flow("Saw", "Lab", 5),)
    assert "read without them: 'Tugger'" in told(result)
    with pytest.raises(ChoiceNeeded, match=r"D2: 'Tugger' is not among the vehicles \('Forklift'"):
        imported(into=PLANT, flows=text)


def test_an_unknown_entrance_is_asked_about_or_reported():
    text = "From,To,Trips\nDock,Saw,5"
    with pytest.raises(ChoiceNeeded, match=r"or the entrances \('Gate'\)"):
        imported(into=PLANT, flows=text)
    hall = replace(PLANT, departments=())
    assert "since the entrances are 'Gate': 'Dock'" in told(imported(into=hall, flows=text))
    with pytest.raises(InputError, match="'Gate' cannot be a department and an entrance"):
        imported(into=PLANT, departments="Name,Area\nGate,4")


@pytest.mark.parametrize(
    "text",
    [
        "Vehicle,Speed (km/h),Cost per hour,Handling (min)\nTugger,7.2,30,0.5",
        "Name,Speed,€/h,Load time\nTugger,120 m/min,30,30 s",
        "Fahrzeug;Geschwindigkeit;Stundensatz;Ladezeit\nTugger;2;30 €;30",
    ],
)
def test_a_list_of_vehicles(text):
    assert imported(into=PLANT, vehicles=text).project.vehicles[-1] == Vehicle("Tugger", 2, 30, 30)


def test_a_list_of_entrances_is_converted_and_checked_against_the_floor():
    result = imported(into=PLANT, entrances="Name,X (mm),Y (mm)\nGate,0,2000\nDock,25000,0")
    assert result.project.entrances == (Entrance("Gate", 0, 2), Entrance("Dock", 25, 0))
    assert "outside the floor: 'Dock'" in told(result)


def test_importing_again_keeps_doors_vehicles_and_ratings():
    rating = Flow("Saw", "Lab", 64, direct=True)
    plant = replace(PLANT, flows=(*TRIPS, rating))
    tables = {"departments": "Name,Width,Length\nSaw,2,5", "flows": "From,To,Trips\nSaw,Lab,8"}
    project = imported(into=plant, **tables).project
    assert project.flows == (TRIPS[0], rating, Flow("Saw", "Lab", 8, vehicle="Cart"))
    assert project.department("Saw").doors == (Door("east"),)


def test_ratings_are_direct_and_may_become_rules():
    text = ",Gate,Saw,Lab\nGate,,A,X\nSaw,,,A\nLab,,,"
    offered = imported(into=PLANT, closeness=text, gap=3)
    assert [flow.direct for flow in offered.project.flows] == [True, True]
    assert offered.project.rules == (Rule("apart", "Lab", "Gate", gap=3),)
    assert "can also become touch rules" in told(offered)
    taken = imported(into=offered.project, closeness=text, gap=3, touch=True)
    assert taken.project.rules == (*offered.project.rules, Rule("touch", "Saw", "Lab", length=0.6))
    assert taken.project.flows == offered.project.flows
    assert "An entrance cannot touch" in told(taken)
