"""Drawing and editing aisles, entrances, doors and columns, and the traffic that they show."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, QSize

from flpdesigner import Aisle, Aisles, Door, Entrance, Flow, Layout, Rect, load, save
from flpdesigner.gui.canvas import thumbnail
from flpdesigner.gui.canvas.chosen_flows import chosen_flows, selected_flow_words
from flpdesigner.gui.canvas.items import AisleItem, DoorItem
from flpdesigner.gui.canvas.painting.plan import pin_box
from flpdesigner.gui.canvas.tooltips import tooltip_at
from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing.aisles import pin_place
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.model import Region, flow_costs
from tests.model.aisle_plants import MAIN, RECTS, SHOP
from tests.model.building_plants import WORKS

SPUR = Aisle(9, 5, 3, 8, "y")
FIXED = replace(SHOP, aisles=Aisles(3, fixed=[MAIN]), layout=RECTS)


@pytest.fixture
def shop():
    return SHOP


def tip(hand, place):
    return tooltip_at(hand.space, hand.surface.faults, QPointF(hand.pixel(place))).split("\n")


def test_a_drawn_aisle_has_the_usual_width_and_joins_what_it_meets(move_only, document):
    move_only.keys("A")
    move_only.drag((10.4, 12.9), (10.7, 7.5))
    assert document.project.layout.network == (MAIN, SPUR)
    assert document.report.valid
    document.undo_stack.undo()
    assert document.project == SHOP


def test_a_corner_extends_both_aisles(move_only, document):
    document.open(replace(SHOP, layout=Layout(RECTS, [replace(MAIN, width=10)])))
    move_only.keys("A")
    move_only.drag((10.5, 7), (10.5, 13))
    assert document.project.layout.network == (replace(MAIN, width=12), SPUR)


def test_the_first_aisle_turns_aisles_on_and_is_kept_before_any_department(
    move_only, document, tmp_path
):
    document.open(replace(SHOP, aisles=None, layout=None))
    move_only.keys("A")
    move_only.drag((0, 5), (20, 7.5))
    assert document.project.aisles == Aisles(2.5)
    assert document.project.layout.network == (Aisle(0, 5, 20, 2.5, "x"),)
    save(document.project, tmp_path / "traced.flp.json")
    assert load(tmp_path / "traced.flp.json") == document.project
    move_only.keys("Esc", "Return")
    assert "Press" in document.project.layout
    assert not [v for v in document.report.violations if v.kind == "aisle"]


def test_an_aisle_lines_up_with_a_gate(move_only, document):
    document.open(replace(SHOP, entrances=[Entrance("Gate", 0, 6.3)], layout=None))
    move_only.keys("A")
    move_only.drag((0.1, 6.4), (19.9, 6.4))
    assert document.project.layout.network == (Aisle(0, 4.8, 20, 3, "x"),)


def test_an_aisle_is_moved_resized_nudged_and_deleted_and_its_branch_follows(move_only, document):
    document.open(replace(SHOP, layout=Layout(RECTS, [MAIN, SPUR])))
    move_only.drag((3, 6), (3.4, 7))
    assert document.project.layout.network == (Aisle(9, 6, 3, 7, "y"), Aisle(0, 6, 20, 3, "x"))
    move_only.drag((20, 7.5), (16, 7.5))
    move_only.keys("Down", "Down", "Alt+Right")
    assert document.project.layout.network == (SPUR, replace(MAIN, width=16.5))
    move_only.keys("Del")
    assert document.project.layout.network == (SPUR,)
    assert document.undo_stack.count() == 4


def test_escape_puts_a_dragged_aisle_back(move_only, document):
    move_only.press((3, 6))
    move_only.move((3, 10))
    assert move_only.space.placed.network != (MAIN,)
    move_only.keys("Esc")
    move_only.release()
    assert (move_only.space.placed, document.undo_stack.count()) == (SHOP.layout, 0)


def test_one_click_frees_an_aisle_and_p_fixes_it(hand, document):
    document.open(FIXED)
    viewport = hand.space.viewport
    hand.click(pin_box(viewport.box(pin_place(MAIN, 1 / viewport.scale))).center())
    assert document.project == SHOP
    hand.keys("P")
    assert document.project == FIXED


def test_the_baseline_keeps_an_aisle_that_it_needs(hand, document):
    document.open(replace(FIXED, baseline=RECTS))
    hand.click((17, 6))
    hand.keys("Del")
    assert document.project.aisles.fixed == ()
    assert document.project.baseline == SHOP.layout


def test_an_entrance_lands_on_a_wall_or_region_and_takes_flows(hand, document):
    document.open(replace(SHOP, occupied=[Region(0, 8, 4, 3, "Lift")]))
    hand.keys("E")
    hand.click((19.6, 6.6))
    hand.answer("Dispatch")
    hand.click((2, 7.7))
    hand.answer("Gate")
    assert "already" in hand.canvas.answer_field.prompt.text()
    hand.keys("Esc", "F")
    hand.drag("Packing", (20, 6.5))
    hand.answer("5")
    assert document.project.entrances[1:] == (
        Entrance("Dispatch", 20, 6.5),
        Entrance("Entrance 1", 2, 8),
    )
    assert document.project.flows[-1] == Flow("Packing", "Dispatch", 5)
    assert document.report.valid
    hand.keys("Esc")
    hand.drag((20, 6.5), (19, 2))
    assert document.project.entrances[1] == Entrance("Dispatch", 20, 2)
    assert [rect.y for rect in hand.surface.faults.items] == [2]
    hand.keys("Del")
    assert document.project.flows == SHOP.flows


def test_a_door_is_added_marked_and_dragged_on_a_turned_machine(hand, document):
    hand.keys("Shift+D")
    hand.click((14.1, 3.5))
    hand.keys("Shift+I")
    assert document.project.department("Press").doors[2] == Door("west", 0.5, "out")
    assert not document.report.valid
    hand.drag((14, 3.5), (12, 5.1))
    assert document.project.department("Press").doors[2] == Door("south", 0.5, "out")
    assert document.report.valid
    hand.choose((12, 5), "In Only")
    assert document.project.department("Press").doors[2].use == "in"


def test_a_door_on_an_area_fixes_its_size(hand, document):
    hand.click("Store")
    hand.keys("Shift+D", "Return")
    store = document.project.department("Store")
    assert (store.area, store.width, store.height, store.doors) == (None, 8, 5, (Door("south"),))
    assert hand.space.item == DoorItem("Store", 0)
    hand.keys("Del")
    assert document.project.department("Store").doors is None


def test_rotate_goes_through_all_four_turns(move_only, document):
    move_only.click("Press")
    turns = []
    for _ in range(4):
        move_only.keys("R")
        turns.append(document.project.layout["Press"].turn)
    assert turns == [270, 0, 90, 180]
    assert document.project == SHOP


def test_columns_line_up_and_a_region_becomes_the_outside(hand, document):
    document.open(replace(SHOP, occupied=[Region(0, 10, 4, 3)]))
    hand.click((2, 11))
    hand.keys("Shift+O", "K")
    hand.click((2, 2))
    hand.click((6, 2.1))
    columns = (Region(x, 1.75, 0.5, 0.5, kind="column") for x in (1.75, 5.75))
    assert document.project.occupied == (Region(0, 10, 4, 3, kind="outside"), *columns)
    assert document.report.valid


def test_the_keyboard_adds_an_aisle_and_reaches_it(move_only, document):
    document.open(replace(SHOP, layout=RECTS))
    move_only.keys("A", "Return", "Esc", "Esc", "N", "N", "N", "N")
    assert document.project == SHOP
    assert move_only.space.item == AisleItem(MAIN)


def test_pointing_at_a_stretch_gives_its_trips_and_flows(hand):
    assert tip(hand, (12, 6.5)) == [
        "Aisle, 3 m wide, 20 m long",
        "110 trips here",
        "Press → Packing: 100",
        "Store → Press: 10",
    ]
    assert tip(hand, (19, 6.5))[1:] == ["No trips here"]


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_traffic_is_a_band_and_a_selected_flow_shows_its_route(hand, document, mode):
    theme.apply(mode)
    assert hand.colour((7, 6.5)) == theme.palette().traffic
    document.select_flow(("Store", "Press"))
    assert theme.palette().accent in {hand.colour((9, 6.5 + dy)) for dy in (-0.03, 0, 0.03)}
    assert selected_flow_words(hand.space) == "Store → Press: 17 m along the aisles"


def test_a_selected_department_shows_its_routes_with_their_lengths(hand, document):
    document.select(["Press"])
    space = hand.space
    chosen = chosen_flows(space, Contents(space.styling, space.placed, space.floor), routed=True)
    assert [(route.length, route.inwards) for route in chosen.routes] == [(13, False), (17, True)]


def test_what_no_aisle_reaches_and_an_aisle_on_its_own_are_marked(hand, document):
    stray = Aisle(0, 10, 6, 3, "x")
    document.open(replace(SHOP, layout=Layout(RECTS, [replace(MAIN, width=9), stray])))
    assert hand.surface.faults.marked == {"Press", "Packing"}
    assert hand.surface.faults.items == (stray.rect,)
    document.select_flow(("Store", "Press"))
    assert selected_flow_words(hand.space) == "Store → Press: no route"


def test_moving_and_unplacing_a_department_keep_the_aisles(move_only, document):
    move_only.drag("Store", (5, 2.4))
    assert document.project.layout == SHOP.layout.with_rects({"Store": Rect(1, 0, 8, 5)})
    assert flow_costs(document.project, document.project.layout)[0].distance == 9
    move_only.keys("Shift+Del")
    assert document.project.layout.network == (MAIN,)


def test_a_thumbnail_shows_aisles(qapp):
    picture = thumbnail(FIXED, FIXED.layout, QSize(204, 134)).toImage()
    assert picture.pixelColor(50, 60).name() == theme.palette().traffic


def test_the_floor_holds_still_when_the_banner_closes(qtbot, window):
    canvas, surface = window.panes.canvas, window.panes.canvas.surface
    top = surface.y()
    window.advice.welcome()
    qtbot.waitUntil(lambda: surface.y() > top)
    canvas.commands["fit"].trigger()

    def corner():
        return surface.mapTo(window, canvas.space.viewport.pixel(20, 13))

    before = corner()
    window.panes.banner.hide()
    qtbot.waitUntil(lambda: surface.y() == top)
    assert corner() == before


def test_a_pin_that_no_aisle_reaches_yet_is_no_conflict(hand, document):
    document.open(replace(SHOP, layout=RECTS).with_pins({"Store": RECTS["Store"]}))
    assert document.conflict is None


def test_a_department_snaps_to_an_aisle_before_a_nearer_wall(move_only, document):
    document.open(replace(SHOP, layout=Layout(RECTS, [replace(MAIN, y=5.2)])))
    move_only.drag("Store", (5, 2.55))
    assert document.project.layout["Store"].top == pytest.approx(5.2)


def test_the_cost_panel_follows_an_aisle_that_is_held(qtbot, window):
    document, summary = window.document, window.panes.summary
    qtbot.waitUntil(lambda: summary.cost.text() == "1.48 km")
    further = Layout(RECTS, [MAIN]).with_rects({"Packing": RECTS["Packing"].moved(-1, 0)})
    window.panes.canvas.space.show_trial(SHOP.with_layout(further))
    qtbot.waitUntil(lambda: summary.cost.text() == "1.38 km")
    assert summary.status.text() == "Moving…"
    window.panes.canvas.space.show_trial(None)
    qtbot.waitUntil(lambda: summary.cost.text() == "1.48 km")
    assert document.project == SHOP


def test_rows_park_the_flows_at_an_entrance(qtbot, window):
    document, banner = window.document, window.panes.banner
    window.commands["rows"].trigger()
    inner = tuple(flow for flow in SHOP.flows if flow.source != "Gate")
    assert document.project.flows == inner
    arrival = Flow("Gate", SHOP.names[0], 7)
    document.edit("Add a Flow", replace(document.project, flows=(*inner, arrival)))
    qtbot.waitUntil(banner.isVisible)
    banner.buttons[1].click()
    qtbot.waitUntil(banner.isHidden)
    assert document.project.flows == inner
    window.commands["blocks"].trigger()
    assert document.project.flows == (*SHOP.flows, arrival)


def test_a_corridor_a_doorway_and_a_lift_tell_their_trips(hand, document):
    document.open(WORKS)
    for place, trips in (((12, 6), 10), ((3.5, 4.9), 20), ((44, 6), 10)):
        assert f"{trips} trips here" in tip(hand, place)
