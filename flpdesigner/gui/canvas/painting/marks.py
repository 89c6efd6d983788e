"""What is laid over the plan: outlines, handles, faults, a lit pair, and a gesture's feedback."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QPointF, QRectF

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.text import paint_caption
from flpdesigner.gui.canvas.snapping import Snap
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

HANDLE_RADIUS = 3.5
POINT_RADIUS = 11  # Of the ring round a door or an entrance.
BENEATH = 0.2  # The opacity of the floor below.
NO_SNAP = Snap()


@dataclass(frozen=True)
class Feedback:
    """What a gesture shows while it lasts."""

    held: Mapping[str, Rect] = field(default_factory=dict)  # Departments under the pointer.
    ghosts: Mapping[str, Rect] = field(default_factory=dict)  # Where they would land.
    outline: Rect | None = None  # Where an item is wanted.
    band: Rect | None = None
    pieces: tuple[Rect, ...] = ()  # What a building tool would add.
    arrow: tuple[Point, Point] | None = None
    lit: tuple[str, ...] = ()
    snap: Snap = NO_SNAP
    caption: str = ""
    tone: str = "text"  # The palette's colour for the caption.


def paint_outlines(
    context: PaintContext, boxes: Iterable[QRectF], colour: str, width: float
) -> None:
    context.use(pen(colour, width))
    inset = width / 2 - 0.5
    for box in boxes:
        context.painter.drawRect(context.crisp(box).adjusted(inset, inset, -inset, -inset))


def paint_item_outline(context: PaintContext, rect: Rect, colour: str) -> None:
    """Outline an item, or ring one that is a mere point."""
    box = context.viewport.box(rect)
    if max(box.width(), box.height()) < 1:
        context.use(pen(colour, 2))
        context.painter.drawEllipse(box.center(), POINT_RADIUS, POINT_RADIUS)
    else:
        paint_outlines(context, [box], colour, 2)


def paint_handles(context: PaintContext, handles: Iterable[QPointF]) -> None:
    context.use(pen(context.palette.accent, 1.5), ink(context.palette.floor))
    corner = QPointF(HANDLE_RADIUS, HANDLE_RADIUS)
    for centre in handles:
        context.painter.drawRect(context.crisp(QRectF(centre - corner, centre + corner)))


def paint_beneath(context: PaintContext, rects: Sequence[Rect], floors: Sequence[Rect]) -> None:
    """Paint the floor below faintly. What is larger than a wall or a column is only outlined."""
    faint = ink(context.palette.wall, BENEATH)
    for rect in rects:
        box = context.viewport.box(rect)
        if min(box.width(), box.height()) < 12:
            context.painter.fillRect(box, faint)
        elif rect not in floors:
            context.use(pen(context.palette.wall, 1, 2 * BENEATH, dashed=True))
            context.painter.drawRect(context.crisp(box))


def paint_overlaps(context: PaintContext, overlaps: Iterable[Rect]) -> None:
    for rect in overlaps:
        context.painter.fillRect(context.viewport.box(rect), ink(context.palette.error, 0.6))


def paint_warning(context: PaintContext, box: QRectF) -> None:
    """Paint a warning sign in the corner, so that a fault does not show by colour alone."""
    if min(box.width(), box.height()) < 28:
        return
    tip = box.topLeft() + QPointF(13, 6)
    context.use(None, ink(context.palette.error))
    context.painter.drawConvexPolygon([tip, tip + QPointF(7.5, 13), tip + QPointF(-7.5, 13)])
    for top, height in ((4.5, 4.5), (10, 1.8)):
        stroke = QRectF(tip.x() - 0.9, tip.y() + top, 1.8, height)
        context.painter.fillRect(stroke, ink(context.palette.floor))


def paint_ghosts(context: PaintContext, boxes: Iterable[QRectF], colour: str) -> None:
    context.use(pen(colour, 2, dashed=True), ink(colour, 0.16))
    for box in boxes:
        context.painter.drawRect(box.adjusted(1, 1, -1, -1))


def paint_arrow(context: PaintContext, start: QPointF, end: QPointF, colour: str) -> None:
    line = QLineF(start, end)
    context.use(pen(colour, 2.5))
    context.painter.drawLine(start, line.pointAt(max(0, 1 - 10 / max(line.length(), 1))))
    context.use(None, ink(colour))
    context.arrowhead(end, end - start, 14)


def paint_feedback(context: PaintContext, feedback: Feedback, pointer: QPointF) -> None:
    """Paint a gesture's feedback, but for held departments and ghosts, which the scene paints."""
    viewport, palette = context.viewport, context.palette
    if feedback.outline:
        paint_item_outline(context, feedback.outline, palette.accent)
    if feedback.band:
        context.use(pen(palette.accent), ink(palette.accent, 0.12))
        context.painter.drawRect(context.crisp(viewport.box(feedback.band)))
    context.use(pen(palette.accent, 1.5), ink(palette.accent, 0.35))
    for piece in feedback.pieces:
        context.painter.drawRect(viewport.box(piece))
    if feedback.arrow:
        start, end = (viewport.pixel(*point) for point in feedback.arrow)
        paint_arrow(context, start, end, palette.accent)
    _paint_guides(context, feedback.snap)
    if feedback.caption:
        colour = getattr(palette, feedback.tone)
        lowest = max(
            [pointer.y() + 20, *(viewport.box(r).bottom() for r in feedback.held.values())]
        )
        paint_caption(context, QPointF(pointer.x(), lowest + 18), feedback.caption, colour)


def _paint_guides(context: PaintContext, snap: Snap) -> None:
    view = context.visible
    at = context.viewport.pixel(snap.guide_x or 0, snap.guide_y or 0)
    context.use(pen(context.palette.highlight, dashed=True))
    if snap.guide_x is not None:
        context.painter.drawLine(QLineF(at.x(), view.top(), at.x(), view.bottom()))
    if snap.guide_y is not None:
        context.painter.drawLine(QLineF(view.left(), at.y(), view.right(), at.y()))
