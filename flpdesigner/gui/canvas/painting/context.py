"""What every layer is painted with."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.model import Project

CACHED_INKS = 2048  # Pens and colours are shared, so callers must not change them.


@dataclass(frozen=True, eq=False)
class Look:
    """The part of a picture that does not depend on the layout, worked out once for a drag."""

    project: Project
    palette: style.Palette
    _lines_of: dict[frozenset[str], list[style.FlowLine]] = field(default_factory=dict)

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

    def lines_of(self, names: frozenset[str]) -> list[style.FlowLine]:
        """The main flows of a selection. Only the latest selection is remembered."""
        if names not in self._lines_of:
            traffic = style.traffic_of(self.traffic, names)
            self._lines_of.clear()
            self._lines_of[names] = style.flow_lines(
                style.main_traffic(traffic, len(self.project.departments))
            )
        return self._lines_of[names]

    @cached_property
    def sizes(self) -> dict[str, str]:
        """Each department's area in words, or in row mode its length."""
        rows, unit = self.project.rows, self.project.unit
        return {
            d.name: style.format_length(d.row_length(rows.pitch), unit)
            if rows
            else style.format_area(d.block_area, unit)
            for d in self.project.departments
        }


class PaintContext(NamedTuple):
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

    @contextmanager
    def sharp(self) -> Iterator[None]:
        """Without antialiasing, upright rectangles are sharper and several times faster."""
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        yield
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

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
def pen(colour: str, width: float = 1, *, opacity: float = 1, dashed: bool = False) -> QPen:
    line = QPen(ink(colour, opacity), width)
    line.setCapStyle(Qt.PenCapStyle.FlatCap)  # Qt draws round ends several times slower.
    line.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
    if dashed:
        line.setDashPattern([3, 3])
    return line
