"""The clock, and what stands in while kernels are compiled."""

import threading
from types import SimpleNamespace

import pytest

from flpdesigner import check, load, solve
from flpdesigner.solvers import kernel_groups, stopping, waiting
from flpdesigner.solvers.blocks.search import portfolio, stand_in
from flpdesigner.solvers.blocks.search.jobs import run_job
from flpdesigner.solvers.compiled import background
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import StopRule
from tests.solvers.compiling import hold_back
from tests.solvers.planted import planted_project


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(stopping, "time", clock)
    return clock


@pytest.fixture
def run(clock):
    return Run(load("hospital"), StopRule(1))


def test_loading_does_not_count_towards_the_limit(run, clock, monkeypatch):
    def load_for_a_minute(_seconds):
        clock.now += 60
        assert not run.stop.interrupted()
        loader.loaded.set()
        return True

    loader = hold_back(monkeypatch, "shaping")
    monkeypatch.setattr(loader.looked, "wait", load_for_a_minute)
    clock.now = 0.25
    assert waiting.kernels_ready(run, "shaping")
    clock.now += 0.25
    assert (run.stop.elapsed, run.result("auto").notices) == (0.5, ())


@pytest.mark.parametrize("found_by_stand_in", [True, False])
def test_the_clock_waits_for_a_layout_or_the_kernels(run, clock, monkeypatch, found_by_stand_in):
    loader = hold_back(monkeypatch, "shaping")
    assert not waiting.kernels_ready(run, "shaping")
    clock.now += 60
    assert run.stop.elapsed == 0
    if not found_by_stand_in:
        loader.loaded.set()
    run.offer(run.project.layout)
    clock.now += 0.5
    result = run.result("auto")
    assert (result.seconds, result.stand_in) == (0.5, found_by_stand_in)


@pytest.mark.parametrize(("ready", "missing"), [("slicing", "hopping"), ("hopping", "slicing")])
def test_a_search_is_used_before_the_other_kernels_are_there(monkeypatch, ready, missing):
    project, cancel = planted_project(8, 0.2, seed=2), threading.Event()
    waiting.wait_for_kernels(Run(project), ready)
    hold_back(monkeypatch, missing, "shaping", "search")
    jobs = []

    def run_four(job, shaper, seconds):
        assert not shaper.compiled
        jobs.append(job)
        if len(jobs) > 4:
            cancel.set()
        return run_job(job, shaper, seconds)

    monkeypatch.setattr(stand_in, "run_job", run_four)
    monkeypatch.setattr(portfolio, "offer_tiling", lambda *_: None)
    result = solve(project, time_limit=300, cancel=cancel)
    assert {job.search for job in jobs} == {ready}
    assert result.stand_in
    assert check(project, result.layout).valid


def test_the_projects_groups_come_first_and_then_one_at_a_time(monkeypatch):
    loaders = {}
    monkeypatch.setattr(
        kernel_groups, "loader_of", lambda group: loaders.setdefault(group, background.Loader())
    )
    project = load("machining-line")
    while not kernel_groups.prepare_the_rest(project):
        (unfinished,) = (loader for loader in loaders.values() if not loader.loaded.is_set())
        unfinished.loaded.set()
    assert next(iter(loaders)) == "rows"
    assert set(loaders) == set(kernel_groups.GROUPS)


@pytest.mark.parametrize("cancelled", [False, True])
def test_compiling_goes_on_after_a_short_run_but_not_after_ctrl_c(run, monkeypatch, cancelled):
    started = []
    monkeypatch.setattr(background, "_loaders", {"module": hold_back(monkeypatch, "shaping")})
    monkeypatch.setattr(background, "start_child", lambda *task, **how: started.append((task, how)))
    waiting.kernels_ready(run, "shaping")
    if cancelled:
        run.stop.cancel.set()
    waiting._let_compiling_finish()
    expected = (background.__name__, "compile_into_cache", "module"), {"outlives": True}
    assert started == ([] if cancelled else [expected])
