"""A table of figures, which the terminal, the window, the report and the workbook each set."""

from collections.abc import Sequence
from typing import NamedTuple

from flpdesigner.io.figures.numbers import format_number

NO_ROUTE = "no route"

Cell = str | float | None
Row = Sequence[Cell]


class ReportTable(NamedTuple):
    """A titled table of text and numbers, which any output can set."""

    title: str
    header: Sequence[str]
    rows: Sequence[Row]


def cell_text(cell: Cell, digits: int = 4) -> str:
    return cell if isinstance(cell, str) else "-" if cell is None else format_number(cell, digits)


def text_columns(table: ReportTable) -> list[int]:
    """Those that hold words, and so are set flush left."""
    columns = enumerate(zip(*table.rows, strict=True))
    return [i for i, cells in columns if all(isinstance(c, str) and c != NO_ROUTE for c in cells)]


def without_columns(table: ReportTable, starts: tuple[str, ...]) -> ReportTable:
    """Without those whose header starts with one of these."""
    kept = [k for k, title in enumerate(table.header) if not title.startswith(starts)]
    rows = [[row[k] for k in kept] for row in table.rows]
    return ReportTable(table.title, [table.header[k] for k in kept], rows)
