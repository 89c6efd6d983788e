"""Kim and Kim's methods A, B and C. One iteration is one annealing run and its convex finish."""

import contextlib
import itertools
import math
import threading
from collections.abc import Generator

import numpy as np

from flpdesigner.model import InputError
from flpdesigner.solvers.blocks.partitioning.annealing import Record, anneal
from flpdesigner.solvers.blocks.partitioning.cuts import METHOD_A, METHOD_B, METHOD_C
from flpdesigner.solvers.blocks.partitioning.tuning import TUNING
from flpdesigner.solvers.blocks.problem import Problem, to_layout, to_problem
from flpdesigner.solvers.blocks.shaping.repair import repair, repair_thoroughly
from flpdesigner.solvers.blocks.shaping.stoppable import shaper_for
from flpdesigner.solvers.blocks.shaping.warm_up import tiny_problem
from flpdesigner.solvers.job_pool import pooled_results
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.stopping import Stopped
from flpdesigner.solvers.waiting import wait_for_kernels


def partition_a(run: Run) -> None:
    _search(run, METHOD_A)


def partition_b(run: Run) -> None:
    _search(run, METHOD_B)


def partition_c(run: Run) -> None:
    _search(run, METHOD_C)


def warm_up() -> None:
    anneal(tiny_problem(), METHOD_C, np.random.default_rng(0))


def _search(run: Run, method: int) -> None:
    if len(unknown := to_problem(run.project).choices.rule):
        raise InputError(
            f"partitioning cannot honour the rule “{run.project.rules[unknown[0]]}”; "
            "use the method auto, two-stage or bpl"
        )
    if not wait_for_kernels(run, "partition"):
        return
    shaper = shaper_for(run)
    problem, cheapest, rng = shaper.problem, math.inf, np.random.default_rng(run.seed)
    with (
        contextlib.suppress(Stopped),
        contextlib.closing(_records(run, problem, method)) as records,
    ):
        for _, record in records:
            shaped = shaper.shape(record.cells)
            if run.best is None:
                shaped = repair_thoroughly(shaper, shaped, rng)
            elif shaped.cost < cheapest:
                shaped = repair(shaper, shaped)
            if shaped.fits and run.offer(to_layout(run.project, problem, shaped.boxes)):
                cheapest = shaped.cost
            run.iterations += 1
            if run.proven or run.stop.reached(run.iterations):
                break


def _records(run: Run, problem: Problem, method: int) -> Generator[tuple[int, Record], None, None]:
    """Anneal on all threads. Yields each run's number and result, in the order of the numbers."""
    closed = threading.Event()

    def one_run(number: int) -> Record:
        rng = np.random.default_rng([run.seed, number])
        work = TUNING.first_epoch_work * 2 ** min(number, TUNING.most_doublings)
        return anneal(problem, method, rng, work, lambda: closed.is_set() or run.stop.interrupted())

    numbers = itertools.islice(itertools.count(), run.stop.iterations)
    # One more than the threads, since the caller finishes each result on its own thread.
    ahead = run.threads + 1
    return pooled_results(
        lambda: next(numbers, None), one_run, run.threads, ahead=ahead, halt=closed.set
    )
