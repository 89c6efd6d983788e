"""Which table of a file holds what."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import get_args

from flpdesigner.io.tables.cells import column_number, text_of
from flpdesigner.io.tables.evidence import EVIDENCE, IGNORE, REPEATED_ROLES, Roles
from flpdesigner.io.tables.finding.block import Block
from flpdesigner.io.tables.finding.blocks import arranged, find_blocks
from flpdesigner.io.tables.grid import Sheet
from flpdesigner.io.tables.guessing.columns import SURE
from flpdesigner.io.tables.guessing.forms import Guesses, guess_roles
from flpdesigner.io.tables.guessing.kinds import guess_kind, likely_roles
from flpdesigner.io.tables.options import ChoiceNeeded, Kind, Setting, some
from flpdesigner.io.tables.table import Table, make_table
from flpdesigner.io.tables.words import means
from flpdesigner.model import InputError, Project
from flpdesigner.model.errors import did_you_mean

KINDS: tuple[Kind, ...] = get_args(Kind)

_SHORT_LISTS = {"entrances", "vehicles", "scenarios", "floors", "settings"}
_VOLUMES = {"quantity", "scenario_volume"}
_BESIDE_VOLUMES = {"batch", "scenario", "scenario_volume"}
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")


@dataclass(frozen=True)
class Source:
    """A table to import, with the roles that the planner chose for some of its columns."""

    kind: Kind
    table: Table
    chosen: Roles = field(default_factory=dict)
    others: tuple[Table, ...] = ()  # The rest of its file.

    @cached_property
    def guesses(self) -> Guesses:
        """The roles of the other columns. One that is chosen for a column leaves the others."""
        taken = set(self.chosen.values()) - REPEATED_ROLES
        taken |= {"scenario_volume"} if "quantity" in taken and self.kind == "routings" else set()
        guesses = guess_roles(self.kind, self.table, self.chosen).items()
        return {c: each for c, each in guesses if c not in self.chosen and each.role not in taken}

    @cached_property
    def roles(self) -> Roles:
        roles = {column: guess.role for column, guess in self.guesses.items()} | self.chosen
        return {column: role for column, role in sorted(roles.items()) if role != IGNORE}

    @property
    def is_empty_list(self) -> bool:
        """Whether it is a header of flows alone, as a project without flows exports."""
        return self.kind == "flows" and not self.table.body and guess_kind(self.table) == "flows"

    def column(self, name: str) -> int | None:
        """The column with this header or, failing that, this letter."""
        headers, sheet = self.table.headers, self.table.sheet
        for names in (headers, {column: sheet.column_label(column) for column in headers}):
            for column, text in names.items():
                if text.casefold() == name.strip().casefold():
                    return column
        return None


def find_tables(sheets: Iterable[Sheet]) -> list[Table]:
    return [make_table(block) for sheet in sheets for block in find_blocks(sheet)]


def companions(sources: Sequence[Source]) -> list[Source]:
    """The tables of the same files that belong with those given, such as vehicles or volumes."""
    given = {source.kind for source in sources}
    listing = {table for s in sources if s.kind == "departments" for table in s.others}
    others = dict.fromkeys(t for s in sources for t in s.others if t.body and not t.sheet.hidden)
    read = {source.table.key for source in sources}
    kinds = {t: guess_kind(t) for t in others if t.key not in read}
    wanted = _SHORT_LISTS - {"settings", "floors"}
    if any(kinds.get(table) == "settings" for table in listing):  # It is our own export.
        is_whole = "flows" in given and "routings" not in given
        wanted = _SHORT_LISTS | ({"products"} if is_whole else set())
    found = _one_of_each(kinds, wanted - given, sources)
    return [source for source in found if source.kind not in given]


def _one_of_each(
    kinds: dict[Table, Kind | None], wanted: Container[str], held: Sequence[Source]
) -> list[Source]:
    """The likeliest table of each wanted kind, and the volumes that go with any routings."""
    alike = {kind: [table for table in kinds if kinds[table] == kind] for kind in KINDS}
    found = [Source(k, likeliest(k, alike[k])[0]) for k in KINDS if alike[k] and k in wanted]
    rest = [table for table, kind in kinds.items() if kind in ("volumes", "departments", None)]
    return [*found, *_adding_to([*held, *found], rest)]


def _adding_to(sources: Sequence[Source], tables: Sequence[Table]) -> Iterator[Source]:
    """The tables that name the routings' products, and give volumes or loads that those do not."""
    routed = [source for source in sources if source.kind in ("routings", "products")]
    said = {g.role for s in routed for g in s.guesses.values() if g.score >= SURE}
    said = said.union(*(source.chosen.values() for source in routed))
    products = _labels(routed, "product")
    for table in sorted(tables, key=lambda table: not means(table.sheet.name, "amount")):
        roles, source = likely_roles("volumes", table), Source("volumes", table)
        is_new = (roles & _VOLUMES and not said & _VOLUMES) or (roles & _BESIDE_VOLUMES) - said
        if is_new and products & _labels([source], "product"):
            said |= roles
            yield source


def _labels(sources: Iterable[Source], *roles: str) -> set[str]:
    columns = (s.table.sample(c) for s in sources for c, role in s.roles.items() if role in roles)
    return {text_of(cell).casefold() for cells in columns for cell in cells}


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
        titles = some(f"[{table.title}]" for table in candidates)
        text = f"{sheets[0].file} has several tables that could be the {kind}: {titles}"
        raise ChoiceNeeded(text, *choosing_between(candidates))
    (table,) = candidates
    return among(tables, kind, table if header_line is None else with_header(table, header_line))


def among(tables: Sequence[Table], kind: Kind, table: Table) -> Source:
    """Make a source of the table, which knows the other tables of its file."""
    return Source(kind, table, others=tuple(t for t in tables if t.title != table.title))


def choosing_between(tables: Sequence[Table]) -> list[Setting]:
    """The settings that tell these tables of one file apart."""
    names = [table.sheet.name for table in tables]
    settings: list[Setting] = ["sheet"] if len(set(names)) > 1 else []
    return settings if len(set(names)) == len(names) > 1 else [*settings, "cells"]


def with_header(table: Table, line: int) -> Table:
    """The table with its header in this line. A list that ran across is then read as it lies."""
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
    taken = {source.table.key for source in held}
    tables = [table for table in tables if table.key not in taken] or tables
    kinds = {table: guess_kind(table) for table in tables if table.body}
    if found := _one_of_each(kinds, set(KINDS) - {"volumes"}, held):
        return [(source.kind, source.table) for source in found]
    largest = max(tables, key=lambda table: len(table.body) * len(table.columns))
    is_paired = len(guess_roles("flows", largest, {})) > 2
    return [(kinds.get(largest) or ("flows" if is_paired else "departments"), largest)]


def belong_to(project: Project, sources: Sequence[Source]) -> bool:
    """Whether the project is still empty, or most of the tables' names are its own."""
    known = {name.casefold() for name in (*project.names, *project.entrance_points)}
    named = _labels((s for s in sources if s.kind not in _SHORT_LISTS), "name", "from", "step")
    return not (project.names and named) or 2 * len(named & known) > len(named)


def likeliest(kind: Kind, tables: Sequence[Table]) -> list[Table]:
    """The tables that fit the kind best: by content, then by being visible, then by sheet name."""
    if len(tables) == 1:
        return list(tables)

    def fit(table: Table) -> tuple[bool, ...]:
        guess = guess_kind(table)
        numbers_as_ratings = (kind, guess) == ("closeness", "flows")
        return (
            guess == kind or {guess, kind} == {"routings", "products"},
            guess is None or numbers_as_ratings,
            guess not in _SHORT_LISTS,
            len(table.body) > 1 and len(table.columns) > 1,
            guess == kind or len(set(Source(kind, table).roles.values())) > 1,
            guess == "departments" and kind == "flows",  # A file may hold no flows at all.
            not table.sheet.hidden,
            means(table.sheet.name, *EVIDENCE["sheets"].get(kind, ())),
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
        text = f"{sheets[0].file} has no sheet {name!r}{did_you_mean(name, names)}"
        raise ChoiceNeeded(f"{text}; it has {some(map(repr, names), 12)}", "sheet")
    return [table for table in tables if table.sheet.name.strip().casefold() == folded]
