"""Where the tables lie in a sheet: below titles, beside and under one another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from flpdesigner.io.tables.cells import (
    Cell,
    column_letters,
    is_blank,
    is_number,
    is_words,
    rating_of,
    text_of,
)
from flpdesigner.io.tables.sheets import Sheet
from flpdesigner.io.tables.words import header_word

HEADER_SEARCH_ROWS = 25  # More than any title and export details take.
_LABEL_SEARCH_COLUMNS = 6


@dataclass(frozen=True)
class Block:
    """The rows and columns of a sheet that hold one table and its title."""

    sheet: Sheet
    rows: tuple[int, ...]
    columns: tuple[int, ...]

    @property
    def span(self) -> str:
        first, last = column_letters(self.columns[0]), column_letters(self.columns[-1])
        return f"{first}{self.rows[0] + 1}:{last}{self.rows[-1] + 1}"

    def cells(self, row: int) -> list[Cell]:
        """The row's cells that are not blank."""
        cells = self.sheet.rows[row]
        return [cells[column] for column in self.columns if not is_blank(cells[column])]

    def header_words(self, row: int) -> int:
        """How many different known headers the row holds."""
        return len({header_word(text_of(c)) for c in self.cells(row) if is_words(c)} - {None})

    def has_numbers(self, row: int) -> bool:
        return any(map(is_number, self.cells(row)))

    @cached_property
    def chart_corner(self) -> tuple[int, int] | None:
        """The row and the column that list the same names, if the block is such a chart."""
        for i, row in enumerate(self.rows[:HEADER_SEARCH_ROWS]):
            for j, column in enumerate(self.columns[:_LABEL_SEARCH_COLUMNS]):
                if self._is_corner(row, column, self.rows[i + 1 :], self.columns[j + 1 :]):
                    return row, column
            if self._is_corner(row, self.columns[-1], self.rows[i + 1 :], self.columns[:-1]):
                return row, self.columns[-1]  # As written from right to left.
        return None

    def _is_corner(self, row: int, column: int, below: Sequence[int], right: Sequence[int]) -> bool:
        grid = self.sheet.rows
        if is_number(grid[row][column]) or len(below) > 3 * len(right) + HEADER_SEARCH_ROWS:
            return False
        across = [text_of(grid[row][c]).casefold() for c in right if not is_blank(grid[row][c])]
        down = [text_of(grid[r][column]).casefold() for r in below if not is_blank(grid[r][column])]
        common = set(across) & set(down)
        if len(common) < 2 or 2 * len(common) < max(len(across), len(down)):
            return False
        # Routings repeat their stations across and down too, but have more of them inside.
        named = [c for c in right if text_of(grid[row][c]).casefold() in common]
        inside = [grid[r][c] for r in below[:HEADER_SEARCH_ROWS] for c in named]
        stations = sum(
            is_words(cell) and not rating_of(cell) and text_of(cell).casefold() in common
            for cell in inside
        )
        return 4 * stations <= sum(not is_blank(cell) for cell in inside)


def find_blocks(sheet: Sheet) -> list[Block]:
    if not sheet.rows:
        return []
    whole = _trimmed(Block(sheet, tuple(range(len(sheet.rows))), tuple(range(len(sheet.rows[0])))))
    return [block for band in _stacked(whole) for block in _side_by_side(_trimmed(band))]


def _trimmed(block: Block) -> Block:
    grid = block.sheet.rows
    rows = [r for r in block.rows if any(not is_blank(grid[r][c]) for c in block.columns)]
    columns = [c for c in block.columns if any(grid[r][c] != "" for r in rows)]
    return Block(block.sheet, tuple(rows), tuple(columns))


def _runs(numbers: Sequence[int]) -> list[tuple[int, ...]]:
    """Split rising numbers wherever one is skipped."""
    groups = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    return [tuple(number for _, number in group) for _, group in groups]


def _stacked(whole: Block) -> Iterator[Block]:
    """An empty row ends a table only where a new header follows it."""
    table: list[int] = []  # Its rows of two cells or more.
    rows: list[int] = []
    for run in _runs(whole.rows):
        wide = [row for row in run if len(whole.cells(row)) > 1]
        if len(table) > 1 and wide and _starts_table(replace(whole, rows=tuple(wide)), table):
            yield replace(whole, rows=tuple(rows))
            table, rows = [], []
        table += wide
        rows += run
    if rows:
        yield replace(whole, rows=tuple(rows))


def _starts_table(run: Block, above: Sequence[int]) -> bool:
    first, *rest = run.rows
    if rest and (corner := _trimmed(run).chart_corner) and corner[0] in run.rows[:2]:
        return True
    grid = run.sheet.rows
    repeats_header = any(grid[first] == grid[row] for row in above[:HEADER_SEARCH_ROWS])
    if repeats_header or run.has_numbers(first):
        return False
    numbers_follow = any(map(run.has_numbers, rest[:2]))
    if run.header_words(first) >= 2:  # Unless these are stations such as "Machine 1".
        return numbers_follow or run.header_words(above[-1]) < 2
    return numbers_follow


def _side_by_side(band: Block) -> Iterator[Block]:
    """An empty column ends a table only where a table that can stand alone follows it."""
    columns: list[int] = []
    for run in _runs(band.columns):
        if len(columns) > 1 and _stands_alone(_trimmed(replace(band, columns=run))):
            yield _trimmed(replace(band, columns=tuple(columns)))
            columns = []
        columns += run
    yield _trimmed(replace(band, columns=tuple(columns)))


def _stands_alone(block: Block) -> bool:
    if len(block.rows) < 2 or len(block.columns) < 2:
        return False
    names = [block.sheet.rows[row][block.columns[0]] for row in block.rows]
    headed = any(block.header_words(row) >= 2 for row in block.rows[:HEADER_SEARCH_ROWS])
    numbers = block.has_numbers(block.rows[-1])
    return bool(block.chart_corner) or (headed and numbers and all(map(is_words, names)))
