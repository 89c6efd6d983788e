"""The table that a block of cells makes, and what its columns hold."""

from dataclasses import dataclass, field, replace

from flpdesigner.io.tables.cells import BadCell, Cell, is_blank, is_number
from flpdesigner.io.tables.finding.block import Block
from flpdesigner.io.tables.finding.headers import find_header, read_header
from flpdesigner.io.tables.grid import Sheet
from flpdesigner.io.tables.units import SizeUnit, split_header
from flpdesigner.io.tables.words import is_unknown

_SAMPLE_ROWS = 1200  # Enough to tell what a column holds; covers the longest department list.


@dataclass(frozen=True, eq=False)
class Table:
    """A block of cells, with its header told from its title and its body."""

    block: Block
    header_rows: tuple[int, ...]  # None, one, or several with groups of columns or with units.
    headers: dict[int, str]  # By column, from all of those rows.
    body: tuple[int, ...]
    skipped: frozenset[int] = frozenset()  # Rows that the planner took out of the body.
    clues: dict[int, set[str]] = field(default_factory=dict)  # Kept by guessing.columns.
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
        """Its sheet and range, as in `May, A1:H20`."""
        return ", ".join(filter(None, (self.sheet.name, self.block.span)))

    @property
    def key(self) -> tuple[str, str]:
        """What is the same for a table however often its file is read."""
        return self.sheet.file, self.title

    def skipping(self, rows: frozenset[int]) -> "Table":
        """The table with just these rows left out."""
        whole = self.skipped.union(self.body)
        body = tuple(sorted(whole - rows))
        return replace(self, body=body, skipped=whole & rows, clues={}, _samples={})

    def column_title(self, column: int) -> str:
        letters, header = self.sheet.column_label(column), self.headers[column]
        return f"{letters} {header!r}" if header else letters

    def measure(self, column: int) -> SizeUnit | None:
        return split_header(self.headers[column])[1]

    def sample(self, column: int) -> list[Cell]:
        """The column's first cells that are not blank."""
        if column not in self._samples:
            cells = (self.sheet.rows[row][column] for row in self.body[:_SAMPLE_ROWS])
            self._samples[column] = [cell for cell in cells if not is_blank(cell)]
        return self._samples[column]

    def holds_numbers(self, column: int) -> bool:
        cells = [c for c in self.sample(column) if not (isinstance(c, str) and is_unknown(c))]
        return 2 * sum(is_number(c) or isinstance(c, BadCell) for c in cells) >= len(cells) > 0

    def holds_words(self, column: int) -> bool:
        return bool(self.sample(column)) and not self.holds_numbers(column)


def make_table(block: Block, header_line: int | None = None) -> Table:
    """Find the block's header, unless `header_line` gives it, counted from 1; 0 is for none."""
    if header_line is None and block.diagonal:
        return Table(block, (), dict.fromkeys(block.columns, ""), tuple(block.diagonal))
    header = find_header(block) if header_line is None else header_line - 1
    rows: list[int] = []
    headers, body = dict.fromkeys(block.columns, ""), list(block.rows)
    if header is not None and header >= 0:
        rows, headers = read_header(block, header)
        body = [r for r in body if r > rows[-1] and not any(block.repeats(r, h) for h in rows)]
        if not block.chart_corner and not block.origin:
            body = _without_footnotes(block, [r for r in body if not block.numbers_a_page(r)])
    return Table(block, tuple(rows), headers, tuple(body))


def _without_footnotes(block: Block, body: list[int]) -> list[int]:
    """The body less its last rows, if they stand apart from a table of numbers and hold none."""
    numbers = next((i for i in reversed(range(len(body))) if block.has_numbers(body[i])), None)
    if numbers is None or not block.has_numbers(body[numbers // 2]):
        return body
    gaps = (i for i in range(numbers + 1, len(body)) if body[i] > body[i - 1] + 1)
    return body[: next(gaps, None)]
