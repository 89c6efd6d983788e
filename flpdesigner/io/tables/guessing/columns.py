"""Scoring every column for every role, and assigning the roles once."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flpdesigner.io.tables import evidence
from flpdesigner.io.tables.cells import Cell, is_figure, possible_values, rating_of, text_of
from flpdesigner.io.tables.evidence import REPEATED_ROLES, TEXT_ROLES, Roles, header_clues
from flpdesigner.io.tables.finding.headers import counts_up
from flpdesigner.io.tables.table import Table
from flpdesigner.io.tables.units import SIDES_GIVEN, SizeUnit, split_measure, unit_named
from flpdesigner.io.tables.words import meanings, plain, says, spaced, yes_or_no

SURE = 6  # From this score on the header is one that we know. A lower one is reported.
WEAK = 1  # Nothing speaks for the column but that it holds numbers.
_MARGIN = 2  # A rival that is nearer than this shares the role, so that the reader asks.
_GLANCE = 40  # Cells of a column: enough to tell what sort they are.
_STEM = 4  # Letters that two headers share if they speak of the same thing.
_SERIAL_DIGITS, _LONGEST_AMOUNT = 4, 5
_SERIAL_SPREAD = 0.05  # Of their size. Amounts differ far more than serial numbers do.


class Guess(NamedTuple):
    """A column's role, and how strongly the evidence speaks for it."""

    role: str
    score: int = SURE


def assign(kind: str, table: Table, roles: Iterable[str], chosen: Roles) -> dict[int, Guess]:
    """Give each role that is not `chosen` to its best free column, the highest scores first."""
    free = [role for role in roles if role in REPEATED_ROLES or role not in chosen.values()]
    bids = [
        (column, Guess(role, points))
        for column, clues in table_clues(table).items()
        for role in free
        if column not in chosen and (points := evidence.score(kind, role, clues)) > 0
    ]
    found: dict[int, Guess] = {}
    best: dict[str, int] = {}
    for column, guess in sorted(bids, key=lambda bid: -bid[1].score):
        lead = best.get(guess.role)
        is_open = lead is None or guess.role in REPEATED_ROLES
        is_rival = lead and guess.role not in TEXT_ROLES and lead - guess.score < _MARGIN
        if column not in found and (is_open or is_rival):
            found[column] = guess
            best.setdefault(guess.role, guess.score)
    return dict(sorted(found.items()))


def table_clues(table: Table) -> dict[int, set[str]]:
    """The clues of each column that has cells: from its header, its cells and its neighbours."""
    if not table.clues:
        corner = table.block.chart_corner  # A chart's own columns need none, and are many.
        charted = {text_of(cell) for cell in table.sample(corner[1])} if corner else set()
        columns = (c for c in table.columns if table.headers[c] not in charted and table.sample(c))
        own = {column: evidence.with_derived(_clues(table, column)) for column in columns}
        holders = {clue: [c for c in own if clue in own[c]] for clue in set().union(*own.values())}
        for column, clues in own.items():
            beside = (clue for clue, others in holders.items() if others != [column])
            table.clues[column] = clues.union(f"beside:{clue}" for clue in beside)
    return table.clues


def _clues(table: Table, column: int) -> set[str]:
    header, cells = table.headers[column], table.sample(column)
    clues, texts = header_clues(header), [text_of(cell) for cell in cells[:_GLANCE]]
    numbers, different = table.holds_numbers(column), len(set(cells))
    variety = different / min(len(table.body), 2 * len(cells))
    left = [other for other in table.columns[:_GLANCE] if other < column]
    others = [text for other, text in table.headers.items() if other != column][:_GLANCE]
    measure = split_measure(next(filter(possible_values, texts), ""))[1] if numbers else None
    answers = [yes_or_no(text) is not None for text in texts]
    units = [] if numbers else [text for text in texts if unit_named(text)]
    facts = {
        "any": True,
        "first": not left,
        "numbers" if numbers else "words": True,
        "figures": numbers or any(map(is_figure, cells[:_GLANCE])),
        "area_unit": measure and measure.squared,
        "length_unit": measure and not measure.squared,
        "measure": measure,
        "mixed": different > 1,
        "varied": variety > 0.5,
        "distinct": variety > 0.85,
        "unique": different == len(cells) > len(table.body) / 2,
        "counting": counts_up(cells),
        "serial": numbers and _are_serial(cells, is_headed=bool(header)),
        "leading": numbers and not any(map(table.holds_words, left)) and _rise(cells),
        "sizes": not numbers and 2 * len([*filter(SIDES_GIVEN.match, texts)]) > len(texts),
        "some_units": 2 * len(units) >= len(texts) or any(map(str.islower, units)),
        "only_units": units == texts and all(map(str.islower, texts)),
        "inches": _holds_inches(table, column),
        "yes_no": all(answers) or (any(answers) and not numbers),
        "ratings": left and all(map(rating_of, cells)),
        "some_ratings": not numbers and holds_ratings(cells[:_GLANCE]),
        "door_words": all(says(text, "door") for text in texts),
        "turns": set(texts) <= {"0", "90", "180", "270"},
        "echo": bool(_stems(header) & _stems(" ".join(others))),
        "way_back": any(_is_way_back(header, table.headers[other]) for other in left),
        "row_total": "total" in clues and _is_row_total(table, column),
    }
    return {*clues, *(clue for clue, fact in facts.items() if fact)}


def holds_ratings(cells: Sequence[Cell], columns: int = 1) -> bool:
    letters = [rating for cell in cells if (rating := rating_of(cell))]
    others = sum(not possible_values(cell) for cell in cells) - len(letters)
    if set(letters) == {"X"}:  # A from-to chart may have one in each cell that it does not use.
        return len(letters) > max(columns, 3 * others) and len(letters) + others == len(cells)
    return len(letters) > 3 * others


def _stems(header: str) -> set[str]:
    """The beginnings of the words for what is counted, as in `Valves per box`."""
    words = plain(spaced(header)).split()
    nouns = (w for w in words if not says(w, "filler", "number_sign", "period", "load"))
    return {word[:_STEM] for word in nouns if len(word) >= _STEM}


def _rise(cells: Sequence[Cell]) -> bool:
    values = [max(possible_values(cell), default=0) for cell in cells]
    return counts_up(cells) or (len(values) > 2 and all(a < b for a, b in pairwise(values)))


def _are_serial(cells: Sequence[Cell], *, is_headed: bool) -> bool:
    """Whether they are a running count, have leading zeros, or are long and alike."""
    texts = [text_of(cell) for cell in cells]
    if len(set(texts)) < 2 or not all(re.fullmatch("[0-9]{1,18}", text) for text in texts):
        return False
    numbers, lengths = [int(text) for text in texts], set(map(len, texts))
    least, steps = min(numbers), {after - before for before, after in pairwise(numbers)}
    # The lines of one order repeat its number. Small counts in rising order look much the same.
    runs = steps == {1} or (steps == {0, 1} and least > 3 and len(set(numbers)) > 2)
    is_close = min(lengths) >= _SERIAL_DIGITS and max(numbers) - least < _SERIAL_SPREAD * least
    is_long = len(lengths) == 1 and min(lengths) > _LONGEST_AMOUNT
    return (
        any(len(text) > 1 and text[0] == "0" for text in texts)
        or (is_headed and len(numbers) > 3 and runs)
        or ((is_close or is_long) and any(number % 10 for number in numbers))
    )


def _holds_inches(table: Table, column: int) -> bool:
    """Whether they go with the feet to their left, and are not the same length over again."""
    pair = (column - 1, column) if column - 1 in table.headers else ()
    if [*map(table.measure, pair)] != [SizeUnit("ft", False), SizeUnit("in", False)]:
        return False
    feet, own = ({meaning.word for meaning in meanings(table.headers[c])} for c in pair)
    return own <= feet and all(v < 12 for c in table.sample(column) for v in possible_values(c))


def _is_way_back(header: str, there: str) -> bool:
    """Whether it is like `B to A` beside `A to B`, or `Return trips` beside `Trips`."""
    own, other = plain(header).split(), plain(there).split()
    returns = says(header, "=back") or {"back", "amount"} <= header_clues(header)
    is_there = bool({"amount", "quantity"} & header_clues(there)) and not says(there, "back")
    return (own != other and sorted(own) == sorted(other)) or (returns and is_there)


def _is_row_total(table: Table, total: int) -> bool:
    """Whether it adds up the numbers before it, as `Total` does beside `Jan` and `Feb`."""
    parts = [column for column in table.columns if column < total and table.holds_numbers(column)]
    for row in (table.sheet.rows[row] for row in table.body[:_GLANCE]):
        *values, stated = (max(possible_values(row[c]), default=0) for c in (*parts, total))
        if not any(math.isclose(sum(values[i:]), stated) for i in range(len(values) - 1)):
            return False
    return True
