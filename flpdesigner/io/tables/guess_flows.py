"""Which column is which in a chart, a list of pairs or a table of routings."""

import re
from collections import Counter

from flpdesigner.io.tables.cells import is_number, rating_of, text_of
from flpdesigner.io.tables.roles import Roles
from flpdesigner.io.tables.table import Table, counts_up
from flpdesigner.io.tables.words import header_word, meanings, means

_GLANCE = 20  # Cells of a column: enough to tell letters from numbers.
_JOINED_STATIONS = re.compile(r"\w\s*(?:->|=>|[-–—>→⇒,;|])\s*\w")


def _headed(table: Table, columns: list[int], *words: str) -> list[int]:
    """The columns whose header means the first of the words that any does; exact ones if any."""
    for word in words:
        found = [column for column in columns if means(table.headers[column], word)]
        exact = [column for column in found if meanings(table.headers[column])[0].exact]
        if found:
            return exact or found
    return []


def holds_ratings(table: Table, columns: list[int]) -> bool:
    cells = [cell for column in columns for cell in table.sample(column)[:_GLANCE]]
    letters = [rating for cell in cells if (rating := rating_of(cell))]
    others = sum(not is_number(cell) for cell in cells) - len(letters)
    # A from-to chart may have an X in each cell of its diagonal.
    return len(letters) > 3 * others and (set(letters) != {"X"} or len(letters) > len(columns))


def pair_roles(table: Table, value: str) -> Roles:
    """For a chart or a list of pairs; `value` is the role of a list's third column."""
    if table.block.chart_corner:
        return _chart_roles(table, table.block.chart_corner[1])
    filled = [column for column in table.columns if table.sample(column)]
    worded = [c for c in filled if table.holds_words(c) and not _is_rating_column(table, c)]
    sources, targets = (_headed(table, list(table.columns), end) for end in ("from", "to"))
    if sources and targets and sources[0] != targets[0]:
        return _list_roles(table, sources[0], targets[0], value)
    if len(worded) >= 2:
        first, second = worded[:2]
        named = means(table.headers[first], "code") or means(table.headers[second], "name")
        if len(filled) > 4 and named and not set(table.sample(first)) & set(table.sample(second)):
            return _chart_roles(table, first)
        return _list_roles(table, first, second, value)
    if worded:
        return _chart_roles(table, worded[0])
    if len(table.body) == len(table.columns):  # Nothing but the numbers of a chart.
        return dict.fromkeys(table.columns, "chart")
    return _list_roles(table, filled[0], filled[1], value) if len(filled) == 3 else {}


def _is_rating_column(table: Table, column: int) -> bool:
    return column != table.columns[0] and all(map(rating_of, table.sample(column)))


def _chart_roles(table: Table, labels: int) -> Roles:
    row_names = {text_of(cell).casefold() for cell in table.sample(labels)}

    def is_chart_column(column: int) -> bool:
        header = table.headers[column]
        if header.casefold() in row_names:
            return True
        aside = (means(header, "area") and table.measure(column)) or header_word(header)
        words = table.holds_words(column) and not holds_ratings(table, [column])
        return bool(header) and not (aside and not header[-1].isdigit()) and not words

    facing = [column for column in table.columns if column > labels] or table.columns[:-1]
    chart = list(filter(is_chart_column, facing))
    matched = [column for column in chart if table.headers[column].casefold() in row_names]
    if len(matched) < len(chart) and holds_ratings(table, matched):  # Scores beside a REL chart.
        chart = [column for column in chart if column in matched or not table.holds_numbers(column)]
    roles = dict.fromkeys(chart, "chart")
    # Charts often number their columns and list the rows as "1, Receiving".
    beside = [c for c in (labels + 1, labels - 1) if c in table.headers and c not in roles]
    for column in filter(table.holds_words, beside):
        names = [text_of(cell) for cell in table.sample(column)]
        longer = sum(map(len, names)) > sum(map(len, row_names))
        if longer and len(set(names)) == len(names) >= len(row_names) - 1:
            return roles | {labels: "code", column: "name"}
    return roles | {labels: "name"}


def _list_roles(table: Table, source: int, target: int, value: str) -> Roles:
    roles = {source: "from", target: "to"}
    free = [column for column in table.columns if column not in roles and table.sample(column)]
    numeric = [c for c in free if table.holds_numbers(c)]
    if value == "rating":
        if letters := [c for c in free if holds_ratings(table, [c]) and c not in numeric]:
            return roles | dict.fromkeys(_headed(table, letters, "rating") or letters, value)
    else:
        has_distance = bool(_headed(table, numeric, "distance"))  # Then "Cost" is the product.
        costs = _headed(table, numeric, "unit_cost", *([] if has_distance else ["cost"]))
        if len(costs) < len(numeric):
            roles |= dict.fromkeys(costs, "unit_cost")
    numeric = [c for c in numeric if c not in roles]
    other = [
        column
        for column in numeric
        if not means(table.headers[column], "distance", "code")
        and not (column < source and counts_up(table.sample(column)))
    ]
    headed = _headed(table, numeric or free, value, "quantity", "weight")
    return roles | dict.fromkeys(headed or other, value)


def routing_roles(table: Table) -> Roles:
    free = [column for column in table.columns if table.sample(column)]
    roles: Roles = {}

    def assign(role: str, columns: list[int]) -> None:
        roles.update(dict.fromkeys(columns, role))
        free[:] = [column for column in free if column not in roles]

    def numeric() -> list[int]:
        return [c for c in free if table.holds_numbers(c) and not _is_numbered(table, c)]

    assign("batch", _headed(table, numeric(), "batch"))
    assign("unit_cost", _headed(table, numeric(), "unit_cost"))
    assign("quantity", _headed(table, numeric(), "quantity", "amount"))
    products = _headed(table, free, "product")
    assign("product", products[:1] or (free[:1] if len(free) > 1 else []))
    if len(visits := _visit_columns(table, free)) > 2:
        assign("visit", visits)
    elif routes := [c for c in free if _holds_routes(table, c)]:
        assign("route", (_headed(table, routes, "route", "step") or routes)[:1])
    elif _repeats_products(table, roles) and (stations := _station_column(table, free)):
        assign("step", stations)
        assign("sequence", _headed(table, numeric(), "route", "step", "code")[:1])
    else:
        steps = _step_columns(table, [c for c in free if c not in products])
        assign("step" if len(steps) > 1 else "route", steps)
    if "quantity" not in roles.values():
        assign("quantity", [c for c in numeric() if not meanings(table.headers[c])][:2])
    return roles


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
    places = [c for c in _headed(table, free, "name") if not means(table.headers[c], "product")]
    return (places or _headed(table, worded, "step") or worded)[:1]


def _step_columns(table: Table, free: list[int]) -> list[int]:
    """Headers such as `Step 1, Step 2`, leaving out `Time 1, Time 2`; else columns of stations."""
    numbered = [column for column in free if _is_numbered(table, column)]
    stems = {column: re.sub(r"\d+", "", table.headers[column]).casefold() for column in numbered}
    likely = [c for c in numbered if means(stems[c], "step", "name") or table.holds_words(c)]
    if len(numbered) > 1:
        stem = Counter(stems[column] for column in likely or numbered).most_common(1)[0][0]
        return [column for column in numbered if stems[column] == stem]
    start = _headed(table, free, "route", "step")
    if start and all(not table.headers[c] for c in free if c > start[0]):  # One merged header.
        return [column for column in free if column >= start[0]]
    return [column for column in free if table.holds_words(column)]
