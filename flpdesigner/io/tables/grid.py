"""The grid of cells that a file gives, and how messages name its places."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

from flpdesigner.io.tables.cells import Cell, cell_name, column_letters


@dataclass(frozen=True, eq=False)
class Sheet:
    """A worksheet or a text file, as rows of equal length from cell A1 on."""

    file: str
    rows: list[list[Cell]]
    name: str = ""  # Only in a workbook.
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    struck: Container[tuple[int, int]] = ()  # The cells with struck text, as they lie in the file.
    remarks: Sequence[str] = ()  # What is left out of it, or cannot be trusted.
    separator: str | None = None  # Only for text.
    guessed_encoding: str | None = None
    turned: bool = False  # Its rows are the file's columns.
    # Rows put below a list from beside it: their row in the file, shift and first column.
    moved: Mapping[int, tuple[int, int, int]] = field(default_factory=dict)

    def row_label(self, row: int) -> str:
        """The row's number or letter in the file; the first cell of a row that was moved."""
        if row in self.moved:
            _, shift, first = self.moved[row]
            return self.cell_title(row, first - shift).removeprefix("cell ")
        return column_letters(row) if self.turned else str(row + 1)

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.turned else column_letters(column)

    def row_title(self, row: int) -> str:
        return f"{'column' if self.turned else 'row'} {self.row_label(row)}"

    def in_file(self, row: int, column: int) -> tuple[int, int]:
        row, shift, _ = self.moved.get(row, (row, 0, 0))
        return (column, row) if self.turned else (row, column + shift)

    def cell_title(self, row: int, column: int) -> str:
        return f"cell {cell_name(*self.in_file(row, column))}"

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """The place as messages name it: `flows.xlsx, sheet 'May', cell B3`."""
        parts = [self.file, f"sheet {self.name!r}"] if self.name else [self.file]
        if row is not None and column is not None:
            parts.append(self.cell_title(row, column))
        elif column is not None:
            parts.append(f"{'row' if self.turned else 'column'} {self.column_label(column)}")
        return ", ".join(parts)
