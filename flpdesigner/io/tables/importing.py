"""From tables to a project. Nothing is changed in place, so a failed import changes nothing."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple

from flpdesigner.io.tables import merging
from flpdesigner.io.tables.guessing.kinds import guess_kind
from flpdesigner.io.tables.merging import TrafficRead
from flpdesigner.io.tables.options import Caveat, ImportOptions, counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading import short_lists
from flpdesigner.io.tables.reading.closeness import read_closeness
from flpdesigner.io.tables.reading.departments import DepartmentList, read_departments
from flpdesigner.io.tables.reading.flows import read_flows
from flpdesigner.io.tables.reading.products import read_products, read_routed_flows
from flpdesigner.io.tables.reading.roster import Roster
from flpdesigner.io.tables.reading.settings import NO_FLOOR, read_settings
from flpdesigner.io.tables.site import has_site, with_site
from flpdesigner.io.tables.sources import Source, choosing_between, companions
from flpdesigner.io.tables.table import Table
from flpdesigner.io.tables.words import is_total_word, plain
from flpdesigner.model import Department, Entrance, Floor, InputError, Project, Rows, Vehicle
from flpdesigner.model.parts import Unit

DEFAULT_AREA = 100  # For departments that only flows name, when no other gives a hint.
_TRAFFIC = ("flows", "closeness", "routings", "products")
_FAINT_SHARE = 0.02  # Ratings that weigh less than this beside the flows hardly move anything.


class Imported(NamedTuple):
    project: Project
    notices: list[Caveat]


def import_sources(
    sources: Sequence[Source], options: ImportOptions, into: Project | None = None
) -> Imported:
    """Make a new project, or replace the departments, flows and products of `into` by name."""
    notices: list[Caveat] = []
    sources = [*sources, *(companions(sources) if options.companions else ())]
    readers = [Reader(s, options, notices) for s in _without_flowless(sources, notices)]
    keeps_site = into is not None and has_site(into)
    listed = _department_list(readers, options, into if keeps_site else None)
    if options.unit and listed.unit != options.unit:
        text = f"The project keeps its unit, {listed.unit}, and the tables are converted to it"
        notices.append(Caveat(text, "table_unit"))
    settings = _settings(readers, listed.unit, keeps_site)
    base = into if into and not settings else settings or _blank_project(listed, notices)
    unit = listed.unit or base.unit or (into.unit if into else None)
    entrances, vehicles = _transport(readers, into or base, unit, listed.floors)
    departments = {d.name: d for d in base.departments}
    groups = {name: (name,) for name in departments} | listed.groups
    departments |= {d.name: merging.updated(departments.get(d.name), d) for d in listed.departments}
    if both := [repr(name) for name in entrances if name in departments]:
        raise InputError(f"{some(both)} cannot be a department and an entrance; rename one")
    accepts_new = options.add_missing or not departments
    roster = Roster(groups, [*departments], [*entrances], vehicles, accepts_new=accepts_new)
    traffic = _traffic(readers, roster, vehicles, notices)
    for reader in readers:
        reader.note_unread()
    notices += _unread_tables(sources)
    notices += _name_notices(roster, [d.name for d in listed.departments])
    everyone = [*departments.values()]
    everyone += _unlisted(roster.added, everyone, options, notices)
    if not base.rows:
        kept = {*base.names, *(listed.exported if options.max_aspect is None else ())}
        limited = merging.with_shape_limits(everyone, kept, listed.places, options, notices)
        if limited != everyone and not (into or settings or listed.places or entrances):
            base = replace(base, square_up=True)  # A bare list of areas wants a plain block plan.
        everyone = limited
    if not (everyone or into):
        raise InputError(f"{sources[0].table.sheet.place()}: no departments were found")
    project = replace(
        base,
        name=base.name or ("" if base.departments else Path(sources[0].table.sheet.file).stem),
        unit=unit,
        floors=listed.floors,
        departments=tuple(everyone),
        entrances=tuple(entrances.values()),
        vehicles=tuple(vehicles.values()),
        **merging.with_products(base, traffic, notices),
        flows=merging.merged_flows(base.flows, traffic, notices),
    )
    project = replace(project, rules=merging.merged_rules(project, traffic, options, notices))
    keeps_floor = keeps_site or bool(settings and settings.facility is not NO_FLOOR)
    return Imported(with_site(project, listed.places, options, keeps_floor, notices), notices)


def tables_unit(sources: Sequence[Source], options: ImportOptions) -> Unit | None:
    """The unit that a new project would get from these tables."""
    return _department_list([Reader(source, options, []) for source in sources], options).unit


def places_named(sources: Sequence[Source], options: ImportOptions) -> set[str]:
    """Where the flows of these tables start and end."""
    return set(_labels_elsewhere([Reader(source, options, []) for source in sources]))


def _without_flowless(sources: list[Source], notices: list[Caveat]) -> Iterator[Source]:
    """Leave out flows that are an empty list, or the list of departments over again."""
    lists = {s.table.key for s in sources if s.kind == "departments"}
    for source in sources:
        table = source.table
        is_list = table.key in lists and guess_kind(table) == "departments"
        if source.is_empty_list or (source.kind == "flows" and is_list and not source.chosen):
            notices.append(Caveat(f"{table.sheet.place()}: it gives no flows"))
        else:
            yield source


def _settings(readers: list[Reader], unit: Unit | None, keeps_site: bool) -> Project | None:
    for reader in readers:
        if reader.kind == "settings":
            settings = read_settings(reader, unit)
            if not keeps_site:
                return settings
            reader.note("the settings are not read, since the project keeps its own")
    return None


def _transport(
    readers: list[Reader], project: Project, unit: Unit | None, floors: Sequence[Floor]
) -> tuple[dict[str, Entrance], dict[str, Vehicle]]:
    """The project's entrances and vehicles, with those that the tables list laid over them."""
    entrances = {entrance.name: entrance for entrance in project.entrances}
    vehicles = {vehicle.name: vehicle for vehicle in project.vehicles}
    for reader in readers:
        if reader.kind == "entrances":
            entrances |= {e.name: e for e in short_lists.read_entrances(reader, unit, floors)}
        elif reader.kind == "vehicles":
            vehicles |= {v.name: v for v in short_lists.read_vehicles(reader, unit)}
    return entrances, vehicles


def _department_list(
    readers: list[Reader], options: ImportOptions, site: Project | None = None
) -> DepartmentList:
    """All department lists as one, in the unit of the site or else of the first that has any."""
    is_name = set(_labels_elsewhere(readers)).__contains__
    listed = DepartmentList((site and site.unit) or options.unit, site.floors if site else ())
    for reader in sorted(readers, key=lambda reader: reader.kind != "floors"):
        if reader.kind == "floors" and not site:
            listed.floors = tuple(short_lists.read_floors(reader, listed.unit))
        elif reader.kind == "departments":
            read_departments(reader, listed, is_name)
    return listed


def _labels_elsewhere(readers: list[Reader]) -> Iterator[str]:
    """The names that flows use. They are departments even where their sizes look like totals."""
    for reader in (reader for reader in readers if reader.kind in _TRAFFIC):
        ends = reader.columns("to", "step")  # "Total" is a name only where a flow has an end.
        for column, row in product(reader.columns("name", "from", "to", "step"), reader.table.body):
            label = reader.text(row, column)
            if label and (not is_total_word(label) or any(reader.text(row, end) for end in ends)):
                yield label


def _traffic(
    readers: list[Reader], roster: Roster, vehicles: dict[str, Vehicle], notices: list[Caveat]
) -> TrafficRead:
    traffic = TrafficRead(says_vehicles=any(reader.columns("vehicle") for reader in readers))
    volumes = [reader for reader in readers if reader.kind == "volumes"]
    if volumes and not any(reader.kind in ("routings", "products") for reader in readers):
        raise volumes[0].error("volumes need the products' routes; add a table of products")
    for reader in readers:
        if reader.kind == "scenarios":
            traffic.weights |= short_lists.read_weights(reader)
        elif reader.kind == "products":
            read_products(reader, roster, volumes, traffic)
        elif reader.kind == "closeness":
            read_closeness(reader, roster, traffic)
        elif reader.kind == "routings":
            traffic.moved += read_routed_flows(reader, roster, volumes)
        elif reader.kind == "flows":
            traffic.moved += read_flows(reader, roster)
    if traffic.rated:
        notices.append(Caveat("Ratings are direct flows: measured between centres, not by aisle"))
        notices += _share_of_ratings(traffic, vehicles)
    return traffic


def _share_of_ratings(traffic: TrafficRead, vehicles: dict[str, Vehicle]) -> Iterator[Caveat]:
    rates = {name: vehicle.cost_per_length for name, vehicle in vehicles.items()}
    of_moves = math.fsum(flow.weight * rates.get(flow.vehicle or "", 1) for flow in traffic.moved)
    of_ratings = math.fsum(flow.weight for flow in traffic.rated)
    if of_moves and of_ratings:
        share = of_ratings / (of_moves + of_ratings)
        text = f"The ratings add {counted(len(traffic.rated), 'flow')}, {share:.1%} of all traffic"
        what = "their weights" if traffic.has_letters else "their weights, the numbers in the file,"
        if share < _FAINT_SHARE:
            text += f"; raise {what} to give them a say"
        elif share > 1 - _FAINT_SHARE:
            text += f"; lower {what} to give the flows a say"
        yield Caveat(text, "weights" if traffic.has_letters else None)


def _unread_tables(sources: Sequence[Source]) -> Iterator[Caveat]:
    read = {source.table.key: source.table for source in sources}
    unread: dict[str, dict[str, Table]] = defaultdict(dict)
    for table in (table for source in sources for table in source.others):
        if table.key not in read:
            unread[table.sheet.file][f"[{table.title}]"] = table
    for file, tables in unread.items():
        own = [table for (name, _), table in read.items() if name == file]
        setting = choosing_between([*own, *tables.values()])[0]
        yield Caveat(f"{file}: other tables, not read: {some(tables)}", setting)


def _name_notices(roster: Roster, listed: list[str]) -> Iterator[Caveat]:
    if roster.respelt:
        matches = some(f"{label!r} as {group[0]!r}" for label, group in roster.respelt.items())
        yield Caveat(f"Read in another spelling: {matches}")
    if shared := some(map(repr, roster.shared)):
        yield Caveat(f"Flows are shared evenly among the copies of {shared}")
    if roster.added and roster.entrances:
        names, gates = (some(map(repr, each)) for each in (roster.added, roster.entrances))
        text = f"Read as departments, since the entrances are {gates}: {names}"
        yield Caveat(text, "entrance_list")
    alike = defaultdict(list)
    for name in listed + roster.added:
        alike[plain(name).replace(" ", "")].append(repr(name))
    if twins := [" and ".join(names) for names in alike.values() if len(names) > 1]:
        yield Caveat(f"Names that look alike are kept apart: {some(twins)}")


def _unlisted(
    names: list[str], listed: list[Department], options: ImportOptions, notices: list[Caveat]
) -> list[Department]:
    areas = [d.block_area for d in listed if d.block_area]
    area = options.default_area or (median(areas) if areas else DEFAULT_AREA)
    if names:
        text = f"No size is given for {some(map(repr, names))}; each has an area of {area:g}"
        notices.append(Caveat(text, "default_area"))
    return [Department(name, area=area) for name in names]


def _blank_project(listed: DepartmentList, notices: list[Caveat]) -> Project:
    if all(department.block_area for department in listed.departments):
        return Project(facility=NO_FLOOR, departments=())
    heights = [rect.height for rect in listed.places.values()]
    pitch = heights[0] if heights else 1
    count = 1 + round(max((rect.y for rect in listed.places.values()), default=0) / pitch)
    text = f"Some departments have only a length, so they go in {counted(count, 'row')}"
    notices.append(Caveat(text))
    return Project(rows=Rows(count, pitch), metric="horizontal", departments=())
