"""What every layer is painted with."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.model import Project


@dataclass(frozen=True, eq=False)
class Look:
    """The part of a picture that does not depend on the layout, worked out once for a drag."""

    project: Project
    palette: style.Palette

    @cached_property
    def swatches(self) -> dict[str, style.Swatch]:
        return style.department_swatches(self.project, self.palette)

    @cached_property
    def faded_swatches(self) -> dict[str, style.Swatch]:
        grey = self.palette.occupied
        return {
            name: style.swatch(style.mix(swatch.fill, grey, 0.7), self.palette)
            for name, swatch in self.swatches.items()
        }

    @cached_property
    def traffic(self) -> list[style.Traffic]:
        return style.pair_traffic(self.project)

    @cached_property
    def main_lines(self) -> list[style.FlowLine]:
        return style.flow_lines(style.main_traffic(self.traffic, len(self.project.departments)))

    @cached_property
    def all_lines(self) -> list[style.FlowLine]:
        return style.flow_lines(self.traffic)


class Easel(NamedTuple):
    painter: QPainter
    viewport: Viewport
    look: Look
    visible: QRectF

    @property
    def project(self) -> Project:
        return self.look.project

    @property
    def palette(self) -> style.Palette:
        return self.look.palette

    def use(self, line: QPen | None, fill: QColor | None = None) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen if line is None else line)
        self.painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)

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


def ink(colour: str, opacity: float = 1) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def pen(colour: str, width: float = 1, *, opacity: float = 1, dashed: bool = False) -> QPen:
    line = QPen(ink(colour, opacity), width)
    line.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    if dashed:
        line.setDashPattern([3, 3])
    return line
