"""Few moves, on invented plants: does it undo swaps in 10 s, and draw a whole curve in 60 s?

python benchmarks/few_moves.py swaps [ITERATIONS]
python benchmarks/few_moves.py curve [ITERATIONS]
"""

import sys
import time
from dataclasses import replace
from itertools import combinations

import numpy as np

import flpdesigner as flp
from flpdesigner.model.move_curve import rising

SIZES = {
    "equal": [(3, 3)],
    "three sizes": [(2, 3), (3, 4), (4, 5)],
    "all sizes": [(w / 2, h / 2) for w in range(4, 9) for h in range(w, 11)],
}


def good_plant(count: int, kind: str, aisles: bool, rng: np.random.Generator) -> flp.Project:
    sizes = [SIZES[kind][k] for k in rng.integers(len(SIZES[kind]), size=count)]
    machines = [
        flp.Department(f"M{i}", width=w, height=h, move_cost=100 * w * h)
        for i, (w, h) in enumerate(sizes)
    ]
    flows = [
        flp.Flow(a.name, b.name, int(rng.integers(1, 30)))
        for a, b in combinations(machines, 2)
        if rng.random() < 5 / count
    ]
    side = (sum(w * h for w, h in sizes) / (0.45 if aisles else 0.7)) ** 0.5
    project = flp.Project(
        facility=flp.Facility(round(side * 1.2), round(side / 1.2)),
        departments=tuple(machines),
        flows=tuple(flows),
        aisles=flp.Aisles(2) if aisles else None,
    )
    return project.with_layout(flp.solve(project, iterations=10 * count).layout)


def swapped(project: flp.Project, pairs: int, rng: np.random.Generator) -> flp.Layout:
    """Machines of one size where there are such; others swap centres, and may then overlap."""
    assert project.layout is not None
    rects, left = dict(project.layout), [str(name) for name in rng.permutation(project.names)]
    for _ in range(pairs):
        a = left.pop()
        b = min(left, key=lambda name: abs(rects[name].area - rects[a].area))
        left.remove(b)
        one, other = rects[a], rects[b]
        if {one.width, one.height} == {other.width, other.height}:
            rects[a], rects[b] = other, one
        else:
            rects[a] = flp.Rect.around(*other.centre, one.width, one.height)
            rects[b] = flp.Rect.around(*one.centre, other.width, other.height)
    return project.layout.with_rects(rects)


def undo_swaps(iterations: int | None) -> None:
    rng = np.random.default_rng(0)
    for kind in SIZES:
        for count, aisles in ((20, False), (30, True), (40, False)):
            good = good_plant(count, kind, aisles, rng)
            ratios = []
            for pairs in (1, 2, 3):
                project = replace(
                    good, baseline=swapped(good, pairs, rng), moves=flp.Moves(2 * pairs)
                )
                cost = flp.solve(project, iterations=iterations).cost
                ratios.append(f"{cost / flp.check(good).cost:.4f}" if cost else "none")
            print(f"{count} machines, {kind}{', aisles' * aisles}:", *ratios, flush=True)


def whole_curve(iterations: int | None) -> None:
    times: list[float] = []
    for aisles in (False, True):
        plant = good_plant(30, "three sizes", aisles, np.random.default_rng(1))
        today = replace(plant, baseline=swapped(plant, 12, np.random.default_rng(1)))
        times.clear()
        began = time.perf_counter()
        curve = flp.worth_moving(
            today, iterations=iterations, progress=lambda _: times.append(time.perf_counter())
        )
        print(
            f"30 machines{', aisles' * aisles}: {time.perf_counter() - began:.1f} s; "
            f"{len(times)} updates, the tenth after {times[:10][-1] - began:.1f} s; "
            f"unswapped saves {1 - flp.check(plant).cost / curve.points[0].cost:.1%}"
        )
        print(" ", *(f"{len(p.moved)}:{p.share:.1%}" for p in rising(curve.points, "number")))


if __name__ == "__main__":
    {"swaps": undo_swaps, "curve": whole_curve}[sys.argv[1]](
        int(sys.argv[2]) if sys.argv[2:] else None
    )
