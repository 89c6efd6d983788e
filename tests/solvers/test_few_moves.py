"""The search under a limit on moves, and the whole curve."""

import threading
from dataclasses import replace
from itertools import combinations, pairwise, permutations

import numpy as np
import pytest

from flpdesigner import (
    Aisles,
    Department,
    Door,
    Facility,
    Flow,
    InputError,
    Layout,
    Moves,
    Project,
    Rect,
    Rule,
    check,
    load,
    solve,
    worth_moving,
)
from flpdesigner.model import layout_cost
from flpdesigner.model.edits import switch_mode
from flpdesigner.model.geometry import only
from flpdesigner.model.move_curve import rising
from flpdesigner.solvers.dragging import start_drag


def full_grid(columns, rows, seed):
    rng = np.random.default_rng(seed)
    names = [f"M{i}" for i in range(columns * rows)]
    return Project(
        facility=Facility(3 * columns, 2 * rows),
        departments=[
            Department(name, width=3, height=2, rotatable=False, move_cost=int(rng.integers(1, 9)))
            for name in names
        ],
        flows=[Flow(a, b, int(rng.integers(20)) ** 2) for a, b in combinations(names, 2)],
        baseline={n: Rect(i % columns * 3, i // columns * 2, 3, 2) for i, n in enumerate(names)},
    )


def by_trying_every_choice(project):
    today, size = project.baseline, min(project.moves.most, len(project.names))
    layouts = (
        today.with_rects({name: today[place] for name, place in zip(some, order, strict=True)})
        for some in combinations(project.names, size)
        for order in permutations(some)
    )
    ranked = sorted(layouts, key=lambda layout: layout_cost(project, layout))
    return next(report.cost for each in ranked if (report := check(project, each)).valid)


@pytest.fixture(scope="module")
def factory():
    return load("factory-today")


@pytest.fixture
def line():
    """The saw and the bench belong together, and there is room for one more beside the saw."""
    places = {"Saw": 2, "Drill": 4, "Oven": 6, "Bench": 8}
    return Project(
        unit="m",
        facility=Facility(10, 2),
        departments=[Department(name, width=2, height=2, move_cost=100) for name in places],
        flows=[Flow("Saw", "Bench", 10), Flow("Drill", "Oven", 1)],
        baseline={name: Rect(x, 0, 2, 2) for name, x in places.items()},
        moves=Moves(1),
    )


@pytest.mark.parametrize(
    ("columns", "rows", "moves", "rules"),
    [
        (3, 2, Moves(1), []),
        (4, 2, Moves(2), []),
        (4, 2, Moves(3), []),
        (4, 2, Moves(4), []),
        (8, 1, Moves(4), []),
        (2, 4, Moves(4, budget=14), []),
        (4, 2, Moves(4), [Rule("on_wall", "M0", wall="west"), Rule("left_of", "M5", "M2")]),
    ],
)
def test_on_a_full_grid_it_equals_trying_every_choice(columns, rows, moves, rules):
    project = replace(full_grid(columns, rows, moves.most + rows), moves=moves, rules=rules)
    result = solve(project, iterations=5)
    assert result.cost == pytest.approx(by_trying_every_choice(project), rel=1e-9)


def test_swapped_pairs_are_put_back():
    grid = full_grid(6, 4, 0)
    rects = good = grid.baseline
    beside = (p for p in combinations(grid.names, 2) if abs(good[p[0]].x - good[p[1]].x) <= 3)
    grid = replace(grid, flows=[Flow(a, b, 1) for a, b in beside if good[a].y == good[b].y])
    for a, b in (("M0", "M15"), ("M8", "M22"), ("M4", "M19")):
        rects = rects.with_rects({a: rects[b], b: rects[a]})
    result = solve(replace(grid, baseline=rects, moves=Moves(6)), iterations=10)
    assert result.cost <= layout_cost(grid, good)


def test_one_move_goes_into_free_floor(line):
    result = solve(line, iterations=10)
    assert result.layout == line.baseline.with_rects({"Bench": Rect(0, 0, 2, 2)})


def test_with_aisles_the_others_and_the_aisles_stay_exactly(factory, judge):
    project = replace(factory, moves=Moves(3, budget=8000))
    result = solve(project, iterations=40, threads=1)
    moved = check(project, result.layout).moved
    assert judge(project.with_layout(result.layout)) == (pytest.approx(result.cost), [])
    assert result.cost < 0.85 * check(project).cost
    assert result.layout == project.baseline.with_rects(only(moved, result.layout))
    assert solve(project, iterations=40, threads=2).layout == result.layout
    assert any(check(project, each).moved != moved for each in result.alternatives)


def test_aisles_change_only_if_they_may(factory):
    project = replace(factory, moves=Moves(0))
    assert solve(project, iterations=5).layout == factory.baseline
    result = solve(replace(project, moves=Moves(0, change_aisles=True)), iterations=30)
    assert result.cost < check(factory).cost
    assert dict(result.layout) == dict(factory.baseline)


def test_aisles_that_do_not_serve_are_explained(factory):
    project = replace(factory, aisles=Aisles(3, most=2), moves=Moves(2))
    conflict = solve(project, iterations=5).conflict
    assert "aisles are to stay" in conflict.message
    assert conflict.remedy.project.moves == Moves(2, change_aisles=True)


def test_a_new_department_is_placed_free_of_charge(line):
    doors = (Door("south"),)  # They need no aisle while aisles are off.
    departments = (*line.departments, Department("Mill", width=2, height=1, doors=doors))
    result = solve(replace(line, departments=departments, moves=Moves(0)), iterations=10)
    assert only(line.names, result.layout) == line.baseline
    assert "free of charge: Mill" in result.notices[-1]


def test_a_pin_elsewhere_counts_as_a_move(line):
    project = line.with_pins({"Drill": Rect(0, 0, 2, 2)})
    result = solve(project, iterations=10)
    assert check(project, result.layout).moved == ("Drill",)
    assert "counted as moved: Drill" in result.notices[-1]
    assert "the limit is 0" in solve(replace(project, moves=Moves(0))).conflict.message


def test_a_roughly_traced_baseline_takes_moves_or_is_straightened(line):
    rough = line.baseline.with_rects({"Drill": Rect(3.97, 0, 2, 2), "Bench": Rect(8.02, 0, 2, 2)})
    project = replace(line, baseline=rough)
    conflict = solve(project, iterations=10).conflict
    assert "at least 2 moves, and the limit is 1" in conflict.message
    assert conflict.remedy.text.startswith("Straighten the baseline (edges shift by up to 0.03 m")
    assert solve(conflict.remedy.project, iterations=10).cost == pytest.approx(22, abs=0.05)

    result = solve(replace(project, moves=Moves(2)), iterations=10)
    assert result.layout["Bench"].x < 1
    assert "not valid as it stands (Bench leaves the floor" in result.notices[-1]


@pytest.mark.parametrize(
    ("change", "method", "words"),
    [
        (lambda p: replace(p, baseline=None), "auto", "the project has none"),
        (lambda p: p, "two-stage", "cannot limit the moves"),
        (lambda p: replace(switch_mode(p), moves=Moves(1)), "auto", "row mode cannot"),
    ],
)
def test_what_cannot_keep_the_limit_refuses(line, change, method, words):
    with pytest.raises(InputError, match=words):
        solve(change(line), method=method)


def test_a_drag_may_pass_the_limit_and_moves_nobody_else_afterwards(line):
    drag = start_drag(replace(line, moves=Moves(0)), line.baseline, ["Saw"])
    wanted = {"Saw": Rect(0.5, 0, 2, 2)}
    assert check(line, drag.move(wanted)).moved == ("Saw",)
    assert drag.settle() is None
    assert drag.move({"Saw": Rect(6, 0, 2, 2)})["Saw"].x > 3  # Others had to give way.


def test_a_drag_spares_the_aisles_and_those_who_have_not_moved(factory):
    drag = start_drag(replace(factory, moves=Moves(1)), factory.layout, ["Timber store"])
    layout = drag.move({"Timber store": Rect(3, 0, 16, 8)})
    assert check(factory, layout).moved == ("Timber store",)
    assert layout.network == factory.baseline.network


def test_the_curve_rises_grows_as_it_goes_and_ignores_the_limits(factory, judge):
    seen = []
    curve = worth_moving(replace(factory, moves=Moves(1)), iterations=60, progress=seen.append)
    assert len(seen) > 3
    assert curve.points[0].layout == Layout(factory.baseline)
    assert len(curve.points[-1].moved) > 3
    for against in ("number", "cost"):
        for a, b in pairwise(rising(curve.points, against)):
            assert a.effort(against) < b.effort(against)
            assert a.saving < b.saving
    for point in curve.points[1:]:
        limited = replace(factory, layout=point.layout, moves=Moves(len(point.moved)))
        assert judge(limited) == (pytest.approx(point.cost), [])
        assert point.payback == pytest.approx(point.move_cost / point.saving)
    assert curve.project.moves == Moves(1)


def test_a_stopped_curve_keeps_its_points(line):
    cancel = threading.Event()
    curve = worth_moving(
        line, progress=lambda so_far: so_far.points and cancel.set(), cancel=cancel
    )
    assert curve.points[0].moved == ()
