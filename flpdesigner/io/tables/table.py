"""A table: a block of cells with its header row told from its title and its body."""

from dataclasses import dataclass, field, replace

from flpdesigner.io.tables.cells import Cell, is_blank, is_number
from flpdesigner.io.tables.finding.block import Block
from flpdesigner.io.tables.finding.headers import find_header, read_header
from flpdesigner.io.tables.hints import is_unknown, look_like_identifiers, names_identifier
from flpdesigner.io.tables.sheets import Sheet
from flpdesigner.io.tables.units import Measure, split_header
from flpdesigner.io.tables.words import meanings

_SAMPLE_ROWS = 1200  # Enough to tell what a column holds; covers the longest department list.


@dataclass(frozen=True, eq=False)
class Table:
    block: Block
    header_rows: tuple[int, ...]  # None, one, or several with groups of columns or with units.
    headers: dict[int, str]  # By column, from all of those rows.
    body: tuple[int, ...]
    skipped: frozenset[int] = frozenset()  # Rows that the planner took out of the body.
    _samples: dict[int, list[Cell]] = field(default_factory=dict)

    @property
    def header_row(self) -> int | None:
        return self.header_rows[0] if self.header_rows else None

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

    def skipping(self, rows: frozenset[int]) -> "Table":
        """With these rows left out, and those that were before taken in again."""
        whole = self.skipped.union(self.body)
        return replace(self, body=tuple(sorted(whole - rows)), skipped=whole & rows, _samples={})

    def column_title(self, column: int) -> str:
        letters, header = self.sheet.column_label(column), self.headers[column]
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
        cells = [c for c in self.sample(column) if not (isinstance(c, str) and is_unknown(c))]
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def holds_words(self, column: int) -> bool:
        return bool(self.sample(column)) and not self.holds_numbers(column)

    def holds_identifiers(self, column: int) -> bool:
        """By its header or, where that says nothing, by the look of its numbers."""
        header = self.headers[column]
        if names_identifier(header):
            return True
        said = meanings(header) or self.measure(column)
        return not said and look_like_identifiers(self.sample(column), is_headed=bool(header))


def make_table(block: Block, header_line: int | None = None) -> Table:
    """`header_line` counts from 1, as a spreadsheet does; 0 means that there is no header."""
    if header_line is None and block.diagonal:
        return Table(block, (), dict.fromkeys(block.columns, ""), tuple(block.diagonal))
    header = find_header(block) if header_line is None else header_line - 1
    rows: list[int] = []
    headers, body = dict.fromkeys(block.columns, ""), list(block.rows)
    if header is not None and header >= 0:
        grid = block.sheet.rows
        rows, headers = read_header(block, header)
        repeats = [grid[row] for row in rows]
        body = [row for row in body if row > rows[-1] and grid[row] not in repeats]
        if not block.chart_corner and not block.origin:
            body = _without_footnotes(block, [r for r in body if not block.numbers_a_page(r)])
    return Table(block, tuple(rows), headers, tuple(body))


def _without_footnotes(block: Block, body: list[int]) -> list[int]:
    """Less the last rows, if they stand apart from a table of numbers and hold none."""
    numbers = next((i for i in reversed(range(len(body))) if block.has_numbers(body[i])), None)
    if numbers is None or not block.has_numbers(body[numbers // 2]):
        return body
    gaps = (i for i in range(numbers + 1, len(body)) if body[i] > body[i - 1] + 1)
    return body[: next(gaps, None)]
