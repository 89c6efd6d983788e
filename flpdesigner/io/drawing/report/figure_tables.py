"""Tables of figures set on the report's pages: their headings, columns and decimals."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import chain, repeat
from typing import NamedTuple

from flpdesigner.io.drawing.report.typesetting import (
    LINE,
    ROW_PADDING,
    Column,
    Typesetter,
)
from flpdesigner.io.figures import tables
from flpdesigner.io.figures.headline import DIGITS

ROWS_LISTED = 400  # Of routes, or of stretches of aisle. The workbook has them all.
RANKS_LISTED = 25  # Of products, and of doorways and lifts.
WHOLE_ROWS = 12  # A table no longer than this stays on one page.


class _Setting(NamedTuple):
    """How a table of figures is set."""

    heading: str
    note: str = ""
    widths: tuple[float, ...] = (3,)  # Of its columns of words, where a figure's is 1.3.
    most: int = ROWS_LISTED


_SETTINGS = {
    "Floor": _Setting("Use of the floor"),
    "By floor": _Setting(
        "Floor by floor", "Used is the departments' share of the free floor.", (2,)
    ),
    "Vehicles": _Setting("Vehicles", "Hours and money include loading and unloading.", (2, 1.8)),
    "Product costs": _Setting("Products", "The costliest first.", (2.6,), RANKS_LISTED),
    "Doorways and lifts": _Setting(
        "Lifts and doorways", "Both directions added.", (4, 4), RANKS_LISTED
    ),
    "Routes": _Setting("Routes", "Lengths include the way from each centre to its door.", (2.6, 4)),
    "Traffic": _Setting("Traffic on the aisles", "Both directions added."),
    "Moves": _Setting("Moves", "From the baseline.", (2.4, 2.6)),
    "Alternatives": _Setting("Alternatives", "The layouts that were kept.", (2.2, 1.3)),
}


def add_table(pages: Typesetter, table: tables.ReportTable, note: str = "") -> None:
    setting = _SETTINGS.get(table.title, _Setting(table.title))
    note = note or setting.note
    if len(table.rows) > setting.most:
        note += f" The first {setting.most} of {len(table.rows):,}; the workbook has them all."
    pages.heading(setting.heading, note, room_for_rows(len(table.rows)))
    set_table(pages, table._replace(rows=table.rows[: setting.most]), setting.widths)


def room_for_rows(count: int) -> float:
    """What a short table needs beyond the few rows that a heading keeps with it."""
    return max(0, count - 2) * (LINE + 2 * ROW_PADDING) * (count <= WHOLE_ROWS)


def set_table(pages: Typesetter, table: tables.ReportTable, widths: tuple[float, ...]) -> None:
    words = dict(zip(tables.text_columns(table), chain(widths, repeat(2)), strict=False))
    columns = [
        Column(title, words[i]) if i in words else Column(title, 1.3, "end")
        for i, title in enumerate(table.header)
    ]
    written = map(partial(_written, table.title), table.header, zip(*table.rows, strict=True))
    pages.table(columns, list(zip(*written, strict=True)))


def _written(title: str, header: str, cells: Sequence[tables.Cell]) -> list[str]:
    if title == "Vehicles":  # Its columns mix trips, hours and money.
        return [tables.cell_text(cell, DIGITS) for cell in cells]
    if header.endswith("(%)"):
        return [f"{c:z.1f}" if isinstance(c, int | float) else tables.cell_text(c) for c in cells]
    return aligned(cells)


def aligned(cells: Sequence[tables.Cell], digits: int = DIGITS) -> list[str]:
    """A column of numbers with the same decimals: as many as its largest needs, or fewer."""
    values = [cell for cell in cells if isinstance(cell, int | float)]
    largest = max(map(abs, values), default=0)
    most = max(0, digits - math.floor(math.log10(largest) + 1)) if largest else 0
    most = 2 if 1 <= largest < 1000 and digits > DIGITS else most
    decimals = next(
        d for d in range(most + 1) if all(round(v, d) == round(v, most) for v in values)
    )
    return [
        f"{c:z,.{decimals}f}" if isinstance(c, int | float) else "-" if c is None else c
        for c in cells
    ]
