"""Products, routes and scenarios in the real window."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from flpdesigner.gui.document import Document
from flpdesigner.gui.panels.demand.route_text import read_route
from flpdesigner.model import Flow, InputError, Product, Scenario, Step, layout_cost
from flpdesigner.solvers.robustness import will_it_hold
from tests.gui.canvas.hand import Hand
from tests.gui.driving import wait_until_idle
from tests.gui.panels.hands import bubble, click, keys, paste, press, select, shown

PUMP = Product("Pump", ("Dock", Step("Press", load=2), "Paint"), 100, 10)  # 10 and 50 trips.
VALVE = Product("Valve", ("Store", "Paint"), 5)
BOOM = Scenario("Boom", volumes={"Valve": 500})


@pytest.fixture
def document(shop):
    return Document(replace(shop, flows=(), products=(PUMP, VALVE)))


@pytest.fixture
def panel(window):
    window.commands["products"].trigger()
    return window.panes.products


def add_scenarios(document, **changes):
    scenarios = Scenario("Base"), BOOM
    document.edit("Add", replace(document.project, scenarios=scenarios, **changes))


@pytest.mark.parametrize(
    "text",
    [
        "Saw > Cut, bend > X-ray",
        "saw→cut, bend→x-ray",
        "Saw, Cut, bend, X-ray,",
        "Saw-Cut, bend-X-ray",
        "Saw --> Cut, bend -> X-ray",
        "Saw\nCut, bend\nX-ray\n",
    ],
)
def test_a_route_is_read_however_its_steps_are_parted(text):
    assert read_route(text, ("Saw", "Cut, bend", "X-ray", "X")) == ["Saw", "Cut, bend", "X-ray"]


def test_spaces_alone_may_part_steps_and_an_unknown_one_is_named_whole():
    assert read_route("A B > C", ("A", "B", "C")) == ["A", "B", "C"]
    with pytest.raises(InputError, match=r"step 2, .* 'Y-rey' \(did you mean 'Y-ray'"):
        read_route("A > Y-rey > A", ("A", "Y-ray"))


def test_a_product_is_typed_with_completion(panel, document):
    click(panel.table, 2, 0)
    keys("Fan\t30\t3\ndo>st,pa\n")
    assert document.project.products[2] == Product("Fan", ("Dock", "Store", "Paint"), 30, 3)
    assert document.report.cost == 60 + 300 + 80 + 10 * (4 + 16)


def test_an_unknown_step_names_the_product_the_step_and_the_nearest_name(panel, document):
    click(panel.table, 1, 3)
    paste("Dock > Pres > Paint")
    assert bubble(panel.table) == (
        "In the route of 'Valve', at step 2, there is no department or entrance 'Pres' "
        "(did you mean 'Press'?)"
    )
    assert document.project.products[1] == VALVE


@pytest.mark.parametrize(
    "block",
    [
        "Fan\t30\t1\tDock\tStore\tPaint\nCog\t2\t1\tPress\tDock\t\n",
        "Product\tVolume\tStep 1\tStep 2\tStep 3\nFan\t30\tDock\tStore\tPaint\n"
        "Cog\t2\tPress\tDock\t",
        "Route\tName\tVolume\nDock-Store-Paint\tFan\t30\nPress, Dock\tCog\t2",
    ],
)
def test_products_are_pasted_with_their_steps_in_one_column_or_in_many(panel, document, block):
    click(panel.table, 2, 0)
    paste(block)
    added = Product("Fan", ("Dock", "Store", "Paint"), 30), Product("Cog", ("Press", "Dock"), 2)
    assert document.project.products[2:] == added


def test_a_retyped_route_keeps_the_load_of_a_step(panel, document):
    click(panel.table, 0, 3)
    paste("Store > Dock > Press > Paint")
    assert document.project.products[0].route == ("Store", *PUMP.route)


def test_a_selected_product_lists_its_steps_and_is_clicked_out_on_the_floor(
    window, panel, document
):
    click(panel.table, 1, 0)
    assert document.selected_products == ("Valve",)
    assert [shown(panel.steps.view, 0, column) for column in range(3)] == ["Store", "16", "1"]
    press(panel.click_out)
    hand = Hand(window.panes.canvas)
    for place in ("Press", "Press", (19, 11), "Dock"):
        hand.click(place)
    assert document.project.products[1].route == ("Store", "Paint", "Press", "Dock")
    hand.keys("Esc", "Esc")
    assert (hand.space.tool, document.selected_products) == ("select", ())
    select(panel.table, (0, 0), (1, 0))
    assert document.selected_products == ("Pump", "Valve")


def test_a_step_gets_its_own_load(panel, document):
    click(panel.table, 1, 0)
    click(panel.steps.view, 0, 2)
    keys("5\n")
    assert document.project.products[1].route == (Step("Store", load=5), "Paint")


def test_scenarios_follow_a_product_that_is_renamed_or_deleted(panel, document):
    add_scenarios(document)
    click(panel.table, 1, 0)
    keys("Tap\n")
    assert document.project.scenarios[1].volumes == {"Tap": 500}
    click(panel.table, 1, 0)
    keys("<Del>")
    assert document.project.scenarios[1].volumes == {}
    assert "Tap" not in document.selected_products


def test_a_scenario_is_added_by_scaling_and_then_edited(panel, document):
    press(panel.as_scenarios)
    click(panel.scenarios, 1, 0)
    keys("2030\t120%\n")
    scaled = Scenario("2030", volumes={"Pump": 120, "Valve": 6})
    assert document.project.scenarios == (Scenario("Base"), scaled)
    select(panel.volumes, (0, 3), (1, 3))
    keys("-20%\n")
    click(panel.volumes, 1, 2)
    keys("7\n")
    volumes = [scenario.volumes for scenario in document.project.scenarios]
    assert volumes == [{"Valve": 7}, {"Pump": 80, "Valve": 4}]


def test_a_scenario_s_own_flow_follows_its_name_and_survives_an_edit(window, panel, document):
    add_scenarios(document, flows=[Flow("Dock", "Store", 3, scenario="Boom")])
    document.view_scenario("Boom")
    press(panel.as_scenarios)
    click(panel.scenarios, 1, 0)
    keys("Rush\n")
    window.commands["flows"].trigger()
    click(window.panes.flows.table, 0, 2)
    keys("4\n")
    assert document.project.flows == (Flow("Dock", "Store", 4, scenario="Rush"),)
    assert document.scenario_in_view == "Rush"


def test_flows_from_products_stand_beside_the_typed_and_lead_back(window, document):
    document.edit("Add", replace(document.project, flows=[Flow("Press", "Paint", 3)]))
    window.commands["flows"].trigger()
    flows = window.panes.flows
    press(flows.as_matrix)
    assert flows.matrix.sheet.pair_cell(("Press", "Paint")).text == "3+50"
    press(flows.as_list)
    table = flows.of_products.table
    assert [table.topLevelItem(0).text(column) for column in range(4)] == [
        "Press",
        "Paint",
        "50",
        "1",
    ]
    at = table.visualItemRect(table.topLevelItem(2)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert document.selected_flow == ("Store", "Paint")
    press(flows.of_products.go)
    assert window.panes.products.table.isVisible()
    assert window.panes.products.table.selected_rows() == {1}


def test_deleting_a_department_says_which_routes_change(window, document, qtbot):
    document.select(["Press"])
    with qtbot.waitSignal(document.message) as said:
        window.panes.canvas.commands["delete"].trigger()
    assert said.args == ["The route of Pump now goes on to its next step."]


def test_will_it_hold_fills_the_table_and_a_click_shows_a_layout(
    window, document, qtbot, monkeypatch
):
    def counted(project, time_limit, threads, **options):
        return will_it_hold(project, iterations=3, threads=1, **options)

    monkeypatch.setattr("flpdesigner.gui.solving.controller.will_it_hold", counted)
    window.commands["will_it_hold"].trigger()
    assert window.panes.products.scenarios.isVisible()
    add_scenarios(document)
    before = document.project
    window.commands["will_it_hold"].trigger()
    wait_until_idle(qtbot, window)
    table = window.panes.holding.table
    qtbot.waitUntil(lambda: table.rowCount() == 4)
    names = [table.item(row, 0).text() for row in range(4)]
    assert names == ["Best for the mix", "Best in Base", "Best in Boom", "Current layout"]
    at = table.visualItemRect(table.item(2, 2)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert document.scenario_in_view == "Boom"
    assert layout_cost(document.in_view(), document.project.layout) < 8360 / 2
    document.undo_stack.setIndex(1)
    assert document.project == before


def test_the_floor_shows_the_chosen_scenario_and_the_project_keeps_the_mix(window, document, qtbot):
    add_scenarios(document)
    project, summary = document.project, window.panes.summary
    qtbot.waitUntil(summary.scenario.isVisible)
    summary.scenario.setFocus()
    keys("<End>")
    qtbot.waitUntil(lambda: summary.cost.text() == "8.36 km")  # 360 + 500 × 16.
    assert window.panes.canvas.space.styling.project.mean_volumes["Valve"] == 500
    assert document.project is project
