from dataclasses import replace

import pytest

from flpdesigner.model import Entrance, Flow, InputError, Rect, Rule, Vehicle
from flpdesigner.model.remodelling import lifts
from flpdesigner.model.remodelling.floors import (
    own_place,
    with_floor_added,
    with_floor_changed,
    with_floor_copied,
)
from flpdesigner.model.remodelling.spans import Span
from flpdesigner.model.remodelling.walls import with_stroke


@pytest.fixture
def storeys(ward):
    """Two floors alike, with a lift in the south-eastern room that opens on the corridor."""
    return lifts.with_lift(with_floor_copied(ward), Rect(16, 2.8, 2, 2))


def stops(project):
    return [own_place(project, stop.point) for stop in project.lifts[0].stops]


def test_adding_a_floor_and_removing_it_gives_the_hall_back(ward):
    added = with_floor_added(ward)
    assert [(f.name, f.elevation) for f in added.floors] == [("Ground floor", 0), ("Floor 1", 4)]
    assert added.occupied == ward.occupied
    assert with_floor_changed(added, added.floors[1], None) == ward


def test_a_copy_can_take_the_place_of_its_source(ward):
    copied = with_floor_copied(ward)
    assert len(copied.building.spaces) == 2 * len(ward.building.spaces)
    assert with_floor_changed(copied, copied.floors[0], None) == ward


def test_a_lift_opens_through_the_wall_on_each_corridor(storeys):
    assert stops(storeys) == [(17, 5), (17, 5)]
    assert [region.name for region in storeys.occupied[-2:]] == ["Lift 1", "Lift 1"]


def test_a_lift_goes_on_to_a_copied_floor_and_can_pass_one_by(storeys):
    three = with_floor_copied(storeys, "Floor 1")
    assert (stops(three), three.floors[2].elevation) == ([(17, 5)] * 3, 8)
    express = lifts.with_floors_served(three, 0, ["Ground floor", "Floor 2"])
    assert sum(region.name == "Lift 1" for region in express.occupied) == 2
    again = lifts.with_floors_served(express, 0, [floor.name for floor in three.floors])
    assert (again.lifts, set(again.occupied)) == (three.lifts, set(three.occupied))
    with pytest.raises(InputError, match="at least two floors"):
        lifts.with_floors_served(three, 0, ["Floor 2"])


def test_a_shaft_moves_on_every_floor(storeys):
    moved = lifts.with_shaft_moved(storeys, 0, storeys.floors[0], Rect(10, 7, 2, 2))
    assert stops(moved) == [(11, 7), (11, 7)]
    assert len(moved.occupied) == len(storeys.occupied)


def test_a_lift_opens_through_a_wall_that_is_drawn_before_it(hall):
    project = lifts.with_lift(with_floor_added(hall), Rect(9, 0, 2, 2))
    walled = lifts.with_stops_cleared(with_stroke(project, 0, Span(0, 20), 2))
    assert (stops(project), stops(walled)) == ([(10, 2), (10, 2)], [(10, 2.2), (10, 2)])


def test_shafts_follow_their_lift(storeys, ward):
    renamed = lifts.with_lift_changed(storeys, 0, replace(storeys.lifts[0], name="Beds"))
    assert lifts.with_lift_changed(renamed, 0, None) == with_floor_copied(ward)


def test_stairs_take_no_vehicle(ward):
    project = with_floor_added(replace(ward, vehicles=[Vehicle("Truck", 2, 30)]))
    assert lifts.with_lift(project, Rect(0, 7, 3, 4), stairs=True).lifts[0].closed_to == ("Truck",)


def test_a_floor_that_grows_pushes_the_next_with_all_on_it(storeys):
    ground, upper = storeys.floors
    project = storeys.with_layout({"A": Rect(upper.x + 1, upper.y + 1, 4, 3)})
    grown = with_floor_changed(project, ground, replace(ground, width=40, height=30))
    assert grown.building.floor_at(grown.layout["A"].centre).name == "Floor 1"
    assert own_place(grown, grown.layout["A"].centre) == (3, 2.5)
    assert stops(grown) == stops(storeys)
    with pytest.raises(InputError, match="Lift 1 would be off Ground floor"):
        with_floor_changed(project, ground, replace(ground, width=10))


def test_rules_follow_a_floors_name_and_go_with_it(storeys):
    upper = storeys.floors[1]
    project = replace(
        storeys.with_pins({"A": Rect(upper.x, upper.y, 4, 3)}),
        entrances=[Entrance("Roof", upper.x, upper.y + 6)],
        flows=[Flow("Roof", "A", 1)],
        rules=[Rule("within", "A", zone="Floor 1"), Rule("near", "A", "Roof", gap=9)],
    )
    renamed = with_floor_changed(project, upper, replace(upper, name="Wards"))
    assert [rule.zone for rule in renamed.rules] == ["Wards", None]
    left = with_floor_changed(project, upper, None)
    assert not (left.rules or left.entrances or left.flows or left.pins or left.lifts)
    with pytest.raises(InputError, match="already a floor called 'Ground floor'"):
        with_floor_changed(project, upper, replace(upper, name="Ground floor"))
