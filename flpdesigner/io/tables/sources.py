"""Which table of a file holds what."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import get_args

from flpdesigner.io.tables.cells import column_number, possible_values, text_of
from flpdesigner.io.tables.finding.block import Block
from flpdesigner.io.tables.finding.blocks import arranged, find_blocks
from flpdesigner.io.tables.guessing.departments import department_roles, headed_roles
from flpdesigner.io.tables.guessing.flows import holds_ratings, pair_roles
from flpdesigner.io.tables.guessing.routings import routing_roles
from flpdesigner.io.tables.options import ChoiceNeeded, Kind, Setting, some
from flpdesigner.io.tables.roles import Roles, with_choices
from flpdesigner.io.tables.setting_names import setting_named
from flpdesigner.io.tables.sheets import Sheet
from flpdesigner.io.tables.table import Table, make_table
from flpdesigner.io.tables.words import header_word, meanings, means
from flpdesigner.model import InputError, Project
from flpdesigner.model.errors import did_you_mean

KINDS: tuple[Kind, ...] = get_args(Kind)

_SHEET_WORDS: dict[Kind, tuple[str, ...]] = {
    "departments": ("name", "area"),
    "flows": ("amount", "from"),
    "closeness": ("rating",),
    "routings": ("route", "product"),
    "entrances": ("entrance",),
    "vehicles": ("vehicle",),
    "settings": ("setting",),
}
# The short lists: the word over their names, the roles that they need, and the others.
_SHORT_LISTS: dict[Kind, tuple[str, tuple[str, ...], tuple[str, ...]]] = {
    "entrances": ("entrance", ("x", "y"), ("unit",)),
    "vehicles": ("vehicle", ("speed", "cost_per_hour"), ("handling",)),
}
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")


@dataclass(frozen=True)
class Source:
    """A table to import, with the roles that the planner chose for some of its columns."""

    kind: Kind
    table: Table
    chosen: Roles = field(default_factory=dict)
    others: tuple[Table, ...] = ()  # The rest of its file.

    @cached_property
    def roles(self) -> Roles:
        return with_choices(guess_roles(self.kind, self.table), self.chosen)

    @property
    def is_empty_list(self) -> bool:
        """A header of flows with nothing under it, as a project without flows exports."""
        return self.kind == "flows" and not self.table.body and _heads_pairs(self.table)

    def column(self, name: str) -> int | None:
        """The column with this header or, failing that, this letter."""
        headers, sheet = self.table.headers, self.table.sheet
        for names in (headers, {column: sheet.column_label(column) for column in headers}):
            for column, text in names.items():
                if text.casefold() == name.strip().casefold():
                    return column
        return None


def guess_roles(kind: Kind, table: Table) -> Roles:
    if kind == "departments":
        return department_roles(table)
    if kind == "routings":
        return routing_roles(table)
    if kind == "settings":
        return dict(zip(table.columns, ("name", "value"), strict=False))
    if kind in _SHORT_LISTS:
        subject, needed, others = _SHORT_LISTS[kind]
        return headed_roles(table, subject, *needed, *others)
    return pair_roles(table, "amount" if kind == "flows" else "rating")


def find_tables(sheets: Iterable[Sheet]) -> list[Table]:
    return [make_table(block) for sheet in sheets for block in find_blocks(sheet)]


def guess_kind(table: Table) -> Kind | None:
    """What the table plainly holds; None if only the planner can say."""
    if not table.body:
        return "flows" if _heads_pairs(table) else None
    if short := _short_kind(table):
        return short
    pairs = pair_roles(table, "rating")
    values = [column for column, role in pairs.items() if role in ("chart", "rating")]
    ends = [table.headers[column] for column, role in pairs.items() if role in ("from", "to")]
    is_list = len(ends) == 2 and any(means(end, "from", "to") for end in ends)
    rated = holds_ratings(table, values)
    if table.block.chart_corner or table.block.diagonal or is_list or (rated and len(ends) == 2):
        cells = {cell for column in values for cell in table.sample(column)}
        if not cells and not is_list:
            return None
        negative = any(value < 0 for cell in cells for value in possible_values(cell))
        named = means(table.sheet.name, "rating") or (
            is_list and any(means(table.headers[column], "rating") for column in values)
        )
        return "closeness" if rated or negative or named else "flows"
    headers = table.headers
    if sum(means(header, "step", "route") for header in headers.values()):
        roles = routing_roles(table)
        if {"step", "route"} & set(roles.values()) and not _has_named_sizes(table):
            return "routings"
    return "departments" if _has_named_sizes(table) else None


def _heads_pairs(table: Table) -> bool:
    return {"from", "to"} <= set(map(header_word, table.headers.values()))


def _short_kind(table: Table) -> Kind | None:
    if table.block.chart_corner or _heads_pairs(table):
        return None
    if list(map(header_word, table.headers.values())) == ["setting", "amount"]:  # Setting, Value.
        labels = map(text_of, table.sample(table.columns[0]))
        return "settings" if any(map(setting_named, labels)) else None
    for kind, (subject, needed, _) in _SHORT_LISTS.items():
        roles = guess_roles(kind, table)
        titles = [table.headers[column] for column, role in roles.items() if role == "name"]
        is_headed = any(header_word(title) == subject for title in (*titles, table.sheet.name))
        if is_headed and {"name", *needed} <= set(roles.values()):
            return kind
    return None


def companions(sources: Sequence[Source]) -> list[Source]:
    """The entrances, vehicles and settings that lie in the same files, and were not given."""
    found: dict[Kind, Source] = {}
    for source in sources:
        for table in source.others:
            kind = _short_kind(table) if table.body and not table.sheet.hidden else None
            if kind and (kind != "settings" or source.kind == "departments"):
                found.setdefault(kind, Source(kind, table))
    return [s for kind, s in found.items() if all(source.kind != kind for source in sources)]


def _has_named_sizes(table: Table) -> bool:
    roles = department_roles(table)
    return "name" in roles.values() and any(
        role == "size" or meanings(table.headers[column]) or table.measure(column)
        for column, role in roles.items()
        if role in ("area", "total_area", "width", "size", "row_length")
    )


def choose_source(
    kind: Kind,
    sheets: Sequence[Sheet],
    sheet: str | None = None,
    header_line: int | None = None,
    cells: str | None = None,
) -> Source:
    """The table of this kind among the sheets of one file. `cells` is a range such as `B2:F9`."""
    tables = find_tables(sheets)
    wanted = tables if sheet is None else _on_sheet(tables, sheets, sheet)
    if cells:
        wanted = _in_range(cells, wanted, sheets)
    if header_line:
        wanted = [t for t in wanted if header_line - 1 in (t.block.origin or t.block).rows]
    if not wanted:
        where = f" in {cells}" if cells else f" at row {header_line}" if header_line else ""
        raise InputError(f"{sheets[0].file if sheets else 'the workbook'} holds no table{where}")
    candidates = likeliest(kind, wanted)
    if len(candidates) > 1:
        raise ChoiceNeeded(
            f"{sheets[0].file} has several tables that could be the {kind}: "
            + some(f"[{table.title}]" for table in candidates),
            *choosing_between(candidates),
        )
    (table,) = candidates
    return among(tables, kind, table if header_line is None else with_header(table, header_line))


def among(tables: Sequence[Table], kind: Kind, table: Table) -> Source:
    """The table, with the rest of its file."""
    return Source(kind, table, others=tuple(t for t in tables if t.title != table.title))


def choosing_between(tables: Sequence[Table]) -> list[Setting]:
    """The settings that tell these tables of one file apart."""
    names = [table.sheet.name for table in tables]
    settings: list[Setting] = ["sheet"] if len(set(names)) > 1 else []
    return settings if len(set(names)) == len(names) > 1 else [*settings, "cells"]


def with_header(table: Table, line: int) -> Table:
    """A list that runs across has no header row, so to name one is to read it as it lies."""
    block = table.block
    return make_table(block.origin if block.origin and table.sheet.turned else block, line)


def _in_range(cells: str, tables: list[Table], sheets: Sequence[Sheet]) -> list[Table]:
    span = cells.strip().upper().replace("$", "")
    if found := [table for table in tables if table.block.span == span]:
        return found
    if not (match := _RANGE.fullmatch(span)):
        raise InputError(f"the cells must be a range such as B2:F9, not {cells!r}")
    names, blocks = {table.sheet.name for table in tables}, []
    for sheet in (sheet for sheet in sheets if sheet.name in names):
        rows = range(max(int(match[2]) - 1, 0), min(int(match[4]), len(sheet.rows)))
        right = min(column_number(match[3]) + 1, len(sheet.rows[0]))
        block = Block(sheet, tuple(rows), tuple(range(column_number(match[1]), right))).trimmed()
        blocks += arranged(block) if block.rows else []
    return list(map(make_table, blocks))


def first_of_each_kind(tables: Sequence[Table], held: Sequence[Source]) -> list[tuple[Kind, Table]]:
    """What to offer of a file: at least one table, and one that is not yet `held` if it can be."""
    taken = {(source.table.sheet.file, source.table.title) for source in held}
    tables = [table for table in tables if (table.sheet.file, table.title) not in taken] or tables
    kinds = {table: guess_kind(table) for table in tables if table.body}
    found = [
        (kind, likeliest(kind, alike)[0])
        for kind in KINDS
        if (alike := [table for table in tables if kinds.get(table) == kind])
    ]
    largest = max(tables, key=lambda table: len(table.body) * len(table.columns))
    if len(pair_roles(largest, "amount")) > 2:
        return found or [("flows", largest)]
    return found or [("departments", largest)]


def belong_to(project: Project, sources: Sequence[Source]) -> bool:
    """Whether the project is still empty, or most of the tables' names are its own."""
    known = {name.casefold() for name in (*project.names, *project.entrance_points)}
    named = {
        text_of(cell).casefold()
        for source in sources
        for column, role in source.roles.items()
        if role in ("name", "from", "step") and source.kind not in (*_SHORT_LISTS, "settings")
        for cell in source.table.sample(column)
    }
    return not (project.names and named) or 2 * len(named & known) > len(named)


def likeliest(kind: Kind, tables: Sequence[Table]) -> list[Table]:
    """The tables that fit the kind best: by content, then by being visible, then by sheet name."""
    if len(tables) == 1:
        return list(tables)

    def fit(table: Table) -> tuple[bool, ...]:
        guess = guess_kind(table)
        numbers_as_ratings = (kind, guess) == ("closeness", "flows")
        return (
            guess == kind,
            guess is None or numbers_as_ratings,
            guess not in _SHORT_LISTS and guess != "settings",
            len(table.body) > 1 and len(table.columns) > 1,
            guess == kind or len(set(guess_roles(kind, table).values())) > 1,
            not table.sheet.hidden,
            means(table.sheet.name, *_SHEET_WORDS[kind]),
        )

    fits = [fit(table) for table in tables]
    best = max(fits)
    return [table for table, own in zip(tables, fits, strict=True) if own == best]


def _on_sheet(tables: list[Table], sheets: Sequence[Sheet], name: str) -> list[Table]:
    names = [sheet.name for sheet in sheets]
    if not any(names):
        return tables
    folded = name.strip().casefold()
    if folded not in (known.strip().casefold() for known in names):
        raise ChoiceNeeded(
            f"{sheets[0].file} has no sheet {name!r}{did_you_mean(name, names)}; "
            f"it has {some(map(repr, names), 12)}",
            "sheet",
        )
    return [table for table in tables if table.sheet.name.strip().casefold() == folded]
