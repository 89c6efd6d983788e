"""The methods that use a helper process."""

import subprocess
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from flpdesigner.model import Facility, InputError, Rule
from flpdesigner.solvers import Settings, solve
from flpdesigner.solvers.children import kill_with_descendants
from flpdesigner.solvers.rows.external import process, side_solver
from flpdesigner.solvers.rows.hall import build_hall
from flpdesigner.solvers.rows.milp import methods
from flpdesigner.solvers.rows.sdp_bound import semidefinite_bounds
from flpdesigner.solvers.stopping import StopRule
from tests.solvers.rows.problems import example_1, machines, random_plant

ENOUGH_NODES = 10**6


def is_running(helper):
    try:
        return helper.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def helper_processes():
    children = psutil.Process().children(recursive=True)
    running = filter(is_running, children)
    return [
        child for child in running if "flpdesigner.solvers.rows.external.process" in child.cmdline()
    ]


def test_milp_proves_example_1_and_leaves_no_process():
    result = solve(example_1(), method="milp", iterations=ENOUGH_NODES)
    assert (result.status, result.cost) == ("optimal", pytest.approx(10.4))
    assert not helper_processes()


def test_milp_ct_proves_that_there_is_no_layout():
    project = machines([2, 2], facility=Facility(6, 2), rules=[Rule("apart", "A", "B", gap=3)])
    result = solve(project, method="milp-ct", iterations=ENOUGH_NODES)
    assert result.status == "no_layout"
    assert "proven" in result.conflict.message


@pytest.mark.parametrize("crash", [False, True])
def test_a_stopped_or_crashed_helper_loses_nothing(crash, monkeypatch):
    cancel = threading.Event()

    def interfere(ended, search):
        helper_processes()[0].kill() if crash else cancel.set()
        side_solver.wait_for(ended, search)

    monkeypatch.setattr(methods, "wait_for", interfere)
    result = solve(random_plant(0, 12), method="milp", iterations=ENOUGH_NODES, cancel=cancel)
    assert result.status == "feasible"
    assert any("ended unexpectedly" in notice for notice in result.notices) == crash
    assert not helper_processes()


def test_stopping_does_not_wait_for_a_process_that_escapes_the_kill(monkeypatch):
    escaped = []
    monkeypatch.setattr(process, "kill_with_descendants", escaped.append)
    monkeypatch.setattr(process, "ENDING_SECONDS", 0)
    helper = process.SolverProcess("tests.solvers.rows.problems:sleep_for_ever", 0, escaped.append)
    helper.stop()
    assert not helper.ended.is_set()
    kill_with_descendants(escaped[0])
    assert helper.ended.wait(60)


def test_a_helper_dies_with_its_parent():
    script = (
        "import time; from flpdesigner.solvers.rows.external.process import SolverProcess; "
        "SolverProcess('tests.solvers.rows.problems:sleep_for_ever', 0, print); time.sleep(60)"
    )
    command, root = [sys.executable, "-uc", script], Path(__file__).parents[3]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=root) as parent:
        helper = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    patience = StopRule(10)
    while is_running(helper) and not patience.interrupted():
        time.sleep(0.02)
    assert not is_running(helper)


def test_another_pyomo_solver_can_be_named():
    settings = Settings(milp_solver="appsi_highs")
    result = solve(example_1(), method="milp", iterations=ENOUGH_NODES, settings=settings)
    assert (result.bound, result.notices) == (pytest.approx(10.4, rel=1e-3), ())


def test_an_unknown_solver_is_named():
    with pytest.raises(InputError, match="no solver called 'nonesuch'"):
        solve(example_1(), method="milp", iterations=1, settings=Settings(milp_solver="nonesuch"))


def test_the_models_refuse_euclidean_distances():
    with pytest.raises(InputError, match="Euclidean"):
        solve(replace(example_1(), metric="euclidean"), method="milp")


def test_a_problem_too_large_for_the_models_falls_back():
    result = solve(random_plant(0, 60), method="milp-ct", iterations=1)
    assert result.status == "feasible"
    assert "too large for the MILP" in result.notices[0]


@pytest.mark.parametrize("clearance", [0, 0.3])
def test_the_semidefinite_bound_is_valid_and_tight(clearance):
    project = random_plant(1, 7, rows=1, clearance=clearance)
    optimum = solve(project, iterations=1)
    assert optimum.status == "optimal"
    bounds = list(zip(range(3), semidefinite_bounds(build_hall(project)), strict=False))
    assert 0.99 * optimum.cost < max(bound for _, bound in bounds) <= optimum.cost + 1e-9


def test_the_semidefinite_bound_is_refused_for_several_rows():
    with pytest.raises(InputError, match="only for a single row"):
        solve(example_1(), method="sdp")
