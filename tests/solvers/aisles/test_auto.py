import itertools
import math
from dataclasses import replace

import pytest

from flpdesigner import (
    Aisle,
    Aisles,
    Department,
    Entrance,
    Facility,
    Flow,
    InputError,
    Layout,
    Project,
    Rect,
    Rule,
    check,
    load,
    solve,
)
from flpdesigner.model import RelativePositions
from flpdesigner.model.travel.routes import joints, routes_of
from flpdesigner.solvers.aisles import fitting
from flpdesigner.solvers.dragging import start_drag
from flpdesigner.solvers.steps import relax_circles, shape_rectangles
from tests.model.aisle_plants import MAIN, SHOP
from tests.solvers.aisles.planted import plant_with_aisles

PLANTS = {
    "rules in an L with clearance": lambda: plant_with_aisles(
        13, 1, rules=8, l_shaped=True, clearance=0.8
    ),
    "drawn aisles only": lambda: plant_with_aisles(21, 2, drawn=9),
    "few aisles": lambda: plant_with_aisles(21, 3, most=True, spare=0.08),
    "one drawn aisle": lambda: plant_with_aisles(21, 4, rules=6, drawn=1),
}


def open_floor(count, unit=1):
    names = [str(i) for i in range(count)]
    side = 4 * math.sqrt(count) * unit
    return Project(
        facility=Facility(side, side),
        aisles=Aisles(0.8 * unit),
        departments=[
            Department(name, area=(8 + i % 5) * unit**2, max_aspect=3)
            for i, name in enumerate(names)
        ],
        flows=[Flow(a, b, 1 + int(a) % 4) for a, b in itertools.pairwise(names)],
    )


@pytest.mark.parametrize("kind", PLANTS)
def test_a_planted_layout_is_beaten_under_every_constraint(kind):
    project = PLANTS[kind]()
    result = solve(project, iterations=40)
    assert check(project, result.layout).valid
    assert result.cost < 0.9 * check(project).cost


def test_the_judge_accepts_a_result(judge):
    project = plant_with_aisles(13, 5, rules=4, clearance=0.5)
    result = solve(project, iterations=20)
    assert judge(project.with_layout(result.layout)) == (pytest.approx(result.cost), [])


@pytest.mark.parametrize(("name", "best_known"), [("O9", 301.2343), ("MB12", 176.8252)])
def test_small_benchmarks_beat_the_trial(shared, name, best_known):
    project = load(shared / "benchmarks" / "aisles" / f"{name}.flp.json")
    assert solve(project, iterations=100).cost <= best_known


def test_two_machines_face_each_other_across_one_short_aisle():
    machines = [Department(name, width=6, height=2) for name in "AB"]
    project = Project(
        facility=Facility(20, 20), aisles=Aisles(3), departments=machines, flows=[Flow("A", "B", 1)]
    )
    result = solve(project, iterations=10)
    assert result.cost == pytest.approx(1 + 3 + 1)
    assert [aisle.rect.area for aisle in result.layout.network] == [pytest.approx(9)]


def test_a_seed_gives_one_layout_on_any_number_of_threads_and_alternatives_are_valid():
    ring = [Flow(str(i), str((i + 3) % 8), 2) for i in range(8)]
    project = replace(open_floor(8), flows=[*open_floor(8).flows, *ring])
    one, two = (solve(project, iterations=50, seed=3, threads=threads) for threads in (1, 2))
    assert one.layout == two.layout
    assert one.alternatives
    assert all(check(project, layout).valid for layout in one.alternatives)


def test_the_unit_does_not_matter():
    metres, millimetres = (solve(open_floor(5, unit), iterations=30) for unit in (1, 1000))
    assert millimetres.cost == pytest.approx(1000 * metres.cost, rel=0.02)


def test_no_aisle_or_stub_is_there_for_nothing():
    project = plant_with_aisles(21, 6)
    result = solve(project, iterations=30)
    network, routes = result.layout.network, routes_of(project, result.layout)
    stops = [stop for joint in joints(network, project.slack) for stop in joint]
    stops += [(k, way.point[network[k].axis]) for way in routes.doors for k in way.aisles]
    for k, aisle in enumerate(network):
        report = check(project, Layout(result.layout, network[:k] + network[k + 1 :]))
        assert not report.valid or report.cost > result.cost
        for end in aisle.ends:
            assert min(abs(place - end) for number, place in stops if number == k) < 1.5 + 1e-4


def test_a_valid_start_is_never_made_worse():
    project = load("factory")
    assert solve(project, iterations=3, start=project.layout).cost <= check(project).cost


def test_aisles_are_fitted_into_an_arrangement_that_has_none():
    names = [f"{column}{row}" for column in "abcd" for row in "123"]
    grid = {name: Rect(6 * "abcd".index(name[0]), 6 * int(name[1]) - 6, 6, 6) for name in names}
    project = Project(
        facility=Facility(32, 26),
        aisles=Aisles(2),
        departments=[Department(name, area=36, max_aspect=2) for name in names],
        flows=[Flow("a1", "d3", 100), Flow("a3", "d1", 100)],  # They would undo the arrangement.
    )
    layout = solve(project, iterations=100, start=grid).layout
    for a, b in itertools.permutations(names, 2):
        for axis in range(2):
            assert a[axis] >= b[axis] or layout[a].centre[axis] < layout[b].centre[axis]


def test_rectangles_keep_the_locked_relations():
    project = replace(open_floor(6), rules=[Rule("left_of", "5", "0"), Rule("below", "2", "3")])
    relations = RelativePositions.from_circles(project.names, relax_circles(project))
    result = shape_rectangles(project, relations)
    assert result.layout.network
    assert check(project, result.layout).valid


ALONE = Project(facility=Facility(9, 9), aisles=Aisles(2), departments=[Department("A", area=9)])
CORNER_CASES = {
    "one department": ALONE,
    "none needs an aisle": replace(ALONE, departments=[Department("A", area=9, doors=())]),
    "a vast floor": replace(open_floor(4), facility=Facility(900, 700)),
    "no flows": replace(open_floor(4), flows=()),
    "all pinned": SHOP.with_pins(SHOP.layout),
    "nothing to choose": replace(SHOP.with_pins(SHOP.layout), aisles=Aisles(3, [MAIN], False)),
    "drawn aisles that need joining": replace(
        open_floor(4),
        facility=Facility(14, 14),
        aisles=Aisles(1, [Aisle(0, 3, 14, 2, "x"), Aisle(0, 10, 9, 0.6, "x")]),
    ),
    "a gate mid-floor": replace(ALONE, entrances=[Entrance("Hatch", 4, 4)]),
    "straight-line pipes": replace(
        open_floor(4), metric="euclidean", flows=[Flow("0", "1", 1, direct=True), Flow("1", "2", 1)]
    ),
}


@pytest.mark.parametrize("case", CORNER_CASES)
def test_corner_cases_get_a_valid_layout(case):
    project = CORNER_CASES[case]
    assert check(project, solve(project, iterations=10).layout).valid


def test_other_methods_say_that_they_lay_no_aisles():
    with pytest.raises(InputError, match="two-stage does not lay aisles"):
        solve(SHOP, method="two-stage")


def test_too_large_a_plant_is_refused_at_once():
    with pytest.raises(InputError, match="301 departments; with aisles the search takes at most"):
        solve(open_floor(301), iterations=1)


def test_a_turned_machine_that_may_no_longer_turn_is_turned_back():
    departments = [replace(d, rotatable=False) for d in SHOP.departments]
    project = replace(SHOP, departments=departments, facility=Facility(24, 14))
    assert start_drag(project, SHOP.layout, ["Store"]).move(SHOP.layout)["Press"].turn == 0


def test_where_no_aisles_fit_the_arrangement_the_ordinary_search_has_time_left(monkeypatch):
    monkeypatch.setattr(fitting._Fitting, "take", lambda *_: None)
    result = solve(SHOP, iterations=30, start=dict(SHOP.layout))
    assert check(SHOP, result.layout).valid
    assert result.notices[-1].startswith("No aisles could be fitted")
    assert result.iterations == 30
