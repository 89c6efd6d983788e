import itertools
import threading
from dataclasses import replace

import pytest

import flpdesigner
from flpdesigner.model import Department, Facility, Flow, Layout, Project, Rect, Region, Rule, check
from flpdesigner.solvers import CirclesMoved, Improved, solve, waiting
from flpdesigner.solvers.alternatives import Shortlist
from flpdesigner.solvers.blocks.problem import fill_of, to_problem
from flpdesigner.solvers.blocks.search import opening, portfolio
from tests.solvers.compiling import hold_back
from tests.solvers.planted import planted_project


@pytest.fixture(scope="module")
def nine():
    return flpdesigner.load("anjos-vannelli-9").with_layout(None)


def test_a_chain_of_equal_squares_is_laid_out_as_a_path():
    names = [f"D{i}" for i in range(9)]
    project = Project(
        facility=Facility(3, 3),
        departments=[Department(name, area=1, max_aspect=1) for name in names],
        flows=[Flow(a, b, 1) for a, b in itertools.pairwise(names)],
    )
    assert solve(project, iterations=20).cost == pytest.approx(8)


@pytest.mark.parametrize(
    ("name", "best_known"), [("O9", 236.1385), ("vC10Ea", 16321.10), ("Ba12", 8021)]
)
def test_small_benchmarks_reach_their_records(shared, judge, name, best_known):
    project = flpdesigner.load(shared / "benchmarks" / "block" / f"{name}.flp.json")
    cost, faults = judge(project.with_layout(solve(project, iterations=500).layout))
    assert faults == []
    assert cost <= best_known * 1.006


@pytest.mark.parametrize(("count", "spare"), [(12, 0.05), (20, 0.05), (30, 0.15), (45, 0.5)])
def test_a_planted_layout_is_matched_under_every_constraint(count, spare):
    project = planted_project(count, spare, seed=count, clearance=0.5 * (count > 15))
    result = solve(project.with_layout(None), iterations=5 * count)
    assert check(project, result.layout).valid
    assert result.cost <= check(project).cost


def test_the_layout_does_not_depend_on_the_threads():
    project = planted_project(14, 0.2, seed=1)
    one, two, many = (solve(project, iterations=40, seed=3, threads=n) for n in (1, 2, 11))
    assert one.layout == two.layout == many.layout
    assert one.alternatives == two.alternatives
    assert one.iterations == 40


def test_units_order_and_a_turned_floor_do_not_change_the_quality(nine):
    other = replace(
        nine,
        facility=Facility(nine.facility.height * 1000, nine.facility.width * 1000),
        departments=[replace(d, area=d.area * 1e6) for d in reversed(nine.departments)],
        flows=[replace(flow, amount=flow.amount * 3e4) for flow in nine.flows],
    )
    cost = solve(nine, iterations=100).cost
    assert solve(other, iterations=100).cost / 3e7 == pytest.approx(cost, rel=1e-4)


def test_circles_are_shown_and_each_improvement_is_streamed(nine):
    events = []
    result = solve(nine, iterations=20, progress=events.append)
    improvements = [event for event in events if isinstance(event, Improved)]
    assert sum(isinstance(event, CirclesMoved) for event in events) > 5
    assert all(a.cost > b.cost for a, b in itertools.pairwise(improvements))
    assert all(check(nine, event.layout).valid for event in improvements)
    assert improvements[-1].layout == result.layout


def test_it_never_returns_worse_than_its_start(nine):
    good = solve(nine, iterations=60)
    assert solve(nine, iterations=1, seed=9, start=good.layout).cost <= good.cost


def test_a_stale_start_is_mended(nine):
    stale = Layout((name, Rect(0, 0, 1, 1)) for name in nine.names[1:])
    assert check(nine, solve(nine, iterations=5, start=stale).layout).valid


def test_stop_keeps_the_best_so_far(nine):
    cancel = threading.Event()
    result = solve(
        nine,
        iterations=10**9,
        cancel=cancel,
        progress=lambda event: isinstance(event, Improved) and cancel.set(),
    )
    assert check(nine, result.layout).valid


def test_alternatives_are_valid_and_dearer():
    project = planted_project(12, 0.3, seed=5)
    result = solve(project, iterations=60)
    reports = [check(project, layout) for layout in result.alternatives]
    assert len(reports) >= 2
    assert all(report.valid and report.cost >= result.cost for report in reports)


def test_a_mirror_image_is_no_alternative():
    shortlist = Shortlist(size=5, least_difference=0.1)
    shortlist.add("first", 2, [(0, 0), (1, 0), (5, 2)])
    shortlist.add("its mirror image", 1, [(0, 0), (-1, 0), (-5, 2)])
    shortlist.add("another", 3, [(5, 2), (1, 0), (0, 0)])
    assert [entry.item for entry in shortlist.entries] == ["its mirror image", "another"]


def test_an_impossible_packing_names_what_does_not_fit():
    machines = [Department(name, width=3, height=3) for name in "ABC"]
    project = Project(facility=Facility(8, 5), departments=machines)
    result = solve(project, iterations=10)
    assert (result.status, result.layout) == ("no_layout", None)
    assert result.conflict.departments


def test_while_kernels_compile_a_simpler_method_stands_in(monkeypatch):
    project, cancel = planted_project(8, 0.2, seed=2), threading.Event()
    hold_back(monkeypatch, "hopping", "slicing", "shaping", "search")
    monkeypatch.setattr(portfolio, "run_job", None)
    monkeypatch.setattr(opening, "tile", lambda *arguments: None)
    result = solve(
        project,
        time_limit=300,
        cancel=cancel,
        progress=lambda event: isinstance(event, Improved) and cancel.set(),
    )
    assert check(project, result.layout).valid
    assert result.notices == (waiting.COMPILING,)
    assert result.stand_in


def test_a_lock_and_a_gap_can_be_met_on_different_axes():
    project = Project(
        facility=Facility(2, 7),
        departments=[Department(name, width=1, height=1) for name in "AB"],
        flows=[Flow("A", "B", 1)],
        rules=[Rule("left_of", "A", "B"), Rule("apart", "A", "B", gap=4)],
    )
    assert solve(project, iterations=10).cost == pytest.approx(6)


def test_regions_count_only_where_they_lie_on_the_floor(nine):
    outside = [Region(-1e9, -1e9, 1e9, 2e9), Region(12, 5, 3, 3), Region(3, 1e6, 1, 1)]
    project = replace(nine, occupied=outside)
    assert fill_of(to_problem(project)) == pytest.approx(1, abs=1e-3)
    assert check(project, solve(project, iterations=30).layout).valid
