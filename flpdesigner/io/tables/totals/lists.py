"""A list's totals: known by label in many languages or by arithmetic, and checked against it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

import numpy as np

from flpdesigner.io.tables.cells import is_words, text_of
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.totals import groups
from flpdesigner.io.tables.totals.groups import ROUNDING, IsName, continues, rounds_to
from flpdesigner.io.tables.words import has_sum_word, is_total_word, says
from flpdesigner.model.project import MAX_DEPARTMENTS

_STALE = 0.25  # A "Hall total" this near to its rows was not kept up; it is no department.
_ADDED_UP = ("area", "total_area", "quantity", "amount", "amount_back", "row_length")


class SortedList:
    """A list's rows, sorted into those to read (`rows`), `totals`, and `extras` such as averages.

    `labels` are the columns that name a row. Notices say what was left out.
    """

    def __init__(self, reader: Reader, labels: Sequence[int], is_name: IsName) -> None:
        self._reader, self._labels, self._is_name = reader, labels, is_name
        table, rows = reader.table, reader.rows()
        self.rows, self.totals, self.extras = rows, list[int](), list[int]()
        self._columns = [c for c in table.columns if c not in labels and table.holds_numbers(c)]
        self._stated = reader.figures(range(max(rows, default=0) + 1), self._columns)
        self._copies = np.ones_like(self._stated)  # What each figure is counted times.
        for column in reader.columns("quantity")[:1] if reader.kind == "departments" else ():
            counts = np.nan_to_num(reader.figures(range(len(self._stated)), [column]), nan=1)
            self._copies[:, [c != column for c in self._columns]] = counts
        self._figures = np.nan_to_num(self._stated)
        if reader.options.totals is not False:
            self._sort_and_report(rows)

    def _sort_and_report(self, rows: list[int]) -> None:
        reader, sums, suspected = self._reader, list[int](), list[int]()
        if reader.kind == "departments" and len(rows) <= 2 * MAX_DEPARTMENTS:
            labelled = [row for row in rows if has_sum_word(self._label(row) or "")]
            others = [row for row in rows if row not in labelled]
            sums, suspected = groups.group_sums(reader, others, labelled, self._is_name)
        self._sort(rows, set(sums))
        reader.note_left_out(sorted(self.totals + sums), "totals in them", "totals")
        reader.note_left_out(self.extras, "an allowance or an average in them", "totals")
        if doubtful := reader.row_titles(row for row in suspected if row in self.rows):
            text = f"kept, though equal to the sum of the rows beside: {doubtful}"
            reader.note(text, "skip_rows")
        total = self.totals[0] if len(self.totals) == 1 and self.rows else -1
        is_final = total >= 0 and self.rows[0] < total and is_total_word(self._label(total) or "")
        if is_final and (late := reader.row_titles(row for row in self.rows if row > total)):
            reader.note(f"read, though below the total: {late}", "skip_rows")

    def _label(self, row: int) -> str | None:
        """The row's label, or None if it names departments. `Total` may stand left of the names."""
        texts = {text for column in self._labels if (text := self._reader.text(row, column))}
        if len(texts) > 1 or self._is_name(label := min(texts, default="")):
            return None
        words = (text_of(cell) for cell in self._reader.table.block.cells(row) if is_words(cell))
        return label or next(filter(has_sum_word, words), "")

    def _sort(self, rows: list[int], sums: set[int]) -> None:
        foot = list(takewhile(lambda row: row in sums or self._may_be_foot(row), reversed(rows)))
        gross = max((row for row in foot if says(self._label(row) or "", "gross")), default=-1)
        self.rows, self._start = [], 0  # Where the rows since the last total start.
        closed = False  # Whether the foot has had a total yet.
        for row in rows:
            label, in_foot = self._label(row), bool(foot) and row >= foot[-1]
            if row in sums:
                closed = in_foot
            elif label and in_foot and self._is_extra(label, closed, before_gross=row < gross):
                self.extras.append(row)
            elif self._is_total(row, label, not sums and row == rows[-1], closed):
                self.totals.append(row)
                closed, self._start = in_foot, len(self.rows)
            else:
                self.rows.append(row)

    def _may_be_foot(self, row: int) -> bool:
        if not (label := self._label(row)):
            return label is not None
        is_note = len(self._reader.table.block.cells(row)) == 1
        is_figure = "%" in label or says(label, "allowance", "share", "balance", "=statistic")
        return is_note or is_figure or has_sum_word(label)

    def _is_extra(self, label: str, closed: bool, *, before_gross: bool) -> bool:
        """Whether it is an average, or leads from a net total to a gross one or to what is left."""
        leads_on = "%" in label or says(label, "share", "balance", *["allowance"] * before_gross)
        is_statistic = len(self.rows) > 1 and says(label, "=statistic")
        return is_statistic or (closed and leads_on and not has_sum_word(label))

    def _is_total(self, row: int, label: str | None, is_last: bool, closed: bool) -> bool:
        reader, is_pair = self._reader, len(self._labels) > 1
        if label is None:  # Unless it is like "Store, Total, 15" below the flows from the store.
            texts = (reader.text(row, column) for column in self._labels)
            is_labelled = any(is_total_word(text) and not self._is_name(text) for text in texts)
            return is_labelled and any(self._matches(row))
        if is_pair and says(label, "total"):  # With one end only, it is no flow.
            return True
        if is_total_word(label):  # A stale total need not add up, but is never less than a part.
            largest = self._figures[self.rows[self._start :]].max(axis=0, initial=0)
            too_small = (self._stated[row] < largest)[~np.isnan(self._stated[row])]
            return bool(reader.options.totals) or not (too_small.size and too_small.all())
        if has_sum_word(label):
            share = _STALE if says(label, "total") else ROUNDING
            return bool(self.rows) and (closed or any(self._matches(row, share)))
        if not reader.text(row, self._labels[-1]) or (is_last and is_pair):
            return bool(self.rows) and any(self._matches(row))
        return is_last and (bool(reader.options.totals) or self._ends_with_sum(row, label))

    def _sums(self, rows: list[int]) -> np.ndarray:
        """The columns' sums over these rows: as they stand, and times each row's quantity."""
        figures = self._figures[rows]
        return np.array([figures.sum(axis=0), (figures * self._copies[rows]).sum(axis=0)])

    def _matches(self, row: int, share: float = ROUNDING) -> list[bool]:
        """Whether each figure of the row is the sum of all rows above, or of its section."""
        stated, section = self._stated[row], self.rows[self._start :]
        agree = np.isclose(self._sums(section), stated, share, 0).any(axis=0)
        if not agree.all():
            agree |= np.isclose(self._sums(self.rows), stated, share, 0).any(axis=0)
        return list(agree[~np.isnan(stated)])

    def _ends_with_sum(self, row: int, label: str) -> bool:
        """Whether a last row, whose label is in no language that we know, is a total."""
        reader, above, matches = self._reader, self.rows, self._matches(row)
        if len(above) < 2 or not matches or not all(matches):
            return False
        names = [reader.text(row, column) for row in above for column in reader.columns("name")]
        if len(above) * len(matches) >= groups.CONVINCING_COUNT and not continues(names, label):
            return True
        reader.note(
            f"{label!r} equals the sum of the rows above; it is kept all the same", "totals"
        )
        return False

    def _spans(self) -> Iterator[tuple[int, np.ndarray]]:
        """Each total's row, with the sums that it may state: above it, below it, or of all."""
        cuts = np.searchsorted(self.rows, self.totals)
        sections = [self._sums(list(part)) for part in np.split(np.array(self.rows, int), cuts)]
        so_far = np.cumsum(sections, axis=0)
        for i, row in enumerate(self.totals):
            yield row, np.array([sections[i], so_far[i], so_far[-1], sections[i + 1]])

    def check_totals(self, implied: Callable[[int, int], float] | None = None) -> None:
        """Report totals that differ from their parts. They may count what empty cells imply."""
        wrong = self._differences()
        if wrong and implied:
            for row, (i, column) in ((r, c) for r in self.rows for c in enumerate(self._columns)):
                self._figures[row, i] = self._figures[row, i] or implied(row, column)
            wrong = {place: found for place, found in self._differences().items() if place in wrong}
        self._reader.note_wrong_totals((*place, found) for place, found in wrong.items())

    def _differences(self) -> dict[tuple[int, int], float]:
        reader, wrong = self._reader, {}
        for row, sums in self._spans():
            words = " ".join(map(text_of, reader.table.block.cells(row)))
            if says(words, "gross") or (self.extras and self.extras[0] < row):
                continue  # It holds walls and aisles, which the list need not show.
            for i, column in enumerate(self._columns):
                role, stated, found = reader.roles.get(column), self._stated[row, i], sums[..., i]
                adds_up = role in _ADDED_UP if role else says(reader.table.headers[column], "total")
                if adds_up and not any(rounds_to(each, stated) for each in found.flat):
                    wrong[row, column] = min(found.flat, key=lambda v: (not v, abs(v - stated)))
        return wrong

    def is_added_up(self, column: int) -> bool:
        """Whether a total is the plain sum of the column, and none its sum times the quantities."""
        verdicts = set()
        for i in (i for i, each in enumerate(self._columns) if each == column):
            for row, sums in self._spans():
                found = np.isclose(sums[::2, :, i], self._stated[row, i], ROUNDING, 0)
                is_weighted = (self._copies != 1).any()
                verdicts |= {(plain, times and is_weighted) for plain, times in found.tolist()}
        return (True, False) in verdicts and (False, True) not in verdicts
