"""The thread pool on which every search runs its jobs."""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import TypeVar

from flpdesigner.solvers.waiting import POLL_SECONDS

Task = TypeVar("Task")
Found = TypeVar("Found")


def pooled_results(
    next_job: Callable[[], Task | None],
    work_on: Callable[[Task], Found],
    threads: int,
    *,
    ahead: int | None = None,
    in_order: bool = True,
    abandoned: Callable[[], bool] = bool,
    halt: Callable[[], object] = bool,
) -> Generator[tuple[Task, Found], None, None]:
    """Run jobs on `threads` threads and yield each with its result, until `next_job` gives None.

    `ahead` jobs are under way at a time, by default one a thread. Results come `in_order` of the
    jobs' start, or else as they end. Once `abandoned` holds or the generator is closed, `halt` is
    called to end the running jobs, whose results are dropped.
    """
    running: deque[tuple[Task, Future[Found]]] = deque()
    with ThreadPoolExecutor(threads, "search") as executor:
        try:
            while not abandoned():
                while len(running) < (ahead or threads) and (job := next_job()) is not None:
                    running.append((job, executor.submit(work_on, job)))
                if not running:
                    return
                awaited = [running[0]] if in_order else list(running)
                done = wait([future for _, future in awaited], POLL_SECONDS, FIRST_COMPLETED).done
                running = deque(entry for entry in running if entry[1] not in done)
                yield from ((job, future.result()) for job, future in awaited if future in done)
        finally:
            halt()
            executor.shutdown(cancel_futures=True)
