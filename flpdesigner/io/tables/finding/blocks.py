"""Where the tables lie in a sheet: below titles, beside and under one another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from flpdesigner.io.tables.cells import is_rough, is_words
from flpdesigner.io.tables.finding.arranging import (
    joined_across,
    sizes_in_margin,
    turned_upright,
    unfolded,
)
from flpdesigner.io.tables.finding.block import HEADER_SEARCH_ROWS, Block
from flpdesigner.io.tables.grid import Sheet

_MOST_FOLDS = 6


def find_blocks(sheet: Sheet) -> list[Block]:
    if not sheet.rows:
        return []
    whole = Block(sheet, tuple(range(len(sheet.rows))), tuple(range(len(sheet.rows[0]))))
    bands = _stacked(whole.trimmed())
    blocks = joined_across([block for band in bands for block in _in_band(band.trimmed())])
    return blocks + [margin for block in blocks for margin in sizes_in_margin(block)]


def arranged(block: Block) -> list[Block]:
    return unfolded(block) or [turned_upright(block)]


def _in_band(band: Block) -> list[Block]:
    """The blocks side by side in a band. Several may be one list that goes on beside itself."""
    if whole := unfolded(band):
        return whole
    parts = list(_side_by_side(band))
    blocks: list[Block] = []
    while parts:
        for count in range(min(len(parts), _MOST_FOLDS), 1, -1):
            columns = tuple(column for part in parts[:count] for column in part.columns)
            if found := unfolded(replace(band, columns=columns).trimmed()):
                break
        else:
            count, found = 1, arranged(parts[0])
        blocks += found
        del parts[:count]
    return blocks


def _runs(numbers: Sequence[int]) -> list[tuple[int, ...]]:
    """Split rising numbers wherever one is skipped."""
    groups = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    return [tuple(number for _, number in group) for _, group in groups]


def _stacked(whole: Block) -> Iterator[Block]:
    """Split into bands at the empty rows that a new header follows."""
    table: list[int] = []  # Its rows of two cells or more.
    rows: list[int] = []
    for run in _runs(whole.rows):
        wide = [row for row in run if len(whole.cells(row)) > 1 and not whole.numbers_a_page(row)]
        if len(table) > 1 and wide and _starts_table(replace(whole, rows=tuple(wide)), table):
            yield replace(whole, rows=tuple(rows))
            table, rows = [], []
        table += wide
        rows += run
    if rows:
        yield replace(whole, rows=tuple(rows))


def _starts_table(run: Block, above: Sequence[int]) -> bool:
    first, *rest = run.rows
    if rest and (corner := run.trimmed().chart_corner) and corner[0] in run.rows[:2]:
        return True
    grid = run.sheet.rows
    repeats_header = any(grid[first] == grid[row] for row in above[:HEADER_SEARCH_ROWS])
    if repeats_header or run.has_numbers(first):
        return False
    numbers_follow = any(map(run.has_numbers, rest[:2]))
    if run.header_words(first) >= 2:  # Unless these are stations such as "Machine 1".
        return numbers_follow or run.header_words(above[-1]) < 2
    return numbers_follow and not any(map(is_rough, run.cells(first)[1:]))


def _side_by_side(band: Block) -> Iterator[Block]:
    """Split at the empty columns that a table of its own follows."""
    columns: list[int] = []
    for run in _runs(band.columns):
        left, right = (replace(band, columns=tuple(each)).trimmed() for each in (columns, run))
        if len(columns) > 1 and _stands_alone(right, left):
            yield left
            columns = []
        columns += run
    yield replace(band, columns=tuple(columns)).trimmed()


def _stands_alone(block: Block, left: Block) -> bool:
    if len(block.rows) < 2 or len(block.columns) < 2:
        return False
    names = [block.sheet.rows[row][block.columns[0]] for row in block.rows]
    headed = any(block.header_words(row) >= 2 for row in block.rows[:HEADER_SEARCH_ROWS])
    # Its figures begin where the other table has an empty row, or the rest of its header.
    second = block.rows[1]
    is_out_of_step = second not in left.rows or left.repeats(second, left.rows[0])
    numbers = block.has_numbers(block.rows[-1]) and all(map(is_words, names))
    is_own = headed or (is_out_of_step and block.has_numbers(second))
    return bool(block.chart_corner) or (numbers and is_own)
