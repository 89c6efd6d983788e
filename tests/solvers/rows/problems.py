"""Small row problems, and their optima by brute force."""

import math
import os
import threading
from itertools import combinations

import numpy as np

from flpdesigner.model import Department, Facility, Flow, Project, Rect, Region, Rows, Rule


def machines(lengths, flows=(), rows=2, pitch=1, **more):
    """Machines called A, B, C...; a flow is ("AB", amount)."""
    return Project(
        rows=Rows(rows, pitch),
        departments=[Department(chr(65 + i), length=size) for i, size in enumerate(lengths)],
        flows=[Flow(*pair, amount) for pair, amount in flows],
        **more,
    )


def sleep_for_ever(task, send):
    """Work for a helper process."""
    send(os.getpid())
    threading.Event().wait()


def example_1():
    """Example 1 of Anjos and Vieira; its optimum is 10.4."""
    return machines([1.6] * 4, [(pair, 1) for pair in combinations("ABCD", 2)], rows=3)


def random_plant(seed, count, rows=2, partners=4, longest=9, **more):
    random = np.random.default_rng(seed)
    departments = [
        Department(f"M{i}", length=int(random.integers(1, longest + 1))) for i in range(count)
    ]
    flows = [
        Flow(f"M{i}", f"M{j}", int(random.integers(1, 10)))
        for i, j in random.integers(count, size=(partners * count, 2))
    ]
    return Project(rows=Rows(rows), departments=departments, flows=flows, **more)


def tiny_problem(seed, constrained, metrics=("horizontal", "rectilinear")):
    """Four machines with whole lengths, in a hall short enough for brute force."""
    random = np.random.default_rng(seed)
    rows, clearance = int(random.integers(1, 4)), int(random.random() < 0.3)
    longest = 3 - clearance - (rows == 3 and not constrained)  # Brute force grows fast.
    lengths = random.integers(1, longest + 1, 4).tolist()
    width = sum(lengths) + 3 * clearance
    flows = [(pair, int(random.integers(0, 6))) for pair in combinations("ABCD", 2)]
    rules, occupied, pins = [], [], {}
    if constrained:
        width = width + 2 if rows == 1 else int(random.integers(4, 8))
        for _ in range(random.integers(1, 4)):
            a, b = map(str, random.permutation(list("ABCD"))[:2])
            x, y = int(random.integers(0, width - 2)), int(random.integers(rows))
            match random.integers(6):
                case 0:
                    rules.append(Rule("left_of", a, b))
                case 1:
                    rules.append(Rule("below", a, b))
                case 2:
                    rules.append(Rule("apart", a, b, gap=int(random.integers(3))))
                case 3:
                    wall = str(random.choice(["west", "east", "south", "north"]))
                    rules.append(Rule("on_wall", a, wall=wall))
                case 4:
                    occupied.append(Region(x, y + 0.25, 1, float(random.choice([0.5, 1]))))
                case 5:
                    pins[a] = Rect(x, y, lengths[ord(a) - 65], 1)
    return machines(
        lengths,
        flows,
        rows,
        metric=str(random.choice(metrics)),
        clearance=clearance,
        facility=Facility(width, rows),
        rules=rules,
        occupied=occupied,
    ).with_pins(pins)


def brute_force(project):
    """The least cost over every placement on half units; infinite if there is none."""
    floor, size = project.facility, {d.name: d.length for d in project.departments}
    x, y = {}, {}
    for department in project.departments:
        name = department.name
        spots = np.array(_own_spots(project, department)).reshape(-1, 2)
        so_far = len(next(iter(x.values()), [0]))
        x, y = ({k: np.repeat(v, len(spots)) for k, v in axis.items()} for axis in (x, y))
        x[name], y[name] = np.tile(spots.T, so_far)
        keep = np.ones(len(x[name]), bool)
        for other in x.keys() - {name}:
            along = np.maximum(x[name] - x[other] - size[other], x[other] - x[name] - size[name])
            keep &= (y[name] != y[other]) | (along >= project.clearance)
        x, y = ({k: v[keep] for k, v in axis.items()} for axis in (x, y))
    keep = np.ones(len(x["A"]), bool)
    for rule in project.rules:
        a, b = rule.a, rule.b
        if rule.kind == "on_wall":
            west, south = x[a], y[a]
            east, north = floor.width - west - size[a], floor.height - south - 1
            keep &= {"west": west, "south": south, "east": east, "north": north}[rule.wall] == 0
        elif rule.kind == "apart":
            along = np.maximum(x[a] - x[b] - size[b], x[b] - x[a] - size[a])
            keep &= np.maximum(along, abs(y[a] - y[b]) - 1) >= rule.gap
        else:
            keep &= x[a] + size[a] <= x[b] if rule.kind == "left_of" else y[a] < y[b]
    cost = np.zeros(len(keep))
    for flow in project.flows:
        a, b = flow.source, flow.target
        dx, dy = abs(x[a] + size[a] / 2 - x[b] - size[b] / 2), abs(y[a] - y[b])
        distance = {"horizontal": dx, "rectilinear": dx + dy, "euclidean": np.hypot(dx, dy)}
        cost += flow.amount * distance[project.metric]
    return cost[keep].min(initial=math.inf)


def _own_spots(project, department):
    length, pin = department.length, department.fixed
    return [
        (x, y)
        for x in np.arange(0, project.facility.width - length + 0.25, 0.5)
        for y in range(project.rows.count)
        if (not pin or (x, y) == (pin.x, pin.y))
        and not any(
            r.x - length < x < r.x + r.width and r.y - 1 < y < r.y + r.height
            for r in project.occupied
        )
    ]
