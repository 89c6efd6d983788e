"""Rulers in the project's unit, along the top and the left of the view, and the grid."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.text import font
from flpdesigner.gui.canvas.viewport import multiples
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect
from flpdesigner.model.remodelling.spans import Span, span

RULER_WIDTH = 20
NUMBER_SPACING = 64  # Pixels, at least.


def paint_grid(context: PaintContext, floor: Rect) -> None:
    viewport, step = context.viewport, context.viewport.grid_step
    box = viewport.box(floor) & context.visible
    if box.isEmpty():
        return
    (left, bottom), (right, top) = viewport.point(box.bottomLeft()), viewport.point(box.topRight())
    places = multiples(step, left - floor.x, right - floor.x)
    xs = (viewport.pixel(floor.x + x, 0).x() for x in places)
    levels = [] if context.project.rows else multiples(step, bottom - floor.y, top - floor.y)
    ys = (viewport.pixel(0, floor.y + y).y() for y in levels)
    lines = [QRectF(x, box.top(), 0, box.height()) for x in xs]
    lines += [QRectF(box.left(), y, box.width(), 0) for y in ys]
    context.use(pen(context.palette.grid))
    context.painter.drawLines(
        [QLineF(r.topLeft(), r.bottomRight()) for r in map(context.crisp, lines)]
    )


def paint_rulers(context: PaintContext, floors: Sequence[Rect]) -> None:
    """Paint both rulers, just outside `context.visible`. They start anew at each floor."""
    painter, view, viewport = context.painter, context.visible, context.viewport
    (left, bottom), (right, top) = map(viewport.point, (view.bottomLeft(), view.topRight()))
    painter.setFont(font(10))
    painter.save()
    _paint_ruler(context, Span(left, right), _stretches(floors, 0), view.left(), viewport.scale)
    # Turned, the left ruler runs upwards from the view's bottom edge.
    painter.rotate(-90)
    _paint_ruler(
        context, Span(bottom, top), _stretches(floors, 1), -view.bottom(), viewport.y_scale
    )
    painter.restore()
    corner = QRectF(0, 0, RULER_WIDTH, RULER_WIDTH)
    painter.fillRect(corner, ink(context.palette.floor))
    painter.setPen(ink(context.palette.text))
    painter.drawText(corner, Qt.AlignmentFlag.AlignCenter, context.project.unit or "")


def _stretches(floors: Sequence[Rect], axis: int) -> list[tuple[float, Span]]:
    """Each zero of a ruler, with the stretch that is measured from it."""
    if len(floors) == 1:
        return [(span(floors[0], axis).low, Span(-math.inf, math.inf))]
    stretches: list[Span] = []
    for own in sorted((span(floor, axis) for floor in floors), key=lambda s: (s.low, -s.high)):
        if not stretches or own.low > stretches[-1].high:
            stretches.append(own)
    return [(stretch.low, stretch) for stretch in stretches]


def _paint_ruler(
    context: PaintContext,
    seen: Span,
    stretches: list[tuple[float, Span]],
    start: float,
    scale: float,
) -> None:
    painter = context.painter
    end = start + seen.length * scale
    painter.fillRect(QRectF(start, 0, end - start, RULER_WIDTH), ink(context.palette.floor))
    context.use(pen(context.palette.hatch, opacity=0.7))
    painter.drawLine(QLineF(start, RULER_WIDTH - 0.5, end, RULER_WIDTH - 0.5))
    for zero, stretch in stretches:
        low, high = max(seen.low, stretch.low), min(seen.high, stretch.high)
        _paint_marks(context, low - zero, high - zero, start + (low - seen.low) * scale, scale)


def _paint_marks(
    context: PaintContext, low: float, high: float, start: float, scale: float
) -> None:
    painter, edge = context.painter, RULER_WIDTH - 0.5
    step = style.round_step(NUMBER_SPACING / scale)
    context.use(pen(context.palette.hatch, opacity=0.7))
    for spacing, length in ((step / 5, 3), (step, 12)):
        ticks = (
            round(start + (v - low) * scale - 0.5) + 0.5 for v in multiples(spacing, low, high)
        )
        painter.drawLines([QLineF(at, edge - length, at, edge) for at in ticks])
    painter.setPen(ink(context.palette.muted))
    for value in multiples(step, low, high):
        text = style.format_number(value, digits=8)
        painter.drawText(QPointF(start + (value - low) * scale + 3, 12), text)


def paint_extent(context: PaintContext, rect: Rect) -> None:
    """Shade the stretch of each ruler that a rectangle spans."""
    box, view = context.viewport.box(rect), context.visible
    shade = ink(context.palette.accent, 0.2)
    across = QRectF(box.left(), 0, box.width(), RULER_WIDTH)
    down = QRectF(0, box.top(), RULER_WIDTH, box.height())
    context.painter.fillRect(across & view.adjusted(0, -RULER_WIDTH, 0, 0), shade)
    context.painter.fillRect(down & view.adjusted(-RULER_WIDTH, 0, 0, 0), shade)


def paint_focus(context: PaintContext) -> None:
    """Colour the rulers' inner edges, to show that the floor has the keyboard focus."""
    view, accent = context.visible, ink(context.palette.accent, 0.7)
    context.painter.fillRect(QRectF(view.left() - 1, view.top() - 1, view.width() + 1, 1), accent)
    context.painter.fillRect(QRectF(view.left() - 1, view.top(), 1, view.height()), accent)
