"""PNG: the picture, painted as a PDF page and rasterised by PDFium, which needs no display."""

import io
import math

import pypdfium2

from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.page import picture_page
from flpdesigner.io.drawing.scale import PIXELS_PER_INCH
from flpdesigner.io.drawing.shapes import Page
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.io.export.formats import Output
from flpdesigner.io.export.pdf import paint_pages
from flpdesigner.io.pdf_pages import pdfium_lock
from flpdesigner.model import InputError

MOST_PIXELS = 80_000_000  # More than an A1 sheet at 300 dpi; many programs refuse larger pictures.


def write_png(subject: Subject, options: ExportOptions) -> Output:
    return rasterise(picture_page(subject, options), options.dpi)


def pixel_size(page: Page, dpi: float) -> tuple[int, int]:
    width, height = (math.ceil(side * dpi / PIXELS_PER_INCH) for side in (page.width, page.height))
    if width * height > MOST_PIXELS:
        raise InputError(
            f"the picture would have {width:,} × {height:,} pixels, and {MOST_PIXELS:,} in all is "
            "the limit; choose fewer dpi or a smaller scale"
        )
    return width, height


def rasterise(page: Page, dpi: float) -> Output:
    pixel_size(page, dpi)  # Raises for too large a picture.
    painted = paint_pages([page], title="")
    stream = io.BytesIO()
    with pdfium_lock, pypdfium2.PdfDocument(painted.data) as document:
        bitmap = document[0].render(scale=dpi / 72)
        bitmap.to_pil().save(stream, "PNG", dpi=(dpi, dpi))
        bitmap.close()
    return Output(stream.getvalue(), painted.notices)
