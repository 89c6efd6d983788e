"""The report's sheets in order, and that of each floor: to scale, over a title block."""

import datetime
from typing import NamedTuple

from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.fonts import measure
from flpdesigner.io.drawing.labels import elide
from flpdesigner.io.drawing.options import PAPERS, ExportOptions
from flpdesigner.io.drawing.page import page_size, place
from flpdesigner.io.drawing.picture import draw_plan_with_legend, room_for_plan
from flpdesigner.io.drawing.plan import ScaledPlan
from flpdesigner.io.drawing.report.decision import decision_page
from flpdesigner.io.drawing.report.schedule import schedule_pages
from flpdesigner.io.drawing.scale import PIXELS_PER_MM, exact_scale, fitting_scale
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
    """All floors have one scale and one paper."""
    if options.scale:
        scale = exact_scale(options.scale, subject.project.unit)
        plans = [ScaledPlan(storey, options, scale) for storey in subject.storeys]
        sheet = _fit_paper_to_scale(plans)
    else:
        sheet, plans = _fit_scale_to_paper(subject, options)
    lying, standing = _sheets("Letter" if sheet.paper in ("Letter", "Tabloid") else "A4")
    opening = int(subject.comparison.before is not None)
    before = opening + len(plans)
    tables = schedule_pages(subject, options, standing.width, standing.height, before + 1)
    count = before + len(tables)
    pages = [
        _plan_page(plan, sheet, f"{k} of {count}") for k, plan in enumerate(plans, opening + 1)
    ]
    if opening:
        pages.insert(0, decision_page(subject, options, (lying.width, lying.height), count))
    return pages + tables


def _sheets(paper: str) -> tuple[_Sheet, _Sheet]:
    """Lying and standing."""
    long, short = (side * PIXELS_PER_MM for side in PAPERS[paper])
    return _Sheet(paper, long, short), _Sheet(paper, short, long)


def _best_fit(paper: str, plans: list[ScaledPlan]) -> tuple[_Sheet, float]:
    """The paper turned the better way, and the largest zoom that it allows."""

    def zoom(sheet: _Sheet) -> float:
        room = room_for_plan(sheet.field.width, sheet.field.height, plans[0])
        return min(plan.zoom_to_fit(*room) for plan in plans)

    sheet = max(_sheets(paper), key=zoom)
    return sheet, zoom(sheet)


def _fit_scale_to_paper(
    subject: Subject, options: ExportOptions
) -> tuple[_Sheet, list[ScaledPlan]]:
    plans = [ScaledPlan(storey, options) for storey in subject.storeys]
    fullest = max(len(plan.contents.shown) for plan in plans)
    paper = options.paper or next(
        name for name, most in AUTOMATIC_PAPERS.items() if fullest <= most
    )
    storeys = subject.with_readable_rows(_best_fit(paper, plans)[1]).storeys
    sheet, zoom = _best_fit(paper, [ScaledPlan(storey, options) for storey in storeys])
    scale = fitting_scale(zoom, subject.project.unit)
    return sheet, [ScaledPlan(storey, options, scale) for storey in storeys]


def _fit_paper_to_scale(plans: list[ScaledPlan]) -> _Sheet:
    scale, named = plans[0].scale, plans[0].options.paper
    for paper in [named] if named else AUTOMATIC_PAPERS:
        sheet, zoom = _best_fit(paper, plans)
        if scale.zoom <= zoom:
            return sheet
    largest = fitting_scale(zoom, plans[0].subject.project.unit)
    raise InputError(f"at {scale} the plan does not fit on {paper} paper; at {largest} it does")


def _plan_page(plan: ScaledPlan, sheet: _Sheet, number: str) -> Page:
    drawing, field = draw_plan_with_legend(plan), sheet.field
    corner = Rect.around(*field.centre, *page_size(drawing))
    layers = place(drawing, (corner.x, corner.y))
    frame = Rect(field.x, field.y, field.width, field.height + TITLE_HEIGHT)
    shapes = [*_title_block(plan, sheet, number), Box(frame, pen=Pen(plan.palette.wall, 1.5))]
    layers["legend"].append(Group("Title block", shapes))
    return Page(layers, sheet.width, sheet.height, plan.palette.floor)


def _title_block(plan: ScaledPlan, sheet: _Sheet, number: str) -> list[Shape]:
    subject, palette, field = plan.subject, plan.palette, sheet.field
    shows = subject.warning or "Valid layout" + ", # numbers as in the schedule" * bool(
        plan.numbered
    )
    floor = f"{style.printable(subject.storey.name)}, " if subject.storey else ""
    rows = (
        (
            ("Project", subject.title),
            ("Floor", floor + subject.floor_text),
            ("Scale", f"{plan.scale} on {sheet.paper}" if plan.scale.ratio else str(plan.scale)),
            ("Date", datetime.date.today().isoformat()),
        ),
        (
            ("Drawing", shows),
            (
                subject.headline.caption + ", all floors" * (len(subject.project.floors) > 1),
                subject.cost_text,
            ),
            ("Departments", f"{len(plan.contents.shown):,}"),
            ("Sheet", number),
        ),
    )
    shapes: list[Shape] = []
    for line, cells in enumerate(rows):
        x, y = field.x, field.top + line * TITLE_ROW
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
