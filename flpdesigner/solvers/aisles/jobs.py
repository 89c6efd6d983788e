"""The unit of work of the search with aisles: one seeded annealing run, finished exactly."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import Anchors, Plan, Site
from flpdesigner.solvers.aisles.free.run import anneal_freely, mend
from flpdesigner.solvers.aisles.slicing.run import Slicing, anneal_slicing
from flpdesigner.solvers.aisles.starts import reshaped, scattered, with_bands
from flpdesigner.solvers.aisles.tidying import Finished, tidied
from flpdesigner.solvers.pace import Pace

POLISH_SHARE, POLISH_FROM = 0.15, 0.65  # A slicing run ends with a short free one.
MENDING_SHARE, MENDING_FROM = 0.25, 0.85  # So does a free one that does not fit.
FINISHES = 6  # A job keeps time for so many.


@dataclass(frozen=True)
class AisleJob:
    """One annealing run to make: its seed, its length, its method and where it starts."""

    seed: tuple[int, int]
    work: float
    sliced: bool
    start: float = 0  # How far along the cooling schedule, from 0 to 1.
    plan: Plan | None = None  # Where a free run starts; by default anywhere.
    slicing: Slicing | None = None
    worth_showing: float = math.inf  # A result that scores below this is.
    desperate: bool = False  # Nothing has fitted yet, so any valid plan will do.
    time_share: float = 1.0  # Of the time that is left, at most.


class Found(NamedTuple):
    """A job's result. `shown` is the finished plan dressed for the planner, if worth that."""

    finished: Finished | None
    last: Plan  # The nearest to valid, if nothing was finished.
    faults: float
    slicing: Slicing | None = None
    sliced_travel: float = math.inf
    shown: Plan | None = None


def finishing_work(site: Site) -> float:
    """About how long one exact finish takes on the nominal core."""
    return 0.008 + 1.5e-5 * site.n**2 + 3e-5 * len(site.flows)


def run_job(
    site: Site,
    ruggedness: float,
    job: AisleJob,
    seconds: float = math.inf,
    halted: Callable[[], bool] = bool,
    anchors: Anchors | None = None,
) -> Found:
    """Anneal and finish one plan, cut short to end within `seconds`.

    Raises `Stopped` when halted.
    """
    rng = np.random.default_rng(job.seed)
    seconds *= job.time_share
    seconds = max(0.9 * seconds - FINISHES * finishing_work(site), seconds / 4)

    def pace(share: float) -> Pace:
        return Pace(share * job.work, share * seconds, halted)

    def freely(plan: Plan, start: float, share: float) -> Found:
        outcome = anneal_freely(site, ruggedness, plan, start, pace(share), rng, anchors)
        in_travel = anchors and anchors._replace(strength=anchors.strength / outcome.pull)
        finished = tidied(site, outcome.last, in_travel, halted=halted)
        if finished is None and outcome.valid is not None:
            finished = tidied(site, outcome.valid, in_travel, halted=halted)
        return Found(finished, outcome.last, outcome.faults)

    if not job.sliced:
        plan = with_bands(site, scattered(site, rng), rng) if job.plan is None else job.plan
        if not job.desperate:
            found = freely(plan, job.start, 1 - MENDING_SHARE / 2)
            if found.finished:
                return found
            plan = found.last
        share = 1 - MENDING_SHARE if job.desperate else 2 * MENDING_SHARE
        return freely(mend(site, plan, pace(share), rng, anchors), MENDING_FROM, MENDING_SHARE)
    cells, slicing = anneal_slicing(
        site, ruggedness, job.slicing, job.start, pace(1 - POLISH_SHARE), rng
    )
    sliced = tidied(site, cells, halted=halted)
    found = freely(sliced.plan if sliced else reshaped(site, cells), POLISH_FROM, POLISH_SHARE)
    best = min(filter(None, (sliced, found.finished)), key=lambda each: each.travel, default=None)
    travel = sliced.travel if sliced else math.inf
    return found._replace(finished=best, slicing=slicing, sliced_travel=travel)
