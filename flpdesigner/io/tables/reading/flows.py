"""Flows from a from-to chart or a list."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from flpdesigner.io.tables.cells import possible_values
from flpdesigner.io.tables.options import counted, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.pairs import Pair, is_chart, read_pairs
from flpdesigner.io.tables.reading.roster import Group, Roster
from flpdesigner.model import Flow
from flpdesigner.model.project import MAX_FLOWS

Valued = list[tuple[Pair, float]]


class Carriage(NamedTuple):
    """How a flow travels: the last fields of a `Flow`."""

    unit_cost: float = 1
    direct: bool = False
    vehicle: str | None = None
    scenario: str | None = None


def read_flows(reader: Reader, roster: Roster) -> list[Flow]:
    pairs = off_diagonal(reader, read_pairs(reader, roster, "amount"))
    if is_chart(reader):
        filled = [(pair, n) for pair in pairs if (n := reader.amount(pair.row, pair.column))]
        valued = counted_once(reader, filled)
    else:
        valued = _listed_trips(reader, pairs)
    is_plain = not reader.columns("unit_cost", "direct", "vehicle", "scenario")
    scenario, plain = reader.column("scenario"), Carriage()
    ways = {
        row: carriage(reader, roster, [row])._replace(scenario=reader.label(row, scenario) or None)
        for row in (() if is_plain else dict.fromkeys(pair.row for pair, _ in valued))
    }
    moved = [(pair, trips, ways.get(pair.row, plain)) for pair, trips in valued]
    repeats = Counter(() if is_chart(reader) else ((*pair[:2], way) for pair, _, way in moved))
    if twice := some(f"{a[0]!r} to {b[0]!r}" for (a, b, _), count in repeats.items() if count > 1):
        reader.note(f"the rows of the same pair are added up: {twice}", "skip_rows")
    return make_flows(reader, moved)


def _listed_trips(reader: Reader, pairs: list[Pair]) -> Valued:
    if not reader.columns("amount"):
        reader.note("there is no column of amounts, so each flow counts 1", "column")
        return [(pair, 1) for pair in pairs]
    amounts = [(pair, reader.amount(pair.row, pair.column)) for pair in pairs]
    if (back := reader.column("amount_back")) is not None:
        reader.note(f"column {reader.table.column_title(back)} goes the other way", "column")
        returns = (Pair(pair.target, pair.source, pair.row, back) for pair in pairs)
        amounts += [(pair, value) for pair in returns if (value := reader.amount(pair.row, back))]
    if (batch := reader.column("batch")) is not None:
        reader.note(f"amounts are divided by column {reader.table.column_title(batch)}", "column")
    filled = {pair.row for pair, value in amounts if value is not None}
    reader.note_left_out([pair.row for pair in pairs if pair.row not in filled], "no amount")
    return [(p, value / (reader.load(p.row, 1) or 1)) for p, value in amounts if value is not None]


def off_diagonal(reader: Reader, pairs: list[Pair]) -> list[Pair]:
    """Leave out what goes from a department to itself, which costs the same in every layout."""
    same = (pair for pair in pairs if pair.source == pair.target)
    inside = [p for p in same if p.column is None or any(possible_values(reader.cell(*p[2:])))]
    if inside:
        where = "on the diagonal" if is_chart(reader) else "from a department to itself"
        names = some(repr(pair.source[0]) for pair in inside)
        count = counted(len(inside), "value")
        reader.note(f"{count} {where} left out, having no distance: {names}")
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


def saying(reader: Reader, rows: list[int], role: str) -> int:
    """The first of the rows that has something in the role's column, or else the first."""
    column = reader.column(role)
    return rows[0] if column is None else next((r for r in rows if reader.text(r, column)), rows[0])


def carriage(reader: Reader, roster: Roster, rows: list[int]) -> Carriage:
    cost = reader.amount(saying(reader, rows, "unit_cost"), reader.column("unit_cost"))
    is_direct = reader.yes(saying(reader, rows, "direct"), "direct")
    vehicle = roster.vehicle(reader, saying(reader, rows, "vehicle"))
    return Carriage(1 if cost is None else cost, is_direct, vehicle)


def make_flows(reader: Reader, moved: list[tuple[Pair, float, Carriage]]) -> list[Flow]:
    """A flow for each pair, or even shares of it among the copies of a department."""
    require_few_enough(reader, (pair for pair, _, _ in moved))
    if not moved:
        reader.note("it gives no flows")
    return [
        Flow(a, b, trips / (len(pair.source) * len(pair.target)), *way)
        for pair, trips, way in moved
        for a in pair.source
        for b in pair.target
        if a != b
    ]


def require_few_enough(reader: Reader, pairs: Iterable[Pair]) -> None:
    if (count := sum(len(pair.source) * len(pair.target) for pair in pairs)) > MAX_FLOWS:
        raise reader.error(f"there are {count:,} pairs; the limit is {MAX_FLOWS:,}")
