"""A chart's rows and columns of totals: known by label or by arithmetic, and checked against it."""

from collections.abc import Iterator

import numpy as np

from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.totals.groups import ROUNDING, IsName, continues, rounds_to
from flpdesigner.io.tables.words import is_total_word, says

Labels = dict[int, str]  # By row or by column.

_MOST_TOTALS = 4  # Out, in, both, and a share.


def chart_without_totals(
    reader: Reader, rows: Labels, columns: Labels, is_name: IsName
) -> tuple[Labels, Labels]:
    """A chart's rows and columns, less those that hold totals."""
    if reader.options.totals is False or not rows or not columns:
        return rows, columns
    figures = reader.figures(rows, columns)
    down = _Lines(figures, rows, columns, is_name)
    across = _Lines(figures.T, columns, rows, is_name)
    lost_rows, lost_columns = down.totals(), across.totals()
    *names, label = down.labels
    if label == across.labels[-1] and not is_name(label):  # A department is last both ways, too.
        convincing = figures[-1, -1] > 0 or (len(names) > 2 and not continues(names, label))
        if reader.options.totals or (convincing and down.last_adds_up() and across.last_adds_up()):
            lost_rows.add(len(rows) - 1)
            lost_columns.add(len(columns) - 1)
    r, c = list(rows), list(columns)
    lost = [f"{reader.sheet.row_title(r[i])} {rows[r[i]]!r}" for i in sorted(lost_rows)]
    lost += [f"column {reader.table.column_title(c[j])}" for j in sorted(lost_columns)]
    if lost:
        reader.note(f"left out as totals: {', '.join(lost)}", "totals")
    if reader.kind == "flows":
        wrong = [(r[i], c[j], found) for i, j, found in down.differences(lost_rows, lost_columns)]
        wrong += [(r[i], c[j], sum_) for j, i, sum_ in across.differences(lost_columns, lost_rows)]
        reader.note_wrong_totals(wrong)
    rows = {row: rows[row] for i, row in enumerate(rows) if i not in lost_rows}
    return rows, {column: columns[column] for j, column in enumerate(c) if j not in lost_columns}


class _Lines:
    """A chart's figures seen by rows or by columns, which are its lines and count from 0."""

    def __init__(self, figures: np.ndarray, lines: Labels, crossing: Labels, is_name: IsName):
        self._given, self._figures, self._is_name = figures, np.nan_to_num(figures), is_name
        self.labels = [label.casefold() for label in lines.values()]
        own = {label: line for line, label in enumerate(self.labels) if label}
        labels = [label.casefold() for label in crossing.values()]
        # The line of the same name as each crossing line.
        self._twins = {c: own[label] for c, label in enumerate(labels) if label in own}
        plain = [c for c, label in enumerate(labels) if not says(label, "total")]
        paired, last = [c for c in plain if c in self._twins], len(labels) - 1
        # The crossing lines that surely hold no totals themselves.
        is_whole = len(paired) > 1 and paired[-1] != last
        self._core = paired if is_whole else [c for c in plain if c != last] or plain

    def _ways(self, parts: list[int], crossing: list[int]) -> Iterator[np.ndarray]:
        """What a line of totals may hold: the sums along, those the other way, or both."""
        yield (along := self._figures[parts].sum(axis=0))
        back, diagonal = np.full_like(along, np.nan), np.zeros_like(along)
        for c, twin in self._twins.items():
            back[c], diagonal[c] = self._figures[twin, crossing].sum(), self._figures[twin, c]
        yield from (back, back + along, along - diagonal)

    def _adds_up(self, line: int, parts: list[int]) -> bool:
        stated = self._figures[line, self._core]
        ways = (sums[self._core] for sums in self._ways(parts, [*{*self._core, *self._twins}]))
        known = ((sums[sums == sums], stated[sums == sums]) for sums in ways)
        return stated.any() and any(a.size and np.allclose(a, b, ROUNDING, 0) for a, b in known)

    def last_adds_up(self) -> bool:
        return self._adds_up(-1, list(range(len(self.labels) - 1)))

    def totals(self) -> set[int]:
        free = {line: label for line, label in enumerate(self.labels) if not self._is_name(label)}
        labelled = {i for i, label in free.items() if says(label, "total") or is_total_word(label)}
        parts = [line for line in range(len(self.labels)) if line not in labelled]
        paired, core, found = set(self._twins.values()), self._core, set()
        largest = self._figures[parts].max(axis=0, initial=0)[core]
        for line in labelled:  # On both axes, it may be a department such as "Total Quality".
            is_large = is_total_word(free[line]) and not any(self._given[line, core] < largest)
            if line not in paired or is_large or self._adds_up(line, parts):
                found.add(line)
        for line in (i for i in parts[-_MOST_TOTALS:] + parts[:1] if i in free and i not in paired):
            before = [part for part in parts if part < line and part not in found]
            others = before or [part for part in parts[1:] if part not in found]
            # Two lines of a small chart may be alike by chance.
            if (len(before) > 1 or line in (parts[0], parts[-1])) and self._adds_up(line, others):
                found.add(line)
        return found

    def differences(self, totals: set[int], crossing: set[int]) -> Iterator[tuple[int, int, float]]:
        """Each cell of a labelled total that differs from the sum of its parts, with that sum."""
        parts = [line for line in range(len(self.labels)) if line not in totals]
        kept = [c for c in range(self._figures.shape[1]) if c not in crossing]
        for line in (line for line in sorted(totals) if says(self.labels[line], "total")):
            given = {c: self._given[line, c] for c in kept if not np.isnan(self._given[line, c])}
            whole = self._figures[parts][:, kept].sum()
            if len(given) != 1 or not rounds_to(whole, *given.values()):
                ways = self._ways(parts, kept)
                wrong = ([(c, s[c]) for c in given if not rounds_to(s[c], given[c])] for s in ways)
                yield from ((line, *difference) for difference in min(wrong, key=len))
