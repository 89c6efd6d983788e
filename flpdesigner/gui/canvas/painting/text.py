"""Names and captions. Each is rendered once and then stamped, which keeps a drag fluent."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter

from flpdesigner.gui.canvas.painting.easel import Easel, ink, pen
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.labels import LINE_HEIGHT, elide

CAPTION_SIZE = 12
CAPTION_HEIGHT = 22
CAPTION_PADDING = 8
MEASURING_SIZE = 100
FITTING_STEP = 3  # Pixels. Boxes that differ by less share a label.
CACHED_LABELS = 4096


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
    easel: Easel, box: QRectF, name: str, swatch: style.Swatch, detail: str = ""
) -> None:
    width, height = box.width() // FITTING_STEP, box.height() // FITTING_STEP
    if label := _fitted(name, width * FITTING_STEP, height * FITTING_STEP, detail):
        ratio = easel.painter.device().devicePixelRatioF()
        image, centre = _stamp(label, swatch, ratio), box.center()
        left = round(centre.x() * ratio - image.width() / 2) / ratio
        top = round(centre.y() * ratio - image.height() / 2) / ratio
        easel.painter.drawImage(QPointF(left, top), image)


@lru_cache(maxsize=4 * CACHED_LABELS)
def _fitted(name: str, width: float, height: float, detail: str) -> style.Label | None:
    return style.fit_label(name, width, height, measure, detail=detail)


@lru_cache(maxsize=CACHED_LABELS)
def _stamp(label: style.Label, swatch: style.Swatch, ratio: float) -> QImage:
    lines = label.placed_lines()
    size = QSizeF(
        max(measure(text) * round(size) for text, size, _ in lines) + 2 * style.HALO_WIDTH,
        sum(size for _, size, _ in lines) * LINE_HEIGHT + 2 * style.HALO_WIDTH,
    )
    pixels = ((size.transposed() if label.turned else size) * ratio).toSize()
    letters = _blank(pixels.width(), pixels.height())
    with QPainter(letters) as painter:
        painter.translate(pixels.width() // 2, pixels.height() // 2)
        painter.scale(ratio, ratio)
        painter.rotate(-90 if label.turned else 0)
        for number, (text, font_size, offset) in enumerate(lines):
            is_detail = number == len(label.lines)
            painter.setFont(font(font_size))
            painter.setPen(QColor(style.mix(swatch.text, swatch.fill, 0.25 * is_detail)))
            line = QRectF(-size.width() / 2, offset - font_size, size.width(), 2 * font_size)
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter, text)
    image = _with_rim(letters, swatch.fill, round(ratio * style.HALO_WIDTH / 2))
    image.setDevicePixelRatio(ratio)
    return image


def _with_rim(letters: QImage, colour: str, radius: int) -> QImage:
    image = _blank(letters.width(), letters.height())
    with QPainter(image) as painter:
        for dx in range(-radius, radius + 1):
            reach = round(math.sqrt(radius**2 - dx**2))
            for dy in range(-reach, reach + 1):
                painter.drawImage(dx, dy, letters)
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
        painter.fillRect(image.rect(), QColor(colour))
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        painter.drawImage(0, 0, letters)
    return image


def _blank(width: int, height: int) -> QImage:
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    return image


def shortened(text: str, pixels: float) -> str:
    """The text on one line that fits into a caption of that width."""
    return elide(style.printable(text), (pixels - 2 * CAPTION_PADDING) / CAPTION_SIZE, measure)


def caption_width(text: str) -> float:
    return math.ceil(measure(text) * CAPTION_SIZE) + 2 * CAPTION_PADDING


def paint_chip(easel: Easel, box: QRectF, text: str, swatch: style.Swatch) -> None:
    easel.use(pen(swatch.edge), ink(swatch.fill))
    easel.painter.drawRoundedRect(easel.crisp(box), 4, 4)
    easel.painter.setPen(ink(swatch.text))
    easel.painter.setFont(font(CAPTION_SIZE))
    easel.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def paint_caption(easel: Easel, centre: QPointF, text: str, colour: str) -> None:
    """A line of text in a box, moved as far as needed to stay in view."""
    room = easel.visible.adjusted(4, 4, -4, -4)
    text = shortened(text, room.width())
    box = QRectF(0, 0, caption_width(text), CAPTION_HEIGHT)
    box.moveCenter(centre)
    box.moveLeft(max(room.left(), min(box.left(), room.right() - box.width())))
    box.moveTop(max(room.top(), min(box.top(), room.bottom() - box.height())))
    paint_chip(easel, box, text, style.Swatch(easel.palette.floor, colour, colour))
