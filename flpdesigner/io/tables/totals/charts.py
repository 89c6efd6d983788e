"""A chart's rows and columns of totals: known by label or by arithmetic, and checked against it."""

from collections.abc import Callable, Iterator

from flpdesigner.io.tables.cells import Cell, is_number, possible_values
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.sums import IsName, Sum, continues
from flpdesigner.io.tables.words import has_total_word, is_total_word

Labels = dict[int, str]  # By row or by column.
Sums = dict[int, Sum]  # By crossing line.

_MOST_TOTALS = 4  # Out, in, both, and a share.


def chart_without_totals(
    reader: Reader, rows: Labels, columns: Labels, is_name: IsName
) -> tuple[Labels, Labels]:
    """A chart's rows and columns, less those that hold totals."""
    if reader.options.totals is False or not rows or not columns:
        return rows, columns
    lost_rows, lost_columns = _totals(reader, *_axes(reader, rows, columns, is_name))
    lost = [f"{reader.sheet.row_title(row)} {rows[row]!r}" for row in sorted(lost_rows)]
    lost += [f"column {reader.table.column_title(column)}" for column in sorted(lost_columns)]
    if not lost:
        return rows, columns
    reader.note(f"left out as totals: {', '.join(lost)}", "totals")
    stated_rows = [row for row in sorted(lost_rows) if has_total_word(rows[row])]
    stated_columns = [column for column in sorted(lost_columns) if has_total_word(columns[column])]
    rows = {row: label for row, label in rows.items() if row not in lost_rows}
    columns = {column: label for column, label in columns.items() if column not in lost_columns}
    if reader.kind == "flows":
        down, across = _axes(reader, rows, columns, is_name)
        wrong = [(r, c, found) for r in stated_rows for c, found in down.differences(r)]
        wrong += [(r, c, found) for c in stated_columns for r, found in across.differences(c)]
        reader.note_wrong_totals(wrong)
    return rows, columns


class _Axis:
    """A chart seen by its rows, or by its columns."""

    def __init__(
        self, lines: Labels, crossing: Labels, cell: Callable[[int, int], Cell], is_name: IsName
    ) -> None:
        self.lines, self._crossing, self.cell, self.is_name = lines, crossing, cell, is_name
        own = {label.casefold(): line for line, label in lines.items() if label}
        # The line of the same name as each crossing line.
        self._twins = {c: own[t.casefold()] for c, t in crossing.items() if t.casefold() in own}
        self._paired = set(self._twins.values())

    @property
    def last(self) -> int:
        return max(self.lines)

    def _ways(self, parts: list[int], crossing: list[int]) -> Iterator[Sums]:
        """What a line of totals may hold: the sums along, those the other way, or both."""
        along = {c: [self.cell(part, c) for part in parts] for c in crossing}
        yield {c: Sum(cells) for c, cells in along.items()}
        twins = {c: self._twins[c] for c in crossing if c in self._twins}
        if twins:
            back = {c: [self.cell(twin, other) for other in crossing] for c, twin in twins.items()}
            yield {c: Sum(cells) for c, cells in back.items()}
            yield {c: Sum(cells + along[c]) for c, cells in back.items()}
            yield {c: Sum(self.cell(p, c) for p in parts if p != twins.get(c)) for c in crossing}

    def _figures(self) -> list[int]:
        """The crossing lines that surely hold no totals themselves."""
        plain = [c for c, label in self._crossing.items() if not has_total_word(label)]
        paired = [c for c in plain if c in self._twins]
        if len(paired) > 1 and paired[-1] != max(self._crossing):
            return paired
        return [c for c in plain if c != max(self._crossing)] or plain

    def adds_up(self, line: int, parts: list[int]) -> bool:
        crossing = self._figures()
        if not any(any(possible_values(self.cell(line, c))) for c in crossing):
            return False
        whole = [c for c in self._crossing if c in crossing or c in self._twins]
        return any(
            all(total.equals(self.cell(line, c)) for c, total in sums.items() if c in crossing)
            for sums in self._ways(parts, whole)
            if sums.keys() & set(crossing)
        )

    def last_adds_up(self) -> bool:
        return self.adds_up(self.last, list(self.lines)[:-1])

    def totals(self) -> set[int]:
        free = [line for line, label in self.lines.items() if not self.is_name(label)]
        labelled = {line for line in free if has_total_word(self.lines[line])}
        labelled |= {line for line in free if is_total_word(self.lines[line])}
        parts = [line for line in self.lines if line not in labelled]
        found = {line for line in labelled if self._is_labelled_total(line, parts)}
        for line in parts[-_MOST_TOTALS:] + parts[:1]:
            if line in free and line not in self._paired:
                before = [part for part in parts if part < line and part not in found]
                others = before or [part for part in parts[1:] if part not in found]
                # Two lines of a small chart may be alike by chance.
                if (len(before) > 1 or line in (parts[0], parts[-1])) and self.adds_up(
                    line, others
                ):
                    found.add(line)
        return found

    def _is_labelled_total(self, line: int, parts: list[int]) -> bool:
        """On both axes, it may be a department such as `Total Quality`."""
        if line not in self._paired or self.adds_up(line, parts):
            return True
        sums = next(self._ways(parts, self._figures()))
        too_small = any(total.rules_out(self.cell(line, c)) for c, total in sums.items())
        return is_total_word(self.lines[line]) and not too_small

    def differences(self, line: int) -> list[tuple[int, float]]:
        """Where a line of totals, which is not among `lines`, differs from the cells' sum."""
        filled = [c for c in self._crossing if is_number(self.cell(line, c))]
        if len(filled) == 1:  # It may be the sum of the whole chart.
            whole = Sum(self.cell(each, c) for each in self.lines for c in self._crossing)
            if whole.rounds_to(self.cell(line, filled[0])):
                return []
        ways = []
        for sums in self._ways(list(self.lines), list(self._crossing)):
            given = {c: cell for c in sums if is_number(cell := self.cell(line, c))}
            wrong = [(c, sums[c].beside(v)) for c, v in given.items() if not sums[c].rounds_to(v)]
            if not wrong:
                return []
            ways.append(wrong)
        return min(ways, key=len)


def _axes(reader: Reader, rows: Labels, columns: Labels, is_name: IsName) -> tuple[_Axis, _Axis]:
    return (
        _Axis(rows, columns, reader.cell, is_name),
        _Axis(columns, rows, lambda column, row: reader.cell(row, column), is_name),
    )


def _totals(reader: Reader, down: _Axis, across: _Axis) -> tuple[set[int], set[int]]:
    lost_rows, lost_columns = down.totals(), across.totals()
    *names, label = down.lines.values()
    # A department would be last both ways, too.
    if label.casefold() == across.lines[across.last].casefold() and not down.is_name(label):
        has_grand_total = any(possible_values(reader.cell(down.last, across.last)))
        convincing = has_grand_total or (len(names) > 2 and not continues(names, label))
        if reader.options.totals or (convincing and down.last_adds_up() and across.last_adds_up()):
            lost_rows.add(down.last)
            lost_columns.add(across.last)
    return lost_rows, lost_columns
