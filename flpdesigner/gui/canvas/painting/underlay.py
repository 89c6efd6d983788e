"""The drawing or image that lies under the floor."""

import base64
import math
from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter, QPolygonF

from flpdesigner.gui.canvas.painting.context import PaintContext, pen
from flpdesigner.gui.canvas.painting.text import paint_caption
from flpdesigner.model import Underlay
from flpdesigner.model.geometry import Point


def paint_underlay(context: PaintContext, underlay: Underlay) -> None:
    painter = context.painter
    painter.save()
    painter.setOpacity(underlay.opacity)
    if underlay.image and underlay.place:
        box = context.viewport.box(underlay.place)
        pixels = box.width() * painter.device().devicePixelRatioF()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(box, _reduced(underlay.image, 2 ** math.ceil(math.log2(pixels + 1))))
    painter.setTransform(context.viewport.transform, combine=True)
    context.use(pen(context.palette.wall, width=0))
    for line in _polylines(underlay.lines):
        painter.drawPolyline(line)
    painter.restore()
    if underlay.image and _decoded(underlay.image).isNull():
        words = "The underlay's image is damaged"
        paint_caption(context, context.visible.bottomLeft(), words, context.palette.warning)


@lru_cache(maxsize=1)
def _polylines(lines: tuple[tuple[Point, ...], ...]) -> list[QPolygonF]:
    return [QPolygonF([QPointF(x, y) for x, y in line]) for line in lines]


@lru_cache(maxsize=1)
def _decoded(encoded: str) -> QImage:
    try:
        return QImage.fromData(base64.b64decode(encoded))
    except ValueError:
        return QImage()


@lru_cache(maxsize=4)
def _reduced(encoded: str, width: int) -> QImage:
    """Painting shrinks an image by skipping pixels, which would lose a scan's thin lines."""
    image = _decoded(encoded)
    if image.width() <= width:
        return image
    return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
