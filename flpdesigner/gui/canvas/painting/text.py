"""Names and captions. Each is rendered once and then stamped, which keeps a drag fluent."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.labels import LINE_HEIGHT, elide

CAPTION_SIZE = 12
CAPTION_HEIGHT = 22
CAPTION_PADDING = 8
MEASURING_SIZE = 100
FITTING_STEP = 4  # Pixels. Boxes that differ by less share a label.
CACHED_LABELS = 4096
BACKING_OPACITY = 0.9


def font(size: float) -> QFont:
    """The application's font. Unhinted, so that widths grow in step with the size."""
    result = QFont()
    result.setPixelSize(round(size))
    result.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return result


@lru_cache(maxsize=4 * CACHED_LABELS)
def measure(text: str) -> float:
    return QFontMetricsF(font(MEASURING_SIZE)).horizontalAdvance(text) / MEASURING_SIZE


def paint_label(
    context: PaintContext, box: QRectF, name: str, swatch: style.Swatch, detail: str = ""
) -> None:
    width, height = box.width() // FITTING_STEP, box.height() // FITTING_STEP
    if label := _fitted(name, width * FITTING_STEP, height * FITTING_STEP, detail):
        stamp_label(context, box.center(), label, swatch)


def stamp_label(
    context: PaintContext, centre: QPointF, label: style.Label, swatch: style.Swatch
) -> None:
    ratio = context.painter.device().devicePixelRatioF()
    image = _stamp(label, swatch, ratio)
    left = round(centre.x() * ratio - image.width() / 2) / ratio
    top = round(centre.y() * ratio - image.height() / 2) / ratio
    context.painter.drawImage(QPointF(left, top), image)


@lru_cache(maxsize=4 * CACHED_LABELS)
def _fitted(name: str, width: float, height: float, detail: str) -> style.Label | None:
    return style.fit_label(name, width, height, measure, detail=detail)


@lru_cache(maxsize=CACHED_LABELS)
def _stamp(label: style.Label, swatch: style.Swatch, ratio: float) -> QImage:
    lines = label.placed_lines()
    width = max(measure(text) * round(size) for text, size, _ in lines) + style.HALO_WIDTH
    height = sum(size for _, size, _ in lines) * LINE_HEIGHT
    extent = QSizeF(width + 2, height + style.HALO_WIDTH)
    pixels = ((extent.transposed() if label.turned else extent) * ratio).toSize()
    image = QImage(pixels, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(pixels.width() // 2, pixels.height() // 2)
        painter.scale(ratio, ratio)
        painter.rotate(-90 if label.turned else 0)
        # One backing in the fill colour, so that flows pass under the label and not through it.
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink(swatch.fill, BACKING_OPACITY))
        painter.drawRoundedRect(QRectF(-width / 2, -height / 2, width, height), 3, 3)
        for number, (text, size, offset) in enumerate(lines):
            is_detail = number == len(label.lines)
            painter.setFont(font(size))
            painter.setPen(ink(style.mix(swatch.text, swatch.fill, 0.25 if is_detail else 0)))
            line = QRectF(-width / 2, offset - size * LINE_HEIGHT / 2, width, size * LINE_HEIGHT)
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
    image.setDevicePixelRatio(ratio)
    return image


def shortened(text: str, pixels: float) -> str:
    """The text on one line that fits into a caption of that width."""
    return elide(style.printable(text), (pixels - 2 * CAPTION_PADDING) / CAPTION_SIZE, measure)


def caption_width(text: str) -> float:
    return math.ceil(measure(text) * CAPTION_SIZE) + 2 * CAPTION_PADDING


def paint_chip(context: PaintContext, box: QRectF, text: str, swatch: style.Swatch) -> None:
    context.use(pen(swatch.edge), ink(swatch.fill))
    context.painter.drawRoundedRect(context.crisp(box), 4, 4)
    context.painter.setPen(ink(swatch.text))
    context.painter.setFont(font(CAPTION_SIZE))
    context.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def paint_caption(context: PaintContext, centre: QPointF, text: str, colour: str) -> None:
    """A line of text in a box, moved as far as needed to stay in view."""
    room = context.visible.adjusted(4, 4, -4, -4)
    text = shortened(text, room.width())
    box = QRectF(0, 0, caption_width(text), CAPTION_HEIGHT)
    box.moveCenter(centre)
    box.moveLeft(max(room.left(), min(box.left(), room.right() - box.width())))
    box.moveTop(max(room.top(), min(box.top(), room.bottom() - box.height())))
    paint_chip(context, box, text, style.Swatch(context.palette.floor, colour, colour))
