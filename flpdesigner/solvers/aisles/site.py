"""From a project and a layout to arrays, and back."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Aisle, Aisles, Department, Door, Layout, Project, Rect
from flpdesigner.model.floor import allowed_widths, fitted_place
from flpdesigner.model.geometry import network_of
from flpdesigner.model.transport import SIDES
from flpdesigner.solvers.aisles import arrays
from flpdesigner.solvers.aisles.arrays import (
    ENTRANCE,
    FAR,
    HIGH,
    NOWHERE,
    UNUSED,
    WAY,
    Floats,
    Ints,
    Plan,
    Records,
    Site,
    live_aisles,
)
from flpdesigner.solvers.aisles.building import (
    Regions,
    open_edges,
    pieces_of,
    regions_of,
    stops_that_matter,
    ways_between,
)
from flpdesigner.solvers.blocks.problem import METRICS, scale_of, tidy
from flpdesigner.solvers.lowering import Edge, lower

SPARE_SLOTS = 6
STRANDED_PRICE = 50.0  # For a flow without a way, however light. A department's flows cost about 3.
_USES = {"both": arrays.BOTH, "in": arrays.IN, "out": arrays.OUT}


def to_site(project: Project, least_slots: int = 0) -> Site:
    """The project as the kernels' arrays. Without aisles, no department of the site needs any."""
    building, aisles = project.building, project.aisles or Aisles(project.slack, automatic=False)
    departments, stops, regions = (
        project.departments,
        stops_that_matter(building),
        regions_of(building),
    )
    n, first_stop = len(departments), len(departments) + len(project.entrances)
    first_aisle = first_stop + len(stops)
    slots = max(slots_for(n, len(project.entrances) + min(2 * len(stops), 4 * n)), least_slots)
    first_slot = first_aisle + len(aisles.fixed)
    first_region = first_slot + min(slots, aisles.allowed)
    count = first_region + len(regions.boxes) + 1
    unit, floor = scale_of(project)

    given, pinned = np.zeros((5, count)), np.ones(count, np.bool_)
    pinned[:n] = [d.fixed is not None for d in departments]
    pinned[first_slot:first_region] = False
    given[:WAY, first_slot:first_region], given[WAY, first_slot:first_region] = NOWHERE, UNUSED
    for i, department in enumerate(departments):
        given[:, i] = column(department.fixed or Rect(0, 0, unit, unit), unit)
    points = building.stop_points[np.r_[np.arange(first_stop - n), stops]]
    given[:WAY, n:first_aisle] = np.tile(points.T, (2, 1)) / unit
    for i, aisle in enumerate(aisles.fixed, first_aisle):
        given[:, i] = column(aisle, unit)
    given[:WAY, first_region:-1] = regions.boxes.T / unit

    ways = ways_between(building, stops, unit)
    places, doors = _places(project, stops, pieces_of(ways), unit)
    stranded = math.inf
    if project.lifts or (project.aisles and len(stops)):
        stranded = min(8 * floor.sum() + 4 * float(ways[ways < FAR].max(initial=0)), FAR / 4)
    strips = np.array([_strips(d) for d in departments]) / unit
    floors = np.column_stack([building.floor_boxes, [f.elevation for f in building.floors]]) / unit
    machines = np.array([not d.area for d in departments])
    fronted = places["fronted"].tolist()
    return Site(
        n=n,
        first_stop=first_stop,
        first_remote=first_aisle,
        first_aisle=first_aisle,
        first_slot=first_slot,
        first_region=first_region,
        first_wall=first_region + regions.first_wall,
        first_passage=first_region + regions.first_passage,
        drawn_junctions=meeting_pairs(aisles.fixed, project.slack),
        width=aisles.width / unit,
        floor=floor,
        metric=METRICS[project.metric],
        places=places,
        sizes=np.array([_sizes(d, floor * unit, fronted[i]) for i, d in enumerate(departments)])
        / unit,
        listed_doors=by_place(places, "door", doors, arrays.LISTED_DOOR),
        flows=listed_flows(places, _flows(project, len(ways) > 1), n, stranded),
        limits=by_place(places, "limit", _limits(project, count - 1, unit), arrays.LIMIT),
        gap=gaps(project.clearance / unit, machines, first_aisle, first_region, regions),
        strips=strips if strips.any() else strips[:0],
        deepest_strip=float(strips.max()),
        floors=floors if len(floors) > 1 else floors[:0],
        ways=ways,
        stranded=stranded,
        pinned=pinned,
        given=given,
        unit=unit,
    )


def slots_for(departments: int, points: int) -> int:
    """How many aisles a plan has room for, which is more than any good layout has."""
    return departments // 2 + points + SPARE_SLOTS


def _places(
    project: Project, stops: Ints, pieces: Ints, unit: float
) -> tuple[Records, dict[int, list]]:
    """The places, and the doors that are listed for each."""
    building, departments, n = project.building, project.departments, len(project.departments)
    first_stop = n + len(project.entrances)
    places, routed = np.zeros(first_stop + len(stops), arrays.PLACE), project.aisles is not None
    places["area"][:n] = [d.block_area / unit**2 for d in departments]
    places["rotatable"][:n] = [d.rotatable for d in departments]
    places["fronted"][:n] = [bool(d.service or (routed and d.doors)) for d in departments]
    own = places[first_stop:]
    own["doors"], own["need"] = arrays.STOP, building.stop_needs[stops] / unit
    own["edges"], own["floor"] = open_edges(building, stops), building.stop_floors[stops]
    own["piece"] = first_stop + pieces
    if not routed:
        return places, {}
    places["doors"][:n], places["doors"][n:first_stop] = [*map(_door_kind, departments)], ENTRANCE
    doors = {i: [_listed(door) for door in d.doors or ()] for i, d in enumerate(departments)}
    for stop, number in enumerate(stops.tolist(), first_stop):
        if number < len(project.entrances):  # It lies in a corridor.
            places["doors"][n + number] = arrays.BEHIND_STOPS
            places["required"][stop] = arrays.CONNECTED
            doors[n + number] = [way_to_stop(stop, 0, arrays.BOTH)]
    return places, doors


def way_to_stop(stop: int, leg: float, use: int) -> tuple:
    """A listed door of a place that lies behind stops."""
    return 0, 0, use, stop, leg


def _strips(department: Department) -> list[float]:
    south, east, north, west = department.service.depths(0) if department.service else (0,) * 4
    return [west, south, east, north]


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
    return (SIDES.index(door.side) + 1) % 4, door.at, _USES[door.use], 0, 0


def _sizes(department: Department, floor: Floats, fronted: bool) -> Floats:
    """[axis, narrow or broad, least or most]. A front ties the two to unturned and turned."""
    area, spans = department.block_area, allowed_widths(department)
    widths = np.array([spans[0], spans[-1]])
    if fronted and department.rotatable:
        widths = np.array([[department.width] * 2, [department.height] * 2], float)
    elif department.area:
        widths = np.clip([area / floor[1], floor[0]], widths[:, :1], widths[:, 1:])
    return np.array([widths, area / widths[:, ::-1]])


def by_place(places: Records, what: str, lists: Mapping[int, list], dtype: np.dtype) -> Records:
    ordered = [lists.get(i, []) for i in range(len(places))]
    counts = np.array([len(each) for each in ordered], np.int64)
    places[f"end_{what}"] = counts.cumsum()
    places[f"first_{what}"] = counts.cumsum() - counts
    return np.array([record for each in ordered for record in each], dtype)


class Trip(NamedTuple):
    """The key under which flows are added up: their ends, and how they are measured."""

    source: int
    target: int
    measure: int
    access: int
    otherwise: float = FAR  # The length of a way that does not touch the site.


def _flows(project: Project, by_vehicle: bool) -> dict[Trip, float]:
    """The weight of each trip. Both directions count as one, unless a door is one way."""
    index = {name: i for i, name in enumerate(project.places)}
    one_way = {d.name for d in project.departments if any(k.use != "both" for k in d.doors or ())}
    rides = bool(project.lifts) and not project.aisles
    weights: dict[Trip, float] = defaultdict(float)
    for flow in project.resulting_flows:
        a, b = index[flow.source], index[flow.target]
        if flow.source not in one_way and flow.target not in one_way:
            a, b = min(a, b), max(a, b)
        if a != b and (weight := project.weight(flow)):
            measure = arrays.BY_LIFT if rides and not flow.direct else arrays.DIRECT
            measure = arrays.ROUTED if project.is_routed(flow) else measure
            chooses = by_vehicle and measure != arrays.DIRECT
            weights[Trip(a, b, measure, project.building.access[flow.vehicle] * chooses)] += weight
    return weights


def listed_flows(
    places: Records, weights: Mapping[Trip, float], n: int, stranded: float
) -> Records:
    """The flows, listed under both their ends and scaled to a weight of 1 for each department."""
    scale, lists = max(n, 1) / (sum(weights.values()) or 1), defaultdict(list)
    for number, (trip, weight) in enumerate(weights.items()):
        otherwise = trip.otherwise
        if otherwise >= FAR and math.isfinite(stranded):
            otherwise = min(stranded + STRANDED_PRICE / (weight * scale), FAR / 2)
        for end in trip[:2]:
            lists[end].append((number, *trip[:3], weight * scale, trip.access, otherwise))
    return by_place(places, "flow", lists, arrays.FLOW)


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


def gaps(
    clearance: float,
    machines: NDArray[np.bool_],
    first_aisle: int,
    first_region: int,
    regions: Regions,
) -> Floats:
    """The least distances. Departments that are not `machines` may enclose columns."""
    n, gap = len(machines), np.full((first_region, first_region + len(regions.boxes) + 1), NOWHERE)
    gap[:n, :n] = clearance
    gap[:n, first_aisle:-1] = gap[first_aisle:, :n] = gap[first_aisle:, first_region:-1] = 0
    gap[np.ix_(np.flatnonzero(~machines), first_region + np.flatnonzero(regions.is_column))] = (
        NOWHERE
    )
    np.fill_diagonal(gap, NOWHERE)
    return gap


def to_plan(project: Project, site: Site, layout: Mapping[str, Rect]) -> Plan:
    """The layout as a plan, each department in its nearest allowed shape; unplaced, mid-floor."""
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
    """The plan as a layout in the project's unit, with pins and fixed sizes just as typed."""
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
            rect = department.facing(Rect(rect.x, rect.y, width, height, 90 * int(plan[WAY, i])))
        rects[department.name] = department.fixed or rect
    network = []
    for i in live_aisles(site, plan).tolist():
        if i >= site.first_slot:
            rect = rect_of(i)
            network.append(
                Aisle(rect.x, rect.y, rect.width, rect.height, "y" if plan[WAY, i] else "x")
            )
    return Layout(rects, sorted(network, key=lambda aisle: (aisle.along, aisle.line, aisle.ends)))
