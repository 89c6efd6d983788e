"""Flow lines, and the flows of a selection with their directions and amounts."""

from collections.abc import Collection, Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainterPath

from flpdesigner.gui.canvas.painting.easel import Easel, ink, pen
from flpdesigner.gui.canvas.painting.text import paint_label
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect

NUMBERED_FLOWS = 8  # More numbers than this would hide each other.
SHORTEST_ARROW = 36  # Pixels.
NUMBER_BOX = QRectF(0, 0, 90, 15)


def paint_flows(
    easel: Easel, rects: Mapping[str, Rect], lines: Iterable[style.FlowLine], opacity: float = 1
) -> None:
    for line in lines:
        if path := _path(easel, rects, line):
            _stroke(easel, path, easel.palette.flow, line.width, line.opacity * opacity)


def paint_flows_of(easel: Easel, rects: Mapping[str, Rect], names: Collection[str]) -> None:
    palette, traffic = easel.palette, style.traffic_of(easel.look.traffic, names)
    lines = style.flow_lines(style.main_traffic(traffic, len(rects)))
    paths = [(line, path) for line in lines if (path := _path(easel, rects, line))]
    for line, path in paths:
        _stroke(easel, path, palette.accent, line.width, min(1, line.opacity + 0.2))
    for line, path in paths[-NUMBERED_FLOWS:]:
        if path.length() >= SHORTEST_ARROW:
            _direction_and_amount(easel, path, line)


def _direction_and_amount(easel: Easel, path: QPainterPath, line: style.FlowLine) -> None:
    palette, size = easel.palette, 7 + 1.5 * line.width
    middle = path.pointAtPercent(0.5)
    along = (path.pointAtPercent(1) - path.pointAtPercent(0)) / path.length()
    easel.use(None, ink(palette.accent))
    easel.arrowhead(middle + along * (size / 2), along, size)
    aside = QPointF(along.y() * 22, -along.x() * (8 + size / 2))
    box = NUMBER_BOX.translated(middle + aside - NUMBER_BOX.center())
    swatch = style.Swatch(palette.floor, palette.floor, palette.accent)
    paint_label(easel, box, style.format_number(line.weight), swatch)


def _path(easel: Easel, rects: Mapping[str, Rect], line: style.FlowLine) -> QPainterPath | None:
    a, b, pixel = rects.get(line.a), rects.get(line.b), easel.viewport.pixel
    if a is None or b is None:
        return None
    path = QPainterPath(pixel(*a.centre))
    if bend := style.flow_bend(easel.project, a, b):
        path.quadTo(pixel(*bend), pixel(*b.centre))
    else:
        path.lineTo(pixel(*b.centre))
    return path


def _stroke(easel: Easel, path: QPainterPath, colour: str, width: float, opacity: float) -> None:
    line = pen(colour, width, opacity=opacity)
    line.setCapStyle(Qt.PenCapStyle.RoundCap)
    easel.painter.strokePath(path, line)
