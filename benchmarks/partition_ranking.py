"""Check Kim and Kim's ranking of their methods, C over B over A, on random full floors.

As in their Table 3, each method anneals each problem once, with no convex finish and no repair.
The paper does not give its generator, so these problems are ours.

    python benchmarks/partition_ranking.py [--problems 10] [--sizes 10 15 20 30]
"""

import argparse
import itertools
import math
import time

import numpy as np

from flpdesigner.model import Department, Facility, Flow, Project
from flpdesigner.solvers.blocks.partitioning.annealing import anneal
from flpdesigner.solvers.blocks.partitioning.cuts import METHOD_A, METHOD_B, METHOD_C
from flpdesigner.solvers.blocks.partitioning.methods import warm_up
from flpdesigner.solvers.blocks.problem import to_problem

METHODS = {"A": METHOD_A, "B": METHOD_B, "C": METHOD_C}
ASPECT_RANGES = (2.0, 0.7)  # Loose and tight: the upper limit less the lower.
LARGEST_AREAS = (3, 10)  # Small and large variance; the smallest area is 1.
FLOW_DENSITY = 0.4


def random_project(
    rng: np.random.Generator, count: int, aspect_range: float, largest_area: float
) -> Project:
    areas, lower = rng.uniform(1, largest_area, count), rng.uniform(0.6, 1.6, count).clip(1)
    width = math.sqrt(areas.sum() * rng.uniform(1, 1.5))
    return Project(
        facility=Facility(width, areas.sum() / width),
        departments=tuple(
            Department(str(i), areas[i], min_aspect=lower[i], max_aspect=lower[i] + aspect_range)
            for i in range(count)
        ),
        flows=tuple(
            Flow(str(i), str(j), int(rng.integers(1, 11)))
            for i, j in itertools.combinations(range(count), 2)
            if rng.random() < FLOW_DENSITY
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--problems", type=int, default=10, help="of each size and kind")
    parser.add_argument("--sizes", type=int, nargs="+", default=[10, 15, 20, 30])
    options = parser.parse_args()
    warm_up()

    kinds = list(
        itertools.product(options.sizes, ASPECT_RANGES, LARGEST_AREAS, range(options.problems))
    )
    costs, seconds = np.full((len(kinds), len(METHODS)), np.inf), np.zeros(len(METHODS))
    for seed, (count, aspect_range, largest_area, _) in enumerate(kinds):
        rng = np.random.default_rng(seed)
        problem = to_problem(random_project(rng, count, aspect_range, largest_area))
        for k, method in enumerate(METHODS.values()):
            began = time.process_time()
            broken, _, cost = anneal(problem, method, rng).score
            seconds[k] += time.process_time() - began
            costs[seed, k] = math.inf if broken else cost

    best = costs.min(axis=1)
    print(f"| Method | Valid, of {len(kinds)} | Best | Mean above the best | CPU seconds a run |")
    print("|---|---|---|---|---|")
    for name, own, total in zip(METHODS, costs.T, seconds, strict=True):
        valid = np.isfinite(own)
        excess = own[valid] / best[valid] - 1
        wins, mean = (excess < 1e-9).sum(), excess.mean()
        print(f"| {name} | {valid.sum()} | {wins} | {mean:.1%} | {total / len(kinds):.3f} |")


if __name__ == "__main__":
    main()
