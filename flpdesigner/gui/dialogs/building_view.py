"""A drawing with the floor that was found in it, on which the planner points and draws."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPixmap,
    QPolygonF,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from flpdesigner.gui.widgets import theme
from flpdesigner.io.building.drawing import Drawing
from flpdesigner.io.building.plan import Building
from flpdesigner.io.building.shapes import outlines
from flpdesigner.model.geometry import Point

_MARGIN = 28
_GRIP = 9  # Pixels within which a click takes a corner or an entrance.
_ZOOM_PER_NOTCH = 1.25
_MOST_POINTS = 200_000


class Tracing(NamedTuple):
    """A drawing's lines, ready to paint. Making it is slow, and safe on any thread."""

    path: QPainterPath
    corners: np.ndarray

    @classmethod
    def of(cls, drawing: Drawing) -> "Tracing":
        lines = np.array(outlines(s.shape for s in drawing.shown or drawing.strokes), dtype=object)
        lines = lines[np.argsort(-shapely.length(lines), kind="stable")]
        before = np.cumsum(shapely.get_num_points(lines)) - shapely.get_num_points(lines)
        lines = lines[before < _MOST_POINTS]
        path = QPainterPath()
        for line in lines:
            path.addPolygon(QPolygonF([QPointF(x, y) for x, y in line.coords]))
        return cls(path, shapely.get_coordinates(lines))


class BuildingView(QWidget):
    """Points are in the drawing's coordinates. The wheel zooms, and dragging pans."""

    clicked = Signal(tuple)
    entrance_clicked = Signal(int)
    finished = Signal()  # By a double click.
    taken_back = Signal()  # By the right button.
    hovered = Signal(tuple)

    def __init__(self) -> None:
        super().__init__(minimumWidth=320, minimumHeight=200, mouseTracking=True)
        self.setAccessibleName("The drawing")
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.tracing_outline = False
        self._tracing = Tracing(QPainterPath(), np.zeros((0, 2)))
        self._building: Building | None = None
        self._accepted: Sequence[bool] = ()
        self._marks: Sequence[Point] = ()
        self._shown = QRectF(0, 0, 1, 1)
        self._backdrop: QPixmap | None = None
        self._pointer: QPointF | None = None
        self._pressed: QPointF | None = None
        self._dragged = self._is_framed = False

    def show_drawing(self, tracing: Tracing) -> None:
        self._tracing = tracing
        self._look_at(tracing.path.boundingRect())

    def show_building(self, building: Building | None) -> None:
        self._building, self._accepted = building, ()
        if building and not self._is_framed:  # A stray line far off would make it a dot.
            floor = self._placing(building).mapRect(_floor_rect(building))
            room = max(floor.width(), floor.height())
            if room * self._zoom() < self.width() / 12:
                self._shown = floor.adjusted(-room, -room, room, room)
            self._is_framed = True
        self._look_at(self._shown)

    def show_marks(self, marks: Sequence[Point], accepted: Sequence[bool]) -> None:
        self._marks, self._accepted = marks, accepted
        self.update()

    def on_screen(self, point: Point) -> QPointF:
        return self._view().map(QPointF(*point))

    def is_at(self, point: Point, other: Point) -> bool:
        return QLineF(self.on_screen(point), self.on_screen(other)).length() <= _GRIP

    def _look_at(self, shown: QRectF) -> None:
        self._shown, self._backdrop = shown, None
        self.update()

    def _zoom(self) -> float:
        across = self._shown.width() / (self.width() - 2 * _MARGIN)
        return 1 / (max(across, self._shown.height() / (self.height() - 2 * _MARGIN)) or 1)

    def _view(self) -> QTransform:
        zoom, centre = self._zoom(), self._shown.center()
        x, y = self.width() / 2 - zoom * centre.x(), self.height() / 2 + zoom * centre.y()
        return QTransform(zoom, 0, 0, -zoom, x, y)

    @staticmethod
    def _placing(building: Building) -> QTransform:
        place = building.place
        moved = QTransform.fromTranslate(place.x, place.y)
        return moved.rotate(place.angle).scale(place.scale, place.scale)

    def _point_at(self, position: QPointF) -> Point:
        zoom, centre = self._zoom(), self._shown.center()
        x = centre.x() + (position.x() - self.width() / 2) / zoom
        y = centre.y() - (position.y() - self.height() / 2) / zoom
        if self.tracing_outline and len(corners := self._tracing.corners):
            nearest = corners[np.hypot(*(corners - (x, y)).T).argmin()].tolist()
            if self.is_at(nearest, (x, y)):
                x, y = nearest
        return x, y

    def _entrances(self) -> list[Point]:
        if not (building := self._building):
            return []
        return [building.place.to_drawing(*entrance.point) for entrance, _ in building.entrances]

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._backdrop = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor = _ZOOM_PER_NOTCH ** (-event.angleDelta().y() / 120)
        whole, size = self._tracing.path.boundingRect(), self._shown.size() * factor
        if size.width() > whole.width() and size.height() > whole.height():
            self._look_at(whole)
        elif size.width() + size.height() > 1e-7 * (whole.width() + whole.height()):
            at = QPointF(*self._point_at(event.position()))
            self._look_at(QRectF(at + (self._shown.topLeft() - at) * factor, size))
        self._is_framed = True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if self._pressed is not None:
            step = self._pointer - self._pressed
            if self._dragged or step.manhattanLength() > _GRIP:
                self._pressed, self._dragged, self._is_framed = self._pointer, True, True
                zoom = self._zoom()
                self._look_at(self._shown.translated(-step.x() / zoom, step.y() / zoom))
        self.hovered.emit(self._point_at(self._pointer))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click, self._pressed = self._pressed is not None and not self._dragged, None
        point = self._point_at(event.position())
        hit = [i for i, at in enumerate(self._entrances()) if self.is_at(at, point)]
        if is_click and event.button() == Qt.MouseButton.RightButton:
            self.taken_back.emit()
        elif is_click and event.button() == Qt.MouseButton.LeftButton:
            if hit and not self.tracing_outline:
                self.entrance_clicked.emit(hit[0])
            else:
                self.clicked.emit(point)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.finished.emit()
        else:
            self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._backdrop = self._backdrop or self._painted_backdrop()
        palette = theme.palette()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            entrances = zip(self._entrances(), self._accepted, strict=False)
            for number, (at, accepted) in enumerate(entrances, 1):
                ink, paper = QColor(palette.good), QColor(palette.floor)
                painter.setPen(QPen(ink, 2))
                painter.setBrush(ink if accepted else paper)
                spot = self.on_screen(at)
                painter.drawEllipse(spot, _GRIP, _GRIP)
                painter.setPen(paper if accepted else ink)
                box = QRectF(spot.x() - 20, spot.y() - _GRIP, 40, 2 * _GRIP)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))
            marks = [self.on_screen(mark) for mark in self._marks]
            painter.setPen(QPen(QColor(palette.accent), 2))
            painter.setBrush(QColor(palette.accent))
            if self.tracing_outline and marks:
                ahead = [self.on_screen(self._point_at(self._pointer))] if self._pointer else []
                painter.drawPolyline(QPolygonF(marks + ahead))
            for mark in marks:
                painter.drawEllipse(mark, 3.5, 3.5)

    def _painted_backdrop(self) -> QPixmap:
        palette = theme.palette()
        backdrop = QPixmap(self.size() * self.devicePixelRatio())
        backdrop.setDevicePixelRatio(self.devicePixelRatio())
        backdrop.fill(QColor(palette.floor))
        with QPainter(backdrop) as painter:
            painter.setPen(QColor(theme.colours().border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self._building:
                painter.setTransform(self._placing(self._building) * self._view())
                _paint_floor(painter, self._building)
            painter.setTransform(self._view())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.strokePath(self._tracing.path, QPen(QColor(palette.muted), 0))
            if self._building:
                painter.setTransform(self._placing(self._building) * self._view())
                _paint_obstacles(painter, self._building)
        return backdrop


def _floor_rect(building: Building) -> QRectF:
    return QRectF(0, 0, building.facility.width, building.facility.height)


def _paint_floor(painter: QPainter, building: Building) -> None:
    palette = theme.palette()
    tint = QColor(palette.accent)
    tint.setAlphaF(0.18)
    painter.fillRect(_floor_rect(building), tint)
    for r in building.occupied:
        if r.kind == "outside":
            painter.fillRect(QRectF(r.x, r.y, r.width, r.height), QColor(palette.occupied))


def _paint_obstacles(painter: QPainter, building: Building) -> None:
    palette = theme.palette()
    for r in building.occupied:
        if r.kind != "outside":
            colour = QColor(palette.wall if r.kind else palette.highlight)
            painter.setPen(QPen(colour, 0))
            painter.setBrush(colour)
            painter.drawRect(QRectF(r.x, r.y, r.width, r.height))
