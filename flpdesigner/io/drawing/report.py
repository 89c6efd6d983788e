"""The report's first sheet: the plan to scale, in a frame, over a title block."""

import datetime
from typing import NamedTuple

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import elide
from flpdesigner.io.drawing.options import PAPERS, ExportOptions
from flpdesigner.io.drawing.page import page_size, place
from flpdesigner.io.drawing.picture import draw_plan_with_legend, room_for_plan
from flpdesigner.io.drawing.plan import ScaledPlan
from flpdesigner.io.drawing.scale import PIXELS_PER_MM, exact_scale, fitting_scale
from flpdesigner.io.drawing.schedule import schedule_pages
from flpdesigner.io.drawing.shapes import Box, Group, Page, Pen, Shape, line_of_text
from flpdesigner.io.drawing.subject import Subject
from flpdesigner.model import InputError, Rect
from flpdesigner.model.project import MAX_DEPARTMENTS

BORDER = 10 * PIXELS_PER_MM
TITLE_ROW = 38.0
TITLE_HEIGHT = 2 * TITLE_ROW
# The papers tried when none is named, each with the most departments that read well on it.
AUTOMATIC_PAPERS = {"A4": 25, "A3": 100, "A2": 250, "A1": 600, "A0": MAX_DEPARTMENTS}


class _Sheet(NamedTuple):
    paper: str
    width: float
    height: float

    @property
    def field(self) -> Rect:
        """Inside the frame and above the title block."""
        return Rect(
            BORDER, BORDER, self.width - 2 * BORDER, self.height - 2 * BORDER - TITLE_HEIGHT
        )


def report_pages(subject: Subject, options: ExportOptions) -> list[Page]:
    if options.scale:
        plan = ScaledPlan(subject, options, exact_scale(options.scale, subject.project.unit))
        sheet = _fit_paper_to_scale(plan)
    else:
        sheet, plan = _fit_scale_to_paper(subject, options)
    office_paper = _sheets("Letter" if sheet.paper in ("Letter", "Tabloid") else "A4")[1]
    tables = schedule_pages(subject, office_paper.width, office_paper.height)
    return [_plan_page(plan, sheet, 1 + len(tables)), *tables]


def _sheets(paper: str) -> tuple[_Sheet, _Sheet]:
    """Lying and standing."""
    long, short = (side * PIXELS_PER_MM for side in PAPERS[paper])
    return _Sheet(paper, long, short), _Sheet(paper, short, long)


def _best_fit(paper: str, plan: ScaledPlan) -> tuple[_Sheet, float]:
    """The paper turned the better way, and the largest zoom that it allows."""

    def zoom(sheet: _Sheet) -> float:
        return plan.zoom_to_fit(*room_for_plan(sheet.field.width, sheet.field.height, plan))

    sheet = max(_sheets(paper), key=zoom)
    return sheet, zoom(sheet)


def _fit_scale_to_paper(subject: Subject, options: ExportOptions) -> tuple[_Sheet, ScaledPlan]:
    suitable = (paper for paper, most in AUTOMATIC_PAPERS.items() if len(subject.layout) <= most)
    paper = options.paper or next(suitable)
    _, zoom = _best_fit(paper, ScaledPlan(subject, options))
    subject = subject.with_readable_rows(zoom)
    sheet, zoom = _best_fit(paper, ScaledPlan(subject, options))
    return sheet, ScaledPlan(subject, options, fitting_scale(zoom, subject.project.unit))


def _fit_paper_to_scale(plan: ScaledPlan) -> _Sheet:
    for paper in [plan.options.paper] if plan.options.paper else AUTOMATIC_PAPERS:
        sheet, zoom = _best_fit(paper, plan)
        if plan.scale.zoom <= zoom:
            return sheet
    largest = fitting_scale(zoom, plan.subject.project.unit)
    raise InputError(
        f"at {plan.scale} the plan does not fit on {paper} paper; at {largest} it does"
    )


def _plan_page(plan: ScaledPlan, sheet: _Sheet, page_count: int) -> Page:
    drawing, field = draw_plan_with_legend(plan), sheet.field
    corner = Rect.around(*field.centre, *page_size(drawing))
    layers = place(drawing, (corner.x, corner.y))
    frame = Rect(field.x, field.y, field.width, field.height + TITLE_HEIGHT)
    shapes = [*_title_block(plan, sheet, page_count), Box(frame, pen=Pen(plan.palette.wall, 1.5))]
    layers["legend"].append(Group("Title block", shapes))
    return Page(layers, sheet.width, sheet.height, plan.palette.floor)


def _title_block(plan: ScaledPlan, sheet: _Sheet, page_count: int) -> list[Shape]:
    subject, palette, field = plan.subject, plan.palette, sheet.field
    shows = subject.warning or "Valid layout" + ", # numbers as in the schedule" * bool(
        plan.numbered
    )
    measured = "along aisles" if subject.project.aisles else subject.project.metric
    rows = (
        (
            ("Project", subject.title),
            ("Floor", subject.floor_text),
            ("Scale", f"{plan.scale} on {sheet.paper}" if plan.scale.ratio else str(plan.scale)),
            ("Date", datetime.date.today().isoformat()),
        ),
        (
            ("Drawing", shows),
            (f"Cost, {measured}", subject.cost_text),
            ("Departments", f"{len(subject.layout):,}"),
            ("Sheet", f"1 of {page_count}"),
        ),
    )
    shapes: list[Shape] = []
    for number, cells in enumerate(rows):
        x, y = field.x, field.top + number * TITLE_ROW
        for (caption, value), share in zip(cells, (0.42, 0.31, 0.16, 0.11), strict=True):
            warns = caption == "Drawing" and subject.is_baseline
            cell = Rect(x, y, share * field.width, TITLE_ROW)
            ink = palette.error if warns else palette.text
            shapes += _title_cell(cell, caption, value, ink, bold=warns or caption == "Project")
            x = cell.right
    return shapes


def _title_cell(cell: Rect, caption: str, value: str, ink: str, bold: bool) -> list[Shape]:
    x, room = cell.x + 8, cell.width - 16
    size = max(9, min(15 if bold else 12.5, room / measure(value)))
    return [
        Box(cell, pen=Pen(style.LIGHT.wall, 0.7)),
        line_of_text((x, cell.y + 9), caption.upper(), 7.5, style.LIGHT.muted),
        line_of_text(
            (x, cell.y + 25), elide(value, room / size + 1e-9, measure), size, ink, bold=bold
        ),
    ]
