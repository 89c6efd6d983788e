"""How large a table may be. A chart of 1,000 departments, the most in a project, fits."""

from flpdesigner.io.text import MEGABYTE
from flpdesigner.model import InputError

MAX_FILE_BYTES = 30 * MEGABYTE
MAX_UNPACKED_BYTES = 150 * MEGABYTE
MAX_CELLS = 2_000_000  # In a file, counting each sheet from A1 to its last row and column.
MAX_ROWS = 300_000
MAX_COLUMNS = 2_000


def require_extent(rows: int, columns: int, cells_so_far: int = 0) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns + cells_so_far, MAX_CELLS, "cells"),
    ):
        if count > limit:
            advice = "Copy the table into a file of its own"
            raise InputError(f"it spans more {what} than the limit of {limit:,}. {advice}")
