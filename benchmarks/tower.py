"""Solve an invented tower of ten floors, 300 departments and 3,000 pieces of wall.

    python -m benchmarks.tower [--time 60] [--floors 10] [--save FILE]

It reports whether the layout is valid, the times, and the peak memory of the process.
"""

import argparse
import random
import threading
import time

import psutil

from flpdesigner import (
    Aisles,
    Department,
    Entrance,
    Facility,
    Floor,
    Flow,
    Lift,
    Project,
    Region,
    Stop,
    Vehicle,
    check,
    save,
    solve,
)
from flpdesigner.solvers import Improved
from tests.solvers.buildings.small_buildings import WALL, rooms_along_a_corridor, wing

DEPARTMENTS_A_FLOOR, ROOMS_A_SIDE = 30, 50
LENGTH, DEPTH, SPACING = 350, 7, 20


def tower(floor_count: int, seed: int = 0) -> Project:
    """Each floor has 100 rooms along a corridor, 300 pieces of wall, two lifts and two stairs."""
    rng, floors, occupied, doorways = random.Random(seed), [], [], []
    height = 2 * (DEPTH + WALL) + 2
    for k in range(floor_count):
        x = k * (LENGTH + SPACING)
        floors.append(Floor(f"Floor {k}", x, 0, LENGTH, height, elevation=4 * k))
        widths = rng.sample([5, 6, 7, 8, 9] * (ROOMS_A_SIDE // 5), ROOMS_A_SIDE)
        regions, openings = rooms_along_a_corridor(x, widths, DEPTH)
        ends = [Region(x, y, WALL, DEPTH, "Wall") for y in (0, height - DEPTH)]
        occupied, doorways = occupied + regions + ends, doorways + openings

    def lift(name: str, share: float, **ride: object) -> Lift:
        return Lift(name, [Stop(f.x + share * LENGTH, height / 2) for f in floors], **ride)

    names = [f"D{k + 1}" for k in range(DEPARTMENTS_A_FLOOR * floor_count)]
    flows = [Flow("Gate", name, 10) for name in rng.sample(names, 5)]
    for k, name in enumerate(names):  # Mostly within groups, as in an organisation.
        for other in (k + 1, k + rng.randint(2, 12), rng.randrange(len(names))):
            if other != k and other < len(names):
                vehicle = rng.choice(["Cart", "On foot"])
                flows.append(Flow(name, names[other], rng.randint(1, 20), vehicle=vehicle))
    return Project(
        unit="m",
        facility=Facility(floors[-1].x + LENGTH, height),
        floors=floors,
        occupied=occupied,
        doorways=doorways,
        aisles=Aisles(2),
        lifts=[
            *(lift(f"Lift {k}", k / 3, boarding=20) for k in (1, 2)),
            *(lift(f"Stairs {k}", k / 4, vertical=3, closed_to=["Cart"]) for k in (1, 3)),
        ],
        entrances=[Entrance("Gate", 0, height / 2)],
        vehicles=[Vehicle("Cart", 1, 30, width=1.2), Vehicle("On foot", 1.3, 30)],
        departments=[Department(name, area=rng.randint(20, 55), max_aspect=3) for name in names],
        flows=flows,
    )


class MemoryWatch(threading.Thread):
    """Samples the resident memory of this process. Windows has no `resource` module."""

    peak = 0

    def run(self) -> None:
        process = psutil.Process()
        while True:
            self.peak = max(self.peak, process.memory_info().rss)
            time.sleep(0.02)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--time", type=float, default=60)
    parser.add_argument("--floors", type=int, default=10)
    parser.add_argument("--save", metavar="FILE", help="write the project, with any layout found")
    options = parser.parse_args()
    solve(wing(), iterations=1)  # Compiles, if that is still to do.
    (memory := MemoryWatch(daemon=True)).start()
    project, events = tower(options.floors), []
    walls = sum(not region.is_corridor for region in project.occupied)
    print(f"{len(project.departments)} departments, {walls} pieces of wall", flush=True)
    result = solve(project, time_limit=options.time, progress=events.append)
    valid = bool(result.layout) and check(project, result.layout).valid
    if valid:
        first = next(event for event in events if isinstance(event, Improved))
        print(f"valid: cost {first.cost:,.0f} after {first.seconds:.1f} s, then {result.cost:,.0f}")
    else:
        print("no valid layout", result.conflict.message if result.conflict else "")
    print(f"{result.seconds:.1f} s in all, peak memory {memory.peak / 2**20:.0f} MB")
    if options.save:
        save(project.with_layout(result.layout), options.save)
    return 0 if valid else 1


if __name__ == "__main__":
    raise SystemExit(main())
