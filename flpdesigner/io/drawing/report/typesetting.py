"""Headings, paragraphs and tables set down the page, and on to the next."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise, zip_longest
from typing import NamedTuple

from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import elide, printable, wrap
from flpdesigner.io.drawing.palette import LIGHT
from flpdesigner.io.drawing.shapes import Anchor, Box, Group, Lines, Page, Pen, Shape, line_of_text
from flpdesigner.model import Rect

# All in pixels.
MARGIN = 64.0
TEXT_SIZE = 11.5
SMALLEST_TITLE = 7.0
LINE = 15.0
ROW_PADDING = 2.0
GUTTER = 8.0
CHIP = 9.0


class Column(NamedTuple):
    title: str
    weight: float  # Its width, relative to the other columns.
    anchor: Anchor = "start"


class Typesetter:
    def __init__(self, width: float, height: float) -> None:
        self._width, self._height = width, height
        self._pages: list[list[Shape]] = [[]]
        self._y = MARGIN

    def heading(self, text: str, note: str = "", room: float = 0) -> None:
        self._y += 1.6 * LINE * bool(self._pages[-1])
        self._need(7 * LINE + room)  # A heading keeps a few rows with it, and `room` for a figure.
        y = self._y + LINE / 2
        self._add(line_of_text((MARGIN, y), text, 16, LIGHT.text, bold=True))
        self._add(line_of_text((self._width - MARGIN, y + 2), note, 10, LIGHT.muted, "end"))
        self._y += 1.6 * LINE

    def paragraph(self, text: str) -> None:
        self._y += LINE / 2
        for written in text.strip().splitlines():
            for line in wrap(printable(written), (self._width - 2 * MARGIN) / TEXT_SIZE, measure):
                self._need(LINE)
                self._add(line_of_text((MARGIN, self._y + LINE / 2), line, TEXT_SIZE, LIGHT.muted))
                self._y += LINE

    def figure(self, height: float, draw: Callable[[Rect], Sequence[Shape]]) -> None:
        self._need(height)
        self._pages[-1] += draw(Rect(MARGIN, self._y, self._width - 2 * MARGIN, height))
        self._y += height

    def table(
        self, columns: Sequence[Column], rows: Sequence[Sequence[str]], colours: Sequence[str] = ()
    ) -> None:
        """Each of `colours` is shown as a chip in the margin beside its row."""
        self._header(columns)
        for cells, colour in zip_longest(rows, colours):
            lines = self._wrapped(columns, cells)
            if self._need(min(len(lines), 4) * LINE + 2 * ROW_PADDING):
                self._header(columns)
            if colour:
                chip = Rect.around(MARGIN - CHIP, self._y + ROW_PADDING + LINE / 2, CHIP, CHIP)
                self._add(Box(chip, colour, Pen(LIGHT.hatch, 0.5)))
            self._row(columns, lines, Pen(LIGHT.grid, 0.8))

    def finish(self, footer: str, first_number: int) -> list[Page]:
        last, y = first_number + len(self._pages) - 1, self._height - MARGIN / 2 - 4
        footer = elide(footer, (self._width - 2 * MARGIN - 100) / 9, measure)
        for number, shapes in enumerate(self._pages, first_number):
            sheet = f"Sheet {number} of {last}"
            shapes.append(line_of_text((MARGIN, y), footer, 9, LIGHT.muted))
            shapes.append(line_of_text((self._width - MARGIN, y), sheet, 9, LIGHT.muted, "end"))
        return [
            Page({"legend": [Group("", shapes)]}, self._width, self._height, LIGHT.floor)
            for shapes in self._pages
        ]

    def _header(self, columns: Sequence[Column]) -> None:
        """A title that is too long has its unit, or else its last word, on a second line."""
        titles: list[Sequence[str]] = []
        for (title, _, _), (start, end) in zip(columns, self._spans(columns), strict=True):
            cut = title.rfind(" (") if " (" in title else title.rfind(" ")
            fits = cut < 0 or TEXT_SIZE * measure(title) <= end - start
            parts = [title] if fits else [title[:cut], title[cut + 1 :]]
            titles.append(
                [elide(printable(part), (end - start) / SMALLEST_TITLE, measure) for part in parts]
            )
        lines = [line for line in zip_longest(*titles, fillvalue="") if any(line)]
        self._row(columns, lines, Pen(LIGHT.wall, 0.8), bold=True)

    def _spans(self, columns: Sequence[Column]) -> list[tuple[float, float]]:
        """Where each column's text starts and ends."""
        unit = (self._width - 2 * MARGIN + GUTTER) / sum(column.weight for column in columns)
        ends = accumulate(column.weight * unit for column in columns)
        # Words that follow figures would otherwise run into them.
        indents = [0, *(GUTTER * (a.anchor == "end" != b.anchor) for a, b in pairwise(columns))]
        return [
            (MARGIN + end - column.weight * unit + indent, MARGIN + end - GUTTER)
            for column, end, indent in zip(columns, ends, indents, strict=True)
        ]

    def _wrapped(self, columns: Sequence[Column], cells: Sequence[str]) -> list[Sequence[str]]:
        """The row as lines across all columns. Names wrap; numbers never do."""
        wrapped = [
            [cell]
            if column.anchor == "end"
            else wrap(printable(cell), (b - a) / TEXT_SIZE, measure)
            for cell, column, (a, b) in zip(cells, columns, self._spans(columns), strict=True)
        ]
        return list(zip_longest(*wrapped, fillvalue=""))

    def _row(
        self,
        columns: Sequence[Column],
        lines: Sequence[Sequence[str]],
        rule: Pen,
        bold: bool = False,
    ) -> None:
        self._y += ROW_PADDING
        for line in lines:
            self._need(LINE)
            for text, column, (start, end) in zip(line, columns, self._spans(columns), strict=True):
                if text:
                    at = end if column.anchor == "end" else start, self._y + LINE / 2
                    size = min(TEXT_SIZE, (end - start) / (measure(text) or 1))
                    self._add(line_of_text(at, text, size, LIGHT.text, column.anchor, bold))
            self._y += LINE
        self._y += ROW_PADDING
        self._add(Lines([[(MARGIN, self._y), (self._width - MARGIN, self._y)]], rule))

    def _need(self, height: float) -> bool:
        """Start a new page if this one has no room, and say whether it did."""
        if self._y + height <= self._height - MARGIN:
            return False
        self._pages.append([])
        self._y = MARGIN
        return True

    def _add(self, shape: Shape) -> None:
        self._pages[-1].append(shape)
