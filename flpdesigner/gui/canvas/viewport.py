"""The mapping between the floor, where y points up, and a widget's pixels, where it points down."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from flpdesigner.io.drawing.style import round_step
from flpdesigner.model import Rect, Rows
from flpdesigner.model.geometry import Point

GRID_PIXELS = 12  # The least distance between grid lines.
# A row that would be too thin to read or to grab is drawn taller than to scale.
THINNEST_ROW, TALLER_ROW = 32, 64


def multiples(step: float, low: float, high: float) -> list[float]:
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


@dataclass(frozen=True)
class Viewport:
    scale: float = 1  # Pixels per unit of length.
    origin_x: float = 0  # The pixel of the floor's lower left corner.
    origin_y: float = 0
    least_y_scale: float = 0  # Only rows are ever drawn taller than to scale.

    @classmethod
    def fitting(cls, bounds: Rect, room: QRectF, rows: Rows | None = None) -> "Viewport":
        tallest = max(room.height(), 1) / bounds.height
        scale = min(max(room.width(), 1) / bounds.width, tallest)
        least_y_scale = 0.0
        if rows and rows.pitch * scale < THINNEST_ROW:
            least_y_scale = min(TALLER_ROW / rows.pitch, tallest)
        return cls(scale, 0, 0, least_y_scale).showing(bounds.centre, room.center())

    @cached_property
    def y_scale(self) -> float:
        return max(self.scale, self.least_y_scale)

    @property
    def grid_step(self) -> float:
        return round_step(GRID_PIXELS / self.scale)

    @property
    def transform(self) -> QTransform:
        return QTransform(self.scale, 0, 0, -self.y_scale, self.origin_x, self.origin_y)

    def pixel(self, x: float, y: float) -> QPointF:
        return QPointF(self.origin_x + x * self.scale, self.origin_y - y * self.y_scale)

    def box(self, rect: Rect) -> QRectF:
        across, up = self.scale, self.y_scale
        left, top = self.origin_x + rect.x * across, self.origin_y - rect.top * up
        return QRectF(left, top, rect.width * across, rect.height * up)

    def point(self, pixel: QPointF) -> Point:
        return (pixel.x() - self.origin_x) / self.scale, (self.origin_y - pixel.y()) / self.y_scale

    def panned(self, by: QPointF) -> "Viewport":
        return replace(self, origin_x=self.origin_x + by.x(), origin_y=self.origin_y + by.y())

    def showing(self, point: Point, at: QPointF) -> "Viewport":
        return self.panned(at - self.pixel(*point))

    def zoomed(self, scale: float, about: QPointF) -> "Viewport":
        """The viewport at another scale, with the same point of the floor under `about`."""
        return replace(self, scale=scale).showing(self.point(about), about)
