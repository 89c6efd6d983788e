"""The directions and amounts of a selection's flows."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from flpdesigner.gui.canvas.painting.context import PaintContext, ink
from flpdesigner.gui.canvas.painting.text import measure, paint_label
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.flows import FlowLine
from flpdesigner.model.geometry import Point

NUMBERED_FLOWS = 8  # More numbers than this would hide each other.
SHARES = (0.5, 0.62, 0.38, 0.74, 0.26, 0.85)  # Places along a line to try for its number.
CLEAR_ACROSS, CLEAR_UP = 40, 24  # Pixels that a name or another number keeps to itself.
NUMBER_SIZE = 13  # The font size that fills the box's height.
NUMBER_BOX = QRectF(0, 0, 100, 16)


def paint_amounts(context: PaintContext, contents: Contents, lines: Sequence[FlowLine]) -> None:
    """An arrow and a number on each of the heaviest lines, where they cover no name."""
    pixel = context.viewport.pixel
    taken = [(at.x(), at.y()) for at in (pixel(*r.centre) for r in contents.layout.values())]
    for line in reversed(lines[-NUMBERED_FLOWS:]):
        if not (points := contents.path(line.a, line.b)):
            continue
        path = QPainterPath()
        path.addPolygon([pixel(*point) for point in points])
        share = next((s for s in SHARES if _is_clear(path.pointAtPercent(s), taken)), None)
        if share is None:
            continue
        spot = path.pointAtPercent(share)
        taken.append((spot.x(), spot.y()))
        _paint_amount(context, spot, QLineF.fromPolar(1, path.angleAtPercent(share)).p2(), line)


def _paint_amount(context: PaintContext, spot: QPointF, along: QPointF, line: FlowLine) -> None:
    """The number lies on its line, where it cannot be taken for another's, behind the arrow."""
    palette, words, size = context.palette, style.format_number(line.weight), 7 + 1.5 * line.width
    width, height = measure(words) * NUMBER_SIZE, NUMBER_BOX.height()
    covered = min(width / max(abs(along.x()), 0.01), height / max(abs(along.y()), 0.01))
    context.use(None, ink(palette.accent))
    context.arrowhead(spot + along * ((covered + size) / 2 + 2), along, size)
    box = NUMBER_BOX.translated(spot - along * (size / 2) - NUMBER_BOX.center())
    paint_label(context, box, words, style.Swatch(palette.floor, palette.floor, palette.accent))


def _is_clear(spot: QPointF, taken: Iterable[Point]) -> bool:
    at_x, at_y = spot.x(), spot.y()
    return not any(abs(x - at_x) < CLEAR_ACROSS and abs(y - at_y) < CLEAR_UP for x, y in taken)
