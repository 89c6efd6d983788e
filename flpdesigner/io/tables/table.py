"""A table: a block of cells with its header row told from its title and its body."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from flpdesigner.io.tables.blocks import HEADER_SEARCH_ROWS, Block
from flpdesigner.io.tables.cells import Cell, column_letters, is_blank, is_number, text_of
from flpdesigner.io.tables.sheets import Sheet
from flpdesigner.io.tables.units import Measure, split_header

_SAMPLE_ROWS = 1200  # Enough to tell what a column holds; covers the longest department list.


@dataclass(frozen=True, eq=False)
class Table:
    block: Block
    header_row: int | None
    headers: dict[int, str]  # By column, with the unit if a row of units follows the header.
    body: tuple[int, ...]
    _samples: dict[int, list[Cell]] = field(default_factory=dict)

    @property
    def sheet(self) -> Sheet:
        return self.block.sheet

    @property
    def columns(self) -> tuple[int, ...]:
        return self.block.columns

    @property
    def title(self) -> str:
        """`May, A1:H20`, for choosing between tables."""
        return ", ".join(filter(None, (self.sheet.name, self.block.span)))

    def column_title(self, column: int) -> str:
        letters, header = column_letters(column), self.headers[column]
        return f"{letters} {header!r}" if header else letters

    def measure(self, column: int) -> Measure | None:
        return split_header(self.headers[column])[1]

    def sample(self, column: int) -> list[Cell]:
        """The column's first cells that are not blank."""
        if column not in self._samples:
            cells = (self.sheet.rows[row][column] for row in self.body[:_SAMPLE_ROWS])
            self._samples[column] = [cell for cell in cells if not is_blank(cell)]
        return self._samples[column]

    def holds_numbers(self, column: int) -> bool:
        cells = self.sample(column)
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def holds_words(self, column: int) -> bool:
        return bool(self.sample(column)) and not self.holds_numbers(column)


def make_table(block: Block, header_line: int | None = None) -> Table:
    """`header_line` counts from 1, as a spreadsheet does; 0 means that there is no header."""
    header = _find_header(block) if header_line is None else header_line - 1
    if header is None or header < 0:
        return Table(block, None, dict.fromkeys(block.columns, ""), block.rows)
    grid = block.sheet.rows
    headers = {column: text_of(grid[header][column]) for column in block.columns}
    body = [row for row in block.rows if row > header and grid[row] != grid[header]]
    if body and not block.chart_corner and _holds_units(block, body[0]):
        units = grid[body.pop(0)]
        headers = {c: f"{text} {text_of(units[c])}".strip() for c, text in headers.items()}
    if not block.chart_corner:
        body = _without_footnotes(block, body)
    return Table(block, header, headers, tuple(body))


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells read 1, 2, 3 and so on."""
    return len(cells) > 1 and all(text_of(cell) == str(i) for i, cell in enumerate(cells, 1))


def _find_header(block: Block) -> int | None:
    if block.chart_corner:
        return block.chart_corner[0]
    wide = [row for row in block.rows[: 2 * HEADER_SEARCH_ROWS] if len(block.cells(row)) > 1]
    if not wide:
        return None
    # A row that starts with "Part 1" holds data, however much it sounds like a header.
    heading = [row for row in wide if not text_of(block.cells(row)[0])[-1].isdigit()]
    known = max(heading, key=block.header_words, default=None)
    if known is not None and block.header_words(known) >= 2:
        return known
    return _header_by_shape(block, wide)


def _header_by_shape(block: Block, wide: list[int]) -> int | None:
    """The row above the numbers or, in a table of words, a first row whose words do not recur."""
    numeric = [block.has_numbers(row) for row in wide]
    start = next((i for i, pair in enumerate(pairwise([*numeric, True])) if all(pair)), None)
    if start is None:
        first, *rest = (_words(block, row) for row in wide)
        return None if first and 2 * len(first & set().union(*rest)) > len(first) else wide[0]
    cells = block.cells(wide[start])
    numbers = [cell for cell in cells if is_number(cell)]
    has_header = start > 0 and len(block.cells(wide[start - 1])) >= len(cells)
    if counts_up(numbers) and not has_header and (len(numbers) > 2 or numbers == cells):
        return wide[start]
    if start > 1 and _holds_units(block, wide[start - 1]):
        return wide[start - 2]
    return wide[start - 1] if start else None


def _words(block: Block, row: int) -> set[str]:
    return set(re.findall(r"[^\W\d]\w*", " ".join(map(text_of, block.cells(row)[1:]))))


def _holds_units(block: Block, row: int) -> bool:
    """Whether the row is like `-, m², kg`, below the header."""
    texts = [text_of(cell) for cell in block.cells(row)]
    if block.has_numbers(row) or block.header_words(row) or any(map(str.isupper, texts)):
        return False  # "M" is a station, not a metre.
    parts = [split_header(text) for text in texts]
    measured = any(unit and not rest.strip("()[] ") for rest, unit in parts)
    return measured or all(text[0] in "([$€£¥%" for text in texts)


def _without_footnotes(block: Block, body: list[int]) -> list[int]:
    """Less the last rows, if they stand apart from a table of numbers and hold none."""
    numbers = next((i for i in reversed(range(len(body))) if block.has_numbers(body[i])), None)
    if numbers is None or not block.has_numbers(body[numbers // 2]):
        return body
    gaps = (i for i in range(numbers + 1, len(body)) if body[i] > body[i - 1] + 1)
    return body[: next(gaps, None)]
