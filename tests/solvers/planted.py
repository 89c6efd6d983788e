"""Invented plants, cut from a layout that is therefore known to be valid."""

import math
import random

from flpdesigner.model import Department, Facility, Flow, Layout, Project, Rect, Region, Rule


def planted_project(
    count, spare, seed, *, clearance=0.0, machines=0.25, pins=2, regions=2, rules=6, near=0.7
):
    """`spare` is the share of the floor left after areas and clearance; `near` is the share of
    flows that join neighbours, which makes the planted layout a good one."""
    rng = random.Random(seed)
    width = math.sqrt(60 * count * rng.uniform(1, 2))
    floor = Facility(width, 60 * count / width)
    cells = [Rect(0, 0, floor.width + clearance, floor.height + clearance)]
    while len(cells) < count + regions:
        cell = max(cells, key=lambda c: c.area * rng.uniform(0.2, 1))
        cells.remove(cell)
        cells += _cut(cell, rng.uniform(0.3, 0.7))
    rng.shuffle(cells)
    rects = [_shrunk(cell, spare, clearance, floor, rng) for cell in cells]
    layout = Layout((f"D{i + 1}", rect) for i, rect in enumerate(rects[:count]))
    departments = [
        _department(name, rect, i < pins, rng.random() < machines, rng)
        for i, (name, rect) in enumerate(layout.items())
    ]
    return Project(
        facility=floor,
        clearance=clearance,
        departments=departments,
        flows=_flows(layout, near, rng),
        occupied=[Region(r.x, r.y, r.width, r.height) for r in rects[count:]],
        rules=_rules(layout, floor, rules, rng),
        layout=layout,
    )


def _cut(cell, share):
    x, y, w, h = cell.x, cell.y, cell.width, cell.height
    if w > h:
        return [Rect(x, y, w * share, h), Rect(x + w * share, y, w * (1 - share), h)]
    return [Rect(x, y, w, h * share), Rect(x, y + h * share, w, h * (1 - share))]


def _shrunk(cell, spare, clearance, floor, rng):
    scale = math.sqrt(1 - spare)
    spans = []
    for start, length, end in (
        (cell.x, cell.width, floor.width),
        (cell.y, cell.height, floor.height),
    ):
        room = length - clearance
        at_far_wall = math.isclose(start + room, end)
        shift = 0 if start == 0 else 1 if at_far_wall else rng.random()
        spans.append((start + shift * room * (1 - scale), room * scale))
    return Rect(spans[0][0], spans[1][0], spans[0][1], spans[1][1])


def _department(name, rect, pinned, machine, rng):
    fixed = rect if pinned else None
    if machine:
        return Department(name, width=rect.height, height=rect.width, fixed=fixed)
    limit = max(rng.choice([2, 3, 4]), rect.aspect * 1.01)
    return Department(name, area=rect.area, max_aspect=limit, fixed=fixed)


def _flows(layout, near, rng):
    flows = []
    for name in [*layout] * 2 if len(layout) > 1 else []:
        others = sorted(
            layout, key=lambda other: math.dist(layout[name].centre, layout[other].centre)
        )
        partner = rng.choice(others[1:5] if rng.random() < near else others[1:])
        flows.append(Flow(name, partner, rng.randint(1, 50)))
    return flows


def _rules(layout, floor, count, rng):
    rules = []
    for _ in range(20 * count if len(layout) > 1 else 0):
        (a, p), (b, q) = rng.sample(list(layout.items()), 2)
        gap = max(q.x - p.right, p.x - q.right, q.y - p.top, p.y - q.top)
        walls = {"west": p.x, "south": p.y, "east": floor.width - p.right}
        walls["north"] = floor.height - p.top
        wall = min(walls, key=walls.get)
        holds, rule = [
            (p.right <= q.x, Rule("left_of", a, b)),
            (walls[wall] < 1e-9, Rule("on_wall", a, wall=wall)),
            (gap > 1, Rule("apart", a, b, gap=max(gap, 0) * 0.7)),
            (p.top <= q.y, Rule("below", a, b)),
        ][len(rules) % 4]
        if holds and len(rules) < count:
            rules.append(rule)
    return rules
