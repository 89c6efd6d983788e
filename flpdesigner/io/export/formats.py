"""The table of formats. A new one is a function (Subject, ExportOptions) -> Output and a line."""

from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.product_ways import require_products
from flpdesigner.io.drawing.subject import choose_subject
from flpdesigner.model import InputError, Project


class Output(NamedTuple):
    data: bytes
    notices: tuple[str, ...] = ()


class Format(NamedTuple):
    title: str
    writer: str  # "module:function" in this package, imported on use: the libraries load slowly.
    options: tuple[str, ...] = ()  # The fields of ExportOptions that it heeds, besides `baseline`.

    def heeded(self, options: ExportOptions) -> ExportOptions:
        """The options with the default for each that does not apply."""
        return ExportOptions(**{key: getattr(options, key) for key in (*self.options, "baseline")})


_PLAN = ("flows", "dimensions", "labels", "products")

FORMATS = {
    ".pdf": Format("PDF report", "pdf:write_pdf", (*_PLAN, "scale", "paper", "coordinates")),
    ".svg": Format("SVG drawing", "svg:write_svg", (*_PLAN, "scale", "dark")),
    ".dxf": Format("DXF for CAD", "dxf:write_dxf", (*_PLAN, "origin")),
    ".png": Format("PNG picture", "png:write_png", (*_PLAN, "scale", "dark", "dpi")),
    ".xlsx": Format("Excel workbook", "workbook:write_workbook"),
    ".csv": Format("CSV tables", "delimited:write_csv"),
}


def format_of(path: Path) -> Format:
    if (found := FORMATS.get(path.suffix.lower())) is None:
        raise InputError(f"cannot export to {path.name!r}: it must end in {', '.join(FORMATS)}")
    return found


def render(project: Project, file_format: Format, options: ExportOptions) -> Output:
    """The content of an export, without writing it."""
    subject = choose_subject(project, options.baseline)
    require_products(project, options.products)
    write = resolve_name(f"{__package__}.{file_format.writer}")
    return write(subject, file_format.heeded(options))
