"""Runs a search's seeded jobs on all cores, each planned from the results before it."""

import math
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Generic, Protocol, TypeVar

from flpdesigner.solvers.run import Run
from flpdesigner.solvers.waiting import POLL_SECONDS

ITERATION_WORK = 0.01  # Seconds of the nominal core.
# A counted run plans each job from the results of all but the last so many, in their order.
# Its layout then does not depend on the number of threads.
COUNTED_LAG = 8


class Work(Protocol):
    @property
    def work(self) -> float:
        """In seconds of the nominal core."""


Job = TypeVar("Job", bound=Work)
Found = TypeVar("Found")


class Search(Protocol, Generic[Job, Found]):
    def next_job(self, most_work: float) -> Job | None:
        """None ends the search, once the running jobs are done."""

    def work_on(self, job: Job, seconds: float) -> Found:
        """Called on a worker thread. Must end within `seconds`, and soon after `halt`."""

    def take(self, job: Job, found: Found) -> None: ...

    def halt(self) -> None: ...


def expected_work(run: Run) -> float:
    """What all jobs together may expect."""
    if run.stop.iterations is not None:
        return (run.stop.iterations - run.iterations) * ITERATION_WORK
    return run.stop.remaining * run.threads


def run_jobs(run: Run, search: Search[Job, Found]) -> None:
    counted = run.stop.iterations is not None
    work_left = expected_work(run) if counted else math.inf
    work_done = run.iterations * ITERATION_WORK
    running: deque[tuple[Job, Future[Found]]] = deque()

    def work_on(job: Job) -> Found:
        return search.work_on(job, max(run.stop.remaining, 1e-3))

    with ThreadPoolExecutor(run.threads, "search") as executor:
        try:
            while not (run.stop.interrupted() or run.proven):
                while len(running) < (COUNTED_LAG if counted else run.threads):
                    if work_left < ITERATION_WORK / 2 or not (job := search.next_job(work_left)):
                        break
                    work_left -= job.work
                    running.append((job, executor.submit(work_on, job)))
                if not running:
                    break
                waiting = [running[0]] if counted else list(running)
                done = wait([future for _, future in waiting], POLL_SECONDS, FIRST_COMPLETED).done
                for job, future in waiting:
                    if future in done:
                        running = deque(entry for entry in running if entry[1] is not future)
                        work_done += job.work
                        run.iterations = round(work_done / ITERATION_WORK)
                        search.take(job, future.result())
        finally:
            search.halt()
            executor.shutdown(cancel_futures=True)
