"""The sweep, both models, the search and brute force must agree."""

import math
from dataclasses import replace

import numpy as np
import pytest

from flpdesigner.model import is_valid, layout_cost
from flpdesigner.solvers import solve
from flpdesigner.solvers.rows.annealing.search import RowSearch
from flpdesigner.solvers.rows.conflicts import find_row_conflict
from flpdesigner.solvers.rows.external.messages import Found, SideTask
from flpdesigner.solvers.rows.hall import build_hall
from flpdesigner.solvers.rows.milp.solving import solve_anjos_vieira, solve_chung_tanchoco
from flpdesigner.solvers.rows.plan import at_west_end, layout_of, make_plan, plan_of
from flpdesigner.solvers.rows.spacing import space_exactly
from flpdesigner.solvers.rows.sweep import assignments, proof
from flpdesigner.solvers.run import Run
from tests.solvers.rows.problems import brute_force, example_1, random_plant, tiny_problem

MODELS = [solve_anjos_vieira, solve_chung_tanchoco]


def swept(project, threads=1):
    """The sweep's bound and last layout, with no cost to beat."""
    hall = build_hall(project)
    findings = list(proof.sweep_steps(hall, lambda: math.inf, threads=threads))
    plan = [finding.plan for finding in findings if finding.plan][-1]
    return findings[-1].bound, layout_of(project, hall, at_west_end(hall, plan))


def modelled(model, project, start=None):
    """A model's bound and last layout, in this process."""
    hall, messages = build_hall(project), []
    start = start and at_west_end(hall, plan_of(project, hall, start))
    model(SideTask(hall, start, "highs", math.inf, None, 0), messages.append)
    found = [make_plan(hall, *message) for message in messages if isinstance(message, Found)]
    layout = layout_of(project, hall, space_exactly(hall, found[-1])) if found else None
    return messages[-1].value, layout


@pytest.mark.parametrize("seed", range(14))
def test_the_sweep_finds_the_optimum(seed):
    project = tiny_problem(seed, constrained=False)
    bound, layout = swept(project)
    assert is_valid(project, layout)
    assert bound == pytest.approx(brute_force(project))
    assert layout_cost(project, layout) == pytest.approx(bound)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(12))
def test_the_models_find_the_optimum_under_constraints(seed, model):
    project = tiny_problem(seed, constrained=seed > 1)
    optimum = brute_force(project)
    if find_row_conflict(project):
        assert optimum == math.inf
        return
    start = solve(project, iterations=1).layout if seed % 2 else None
    bound, layout = modelled(model, project, start)
    assert bound == pytest.approx(optimum, abs=1e-5)
    if optimum < math.inf:
        assert is_valid(project, layout)
        assert layout_cost(project, layout) == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(40))
def test_auto_finds_the_optimum_and_never_overstates_its_bound(seed):
    project = tiny_problem(seed, constrained=True)
    optimum, result = brute_force(project), solve(project, iterations=3, threads=1)
    if optimum == math.inf:
        assert result.status == "no_layout"
    else:
        assert result.cost == pytest.approx(optimum)
        assert (result.bound or 0) <= optimum + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_euclidean_cost_is_at_least_as_good_as_any_on_half_units(seed):
    project = tiny_problem(seed, constrained=seed % 2, metrics=["euclidean"])
    result = solve(project, iterations=3, threads=1)
    assert (result.cost or math.inf) <= brute_force(project) * (1 + 1e-6)


@pytest.mark.parametrize("metric", ["horizontal", "rectilinear"])
def test_the_sweep_and_a_model_agree_on_decimal_lengths(metric):
    project = random_plant(3, 5, metric=metric, clearance=0.15)
    lengths = [2.35, 1.1, 3.6, 0.85, 2.0]
    resized = (
        replace(d, length=size) for d, size in zip(project.departments, lengths, strict=True)
    )
    project = replace(project, departments=tuple(resized))
    assert swept(project)[0] == pytest.approx(modelled(solve_anjos_vieira, project)[0])


@pytest.mark.parametrize("metric", ["horizontal", "rectilinear"])
def test_a_table_of_rounded_lengths_leads_to_the_same_optimum(metric, monkeypatch):
    project = random_plant(1, 6, rows=3, longest=17, metric=metric)
    exact = swept(project)[0]
    monkeypatch.setattr(proof, "TUNING", proof.TUNING._replace(most_states=400))
    assert swept(project)[0] == pytest.approx(exact)


@pytest.mark.parametrize("seed", range(6))
def test_the_sweep_agrees_with_the_search_however_its_work_is_divided(seed, monkeypatch):
    project = random_plant(seed, 7, rows=2 + seed % 3)
    searched = RowSearch(Run(project))
    searched.anneal(threads=1, iterations=6)
    monkeypatch.setattr(assignments, "MOST_CODES", 30)
    bound, layout = swept(project, threads=2)
    assert is_valid(project, layout)
    assert bound == pytest.approx(layout_cost(project, layout))
    assert bound == pytest.approx(searched.run.best_cost)


def test_lengths_without_a_common_unit_give_a_bound_but_no_proof():
    project = random_plant(2, 5, metric="horizontal")
    resized = (replace(d, length=np.sqrt(d.length + 1.1)) for d in project.departments)
    project = replace(project, departments=tuple(resized))
    result = solve(project, iterations=5)
    assert result.status == "feasible"
    assert 0.99 * result.cost < result.bound < modelled(solve_anjos_vieira, project)[0]


@pytest.mark.parametrize("model", MODELS)
def test_example_1_of_the_paper(model):
    assert modelled(model, example_1())[0] == pytest.approx(10.4)
