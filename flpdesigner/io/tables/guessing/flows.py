"""Which column is which in a chart or a list of pairs."""

import re
from itertools import pairwise

from flpdesigner.io.tables.cells import (
    Cell,
    is_number,
    is_words,
    possible_values,
    rating_of,
    text_of,
)
from flpdesigner.io.tables.finding.headers import counts_up
from flpdesigner.io.tables.hints import (
    is_no_traffic,
    is_way_back,
    is_whole_cost,
    labels_figures,
)
from flpdesigner.io.tables.roles import Roles
from flpdesigner.io.tables.sums import Sum
from flpdesigner.io.tables.table import Table
from flpdesigner.io.tables.words import has_total_word, header_word, meanings, means, yes_or_no

_MONEY_PER_LENGTH = re.compile(r"([$€£¥]|EUR|USD|GBP) ?(/|per) ?(m|ft)\b")
_GLANCE = 20  # Cells of a column: enough to tell letters from numbers.
_BESIDE_CHARTS = ("name", "code", "amount", "weight", "rating", "unit_cost", "direct", "from", "to")


def headed(table: Table, columns: list[int], *words: str) -> list[int]:
    """The columns whose header means the first of the words that any does; exact ones if any."""
    for word in words:
        found = [column for column in columns if means(table.headers[column], word)]
        exact = [column for column in found if meanings(table.headers[column])[0].exact]
        if found:
            return exact or found
    return []


def holds_ratings(table: Table, columns: list[int]) -> bool:
    aside = _words_in_chart(table)
    cells = [c for column in columns for c in table.sample(column)[:_GLANCE] if c not in aside]
    letters = [rating for cell in cells if (rating := rating_of(cell))]
    others = sum(not is_number(cell) for cell in cells) - len(letters)
    if set(letters) == {"X"}:  # A from-to chart may have one in each cell that it does not use.
        return len(letters) > max(len(columns), 3 * others) and len(letters) + others == len(cells)
    return len(letters) > 3 * others


def _words_in_chart(table: Table) -> set[Cell]:
    """The names on its diagonal, or what a legend below it says of each rating."""
    if not (corner := table.block.chart_corner):
        return set(table.block.diagonal.values())
    rows = (table.sheet.rows[row] for row in table.body[-_GLANCE:])
    legend = (row[corner[1] :][:3] for row in rows if rating_of(row[corner[1]]))
    return {cell for row in legend for cell in row if is_words(cell) and not rating_of(cell)}


def pair_roles(table: Table, value: str) -> Roles:
    """For a chart or a list of pairs; `value` is the role of a list's third column."""
    carriage = carriage_roles(table) if value == "amount" else {}
    roles = _pair_roles(table, value, carriage)
    return roles | {c: role for c, role in carriage.items() if c not in roles}


def carriage_roles(table: Table) -> Roles:
    roles = {}
    for column, header in table.headers.items():
        if (
            means(header, "vehicle")
            and table.holds_words(column)
            and not means(header, "to", "from")
        ):
            roles[column] = "vehicle"
        elif header_word(header) == "direct":
            answers = [yes_or_no(text_of(cell)) is not None for cell in table.sample(column)]
            if any(answers) and (all(answers) or table.holds_words(column)):
                roles[column] = "direct"
        elif header.casefold() == "equipment" and "from" in map(
            header_word, table.headers.values()
        ):
            roles[column] = "vehicle"
    vehicles = [column for column, role in roles.items() if role == "vehicle"]
    best = (headed(table, vehicles, "vehicle") or vehicles)[:1]
    return {column: role for column, role in roles.items() if role != "vehicle" or column in best}


def _pair_roles(table: Table, value: str, carriage: Roles) -> Roles:
    if table.block.diagonal:
        return dict.fromkeys(table.columns, "chart")
    if table.block.chart_corner:
        return _chart_roles(table, table.block.chart_corner[1])
    filled = [column for column in table.columns if table.sample(column) and column not in carriage]
    worded = [c for c in filled if table.holds_words(c) and not _is_rating_column(table, c)]
    sources, targets = (headed(table, _names_first(table), end) for end in ("from", "to"))
    if sources and targets and sources[0] != targets[0]:
        return _list_roles(table, sources[0], targets[0], value, carriage)
    if len(worded) >= 2:
        first, second = worded[:2]
        named = means(table.headers[first], "code") or means(table.headers[second], "name")
        if len(filled) > 4 and named and not set(table.sample(first)) & set(table.sample(second)):
            return _chart_roles(table, first)
        return _list_roles(table, first, second, value, carriage)
    if worded:
        return _chart_roles(table, worded[0])
    if len(table.body) == len(table.columns):  # Nothing but the numbers of a chart.
        return dict.fromkeys(table.columns, "chart")
    return _list_roles(table, filled[0], filled[1], value, carriage) if len(filled) == 3 else {}


def _names_first(table: Table) -> list[int]:
    """`From name` is read before `From no.`, and `From` before `From date`."""
    return sorted(
        table.columns, key=lambda c: (is_no_traffic(table.headers[c]), table.holds_numbers(c))
    )


def _is_rating_column(table: Table, column: int) -> bool:
    return column != table.columns[0] and all(map(rating_of, table.sample(column)))


def _chart_roles(table: Table, labels: int) -> Roles:
    row_names = {text_of(cell).casefold() for cell in table.sample(labels)}

    def is_chart_column(column: int) -> bool:
        header = table.headers[column]
        if header.casefold() in row_names:
            return True
        known = header_word(header) in _BESIDE_CHARTS and header.casefold() != "production"
        aside = known or labels_figures(header)
        words = table.holds_words(column) and not holds_ratings(table, [column])
        return bool(header) and not (aside and not re.search(r"(?<!m)\d$", header)) and not words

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


def _list_roles(table: Table, source: int, target: int, value: str, taken: Roles) -> Roles:
    roles = {source: "from", target: "to"}
    free = [c for c in table.columns if c not in roles | taken and table.sample(c)]
    numeric = [c for c in free if table.holds_numbers(c) and not table.holds_identifiers(c)]
    if value == "rating":
        if letters := [c for c in free if holds_ratings(table, [c]) and not table.holds_numbers(c)]:
            return roles | dict.fromkeys(headed(table, letters, "rating") or letters, value)
        if rated := headed(table, numeric, "rating"):
            return roles | dict.fromkeys(rated, value)
    amounts = [
        column
        for column in numeric
        if may_be_traffic(table, column)
        and not (column < source and _numbers_the_rows(table, column))
    ]
    costs = cost_columns(table, numeric) if value == "amount" else []
    if not amounts and len(numeric) == 1 and header_word(table.headers[numeric[0]]) == "cost":
        return roles | {numeric[0]: value}  # As textbooks call the weight of a pair.
    worded = [] if numeric else [c for c in free if header_word(table.headers[c]) == value]
    likely = headed(table, amounts, value, "quantity", "weight") or worded or amounts
    totals = [column for column in amounts if has_total_word(table.headers[column])]
    if len(likely) > 1 and len(totals) == 1 and _is_row_total(table, totals[0], amounts):
        likely = totals
    roles |= dict.fromkeys(costs, "unit_cost") | dict.fromkeys(likely, value)
    if value == "amount" and likely:
        there = table.headers[likely[0]]
        back = [column for column in amounts if is_way_back(table.headers[column], there)]
        roles |= dict.fromkeys(back, "amount_back")
    return roles


def _numbers_the_rows(table: Table, column: int) -> bool:
    """A first column that no known word heads, and whose numbers rise."""
    values = [max(possible_values(cell), default=0) for cell in table.sample(column)]
    rises = len(values) > 2 and all(a < b for a, b in pairwise(values))
    return counts_up(table.sample(column)) or (rises and not meanings(table.headers[column]))


def may_be_traffic(table: Table, column: int) -> bool:
    header, measure = table.headers[column], table.measure(column)
    if means(header, "distance", "cost", "unit_cost", "batch", "length", "speed") or header_word(
        header
    ) in ("route", "step"):
        return False
    return not is_no_traffic(header) and not (measure and not means(header, "amount", "quantity"))


def cost_columns(table: Table, numeric: list[int]) -> list[int]:
    """Those of one trip over one unit of distance, and not a flow's or a year's whole cost."""
    single = [column for column in numeric if not is_whole_cost(table.headers[column])]
    has_distance = bool(headed(table, numeric, "distance"))  # Then "Cost" is the product.
    rates = [column for column in single if _MONEY_PER_LENGTH.search(table.headers[column])]
    return rates or headed(table, single, "unit_cost", *([] if has_distance else ["cost"]))


def _is_row_total(table: Table, total: int, columns: list[int]) -> bool:
    """As `Total` is beside `Jan`, `Feb` and `Mar`."""
    rows = (table.sheet.rows[row] for row in table.body[:_GLANCE])
    return all(Sum(row[c] for c in columns if c != total).equals(row[total]) for row in rows)
