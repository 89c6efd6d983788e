"""Measure the waste that growing leaves, and what it costs.

    python benchmarks/growing.py FILE... [--time 60] [--seeds 3]

A project with a layout grows from that. One without is solved, and the median of the seeds counts.
"""

import argparse
import statistics
import time
from pathlib import Path

import flpdesigner
from flpdesigner.model.figures import Figures
from flpdesigner.solvers.growing import grow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--time", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for path in arguments.files:
        project, started = flpdesigner.load(path), time.perf_counter()
        if project.layout:
            before = Figures(project, project.layout)
            print(
                f"{path.name}: waste {before.waste_share or 0:.1%}, cost {before.cost:,.0f} before"
            )
            layouts = [grow(project, project.layout)]
        else:
            seeds = range(1, arguments.seeds + 1)
            results = (flpdesigner.solve(project, time_limit=arguments.time, seed=s) for s in seeds)
            layouts = [result.layout for result in results if result.layout]
        seconds = time.perf_counter() - started
        if figures := [Figures(project, layout) for layout in layouts]:
            waste = statistics.median(each.waste_share or 0 for each in figures)
            cost = statistics.median(each.cost for each in figures)
            print(f"{path.name}: waste {waste:.1%}, cost {cost:,.0f}, in {seconds:.1f} s")
        else:
            print(f"{path.name}: no layout")


if __name__ == "__main__":
    main()
