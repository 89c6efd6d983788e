"""Invented plants, cut from a layout that is therefore known to be valid."""

import math
import random
from dataclasses import replace

from flpdesigner.model import (
    Department,
    Entrance,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    Rule,
    Zone,
    is_valid,
)
from flpdesigner.model.edits import remove_departments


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


def large_project(count, seed, near=1.0):
    """By default every flow joins neighbours, so that a folded or twisted order costs much."""
    return planted_project(count, 0.15, seed, machines=0.2, pins=5, regions=3, rules=3, near=near)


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


def with_site_rules(project, seed, rules=12, entrances=2, column_spacing=None):
    """Adds entrances with flows, columns, and touch, near, within and any-wall rules, all of which
    the planted layout keeps. Regions in a corner become the outside of the building."""
    rng, layout, floor = random.Random(seed), project.layout, project.facility
    gates = [
        Entrance(f"Gate {k + 1}", rng.choice([0, floor.width]), rng.uniform(0, floor.height))
        for k in range(entrances)
    ]
    flows = [
        Flow(gate.name, name, rng.randint(10, 80))
        for gate in gates
        for name in sorted(layout, key=lambda n: math.dist(layout[n].centre, gate.point))[:2]
    ]
    regions = [replace(r, kind="outside") if min(r.x, r.y) == 0 else r for r in project.occupied]
    regions += _columns(project, column_spacing) if column_spacing else []
    project = replace(project, entrances=gates, flows=[*project.flows, *flows], occupied=regions)
    wanted = len(project.rules) + rules
    for _ in range(400 * rules):
        if len(project.rules) == wanted:
            break
        # A kind that the layout seldom keeps gives way after a while.
        kind = len(project.rules) % 4 if rng.random() < 0.97 else rng.randrange(4)
        rule, zones = _site_rule(project, kind, rng)
        if rule and rule not in project.rules:
            trial = replace(project, rules=[*project.rules, rule], zones=[*project.zones, *zones])
            project = trial if is_valid(trial, layout) else project
    return project


def _site_rule(project, kind, rng):
    (a, p), (b, q) = rng.sample(list(project.layout.items()), 2)
    gap = max(q.x - p.right, p.x - q.right, q.y - p.top, p.y - q.top)
    facing = max(min(p.right, q.right) - max(p.x, q.x), min(p.top, q.top) - max(p.y, q.y))
    if kind == 0:
        close = gap < project.clearance + 1e-9 and facing > 0
        return close and Rule("touch", a, b, length=facing * rng.uniform(0.3, 0.9)), []
    if kind == 1:
        if project.entrances and rng.random() < 0.3:
            b, (x, y) = rng.choice(list(project.entrance_points.items()))
            gap = max(x - p.right, p.x - x, y - p.top, p.y - y)
        return gap < 10 and Rule("near", a, b, max(gap, 0) + rng.uniform(0, 1)), []
    if kind == 2:
        west, south, east, north = (rng.uniform(0, 6) for _ in range(4))
        size = p.width + west + east, p.height + south + north
        zone = Zone(f"Zone {len(project.zones) + 1}", p.x - west, p.y - south, *size)
        return Rule("within", a, zone=zone.name), [zone]
    return Rule("on_wall", a, wall="any"), []


def _columns(project, spacing):
    """A grid, without the columns that the planted machines stand on."""
    floor, machines = project.facility, [d.name for d in project.departments if not d.area]
    grid = [
        Region(i * spacing, j * spacing, 0.4, 0.4, kind="column")
        for i in range(1, int(floor.width / spacing) + 1)
        for j in range(1, int(floor.height / spacing) + 1)
    ]
    rects = [project.layout[name] for name in machines]
    return [
        c
        for c in grid
        if not any(r.x - 0.4 < c.x < r.right and r.y - 0.4 < c.y < r.top for r in rects)
    ]


def ruled_project(count, spare, seed, column_spacing=None, **limits):
    """A planted plant with a dozen site rules. Its departments fill their cells, so that many
    touch, and the spare floor is whole cells that are left empty."""
    empty = max(1, round(count * spare))
    while True:
        full = planted_project(count + empty, 0, seed, **{"rules": 0, **limits})
        floor = full.facility.width * full.facility.height
        gone = full.names[count:]
        if sum(full.layout[name].area for name in gone) >= spare * floor:
            break
        empty += 1
    return with_site_rules(remove_departments(full, gone), seed, column_spacing=column_spacing)
