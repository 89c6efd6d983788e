"""The directions and amounts of a selection's flows, and the lengths of its routes."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from flpdesigner.gui.canvas.painting.context import PaintContext, ink
from flpdesigner.gui.canvas.painting.text import measure, paint_label
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.flows import FlowLine
from flpdesigner.io.drawing.routes import ROUTE_WIDTH, Route
from flpdesigner.model.geometry import Point

NUMBERED_FLOWS, NUMBERED_ROUTES = 8, 12  # More numbers than this would hide each other.
FROM_FAR_END = range(38, 300, 12)  # Pixels along a route to try for its length.
SHARES = (0.5, 0.62, 0.38, 0.74, 0.26, 0.85)  # Places along a line to try for its number.
CLEAR_ACROSS, CLEAR_UP = 40, 24  # Pixels that a name or another number keeps to itself.
NUMBER_SIZE = 13  # The font size that fills the box's height.
NUMBER_BOX = QRectF(0, 0, 100, 16)


def paint_amounts(
    context: PaintContext, contents: Contents, lines: Sequence[FlowLine], routes: Sequence[Route]
) -> None:
    """Paint an arrow and a number on the heaviest lines and routes, clear of names."""
    pixel = context.viewport.pixel
    taken = [(at.x(), at.y()) for at in (pixel(*r.centre) for r in contents.layout.values())]

    def annotate(points: Sequence[Point], words: str, width: float, inwards: bool | None) -> None:
        path = QPainterPath()
        path.addPolygon([pixel(*point) for point in points])
        shares: Sequence[float] = SHARES
        if inwards is not None:
            # Routes from one place run together, and are told apart at their other ends.
            shares = [away / path.length() for away in FROM_FAR_END if away < path.length()]
            shares = shares if inwards else [1 - share for share in shares]
        for share in shares:
            if _is_clear(spot := path.pointAtPercent(share), taken):
                taken.append((spot.x(), spot.y()))
                along = QLineF.fromPolar(1, path.angleAtPercent(share)).p2()
                _paint_amount(context, spot, along, words, 7 + 1.5 * width)
                return

    for route in routes[:NUMBERED_ROUTES]:
        length = f"{style.format_number(route.length, 3)} {context.project.unit or ''}".rstrip()
        if runs := [run for run in route.runs if len(run) > 1 and contents.shows(run[0])]:
            annotate(runs[0 if route.inwards else -1], length, ROUTE_WIDTH, route.inwards)
    for line in reversed(lines[-NUMBERED_FLOWS:]):
        for points in contents.runs(line.a, line.b):
            annotate(points, style.format_number(line.weight), line.width, None)


def _paint_amount(
    context: PaintContext, spot: QPointF, along: QPointF, words: str, size: float
) -> None:
    """Paint an arrow with its number behind it, on the line, so it is not taken for another's."""
    palette = context.palette
    width, height = measure(words) * NUMBER_SIZE, NUMBER_BOX.height()
    covered = min(width / max(abs(along.x()), 0.01), height / max(abs(along.y()), 0.01))
    context.use(None, ink(palette.accent))
    context.arrowhead(spot + along * ((covered + size) / 2 + 2), along, size)
    box = NUMBER_BOX.translated(spot - along * (size / 2) - NUMBER_BOX.center())
    paint_label(context, box, words, style.Swatch(palette.floor, palette.floor, palette.accent))


def _is_clear(spot: QPointF, taken: Iterable[Point]) -> bool:
    at_x, at_y = spot.x(), spot.y()
    return not any(abs(x - at_x) < CLEAR_ACROSS and abs(y - at_y) < CLEAR_UP for x, y in taken)
