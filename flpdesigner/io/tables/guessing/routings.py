"""Which column is which in a table of routings."""

import re
from collections import Counter

from flpdesigner.io.tables.cells import is_number, text_of
from flpdesigner.io.tables.guessing.flows import (
    carriage_roles,
    cost_columns,
    headed,
    may_be_traffic,
)
from flpdesigner.io.tables.hints import (
    look_like_identifiers,
)
from flpdesigner.io.tables.roles import Roles
from flpdesigner.io.tables.table import Table
from flpdesigner.io.tables.words import header_word, meanings, means

_JOINED_STATIONS = re.compile(r"\w\s*(?:->|=>|[-–—>→⇒,;|])\s*\w")


def routing_roles(table: Table) -> Roles:
    free = [column for column in table.columns if table.sample(column)]
    roles: Roles = {}

    def assign(role: str, columns: list[int]) -> None:
        roles.update(dict.fromkeys(columns, role))
        free[:] = [column for column in free if column not in roles]

    def numeric() -> list[int]:
        return [c for c in free if table.holds_numbers(c) and not _is_numbered(table, c)]

    def figures() -> list[int]:
        return [column for column in numeric() if not table.holds_identifiers(column)]

    def traffic() -> list[int]:
        return [column for column in figures() if may_be_traffic(table, column)]

    for column, role in carriage_roles(table).items():
        assign(role, [column])
    batches = [c for c in numeric() if c in figures() or _is_bare_batch(table, c)]
    assign("batch", headed(table, batches, "batch"))
    assign("unit_cost", headed(table, cost_columns(table, figures()), "unit_cost"))
    assign("quantity", headed(table, traffic(), "quantity", "amount"))
    products = headed(table, free, "product")
    assign("product", products[:1] or (free[:1] if len(free) > 1 else []))
    if len(visits := _visit_columns(table, free)) > 2:
        assign("visit", visits)
    elif routes := [c for c in free if _holds_routes(table, c)]:
        assign("route", (headed(table, routes, "route", "step") or routes)[:1])
    elif _repeats_products(table, roles) and (stations := _station_column(table, free)):
        assign("step", stations)
        assign("sequence", headed(table, numeric(), "route", "step", "code")[:1])
    else:
        steps = _step_columns(table, [c for c in free if c not in products])
        assign("step" if len(steps) > 1 else "route", steps)
    if "quantity" not in roles.values():
        assign("quantity", [c for c in traffic() if not meanings(table.headers[c])][:2])
    return roles


def _is_bare_batch(table: Table, column: int) -> bool:
    """`Batch` heads the size of batches more often than their numbers."""
    is_bare = header_word(table.headers[column]) == "batch"
    return is_bare and not look_like_identifiers(table.sample(column))


def _is_numbered(table: Table, column: int) -> bool:
    return bool(re.fullmatch(r"\D{0,12}\d{1,3}\W?", table.headers[column]))


def _visit_columns(table: Table, free: list[int]) -> list[int]:
    """Columns headed by stations, whose cells say at which step a product comes there."""
    columns = [c for c in free if table.holds_numbers(c) and not means(table.headers[c], "step")]
    if any(is_number(table.headers[c]) or not table.headers[c] for c in columns):
        return []
    rows = ([text_of(table.sheet.rows[row][c]) for c in columns] for row in table.body)
    steps = [{n for text in row for n in re.findall(r"[1-9]\d*", text)} for row in rows]
    return (
        columns if all(found == set(map(str, range(1, len(found) + 1))) for found in steps) else []
    )


def _holds_routes(table: Table, column: int) -> bool:
    texts = [text_of(cell) for cell in table.sample(column)]
    others = [c for c in table.columns if c != column and table.holds_words(c)]
    if sum(_is_numbered(table, c) for c in [column, *others]) > 1:
        return False
    if any(set(texts) & set(table.sample(c)) for c in others):  # Stations recur among the steps.
        return False
    if means(table.headers[column], "route") and table.holds_words(column):
        return True
    joined = sum(bool(_JOINED_STATIONS.search(text)) for text in texts)
    return not means(table.headers[column], "name") and 2 * joined > len(texts)


def _repeats_products(table: Table, roles: Roles) -> bool:
    """Whether there is a row for each step, with the product repeated or left blank."""
    products = [table.sample(column) for column, role in roles.items() if role == "product"]
    return bool(products) and 3 * len(set(products[0])) <= 2 * len(table.body)


def _station_column(table: Table, free: list[int]) -> list[int]:
    worded = [column for column in free if table.holds_words(column)]
    if sum(_is_numbered(table, column) for column in worded) > 1:
        return []
    places = [c for c in headed(table, free, "name") if not means(table.headers[c], "product")]
    return (places or headed(table, worded, "step") or worded)[:1]


def _step_columns(table: Table, free: list[int]) -> list[int]:
    """Headers such as `Step 1, Step 2`, leaving out `Time 1, Time 2`; else columns of stations."""
    numbered = [column for column in free if _is_numbered(table, column)]
    stems = {column: re.sub(r"\d+", "", table.headers[column]).casefold() for column in numbered}
    likely = [c for c in numbered if means(stems[c], "step", "name") or table.holds_words(c)]
    if len(numbered) > 1:
        stem = Counter(stems[column] for column in likely or numbered).most_common(1)[0][0]
        return [column for column in numbered if stems[column] == stem]
    start = headed(table, free, "route", "step")
    if start and all(not table.headers[c] for c in free if c > start[0]):  # One merged header.
        return [column for column in free if column >= start[0]]
    return [column for column in free if table.holds_words(column)]
