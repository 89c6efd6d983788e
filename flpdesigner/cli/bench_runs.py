"""The measurements of `flpdesigner bench`. Every layout is checked and costed afresh."""

import math
import threading
from collections.abc import Iterable
from contextlib import suppress
from statistics import median
from typing import Any, NamedTuple

from flpdesigner.cli.bench_cases import Case
from flpdesigner.cli.console import notice
from flpdesigner.model import Department, Facility, Flow, InputError, Layout, Project, Rows, check
from flpdesigner.model.figures import Figures
from flpdesigner.solvers import Event, Improved, Notice, solve

# A later gain smaller than this share is rounding, and does not count for the time to the best.
SAME_COST = 1e-6
_STATUSES = ["optimal", "feasible", "no_layout"]

Row = dict[str, Any]


class Budget(NamedTuple):
    time_limit: float | None
    iterations: int | None
    threads: int | None
    cancel: threading.Event


def warm_up(method: str, rows: Rows | None, cancel: threading.Event) -> None:
    """Load, and if need be compile, what the method needs, so that no case is charged for it."""
    tiny = Project(
        facility=None if rows else Facility(3, 3),
        rows=Rows(rows.count) if rows else None,
        departments=tuple(Department(name, area=1, max_aspect=2) for name in "ABC"),
        flows=(Flow("A", "B", 1), Flow("B", "C", 1), Flow("A", "C", 1)),
    )

    def watch(event: Event) -> None:
        if isinstance(event, Notice):
            notice(event.text)

    with suppress(InputError):  # A refusal is reported with the case.
        # The papers' methods use compiled code only if it is there, and auto puts it there.
        for name in dict.fromkeys(("auto", method)):
            solve(tiny, method=name, iterations=1, progress=watch, cancel=cancel)


def measure_method(case: Case, method: str, budget: Budget, seeds: int) -> Row:
    """The median over the seeds, and the worst status."""
    runs = [_run(case, method, budget, seed)[0] for seed in range(seeds)]
    medians = {
        key: _median(run[key] for run in runs)
        for key in ("cost", "seconds", "seconds_to_first", "seconds_to_best", "waste_percent")
    }
    cost, valid = medians["cost"], sum(run["valid"] for run in runs)
    gap = 100 * (cost / case.best_known - 1) if cost is not None and case.best_known else None
    return {
        "case": case.name,
        "departments": len(case.project.departments),
        "method": method,
        **medians,
        "best_known": case.best_known,
        "gap_percent": gap,
        "status": max((run["status"] for run in runs), key=_STATUSES.index),
        "valid": valid == seeds,
        "valid_runs": f"{valid}/{seeds}",
        "runs": runs,
    }


def measure_second_stages(case: Case, method: str, budget: Budget) -> list[Row]:
    """Each solver's time on the relative positions of one layout that the method finds."""
    from flpdesigner.solvers.blocks.shaping.comparison import compare_second_stages

    layout = _run(case, method, budget, seed=0)[1]
    if layout is None or budget.cancel.is_set():
        return [{"case": case.name, "cost": None, "valid": False}]
    timings = compare_second_stages(case.project, layout)
    fastest = min(timing.seconds for timing in timings)
    return [
        {
            "case": case.name,
            "solver": timing.solver,
            "cost": timing.cost,
            "milliseconds": 1000 * timing.seconds,
            "times_fastest": timing.seconds / fastest,
            "valid": True,
        }
        for timing in timings
    ]


def _run(case: Case, method: str, budget: Budget, seed: int) -> tuple[Row, Layout | None]:
    found: list[tuple[float, float]] = []

    def watch(event: Event) -> None:
        if isinstance(event, Improved):
            found.append((event.seconds, event.cost))
        elif isinstance(event, Notice) and seed == 0:
            notice(f"{case.name}: {event.text}")

    result = solve(case.project, method=method, seed=seed, progress=watch, **budget._asdict())
    if result.conflict and seed == 0 and not budget.cancel.is_set():
        notice(f"{case.name}: {result.conflict.message}")
    report = check(case.project, result.layout) if result.layout else None
    waste = Figures(case.project, result.layout).waste_share if result.layout else None
    at_best = (seconds for seconds, cost in found if cost <= found[-1][1] * (1 + SAME_COST))
    return {
        "seed": seed,
        "status": result.status,
        "valid": bool(report and report.valid),
        "cost": report.cost if report and report.valid else None,
        "bound": result.bound,
        "seconds": result.seconds,
        "seconds_to_first": found[0][0] if found else None,
        "seconds_to_best": next(at_best, None),
        "waste_percent": None if waste is None else 100 * waste,
        "iterations": result.iterations,
    }, result.layout


def _median(values: Iterable[float | None]) -> float | None:
    """A run that found nothing counts as the worst, so that failures cannot flatter a method."""
    middle = median(math.inf if value is None else value for value in values)
    return middle if math.isfinite(middle) else None
