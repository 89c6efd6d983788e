from dataclasses import replace

import pytest
from PySide6.QtGui import QColor

from flpdesigner import Aisles, Entrance, Layout, Vehicle, Zone
from flpdesigner.gui.deciding.compare import CompareDialog
from flpdesigner.gui.solving.tasks import same_problem
from flpdesigner.gui.widgets import theme
from tests.model.aisle_plants import DRIVEN, MAIN, RECTS, SHOP
from tests.model.building_plants import WORKS


def test_the_cost_panel_and_compare_speak_of_km_hours_and_money(qtbot, window, document):
    document.open(DRIVEN)
    summary = window.panes.summary
    qtbot.waitUntil(lambda: summary.saving.text() == "Saves 0.5 (1.0%)")
    assert summary.cost.text() == "51.8"
    assert [[label.text() for label in line] for line in summary.period.cells[1:]] == [
        ["Distance (km)", "1.48", "0.1"],
        ["Hours", "1.44", "0.0139"],
        ["", "", ""],
    ]
    assert summary.status.text() == "Valid, 35% used\n23% aisles, 7% waste"
    window.commands["compare"].trigger()
    dialog = window.findChild(CompareDialog)
    assert dialog.right.cost.text() == "52.3"
    row = dialog.flows.topLevelItem(0)
    assert [row.text(i) for i in range(5)] == ["Press", "Packing", "46.5", "47", "+0.5"]
    dialog.close()

    document.edit("Forget", replace(DRIVEN, baseline=dict(DRIVEN.baseline)))
    qtbot.waitUntil(
        lambda: summary.saving.text() == "No saving is known: the baseline has no aisles"
    )
    assert "Gate to Store" in summary.no_route.text()
    assert summary.period.cells[2][2].isHidden()
    model = window.panes.alternatives.model
    qtbot.waitUntil(lambda: model.figures(1)[1] == "no route for 3")


def test_a_sole_vehicle_is_offered_to_all_flows(qtbot, window, document):
    document.open(replace(SHOP, period="day", currency="€"))
    banner, summary = window.panes.banner, window.panes.summary
    qtbot.waitUntil(lambda: summary.cost.text() == "1.48 km a day")
    document.edit("Add", replace(document.project, vehicles=DRIVEN.vehicles))
    qtbot.waitUntil(banner.isVisible)
    banner.buttons[0].click()
    qtbot.waitUntil(lambda: summary.cost.text() == "51.8 € a day" and banner.isHidden())


def test_a_traced_baseline_is_scored_along_its_own_aisles(qtbot, window, document):
    document.open(replace(SHOP, aisles=Aisles(3, [MAIN], automatic=False), layout=Layout(RECTS)))
    window.commands["baseline"].trigger()
    model = window.panes.alternatives.model
    qtbot.waitUntil(lambda: len(model.rows) == 2)
    assert model.figures(1)[:2] == ("1.48 km", "on the floor")
    document.edit("Redraw", replace(document.project, aisles=Aisles(3)))
    qtbot.waitUntil(lambda: model.figures(1) == ("1.48 km", "", "muted"))
    assert model.figures(0)[1] == "no route for 3"


def test_a_costly_flow_stays_selected_through_an_edit(qtbot, window, document):
    document.open(SHOP)
    table = window.panes.costliest
    window.panes.reveal(table)
    table.setCurrentItem(table.topLevelItem(2))
    document.edit("Drive", DRIVEN)
    qtbot.waitUntil(lambda: table.topLevelItem(0).text(5) == "46.5")
    assert document.selected_flow == ("Gate", "Store")
    document.select_flow(("Store", "Press"))
    assert (table.selectedItems(), document.selected_flow) == ([], ("Store", "Press"))


def test_turning_aisles_on_offers_to_fit_them_in(qtbot, window, document, puppet, shop):
    banner, gates = window.panes.banner, [Entrance("Gate", 0, 10)]
    for width in (2, 1.5):
        document.edit("Aisles", replace(shop, aisles=Aisles(width), entrances=gates))
        qtbot.waitUntil(banner.isVisible)
    banner.buttons[0].click()
    qtbot.waitUntil(lambda: bool(puppet.calls) and banner.isHidden())
    assert puppet.calls[0]["start"] == shop.layout


@pytest.mark.parametrize(
    "change",
    [
        {"aisles": Aisles(2)},
        {"entrances": [Entrance("Gate", 0, 6)]},
        {"vehicles": [Vehicle("Forklift", 1, 1)]},
        {"zones": [Zone("Crane", 0, 0, 1, 1)]},
    ],
)
def test_every_part_of_the_site_is_part_of_the_problem(change):
    assert not same_problem(DRIVEN, replace(DRIVEN, **change))


def test_pinned_during_a_search_pins_the_place_shown(qtbot, window, document, puppet, shop, better):
    document.select(["Paint"])
    window.commands["improve"].trigger()
    puppet.find(shop, better)
    qtbot.waitUntil(lambda: document.preview == better)
    window.panes.selection.flags["pinned"].click()
    assert document.project.pins == {"Paint": better["Paint"]}
    assert document.report.valid


def test_the_use_of_each_floor_and_a_selected_products_way_are_shown(qtbot, window, document):
    document.open(WORKS)
    panel, surface = window.panes.floor_use, window.panes.canvas.surface
    window.commands["floor_use"].trigger()
    qtbot.waitUntil(lambda: panel.areas.topLevelItemCount() == 2)
    upper, lift = panel.areas.topLevelItem(1), panel.passages.topLevelItem(0)
    assert [upper.text(k) for k in (0, 2, 5, 6)] == ["Upper", "24", "182", "6"]
    assert [lift.text(k) for k in (0, 1)] == ["Goods lift", "10"]

    def painted():
        image, wanted = surface.grab().toImage(), QColor(theme.palette().products[0]).rgb()
        spots = ((x, y) for x in range(0, image.width(), 20) for y in range(image.height()))
        return any(image.pixel(*spot) == wanted for spot in spots)

    assert not painted()
    document.select_products(["Pump"])
    assert painted()
