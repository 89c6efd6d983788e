"""Runs a search's seeded jobs within its budget, each planned from the results before it."""

import math
import threading
from abc import ABC, abstractmethod
from contextlib import closing
from typing import Generic, Protocol, TypeVar

from flpdesigner.solvers.job_pool import Found, pooled_results
from flpdesigner.solvers.run import Run

ITERATION_WORK = 0.01  # Seconds of the nominal core.
# A counted run plans each job from the results of all but the last so many, in their order.
# Its layout then does not depend on the number of threads.
COUNTED_LAG = 8


class Work(Protocol):
    """A job, as far as the loop needs to know it."""

    @property
    def work(self) -> float:
        """The job's length, in seconds of the nominal core."""


AnyJob = TypeVar("AnyJob", bound=Work)


class Search(ABC, Generic[AnyJob, Found]):
    """What `run_jobs` drives: it plans jobs, carries them out, and learns from their results."""

    def __init__(self) -> None:
        self._halted = threading.Event()

    @abstractmethod
    def next_job(self, most_work: float) -> AnyJob | None:
        """Plan a job. None ends the search, once the running jobs are done."""

    @abstractmethod
    def work_on(self, job: AnyJob, seconds: float) -> Found:
        """Carry out a job on a worker thread. Must end within `seconds`, and soon after `halt`."""

    @abstractmethod
    def take(self, job: AnyJob, found: Found) -> None:
        """Receive a job's result, on the thread that plans."""

    def halt(self) -> None:
        self._halted.set()

    def halted(self) -> bool:
        return self._halted.is_set()


def expected_work(run: Run) -> float:
    """The work that all jobs together may expect: the budget."""
    if run.stop.iterations is not None:
        return (run.stop.iterations - run.iterations) * ITERATION_WORK
    return run.stop.remaining * run.threads


def run_jobs(run: Run, search: Search[AnyJob, Found]) -> None:
    """Run the search until its budget is spent, the run is stopped, or the best is proven."""
    counted = run.stop.iterations is not None
    work_left = expected_work(run) if counted else math.inf
    work_done = run.iterations * ITERATION_WORK

    def next_job() -> AnyJob | None:
        nonlocal work_left
        if work_left < ITERATION_WORK / 2 or not (job := search.next_job(work_left)):
            return None
        work_left -= job.work
        return job

    results = pooled_results(
        next_job,
        lambda job: search.work_on(job, max(run.stop.remaining, 1e-3)),
        run.threads,
        ahead=COUNTED_LAG if counted else None,
        in_order=counted,
        abandoned=lambda: run.stop.interrupted() or run.proven,
        halt=search.halt,
    )
    with closing(results):
        for job, found in results:
            work_done += job.work
            run.iterations = round(work_done / ITERATION_WORK)
            search.take(job, found)
