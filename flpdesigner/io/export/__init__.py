"""Drawings, reports and tables out. The suffix of the file chooses the format."""

from pathlib import Path

from flpdesigner.io.atomic import write_atomically
from flpdesigner.io.drawing.options import PAPERS, ExportOptions
from flpdesigner.io.drawing.subject import NoValidLayout
from flpdesigner.io.export.formats import FORMATS, Format, format_of, render
from flpdesigner.model import Project

__all__ = ["FORMATS", "PAPERS", "ExportOptions", "Format", "NoValidLayout", "export", "render"]


def export(project: Project, path: str | Path, options: ExportOptions | None = None) -> list[str]:
    """Write the project's layout, and return notices about anything that could not be shown.

    Raises `NoValidLayout` if the layout is missing or not valid. A file that is already there
    stays whole unless the export succeeds.
    """
    output = render(project, format_of(Path(path)), options or ExportOptions())
    write_atomically(Path(path), output.data)
    return list(output.notices)
