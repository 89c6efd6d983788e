"""What every layer is painted with."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.contents import Contents
from flpdesigner.io.drawing.styling import Styling
from flpdesigner.model import Project, Rect

CACHED_INKS = 2048  # Pens and colours are shared, so callers must not change them.
_NO_PEN, _NO_BRUSH = QPen(Qt.PenStyle.NoPen), QBrush()  # Enums take PySide far longer.


class PaintContext(NamedTuple):
    painter: QPainter
    viewport: Viewport
    styling: Styling
    visible: QRectF

    @property
    def project(self) -> Project:
        return self.styling.project

    @property
    def palette(self) -> style.Palette:
        return self.styling.palette

    def use(self, line: QPen | None, fill: QColor | None = None) -> None:
        self.painter.setPen(_NO_PEN if line is None else line)
        self.painter.setBrush(_NO_BRUSH if fill is None else fill)

    def contents(self, layout: Mapping[str, Rect], floor: Rect) -> Contents:
        scale = self.viewport.scale
        return Contents(self.styling, layout, floor, scale, self.viewport.y_scale / scale)

    def crisp(self, box: QRectF) -> QRectF:
        """The box with its edges in the middle of device pixels, where thin lines are sharp."""
        ratio = self.painter.device().devicePixelRatioF()
        shift = round(ratio) % 2 / 2
        left, top, right, bottom = (
            (round(edge * ratio - shift) + shift) / ratio
            for edge in (box.left(), box.top(), box.right(), box.bottom())
        )
        return QRectF(left, top, right - left, bottom - top)

    def arrowhead(self, tip: QPointF, along: QPointF, size: float) -> None:
        """A triangle in the current brush."""
        length = QPointF.dotProduct(along, along) ** 0.5
        if length > 0:
            back = along * (size / length)
            side = QPointF(-back.y(), back.x()) * 0.45
            self.painter.drawConvexPolygon([tip, tip - back + side, tip - back - side])


@lru_cache(maxsize=CACHED_INKS)
def ink(colour: str, opacity: float = 1) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


@lru_cache(maxsize=CACHED_INKS)
def pen(
    colour: str, width: float = 1, opacity: float = 1, dashed: bool = False, rounded: bool = False
) -> QPen:
    line = QPen(ink(colour, opacity), width)
    # Qt draws round ends several times slower.
    line.setCapStyle(Qt.PenCapStyle.RoundCap if rounded else Qt.PenCapStyle.FlatCap)
    line.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    if dashed:
        line.setDashPattern([3, 3])
    return line
