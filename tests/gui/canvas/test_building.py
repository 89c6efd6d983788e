"""Walls, doorways, corridors, lifts and floors, by mouse and by key."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from flpdesigner.gui.canvas.handles import handles_of
from flpdesigner.gui.canvas.items import DoorwayItem, ShaftItem, WallItem
from flpdesigner.model import Aisle, Aisles, Rect, Region, Rule, Vehicle
from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.parts import Service
from flpdesigner.model.remodelling.floors import own_place, with_floor_added
from flpdesigner.model.remodelling.lifts import with_lift
from flpdesigner.solvers.kernel_groups import groups_for, loader_of
from tests.gui.canvas.test_live import settle


def rects(document):
    return [region.rect for region in document.project.occupied]


def upstairs(document, x, y):
    floor = document.project.floors[1]
    return floor.x + x, floor.y + y


@pytest.fixture
def wall(hand):
    """From west to east, at y = 9."""
    hand.keys("Shift+W")
    hand.drag((0, 9.1), (19.9, 9.2))
    hand.keys("Esc")


@pytest.fixture
def doorway(hand, wall):
    hand.keys("J")
    hand.click((10.4, 9))
    hand.keys("Esc")


@pytest.fixture
def storeys(hand, document, shop):
    document.open(with_floor_added(replace(shop, vehicles=[Vehicle("Truck", 2, 30)])))


def test_a_plain_hall_has_no_building_strip(hand, document):
    assert not hand.canvas.building_strip.isVisible()
    hand.keys("Shift+W")
    hand.drag((0, 9), (20, 9))
    hand.keys("Esc")
    assert hand.canvas.building_strip.isVisible()
    document.undo_stack.undo()
    assert not hand.canvas.building_strip.isVisible()


def test_a_drag_across_a_room_draws_its_walls_in_one_step(hand, document, shop):
    hand.keys("Shift+W")
    hand.drag((14, 7), (20, 12))
    assert rects(document) == [Rect(14, 6.9, 6, 0.2), Rect(13.9, 6.9, 0.2, 5.1)]
    document.undo_stack.undo()
    assert document.project == shop


def test_a_click_cuts_a_doorway_and_deleting_it_closes_the_wall(hand, document, doorway):
    assert document.project.doorways == (Doorway(10, 8.9, 1, 0.2, "y"),)
    assert document.project.aisles.width == 1.5
    hand.keys("Del")
    assert (rects(document), document.project.doorways) == ([Rect(0, 8.9, 20, 0.2)], ())


def test_a_doorway_slides_along_its_wall_and_takes_a_typed_width(hand, document, doorway):
    hand.drag((10.5, 9), (4.5, 9.3))
    assert hand.space.item == DoorwayItem(0)
    hand.keys("Shift+T")
    hand.answer("2")
    assert rects(document) == [Rect(0, 8.9, 3.5, 0.2), Rect(5.5, 8.9, 14.5, 0.2)]
    hand.keys("Shift+T")
    hand.answer("30")
    assert hand.canvas.answer_field.prompt.text() == "There is room for 20 m only"


def test_a_wall_moves_whole_with_its_doorway(hand, document, doorway):
    hand.drag((16, 9), (16.2, 10.1))
    assert hand.space.item == WallItem(0)
    assert [rect.y for rect in (*rects(document), document.project.doorways[0].rect)] == [10] * 3


def test_a_click_between_walls_marks_a_corridor(hand, document, wall):
    hand.keys("Shift+A")
    hand.click((10, 11))
    assert document.project.building.corridors == (Rect(0, 9.1, 20, 2.9),)


def test_a_corridor_that_departments_border_becomes_an_aisle(move_only, document):
    move_only.keys("Shift+A")
    move_only.drag((0, 8), (20, 10))
    project = document.project
    assert (project.occupied, project.aisles_of(project.layout)) == ((), (Aisle(0, 8, 20, 2, "x"),))


def test_the_banner_offers_to_make_a_corridor_without_doorways_an_aisle(qtbot, window, shop):
    corridor, banner = Region(0, 8, 20, 2, kind="corridor"), window.panes.banner
    window.document.open(replace(shop, layout=None, aisles=Aisles(2), occupied=[corridor]))
    qtbot.waitUntil(banner.isVisible)
    next(b for b in banner.findChildren(QPushButton) if b.text() == "Make It an Aisle").click()
    project = window.document.project
    assert (project.occupied, project.aisles.fixed) == ((), (Aisle(0, 8, 20, 2, "x"),))


def test_rows_park_the_floors_and_the_view(window, document, shop):
    document.open(project := with_floor_added(shop))
    document.view_floor("Floor 1")
    window.panes.reveal(window.panes.building)
    window.commands["rows"].trigger()
    assert document.floor_in_view is None
    assert not window.panes.canvas.building_strip.isVisible()
    window.commands["blocks"].trigger()
    assert document.project.floors == project.floors


def test_the_keyboard_builds_a_wall_with_a_doorway_and_a_lift(hand, document):
    hand.keys("Shift+W", "Return", "Up", "J", "Return", "Shift+Ins", "Q", "Return", "Return")
    project = document.project
    assert [own_place(project, d.rect.centre) for d in project.doorways] == [(10, 6.5)] * 2
    assert len(project.lifts[0].stops) == 2


def test_a_lift_stops_on_the_floors_that_are_ticked(hand, document, storeys):
    hand.keys("Ins", "Q")
    hand.click((18.75, 10.75))
    QTest.keyClick(hand.canvas.answer_field.ticks[1], Qt.Key.Key_Space)
    hand.answer("Hoist")
    project = document.project
    served = [project.building.floor_at(stop.point).name for stop in project.lifts[0].stops]
    assert served == ["Ground floor", "Floor 2"]
    assert [region.name for region in project.occupied] == ["Hoist", "Hoist"]
    document.undo_stack.undo()
    assert not (document.project.lifts or document.project.occupied)


def test_a_shaft_is_dragged_closed_and_deleted_on_all_floors(hand, document, storeys):
    hand.keys("Q")
    hand.drag((16, 8), (20, 12))
    hand.keys("Return", "Esc")
    hand.drag((18.5, 10.5), (12.5, 10.5))
    assert hand.space.item == ShaftItem(0, 0)
    assert [own_place(document.project, rect.centre) for rect in rects(document)] == [(12, 10)] * 2
    hand.choose((12.5, 11), "Closed To", "Truck")
    assert document.project.lifts[0].closed_to == ("Truck",)
    hand.canvas.commands["delete"].trigger()
    assert not (document.project.lifts or document.project.occupied)


def test_a_drag_to_another_floor_draws_a_link(hand, document, storeys):
    hand.keys("Q")
    hand.drag((20, 6), upstairs(document, 0, 6))
    (link,) = document.project.lifts
    assert [own_place(document.project, stop.point) for stop in link.stops] == [(20, 6), (0, 6)]
    assert not document.project.occupied


def test_the_floor_below_is_snapped_to(hand, document, storeys):
    hand.keys("O")
    document.edit("", replace(document.project, occupied=[Region(13.3, 6, 3, 3)]))
    hand.keys("PgUp", "PgUp")
    assert document.floor_in_view == "Floor 1"
    hand.drag(upstairs(document, 13.4, 1), upstairs(document, 18, 3))
    below, above = rects(document)
    assert own_place(document.project, (above.x, above.y)) == pytest.approx((below.x, 1))


def test_a_floor_that_is_not_in_view_takes_no_click(hand, document, storeys):
    document.view_floor("Floor 1")
    assert hand.space.thing_at((3, 2)) is None
    document.select(["Dock"])
    assert document.floor_in_view == "Ground floor"


def test_the_view_follows_a_renamed_floor_and_leaves_a_removed_one(hand, document, storeys, shop):
    hand.keys("PgUp", "PgUp", "Shift+F2")
    hand.answer("R&D")
    tabs = hand.canvas.building_strip.tabs
    assert (document.floor_in_view, tabs.tabText(tabs.currentIndex())) == ("R&D", "R&&D")
    hand.keys("Shift+E")
    hand.answer("-3")
    assert document.project.floors[1].elevation == -3
    hand.keys("Ctrl+Del")
    assert (document.floor_in_view, document.project.facility) == (None, shop.facility)


def test_a_department_is_dragged_upstairs_and_kept_there(move_only, document, storeys):
    hand = move_only
    hand.press("Dock")
    hand.move(upstairs(document, 8, 6))
    assert hand.surface.feedback()[0].caption.endswith("Floor 1, x 5 m, y 4 m")
    hand.release()
    hand.choose("Dock", "Keep on This Floor")
    assert document.project.rules == (Rule("within", "Dock", zone="Floor 1"),)
    assert document.report.valid
    kept = document.project
    hand.keys("Shift+PgDown")
    assert document.project is kept


def test_a_live_drag_upstairs_pays_for_the_lift(qtbot, hand, document, storeys):
    document.open(project := with_lift(document.project, Rect(18, 10, 2, 2)))
    for group in groups_for(project):
        loader_of(group).loaded.wait()
    cost = document.report.cost
    hand.drag("Store", upstairs(document, 8, 6))
    settle(qtbot, hand)
    assert document.department_floors["Store"] == "Floor 1"
    assert document.report.valid
    assert document.report.cost > cost + 10 * project.lifts[0].boarding
    document.undo_stack.undo()
    assert document.project == project


def test_a_key_sends_the_selection_upstairs(move_only, document, storeys):
    move_only.click("Store")
    move_only.keys("PgUp", "Shift+PgUp")
    assert document.project.layout["Store"].centre == upstairs(document, 3, 6)
    assert document.floor_in_view == "Floor 1"


def test_keeping_in_a_room_is_one_click(hand, document, wall):
    hand.choose("Dock", "Keep in This Room")
    assert document.project.zone_rects == {"Room 1": Rect(0, 0, 20, 8.9)}
    assert hand.canvas.commands["keep_room"].isChecked()


def test_a_handle_pulls_a_service_strip_out_of_a_turned_machine(move_only, document, shop):
    document.open(shop.with_layout(shop.layout.with_rects({"Press": Rect(10, 5, 4, 6)})))
    move_only.click("Press")
    handle = handles_of(move_only.space)[1, 0]
    x, y = move_only.space.viewport.point(handle)
    move_only.drag(handle, (x + 1.2, y))
    press, place = document.project.department("Press"), document.project.layout["Press"]
    assert press.service == Service(south=1.2)
    assert press.service.strips(place) == [Rect(14, 5, 1.2, 6)]
