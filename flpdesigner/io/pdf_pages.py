"""Renders a page of a PDF file as a picture, with PDFium."""

import io
import threading
from typing import NamedTuple

from flpdesigner.model import InputError

pdfium_lock = threading.Lock()  # PDFium allows one thread at a time.


class RenderedPage(NamedTuple):
    """A page as a PNG, and how many pages its file has."""

    png: bytes
    pages: int


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def render_page(data: bytes, file: str, number: int, pixels: int) -> RenderedPage:
    """Page `number`, counted from 1, with so many `pixels` along its longer side."""
    import pypdfium2

    stream = io.BytesIO()
    try:
        with pdfium_lock, pypdfium2.PdfDocument(data) as document:
            if not 1 <= number <= len(document):
                raise InputError(f"{file} has no page {number}; its last is {len(document)}")
            page = document[number - 1]
            bitmap = page.render(scale=(pixels - 1) / max(page.get_size()))
            bitmap.to_pil().save(stream, "PNG", compress_level=1)
            bitmap.close()
            return RenderedPage(stream.getvalue(), len(document))
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError(f"{file} needs a password; save a copy without one") from None
        raise InputError(f"{file} is a damaged PDF, and cannot be read") from None
