"""The legend under the floor."""

from functools import lru_cache

from PySide6.QtCore import QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPixmap

from flpdesigner.gui.canvas.painting.context import PaintContext, ink, pen
from flpdesigner.gui.canvas.painting.plan import paint_layers
from flpdesigner.gui.canvas.painting.text import font, measure
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import legend
from flpdesigner.io.drawing.shapes import Group
from flpdesigner.io.drawing.styling import Styling

TEXT_SIZE = 11
PADDING = 8


@lru_cache(maxsize=2)
def legend_picture(styling: Styling, width: int, ratio: float) -> QPixmap:
    """A strip of this width, with as many lines as the project's marks need."""
    project, palette = styling.project, styling.palette
    marks = legend.marks_of(project, project.layout or {})
    entries = legend.arranged(marks, width - 2 * PADDING, lambda text: TEXT_SIZE * measure(text))
    height = round((entries[-1].line + 1 if entries else 1) * legend.LINE_PITCH + PADDING / 2)
    picture = QPixmap(QSize(width, height) * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(ink(palette.floor))
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        context = PaintContext(painter, Viewport(), styling, QRectF(0, 0, width, height))
        context.use(pen(palette.grid))
        painter.drawLine(QLineF(0, 0.5, width, 0.5))
        painter.setFont(font(TEXT_SIZE))
        for mark, start, line in entries:
            x, y = PADDING + start, PADDING / 4 + (line + 0.5) * legend.LINE_PITCH
            sample = legend.sample(mark, (x, -y), 1, palette)
            paint_layers(context, {"legend": [Group(mark, sample)]})
            painter.setPen(ink(palette.muted))
            box = QRectF(x + legend.TEXT_INDENT, y - TEXT_SIZE, width, 2 * TEXT_SIZE)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, mark)
    return picture
