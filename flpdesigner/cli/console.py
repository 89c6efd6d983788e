"""What commands print and how they end. Results go to standard output, the rest to standard error.

Names are printed as they are: nothing here reads markup or passes on escape sequences.
"""

import re
import sys
import traceback
from collections.abc import Container, Iterable, Sequence
from enum import IntEnum

from rich.cells import cell_len

from flpdesigner.io.figures import tables

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class Status(IntEnum):
    DONE = 0
    NO_VALID_LAYOUT = 1
    BAD_INPUT = 2
    INTERNAL_ERROR = 3


def say(text: str) -> None:
    print(_CONTROL.sub(" ", text), flush=True)


def notice(text: str) -> None:
    print(_CONTROL.sub(" ", text), file=sys.stderr, flush=True)


def report_failure(what: str, error: Exception) -> None:
    """For faults of the program, never a user's mistake. The traceback is for a bug report."""
    notice("".join(traceback.format_exception(error)))
    notice(f"{what} failed, through no fault of the input: {error!r}")


def figure(value: float | None) -> str:
    """Enough digits to compare with a published cost, in a form that other programs read."""
    return "-" if value is None else f"{value:.10g}"


def say_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], names: Container[int] = (0,)
) -> None:
    """Columns of `names` flush left, figures flush right. A narrow terminal cuts nothing short."""
    lines = [header, *rows]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = (" " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True))
        cells = (line[i] + gap if i in names else gap + line[i] for i, gap in enumerate(gaps))
        say("  ".join(cells).rstrip())


def say_report_table(table: tables.ReportTable) -> None:
    if table.rows:
        cells = (list(map(tables.cell_text, row)) for row in table.rows)
        say_table(table.header, cells, tables.text_columns(table))
