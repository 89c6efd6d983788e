"""A list's totals: known by label in many languages or by arithmetic, and checked against it."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from flpdesigner.io.tables.cells import (
    Cell,
    is_blank,
    is_number,
    is_words,
    possible_values,
    text_of,
)
from flpdesigner.io.tables.hints import is_allowance, is_balance, is_factor, is_statistic
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.sums import IsName, Sum, continues
from flpdesigner.io.tables.totals.groups import CONVINCING_COUNT, group_sums
from flpdesigner.io.tables.words import has_sum_word, has_total_word, is_gross, is_total_word
from flpdesigner.model.project import MAX_DEPARTMENTS

_TOTALS_CONSULTED = 20
_STALE = 0.25  # A "Hall total" this near to its rows was not kept up; it is no department.
_ADDED_UP = ("area", "total_area", "quantity", "amount", "amount_back", "row_length")


Implied = Callable[[int, int], Cell]  # What an empty cell stands for: the area of a row's sides.


class Listed(NamedTuple):
    rows: list[int]
    totals: list[int]


class _Tally:
    """The sums of some rows by column: as they stand, and times each row's quantity."""

    def __init__(self, reader: Reader, columns: Sequence[int], rows: Iterable[int] = ()) -> None:
        self._reader, self._columns = reader, columns
        quantities = reader.columns("quantity") if reader.kind == "departments" else []
        self._quantity = quantities[0] if quantities else None
        self.plain = {column: Sum() for column in columns}
        self.weighted = {column: Sum() for column in columns} if quantities else self.plain
        for row in rows:
            self.add(row)

    def add(self, row: int, implied: Implied | None = None) -> None:
        for column in self._columns:
            cell = self._reader.cell(row, column)
            if implied and is_blank(cell):
                cell = implied(row, column)
            self.plain[column].add(cell)
            if self._quantity is not None:
                copies = possible_values(self._reader.cell(row, self._quantity))
                is_count = column == self._quantity
                self.weighted[column].add(cell, copies[0] if copies and not is_count else 1)

    def sums(self, column: int) -> tuple[Sum, Sum]:
        return self.plain[column], self.weighted[column]


def without_totals(
    reader: Reader,
    rows: list[int],
    labels: Sequence[int],
    is_name: IsName,
    implied: Implied | None = None,
) -> Listed:
    """The rows of a list, less its totals and subtotals."""
    if reader.options.totals is False:
        return Listed(rows, [])
    judge = _Judge(reader, labels, is_name)
    sums: list[int] = []
    suspected: list[int] = []
    if reader.kind == "departments" and len(rows) <= 2 * MAX_DEPARTMENTS:
        labelled = [row for row in rows if has_sum_word(judge.label(row) or "")]
        others = [row for row in rows if row not in labelled]
        sums, suspected = group_sums(reader, others, labelled, is_name)
    kept, totals, extras = judge.sort(rows, set(sums))
    reader.note_left_out(sorted(totals + sums), "totals in them", "totals")
    reader.note_left_out(extras, "an allowance or an average in them", "totals")
    if doubtful := reader.row_titles(row for row in suspected if row in kept):
        reader.note(f"kept, though equal to the sum of the rows beside: {doubtful}", "skip_rows")
    is_sole = len(totals) == 1 and kept and kept[0] < totals[0]
    is_final = is_sole and is_total_word(judge.label(totals[0]) or "")
    if is_final and (late := reader.row_titles(row for row in kept if row > totals[0])):
        reader.note(f"read, though below the total: {late}", "skip_rows")
    wrong = _differences(reader, kept, totals, extras)
    if wrong and implied:  # The total may count them, or not.
        still = {(row, column) for row, column, _ in wrong}
        wrong = [d for d in _differences(reader, kept, totals, extras, implied) if d[:2] in still]
    reader.note_wrong_totals(wrong)
    return Listed(kept, totals)


class _Judge:
    """Goes down the list with its running sums."""

    def __init__(self, reader: Reader, labels: Sequence[int], is_name: IsName) -> None:
        self._reader, self._labels, self._is_name = reader, labels, is_name
        table = reader.table
        self._numeric = [c for c in table.columns if c not in labels and table.holds_numbers(c)]
        self._whole, self._section = (_Tally(reader, self._numeric) for _ in range(2))
        self._kept: list[int] = []

    def label(self, row: int) -> str | None:
        """None where the row names departments. `Total` may stand left of the names."""
        texts = {text for column in self._labels if (text := self._reader.text(row, column))}
        if len(texts) > 1 or self._is_name(label := min(texts, default="")):
            return None
        words = (text_of(cell) for cell in self._reader.table.block.cells(row) if is_words(cell))
        return label or next(filter(has_sum_word, words), "")

    def sort(self, rows: list[int], sums: set[int]) -> tuple[list[int], list[int], list[int]]:
        """The rows to read, the totals other than `sums`, and other figures at the list's foot."""
        foot = list(takewhile(lambda row: row in sums or self._may_be_foot(row), reversed(rows)))
        gross = max((row for row in foot if is_gross(self.label(row) or "")), default=-1)
        totals: list[int] = []
        extras: list[int] = []
        closed = False  # Whether the foot has had a total yet.
        for row in rows:
            label, in_foot = self.label(row), bool(foot) and row >= foot[-1]
            if row in sums:
                closed = in_foot
            elif label is None and not self._sums_up_flows(row):
                self._keep(row)
            elif label and in_foot and self._is_extra(label, closed, before_gross=row < gross):
                extras.append(row)
            elif label is None or self._is_total(row, label, not sums and row == rows[-1], closed):
                totals.append(row)
                closed, self._section = in_foot, _Tally(self._reader, self._numeric)
            else:
                self._keep(row)
        return self._kept, totals, extras

    def _sums_up_flows(self, row: int) -> bool:
        """As `Store, Total, 15` does below the flows from the store."""
        texts = (self._reader.text(row, column) for column in self._labels)
        is_labelled = any(is_total_word(text) and not self._is_name(text) for text in texts)
        return is_labelled and any(self._matches(self._given(row)))

    def _given(self, row: int) -> dict[int, Cell]:
        return {c: cell for c in self._numeric if is_number(cell := self._reader.cell(row, c))}

    def _may_be_foot(self, row: int) -> bool:
        label = self.label(row)
        tests = (has_sum_word, is_allowance, is_balance, is_statistic)
        is_note = len(self._reader.table.block.cells(row)) == 1
        return label is not None and (is_note or not label or any(test(label) for test in tests))

    def _keep(self, row: int) -> None:
        self._kept.append(row)
        self._whole.add(row)
        self._section.add(row)

    def _is_extra(self, label: str, closed: bool, *, before_gross: bool) -> bool:
        """What leads from a net total to a gross one, or to what is left, is no department."""
        allowance = is_factor(label) or is_balance(label) or (before_gross and is_allowance(label))
        return (closed and allowance and not has_sum_word(label)) or (
            len(self._kept) > 1 and is_statistic(label)
        )

    def _is_total(self, row: int, label: str, is_last: bool, closed: bool) -> bool:
        reader, given = self._reader, self._given(row)
        if len(self._labels) > 1 and has_total_word(label):  # With one end only, it is no flow.
            return True
        if is_total_word(label):
            too_small = [self._section.plain[c].rules_out(cell) for c, cell in given.items()]
            return bool(reader.options.totals) or not (too_small and all(too_small))
        if has_sum_word(label):
            stale = has_total_word(label) and any(self._matches(given, _STALE))
            return bool(self._kept) and (closed or stale or any(self._matches(given)))
        if not reader.text(row, self._labels[-1]) or (is_last and len(self._labels) > 1):
            return bool(self._kept) and any(self._matches(given))
        return is_last and len(self._labels) == 1 and self._ends_with_sum(label, given)

    def _matches(self, given: dict[int, Cell], *share: float) -> list[bool]:
        return [
            any(s.equals(cell, *share) for t in (self._whole, self._section) for s in t.sums(c))
            for c, cell in given.items()
        ]

    def _ends_with_sum(self, label: str, given: dict[int, Cell]) -> bool:
        """For a last row whose label is in no language that we know."""
        reader, above, matches = self._reader, self._kept, self._matches(given)
        if reader.options.totals:
            return True
        if len(above) < 2 or not matches or not all(matches):
            return False
        names = [reader.text(row, column) for row in above for column in reader.columns("name")]
        if len(above) * len(matches) >= CONVINCING_COUNT and not continues(names, label):
            return True
        text = f"{label!r} equals the sum of the rows above, and was kept all the same"
        reader.note(text, "totals")
        return False


def _differences(
    reader: Reader,
    kept: list[int],
    totals: list[int],
    extras: list[int],
    implied: Implied | None = None,
) -> list[tuple[int, int, float]]:
    """Each total that is not the sum of the rows above it, below it, or of all, with that sum."""
    table = reader.table
    columns = [
        column
        for column in table.columns
        if reader.roles.get(column) in _ADDED_UP
        or (column not in reader.roles and has_total_word(table.headers[column]))
    ]
    if not (totals and columns):
        return []
    ends, sections = set(totals), [_Tally(reader, columns)]
    everything = _Tally(reader, columns)
    for row in sorted(kept + totals):
        if row in ends:
            sections.append(_Tally(reader, columns))
        else:
            sections[-1].add(row, implied)
            everything.add(row, implied)
    so_far, waiting = _Tally(reader, columns), kept[::-1]
    wrong = []
    for number, row in enumerate(totals):
        while waiting and waiting[-1] < row:
            so_far.add(waiting.pop(), implied)
        if (extras and extras[0] < row) or any(map(is_gross, map(text_of, table.block.cells(row)))):
            continue  # It holds walls and aisles, which the list need not show.
        tallies = (sections[number], so_far, everything, sections[number + 1])
        for column in columns:
            cell = reader.cell(row, column)
            sums = [each for tally in tallies for each in tally.sums(column)]
            if is_number(cell) and not any(each.rounds_to(cell) for each in sums):
                stated = possible_values(cell)[-1]
                found = min((s.beside(cell) for s in sums), key=lambda v: (not v, abs(v - stated)))
                wrong.append((row, column, found))
    return wrong


def is_added_up(reader: Reader, listed: Listed, column: int) -> bool:
    """Whether a total is the plain sum of the column, and not its sum times the quantities."""
    verdicts = set()
    for above, total in pairwise([-1, *listed.totals[:_TOTALS_CONSULTED]]):
        if is_number(cell := reader.cell(total, column)):
            for rows in ([row for row in listed.rows if above < row < total], listed.rows):
                plain, weighted = _Tally(reader, [column], rows).sums(column)
                is_weighted = weighted is not plain and weighted.equals(cell)
                verdicts.add((plain.equals(cell), is_weighted))
    return (True, False) in verdicts and (False, True) not in verdicts
