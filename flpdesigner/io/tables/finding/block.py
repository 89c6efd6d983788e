"""A rectangle of a sheet that holds one table, and whether that is a chart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from flpdesigner.io.tables.cells import Cell, is_blank, is_number, is_words, rating_of, text_of
from flpdesigner.io.tables.grid import Sheet
from flpdesigner.io.tables.words import header_word

HEADER_SEARCH_ROWS = 25  # More than any title and export details take.
_LABEL_SEARCH_COLUMNS = 6
_YEAR = re.compile(r"20[1-6]\d")
_PAGE_NUMBER = re.compile(
    r"(page|seite|blatt|p[aá]gina|strona|sida):? ?\d+( ?(/|of|von|de|sur|di) ?\d+)?", re.IGNORECASE
)


@dataclass(frozen=True)
class Block:
    """The rows and columns of a sheet that hold one table and its title."""

    sheet: Sheet
    rows: tuple[int, ...]
    columns: tuple[int, ...]
    origin: "Block | None" = None  # As it lies in the file, if it was rearranged.

    @property
    def span(self) -> str:
        if self.origin:
            return self.origin.span
        corners = (self.sheet.cell_title(self.rows[i], self.columns[i]) for i in (0, -1))
        return ":".join(corners).replace("cell ", "")

    def trimmed(self) -> "Block":
        grid = self.sheet.rows
        rows = [r for r in self.rows if any(not is_blank(grid[r][c]) for c in self.columns)]
        columns = [c for c in self.columns if any(grid[r][c] != "" for r in rows)]
        return replace(self, rows=tuple(rows), columns=tuple(columns))

    def cells(self, row: int) -> list[Cell]:
        """The row's cells that are not blank."""
        cells = self.sheet.rows[row]
        return [cells[column] for column in self.columns if not is_blank(cells[column])]

    def header_words(self, row: int) -> int:
        """How many different known headers the row holds."""
        return len({header_word(text_of(c)) for c in self.cells(row) if is_words(c)} - {None})

    def has_numbers(self, row: int) -> bool:
        """Whether the row holds figures. The years in `Product, 2030, 2035` are headers."""
        first, *_ = cells = self.cells(row) or [""]
        numbers = [text_of(cell) for cell in cells if is_number(cell)]
        are_years = len(numbers) > 1 and all(map(_YEAR.fullmatch, numbers))
        is_header = are_years and header_word(text_of(first)) and not text_of(first)[-1].isdigit()
        return bool(numbers) and not is_header

    def repeats(self, row: int, header: int) -> bool:
        """Whether the row repeats the header: wholly, or where cells are merged down into it."""
        pairs = [(self.sheet.rows[header][c], self.sheet.rows[row][c]) for c in self.columns]
        is_merged = all(a == b and is_words(a) for a, b in pairs[:2]) and not self.chart_corner
        return all(a == b for a, b in pairs) or (row == header + 1 and is_merged)

    def numbers_a_page(self, row: int) -> bool:
        """Whether the row is the head or the foot of a page, in a report made for printing."""
        cells = self.cells(row)
        ends = (text_of(cell) for cell in cells[-1:] + cells[:1])
        return any(map(_PAGE_NUMBER.fullmatch, ends)) and not self.has_numbers(row)

    @cached_property
    def diagonal(self) -> dict[int, str]:
        """The names by row, if the block is a chart that has them on its diagonal alone."""
        grid, size = self.sheet.rows, len(self.columns)
        start = next((i for i, row in enumerate(self.rows) if len(self.cells(row)) > 1), 0)
        for first in (start, start - 1) if size > 2 else ():  # A lower half begins with one cell.
            places = dict(zip(self.rows[max(first, 0) :], self.columns, strict=False))
            if len(places) == size and all(
                [c for c in self.columns if _is_name(grid[row][c])] == [column]
                for row, column in places.items()
            ):
                return {row: text_of(grid[row][column]) for row, column in places.items()}
        return {}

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
        is_data = any(is_number(grid[row][c]) for c in {*self.columns}.difference(right))
        if is_data or len(below) > 3 * len(right) + HEADER_SEARCH_ROWS:
            return False
        across = [text_of(grid[row][c]).casefold() for c in right if not is_blank(grid[row][c])]
        down = {r: text_of(cell).casefold() for r in below if not is_blank(cell := grid[r][column])}
        common = set(across) & set(down.values())
        if len(common) < 2:
            return False
        last = max(r for r, label in down.items() if label in common)
        end = next(r for r in count(last) if r not in down)  # A legend may follow.
        labels = sum(label in common or not header_word(label) for label in across)
        if 2 * len(common) < max(labels, sum(r < end for r in down)):
            return False
        # Routings repeat their stations across and down too, but have more of them inside.
        named = [c for c in right if text_of(grid[row][c]).casefold() in common]
        inside = [grid[r][c] for r in below[:HEADER_SEARCH_ROWS] for c in named]
        stations = sum(_is_name(cell) and text_of(cell).casefold() in common for cell in inside)
        return 4 * stations <= sum(not is_blank(cell) for cell in inside)


def _is_name(cell: Cell) -> bool:
    return is_words(cell) and not rating_of(cell)
