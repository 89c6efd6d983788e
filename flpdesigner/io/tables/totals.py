"""Rows and columns of totals, known by their sums or by their label in many languages."""

import math
from collections.abc import Callable, Sequence

from flpdesigner.io.tables.cells import Cell, is_number, possible_values
from flpdesigner.io.tables.reader import Reader
from flpdesigner.io.tables.words import has_total_word, is_total_word

_ROUNDING = 1e-3  # Relative. Saved totals are often sums of values that were rounded afterwards.
# 10, 20, 30 is no rare list of areas; so many numbers seldom add up to the next by chance.
_CONVINCING_COUNT = 4

IsName = Callable[[str], bool]  # Whether another table knows the label as a department.


def _adds_up(parts: Sequence[Cell], total: Cell) -> bool:
    """Under either decimal mark; a blank total is 0."""
    values = [found for cell in parts if (found := possible_values(cell))]
    return any(
        math.isclose(sum(found[mark] for found in values), wanted, rel_tol=_ROUNDING)
        for mark in (0, -1)
        for wanted in possible_values(total) or (0,)
    )


def without_totals(
    reader: Reader, rows: list[int], labels: Sequence[int], is_name: IsName
) -> list[int]:
    """The rows of a list, less its totals and subtotals."""
    if reader.options.totals is False:
        return rows
    numeric = [c for c in reader.table.columns if c not in labels and reader.table.holds_numbers(c)]
    kept: list[int] = []
    section = 0  # Where the rows since the last subtotal begin in `kept`.

    def sums(row: int, above: list[int]) -> list[bool]:
        given = [column for column in numeric if is_number(reader.cell(row, column))]
        return [_adds_up([reader.cell(r, c) for r in above], reader.cell(row, c)) for c in given]

    for row in rows:
        texts = [text for column in labels if (text := reader.text(row, column))]
        label = " ".join(dict.fromkeys(texts))
        if is_name(label) or (len(texts) > 1 and not is_total_word(label)):
            is_total = False
        elif is_total_word(label):
            is_total = True
        elif not label or has_total_word(label) or len(texts) < len(labels):
            is_total = bool(kept) and any(sums(row, kept[section:]) + sums(row, kept))
        else:
            is_total = row == rows[-1] and _is_unlabelled_total(
                reader, label, sums(row, kept), kept
            )
        if is_total:
            reader.note(f"row {row + 1} {label!r} holds totals and was left out", "totals")
            section = len(kept)
        else:
            kept.append(row)
    return kept


def _is_unlabelled_total(reader: Reader, label: str, sums: list[bool], above: list[int]) -> bool:
    """For a last row whose label is in no language that we know."""
    if reader.options.totals:
        return True
    if len(above) < 2 or not sums or not all(sums):
        return False
    if len(above) * len(sums) >= _CONVINCING_COUNT:
        return True
    reader.note(f"{label!r} equals the sum of the rows above, and was kept all the same", "totals")
    return False


def chart_without_totals(
    reader: Reader, rows: dict[int, str], columns: dict[int, str], is_name: IsName
) -> tuple[dict[int, str], dict[int, str]]:
    """A chart's rows and columns with their labels, less those that hold totals."""
    if reader.options.totals is False or not rows or not columns:
        return rows, columns
    lost_rows = {r for r, label in rows.items() if is_total_word(label) and not is_name(label)}
    lost_columns = {
        c for c, label in columns.items() if is_total_word(label) and not is_name(label)
    }
    *inner_rows, last_row = rows
    *inner_columns, last_column = columns
    cell = reader.cell

    def row_adds_up() -> bool:
        given = any(any(possible_values(cell(last_row, c))) for c in inner_columns)
        return given and all(
            _adds_up([cell(r, c) for r in inner_rows], cell(last_row, c)) for c in inner_columns
        )

    def column_adds_up() -> bool:
        given = any(any(possible_values(cell(r, last_column))) for r in inner_rows)
        return given and all(
            _adds_up([cell(r, c) for c in inner_columns], cell(r, last_column)) for r in inner_rows
        )

    row_label, column_label = rows[last_row], columns[last_column]
    if row_label.casefold() == column_label.casefold():  # A department would be in both, too.
        convincing = len(inner_rows) > 2 or any(possible_values(cell(last_row, last_column)))
        found = reader.options.totals or (convincing and row_adds_up() and column_adds_up())
        if found and not is_name(row_label):
            lost_rows.add(last_row)
            lost_columns.add(last_column)
    else:
        if not (row_label in columns.values() or is_name(row_label)) and row_adds_up():
            lost_rows.add(last_row)
        if not (column_label in rows.values() or is_name(column_label)) and column_adds_up():
            lost_columns.add(last_column)
    lost = [f"row {row + 1} {rows[row]!r}" for row in sorted(lost_rows)]
    lost += [f"column {reader.table.column_title(column)}" for column in sorted(lost_columns)]
    if lost:
        reader.note(f"left out as totals: {', '.join(lost)}", "totals")
    return (
        {row: label for row, label in rows.items() if row not in lost_rows},
        {column: label for column, label in columns.items() if column not in lost_columns},
    )
