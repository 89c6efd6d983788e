from dataclasses import replace

import numpy as np
import pytest

from flpdesigner import load, solve
from flpdesigner.solvers import CirclesMoved
from flpdesigner.solvers.aisles import auto


@pytest.mark.parametrize("name", ["factory", "factory-today"])
def test_the_first_job_starts_where_the_circles_came_to_rest(name, monkeypatch):
    project, events, jobs, run_job = replace(load(name), layout=None), [], [], auto.run_job

    def watched(site, ruggedness, job, *rest):
        jobs.append((site, job))
        return run_job(site, ruggedness, job, *rest)

    monkeypatch.setattr(auto, "run_job", watched)
    solve(project, iterations=2, threads=1, progress=events.append)
    frames = [event.circles for event in events if isinstance(event, CirclesMoved)]
    site, job = jobs[0]
    centres = (job.plan[:2, : site.n] + job.plan[2:4, : site.n]).T / 2 * site.unit
    rested = [(circle.x, circle.y) for circle in frames[-1].values()]
    assert len(frames) > 10
    assert job.start > 0
    assert np.median(np.abs(centres - rested)) < 0.01
