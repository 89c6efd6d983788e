"""Rows and columns of totals, known by their sums or by their label in many languages."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import starmap
from string import digits
from typing import NamedTuple

from flpdesigner.io.tables.cells import Cell, is_number, is_words, possible_values
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.words import has_total_word, is_total_word

_ROUNDING = 1e-3  # Relative. Saved totals are often sums of values that were rounded afterwards.
# 10, 20, 30 is no rare list of areas; so many numbers seldom add up to the next by chance.
_CONVINCING_COUNT = 4

Labels = dict[int, str]  # By row or by column.
IsName = Callable[[str], bool]  # Whether another table knows the label as a department.


class _Sum:
    """Of cells whose decimal mark is not yet known, so it is kept under either."""

    def __init__(self, cells: Iterable[Cell] = ()) -> None:
        self._with_point = self._with_comma = self._largest = 0.0
        for cell in cells:
            self.add(cell)

    def add(self, cell: Cell) -> None:
        if values := possible_values(cell):
            self._with_point += values[0]
            self._with_comma += values[-1]
            self._largest = max(self._largest, min(values))

    def equals(self, total: Cell) -> bool:
        """A blank total is 0."""
        return any(
            math.isclose(found, wanted, rel_tol=_ROUNDING)
            for found in (self._with_point, self._with_comma)
            for wanted in possible_values(total) or (0,)
        )

    def rules_out(self, total: Cell) -> bool:
        """A stale or weighted total need not add up, but is never less than one of its parts."""
        return not is_words(total) and max(possible_values(total), default=0) < self._largest


def without_totals(
    reader: Reader, rows: list[int], labels: Sequence[int], is_name: IsName
) -> list[int]:
    """The rows of a list, less its totals and subtotals."""
    if reader.options.totals is False:
        return rows
    numeric = [c for c in reader.table.columns if c not in labels and reader.table.holds_numbers(c)]
    whole, section = ({column: _Sum() for column in numeric} for _ in range(2))
    kept: list[int] = []
    lost: list[int] = []

    def is_total(row: int) -> bool:
        texts = {text for column in labels if (text := reader.text(row, column))}
        label = min(texts, default="")
        if len(texts) > 1 or is_name(label):
            return False
        given = {c: cell for c in numeric if is_number(cell := reader.cell(row, c))}
        if len(labels) > 1 and has_total_word(label):  # With one end only, it is no flow.
            return True
        if is_total_word(label):
            too_small = [section[column].rules_out(cell) for column, cell in given.items()]
            return bool(reader.options.totals) or not (too_small and all(too_small))
        matches = [whole[c].equals(cell) or section[c].equals(cell) for c, cell in given.items()]
        if has_total_word(label) or not reader.text(row, labels[-1]):
            return bool(kept) and any(matches)
        is_last = row == rows[-1] and len(labels) == 1
        return is_last and _is_total_by_sum(reader, label, matches, kept)

    for row in rows:
        if is_total(row):
            lost.append(row)
            section = {column: _Sum() for column in numeric}
        else:
            kept.append(row)
            for column in numeric:
                whole[column].add(reader.cell(row, column))
                section[column].add(reader.cell(row, column))
    reader.note_left_out(lost, "totals in them", "totals")
    return kept


def _continues(names: Iterable[str], label: str) -> bool:
    """Whether the label is one more of `A, B, C` or of `Cell 1, Cell 2`."""
    is_letter = len(label) == 1 and label.isascii()
    return is_letter or label.rstrip(digits) in {name.rstrip(digits) for name in names}


def _is_total_by_sum(reader: Reader, label: str, matches: list[bool], above: list[int]) -> bool:
    """For a last row whose label is in no language that we know."""
    if reader.options.totals:
        return True
    if len(above) < 2 or not matches or not all(matches):
        return False
    names = [reader.text(row, column) for row in above for column in reader.columns("name")]
    if len(above) * len(matches) >= _CONVINCING_COUNT and not _continues(names, label):
        return True
    reader.note(f"{label!r} equals the sum of the rows above, and was kept all the same", "totals")
    return False


def chart_without_totals(
    reader: Reader, rows: Labels, columns: Labels, is_name: IsName
) -> tuple[Labels, Labels]:
    """A chart's rows and columns, less those that hold totals."""
    if reader.options.totals is False or not rows or not columns:
        return rows, columns
    down = _Axis(rows, columns, reader.cell, is_name)
    across = _Axis(columns, rows, lambda column, row: reader.cell(row, column), is_name)
    lost_rows, lost_columns = down.labelled_totals(), across.labelled_totals()
    if rows[down.last].casefold() != columns[across.last].casefold():
        lost_rows |= down.lone_total()
        lost_columns |= across.lone_total()
    elif not is_name(rows[down.last]):  # A department would be last both ways, too.
        has_grand_total = any(possible_values(reader.cell(down.last, across.last)))
        *names, label = rows.values()
        convincing = has_grand_total or (len(names) > 2 and not _continues(names, label))
        if reader.options.totals or (convincing and down.last_adds_up() and across.last_adds_up()):
            lost_rows.add(down.last)
            lost_columns.add(across.last)
    lost = [f"row {row + 1} {rows[row]!r}" for row in sorted(lost_rows)]
    lost += [f"column {reader.table.column_title(column)}" for column in sorted(lost_columns)]
    if lost:
        reader.note(f"left out as totals: {', '.join(lost)}", "totals")
    return (
        {row: label for row, label in rows.items() if row not in lost_rows},
        {column: label for column, label in columns.items() if column not in lost_columns},
    )


class _Axis(NamedTuple):
    """A chart seen by its rows, or by its columns."""

    lines: Labels
    crossing: Labels
    cell: Callable[[int, int], Cell]  # By line and crossing line.
    is_name: IsName

    @property
    def last(self) -> int:
        return max(self.lines)

    def _sums_and_totals(self, line: int, lines: list[int]) -> list[tuple[_Sum, Cell]]:
        """The last crossing line is left aside: it may hold totals itself."""
        return [
            (_Sum(self.cell(other, crossing) for other in lines), self.cell(line, crossing))
            for crossing in list(self.crossing)[:-1]
        ]

    def last_adds_up(self) -> bool:
        sums = self._sums_and_totals(self.last, list(self.lines)[:-1])
        given = any(any(possible_values(total)) for _, total in sums)
        return given and all(starmap(_Sum.equals, sums))

    def lone_total(self) -> set[int]:
        """The last line, if it adds up and no crossing line has its label."""
        label = self.lines[self.last]
        elsewhere = self.is_name(label) or label.casefold() in map(
            str.casefold, self.crossing.values()
        )
        return {self.last} if not elsewhere and self.last_adds_up() else set()

    def labelled_totals(self) -> set[int]:
        found = {
            i for i, text in self.lines.items() if is_total_word(text) and not self.is_name(text)
        }
        parts = [line for line in self.lines if line not in found]
        return {
            line
            for line in found
            if self.lines[line] not in self.crossing.values()
            or not any(starmap(_Sum.rules_out, self._sums_and_totals(line, parts)))
        }
