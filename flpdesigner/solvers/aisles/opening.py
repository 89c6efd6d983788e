"""The first job of the search with aisles, which starts from the relaxed circles."""

from dataclasses import replace

import numpy as np

from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Plan, Site
from flpdesigner.solvers.aisles.jobs import AisleJob
from flpdesigner.solvers.aisles.slicing.run import first_slicing
from flpdesigner.solvers.aisles.starts import scattered, with_bands
from flpdesigner.solvers.blocks.problem import WIDTH, to_problem
from flpdesigner.solvers.blocks.search.opening import relaxed_circles
from flpdesigner.solvers.run import Run

START = 0.35  # On the cooling schedule: cool enough to keep the order, warm enough to find aisles.


def plan_from_circles(run: Run, site: Site) -> Plan:
    """Each department around the centre of its circle, without aisles yet."""
    rng, n = np.random.default_rng(run.seed), site.n
    problem = to_problem(run.project)
    centres = relaxed_circles(run, problem, rng, shown=True)[:WIDTH, :n] * problem.unit / site.unit
    plan = scattered(site, rng)
    size = plan[HIGH:WAY, :n] - plan[:HIGH, :n]
    low = np.minimum(centres - size / 2, site.floor[:, None] - size).clip(0)
    plan[:WAY, :n] = np.where(site.pinned[:n], plan[:WAY, :n], np.vstack([low, low + size]))
    return plan


def starting_from(site: Site, plan: Plan, job: AisleJob) -> AisleJob:
    """A fresh job, made to start from this plan instead of a random one."""
    if job.sliced:
        return replace(job, start=START, slicing=first_slicing(site, plan))
    return replace(job, start=START, plan=with_bands(site, plan, np.random.default_rng(job.seed)))
