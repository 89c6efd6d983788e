"""Invented plants with aisles, cut from a layout that is therefore known to be valid."""

import math
import random
from dataclasses import replace

from flpdesigner.model import (
    Aisle,
    Aisles,
    Department,
    Door,
    Entrance,
    Facility,
    Flow,
    Layout,
    Project,
    Rect,
    Region,
    is_valid,
)
from tests.solvers.planted import _rules, with_site_rules

WIDTH, DEPTH, LENGTH = 3, 9, 8
DOORS = [None, [Door("south")], [Door("south", 0.35, "in"), Door("south", 0.65, "out")]]


def plant_with_aisles(
    count, seed, *, spare=0.15, clearance=0, rules=0, drawn=0, most=False, l_shaped=False
):
    """Bays along parallel aisles that a spine on the west wall joins. It has two gates, a lift,
    two pins, columns, and a third machines. The first `drawn` aisles are the planner's."""
    rng = random.Random(seed)
    bands = max(1, round(math.sqrt(count) / 3))
    in_bay, pitch = math.ceil((count + 1 + 2 * l_shaped) / bands / 2), 2 * DEPTH + WIDTH + clearance
    step = LENGTH / (1 - spare) + clearance
    floor = Facility(WIDTH + in_bay * step, bands * pitch - clearance)
    aisles = [Aisle(0, DEPTH + k * pitch, floor.width, WIDTH, "x") for k in range(bands)]
    aisles += [Aisle(0, DEPTH, WIDTH, (bands - 1) * pitch + WIDTH, "y")] * (bands > 1)
    cells = [
        cell for aisle in aisles[:bands] for north in (0, 1)
        for cell in _bay(aisle, north, in_bay, step, spare, clearance, rng)
    ]  # fmt: skip
    regions, drawn = [], min(drawn, len(aisles))
    if l_shaped:
        corner = [cells.pop(), cells.pop()][-1]
        size = floor.width - corner.x, corner.height
        regions.append(Region(corner.x, corner.y, *size, kind="outside"))
    rng.shuffle(cells)
    lift = cells.pop()
    regions.append(Region(lift.x, lift.y, lift.width, lift.height, "Shaft"))
    gates = [
        Entrance("In", 0, aisles[0].line),
        Entrance("Out", floor.width, aisles[bands - 1].line),
        Entrance("Lift", lift.centre[0], lift.top if lift.turn else lift.y),
    ]
    made = [_department(f"D{i + 1}", cell, i < 2, rng) for i, cell in enumerate(cells[:count])]
    names = [department.name for department, _ in made]
    project = Project(
        facility=floor,
        clearance=clearance,
        aisles=Aisles(
            WIDTH, aisles[:drawn], drawn < len(aisles), len(aisles) - drawn if most else None
        ),
        departments=[department for department, _ in made],
        flows=_routings(names, rng),
        occupied=regions,
        layout=Layout(zip(names, (rect for _, rect in made), strict=True), aisles[drawn:]),
    )
    return replace(
        _with_rules(_with_columns(replace(project, entrances=gates)), rules, seed),
        flows=[*project.flows, *_deliveries(names, rng)],
    )


def _bay(aisle, north, count, step, spare, clearance, rng):
    """The cells along one side of the aisle; `turn` tells which way each faces."""
    shares = [rng.uniform(0.7, 1.3) for _ in range(count)]
    x, y = WIDTH, aisle.y + WIDTH if north else aisle.y - DEPTH
    for share in shares:
        room = share / sum(shares) * count * step
        yield Rect(x, y, (room - clearance) * (1 - spare), DEPTH, 0 if north else 180)
        x += room


def _department(name, cell, pinned, rng):
    if rng.random() < 1 / 3:
        depth, doors = rng.uniform(6, DEPTH), rng.choice(DOORS)
        y = cell.top - depth if cell.turn else cell.y
        rect = Rect(cell.x, y, cell.width, depth, cell.turn if doors else 0)
        department = Department(name, width=rect.width, height=depth, doors=doors)
    else:
        rect = replace(cell, turn=0)
        department = Department(name, area=rect.area, max_aspect=2.5)
    return replace(department, fixed=rect if pinned else None), rect


def _routings(names, rng):
    return [Flow(*rng.sample(names, 2), rng.randint(5, 60)) for _ in range(3 * len(names) // 2)]


def _deliveries(names, rng):
    ends = [("In", rng.choice(names)), (rng.choice(names), "Out"), ("Lift", rng.choice(names))]
    return [Flow(a, b, rng.randint(20, 90)) for a, b in ends]


def _with_columns(project):
    """A grid, without the columns that the planted aisles and machines stand on."""
    floor, layout = project.facility, project.layout
    taken = [layout[d.name] for d in project.departments if not d.area]
    taken += [*project.aisles_of(layout), *project.occupied]
    columns = [
        Region(x, y, 0.4, 0.4, kind="column")
        for x in range(12, int(floor.width), 12)
        for y in range(14, int(floor.height), 14)
        if not any(r.x - 0.4 < x < r.x + r.width and r.y - 0.4 < y < r.y + r.height for r in taken)
    ]
    return replace(project, occupied=[*project.occupied, *columns])


def _with_rules(project, count, seed):
    old = _rules(project.layout, project.facility, count // 2, random.Random(seed))
    plain = replace(project, aisles=None, entrances=(), occupied=(), rules=old)
    new = with_site_rules(plain, seed, count - count // 2, entrances=0)
    project = replace(project, rules=new.rules, zones=new.zones)
    assert is_valid(project, project.layout)
    return project
