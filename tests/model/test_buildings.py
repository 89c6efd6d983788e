import json
import math
import random
import runpy
from dataclasses import fields, is_dataclass, replace
from itertools import pairwise
from pathlib import Path

import pytest

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Doorway,
    Facility,
    Floor,
    Flow,
    InputError,
    Layout,
    Lift,
    Rect,
    Region,
    Rule,
    Service,
    Stop,
    Vehicle,
    check,
    load,
)
from flpdesigner.model import flow_costs
from flpdesigner.model.edits import remove_departments, rename_departments, with_vehicles
from flpdesigner.model.figures import Figures
from flpdesigner.model.floor import shrink_to_layout
from flpdesigner.model.reach import unreached_rooms
from flpdesigner.model.remodelling.sheet import with_parts_shifted
from flpdesigner.model.validity import violations
from flpdesigner.solvers.lowering import lower
from tests.model.building_plants import DOORWAY, LIFT, UPPER_AISLE, WORKS, any_building

DATA = Path(__file__).parents[1] / "data"
CART = replace(
    WORKS,
    vehicles=[Vehicle("Cart", 1, 3600, width=0.9)],
    products=[replace(WORKS.products[0], vehicle="Cart")],
)


def messages(project):
    return [violation.message for violation in check(project).violations]


def distances(project):
    return [item.distance for item in flow_costs(project, project.layout)]


def moved(project, **rects):
    return project.with_layout(project.layout.with_rects(rects))


def test_a_trip_goes_through_a_doorway_a_corridor_and_a_lift():
    assert distances(WORKS) == pytest.approx([7.6, 52.6])
    assert (check(WORKS).cost, messages(WORKS)) == (pytest.approx(602), [])
    figures = Figures(WORKS, WORKS.layout)
    path = figures.path(WORKS.resulting_flows[1])
    assert path.through == (DOORWAY, LIFT)
    assert (path.runs[0][-1], path.runs[1]) == ((20, 6), ((44, 6), (33, 6), (33, 9)))
    assert [(each.part, each.trips) for each in figures.passages] == [(LIFT, 10), (DOORWAY, 20)]


def test_without_aisles_a_trip_goes_straight_to_the_lift_and_without_lifts_straight_up():
    blocks = replace(WORKS, aisles=None)
    assert distances(blocks) == pytest.approx([4 + 3.6, 16 + 3.6 + 18 + 11 + 3])
    path = Figures(blocks, blocks.layout).path(blocks.resulting_flows[1])
    assert path == ((((4, 2.4), (20, 6)), ((44, 6), (33, 9))), (LIFT,))
    assert distances(replace(blocks, lifts=()))[1] == pytest.approx(5 + 6.6 + 4)
    direct = replace(blocks, products=(), flows=[Flow("Store", "Packing", 1, direct=True)])
    assert distances(direct) == pytest.approx([5 + 6.6 + 4])


def test_a_vehicle_takes_the_longer_way_that_is_open_to_it():
    stairs = Lift("Stairs", [Stop(4, 7), Stop(30, 6)], closed_to=["Cart"])
    assert distances(replace(CART, lifts=[LIFT, stairs]))[1] == pytest.approx(52.6)
    on_foot = replace(CART, lifts=[LIFT, stairs], products=WORKS.products)
    assert distances(on_foot)[1] == pytest.approx(3.1 + 2.5 + 4 + 6)


def serviced(turn):
    saw = Department("Saw", width=2, height=2, doors=(), service=Service(east=1.5))
    project = replace(WORKS, departments=[*WORKS.departments, saw])
    return moved(project, Saw=Rect(9, 2, 2, 2, turn))


@pytest.mark.parametrize(
    ("project", "expected"),
    [
        (moved(WORKS, Packing=Rect(30, 7, 7, 4)), ["Packing has area 28, not 20 to 26"]),
        (moved(WORKS, Store=Rect(3.2, 0, 8, 4.8)), ["No aisle or doorway reaches Store"]),
        (
            replace(moved(WORKS, Packing=Rect(19, 7, 6, 4)), aisles=None),
            ["Packing leaves the floor"],
        ),
        (
            replace(WORKS, occupied=[*WORKS.occupied, Region(40, 6, 1, 1, kind="column")]),
            ["The west–east aisle at y = 6 on Upper runs through the column at 16, 6 on Upper"],
        ),
        (
            WORKS.with_layout(Layout(WORKS.layout, [replace(UPPER_AISLE, width=13)])),
            ["The west–east aisle at y = 6 on Upper does not join the building's ways"],
        ),
        (
            replace(
                moved(WORKS, Packing=Rect(31, 7, 6, 4)),
                doorways=[DOORWAY, Doorway(37, 8, 0.2, 1, "x")],
                layout=Layout({**WORKS.layout, "Packing": Rect(31, 7, 6, 4)}),
            ),
            [
                "Packing is cut off: no way leads on from the doorway at 13.1, 8.5 on Upper "
                "to the rest"
            ],
        ),
        (
            replace(CART, lifts=[replace(LIFT, closed_to=["Cart"])]),
            ["No way is open from Store to Packing for Cart"],
        ),
        (
            replace(CART, aisles=None, lifts=[replace(LIFT, closed_to=["Cart"])]),
            ["No way is open from Store to Packing for Cart"],
        ),
        (
            replace(CART, vehicles=[Vehicle("Cart", 1, 1, width=1.1)]),
            [
                f"No way is open from {ends} for Cart"
                for ends in ("Gate to Store", "Store to Packing")
            ],
        ),
        (
            WORKS.with_layout(Layout(WORKS.layout, [UPPER_AISLE, Aisle(10, 5, 2, 5, "y")])),
            [
                "The north–south aisle at x = 11 on Ground runs through a corridor on Ground",
                "The north–south aisle at x = 11 on Ground does not join the other aisles",
            ],
        ),
        (serviced(0), []),
        (serviced(90), ["The service strip of Saw runs into Wall on Ground"]),
        (serviced(180), ["The service strip of Saw runs into Store"]),
        (replace(WORKS, rules=[Rule("apart", "Store", "Packing", 50)]), []),
        (replace(WORKS, rules=[Rule("within", "Packing", zone="Upper")]), []),
        (
            replace(WORKS, rules=[Rule("near", "Store", "Packing", 50)]),
            ["broken rule: Store at most 50 from Packing"],
        ),
    ],
)
def test_violations_in_a_building(project, expected):
    assert messages(project) == expected


def test_lowered_rules_hold_on_floors_exactly_when_the_checker_says_so():
    rng, verdicts = random.Random(3), []
    for project in (any_building(rng) for _ in range(300)):
        for rule in project.rules:

            def at(edge, layout=project.layout):
                rect = layout.get(edge.name)
                ends = rect and ((rect.x, rect.right), (rect.y, rect.top))
                return ends[edge.axis][edge.end] if ends else 0

            options = lower(project, rule)
            holds = any(all(at(a) - at(b) <= most for a, b, most in each) for each in options)
            assert holds == all(v.kind != "rule" for v in violations(project, project.layout)), rule
            verdicts.append(holds)
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


def agree(judge, project):
    (cost, faults), report = judge(project), check(project)
    assert report.valid == (not faults), (faults, messages(project))
    assert math.isinf(cost) or report.cost == pytest.approx(cost, rel=1e-9)
    return report.valid


def test_the_judge_agrees_on_random_buildings(judge):
    rng = random.Random(1)
    verdicts = [agree(judge, any_building(rng)) for _ in range(200)]
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_a_path_is_as_long_as_its_trip():
    rng = random.Random(2)
    for project in (any_building(rng) for _ in range(60)):
        figures, floor_at = Figures(project, project.layout), project.building.floor_at
        for flow, distance, _, no_route in figures.flows:
            if project.is_routed(flow) and not no_route:
                runs, through = figures.path(flow)
                lifts = [part for part in through if isinstance(part, Lift)]
                length = sum(math.dist(*step) for run in runs for step in pairwise(run))
                for lift, (a, b) in zip(lifts, pairwise(runs), strict=True):
                    length += lift.ride(floor_at(a[-1]), floor_at(b[0]))
                assert length == pytest.approx(distance)


@pytest.mark.parametrize("folder", ["buildings", "details", "products"])
def test_the_judge_agrees_on_known_layouts(shared, judge, folder):
    for path in sorted((shared / "benchmarks" / folder / "known").glob("*.json")):
        assert agree(judge, load(path)), path.name


def test_the_figures_of_each_floor():
    figures = Figures(WORKS, WORKS.layout)
    assert figures.by_floor["Ground"] == pytest.approx((38.4, 40.2, 3.8, 157.6))
    assert figures.by_floor["Upper"] == pytest.approx((24, 28, 0, 188))
    assert sum(figures.floor) == pytest.approx(480)
    # Upstairs, only the strip of 6 × 1 behind Packing is too narrow. Downstairs lies no aisle.
    assert figures.waste_by_floor == pytest.approx({"Ground": 157.6, "Upper": 6})


def test_the_waste_is_what_the_shared_tool_measures(shared):
    waste = runpy.run_path(str(shared / "tools" / "waste.py"))["waste"]
    for name in ("details/known/growing40", "buildings/known/storeys20"):
        path = shared / "benchmarks" / f"{name}.flp.json"
        project, expected = load(path), waste(json.loads(path.read_text(encoding="utf-8")))
        assert Figures(project, project.layout).waste_share == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("x", "y", "warns"), [(33, 7, True), (33, 8, False), (35, 7, False)])
def test_a_column_in_a_departments_only_door_is_a_warning(x, y, warns):
    column = Region(x, y, 0.4, 0.4, kind="column")
    report = check(replace(WORKS, occupied=[*WORKS.occupied, column]))
    expected = ["The door of Packing is blocked by the column at 9, 7 on Upper"] * warns
    assert (report.valid, [warning.message for warning in report.warnings]) == (True, expected)


def test_rooms_that_nothing_reaches():
    def found(project):
        return [(room.floor, round(room.shape.area, 1)) for room in unreached_rooms(project)]

    assert found(WORKS) == [(0, 100)]  # No doorway leads north from the corridor.
    assert found(replace(WORKS, lifts=())) == [(0, 100), (1, 240)]
    assert found(replace(WORKS, aisles=None)) == []
    gapped = replace(WORKS, occupied=[*WORKS.occupied, Region(29, 0, 1, 11)])
    assert found(gapped) == [(0, 100), (1, 60)]
    assert found(replace(gapped, aisles=Aisles(1))) == [(0, 100)]


def corners_in(value):
    """The x of everything that has a place, however deep it lies in a project."""
    if is_dataclass(value):
        yield from [value.x] if hasattr(value, "x") else []
        names = (f.name for f in fields(value) if f.name not in ("parked", "drawing", "floors"))
        value = [getattr(value, name) for name in names]
    if isinstance(value, Layout):
        value = [*value.values(), *value.network]
    for item in value if isinstance(value, list | tuple) else ():
        yield from corners_in(item)


@pytest.mark.parametrize("path", sorted(DATA.glob("version-[23]*")), ids=lambda path: path.name)
def test_shifting_the_sheet_leaves_no_part_behind(path):
    project = load(path)
    sheet = {"floors": tuple(replace(floor, x=floor.x + 3) for floor in project.floors)}
    if size := project.facility:
        sheet["facility"] = replace(size, width=size.width + 3)
    shifted = with_parts_shifted(project, lambda _: (3, 0), **sheet)
    assert list(corners_in(shifted)) == pytest.approx([x + 3 for x in corners_in(project)])


def test_shrinking_a_hall_keeps_its_doorways_and_corridors():
    wide = with_parts_shifted(
        replace(WORKS, floors=(), lifts=(), layout=Layout({"Store": WORKS.layout["Store"]})),
        lambda _: (2, 1),
    )
    shrunk = shrink_to_layout(wide)
    assert (shrunk.facility, shrunk.doorways) == (Facility(20, 7), (DOORWAY,))


def test_too_many_stops_or_crossings_are_refused():
    floors = [Floor(str(k), 2 * k, 0, 1, 1) for k in range(11)]
    lifts = [Lift(str(k), [Stop(floor.x, 0) for floor in floors]) for k in range(100)]
    with pytest.raises(InputError, match="1,100 stops of lifts; the limit is 1,000"):
        replace(WORKS, floors=floors, lifts=lifts)
    steps = [Region(k / 100, k / 100, 5, 5, kind="corridor") for k in range(500)]
    with pytest.raises(InputError, match="cross more often than the limit of 200,000"):
        replace(WORKS, occupied=steps)


def test_edits_keep_routes_and_closed_ways_right():
    shut = replace(CART, lifts=[replace(LIFT, closed_to=["Cart"])])
    renamed = with_vehicles(shut, (Vehicle("Tug", 1, 1),), {"Cart": "Tug"})
    renamed = rename_departments(renamed, {"Store": "Stock"})
    assert messages(renamed) == ["No way is open from Stock to Packing for Tug"]
    assert check(with_vehicles(shut, (), {})).cost == pytest.approx(602)
    assert remove_departments(WORKS, ["Store"]).products[0].route == ("Gate", "Packing")
