"""Flows from a from-to chart or a list."""

import math
from collections.abc import Iterable

from flpdesigner.io.tables.cells import possible_values
from flpdesigner.io.tables.options import counted, some
from flpdesigner.io.tables.pairs import Pair, chart_pairs, is_chart, list_pairs
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.roster import Group, Roster
from flpdesigner.model import Flow
from flpdesigner.model.project import MAX_FLOWS

Valued = list[tuple[Pair, float]]


def read_flows(reader: Reader, roster: Roster) -> list[Flow]:
    if is_chart(reader):
        pairs = off_diagonal(reader, chart_pairs(reader, roster))
        valued = [(pair, amount(reader, pair.row, pair.column) or 0) for pair in pairs]
        return make_flows(reader, counted_once(reader, [item for item in valued if item[1]]))
    pairs = off_diagonal(reader, list_pairs(reader, roster, "amount"))
    if not reader.columns("amount"):
        reader.note("there is no column of amounts, so each flow counts 1", "column")
        return make_flows(reader, [(pair, 1) for pair in pairs])
    amounts = [(pair, amount(reader, pair.row, pair.column)) for pair in pairs]
    reader.note_left_out([pair.row for pair, value in amounts if value is None], "no amount")
    return make_flows(reader, [(pair, value) for pair, value in amounts if value is not None])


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


def make_flows(reader: Reader, valued: Valued) -> list[Flow]:
    require_few_enough(reader, ((pair.source, pair.target) for pair, _ in valued))
    cost_column = reader.column("unit_cost")
    flows: list[Flow] = []
    for pair, value in valued:
        cost = None if cost_column is None else amount(reader, pair.row, cost_column)
        flows += shared_out(pair.source, pair.target, value, 1 if cost is None else cost)
    return flows


def require_few_enough(reader: Reader, ends: Iterable[tuple[Group, Group]]) -> None:
    if (count := sum(len(source) * len(target) for source, target in ends)) > MAX_FLOWS:
        raise reader.error(f"there are {count:,} pairs; the limit is {MAX_FLOWS:,}")


def shared_out(source: Group, target: Group, total: float, unit_cost: float) -> list[Flow]:
    """One flow, or even shares of it among the copies of a department."""
    share = total / (len(source) * len(target))
    return [Flow(a, b, share, unit_cost) for a in source for b in target if a != b]
