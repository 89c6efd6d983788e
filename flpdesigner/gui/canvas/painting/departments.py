"""Departments: their rectangles, names and pins."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.text import paint_label
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.model import Project, Rect

PIN_SIZE = 16  # Pixels; also what a click must hit.
PIN_INSET = 4  # Clear of the corner's handle.

Boxes = Mapping[str, QRectF]


def body_boxes(project: Project, viewport: Viewport, rects: Mapping[str, Rect]) -> Boxes:
    return {name: viewport.box(style.body_rect(project, rect)) for name, rect in rects.items()}


def paint_bodies(
    context: PaintContext, boxes: Boxes, swatches: Mapping[str, style.Swatch], opacity: float = 1
) -> None:
    with context.sharp():
        for name, box in boxes.items():
            if box.intersects(context.visible):
                swatch = swatches[name]
                context.use(pen(swatch.edge, style.EDGE_WIDTH), ink(swatch.fill, opacity))
                context.painter.drawRect(box)


def paint_names(context: PaintContext, boxes: Boxes, swatches: Mapping[str, style.Swatch]) -> None:
    # Without a unit, a size under a name such as "12" would read as part of the name.
    sizes = context.look.sizes if context.project.unit else {}
    for name, box in boxes.items():
        if box.intersects(context.visible):
            paint_label(context, box, name, swatches[name], sizes.get(name, ""))


def pin_box(body: QRectF) -> QRectF | None:
    """Where the pin can be clicked; nowhere if it would cover most of the department."""
    if min(body.width(), body.height()) < PIN_SIZE + 2 * PIN_INSET + 4:
        return None
    return QRectF(body.right() - PIN_INSET - PIN_SIZE, body.top() + PIN_INSET, PIN_SIZE, PIN_SIZE)


def paint_pin(context: PaintContext, body: QRectF) -> None:
    painter, palette = context.painter, context.palette
    context.use(None, ink(palette.wall))
    box = pin_box(body)
    if box is None:
        radius = min(style.PIN_RADIUS, body.width() / 4, body.height() / 4)
        painter.drawEllipse(body.topRight() + QPointF(-1.6, 1.6) * radius, radius, radius)
        return
    painter.drawEllipse(box)
    painter.save()
    painter.translate(box.center())
    painter.rotate(35)
    context.use(None, ink(palette.floor))
    half = ((2.6, -5), (2.6, -3.8), (1.6, -3.8), (1.6, -0.4), (3.4, 1.6), (0.7, 1.6), (0, 6.2))
    outline = [*half, *((-x, y) for x, y in reversed(half))]
    painter.drawPolygon([QPointF(x, y) for x, y in outline])
    painter.restore()
