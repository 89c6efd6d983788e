"""What an export will look like, small and quick."""

from typing import NamedTuple

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.options import ExportOptions
from flpdesigner.io.drawing.page import picture_page
from flpdesigner.io.drawing.report.sheets import report_pages
from flpdesigner.io.drawing.scale import PIXELS_PER_INCH, PIXELS_PER_MM
from flpdesigner.io.drawing.subject import choose_subject
from flpdesigner.io.export.formats import Format
from flpdesigner.io.export.png import pixel_size, rasterise
from flpdesigner.io.export.tables import department_table
from flpdesigner.io.figures.tables import ReportTable
from flpdesigner.model import Project


class Preview(NamedTuple):
    content: bytes | ReportTable  # A PNG, or the first of the tables.
    caption: str
    notices: tuple[str, ...] = ()


def preview(
    project: Project, file_format: Format, options: ExportOptions, longest_side: int
) -> Preview:
    """Raises what the export itself would."""
    subject, options = choose_subject(project, options.baseline), file_format.heeded(options)
    if not file_format.options:
        caption = f"The {len(project.flows):,} flows follow. Both tables can be imported again."
        return Preview(department_table(subject), caption)
    if "paper" in file_format.options:
        pages = report_pages(subject, options)
        # The page to decide from shows none of these choices.
        of_the_plan = options.scale or options.paper or options.dimensions or options.products
        number = int(bool(subject.comparison.before and of_the_plan))
        page, caption = pages[number], f"Sheet {number + 1} of {len(pages)}."
    else:
        page = picture_page(subject, options)
        caption = "CAD gets the outlines, at full size and on layers."
        if "dpi" in file_format.options:
            caption = style.format_size(*pixel_size(page, options.dpi), "pixels")
        elif "scale" in file_format.options:
            width, height = (round(side / PIXELS_PER_MM) for side in (page.width, page.height))
            caption = style.format_size(width, height, "mm in print")
    picture = rasterise(page, PIXELS_PER_INCH * longest_side / max(page.width, page.height))
    return Preview(picture.data, caption, picture.notices)
