"""Measure `auto` on invented plants, and on how it scales.

    python -m benchmarks.search planted | rules | large | threads | scale | invariance FILE

Run it from the root of a checkout, on an idle machine.
"""

import argparse
import itertools
import random
import statistics
import sys
import time
from dataclasses import replace

import psutil

import flpdesigner
from flpdesigner import Facility, Project, check, solve
from flpdesigner.solvers import Improved
from tests.solvers.aisles.planted import plant_with_aisles
from tests.solvers.planted import large_project, planted_project, ruled_project

KINDS = {
    "usual": {"machines": 0.25, "rules": 6, "near": 0.7},
    "hard": {"machines": 0.5, "rules": 12, "near": 1.0},
}
SEEDS = range(3)


def planted() -> None:
    """The cost after 10 s, as a share of the planted layout's."""
    cases = [("usual", count, 0.05) for count in (12, 30, 45)]
    cases += [("hard", 20, 0.05), ("hard", 45, 0.05), ("hard", 45, 0.1)]
    for kind, count, spare in cases:
        shares = []
        for seed in SEEDS:
            limits = {"clearance": 0.5 * (seed % 2), "pins": 3, "regions": 3, **KINDS[kind]}
            project = planted_project(count, spare, 100 + seed, **limits)
            cost = solve(project, time_limit=10, seed=seed).cost
            shares.append(f"{cost / check(project).cost:.2f}" if cost else "none")
        print(f"| {kind} | {count} | {spare:.0%} | {', '.join(shares)} |", flush=True)


def rules() -> None:
    """The same for plants with entrances and a dozen touch, near, within and any-wall rules."""
    for count, spacing in itertools.product((12, 30, 45), (None, 7)):
        shares = []
        for seed in SEEDS:
            project = ruled_project(count, 0.05, 100 + seed, spacing, clearance=0.5 * (seed % 2))
            cost = solve(project, time_limit=10, seed=seed).cost
            shares.append(f"{cost / check(project).cost:.2f}" if cost else "none")
        columns = f"every {spacing}" if spacing else "none"
        print(f"| {count} | {columns} | {', '.join(shares)} |", flush=True)


def large() -> None:
    """The cost after 60 s, as a share of the planted layout's."""
    for count, near in ((150, 1.0), (300, 1.0), (300, 0.7)):
        shares = []
        for seed in SEEDS:
            project = large_project(count, 200 + seed, near)
            cost = solve(project.with_layout(None), time_limit=60, seed=seed).cost
            shares.append(f"{cost / check(project).cost:.2f}" if cost else "none")
        print(f"| {count} | {near:.0%} | {', '.join(shares)} |", flush=True)


def threads() -> None:
    """Iterations in three runs of 5 s on two threads, against one. They take turns."""
    for count in (12, 35, 60):
        project = planted_project(count, 0.2, seed=1)
        runs = [solve(project, time_limit=5, seed=s, threads=n) for s in SEEDS for n in (1, 2)]
        one, two = (sum(run.iterations for run in runs[first::2]) for first in (0, 1))
        print(f"| {count} | {one} | {two} | {two / one:.2f} |", flush=True)


def scale() -> None:
    """Each size runs in a process of its own, so that its memory can be told apart."""
    for count, seconds, aisles in ((30, 10, False), (300, 45, False), (150, 60, True)):
        code = f"from {__spec__.name} import solve_one; solve_one({count}, {seconds}, {aisles})"
        child, peak = psutil.Popen([sys.executable, "-c", code]), 0
        while child.poll() is None:
            peak = max(peak, child.memory_info().rss)
            time.sleep(0.05)
        print(f"{peak / 2**20:.0f} MB |", flush=True)


def solve_one(count: int, seconds: float, aisles: bool) -> None:
    project = plant_with_aisles(count, 1) if aisles else planted_project(count, 0.15, seed=1)
    events = []
    result = solve(project, time_limit=seconds, progress=events.append)
    first = next(event.seconds for event in events if isinstance(event, Improved))
    share = result.cost / check(project).cost
    print(
        f"| {count} | {first:.1f} s | {result.seconds:.2f} s | {share:.2f} | ", end="", flush=True
    )


def invariance(file: str) -> None:
    """The median cost after 10 s, for a plant of areas alone and for a disguised copy of it."""
    project = flpdesigner.load(file)
    for name, variant, factor in (
        ("as given", project, 1),
        ("disguised", _disguised(project), 3e6),
    ):
        costs = [solve(variant, time_limit=10, seed=seed).cost / factor for seed in SEEDS]
        print(f"| {name} | {statistics.median(costs):.2f} |", flush=True)


def _disguised(project: Project) -> Project:
    """Lengths × 1,000 and flows × 3,000, in another order, on a floor turned by a right angle."""
    departments = [replace(d, area=d.area * 1e6) for d in project.departments]
    random.Random(0).shuffle(departments)
    return replace(
        project,
        facility=Facility(project.facility.height * 1e3, project.facility.width * 1e3),
        departments=departments,
        flows=[replace(flow, amount=flow.amount * 3e3) for flow in project.flows],
    )


def main() -> None:
    measures = {
        measure.__name__: measure for measure in (planted, rules, large, threads, scale, invariance)
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("what", choices=measures)
    parser.add_argument("file", nargs="*", help="for invariance")
    options = parser.parse_args()
    solve(planted_project(5, 0.2, seed=1), iterations=1)  # Compiles, if that is still to do.
    measures[options.what](*options.file)


if __name__ == "__main__":
    main()
