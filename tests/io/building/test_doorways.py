"""Doorways, corridors, zones and exits, and the marks that change them."""

from dataclasses import astuple, replace

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner.io.building.options import Mark
from flpdesigner.io.building.rectangles.cover import box_of, largest_within
from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import Doorway, Facility, Rect, Region
from tests.io.building.drawings import box
from tests.io.building.plans import (
    DOOR,
    GATE,
    HALL,
    Plan,
    as_project,
    free_floor,
    offices,
    unreached,
    wall,
)
from tests.io.tables.reading import told

PARTITION = (14.9, 0, 15.1, 20)
OPENING = Doorway(14.9, 5, 0.2, 1, "x")


def marked(*marks):
    return tuple(Mark((1000 * x, 1000 * y), kind) for x, y, kind in marks)


def corridors(building):
    return shapely.union_all([box_of(r.rect) for r in building.occupied if r.is_corridor])


def parted(*cuts):
    return Plan().loops(wall(*cuts, inner=[PARTITION]))


def test_a_gap_in_an_inner_wall_is_a_doorway_unless_it_is_very_wide():
    assert parted(shapely.box(14, 5, 16, 6)).read().doorways == (OPENING,)
    assert parted(shapely.box(14, 5, 16, 10)).read().doorways == (replace(OPENING, height=5),)
    assert parted(shapely.box(14, 5, 16, 14)).read().doorways == ()
    assert parted(shapely.box(14, 5, 16, 6)).read(inner_walls=False).doorways == ()


def test_a_very_wide_door_becomes_several_doorways():
    building = parted(shapely.box(14, 5, 16, 14)).line((15, 5), (15, 14), layer="Gates").read()
    assert [doorway.clear_width for doorway in building.doorways] == [4.5, 4.5]


def test_a_window_in_an_inner_wall_is_no_way_through():
    building = parted(shapely.box(14, 5, 16, 7)).line((15, 5), (15, 7), layer="Windows").read()
    assert (building.doorways, free_floor(building).area) == ((), pytest.approx(596, abs=0.02))
    assert "no doorway leads to 1 room" in told(building)


def test_a_door_that_is_drawn_on_a_whole_wall_is_cut_through_it():
    building = Plan().loop(HALL).line((0, 8), (30, 8)).swing(5, 8, 1.2).read()
    (doorway,) = building.doorways
    assert astuple(doorway)[:5] == pytest.approx((5, 7.99, 1.2, 0.02, "y"), abs=0.001)
    assert not unreached(building)


def test_a_door_near_a_corner_keeps_its_short_piece_of_wall():
    building = Plan().loop(HALL).line((9, 0), (9, 0.2)).line((9, 1.1), (9, 20)).read()
    assert [d.clear_width for d in building.doorways] == [0.9] and not unreached(building)


def test_a_passage_between_rooms_is_a_corridor_and_their_names_are_zones():
    plan = offices().text(2, 4, "Store").text(12, 4, "Office").text(17, 4, "Office")
    building = plan.text(2, 3, "38.4 m2").text(7, 4, "1200").read()
    assert (corridors(building) ^ shapely.box(0, 8.1, 30, 9.9)).area < 1e-9
    assert {zone.name: zone.rect for zone in building.zones}["Store"] == Rect(0, 0, 4.9, 7.9)
    assert sorted(zone.name for zone in building.zones) == ["Office 1", "Office 2", "Store"]
    assert len(building.doorways) == 7 and not unreached(building)


def test_a_wide_way_is_a_corridor_only_with_very_many_doors():
    def street(rooms):
        inner = [(0, 7.9, 80, 8.1), *((x - 0.1, 0, x + 0.1, 8) for x in range(5, 80, 5))]
        doors = [shapely.box(5 * n + 1, 7.9, 5 * n + 2, 8.1) for n in range(rooms)]
        return Plan().loops(wall(*doors, inner=inner, inside=box(0, 0, 80, 15))).read()

    assert corridors(street(16)).area == pytest.approx(80 * 6.9)
    assert corridors(street(8)).is_empty


def test_a_passage_that_opens_into_a_hall_gets_a_doorway_there():
    blocks = [(0, 0, 12, 9), (0, 10.5, 12, 20)]
    plan = Plan().loops(wall(inside=box(-6, 0, 36, 20))).hatch(shapely.box(*blocks[0]), "Shafts")
    building = plan.hatch(shapely.box(*blocks[1]), "Shafts").read()
    assert corridors(building).area == pytest.approx(18, abs=0.1)
    assert [(d.along, d.clear_width) for d in building.doorways] == [("x", 1.5)] * 2
    assert not unreached(building)


def test_an_outer_door_is_an_entrance_or_else_stays_clear():
    building = Plan().loops(wall(DOOR, GATE)).read()
    project = as_project(building, building.entrances[1:])
    assert project.occupied == (Region(14, 0, 1, 1.2, "Exit", "corridor"),)
    assert project.entrance_points == {"Entrance 2": (30, 8.5)}


def test_marks_change_faces():
    plan = parted(shapely.box(14, 5, 16, 6))
    assert plan.read(marks=marked((20, 5, "outside"))).facility == Facility(14.9, 20)
    assert free_floor(plan.read(marks=marked((20, 5, "solid")))).area == pytest.approx(298, abs=0.1)
    assert corridors(plan.read(marks=marked((20, 5, "corridor")))).area == pytest.approx(298)
    assert corridors(offices().read(marks=marked((2, 9, "room")))).is_empty
    with pytest.raises(ChoiceNeeded, match="no room is left"):
        plan.read(marks=marked((20, 5, "outside"), (5, 5, "outside")))
    with pytest.raises(ChoiceNeeded, match="is on no plan"):
        plan.read(marks=marked((90, 5, "room")))


def test_marks_take_in_what_was_proposed_as_outside():
    yard = Plan().loop(HALL).loop(box(10, 5, 10, 10)).read(marks=marked((15, 10, "room")))
    assert free_floor(yard).area == pytest.approx(599.2)
    ramp = Plan().loops(wall(GATE)).loop(box(30.3, 5, 6, 7)).read(marks=marked((33, 8, "room")))
    assert ramp.facility == Facility(36.3, 20) and not unreached(ramp)


def test_marks_open_and_close_doorways():
    assert parted().read(marks=marked((15, 5.5, "doorway"))).doorways == (OPENING,)
    walled = parted(shapely.box(14, 5, 16, 6)).read(marks=marked((15, 5.5, "wall")))
    assert (walled.doorways, free_floor(walled).area) == ((), pytest.approx(596, abs=0.02))
    (door,) = parted().read(marks=marked((5, -0.1, "doorway"))).entrances
    assert door.entrance.point == (5, 0)
    with pytest.raises(ChoiceNeeded, match="no wall at 5000, 5000"):
        parted().read(marks=marked((5, 5, "doorway")))


@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    st.integers(-44, 44),
    st.sampled_from([0.1, 0.2, 0.4]),
    st.sampled_from([1.0, 1.8, 3.0]),
    st.sampled_from([0.8, 1.0, 2.0]),
)
def test_every_room_with_a_door_is_reached_and_no_doorway_is_covered(angle, thick, passage, door):
    building = offices(Plan(angle, (700, -90)), thick, passage, door).read()
    assert len(building.doorways) == 7 and not unreached(building)
    taken = shapely.union_all([box_of(region.rect) for region in building.occupied])
    assert all(box_of(d.rect).intersection(taken).area < 1e-9 for d in building.doorways)


def test_doorways_pass_through_the_steps_of_a_slanted_wall():
    slanted = shapely.LineString([(10, -0.1), (18, 20.1)]).buffer(0.1, cap_style="flat")
    walls = wall() | (slanted - shapely.Point(14, 10).buffer(0.6, cap_style="square"))
    building = Plan().loops(walls).read()
    assert len(building.doorways) == 1 and not unreached(building)


def test_the_largest_rectangle_within_an_area():
    area = shapely.box(0, 0, 10, 6) - shapely.box(7, 0, 10, 1) - shapely.box(0, 5, 1, 6)
    assert largest_within(area) == Rect(1, 1, 9, 5)
    assert largest_within(shapely.Polygon()) is None
