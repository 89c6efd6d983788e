"""From a project and a layout to arrays, and back."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from flpdesigner.model import Aisle, Department, Door, Layout, Project, Rect
from flpdesigner.model.floor import allowed_widths, fitted_place
from flpdesigner.model.geometry import network_of
from flpdesigner.model.transport import SIDES
from flpdesigner.solvers.aisles import arrays
from flpdesigner.solvers.aisles.arrays import (
    HIGH,
    NOWHERE,
    UNUSED,
    WAY,
    Floats,
    Plan,
    Records,
    Site,
    live_aisles,
)
from flpdesigner.solvers.blocks.problem import METRICS, tidy
from flpdesigner.solvers.lowering import Edge, lower

SPARE_SLOTS = 6
_USES = {"both": arrays.BOTH, "in": arrays.IN, "out": arrays.OUT}


def to_site(project: Project, least_slots: int = 0) -> Site:
    assert project.facility is not None and project.aisles is not None
    departments, fixed = project.departments, project.aisles.fixed
    n, first_aisle = len(departments), len(departments) + len(project.entrances)
    # An aisle for every second department is more than any good layout has.
    slots = max(n // 2 + len(project.entrances) + SPARE_SLOTS, least_slots)
    first_slot = first_aisle + len(fixed)
    first_region = first_slot + min(slots, project.aisles.allowed)
    count = first_region + len(project.occupied) + 1
    unit = math.sqrt(sum(d.block_area for d in departments) / n)
    floor = np.array([project.facility.width, project.facility.height]) / unit

    given, pinned = np.zeros((5, count)), np.ones(count, np.bool_)
    pinned[:n] = [d.fixed is not None for d in departments]
    pinned[first_slot:first_region] = False
    given[:WAY, first_slot:first_region], given[WAY, first_slot:first_region] = NOWHERE, UNUSED
    for i, department in enumerate(departments):
        given[:, i] = column(department.fixed or Rect(0, 0, unit, unit), unit)
    for i, entrance in enumerate(project.entrances, n):
        given[:WAY, i] = np.tile(entrance.point, 2) / unit
    for i, aisle in enumerate(fixed, first_aisle):
        given[:, i] = column(aisle, unit)
    for i, region in enumerate(project.occupied, first_region):
        given[:, i] = column(region.rect, unit)

    index = {name: i for i, name in enumerate((*project.names, *project.entrance_points))}
    places = np.zeros(first_aisle, arrays.PLACE)
    places["area"][:n] = [d.block_area / unit**2 for d in departments]
    places["rotatable"][:n] = [d.rotatable for d in departments]
    places["doors"] = [*map(_door_kind, departments), *[arrays.ENTRANCE] * (first_aisle - n)]
    doors = [[_listed(door) for door in d.doors or ()] for d in departments]
    return Site(
        n=n,
        first_aisle=first_aisle,
        first_slot=first_slot,
        first_region=first_region,
        drawn_junctions=meeting_pairs(fixed, project.slack),
        width=project.aisles.width / unit,
        floor=floor,
        metric=METRICS[project.metric],
        places=places,
        sizes=np.array([_sizes(d, floor * unit) for d in departments]) / unit,
        listed_doors=_by_place(places, "door", dict(enumerate(doors)), arrays.LISTED_DOOR),
        flows=_by_place(places, "flow", _flows(project, index), arrays.FLOW),
        limits=_by_place(places, "limit", _limits(project, count - 1, unit), arrays.LIMIT),
        gap=_gaps(project, first_aisle, first_region, unit),
        pinned=pinned,
        given=given,
        unit=unit,
    )


def meeting_pairs(aisles: Sequence[Aisle], slack: float) -> int:
    edges = np.array([column(aisle, 1)[:WAY] for aisle in aisles]).reshape(-1, 4)
    reach = (edges[:, None, :HIGH] <= edges[None, :, HIGH:] + slack).all(axis=2)
    return int(np.triu(reach & reach.T, 1).sum())


def column(shape: Rect | Aisle, unit: float) -> Floats:
    way = shape.axis if isinstance(shape, Aisle) else shape.turn // 90
    edges = shape.x, shape.y, shape.x + shape.width, shape.y + shape.height
    return np.array([*(edge / unit for edge in edges), way])


def _door_kind(department: Department) -> int:
    if department.doors is None:
        return arrays.ANY_DOORS
    return arrays.LISTED_DOORS if department.doors else arrays.NO_DOORS


def _listed(door: Door) -> tuple:
    return (SIDES.index(door.side) + 1) % 4, door.at, _USES[door.use]


def _sizes(department: Department, floor: Floats) -> Floats:
    """[axis, narrow or broad, least or most]. Listed doors tie the two to unturned and turned."""
    area, spans = department.block_area, allowed_widths(department)
    widths = np.array([spans[0], spans[-1]])
    if department.doors and department.rotatable:
        widths = np.array([[department.width] * 2, [department.height] * 2], float)
    elif department.area:
        widths = np.clip([area / floor[1], floor[0]], widths[:, :1], widths[:, 1:])
    return np.array([widths, area / widths[:, ::-1]])


def _by_place(places: Records, what: str, lists: Mapping[int, list], dtype: np.dtype) -> Records:
    ordered = [lists.get(i, []) for i in range(len(places))]
    counts = np.array([len(each) for each in ordered])
    places[f"end_{what}"] = counts.cumsum()
    places[f"first_{what}"] = counts.cumsum() - counts
    return np.array([record for each in ordered for record in each], dtype)


def _flows(project: Project, index: Mapping[str, int]) -> dict[int, list]:
    """Both directions count as one flow, unless a door is one way."""
    one_way = {d.name for d in project.departments if any(k.use != "both" for k in d.doors or ())}
    weights: dict[tuple[int, int, bool], float] = defaultdict(float)
    for flow in project.resulting_flows:
        a, b = index[flow.source], index[flow.target]
        if flow.source not in one_way and flow.target not in one_way:
            a, b = min(a, b), max(a, b)
        if a != b and (weight := project.weight(flow)):
            weights[a, b, not project.is_routed(flow)] += weight
    scale = len(project.departments) / (sum(weights.values()) or 1)
    lists = defaultdict(list)
    for number, (ends, weight) in enumerate(weights.items()):
        for end in ends[:2]:
            lists[end].append((number, *ends, weight * scale))
    return lists


def _limits(project: Project, origin: int, unit: float) -> dict[int, list]:
    def located(edge: Edge) -> tuple[int, int]:
        item = origin if edge.name is None else project.index[edge.name]
        return item, edge.axis + HIGH * edge.end

    lists: dict[int, list] = defaultdict(list)
    for rule in project.rules:
        rows = []
        for option in lower(project, rule):
            rows += [[*located(k.a), *located(k.b), k.most / unit, arrays.GOES_ON] for k in option]
            rows[-1][-1] = arrays.ENDS_OPTION
        rows[-1][-1] = arrays.ENDS_RULE
        items = {project.index[name] for name in rule.names if name in project.index}
        for item in items:
            other = min(items - {item}, default=origin)
            lists[item] += [(*row[:-1], other, row[-1]) for row in rows]
    return lists


def _gaps(project: Project, first_aisle: int, first_region: int, unit: float) -> Floats:
    n, count = len(project.departments), first_region + len(project.occupied) + 1
    gap = np.full((count, count), NOWHERE)
    gap[:n, :n] = project.clearance / unit
    gap[:n, first_aisle:-1] = gap[first_aisle:first_region, first_region:-1] = 0
    areas = [i for i, department in enumerate(project.departments) if department.area]
    columns = [i for i, r in enumerate(project.occupied, first_region) if r.kind == "column"]
    gap[np.ix_(areas, columns)] = NOWHERE
    np.fill_diagonal(gap, NOWHERE)
    return np.maximum(gap, gap.T)


def to_plan(project: Project, site: Site, layout: Mapping[str, Rect]) -> Plan:
    """Each department in the nearest shape that it may have; one that is lacking, mid-floor."""
    plan, (x, y) = site.given.copy(), site.floor * site.unit / 2
    for i, department in enumerate(project.departments):
        if not site.pinned[i]:
            rect = layout.get(department.name) or Rect(x, y, site.unit, site.unit)
            plan[:, i] = column(fitted_place(project, department, rect), site.unit)
    slots = range(site.first_slot, site.first_region)
    for i, aisle in zip(slots, network_of(layout), strict=False):
        plan[:, i] = column(aisle, site.unit)
        if aisle.breadth < site.width * site.unit - project.slack:
            across = 1 - aisle.axis
            plan[across:WAY:HIGH, i] = aisle.line / site.unit + np.array([-0.5, 0.5]) * site.width
    return plan


def to_layout(project: Project, site: Site, plan: Plan) -> Layout:
    """Pins, fixed sizes and the aisles' width come out as they were typed."""
    reach = float(site.floor.max()) * site.unit

    def rect_of(i: int) -> Rect:
        west, south, east, north = (plan[:WAY, i] * site.unit).tolist()
        width, height = east - west, north - south
        return Rect(tidy(west, reach), tidy(south, reach), tidy(width, width), tidy(height, height))

    rects = {}
    for i, department in enumerate(project.departments):
        rect = rect_of(i)
        if department.width and department.height:
            turned = abs(rect.width - department.height) < abs(rect.width - department.width)
            width, height = (department.width, department.height)[:: -1 if turned else 1]
            rect = Rect(
                rect.x, rect.y, width, height, 90 * int(plan[WAY, i]) * bool(department.doors)
            )
        rects[department.name] = department.fixed or rect
    network = []
    for i in live_aisles(site, plan).tolist():
        if i >= site.first_slot:
            rect = rect_of(i)
            network.append(
                Aisle(rect.x, rect.y, rect.width, rect.height, "y" if plan[WAY, i] else "x")
            )
    return Layout(rects, sorted(network, key=lambda aisle: (aisle.along, aisle.line, aisle.ends)))
