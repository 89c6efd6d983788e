"""Several plans on a sheet or in several files, and machines that are drawn as blocks."""

from dataclasses import replace

import pytest
import shapely
from shapely import affinity

from flpdesigner import Flow, Rect, check
from flpdesigner.io.building.dxf.drawing import parse_drawing
from flpdesigner.io.building.options import BuildingOptions, Mark
from flpdesigner.io.building.plan import plan_building
from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import Facility
from tests.io.building.drawings import add_loop, as_bytes, box
from tests.io.building.plans import HALL, Plan, as_project, offices, unreached, wall
from tests.io.tables.reading import told


def storey(plan, x, y, left=0, stairs=True):
    """The hall at x, y, with columns and stairs. A smaller storey begins `left` further east."""
    plan.loops(affinity.translate(wall(inside=box(left, 0, 30 - left, 20)), x, y))
    for at in (12, 6), (18, 6), (24, 14):
        plan.loop(box(x + at[0], y + at[1], 0.4, 0.4), "Columns")
    return plan.loop(box(x + 26, y, 4, 3), "Stairs") if stairs else plan


def sheet(**more):
    return storey(storey(Plan(), 0, 0, **more), 50, 3, left=8, **more)


def columns_on(building, floor):
    own = [r for r in building.occupied if r.is_column and floor.rect.holds(r.rect.centre, 0)]
    return [(round(r.x - floor.x, 3), r.y) for r in own]


def test_plans_of_about_one_size_are_a_question():
    building = sheet().read()
    assert building.doubt.setting == "floor" and "2 (Plan 2, 22.6 × 20.6 m" in building.doubt.text
    upper = sheet().read(floors=(2,))
    assert (upper.doubt, upper.facility, upper.floors) == (None, Facility(22, 20), ())
    with pytest.raises(ChoiceNeeded, match="there is no plan 3"):
        sheet().read(floors=(3,))


def test_copies_of_a_plan_are_no_question_and_their_overlays_are_no_walls():
    plan = storey(storey(storey(Plan(), 0, 0), 0, 40), 0, 80).loop(box(2, 42, 8, 8), "Zones")
    building = plan.read()
    assert (building.doubt, building.facility, len(building.occupied)) == (
        None,
        Facility(30, 20),
        4,
    )
    assert "only 1 is taken" in told(building)


def test_floors_are_lined_up_by_their_columns_and_joined_by_their_stairs():
    building = sheet().read(floors="all", storey_height=5)
    lower, upper = building.floors
    assert (lower.elevation, upper.elevation) == (0, 5)
    assert (
        columns_on(building, lower) == columns_on(building, upper) == [(12, 6), (18, 6), (24, 14)]
    )
    assert upper.drawing.to_drawing(0, 0) == pytest.approx((50_000, 3000))
    assert [lift.name for lift in building.lifts] == ["Stairs"] and not unreached(building)


def test_a_point_lines_floors_up_and_a_mark_may_name_its_plan():
    plan = sheet(stairs=False)
    building = plan.read(floors=(2, 1), align=((58_000, 3000), (0, 0)))
    assert columns_on(building, building.floors[0])[0] == (4, 6)
    assert "No stairs or lift were found" in told(building)
    with pytest.raises(ChoiceNeeded, match="need a point each"):
        plan.read(floors="all", align=((0, 0),))


def test_each_file_is_a_floor():
    plans = storey(Plan(), 0, 0), storey(Plan(30, (900, 0)), 0, 0, left=8)
    files = [parse_drawing(as_bytes(p.document), f"{n}.dxf") for n, p in enumerate(plans)]
    marks = (Mark((5000, 5000), "corridor", 1),)
    building = plan_building(files, BuildingOptions(marks=marks))
    lower, upper = building.floors
    assert columns_on(building, upper) == [
        pytest.approx(c, abs=0.01) for c in columns_on(building, lower)
    ]
    assert all(r.x < upper.x for r in building.occupied if r.is_corridor)
    assert not unreached(building)


def workshop(layer):
    plan = Plan(20).loop(HALL, "0")
    lathe = plan.document.blocks.new("Lathe")
    add_loop(lathe, box(0, 0, 3000, 1000), "0")
    lathe.add_line((0, 0), (600, 1000))
    add_loop(plan.document.blocks.new("Door"), box(0, 0, 1000, 400), "0")
    plan.space.add_blockref("Door", plan.at(3, -0.2), {"rotation": 20})
    for x, y, turn in (5, 5, 0), (15, 5, 90), (25, 15, 180):
        insert = plan.space.add_blockref(
            "Lathe", plan.at(x, y), {"rotation": 20 + turn, "layer": layer}
        )
    insert.add_attrib("NAME", "Old lathe")
    return plan


@pytest.mark.parametrize("layer", ["Machines", "0"])
def test_named_blocks_become_todays_machines_with_their_symbols(layer):
    assert "3 named blocks could be machines" in told(workshop(layer).read())
    project = as_project(workshop(layer).read(machines=True))
    assert (
        project.names == ("Lathe 1", "Lathe 2", "Old lathe") and project.layout == project.baseline
    )
    rect, second = project.baseline["Lathe 2"], project.department("Lathe 2")
    assert (rect.x, rect.y, rect.width, rect.height) == pytest.approx((14, 5, 1, 3), abs=0.005)
    assert (second.width, second.height, rect.turn) == pytest.approx((3, 1, 90), abs=0.005)
    drawn = shapely.MultiLineString(second.symbol_on(rect))
    assert drawn.distance(shapely.Point(14.5, 5.3)) < 0.01  # On the diagonal.
    project = replace(project, flows=[Flow("Lathe 1", "Lathe 2", 1)])
    report = check(project, project.baseline)
    assert not report.violations and report.cost == pytest.approx(9, abs=0.01)


def test_a_machine_that_overlaps_a_wall_is_named():
    plan = workshop("Machines").line((6, 0), (6, 20), layer="0")
    assert "The box around 'Lathe 1' overlaps" in told(plan.read(machines=True))


def test_named_rooms_become_todays_departments():
    project = as_project(offices().text(2, 4, "Store").text(9, 15, "Assembly").read(spaces=True))
    assert dict(project.baseline) == {
        "Store": Rect(0, 0, 4.9, 7.9),
        "Assembly": Rect(0, 10.1, 30, 9.9),
    }
    assert not check(project, project.baseline).violations
