"""Fitting aisles into an arrangement that has none, changing it as little as will do."""

import math
from collections.abc import Mapping

import numpy as np

from flpdesigner.model import Layout, Project, Rect, is_valid
from flpdesigner.model.travel.routes import routes_of
from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Anchors, Plan, Site
from flpdesigner.solvers.aisles.jobs import AisleJob, Found, run_job
from flpdesigner.solvers.aisles.looks import clutter
from flpdesigner.solvers.aisles.site import to_layout, to_plan, to_site
from flpdesigner.solvers.aisles.starts import ruggedness_of, with_bands
from flpdesigner.solvers.job_loop import Search, expected_work, run_jobs
from flpdesigner.solvers.run import Run

HOLD = 4.0  # In the annealer's energy, where an average department's flows pull with about 2.
JOBS, JOBS_IF_NONE_FITS = 10, 40
BUDGET_SHARE = 0.4  # The rest is for the ordinary search, in case nothing fits.
WORK = 0.008  # Of a job, for each department.
# In choosing among the results, against the departments' displacement.
TRAVEL_WEIGHT, AISLE_WEIGHT = 0.15, 0.4


def lacks_aisles(project: Project, layout: Layout) -> bool:
    """Whether the layout was made without aisles, rather than with some that an edit has spoilt."""
    assert project.aisles is not None
    if layout.network or not project.aisles.allowed or is_valid(project, layout):
        return False
    routes = routes_of(project, layout)
    reached = {way.name for way in routes.doors if way.is_reached} if routes else set()
    unreached = [name for name in project.names if name in layout and name not in reached]
    return 2 * len(unreached) > len(project.names)


def fit_aisles(run: Run, picture: Mapping[str, Rect]) -> bool:
    """Fit aisles into the picture, and offer the layout most like it. Returns whether any fits."""
    site = to_site(run.project)
    fitting = _Fitting(run, site, picture)
    run_jobs(run, fitting)
    for _, _, plan in sorted(fitting.results):
        if run.offer(to_layout(run.project, site, plan)):
            return True
    return False


class _Fitting(Search[AisleJob, Found]):
    """Annealing runs that are anchored to the picture, ranked by how far they stray from it."""

    def __init__(self, run: Run, site: Site, picture: Mapping[str, Rect]) -> None:
        super().__init__()
        self._run, self._site, self._jobs = run, site, 0
        self._rng = np.random.default_rng(run.seed)
        self._ruggedness = ruggedness_of(site, self._rng)
        self._work_left = BUDGET_SHARE * expected_work(run)
        self._work = min(WORK * site.n, self._work_left / JOBS)
        strength = np.zeros(len(site.pinned))
        strength[: site.n] = [HOLD * (name in picture) for name in run.project.names]
        self._anchors = Anchors(_spread_out(site, to_plan(run.project, site, picture)), strength)
        self.results: list[tuple[float, int, Plan]] = []

    def next_job(self, most_work: float) -> AisleJob | None:
        """The next attempt. While nothing fits they get longer and hotter, and so stray further."""
        self._jobs += 1
        if self._jobs > (JOBS if self.results else JOBS_IF_NONE_FITS) or self._work_left <= 0:
            return None
        effort, plan = math.ceil(self._jobs / JOBS), self._anchors.home
        plan = with_bands(self._site, plan, self._rng) if self._jobs % 2 else plan
        work = min(effort * self._work, most_work)
        self._work_left -= work
        return AisleJob((self._run.seed, self._jobs), work, False, 0.2 / effort, plan)

    def work_on(self, job: AisleJob, seconds: float) -> Found:
        strength = self._anchors.strength / math.ceil(job.seed[1] / JOBS) ** 2
        anchors = self._anchors._replace(strength=strength)
        return run_job(self._site, self._ruggedness, job, seconds, self.halted, anchors)

    def take(self, job: AisleJob, found: Found) -> None:
        if found.finished:
            plan, travel = found.finished
            offsets = (plan - self._anchors.home)[:WAY]
            moved = np.abs(offsets[:HIGH] + offsets[HIGH:]).sum(axis=0) / 2
            score = moved @ (self._anchors.strength > 0) + TRAVEL_WEIGHT * travel
            score += AISLE_WEIGHT * clutter(self._site, plan)
            self.results.append((float(score), job.seed[1], plan))


def _spread_out(site: Site, plan: Plan) -> Plan:
    """The plan with its departments drawn apart into the spare floor, to leave room for aisles."""
    free, plan = np.flatnonzero(~site.pinned[: site.n]), plan.copy()
    if not len(free) or site.pinned[: site.n].any():
        return plan
    low, high = plan[:HIGH, free], plan[HIGH:WAY, free]
    first, extent = low.min(axis=1), high.max(axis=1) - low.min(axis=1)
    wider = np.minimum(extent * (1 + site.width / 2), np.maximum(site.floor, extent))
    start = np.clip(first - (wider - extent) / 2, 0, np.maximum(site.floor - wider, 0))
    centres = (low + high) / 2
    spread = start[:, None] + (centres - first[:, None]) * (wider / extent)[:, None]
    plan[:WAY, free] += np.tile(spread - centres, (2, 1))
    return plan
