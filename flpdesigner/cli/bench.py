"""flpdesigner bench"""

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Annotated, Any

from typer import Argument, Exit, Option

from flpdesigner.cli import options
from flpdesigner.cli.bench_cases import Case, read_cases
from flpdesigner.cli.bench_runs import Budget, Row, measure_method, measure_second_stages, warm_up
from flpdesigner.cli.console import Status, figure, notice, say, say_table
from flpdesigner.cli.interrupts import stop_requests
from flpdesigner.model import InputError
from flpdesigner.model.errors import require_choice, require_number
from flpdesigner.solvers import methods_for

# Each column's key in a row, its heading, and its format.
_METHOD_COLUMNS = [
    ("case", "case", "{}"),
    ("method", "method", "{}"),
    ("cost", "cost", "{:.10g}"),
    ("best_known", "best known", "{:.10g}"),
    ("gap_percent", "gap", "{:+z.3f}%"),
    ("status", "status", "{}"),
    ("valid_runs", "valid", "{}"),
    ("seconds", "time/s", "{:.3f}"),
    ("seconds_to_first", "first/s", "{:.3f}"),
    ("seconds_to_best", "best/s", "{:.3f}"),
    ("waste_percent", "waste", "{:.1f}%"),
]
_STAGE_COLUMNS = [
    ("case", "case", "{}"),
    ("solver", "solver", "{}"),
    ("cost", "cost", "{:.10g}"),
    ("milliseconds", "time/ms", "{:.2f}"),
    ("times_fastest", "against fastest", "{:.1f}x"),
]


def bench(
    folder: Annotated[Path, Argument(metavar="FOLDER", help="Instances and their reference.csv.")],
    only: Annotated[
        list[str] | None,
        Option(metavar="NAMES", help="Only these, such as O9,AB20* or S8/2/horizontal."),
    ] = None,
    method: Annotated[
        list[str] | None,
        Option(metavar="M", help="The method; several (auto,bpl) or 'all' compares them."),
    ] = None,
    second_stages: Annotated[
        bool, Option("--second-stages", help="Time the second-stage solvers on the layout found.")
    ] = False,
    time: options.Time = None,
    iterations: options.Iterations = None,
    seeds: Annotated[int, Option(metavar="N", help="Runs of each, with seeds 0 to N - 1.")] = 3,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Solve a folder of instances against its reference.csv.

    Figures are medians over the seeds.
    """
    options.require_one_limit(time, iterations)
    require_number("the number of seeds", seeds, 1)
    cases = read_cases(folder, _items(only))
    plan = [(case, name) for case in cases for name in _methods(case, _items(method))]
    if second_stages and (row_cases := [case.name for case in cases if case.project.rows]):
        raise InputError(f"{row_cases[0]} is in row mode, which has no second stage")

    with stop_requests() as cancel:
        for name, row_mode in dict.fromkeys((name, case.project.rows) for case, name in plan):
            warm_up(name, row_mode, cancel)
        budget = Budget(time, iterations, threads, cancel)
        rows = list(_measure(plan, budget, None if second_stages else seeds))
    if as_json:
        say(json.dumps({"results": rows, "complete": not cancel.is_set()}))
    elif second_stages:
        _say_rows(rows, _STAGE_COLUMNS)
    else:
        _say_rows(rows, _METHOD_COLUMNS)
        for name in dict.fromkeys(row["method"] for row in rows):
            say(_summary(name, [row for row in rows if row["method"] == name]))
    raise Exit(Status.DONE if all(row["valid"] for row in rows) else Status.NO_VALID_LAYOUT)


def _items(values: list[str] | None) -> list[str]:
    """An option may be repeated, or hold a list with commas."""
    return [item.strip() for value in values or () for item in value.split(",")]


def _methods(case: Case, names: list[str]) -> list[str]:
    known = methods_for(case.project)
    if names == ["all"]:
        return list(known)
    for name in names:
        require_choice(f"the method for {case.name}", name, known)
    return names or ["auto"]


def _measure(plan: list[tuple[Case, str]], budget: Budget, seeds: int | None) -> Iterator[Row]:
    for number, (case, method) in enumerate(plan, 1):
        try:
            if seeds:
                rows = [measure_method(case, method, budget, seeds)]
            else:
                rows = measure_second_stages(case, method, budget)
        except InputError as refusal:  # One case that a method cannot take must not end the rest.
            notice(f"{case.name}, {method}: {refusal}")
            rows = [
                {
                    "case": case.name,
                    "method": method,
                    "status": "refused",
                    "cost": None,
                    "valid": False,
                }
            ]
        if budget.cancel.is_set():
            notice(f"Stopped after {number - 1} of {len(plan)}.")
            return
        notice(f"[{number}/{len(plan)}] {case.name}, {method}: cost {figure(rows[0]['cost'])}")
        yield from rows


def _say_rows(rows: list[Row], columns: list[tuple[str, str, str]]) -> None:
    def cell(value: Any, form: str) -> str:
        return "-" if value is None else form.format(value)

    cells = ([cell(row.get(key), form) for key, _, form in columns] for row in rows)
    say_table([heading for _, heading, _ in columns], cells)


def _summary(method: str, rows: list[Row]) -> str:
    valid = sum(row["valid"] for row in rows)
    proven = sum(row["status"] == "optimal" for row in rows)
    text = f"{method}: {valid} of {len(rows)} valid with every seed, {proven} proven optimal"
    if gaps := [row["gap_percent"] for row in rows if row.get("gap_percent") is not None]:
        text += f"; mean gap {fmean(gaps):+z.3f}%, worst {max(gaps):+z.3f}%"
    return text
