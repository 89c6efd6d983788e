import csv
import threading
from dataclasses import replace

import pytest

from flpdesigner.io import load
from flpdesigner.model import Facility, Rect, Region, Rows, Rule, is_valid, layout_cost
from flpdesigner.solvers import Improved, solve
from flpdesigner.solvers.rows.annealing import cooling, search
from flpdesigner.solvers.rows.hall import build_hall
from flpdesigner.solvers.rows.plan import make_plan
from flpdesigner.solvers.rows.spacing import space_exactly
from flpdesigner.solvers.run import Run
from tests.solvers.rows.problems import example_1, machines, random_plant


def test_example_1_of_the_paper_is_proven():
    result = solve(example_1(), iterations=2)
    assert (result.status, result.cost) == ("optimal", pytest.approx(10.4))


def test_exact_spacing_leaves_a_space_where_it_pays():
    # C and D each want to face the middle of a long machine.
    hall = build_hall(machines([6, 6, 1, 1], [("AB", 1), ("AC", 9), ("BD", 9)]))
    spaced = space_exactly(hall, make_plan(hall, [3, 9, 0.5, 1.5], [0, 0, 1, 1]))
    assert spaced.x - spaced.x[0] == pytest.approx([0, 6, 0, 6])


@pytest.mark.parametrize("rows", [1, 2, 5])
@pytest.mark.parametrize("lengths", [[3], [3, 0.001, 40]])
def test_machines_without_flows_are_placed(lengths, rows):
    result = solve(machines(lengths, rows=rows), iterations=1)
    assert (result.status, result.cost) == ("optimal", 0)


def test_everything_pinned_stays():
    pins = {"A": Rect(5, 0, 2, 1), "B": Rect(0, 1, 4, 1)}
    result = solve(machines([2, 4], [("AB", 1)]).with_pins(pins), iterations=1)
    assert (result.layout, result.cost) == (pins, 5)


def test_only_the_rows_inside_the_facility_are_used():
    result = solve(replace(example_1(), facility=Facility(10, 1.5)), iterations=1)
    assert {rect.y for rect in result.layout.values()} == {0}


def test_a_hall_without_a_spare_millimetre_is_filled():
    lengths, flows = [5, 5, 4, 4, 3, 3, 3], [("AB", 5), ("CD", 3), ("AG", 1)]
    project = machines(lengths, flows, rows=3, facility=Facility(9, 3))
    assert solve(project, iterations=2).layout


def test_the_unit_of_length_does_not_matter():
    project = random_plant(5, 7, rows=3)
    in_mm = replace(
        project,
        rows=Rows(3, 1000),
        departments=[replace(d, length=d.length * 1000) for d in project.departments],
    )
    metres, millimetres = solve(project, iterations=3), solve(in_mm, iterations=3)
    assert metres.status == millimetres.status == "optimal"
    assert millimetres.cost == pytest.approx(1000 * metres.cost)


def test_the_layout_does_not_depend_on_the_threads():
    project = random_plant(1, 30, rules=[Rule("left_of", "M3", "M1")])
    one, three = (solve(project, iterations=11, seed=4, threads=n) for n in (1, 3))
    assert (one.layout, one.alternatives) == (three.layout, three.alternatives)
    assert one.iterations == three.iterations == 11


def test_a_large_problem_gets_a_layout_and_a_notice():
    project = random_plant(
        0,
        300,
        rows=6,
        clearance=0.5,
        facility=Facility(320, 6),
        occupied=[Region(100, 0, 7, 3)],
        rules=[Rule("left_of", "M9", "M2"), Rule("below", "M5", "M4")],
    )
    result = solve(project, iterations=1)
    assert (result.status, result.bound) == ("feasible", None)
    assert "too large for a proof" in result.notices[0]


def test_cancelling_keeps_the_best_layout():
    cancel, seen = threading.Event(), []

    def stop_at_the_second(event):
        seen.extend([event] if isinstance(event, Improved) else [])
        if len(seen) == 2:
            cancel.set()

    project = random_plant(0, 40)
    result = solve(project, iterations=10**6, cancel=cancel, progress=stop_at_the_second)
    assert result.layout == seen[-1].layout
    assert result.iterations < 100


def test_plain_python_stands_in_until_the_kernels_are_loaded(monkeypatch):
    project, answers = random_plant(0, 8), iter([False, True, True])
    monkeypatch.setattr(search, "kernels_ready", lambda run, group: False)
    monkeypatch.setattr(search, "kernels_loaded", lambda group: next(answers))
    monkeypatch.setattr(cooling, "kernels_loaded", lambda group: False)
    monkeypatch.setattr(search, "MOVES_PER_ITERATION", 300)
    monkeypatch.setattr(search, "STAND_IN_SECONDS", 60)
    run = Run(project)
    rows = search.RowSearch(run)
    first = run.best_cost
    assert rows.await_kernels()
    assert run.best_cost < first


@pytest.mark.parametrize("name", ["machining-line", "gantry-cell"])
def test_an_example_holds_a_valid_layout_that_a_short_search_does_not_beat(name):
    project = load(name)
    assert is_valid(project, project.layout)
    assert solve(project, iterations=1).cost >= layout_cost(project, project.layout) - 1e-6


def test_the_small_cases_of_the_paper_are_proven(shared, judge):
    folder = shared / "benchmarks" / "rows"
    with (folder / "reference.csv").open() as file:
        cases = [c for c in csv.DictReader(file) if c["instance"] in ("HeKu8", "S8", "S9H")]
    assert len(cases) == 12
    for case in cases:
        project = load(folder / f"{case['instance']}.flp.json")
        project = replace(project, rows=Rows(int(case["rows"])), metric=case["metric"])
        result = solve(project, iterations=5)
        assert result.status == "optimal"
        cost, faults = judge(project.with_layout(result.layout))
        assert (cost, faults) == (pytest.approx(float(case["best_known"])), [])
