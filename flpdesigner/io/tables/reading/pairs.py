"""The filled cells of a chart, or the rows of a list, as pairs of departments."""

import re
from collections import Counter
from typing import NamedTuple

from flpdesigner.io.tables.cells import is_blank
from flpdesigner.io.tables.finding.headers import counts_up
from flpdesigner.io.tables.options import Setting, some
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.chart_margins import filler_cells, without_margins
from flpdesigner.io.tables.reading.roster import Group, Roster
from flpdesigner.io.tables.totals.lists import SortedList
from flpdesigner.io.tables.words import means, plain
from flpdesigner.model.project import MAX_DEPARTMENTS


class Pair(NamedTuple):
    """The two ends of a flow or a rating, and the cell that holds its value."""

    source: Group
    target: Group
    row: int
    column: int | None  # Of its value; None in a list that has none.


def is_chart(reader: Reader) -> bool:
    return not reader.columns("from", "to")


def read_pairs(reader: Reader, roster: Roster, value_role: str) -> list[Pair]:
    if is_chart(reader):
        return _chart_pairs(reader, roster)
    source, target = reader.column("from"), reader.column("to")
    if source is None or target is None:
        raise reader.missing("where each flow starts" if source is None else "where each flow ends")
    reader.require_no_stray_numbers()
    value = reader.column(value_role)
    listed = SortedList(reader, [source, target], roster.knows)
    listed.check_totals()
    for column in reader.columns("unit_cost"):
        is_sure = column in reader.chosen or means(reader.table.headers[column], "unit_cost")
        if not is_sure and listed.is_added_up(column):  # Nobody adds up unit costs.
            reader.roles = {c: role for c, role in reader.roles.items() if c != column}
    rows = listed.rows
    remarks = {row for row in rows if len(reader.table.block.cells(row)) == 1}
    reader.note_left_out(sorted(remarks), "only one cell")

    def end(row: int, column: int) -> Group:
        if not (label := reader.text(row, column)):
            raise reader.error("the department's name is missing", row, column)
        return roster.find(label, reader, row, column)

    pairs: list[Pair] = []
    for row in (row for row in rows if row not in remarks):
        if pairs and not reader.text(row, source):  # As a pivot table lists them.
            reader.note("an empty From is read as the one above it")
            start = pairs[-1].source
        else:
            start = end(row, source)
        pairs.append(Pair(start, end(row, target), row, value))
    return pairs


def _chart_pairs(reader: Reader, roster: Roster) -> list[Pair]:
    columns = {column: reader.table.headers[column] for column in reader.columns("chart")}
    if not columns:
        raise reader.missing("the pairs: a chart, or a list with columns From and To")
    name, code = reader.column("name"), reader.column("code")
    if name is None and code is None:
        sources, targets = _bare_axes(reader, roster, columns)
    else:
        sources, targets = _labelled_axes(reader, roster, columns, name, code)
    grid = reader.sheet.rows
    pairs = [
        Pair(source, target, row, column)
        for row, source in sources.items()
        for column, target in targets.items()
        if not is_blank(grid[row][column])
    ]
    rank = {group: number for number, group in enumerate(sources.values())}
    halves: dict[bool, list[tuple[int, int]]] = {True: [], False: []}
    for source, target, row, column in pairs:
        if target in rank and source != target and column is not None:
            halves[rank[source] < rank[target]].append((row, column))
    filler = filler_cells(reader, halves[True], halves[False], len(rank))
    return [pair for pair in pairs if (pair.row, pair.column) not in filler]


Axis = dict[int, Group]  # By row or by column.


def _bare_axes(reader: Reader, roster: Roster, columns: dict[int, str]) -> tuple[Axis, Axis]:
    """The rows and columns of a square of numbers that has no names down its side."""
    rows, header = reader.table.body, reader.table.header_row
    if len(rows) != len(columns):
        raise reader.missing("the names of the rows")
    diagonal = reader.table.block.diagonal
    labels = [diagonal.get(row, label) for row, label in zip(rows, columns.values(), strict=True)]
    if not all(labels):
        labels = roster.listed if len(roster.listed) == len(rows) else []
        order = "in the order of the departments" if labels else "numbered from 1"
        reader.note(f"the chart has no names; its rows and columns are {order}")
        labels = labels or [str(number) for number in range(1, len(rows) + 1)]
    groups = [roster.find(t, reader, header, c) for c, t in zip(columns, labels, strict=True)]
    return dict(zip(rows, groups, strict=True)), dict(zip(columns, groups, strict=True))


def _labelled_axes(
    reader: Reader, roster: Roster, columns: dict[int, str], name: int | None, code: int | None
) -> tuple[Axis, Axis]:
    rows = {r: reader.text(r, name) or reader.text(r, code) for r in reader.rows()}
    for row, label in rows.items():  # Where only the code is a known department, use that.
        if not roster.knows(label) and roster.knows(reader.text(row, code)):
            rows[row] = reader.text(row, code)
    by_code = {reader.text(row, code).casefold(): label for row, label in rows.items()}
    columns = {c: label and by_code.get(label.casefold(), label) for c, label in columns.items()}
    rows, columns = without_margins(reader, roster, rows, columns)
    if max(len(rows), len(columns)) > MAX_DEPARTMENTS:
        raise reader.error(f"the chart has more departments than the limit of {MAX_DEPARTMENTS:,}")
    if _goes_by_position(reader, roster, rows, columns):
        both = zip(rows.values(), columns.values(), strict=True)
        labels = [b if roster.knows(b) and not roster.knows(a) else a for a, b in both]
        rows, columns = (dict(zip(axis, labels, strict=True)) for axis in (rows, columns))
    header, side = reader.table.header_row, name if name is not None else code
    sources = _axis(reader, roster, {(row, side): label for row, label in rows.items()})
    targets = _axis(reader, roster, {(header, column): label for column, label in columns.items()})
    if lone := set(sources).symmetric_difference(targets):
        names = some(sorted(repr(group[0]) for group in lone))
        setting: Setting = "skip_rows" if len(rows) > len(columns) else "column"
        setting = "chart_columns" if len(rows) == len(columns) else setting
        reader.note(f"named only by a row or only by a column: {names}", setting)
    return dict(zip(rows, sources, strict=True)), dict(zip(columns, targets, strict=True))


def _axis(
    reader: Reader, roster: Roster, labels: dict[tuple[int | None, int | None], str]
) -> list[Group]:
    for place, label in labels.items():
        if not label:
            raise reader.error("the department's name is missing", *place)
    roster.declare(dict.fromkeys(labels.values()))
    groups = [roster.find(label, reader, *place) for place, label in labels.items()]
    counts = Counter(groups)
    for (place, label), group in reversed(list(zip(labels.items(), groups, strict=True))):
        if counts[group] > 1:
            raise reader.error(f"{label!r} is in the chart twice; name each one apart", *place)
    return groups


def _goes_by_position(
    reader: Reader, roster: Roster, rows: dict[int, str], columns: dict[int, str]
) -> bool:
    """Whether the n-th column is the n-th row under another name."""
    choice = reader.options.chart_columns
    if len(rows) != len(columns):
        if choice == "position":
            message = f"{len(rows)} rows cannot be matched by position to {len(columns)} columns"
            raise reader.error(message, setting="chart_columns")
        return False
    if choice:
        return choice == "position"
    down, across = ([label.casefold() for label in axis.values()] for axis in (rows, columns))
    differing = [(a, b, c) for a, b, c in zip(down, across, columns, strict=True) if a != b]
    reordered = any(a in across or b in down for a, b, _ in differing)
    if reordered or all(roster.knows(a) and roster.knows(b) for a, b, _ in differing):
        return False
    all_differ = len(differing) == len(rows)
    is_short = all(_abbreviates(a, b) or _abbreviates(b, a) for a, b, _ in differing)
    if all_differ and (counts_up(across) or counts_up(down) or is_short):
        reader.note("the columns are taken to be the rows, in the same order", "chart_columns")
        return True
    column = differing[0][2]
    row = dict(zip(columns, rows, strict=True))[column]
    text = f"column {columns[column]!r} stands where the rows have {rows[row]!r}. Match columns to"
    text += " rows by position if they are the same department, or by names if they are two"
    raise reader.error(text, reader.table.header_row, column, "chart_columns")


def _abbreviates(short: str, full: str) -> bool:
    """Whether `short` starts as `full` does, and has its letters in the same order."""
    short, full = (re.sub(r"\W", "", plain(text)) for text in (short, full))
    letters = iter(full)
    return short[:1] == full[:1] and all(letter in letters for letter in short)
