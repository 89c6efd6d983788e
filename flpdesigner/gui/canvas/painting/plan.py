"""The shapes of a plan's contents, painted with Qt."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.text import measure, paint_label, stamp_label
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.shapes import (
    ANCHOR_SHARE,
    Box,
    Layers,
    Lines,
    Name,
    Pin,
    Polygon,
    Shape,
    Text,
    all_shapes,
    hatching,
)
from flpdesigner.model import Rect

PIN_SIZE = 16  # Pixels; also what a click must hit.
PIN_INSET = 4  # Clear of the corner's handle.
SMOOTH = QPainter.RenderHint.Antialiasing
_LABELS = Name, Pin, Text


def paint_layers(context: PaintContext, layers: Layers, opacity: float = 1) -> list[Shape]:
    """Paint the shapes. Returns the names and pins unpainted, since they go over all else."""
    painter, pixel, labels = context.painter, context.viewport.pixel, list[Shape]()
    smooth = True
    for shape in all_shapes(layers):
        if isinstance(shape, _LABELS):
            labels.append(shape)
            continue
        # Without antialiasing, upright rectangles are sharper and several times faster.
        if smooth == isinstance(shape, Box):
            painter.setRenderHint(SMOOTH, smooth := not smooth)
        match shape:  # Patterns that take a shape apart are slow, and this runs for every frame.
            case Box():
                _paint_box(context, shape, opacity)
            case Lines():
                painter.setPen(pen(*shape.pen))
                for path in shape.paths:
                    if len(path) == 2:  # Several times faster than a polyline.
                        painter.drawLine(pixel(*path[0]), pixel(*path[1]))
                    elif path[0] == path[-1]:
                        context.use(pen(*shape.pen))
                        painter.drawPolygon([pixel(*point) for point in path])
                    else:
                        painter.drawPolyline([pixel(*point) for point in path])
            case Polygon(corners, fill, line):
                context.use(pen(*line), ink(fill))
                painter.drawConvexPolygon([pixel(*point) for point in corners])
    painter.setRenderHint(SMOOTH)
    return labels


def paint_labels(context: PaintContext, labels: Iterable[Shape]) -> None:
    for shape in sorted(labels, key=lambda shape: isinstance(shape, Pin)):  # Pins on top.
        match shape:
            case Name():
                rect, text, swatch, detail = shape
                if text and (box := context.viewport.box(rect)).intersects(context.visible):
                    paint_label(context, box, text, swatch, detail)
            case Text(at, label, colour, anchor):
                palette = context.palette
                backing = shape.backing or (palette.floor if anchor == "middle" else palette.paper)
                shift = (0.5 - ANCHOR_SHARE[anchor]) * measure(label.lines[0]) * label.size
                centre = context.viewport.pixel(*at) + QPointF(shift, 0)
                stamp_label(context, centre, label, style.Swatch(backing, backing, colour))
            case Pin(rect):
                _paint_pin(context, context.viewport.box(rect))


def _paint_box(context: PaintContext, shape: Box, opacity: float) -> None:
    painter, box = context.painter, context.viewport.box(shape.rect)
    if (seen := box & context.visible).isEmpty():
        return
    context.use(shape.pen and pen(*shape.pen), ink(shape.fill, opacity) if shape.fill else None)
    painter.drawRect(box)
    if shape.hatch:
        painter.setRenderHint(SMOOTH)
        context.use(pen(*shape.hatch))
        lines = hatching(Rect(seen.x(), seen.y(), seen.width(), seen.height()))
        painter.drawLines([QLineF(*start, *end) for start, end in lines])
        painter.setRenderHint(SMOOTH, False)


def pin_box(body: QRectF) -> QRectF | None:
    """Where the pin can be clicked; nowhere if it would cover most of the department."""
    if min(body.width(), body.height()) < PIN_SIZE + 2 * PIN_INSET + 4:
        return None
    return QRectF(body.right() - PIN_INSET - PIN_SIZE, body.top() + PIN_INSET, PIN_SIZE, PIN_SIZE)


def _paint_pin(context: PaintContext, body: QRectF) -> None:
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
