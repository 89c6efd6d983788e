"""Product routings, turned into flows between successive stations."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flpdesigner.io.tables.options import counted
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.carriage import Carriage
from flpdesigner.io.tables.reading.flows import (
    amount,
    carriage,
    note_guesses,
    require_few_enough,
    shared_out,
)
from flpdesigner.io.tables.reading.roster import Group, Roster
from flpdesigner.io.tables.totals.lists import without_totals
from flpdesigner.model import Flow

# What joins the stations of a route in one cell. The later ones also occur inside names.
_DASHES = (r"\s[-–—]\s", "[–—]", "-")  # One column may mix these.
_JOINTS = (r"-+>|=>|[>→⇒➔]", "[;|]", ",", *_DASHES, "/", r"\s")
_MOST_PARTS_IN_A_NAME = 6


class _Stop(NamedTuple):
    label: str
    row: int
    column: int


class _Route(NamedTuple):
    rows: list[int]
    stops: list[_Stop]


def read_routings(reader: Reader, roster: Roster) -> list[Flow]:
    trips: dict[tuple[Group, Group, Carriage], float] = defaultdict(float)
    routes = _routes(reader, roster)
    reader.note_left_out([route.rows[0] for route in routes if not route.stops], "no stations")
    routes = [route for route in routes if route.stops]
    moves = stays = 0
    for rows, stops in routes:
        load = _trips(reader, rows)
        stations = [roster.find(label, reader, row, column) for label, row, column in stops]
        for stop, (source, target) in zip(stops, pairwise(stations), strict=False):
            if source == target:
                stays += 1
            else:
                moves += 1
                trips[source, target, carriage(reader, roster, [stop.row, *rows])] += load
    if not moves:
        raise reader.missing("the stations, in a route such as A-B-C or a column for each step")
    reader.note(f"{counted(len(routes), 'product')} with {counted(moves, 'move')} between stations")
    note_guesses(reader, "quantity")
    if reader.columns("vehicle", "direct") and any(len(route.rows) > 1 for route in routes):
        reader.note("a step's vehicle, or its being direct, holds for the move to the next step")
    if not reader.columns("quantity"):
        reader.note("there is no column of quantities, so each product counts 1", "column")
    if stays:
        reader.note(f"{counted(stays, 'step')} at the same station as the one before made no flow")
    require_few_enough(reader, (key[:2] for key in trips))
    return [flow for (a, b, way), n in trips.items() if n for flow in shared_out(a, b, n, way)]


def _first_number(reader: Reader, rows: list[int], role: str) -> float | None:
    values = (amount(reader, row, reader.column(role)) for row in rows)
    return next((value for value in values if value is not None), None)


def _trips(reader: Reader, rows: list[int]) -> float:
    column = reader.column("quantity")
    quantity = 1 if column is None else _first_number(reader, rows, "quantity")
    if quantity is None:
        raise reader.error("the quantity is missing", rows[0], column)
    batch = _first_number(reader, rows, "batch")
    if batch == 0:
        raise reader.error("the pieces per trip must be above 0", rows[0], reader.column("batch"))
    return quantity / (batch or 1)


def _routes(reader: Reader, roster: Roster) -> list[_Route]:
    steps, product = reader.columns("step"), reader.column("product")
    route = reader.column("route")
    places = reader.columns("step", "route", "visit")
    rows = reader.rows()
    routed = {row for row in rows if any(reader.text(row, column) for column in places)}
    if product is not None:
        is_product = {reader.text(row, product) for row in routed}.__contains__
        rows = sorted(routed.union(without_totals(reader, rows, [product], is_product).rows))
    if route is not None:
        return list(_written_routes(reader, roster, rows, route))
    if reader.columns("visit"):
        return [_Route([row], _visits(reader, row)) for row in rows]
    if len(steps) == 1 and product is not None:
        return _routes_by_product(reader, rows, product, steps[0])
    steps = _in_step_order(reader, steps)
    return [_Route([row], _stops(reader, [row], steps)) for row in rows]


def _in_step_order(reader: Reader, columns: list[int]) -> list[int]:
    """By the numbers in their headers, if each has one; else from left to right."""
    numbers = {c: re.findall(r"\d{1,6}", reader.table.headers[c]) for c in columns}
    return sorted(columns, key=lambda c: int(numbers[c][0])) if all(numbers.values()) else columns


def _stops(reader: Reader, rows: list[int], columns: list[int]) -> list[_Stop]:
    return [_Stop(text, r, c) for r in rows for c in columns if (text := reader.text(r, c))]


def _routes_by_product(reader: Reader, rows: list[int], product: int, step: int) -> list[_Route]:
    """A row for each step. A blank product is the one above."""
    by_product: dict[str, list[int]] = defaultdict(list)
    name = ""
    for row in rows:
        name = reader.text(row, product) or name
        by_product[name].append(row)
    if (sequence := reader.column("sequence")) is not None:
        for own in by_product.values():
            numbers = {row: reader.number(row, sequence) for row in own}
            for row in own:
                if numbers[row] is None and reader.text(row, step):
                    raise reader.error("the step's number is missing", row, sequence)
            own[:] = sorted(own, key={row: n or 0 for row, n in numbers.items()}.__getitem__)
    return [_Route(own, _stops(reader, own, [step])) for own in by_product.values()]


def _visits(reader: Reader, row: int) -> list[_Stop]:
    """A column for each station, whose cell lists the steps at which the product is there."""
    visits = []
    for column in reader.columns("visit"):
        text = reader.text(row, column)
        if not re.fullmatch(r"(\d{1,6}\b[,;/ ]*)*", text):
            raise reader.error(f"{text!r} is not a step number", row, column)
        stop = _Stop(reader.table.headers[column], row, column)
        visits += [(step, stop) for step in map(int, re.findall(r"\d+", text)) if step]
    return [stop for _, stop in sorted(visits)]


def _written_routes(
    reader: Reader, roster: Roster, rows: list[int], column: int
) -> Iterator[_Route]:
    """Routes in one cell each, such as `Saw > Drill > Paint`, `A-B-C` or `ABC`."""
    texts = {row: reader.text(row, column) for row in rows}
    joint = _joint(list(texts.values()), _JOINTS)
    for row, text in texts.items():
        own = _joint([text], _DASHES) if joint in _DASHES else joint
        if own:
            labels = _split_route(text, own, roster)
        else:
            labels = list(text) if joint is None and text.isupper() else [text]
        yield _Route([row], [_Stop(label, row, column) for label in labels if label])


def _joint(texts: list[str], joints: tuple[str, ...]) -> str | None:
    return next((j for j in joints if any(re.search(j, text) for text in texts)), None)


def _split_route(text: str, joint: str, roster: Roster) -> list[str]:
    """Split at the joints, except inside a known name such as `X-ray`."""
    parts = re.split(f"({joint})", text)  # Stations at even places, joints at odd ones.
    labels, start = [], 0
    while start < len(parts):
        longest = min(len(parts), start + 2 * _MOST_PARTS_IN_A_NAME - 1)
        ends = range(longest, start, -2)
        end = next((e for e in ends if roster.knows("".join(parts[start:e]).strip())), start + 1)
        labels.append("".join(parts[start:end]).strip())
        start = end + 1
    return labels
