"""Rulers in the project's unit, along the top and the left of the view."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from flpdesigner.gui.canvas.painting.easel import Easel, ink, pen
from flpdesigner.gui.canvas.painting.text import font
from flpdesigner.gui.canvas.viewport import multiples
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect

RULER_WIDTH = 20
NUMBER_SPACING = 64  # Pixels, at least.


def paint_rulers(easel: Easel) -> None:
    """They lie just outside `easel.visible`."""
    painter, view, viewport = easel.painter, easel.visible, easel.viewport
    (left, bottom), (right, top) = map(viewport.point, (view.bottomLeft(), view.topRight()))
    painter.setFont(font(10))
    painter.save()
    _paint_ruler(easel, left, right, view.left(), viewport.scale)
    # Turned, the left ruler runs upwards from the view's bottom edge.
    painter.rotate(-90)
    _paint_ruler(easel, bottom, top, -view.bottom(), viewport.y_scale)
    painter.restore()
    corner = QRectF(0, 0, RULER_WIDTH, RULER_WIDTH)
    painter.fillRect(corner, ink(easel.palette.floor))
    painter.setPen(ink(easel.palette.text))
    painter.drawText(corner, Qt.AlignmentFlag.AlignCenter, easel.project.unit or "")


def _paint_ruler(easel: Easel, low: float, high: float, start: float, scale: float) -> None:
    painter = easel.painter
    end = start + (high - low) * scale
    painter.fillRect(QRectF(start, 0, end - start, RULER_WIDTH), ink(easel.palette.floor))
    step = style.round_step(NUMBER_SPACING / scale)
    edge = RULER_WIDTH - 0.5
    easel.use(pen(easel.palette.hatch, opacity=0.7))
    painter.drawLine(QLineF(start, edge, end, edge))
    for spacing, length in ((step / 5, 3), (step, 12)):
        ticks = (
            round(start + (v - low) * scale - 0.5) + 0.5 for v in multiples(spacing, low, high)
        )
        painter.drawLines([QLineF(at, edge - length, at, edge) for at in ticks])
    painter.setPen(ink(easel.palette.muted))
    for value in multiples(step, low, high):
        text = style.format_number(value, digits=8)
        painter.drawText(QPointF(start + (value - low) * scale + 3, 12), text)


def paint_extent(easel: Easel, rect: Rect) -> None:
    """Shade the stretch of each ruler that a rectangle spans."""
    box, view = easel.viewport.box(rect), easel.visible
    shade = ink(easel.palette.accent, 0.2)
    across = QRectF(box.left(), 0, box.width(), RULER_WIDTH)
    down = QRectF(0, box.top(), RULER_WIDTH, box.height())
    easel.painter.fillRect(across & view.adjusted(0, -RULER_WIDTH, 0, 0), shade)
    easel.painter.fillRect(down & view.adjusted(-RULER_WIDTH, 0, 0, 0), shade)


def paint_focus(easel: Easel) -> None:
    """Colour the rulers' inner edges."""
    view, accent = easel.visible, ink(easel.palette.accent, 0.7)
    easel.painter.fillRect(QRectF(view.left() - 1, view.top() - 1, view.width() + 1, 1), accent)
    easel.painter.fillRect(QRectF(view.left() - 1, view.top(), 1, view.height()), accent)
