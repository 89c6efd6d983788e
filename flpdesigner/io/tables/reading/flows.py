"""Flows from a from-to chart or a list."""

import math
from collections.abc import Callable, Iterable

from flpdesigner.io.tables.cells import possible_values
from flpdesigner.io.tables.options import counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.carriage import Carriage
from flpdesigner.io.tables.reading.pairs import Pair, chart_pairs, is_chart, list_pairs
from flpdesigner.io.tables.reading.roster import Group, Roster
from flpdesigner.io.tables.words import header_word, means
from flpdesigner.model import Flow
from flpdesigner.model.project import MAX_FLOWS

Valued = list[tuple[Pair, float]]

_PLAIN = Carriage()


def read_flows(reader: Reader, roster: Roster) -> list[Flow]:
    if is_chart(reader):
        pairs = off_diagonal(reader, chart_pairs(reader, roster))
        valued = [(pair, amount(reader, pair.row, pair.column) or 0) for pair in pairs]
        return _carried(reader, roster, counted_once(reader, [item for item in valued if item[1]]))
    pairs = off_diagonal(reader, list_pairs(reader, roster, "amount"))
    note_guesses(reader, "amount")
    if not reader.columns("amount"):
        reader.note("there is no column of amounts, so each flow counts 1", "column")
        return _carried(reader, roster, [(pair, 1) for pair in pairs])
    amounts = [(pair, amount(reader, pair.row, pair.column)) for pair in pairs]
    if (back := reader.column("amount_back")) is not None:
        reader.note_guess(back, "amount that goes the other way")
        returns = (Pair(pair.target, pair.source, pair.row, back) for pair in pairs)
        amounts += [(pair, value) for pair in returns if (value := amount(reader, pair.row, back))]
    filled = {pair.row for pair, value in amounts if value is not None}
    reader.note_left_out([pair.row for pair in pairs if pair.row not in filled], "no amount")
    return _carried(reader, roster, [(pair, value) for pair, value in amounts if value is not None])


def note_guesses(reader: Reader, role: str) -> None:
    """Say where the header alone does not make a column the amount, or the unit cost."""
    headers = reader.table.headers
    for column in reader.columns(role):
        if not means(headers[column], "amount", role):
            reader.note_guess(column, role)
    for column in reader.columns("unit_cost"):
        if header_word(headers[column]) != "unit_cost" or "trip" in headers[column].casefold():
            reader.note_guess(column, "unit cost, which multiplies the amount and the distance")


def amount(reader: Reader, row: int, column: int | None) -> float | None:
    value = reader.number(row, column)
    if value is not None and value < 0:
        rated = reader.kind == "flows" and is_chart(reader)
        hint = "; import a chart of ratings as closeness" if rated else ""
        raise reader.error(f"{value:g} is negative{hint}", row, column)
    return value


def off_diagonal(reader: Reader, pairs: list[Pair]) -> list[Pair]:
    """Leave out what goes from a department to itself, which costs the same in every layout."""
    inside = [
        pair
        for pair in pairs
        if pair.source == pair.target
        and (pair.column is None or any(possible_values(reader.cell(pair.row, pair.column))))
    ]
    if inside:
        where = "on the diagonal" if is_chart(reader) else "from a department to itself"
        names = some(repr(pair.source[0]) for pair in inside)
        reader.note(
            f"{counted(len(inside), 'value')} {where} left out, having no distance: {names}"
        )
    return [pair for pair in pairs if pair.source != pair.target]


def counted_once(reader: Reader, valued: Valued) -> Valued:
    """Drop the second half of a mirrored chart, and say how the chart was understood."""
    values = {(pair.source, pair.target): value for pair, value in valued}
    unequal = (p for p, v in valued if not math.isclose(values.get((p.target, p.source), 0), v))
    form = reader.options.chart
    if form == "mirrored":
        for pair in unequal:
            if other := values.get((pair.target, pair.source)):
                message = f"the chart is not mirrored: the opposite cell holds {other:g}"
                raise reader.error(message, pair.row, pair.column, "chart")
    if valued and (form == "mirrored" or (form is None and next(unequal, None) is None)):
        reader.note("read as a mirrored chart: each pair counts once, not twice", "chart")
        first: dict[frozenset[Group], tuple[Pair, float]] = {}
        for pair, value in valued:
            first.setdefault(frozenset((pair.source, pair.target)), (pair, value))
        return list(first.values())
    if _is_triangular(valued):
        reader.note("read as a triangular chart: each cell is all the traffic of its pair")
    elif valued:
        reader.note("read as a directed chart, from each row to each column", "chart")
    return valued


def _is_triangular(valued: Valued) -> bool:
    """Whether all values lie on one side of the diagonal."""
    rank = {pair.source: pair.row for pair, _ in valued}
    sides = (rank[p.source] < rank[p.target] for p, _ in valued if p.target in rank)
    first = next(sides, None)
    return bool(valued) and all(side == first for side in sides)


def _carried(reader: Reader, roster: Roster, valued: Valued) -> list[Flow]:
    is_plain = not reader.columns("unit_cost", "direct", "vehicle")
    rows = () if is_plain else dict.fromkeys(pair.row for pair, _ in valued)
    ways = {row: carriage(reader, roster, [row]) for row in rows}
    return make_flows(reader, valued, lambda row: ways.get(row, _PLAIN))


def carriage(reader: Reader, roster: Roster, rows: list[int]) -> Carriage:
    """Each from the first of the rows that says it."""

    def saying(role: str) -> int:
        column = reader.column(role)
        return next((row for row in rows if reader.text(row, column)), rows[0])

    cost = amount(reader, saying("unit_cost"), reader.column("unit_cost"))
    vehicle = roster.fleet.find(reader, saying("vehicle"))
    return Carriage(1 if cost is None else cost, reader.yes(saying("direct"), "direct"), vehicle)


def make_flows(reader: Reader, valued: Valued, way: Callable[[int], Carriage]) -> list[Flow]:
    """`way` gives the carriage of a row's flows."""
    require_few_enough(reader, ((pair.source, pair.target) for pair, _ in valued))
    return [
        flow for p, value in valued for flow in shared_out(p.source, p.target, value, way(p.row))
    ]


def require_few_enough(reader: Reader, ends: Iterable[tuple[Group, Group]]) -> None:
    if (count := sum(len(source) * len(target) for source, target in ends)) > MAX_FLOWS:
        raise reader.error(f"there are {count:,} pairs; the limit is {MAX_FLOWS:,}")


def shared_out(source: Group, target: Group, total: float, way: Carriage) -> list[Flow]:
    """One flow, or even shares of it among the copies of a department."""
    share = total / (len(source) * len(target))
    return [Flow(a, b, share, *way) for a in source for b in target if a != b]
