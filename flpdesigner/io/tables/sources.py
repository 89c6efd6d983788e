"""Which table of a file holds what."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import get_args

from flpdesigner.io.tables.blocks import find_blocks
from flpdesigner.io.tables.cells import column_letters, possible_values
from flpdesigner.io.tables.guess_departments import department_roles
from flpdesigner.io.tables.guess_flows import holds_ratings, pair_roles, routing_roles
from flpdesigner.io.tables.options import ChoiceNeeded, Kind, some
from flpdesigner.io.tables.roles import Roles, with_choices
from flpdesigner.io.tables.sheets import Sheet
from flpdesigner.io.tables.table import Table, make_table
from flpdesigner.io.tables.words import meanings, means
from flpdesigner.model import InputError
from flpdesigner.model.errors import did_you_mean

KINDS: tuple[Kind, ...] = get_args(Kind)

_SHEET_WORDS: dict[Kind, tuple[str, ...]] = {
    "departments": ("name", "area"),
    "flows": ("amount", "from"),
    "closeness": ("rating",),
    "routings": ("route", "product"),
}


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

    def column(self, name: str) -> int | None:
        """The column with this header or, failing that, this letter."""
        headers = self.table.headers
        for names in (headers, {column: column_letters(column) for column in headers}):
            for column, text in names.items():
                if text.casefold() == name.strip().casefold():
                    return column
        return None


def guess_roles(kind: Kind, table: Table) -> Roles:
    if kind == "departments":
        return department_roles(table)
    if kind == "routings":
        return routing_roles(table)
    return pair_roles(table, "amount" if kind == "flows" else "rating")


def find_tables(sheets: Iterable[Sheet]) -> list[Table]:
    return [make_table(block) for sheet in sheets for block in find_blocks(sheet)]


def guess_kind(table: Table) -> Kind | None:
    """What the table plainly holds; None if only the planner can say."""
    if not table.body:
        return None
    pairs = pair_roles(table, "rating")
    values = [column for column, role in pairs.items() if role in ("chart", "rating")]
    ends = [table.headers[column] for column, role in pairs.items() if role in ("from", "to")]
    is_list = len(ends) == 2 and any(means(end, "from", "to") for end in ends)
    rated = holds_ratings(table, values)
    if table.block.chart_corner or is_list or (rated and len(ends) == 2):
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


def _has_named_sizes(table: Table) -> bool:
    roles = department_roles(table)
    return "name" in roles.values() and any(
        role == "size" or meanings(table.headers[column]) or table.measure(column)
        for column, role in roles.items()
        if role in ("area", "total_area", "width", "size", "row_length")
    )


def choose_source(
    kind: Kind, sheets: Sequence[Sheet], sheet: str | None = None, header_line: int | None = None
) -> Source:
    """The table of this kind among the sheets of one file."""
    tables = find_tables(sheets)
    wanted = tables if sheet is None else _on_sheet(tables, sheets, sheet)
    if header_line:
        wanted = [table for table in wanted if header_line - 1 in table.block.rows]
    if not wanted:
        where = f" at row {header_line}" if header_line else ""
        raise InputError(f"{sheets[0].file if sheets else 'the workbook'} holds no table{where}")
    candidates = likeliest(kind, wanted)
    if len(candidates) > 1:
        several_sheets = len({table.sheet for table in candidates}) > 1
        raise ChoiceNeeded(
            f"{sheets[0].file} has several tables that could be the {kind}: "
            + some(f"[{table.title}]" for table in candidates),
            "sheet" if several_sheets else "header_row",
        )
    (table,) = candidates
    others = tuple(other for other in tables if other is not table)
    table = table if header_line is None else make_table(table.block, header_line)
    return Source(kind, table, others=others)


def first_of_each_kind(tables: Sequence[Table], held: Sequence[Source]) -> list[tuple[Kind, Table]]:
    """What to offer of a file: at least one table, and one that is not yet `held` if it can be."""
    taken = {(source.table.sheet.file, source.table.title) for source in held}
    tables = [table for table in tables if (table.sheet.file, table.title) not in taken] or tables
    kinds = {table: guess_kind(table) for table in tables}
    found = [
        (kind, likeliest(kind, alike)[0])
        for kind in KINDS
        if (alike := [table for table in tables if kinds[table] == kind])
    ]
    largest = max(tables, key=lambda table: len(table.body) * len(table.columns))
    if len(pair_roles(largest, "amount")) > 2:
        return found or [("flows", largest)]
    return found or [("departments", largest)]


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
