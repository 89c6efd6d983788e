"""Which table of a file holds what."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import get_args

from flpdesigner.io.tables.cells import column_number, is_words, possible_values, rating_of, text_of
from flpdesigner.io.tables.finding.block import Block
from flpdesigner.io.tables.finding.blocks import arranged, find_blocks
from flpdesigner.io.tables.guessing.columns import SURE, WEAK, holds_ratings, table_clues
from flpdesigner.io.tables.guessing.forms import Guesses, guess_roles
from flpdesigner.io.tables.options import ChoiceNeeded, Kind, Setting, some
from flpdesigner.io.tables.roles import IGNORE, REPEATED_ROLES, Roles
from flpdesigner.io.tables.setting_names import setting_named
from flpdesigner.io.tables.sheets import Sheet
from flpdesigner.io.tables.table import Table, make_table
from flpdesigner.io.tables.words import header_word, means
from flpdesigner.model import InputError, Project
from flpdesigner.model.errors import did_you_mean

KINDS: tuple[Kind, ...] = get_args(Kind)

_SHEET_WORDS: dict[Kind, tuple[str, ...]] = {
    "departments": ("name", "area"),
    "flows": ("amount", "from"),
    "closeness": ("rating",),
    "routings": ("route", "product"),
    "products": ("route", "product"),
    "volumes": ("amount", "quantity"),
}
# The short lists: the word over their names, and the roles that they need.
_SHORT_LISTS: dict[Kind, tuple[str, set[str]]] = {
    "entrances": ("entrance", {"name", "x", "y"}),
    "vehicles": ("vehicle", {"name", "speed", "cost_per_hour"}),
    "scenarios": ("scenario", {"name", "weight"}),
}
_VOLUMES = {"quantity", "scenario_volume"}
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
        return {
            c: guess for c, guess in guesses if c not in self.chosen and guess.role not in taken
        }

    @cached_property
    def roles(self) -> Roles:
        roles = {column: guess.role for column, guess in self.guesses.items()} | self.chosen
        return {column: role for column, role in sorted(roles.items()) if role != IGNORE}

    @property
    def is_empty_list(self) -> bool:
        """Whether it is a header of flows alone, as a project without flows exports."""
        return self.kind == "flows" and not self.table.body and _heads_pairs(self.table)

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


def _sure_roles(kind: Kind, table: Table) -> set[str]:
    """The roles that known headers or the table's form give, if it is of this kind."""
    return {role for role, score in guess_roles(kind, table, {}).values() if score > WEAK + 2}


def guess_kind(table: Table) -> Kind | None:
    """What the table plainly holds; None if only the planner can say."""
    if not table.body:
        return "flows" if _heads_pairs(table) else None
    if kind := _short_kind(table) or _pair_kind(table):
        return kind
    clues, roles = set().union(*table_clues(table).values()), _sure_roles("routings", table)
    is_sized = {"area", "total_area", "width", "size", "diameter", "row_length"}
    if is_sized & _sure_roles("departments", table) and "product" not in clues:
        return "departments"
    is_routed = clues & {"step", "route"} or {"product", "=name"} <= clues
    if is_routed and roles & {"step", "route"} and (clues & {"step", "route"} or "step" in roles):
        return "routings" if roles & {"unit_cost", "direct"} else "products"
    if "product" in clues and roles & {"batch", *_VOLUMES}:
        return "volumes"
    return "departments" if is_sized & _sure_roles("departments", table) else None


def _pair_kind(table: Table) -> Kind | None:
    """Whether a chart or a list of pairs holds flows or ratings."""
    pairs, block = guess_roles("closeness", table, {}), table.block
    values = [column for column, guess in pairs.items() if guess.role in ("chart", "rating")]
    ends = [guess.score for guess in pairs.values() if guess.role in ("from", "to")]
    cells = [cell for column in values for cell in table.sample(column)]
    # Names on a chart's diagonal, or a legend below it, are no part of its values.
    is_chart = block.chart_corner or block.diagonal
    marks = [c for c in cells if not is_chart or rating_of(c) or not is_words(c)]
    rated, is_list = holds_ratings(marks, len(values)), len(ends) == 2 and max(ends) >= SURE
    if not ((is_chart and cells) or is_list or (rated and len(ends) == 2)):
        return None
    negative = any(value < 0 for cell in set(cells) for value in possible_values(cell))
    titles = [table.sheet.name, *(table.headers[column] for column in values if is_list)]
    return "closeness" if rated or negative or any(means(t, "rating") for t in titles) else "flows"


def _heads_pairs(table: Table) -> bool:
    return {"from", "to"} <= set(map(header_word, table.headers.values()))


def _short_kind(table: Table) -> Kind | None:
    if table.block.chart_corner or _heads_pairs(table):
        return None
    words = list(map(header_word, table.headers.values()))
    if words == ["setting", "amount"]:  # Setting, Value.
        labels = map(text_of, table.sample(table.columns[0]))
        return "settings" if any(map(setting_named, labels)) else None
    for kind, (subject, needed) in _SHORT_LISTS.items():
        is_headed = subject in (*words, header_word(table.sheet.name))
        if is_headed and needed <= set(Source(kind, table).roles.values()):
            return kind
    return None


def companions(sources: Sequence[Source]) -> list[Source]:
    """The tables of the same files that belong with those given, such as vehicles or volumes."""
    given = {source.kind for source in sources}
    others = {t: source.kind for source in reversed(sources) for t in source.others if t.body}
    kinds = {table: guess_kind(table) for table in others if not table.sheet.hidden}
    wanted = {*_SHORT_LISTS}
    if any(
        kinds.get(table) == "settings" and kind == "departments" for table, kind in others.items()
    ):
        wanted |= (
            {"settings"} if "routings" in given else {"settings", "products"}
        )  # Our own export.
    found = [
        Source(kind, tables[0])
        for kind in KINDS
        if kind in wanted - given and (tables := [t for t in kinds if kinds[t] == kind])
    ]
    listed = [table for table, kind in kinds.items() if kind == "volumes" and kind not in given]
    return found + [Source("volumes", table) for table in _adding_to([*sources, *found], listed)]


def _adding_to(sources: Sequence[Source], tables: Sequence[Table]) -> list[Table]:
    """The tables of volumes that say something of the products that their routings do not."""
    routed = [source for source in sources if source.kind in ("routings", "products")]
    said = {g.role for s in routed for g in s.guesses.values() if g.score >= SURE}
    said = said.union(*(source.chosen.values() for source in routed))
    found = []
    for table in sorted(tables, key=lambda table: not means(table.sheet.name, "amount")):
        roles = _sure_roles("volumes", table)
        is_new = (roles & _VOLUMES and not said & _VOLUMES) or "batch" in roles - said
        if routed and (is_new or roles & {"scenario", "scenario_volume"} - said):
            found.append(table)
            said |= roles
    return found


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
    taken = {(source.table.sheet.file, source.table.title) for source in held}
    tables = [table for table in tables if (table.sheet.file, table.title) not in taken] or tables
    kinds = {table: guess_kind(table) for table in tables if table.body}
    found: list[tuple[Kind, Table]] = [
        (kind, likeliest(kind, alike)[0])
        for kind in KINDS
        if kind != "volumes" and (alike := [t for t in tables if kinds.get(t) == kind])
    ]
    volumes = [table for table in tables if kinds.get(table) == "volumes"]
    adding = _adding_to([*held, *(Source(kind, table) for kind, table in found)], volumes)
    found += [("volumes", table) for table in adding or ([] if found else volumes[:1])]
    largest = max(tables, key=lambda table: len(table.body) * len(table.columns))
    if len(guess_roles("flows", largest, {})) > 2:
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
            guess == kind or {guess, kind} == {"routings", "products"},
            guess is None or numbers_as_ratings,
            guess not in _SHORT_LISTS and guess != "settings",
            len(table.body) > 1 and len(table.columns) > 1,
            guess == kind or len(set(Source(kind, table).roles.values())) > 1,
            not table.sheet.hidden,
            means(table.sheet.name, *_SHEET_WORDS.get(kind, ())),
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
