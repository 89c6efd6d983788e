import math
import random
from dataclasses import replace
from itertools import pairwise

import pytest

from flpdesigner import (
    Aisle,
    Aisles,
    Door,
    Entrance,
    Flow,
    InputError,
    Layout,
    Rect,
    Region,
    Rows,
    Vehicle,
    check,
    load,
)
from flpdesigner.model import flow_costs
from flpdesigner.model.edits import remove_departments, rename_departments, switch_mode
from flpdesigner.model.floor import shrink_to_layout, with_suggested_floor
from flpdesigner.model.travel.routes import routes_of
from flpdesigner.model.travel.traffic import stretches
from tests.model.aisle_plants import MAIN, RECTS, SHOP


def messages(project, layout=None):
    return [violation.message for violation in check(project, layout).violations]


def with_doors(name, doors):
    departments = [replace(d, doors=doors) if d.name == name else d for d in SHOP.departments]
    return replace(SHOP, departments=departments)


def test_trips_go_through_the_doors_and_along_the_centre_line():
    assert [item.distance for item in flow_costs(SHOP, SHOP.layout)] == [8, 17, 13]
    assert (check(SHOP).cost, messages(SHOP)) == (1478, [])
    route = routes_of(SHOP, SHOP.layout).points("Store", "Press")
    assert route == ((4, 2.5), (4, 6.5), (13, 6.5), (13, 3.5), (12, 3.5))


def test_the_trips_on_each_stretch():
    found = [(s.start[0], s.end[0], s.trips) for s in stretches(SHOP, SHOP.layout)]
    assert found == [(0, 4, 1), (4, 11, 10), (11, 13, 110), (13, 16, 100)]


def test_direct_flows_and_vehicles():
    flows = [Flow("Store", "Press", 1, direct=True), Flow("Gate", "Store", 3, vehicle="Cart")]
    project = replace(SHOP, flows=flows, vehicles=[Vehicle("Cart", 2, 36)])
    assert [item.cost for item in flow_costs(project, SHOP.layout)] == [9, 3 * 8 * 0.005]
    assert check(with_doors("Press", [])).cost == 8 + 10 * 9 + 100 * 11


def test_a_flow_without_a_route_is_named_and_counts_its_direct_distance():
    costs = flow_costs(SHOP, RECTS)
    assert [(item.distance, item.no_route) for item in costs] == [(8, True), (9, True), (11, True)]


@pytest.mark.parametrize(
    ("project", "message"),
    [
        (
            with_doors("Press", [Door("south", use="in"), Door("north", use="out")]),
            "No aisle reaches the out door of Press",
        ),
        (
            with_doors("Press", [Door("south", use="in")]),
            "The flow from Press to Packing has no route: Press has no out door",
        ),
        (replace(SHOP, entrances=[Entrance("Gate", 0, 6)]), "No aisle reaches the entrance Gate"),
        (
            replace(SHOP, occupied=[Region(9, 6, 0.4, 0.4, kind="column")]),
            "The west–east aisle at y = 6.5 runs through the column at 9, 6",
        ),
        (
            replace(SHOP, aisles=Aisles(3, [Aisle(0, 10, 5, 3, "x")])),
            "The west–east aisle at y = 6.5 does not join the other aisles",
        ),
        (
            replace(SHOP, aisles=Aisles(3, automatic=False)),
            "The layout has 1 aisles that you did not draw; none is allowed",
        ),
        (
            replace(SHOP, occupied=[Region(11, 3, 1, 1, kind="column")]),
            "Press covers the column at 11, 3",
        ),
    ],
)
def test_a_violation_in_a_planners_words(project, message):
    assert messages(project) == [message]


def test_an_area_may_enclose_a_column():
    assert messages(replace(SHOP, occupied=[Region(2, 2, 1, 1, kind="column")])) == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"rows": Rows(2)}, "row mode does not lay aisles"),
        ({"entrances": [Entrance("Store", 0, 0)]}, "entrance 1 is called 'Store'"),
        ({"flows": [Flow("Gate", "Store", 1, vehicle="Cart")]}, "unknown vehicle 'Cart'"),
        ({"flows": [Flow("Gat", "Store", 1)]}, "did you mean 'Gate'"),
        ({"entrances": [Entrance(str(i), 0, 0) for i in range(201)]}, "the limit is 200"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(InputError, match=words):
        replace(SHOP, **change)


def test_edits_keep_the_aisles():
    assert check(rename_departments(SHOP, {"Gate": "Dock", "Store": "Stock"})).cost == 1478
    assert check(remove_departments(SHOP, ["Gate"])).cost == 1470
    assert switch_mode(switch_mode(SHOP)).layout == SHOP.layout != Layout(RECTS)
    assert shrink_to_layout(SHOP).layout.network == (MAIN,)


def test_a_suggested_floor_takes_a_gate_along_with_its_wall():
    gates = [*SHOP.entrances, Entrance("East", 20, 12)]
    project = with_suggested_floor(replace(SHOP, entrances=gates))
    assert project.facility.width != 20
    assert [gate.point for gate in project.entrances] == [(0, 6.5), (project.facility.width, 12)]


def test_shrinking_a_hall_of_rows_leaves_the_block_plans_gates():
    rows = switch_mode(SHOP).with_layout(Layout({"Store": Rect(3, 0, 4, 1)}))
    assert shrink_to_layout(replace(rows, rows=Rows(1))).entrances == SHOP.entrances


def damaged(project, rng):
    """A layout with one small change, which may or may not leave it valid."""
    rects, network = dict(project.layout), list(project.layout.network)
    step = rng.choice([-1, 1]) * project.aisles.width * rng.choice([1e-7, 0.1, 0.5, 1])
    name, k = rng.choice(project.names), rng.randrange(len(network))
    aisle, size = network[k], "height" if network[k].axis else "width"
    match rng.randrange(6):
        case 0:
            rects[name] = rects[name].moved(*rng.choice([(step, 0), (0, step)]))
        case 1:
            rects[name] = replace(rects[name], turn=rng.choice([90, 180]))
        case 2:
            del network[k]
        case 3:
            network[k] = replace(aisle, **{size: abs(getattr(aisle, size) + step) or 1})
        case 4:
            half, start = getattr(aisle, size) / 2, aisle.ends[0]
            network[k] = replace(aisle, **{size: half})
            network.append(
                replace(aisle, **{size: half - abs(step) / 9, aisle.along: start + half})
            )
        case 5:
            network[k] = replace(aisle, along="xy"[1 - aisle.axis])
    return project.with_layout(Layout(rects, network))


def test_the_judge_agrees_on_known_layouts_and_on_damaged_ones(shared, judge):
    rng, verdicts = random.Random(1), []
    for path in sorted((shared / "benchmarks" / "aisles" / "known").glob("*.json")):
        known = load(path)
        assert check(known).valid
        for project in [known, *(damaged(known, rng) for _ in range(25))]:
            (cost, faults), report = judge(project), check(project)
            assert report.valid == (not faults), (path.name, faults, messages(project))
            assert math.isinf(cost) or report.cost == pytest.approx(cost, rel=1e-9)
            verdicts.append(report.valid)
        routes = routes_of(known, known.layout)
        for item in flow_costs(known, known.layout)[:40]:
            points = routes.points(item.flow.source, item.flow.target)
            length = sum(math.dist(*step) for step in pairwise(points))
            assert length == pytest.approx(item.distance, rel=1e-4)
    assert 0.15 < sum(verdicts) / len(verdicts) < 0.85
