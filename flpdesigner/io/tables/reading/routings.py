"""Product routings in their four forms, read as the stations that each product visits."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.reading.roster import Roster
from flpdesigner.io.tables.words import has_sum_word, is_total_word

# What joins the stations of a route in one cell. The later ones also occur inside names.
_DASHES = (r"\s[-–—]\s", "[–—]", "-")  # One column may mix these.
_JOINTS = (r"-+>|=>|[>→⇒➔]", "[;|]", ",", *_DASHES, "/", r"\s")
_MOST_PARTS_IN_A_NAME = 6


class Visit(NamedTuple):
    """A step of a route, and the cell that names its station."""

    label: str
    row: int
    column: int


class Routing(NamedTuple):
    """A product's route, and the rows that describe the product."""

    product: str
    rows: list[int]
    visits: list[Visit]


def read_routings(reader: Reader, roster: Roster) -> list[Routing]:
    steps, product = reader.columns("step"), reader.column("product")
    rows = _without_totals(reader, roster)
    if (route := reader.column("route")) is not None:
        visits = dict(_written_routes(reader, roster, rows, route))
    elif reader.columns("visit"):
        visits = {row: _numbered_visits(reader, row) for row in rows}
    else:  # In the order of the numbers in their headers, if each has one.
        numbers = {c: re.findall(r"\d{1,6}", reader.table.headers[c]) for c in steps}
        steps.sort(key=lambda c: int(numbers[c][0]) if all(numbers.values()) else c)
        visits = {r: [Visit(t, r, c) for c in steps if (t := reader.text(r, c))] for r in rows}
    if len(steps) == 1 and product is not None and route is None:
        routings = list(_by_product(reader, visits, product))
    else:
        routings = [Routing(reader.label(row, product), [row], own) for row, own in visits.items()]
    reader.note_left_out([each.rows[0] for each in routings if not each.visits], "no stations")
    if all(len(each.visits) < 2 for each in routings):
        raise reader.missing("the stations, in a route such as A-B-C or a column for each step")
    return [each for each in routings if each.visits]


def _without_totals(reader: Reader, roster: Roster) -> list[int]:
    """The rows, less those that say `Total` for a step, or for a product that has no route."""
    rows, places = reader.rows(), reader.columns("step", "route", "visit")

    def is_total(row: int) -> bool:
        if not any(reader.text(row, column) for column in places):
            return any(has_sum_word(reader.text(row, column)) for column in reader.table.columns)
        texts = (reader.text(row, c) for c in reader.columns("step", "route", "sequence"))
        return any(is_total_word(text) and not roster.knows(text) for text in texts)

    totals = set() if reader.options.totals is False else set(filter(is_total, rows))
    reader.note_left_out(sorted(totals), "totals in them", "totals")
    return [row for row in rows if row not in totals]


def _by_product(reader: Reader, visits: dict[int, list[Visit]], product: int) -> Iterator[Routing]:
    """The routings where each step has a row. A blank product is the one above."""
    by_product: dict[tuple[str, str], list[int]] = defaultdict(list)
    name, sequence, scenario = "", reader.column("sequence"), reader.column("scenario")
    numbers = {}
    for row in visits:
        name = reader.label(row, product) or name
        by_product[name, reader.text(row, scenario)].append(row)
        numbers[row] = reader.number(row, sequence)
        if sequence is not None and numbers[row] is None and visits[row]:
            raise reader.error("the step's number is missing", row, sequence)
    for (name, _), rows in by_product.items():
        rows.sort(key=lambda row: numbers[row] or 0)
        yield Routing(name, rows, [visit for row in rows for visit in visits[row]])


def _numbered_visits(reader: Reader, row: int) -> list[Visit]:
    """The route where each station has a column, whose cell lists the steps that are there."""
    visits = []
    for column in reader.columns("visit"):
        text = reader.text(row, column)
        if not re.fullmatch(r"(\d{1,6}\b[,;/ ]*)*", text):
            raise reader.error(f"{text!r} is not a step number", row, column)
        visit = Visit(reader.table.headers[column], row, column)
        visits += [(step, visit) for step in map(int, re.findall(r"\d+", text)) if step]
    return [visit for _, visit in sorted(visits)]


def _written_routes(
    reader: Reader, roster: Roster, rows: list[int], column: int
) -> Iterator[tuple[int, list[Visit]]]:
    """The routes that stand in one cell each, such as `Saw > Drill > Paint`, `A-B-C` or `ABC`."""
    texts = {row: reader.label(row, column) for row in rows}
    joint = _joint(list(texts.values()), _JOINTS)
    for row, text in texts.items():
        if own := _joint([text], _DASHES) if joint in _DASHES else joint:
            labels = _split_route(text, own, roster)
        else:
            labels = list(text) if joint is None and text.isupper() else [text]
        yield row, [Visit(label, row, column) for label in labels if label]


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
