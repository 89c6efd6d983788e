"""From tables to a project. Nothing is changed in place, so a failed import changes nothing."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

from flpdesigner.io.tables.closeness import read_closeness
from flpdesigner.io.tables.departments import DepartmentList, read_departments
from flpdesigner.io.tables.flows import read_flows
from flpdesigner.io.tables.options import ImportOptions, Notice, counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.roster import Roster
from flpdesigner.io.tables.routings import read_routings
from flpdesigner.io.tables.site import has_site, with_site
from flpdesigner.io.tables.sources import Source
from flpdesigner.io.tables.words import is_total_word, plain
from flpdesigner.model import Department, Facility, Flow, InputError, Project, Rows, Rule
from flpdesigner.model.parts import Unit

DEFAULT_AREA = 100  # For departments that only flows name, when no other gives a hint.
_GAP_SHARE = 0.5  # Of a typical department's side: clearly apart, yet easy to fit.
_FAINT_SHARE = 0.02  # Ratings that weigh less than this beside the flows hardly move anything.


class Imported(NamedTuple):
    project: Project
    notices: list[Notice]


def import_sources(
    sources: Sequence[Source], options: ImportOptions, into: Project | None = None
) -> Imported:
    """A new project, or `into` with the departments and flows of the same names replaced."""
    notices: list[Notice] = []
    readers = [Reader(source, options, notices) for source in sources]
    keeps_site = into is not None and has_site(into)
    listed = _department_list(readers, (into.unit if into and keeps_site else None) or options.unit)
    departments = {d.name: d for d in into.departments} if into else {}
    groups = {name: (name,) for name in departments} | listed.groups
    departments |= {d.name: _updated(departments.get(d.name), d) for d in listed.departments}
    roster = Roster(groups, list(departments), accepts_new=options.add_missing or not departments)
    moved, rated, apart = _traffic(readers, roster, notices)
    for reader in readers:
        reader.note_unread()
    notices += _unread_tables(sources)
    notices += _name_notices(roster, [d.name for d in listed.departments])
    everyone = [*departments.values()]
    everyone += _unlisted(roster.added, everyone, options, notices)
    if not everyone:
        raise InputError(f"{sources[0].table.sheet.place()}: no departments were found")
    base = into or _blank_project(listed, notices)
    project = replace(
        base,
        name=base.name or ("" if base.departments else Path(sources[0].table.sheet.file).stem),
        unit=listed.unit or base.unit,
        departments=tuple(everyone),
        flows=_merged(base.flows, moved, rated, notices),
        rules=_with_apart_rules(base, everyone, apart, options, notices),
    )
    return Imported(with_site(project, listed.places, options, keeps_site, notices), notices)


def summary(project: Project) -> str:
    """`4 departments (380 m²), 6 flows (1,200 in all), floor 24 × 20 m`."""
    area = math.fsum(department.block_area for department in project.departments)
    amount = math.fsum(flow.amount for flow in project.flows)
    squared = f" {project.unit}²" if project.unit else ""
    parts = [
        f"{counted(len(project.departments), 'department')} (area {area:,.10g}{squared})",
        f"{counted(len(project.flows), 'flow')} ({amount:,.10g} in all)",
    ]
    for items, noun in ((project.rules, "rule"), (project.occupied, "occupied region")):
        if items:
            parts.append(counted(len(items), noun))
    if floor := project.facility:
        parts.append(f"floor {floor.width:g} × {floor.height:g} {project.unit or ''}".strip())
    return ", ".join(parts)


def _department_list(readers: list[Reader], unit: Unit | None) -> DepartmentList:
    """All department lists as one, in the unit of the first that has any."""
    is_name = _labels_elsewhere(readers).__contains__
    merged = DepartmentList([], {}, {}, unit)
    for reader in readers:
        if reader.kind == "departments":
            found = read_departments(reader, merged.unit, is_name)
            if twice := [d.name for d in found.departments if d.name in merged.groups]:
                raise reader.error(f"already in another list: {some(map(repr, twice))}")
            merged = DepartmentList(
                merged.departments + found.departments,
                merged.places | found.places,
                merged.groups | found.groups,
                found.unit,
            )
    return merged


def _labels_elsewhere(readers: list[Reader]) -> set[str]:
    """Names that flows use are departments, even where their sizes look like totals."""
    return {
        label
        for reader in readers
        if reader.kind != "departments"
        for column in reader.columns("name", "from", "to", "step")
        for row in reader.table.body
        if (label := reader.text(row, column))
        and (reader.roles[column] in ("to", "step") or not is_total_word(label))
    }


def _updated(old: Department | None, new: Department) -> Department:
    """A department imported again keeps what the table does not say; its pin, if its size stays."""
    if old is None:
        return new
    same_size = (new.area, new.width, new.height) == (old.area, old.width, old.height)
    keys = ["colour", "max_aspect", "min_aspect", "min_side", *(["fixed"] if same_size else [])]
    kept = {key: getattr(old, key) for key in keys if getattr(new, key) is None}
    return replace(new, rotatable=new.rotatable and old.rotatable, **kept)


def _traffic(
    readers: list[Reader], roster: Roster, notices: list[Notice]
) -> tuple[list[Flow], list[Flow], list[tuple[str, str]]]:
    """The flows of things moved, the flows that stand for ratings, and the pairs to keep apart."""
    moved: list[Flow] = []
    rated: list[Flow] = []
    apart: list[tuple[str, str]] = []
    for reader in readers:
        before = len(moved) + len(rated) + len(apart)
        if reader.kind == "flows":
            moved += read_flows(reader, roster)
        elif reader.kind == "routings":
            moved += read_routings(reader, roster)
        elif reader.kind == "closeness":
            closeness = read_closeness(reader, roster)
            rated += closeness.flows
            apart += closeness.apart
        if reader.kind != "departments" and before == len(moved) + len(rated) + len(apart):
            reader.note("it gives no flows")
    of_moves, of_ratings = (math.fsum(flow.weight for flow in flows) for flows in (moved, rated))
    if of_moves and of_ratings:
        share = of_ratings / (of_moves + of_ratings)
        advice = "; raise their weights to give them a say" if share < _FAINT_SHARE else ""
        text = f"The ratings add {counted(len(rated), 'flow')}, {share:.1%} of all traffic{advice}"
        notices.append(Notice(text, "weights"))
    return moved, rated, apart


def _unread_tables(sources: Sequence[Source]) -> Iterator[Notice]:
    read = {(source.table.sheet.file, source.table.title) for source in sources}
    unread: dict[str, dict[str, None]] = defaultdict(dict)
    for table in (table for source in sources for table in source.others):
        if (table.sheet.file, table.title) not in read:
            unread[table.sheet.file][f"[{table.title}]"] = None
    for file, titles in unread.items():
        yield Notice(f"{file}: other tables, not read: {some(titles)}", "sheet")


def _name_notices(roster: Roster, listed: list[str]) -> Iterator[Notice]:
    if roster.respelt:
        matches = some(f"{label!r} as {group[0]!r}" for label, group in roster.respelt.items())
        yield Notice(f"Read in another letter case: {matches}")
    if roster.shared:
        yield Notice(
            f"Flows are shared evenly among the copies of {some(map(repr, roster.shared))}"
        )
    alike = defaultdict(list)
    for name in listed + roster.added:
        alike[plain(name).replace(" ", "")].append(repr(name))
    if twins := [" and ".join(names) for names in alike.values() if len(names) > 1]:
        yield Notice(f"Names that look alike are kept apart: {some(twins)}")


def _unlisted(
    names: list[str], listed: list[Department], options: ImportOptions, notices: list[Notice]
) -> list[Department]:
    areas = [d.block_area for d in listed if d.block_area]
    area = options.default_area or (median(areas) if areas else DEFAULT_AREA)
    if names:
        text = f"No size is given for {some(map(repr, names))}; each has an area of {area:g}"
        notices.append(Notice(text, "default_area"))
    return [Department(name, area=area) for name in names]


def _blank_project(listed: DepartmentList, notices: list[Notice]) -> Project:
    if all(department.block_area for department in listed.departments):
        return Project(facility=Facility(1, 1), departments=())
    heights = [rect.height for rect in listed.places.values()]
    pitch = heights[0] if heights else 1
    count = 1 + round(max((rect.y for rect in listed.places.values()), default=0) / pitch)
    notices.append(
        Notice(f"Some departments have only a length, so they go in {counted(count, 'row')}")
    )
    return Project(rows=Rows(count, pitch), metric="horizontal", departments=())


def _merged(
    old: Sequence[Flow], moved: list[Flow], rated: list[Flow], notices: list[Notice]
) -> tuple[Flow, ...]:
    """New figures replace those of the same pair. Ratings come on top, though never twice."""
    if not old:
        return (*moved, *rated)
    pairs, repeats = {(flow.source, flow.target) for flow in moved}, set(rated)
    kept = [flow for flow in old if (flow.source, flow.target) not in pairs and flow not in repeats]
    if len(kept) < len(old):
        notices.append(Notice(f"{counted(len(old) - len(kept), 'flow')} of the project replaced"))
    return (*kept, *moved, *rated)


def _with_apart_rules(
    project: Project,
    departments: list[Department],
    pairs: list[tuple[str, str]],
    options: ImportOptions,
    notices: list[Notice],
) -> tuple[Rule, ...]:
    if not pairs:
        return project.rules
    gap = options.gap
    if gap is None:
        side = median(math.sqrt(d.block_area) or d.row_length(1) for d in departments)
        gap = float(f"{_GAP_SHARE * side + project.clearance:.2g}")
    rules = {frozenset(pair): Rule("apart", *pair, gap=gap) for pair in pairs}
    notices.append(Notice(f"{counted(len(rules), 'keep-apart rule')} with a gap of {gap:g}", "gap"))
    kept = (r for r in project.rules if r.kind != "apart" or frozenset(r.names) not in rules)
    return (*kept, *rules.values())
