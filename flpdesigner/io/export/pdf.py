"""PDF: pages painted as vectors with real text, and the fonts that the text needs."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from fpdf import FPDF

from flpdesigner.io.drawing import fonts
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.report.sheets import report_pages
from flpdesigner.io.drawing.scale import PIXELS_PER_INCH
from flpdesigner.io.drawing.shapes import (
    ANCHOR_SHARE,
    DASH,
    Box,
    Dot,
    Lines,
    Page,
    Pen,
    Polygon,
    Shape,
    Text,
    all_shapes,
)
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.formats import Output

POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH
FAMILY = "roboto"
STAND_IN = "\ufffd"  # For a character that no font has.
CELL_BASELINE = 0.3  # fpdf2 sets text this far below the middle of its cell, in font sizes.


def write_pdf(subject: Subject, options: ExportOptions) -> Output:
    return paint_pages(report_pages(subject, options), subject.title)


def paint_pages(pages: Sequence[Page], title: str) -> Output:
    texts = (s for page in pages for s in all_shapes(page.layers) if isinstance(s, Text))
    characters = {c for text in texts for line, _, _ in text.label.placed_lines() for c in line}
    painter = _Painter(characters)
    painter.pdf.set_title(title)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        painter.load_fonts(Path(folder))
        for page in pages:
            painter.paint_page(page)
        data = bytes(painter.pdf.output())
    if not painter.missing:
        return Output(data)
    listed = " ".join(painter.missing[:12]) + " …" * (len(painter.missing) > 12)
    notice = f"no font on this computer has {listed}, so {STAND_IN} stands in; install one that has"
    return Output(data, (notice,))


class _Painter:
    def __init__(self, characters: set[str]) -> None:
        self.pdf = FPDF(unit=POINTS_PER_PIXEL)
        self.pdf.set_creator("flpdesigner")
        self.pdf.set_auto_page_break(False)
        self.pdf.set_margin(0)
        self.pdf.c_margin = 0
        self.pdf.alias_nb_pages("")  # Or "{nb}" in a name would become the number of pages.
        self._by_font: dict[Path | None, set[str]] = defaultdict(set)
        for character in sorted(characters):
            self._by_font[fonts.font_for(character)].add(character)
        lacking = self._by_font.pop(None, set())
        self.missing = sorted(c for c in lacking if not fonts.is_invisible(c))
        self._replacements = {ord(c): "" if fonts.is_invisible(c) else STAND_IN for c in lacking}

    def load_fonts(self, folder: Path) -> None:
        def add(family: str, weight: str, path: Path, characters: set[str]) -> str:
            file = folder / f"{family}{weight}.ttf"
            file.write_bytes(fonts.cut_font(path, {*characters, " ", STAND_IN}))
            self.pdf.add_font(family, weight, file)
            return family

        own = self._by_font.pop(fonts.REGULAR, set())
        add(FAMILY, "", fonts.REGULAR, own)
        add(FAMILY, "B", fonts.BOLD, own)
        others = [
            add(f"other{number}", "", path, characters)
            for number, (path, characters) in enumerate(self._by_font.items())
            if path
        ]
        self.pdf.set_fallback_fonts(others, exact_match=False)

    def paint_page(self, page: Page) -> None:
        self.pdf.add_page(format=(page.width, page.height))
        self.pdf.set_fill_color(page.background)
        self.pdf.rect(0, 0, page.width, page.height, "F")
        for shape in all_shapes(page.layers):
            self._paint(shape)

    def _paint(self, shape: Shape) -> None:
        pdf = self.pdf
        match shape:
            case Box(rect, fill, pen):
                if fill:
                    pdf.set_fill_color(fill)
                if pen:
                    self._take(pen)
                how = "D" * bool(pen) + "F" * bool(fill)
                pdf.rect(rect.x, rect.y, rect.width, rect.height, how)
            case Lines(paths, pen):
                self._take(pen)
                with pdf.local_context(
                    stroke_opacity=pen.opacity, stroke_cap_style="round", stroke_join_style="round"
                ):
                    if pen.dashed:
                        pdf.set_dash_pattern(*DASH)
                    for path in paths:
                        pdf.polyline(path)
            case Polygon(corners, fill, pen):
                self._take(pen)
                pdf.set_fill_color(fill)
                pdf.polygon(corners, style="DF")
            case Dot((x, y), radius, fill):
                pdf.set_fill_color(fill)
                pdf.circle(x, y, radius, "F")
            case Text((x, y), label) if label.turned:
                with pdf.rotation(90, x, y):
                    self._write(shape)
            case Text():
                self._write(shape)

    def _take(self, pen: Pen) -> None:
        self.pdf.set_draw_color(pen.colour)
        self.pdf.set_line_width(pen.width)

    def _write(self, text: Text) -> None:
        pdf, (x, y) = self.pdf, text.at
        pdf.set_text_color(text.colour)
        for line, size, below in text.label.placed_lines():
            line = line.translate(self._replacements)
            pdf.set_font(FAMILY, "B" * text.bold, size * POINTS_PER_PIXEL)
            pdf.set_text_shaping(not line.isascii())  # For Arabic, Thai, Hindi; slow for the rest.
            width = pdf.get_string_width(line)
            # Not set_xy, which takes a negative position as one from the far edge.
            pdf.x = x - ANCHOR_SHARE[text.anchor] * width
            pdf.y = y + below + size * (fonts.CAP_HEIGHT / 2 - CELL_BASELINE - 0.5)
            if width:
                pdf.cell(width, size, line)
