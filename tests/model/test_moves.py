"""Limits on moves in the checker, and the curve of what is worth moving."""

from dataclasses import replace
from pathlib import Path

import pytest

from flpdesigner import InputError, Layout, Moves, Rect, Vehicle, check, load
from flpdesigner.model.candidates import candidates, with_findings
from flpdesigner.model.edits import rename_departments, switch_mode
from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import only
from flpdesigner.model.move_curve import points_of, rising, stored_figures, with_curve

SAMPLE = load(Path(__file__).parents[1] / "data" / "version-2-moves.flp.json")


def in_order(*names):
    return Layout({name: Rect(2 * k, 0, 2, 2) for k, name in enumerate(names)})


@pytest.mark.parametrize(
    ("changes", "moved", "faults"),
    [
        ({}, ("Drill", "Bench"), []),
        (
            {"moves": Moves(most=1)},
            ("Drill", "Bench"),
            ["2 departments have moved, and the limit is 1: Drill, Bench"],
        ),
        (
            {"moves": Moves(budget=199)},
            ("Drill", "Bench"),
            ["The moves cost 200, and the budget is 199: Drill, Bench"],
        ),
        ({"moves": Moves(1), "baseline": only(["Saw", "Drill"], SAMPLE.baseline)}, ("Drill",), []),
        (
            {"moves": Moves(0), "layout": SAMPLE.baseline.with_rects({"Saw": Rect(1e-7, 0, 2, 2)})},
            (),
            [],
        ),
        (
            {"layout": SAMPLE.baseline.with_rects({"Saw": Rect(0, 0, 2, 2, 180)})},
            ("Saw",),
            ["The moves cost 900, and the budget is 200: Saw"],
        ),
    ],
)
def test_the_checker_names_who_moved_and_agrees_with_the_judge(changes, moved, faults, judge):
    project = replace(SAMPLE, **changes)
    report = check(project)
    assert (report.moved, [v.message for v in report.violations]) == (moved, faults)
    assert len(judge(project)[1]) == len(faults)


@pytest.mark.parametrize("limits", [{"most": -1}, {"most": 1.5}, {"budget": -1}])
def test_a_senseless_limit_is_refused(limits):
    with pytest.raises(InputError, match="moves must be"):
        Moves(**limits)


def test_each_mode_has_its_own_limits():
    assert switch_mode(SAMPLE).moves == Moves(most=1)
    assert switch_mode(switch_mode(SAMPLE)).moves == SAMPLE.moves


def test_points_give_saving_and_payback_and_never_fall():
    flows = tuple(replace(flow, vehicle="Cart") for flow in SAMPLE.flows)
    project = replace(SAMPLE, vehicles=(Vehicle("Cart", 1, 3600, handling=5),), flows=flows)
    orders = ("Saw Drill Bench", "Saw Bench Drill", "Drill Saw Bench", "Bench Drill Saw")
    points = points_of(project, [Figures(project, in_order(*each.split())) for each in orders])
    curve = [(p.moved, p.move_cost, p.saving, p.payback) for p in rising(points, "cost")]
    assert curve == [((), 0, 0, None), (("Drill", "Bench"), 200, 20, 10)]
    assert rising(points, "number") == points


def test_the_curve_outlasts_a_search_and_follows_a_change_of_name():
    points = points_of(SAMPLE, [Figures(SAMPLE, SAMPLE.layout), Figures(SAMPLE, SAMPLE.baseline)])
    project = with_findings(replace(with_curve(SAMPLE, points), moves=Moves(0)), [SAMPLE.layout])
    assert [each.name for each in candidates(project)] == ["Baseline", "Option 1"]
    project = rename_departments(project, {"Drill": "Mill"})
    assert [p.moved for p in points_of(project, stored_figures(project))] == [(), ("Mill", "Bench")]
