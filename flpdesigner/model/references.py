"""The checks that a project's names are unique and known, and that its floors and lifts fit."""

from collections.abc import Collection, Iterable
from itertools import combinations
from typing import TYPE_CHECKING

from flpdesigner.model.demand import route_table
from flpdesigner.model.errors import InputError, did_you_mean
from flpdesigner.model.geometry import TOLERANCE, Rect, gap
from flpdesigner.model.rules import KINDS

if TYPE_CHECKING:
    from flpdesigner.model.project import ParkedMode, Project


def check_references(project: "Project") -> None:
    places = _unique("entrance", (e.name for e in project.entrances), project.names)
    vehicles = _unique("vehicle", (vehicle.name for vehicle in project.vehicles))
    scenarios = _unique("scenario", (scenario.name for scenario in project.scenarios))
    place = "department or entrance" if project.entrances else "department"
    flows = project.flows
    _check_known("flow", ((flow.source, flow.target) for flow in flows), place, places)
    _check_known("flow", ((f.vehicle,) for f in flows), "vehicle", vehicles)
    _check_known("flow", ((f.scenario,) for f in flows), "scenario", scenarios)
    _check_demand(project, place, places, vehicles)
    _check_site(project, "", project, places, vehicles)
    if parked := project.parked:
        _check_site(project, "parked ", parked, places, vehicles)
        gated = [each.flow for each in parked.flows]
        _check_known("parked flow", ((f.source, f.target) for f in gated), place, places)
        _check_known("parked flow", ((f.vehicle,) for f in gated), "vehicle", vehicles)
        _check_known("parked product", (p.places for p in parked.products), place, places)
        parked_rows = parked.rows is not None
        if parked_rows == (project.rows is not None) or not (parked_rows or parked.facility):
            raise InputError("'parked' must hold the other mode's 'rows' or 'facility'")


def _check_demand(project: "Project", place: str, places: set[str], vehicles: set[str]) -> None:
    products = _unique("product", (product.name for product in project.products))
    _check_known("scenario", (s.volumes for s in project.scenarios), "product", products)
    if project.scenarios and not any(scenario.weight for scenario in project.scenarios):
        raise InputError("at least one scenario needs a weight above 0")
    if not products:
        return
    table = route_table(project.products)
    if table.places <= places and table.vehicles <= {None, *vehicles}:
        return
    for number, product in enumerate(project.products, 1):
        what = f"product {number} ({product.name!r})"
        _require_known(what, product.vehicle, "vehicle", vehicles)
        for count, (step, name) in enumerate(zip(product.route, product.places, strict=True), 1):
            _require_known(f"{what}, at step {count},", name, place, places)
            if not isinstance(step, str):
                _require_known(f"{what}, at step {count},", step.vehicle, "vehicle", vehicles)


def _check_site(
    project: "Project",
    prefix: str,
    site: "Project | ParkedMode",
    places: set[str],
    vehicles: set[str],
) -> None:
    floors = _unique(f"{prefix}floor", (floor.name for floor in site.floors))
    zones = _unique(f"{prefix}zone", (zone.name for zone in site.zones), floors)
    _unique(f"{prefix}lift", (lift.name for lift in site.lifts))
    _check_known(f"{prefix}lift", (lift.closed_to for lift in site.lifts), "vehicle", vehicles)
    _check_known(f"{prefix}doorway", (d.closed_to for d in site.doorways), "vehicle", vehicles)
    if site.rows and (site.floors or site.doorways or site.lifts):
        raise InputError("row mode has no floors, doorways or lifts; remove them or 'rows'")
    if site.facility and (site.floors or site.lifts):
        _check_floors(prefix, site, Rect(0, 0, site.facility.width, site.facility.height))
    what, rules = f"{prefix}rule", site.rules
    own = [(r.a,) if project.entrances and KINDS[r.kind].entrances else r.names for r in rules]
    for number, names in enumerate(own, 1):
        if gates := [name for name in names if name in places and name not in project.index]:
            raise InputError(
                f"{what} {number} names an unknown department {gates[0]!r}: that is an "
                "entrance, which only 'b' of 'near' or 'apart' may be"
            )
    _check_known(what, own, "department", project.index)
    _check_known(what, ((rule.b,) for rule in rules), "department or entrance", places)
    _check_known(what, ((r.zone,) for r in rules), "zone or floor" if floors else "zone", zones)


def _check_floors(prefix: str, site: "Project | ParkedMode", sheet: Rect) -> None:
    slack = TOLERANCE * max(sheet.width, sheet.height)
    rects = {floor.name: floor.rect for floor in site.floors}
    for number, (name, rect) in enumerate(rects.items(), 1):
        if not sheet.contains(rect, slack):
            raise InputError(
                f"{prefix}floor {number} ({name!r}) leaves the facility, which is the sheet that "
                f"holds all floors side by side and measures {sheet.width:g} × {sheet.height:g}"
            )
    for (i, (a, first)), (j, (b, second)) in combinations(enumerate(rects.items(), 1), 2):
        if gap(first, second) <= 2 * slack:
            raise InputError(
                f"{prefix}floors {i} and {j} ({a!r} and {b!r}) touch or overlap; lay them side by "
                "side with a gap"
            )
    for number, lift in enumerate(site.lifts, 1):
        what, served = f"{prefix}lift {number} ({lift.name!r})", set()
        if not rects:
            raise InputError(f"{what} joins floors, but the project has no 'floors'")
        for stop in lift.stops:
            name = next((n for n, rect in rects.items() if rect.holds(stop.point, slack)), "")
            if not name:
                raise InputError(f"{what} has a stop at {stop.x:g}, {stop.y:g}, on no floor")
            if name in served:
                raise InputError(f"{what} has two stops on the floor {name!r}")
            served.add(name)


def _unique(what: str, names: Iterable[str], taken: Iterable[str] = ()) -> set[str]:
    known = set(taken)
    for number, name in enumerate(names, 1):
        if name in known:
            raise InputError(f"{what} {number} is called {name!r}, and that name is taken")
        known.add(name)
    return known


def _check_known(
    what: str, items: Iterable[Iterable[str | None]], noun: str, known: Collection[str]
) -> None:
    for number, names in enumerate(items, 1):
        for name in names:
            if name is not None and name not in known:
                _require_known(f"{what} {number}", name, noun, known)


def _require_known(what: str, name: str | None, noun: str, known: Collection[str]) -> None:
    if name is not None and name not in known:
        hint = did_you_mean(name, sorted(known))
        raise InputError(f"{what} names an unknown {noun} {name!r}{hint}")
