from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner.model import Facility, Project, Rect, Region
from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.geometry import gap
from flpdesigner.model.remodelling.corridors import corridor_within, enclosed_at, with_corridor
from flpdesigner.model.remodelling.doorways import (
    doorway_in,
    wall_near,
    with_doorway,
    with_doorway_moved,
    without_doorway,
)
from flpdesigner.model.remodelling.keeping import keeping_rule, with_kept, without_kept
from flpdesigner.model.remodelling.spans import Span, span
from flpdesigner.model.remodelling.walls import (
    walls_of,
    with_stroke,
    with_wall_moved,
    without_wall,
)


def with_room(project, rect):
    for axis in (0, 1):
        for line in span(rect, 1 - axis):
            project = with_stroke(project, axis, span(rect, axis), line)
    return project


def rects(project):
    return [region.rect for region in project.occupied]


def test_a_wall_stands_beside_a_corridor_and_meets_other_walls(ward):
    assert rects(ward) == [
        Rect(0, 5, 20, 2),
        Rect(0, 4.8, 3, 0.2),
        Rect(4, 4.8, 16, 0.2),
        Rect(7.9, 0, 0.2, 4.8),
    ]
    assert ward.doorways == (Doorway(3, 4.8, 1, 0.2, "y"),)
    assert [wall.pieces for wall in walls_of(ward).values()] == [(1, 2), (3,)]


def test_a_room_gets_closed_corners_and_no_wall_twice(hall):
    project = with_room(with_room(hall, Rect(0, 0, 5, 4)), Rect(5, 0, 5, 4))
    assert sorted(round(space.area, 6) for space in project.building.spaces)[:2] == [18.72, 19.11]
    assert len(project.occupied) == 4
    assert with_room(project, Rect(0, 0, 5, 4)) == project


def test_drawing_over_a_wall_leaves_its_doorway_open(ward):
    assert with_stroke(ward, 0, Span(0, 20), 4.9) == ward


def test_a_wall_across_a_corridor_cuts_it(ward):
    cut = with_stroke(ward, 1, Span(5, 12), 10)
    assert cut.building.corridors == (Rect(0, 5, 9.9, 2), Rect(10.1, 5, 9.9, 2))


def test_a_corridor_keeps_to_one_side_of_a_wall(hall):
    project = with_stroke(hall, 0, Span(0, 20), 5)
    assert corridor_within(project, Rect(0, 4.5, 20, 2.5)) == [Rect(0, 5.1, 20, 1.9)]
    assert enclosed_at(project, (1, 1)) == [Rect(0, 0, 20, 4.9)]
    assert enclosed_at(hall, (1, 1)) == []


def test_a_doorway_keeps_clear_of_a_wall_that_abuts(ward):
    doorway = doorway_in(ward, wall_near(ward, (9, 5), 0.1), Span(7.8, 8.8))
    assert doorway.rect == Rect(8.1, 4.8, 1, 0.2)


def test_deleting_a_doorway_closes_the_wall(ward):
    assert rects(without_doorway(ward, 0))[1:] == [Rect(0, 4.8, 20, 0.2), Rect(7.9, 0, 0.2, 4.8)]


def test_a_deep_doorway_closes_as_thick_as_its_wall(ward):
    deep = replace(ward, doorways=[Doorway(3, 4.3, 1, 0.7, "y")])
    assert without_doorway(deep, 0) == without_doorway(ward, 0)


def test_a_doorway_moves_to_another_wall_and_turns(ward):
    moved = with_doorway_moved(ward, 0, Rect.around(8.2, 2, 1, 0.2))
    assert moved.doorways == (Doorway(7.9, 1.5, 0.2, 1, "x"),)
    assert Rect(0, 4.8, 20, 0.2) in rects(moved)


def test_a_moved_wall_takes_its_doorway_along_and_the_others_follow(ward):
    wall = walls_of(ward)[1]
    moved = with_wall_moved(ward, wall, wall.rect.moved(0, -1))
    assert moved.doorways[0].rect == Rect(3, 3.8, 1, 0.2)
    assert (rects(moved)[0], rects(moved)[3]) == (Rect(0, 4, 20, 3), Rect(7.9, 0, 0.2, 3.8))


def test_a_deleted_wall_takes_its_doorways(ward):
    left = without_wall(ward, walls_of(ward)[1])
    assert (len(left.occupied), left.doorways) == (2, ())


strokes = st.tuples(st.integers(0, 1), st.integers(0, 8), st.integers(2, 12), st.integers(0, 12))


@settings(max_examples=40, deadline=None)
@given(st.lists(st.tuples(strokes, st.booleans()), max_size=8))
def test_no_wall_ever_covers_a_doorway_or_a_corridor(steps):
    project = Project(unit="m", facility=Facility(20, 12), departments=[])
    project = with_corridor(project, [Rect(0, 5, 20, 2)])
    for (axis, start, length, line), cut in steps:
        project = with_stroke(project, axis, Span(start, start + length), line)
        wall = wall_near(project, (line, start + 1) if axis else (start + 1, line), 0.2)
        if cut and wall and (door := doorway_in(project, wall, Span(start + 0.5, start + 1.5))):
            project = with_doorway(project, door)
    ways = [*project.building.corridors, *(doorway.rect for doorway in project.doorways)]
    walls = [region.rect for region in project.occupied if not region.kind]
    assert all(gap(way, wall) > -1e-6 for way in ways for wall in walls)


def test_keeping_in_a_room_makes_one_zone_and_frees_the_pin(ward):
    place = {"A": Rect(0, 0, 4, 3)}
    kept = with_kept(ward.with_pins(place), place, "room")
    assert (kept.zone_rects, kept.pins) == ({"Room 1": Rect(0, 0, 7.9, 4.8)}, {})
    assert str(keeping_rule(kept, "A", place["A"], "room")) == "A within Room 1"
    assert with_kept(kept, place, "room") == kept
    assert without_kept(kept, place, "room").rules == ()
    elsewhere = with_kept(kept, {"A": Rect(10, 0, 4, 3)}, "room")
    assert [rule.zone for rule in elsewhere.rules] == ["Room 2"]


@pytest.mark.parametrize(
    ("place", "zone"),
    [(Rect(10, 0, 4, 3), Rect(5.1, 0, 14.9, 12)), (Rect(0, 8, 4, 3), Rect(0, 4.1, 20, 7.9))],
)
def test_the_zone_of_a_room_holds_no_other_room(hall, place, zone):
    kept = with_kept(with_room(hall, Rect(0, 0, 5, 4)), {"A": place}, "room")
    assert kept.zones[0].rect == zone


def test_a_named_block_is_no_wall(hall):
    assert not walls_of(replace(hall, occupied=[Region(0, 0, 9, 0.2, "Drain")]))
