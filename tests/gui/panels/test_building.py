"""Floors, lifts, doorways, strips and positions on a floor, as they are typed."""

from dataclasses import replace

import pytest

from flpdesigner.gui import panels
from flpdesigner.gui.panels.sheet.model import Place
from flpdesigner.model import Rect, Region, Vehicle
from flpdesigner.model.parts import Service
from flpdesigner.model.remodelling.floors import own_place, with_floor_added
from tests.gui.panels.hands import fill_in


@pytest.fixture
def storeys(document, shop):
    vehicles = [Vehicle("Truck, large", 2, 30), Vehicle("Cart", 1, 20)]
    project = with_floor_added(replace(shop, vehicles=vehicles))
    upper = project.floors[1]
    place = {"Dock": Rect(upper.x + 2, upper.y + 3, 6, 4)}
    document.open(project.with_layout(project.layout.with_rects(place)))


def write(view, row, **texts):
    keys = [column.key for column in view.sheet.columns]
    view.sheet.write({Place(row, keys.index(key)): text for key, text in texts.items()})
    return [fault.message for _, fault in view.sheet.faults()]


def row_text(view, row):
    return [view.sheet.text(Place(row, column)) for column in range(len(view.sheet.columns))]


def test_a_second_floor_is_typed_by_its_name_alone(show, document, shop):
    view = show(panels.BuildingPanel).floors.view
    write(view, 1, name="Offices")
    assert row_text(view, 1) == ["Offices", "4", "20", "12"]
    view.sheet.remove({1})
    view.sheet.remove({0})
    assert document.project == shop


def test_a_lift_is_typed_with_its_place_and_its_vehicles(show, document, storeys):
    view = show(panels.BuildingPanel).lifts.view
    write(view, 0, name="Hoist", x="20", y="6", closed_to="truck, large, cart")
    (lift,) = document.project.lifts
    assert [own_place(document.project, stop.point) for stop in lift.stops] == [(20, 6)] * 2
    assert lift.closed_to == ("Truck, large", "Cart")
    assert write(view, 0, x="25") == ["Hoist would be off Ground floor."]
    assert "There is no vehicle 'Crat'" in write(view, 0, x="1", closed_to="Crat")[0]


def test_a_typed_doorway_opens_its_wall(show, document, shop):
    document.open(replace(shop, occupied=[Region(0, 9, 20, 0.2, "Wall")]))
    view = show(panels.BuildingPanel).doorways.view
    write(view, 0, x="3", y="9", width="1", height="0.2")
    write(view, 0, x="5")
    assert [region.width for region in document.project.occupied] == [5, 14]
    view.sheet.remove({0})
    assert document.project.occupied == (Region(0, 9, 20, 0.2, "Wall"),)


def test_positions_are_read_and_typed_on_their_own_floor(show, document, storeys):
    view, upper = show(panels.SitePanel).regions, document.project.floors[1]
    write(view, 0, name="Pit", floor="floor 1", x="1", y="2", width="3", height="3")
    assert document.project.occupied[0].rect == Rect(upper.x + 1, upper.y + 2, 3, 3)
    assert row_text(view, 0)[:4] == ["Pit", "Floor 1", "1", "2"]
    write(view, 0, floor="Ground floor")
    assert document.project.occupied[0].rect == Rect(1, 2, 3, 3)
    assert write(view, 0, x="30", y="20") == ["That is off Ground floor, which is 20 × 12."] * 2


def test_the_selection_is_placed_on_its_own_floor(show, document, storeys):
    document.select(["Dock"])
    panel = show(panels.SelectionPanel)
    assert (panel.floor.value(), panel.left.text(), panel.bottom.text()) == ("Floor 1", "2", "3")
    fill_in(panel.left, "15")
    assert panel.left.error.text() == "To stay on the floor, x must be from 0 to 14."
    fill_in(panel.left, "14")
    panel.floor.setCurrentIndex(0)
    panel.floor.activated.emit(0)
    assert document.project.pins["Dock"] == Rect(14, 3, 6, 4)


def test_strips_and_growth_are_typed_under_selection(show, document):
    document.select(["Press"])
    panel = show(panels.SelectionPanel)
    fill_in(panel.service.fields["north"], "1.2")
    assert document.project.department("Press").service == Service(north=1.2)
    document.select(["Dock"])
    fill_in(panel.fields["max_area"], "20")
    assert panel.fields["max_area"].error.text() == "The max area, 20, is less than the area, 24."
    fill_in(panel.fields["max_area"], "30")
    assert document.project.department("Dock").max_area == 30


def test_the_matrix_lists_the_floor_in_view_and_locks_no_pair_across_floors(
    show, document, storeys
):
    panel = show(panels.RelationsPanel)
    panel.matrix.lock_all()
    assert len(document.project.rules) == 3
    document.view_floor("Floor 1")
    assert panel.matrix.sheet.names == ("Dock",)
