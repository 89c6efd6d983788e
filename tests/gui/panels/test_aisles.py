from dataclasses import replace

import pytest

from flpdesigner import Aisle, Aisles, Door, Entrance, Flow, Layout, Rect, Region, Vehicle, figures
from flpdesigner.gui.panels import DepartmentsPanel, FlowsPanel, SelectionPanel, SitePanel
from flpdesigner.model.aisle_widths import typical_widths
from tests.gui.panels.hands import click, fill_in, keys, press, select, shown
from tests.model.aisle_plants import DRIVEN, MAIN, RECTS, SHOP


def toggle(box):
    box.setFocus()
    keys("<Space>")


def test_aisles_are_set_up_with_the_keyboard_and_survive_being_turned_off(show, document, shop):
    settings = show(SitePanel).aisles
    toggle(settings.switch)
    assert document.project.aisles == Aisles(3)
    keys("\t\t<Down>\t4\n")
    assert document.project.aisles == Aisles(1.5, most=4)
    fill_in(settings.most, "2.5")
    assert "whole number" in settings.most.error.text()
    toggle(settings.only_mine)
    toggle(settings.switch)
    assert document.project == shop
    toggle(settings.switch)
    assert document.project.aisles == Aisles(1.5, automatic=False, most=4)


@pytest.mark.parametrize(
    ("unit", "widths"), [("mm", [1500, 2500, 3500]), ("in", [60, 96, 144]), (None, [])]
)
def test_typical_widths_are_round_in_the_projects_unit(shop, unit, widths):
    assert list(typical_widths(replace(shop, unit=unit)).values()) == widths


def test_a_typed_aisle_enters_the_balance_and_the_baseline_keeps_it(show, document):
    document.open(replace(SHOP, layout=Layout(RECTS), baseline=Layout(RECTS)))
    panel = show(SitePanel)
    panel.lists.setCurrentWidget(panel.drawn_aisles.parent().parent())
    click(panel.drawn_aisles, 0, 0)
    keys("0\n5\n20\n3\n")
    assert document.project.aisles.fixed == (MAIN,)
    balance = "Departments 92 m²\nFloor 260 m²: aisles 60 m², 108 m² free (42%)"
    assert panel.balance.label.text() == balance
    click(panel.drawn_aisles, 0, 0)
    keys("<Del>")
    assert document.project.aisles.fixed == ()
    assert figures(document.project)["baseline"]["cost"] == 1478


def test_flows_follow_an_entrance_and_a_region_keeps_its_kind(show, document):
    document.open(replace(SHOP, occupied=[Region(1, 1, 1, 1, kind="column")]))
    panel = show(SitePanel)
    click(panel.regions, 0, 1)
    keys("2\n")
    assert document.project.occupied == (Region(2, 1, 1, 1, kind="column"),)
    panel.lists.setCurrentWidget(panel.entrances.parent().parent())
    click(panel.entrances, 0, 0)
    keys("Dock\nStore\n20\n6.5\n")
    assert document.project.entrances == (Entrance("Dock", 0, 6.5),)  # A department has that name.
    assert document.project.flows[0] == Flow("Dock", "Store", 1)
    click(panel.entrances, 0, 0)
    keys("<Del>")
    assert document.project.flows == SHOP.flows[1:]


def test_vehicles_are_typed_used_renamed_and_deleted(show, document):
    document.open(SHOP)
    panel = show(FlowsPanel)
    press(panel.as_vehicles)
    click(panel.vehicles, 0, 0)
    keys("Tug\n2\n30\n")
    assert document.project.vehicles == (Vehicle("Tug", 2, 30),)
    press(panel.as_list)
    select(panel.table, (0, 3), (2, 3))
    keys("T\n")
    assert {flow.vehicle for flow in document.project.flows} == {"Tug"}
    click(panel.table, 0, 5)
    assert document.project.flows[0] == Flow("Gate", "Store", 1, direct=True, vehicle="Tug")
    assert document.selected_flow == ("Gate", "Store")
    press(panel.as_vehicles)
    click(panel.vehicles, 0, 0)
    keys("Train\n")
    assert document.project.flows[0].vehicle == "Train"
    click(panel.vehicles, 0, 0)
    keys("<Del>")
    assert document.project.flows[0] == Flow("Gate", "Store", 1, direct=True)


def test_entrances_are_ends_in_the_list_and_the_chart(show, document):
    document.open(replace(SHOP, aisles=None, flows=[Flow("Store", "Press", 1, direct=True)]))
    panel = show(FlowsPanel)
    click(panel.table, 0, 2)
    keys("2\n")
    click(panel.table, 1, 0)
    keys("pa\nga\n7\n")
    press(panel.as_matrix)
    assert shown(panel.matrix, 2, 3) == "7"
    click(panel.matrix, 3, 0)
    keys("5\n")
    assert document.project.flows == (
        Flow("Store", "Press", 2, direct=True),
        Flow("Packing", "Gate", 7),
        Flow("Gate", "Store", 5),
    )


def test_a_department_that_needs_no_aisle_loses_its_doors_and_its_turn(show, document):
    document.open(DRIVEN)
    table = show(DepartmentsPanel).table
    click(table, 1, 11)
    assert document.project.department("Press").doors == ()
    assert document.project.layout["Press"] == Rect(10, 2, 4, 3)
    assert document.project.layout.network == (MAIN,)
    click(table, 1, 11)
    assert document.project.department("Press").doors is None


def test_doors_are_typed_on_a_machine_that_lies_crosswise_and_it_is_turned(show, document, shop):
    layout = Layout({**shop.layout, "Press": Rect(6, 0, 4, 6)}, [Aisle(0, 9, 20, 3, "x")])
    document.open(replace(shop, aisles=Aisles(3), layout=layout))
    document.select(["Press"])
    machine = show(SelectionPanel).machine
    click(machine.doors.view, 0, 0)
    keys("n\t4.8\tin\n")
    assert document.project.department("Press").doors == (Door("north", 0.2, "in"),)
    assert machine.turn.value() == 90
    machine.turn.setFocus()
    keys("<Down>")
    assert document.project.pins == {"Press": Rect(5, 1, 6, 4, 180)}
    assert document.project.layout == layout.with_rects(document.project.pins)


def test_the_suggested_floor_has_room_for_aisles(show, document, shop):
    panel, areas = show(SitePanel), []
    for aisles in (None, Aisles(3)):
        document.open(replace(shop, aisles=aisles))
        press(panel.suggest)
        areas.append(document.project.facility.width * document.project.facility.height)
    assert areas[1] >= areas[0] + 3 * 2 * 6  # One aisle between two pairs of departments.
