"""Edits that reach into several parts of a project at once."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar, get_args

from flpdesigner.model.building.parts import Doorway, Lift
from flpdesigner.model.geometry import Layout, network_of
from flpdesigner.model.parking import parking_entrance_traffic, with_entrance_traffic
from flpdesigner.model.parts import Department, Facility, Flow, Rows, Service, Zone
from flpdesigner.model.products import Product, Step
from flpdesigner.model.project import MODE_KEYS, ParkedMode, Project
from flpdesigner.model.rules import KINDS, PHRASES, Rule, Wall
from flpdesigner.model.transport import Door, Vehicle

# A suggested floor leaves room to choose between arrangements, and is a little oblong.
SUGGESTED_FILL = 0.8
SUGGESTED_ASPECT = 1.4
GROWTH = 1.02

NewName = Callable[[str], str | None]  # None removes the department.
Driven = TypeVar("Driven", Flow, Product, Step)
Closable = TypeVar("Closable", Doorway, Lift)


def rename_departments(project: Project, new_names: Mapping[str, str]) -> Project:
    return with_new_names(project, new_names)


def remove_departments(project: Project, names: Iterable[str]) -> Project:
    """Remove departments or entrances, with their flows, rules and rectangles."""
    return with_new_names(project, dict.fromkeys(names))


def with_new_names(project: Project, new_names: Mapping[str, str | None]) -> Project:
    """Rename some departments or entrances, and remove those whose new name is None."""
    if all(old == new for old, new in new_names.items()):
        return project
    return _with_names(project, lambda name: new_names.get(name, name))


def _with_names(project: Project, new: NewName) -> Project:
    departments = tuple(
        replace(d, name=name) for d in project.departments if (name := new(d.name)) is not None
    )
    entrances = tuple(
        replace(e, name=name) for e in project.entrances if (name := new(e.name)) is not None
    )
    flows = tuple(flow for old in project.flows if (flow := _with_ends_renamed(old, new)))
    parked = project.parked and replace(
        project.parked,
        pins=_renamed(project.parked.pins, new),
        flows=tuple(
            replace(each, flow=flow)
            for each in project.parked.flows
            if (flow := _with_ends_renamed(each.flow, new))
        ),
        products=tuple(_with_route_renamed(each, new) for each in project.parked.products),
        **_renamed_site(project.parked, new),
    )
    site = _renamed_site(project, new)
    products = tuple(_with_route_renamed(product, new) for product in project.products)
    site |= {"departments": departments, "entrances": entrances, "products": products}
    return replace(project, flows=flows, parked=parked, **site)


def _with_ends_renamed(flow: Flow, new: NewName) -> Flow | None:
    source, target = new(flow.source), new(flow.target)
    return None if source is None or target is None else replace(flow, source=source, target=target)


def _with_route_renamed(product: Product, new: NewName) -> Product:
    """A removed place drops out, so that the route goes straight on to the next."""
    route = tuple(
        name if isinstance(step, str) else replace(step, at=name)
        for step, place in zip(product.route, product.places, strict=True)
        if (name := new(place)) is not None
    )
    return product if route == product.route else replace(product, route=route)


def products_through(project: Project, places: Iterable[str]) -> list[str]:
    """The products whose routes change if these departments or entrances are removed."""
    places = set(places)
    return [product.name for product in project.products if not places.isdisjoint(product.places)]


def _renamed_site(site: Project | ParkedMode, new: NewName) -> dict[str, Any]:
    return {
        "rules": tuple(
            replace(rule, a=new(rule.a) or "", b=rule.b and new(rule.b))
            for rule in site.rules
            if None not in map(new, rule.names)
        ),
        "layout": _renamed(site.layout, new),
        "baseline": _renamed(site.baseline, new),
        "alternatives": tuple(
            replace(alternative, layout=layout)
            for alternative in site.alternatives
            if (layout := _renamed(alternative.layout, new))
        ),
    }


def _renamed(layout: Layout | None, new: NewName) -> Layout | None:
    rects = {name: rect for old, rect in (layout or {}).items() if (name := new(old)) is not None}
    return Layout(rects, network_of(layout)) or None


def other_parties(project: Project, phrase: str) -> tuple[tuple[str, ...], str]:
    """What may follow a rule's phrase, and what such a thing is called."""
    kind = KINDS[PHRASES[phrase][0]]
    if kind.entrances and project.entrances:
        return project.places, "department or entrance"
    choices = {"b": project.names, "wall": get_args(Wall), "zone": tuple(project.zone_rects)}
    return choices[kind.other], "department" if kind.other == "b" else kind.other


def with_zones(
    project: Project, zones: Iterable[Zone], renamed: Mapping[str, str] | None = None
) -> Project:
    """Rules follow the zones that are renamed, and go with those that are no longer there."""
    zones = tuple(zones)
    present = {zone.name for zone in zones} | {floor.name for floor in project.floors}
    new_names = {name: name for name in project.zone_rects} | dict(renamed or {})
    rules = (
        replace(rule, zone=new_names[rule.zone]) if rule.zone else rule
        for rule in project.rules
        if not rule.zone or new_names[rule.zone] in present
    )
    return replace(project, zones=zones, rules=tuple(rules))


def lacks_sole_vehicle(project: Project) -> bool:
    """Whether the project has one vehicle, and flows or products that go without it."""
    return len(project.vehicles) == 1 and not all(f.vehicle for f in project.resulting_flows)


def with_sole_vehicle(project: Project) -> Project:
    """Every flow and product goes by the project's one vehicle."""
    (vehicle,) = project.vehicles
    flows = tuple(replace(flow, vehicle=vehicle.name) for flow in project.flows)
    products = tuple(replace(product, vehicle=vehicle.name) for product in project.products)
    return replace(project, flows=flows, products=products)


def with_vehicles(
    project: Project, vehicles: tuple[Vehicle, ...], renamed: Mapping[str, str]
) -> Project:
    """Whatever names a vehicle follows it when it is renamed, and loses it when it is gone."""
    present = {vehicle.name for vehicle in vehicles}
    names = {
        v.name: new for v in project.vehicles if (new := renamed.get(v.name, v.name)) in present
    }

    def driven(part: Driven) -> Driven:
        name = part.vehicle and names.get(part.vehicle)
        return part if name == part.vehicle else replace(part, vehicle=name)

    def closed(part: Closable) -> Closable:
        return replace(part, closed_to=tuple(names[n] for n in part.closed_to if n in names))

    def ways(site: Project | ParkedMode) -> dict[str, Any]:
        return {key: tuple(map(closed, getattr(site, key))) for key in ("doorways", "lifts")}

    def carried(product: Product) -> Product:
        steps = (step if isinstance(step, str) else driven(step) for step in product.route)
        return replace(driven(product), route=tuple(steps))

    parked = project.parked and replace(
        project.parked,
        flows=tuple(replace(each, flow=driven(each.flow)) for each in project.parked.flows),
        products=tuple(map(carried, project.parked.products)),
        **ways(project.parked),
    )
    return replace(
        project,
        vehicles=vehicles,
        flows=tuple(map(driven, project.flows)),
        products=tuple(map(carried, project.products)),
        parked=parked,
        **ways(project),
    )


def with_doors(project: Project, name: str, doors: tuple[Door, ...] | None) -> Project:
    return with_machine(project, replace(project.department(name), doors=doors))


def with_service(project: Project, name: str, service: Service) -> Project:
    return with_machine(project, replace(project.department(name), service=service or None))


def with_machine(project: Project, machine: Department) -> Project:
    """Doors and strips make a machine's turn matter, so every layout gets one that suits it."""
    name = machine.name
    machine = replace(machine, fixed=machine.fixed and machine.facing(machine.fixed))

    def faced(layout: Layout | None) -> Layout:
        if layout and name in layout:
            return layout.with_rects({name: machine.facing(layout[name])})
        return layout or Layout()

    return replace(
        project,
        departments=tuple(machine if d.name == name else d for d in project.departments),
        layout=faced(project.layout),
        baseline=faced(project.baseline),
        alternatives=tuple(replace(a, layout=faced(a.layout)) for a in project.alternatives),
    )


def lock_relations(project: Project, locks: Iterable[Rule]) -> Project:
    """Add left_of and below rules, each replacing whatever was locked for its pair."""
    locks = tuple(locks)
    unlocked = unlock_relations(project, (rule.names for rule in locks))
    return replace(unlocked, rules=unlocked.rules + locks)


def unlock_relations(project: Project, pairs: Iterable[Iterable[str]]) -> Project:
    freed = {frozenset(pair) for pair in pairs}
    rules = (
        rule
        for rule in project.rules
        if rule.kind not in ("left_of", "below") or frozenset(rule.names) not in freed
    )
    return replace(project, rules=tuple(rules))


def suggest_facility(departments: Iterable[Department], clearance: float = 0) -> Facility:
    """A floor in round figures that holds the departments comfortably."""
    departments = list(departments)
    area = sum((math.sqrt(d.block_area) + clearance) ** 2 for d in departments) or 800
    longest = max((max(d.width or 0, d.height or 0) for d in departments), default=0)
    height = max(math.sqrt(area / SUGGESTED_FILL / SUGGESTED_ASPECT), longest)
    width = max(area / SUGGESTED_FILL / height, longest)
    # A few large machines need more than their area suggests.
    while _shelved_height(departments, clearance, width) > height:
        width, height = width * GROWTH, height * GROWTH
    return Facility(_round_up(width), _round_up(height))


def _shelved_height(departments: list[Department], clearance: float, width: float) -> float:
    """The height that the fixed-size machines take when they are set out in shelves."""
    sizes = [
        sorted((d.height, d.width)) if d.rotatable else [d.height, d.width]
        for d in departments
        if d.width and d.height
    ]
    total, used = -clearance, math.inf
    for machine_height, machine_width in sorted(sizes, reverse=True):
        if used + machine_width > width:
            total, used = total + machine_height + clearance, 0
        used += machine_width + clearance
    return total


def _round_up(value: float) -> float:
    """Round up to two significant digits."""
    digits = 1 - math.floor(math.log10(value))
    return round(math.ceil(value * 10.0**digits - 1e-9) / 10.0**digits, digits)


def entrance_flows(project: Project) -> list[Flow]:
    """Those between a department and an entrance that cost something. Rows cannot shorten them."""
    flows, index = project.resulting_flows if project.entrances else (), project.index
    return [f for f in flows if f.weight and (f.source in index) != (f.target in index)]


def switch_mode(project: Project) -> Project:
    """Go from blocks to rows or back. Departments and the flows between them are shared."""
    leaving = ParkedMode(pins=project.pins or None, **_mode_of(project))
    departments = project.departments
    if project.rows:
        departments = tuple(_with_block_size(d, project.rows.pitch) for d in departments)
    entering = project.parked or _first_settings(project, departments)
    pins = entering.pins or Layout()
    switched = replace(
        project,
        departments=tuple(replace(d, fixed=pins.get(d.name)) for d in departments),
        parked=leaving,
        **_mode_of(entering),
    )
    if switched.rows:
        return parking_entrance_traffic(switched)
    return with_entrance_traffic(switched, entering)


def _mode_of(site: Project | ParkedMode) -> dict[str, Any]:
    return {key: getattr(site, key) for key in MODE_KEYS}


def _with_block_size(department: Department, pitch: float) -> Department:
    if department.block_area:
        return department
    width = department.width or department.length
    return replace(department, width=width, height=department.height or pitch)


def _first_settings(project: Project, departments: tuple[Department, ...]) -> ParkedMode:
    clearance = project.clearance
    if project.rows:
        return ParkedMode(clearance=clearance, facility=suggest_facility(departments, clearance))
    depths = [d.height or math.sqrt(d.block_area) for d in departments] or [1]
    pitch = _round_up(sum(depths) / len(depths))
    return ParkedMode(metric="horizontal", clearance=clearance, rows=Rows(2, pitch))
