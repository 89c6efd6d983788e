"""A drawing with the floor that was found in it, on which the planner points and draws."""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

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

from flpdesigner.gui.dialogs.building_painting import (
    paint_faces,
    paint_parts,
    path_of,
    sheet_to_file,
    storey_to_file,
)
from flpdesigner.gui.widgets import theme
from flpdesigner.io.building.plan import ImportedBuilding
from flpdesigner.io.building.rectangles.floor_plan import FloorPlan
from flpdesigner.io.building.storey import PlanView
from flpdesigner.model.geometry import Point

_MARGIN = 28
_GRIP = 9  # Pixels within which a click takes a corner or an entrance.
_ZOOM_PER_NOTCH = 1.25
_MOST_POINTS = 200_000


class Tracing(NamedTuple):
    """A drawing's lines, ready to paint, and their corners."""

    path: QPainterPath
    corners: np.ndarray


_tracings: WeakKeyDictionary[PlanView, Tracing] = WeakKeyDictionary()


def tracing_of(view: PlanView) -> Tracing:
    """The view's tracing. Making it is slow, and safe on any thread."""
    if view not in _tracings:
        lines = view.lines[np.argsort(-shapely.length(view.lines), kind="stable")]
        before = np.cumsum(shapely.get_num_points(lines)) - shapely.get_num_points(lines)
        lines = lines[before < _MOST_POINTS]
        _tracings[view] = Tracing(path_of(lines), shapely.get_coordinates(lines))
    return _tracings[view]


class BuildingView(QWidget):
    """Shows one drawing, zoomed by the wheel and panned by dragging. Points are in its units."""

    clicked = Signal(tuple)
    entrance_clicked = Signal(int)
    finished = Signal()  # By a double click.
    taken_back = Signal()  # By the right button.
    hovered = Signal(tuple)

    def __init__(self) -> None:
        super().__init__(minimumWidth=320, minimumHeight=200, mouseTracking=True)
        self.setAccessibleName("The drawing")
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.tracing_outline = self.snaps = self.lights_faces = self.takes_entrances = False
        self.drawing: PlanView | None = None
        self._tracing = Tracing(QPainterPath(), np.zeros((0, 2)))
        self._building: ImportedBuilding | None = None
        self._accepted: Sequence[bool] = ()
        self._marks: Sequence[Point] = ()
        self._shown = QRectF(0, 0, 1, 1)
        self._backdrop: QPixmap | None = None
        self._pointer: QPointF | None = None
        self._pressed: QPointF | None = None
        self._dragged = self._is_framed = False

    def show_drawing(self, drawing: PlanView) -> None:
        if drawing is not self.drawing:
            self.drawing, self._tracing, self._is_framed = drawing, tracing_of(drawing), False
            self._look_at(self._tracing.path.boundingRect())

    def show_building(self, building: ImportedBuilding | None) -> None:
        self._building, self._accepted = building, ()
        if (plans := self._plans()) and not self._is_framed:
            rect = plans[0].rect
            floor = sheet_to_file(plans[0]).mapRect(QRectF(rect.x, rect.y, rect.width, rect.height))
            room = max(floor.width(), floor.height())
            if room * self._zoom() < self.width() / 12:  # A stray line far off has made it a dot.
                self._shown = floor.adjusted(-room, -room, room, room)
            self._is_framed = True
        self._look_at(self._shown)

    def _plans(self) -> list[FloorPlan]:
        """The floors that were found in this drawing."""
        plans = self._building.plans.values() if self._building else ()
        return [plan for plan in plans if plan.settled.storey.view is self.drawing]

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

    def _point_at(self, position: QPointF) -> Point:
        zoom, centre = self._zoom(), self._shown.center()
        x = centre.x() + (position.x() - self.width() / 2) / zoom
        y = centre.y() - (position.y() - self.height() / 2) / zoom
        if self.snaps and len(corners := self._tracing.corners):
            nearest = corners[np.hypot(*(corners - (x, y)).T).argmin()].tolist()
            if self.is_at(nearest, (x, y)):
                x, y = nearest
        return x, y

    def _entrances(self) -> dict[int, Point]:
        """Those in this drawing, by their rows in the list."""
        return {
            row: (spot.x(), spot.y())
            for plan in self._plans()
            for row, (entrance, *_) in enumerate(self._building.entrances if self._building else ())
            if plan.rect.holds(entrance.point, plan.placing.scale / 100)
            for spot in [sheet_to_file(plan).map(QPointF(*entrance.point))]
        }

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
        hit = [i for i, at in self._entrances().items() if self.is_at(at, point)]
        if is_click and event.button() == Qt.MouseButton.RightButton:
            self.taken_back.emit()
        elif is_click and event.button() == Qt.MouseButton.LeftButton:
            if hit and self.takes_entrances:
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
            if self.lights_faces and self._pointer:
                self._light_face(painter, self._point_at(self._pointer))
            for row, at in self._entrances().items():
                accepted = row < len(self._accepted) and self._accepted[row]
                ink, paper = QColor(palette.good), QColor(palette.floor)
                painter.setPen(QPen(ink, 2))
                painter.setBrush(ink if accepted else paper)
                spot = self.on_screen(at)
                painter.drawEllipse(spot, _GRIP, _GRIP)
                painter.setPen(paper if accepted else ink)
                box = QRectF(spot.x() - 20, spot.y() - _GRIP, 40, 2 * _GRIP)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(row + 1))
            marks = [self.on_screen(mark) for mark in self._marks]
            painter.setPen(QPen(QColor(palette.accent), 2))
            painter.setBrush(QColor(palette.accent))
            if self.tracing_outline and marks:
                ahead = [self.on_screen(self._point_at(self._pointer))] if self._pointer else []
                painter.drawPolyline(QPolygonF(marks + ahead))
            for mark in marks:
                painter.drawEllipse(mark, 3.5, 3.5)

    def _light_face(self, painter: QPainter, point: Point) -> None:
        painter.setPen(QPen(QColor(theme.palette().accent), 2.5))
        for settled in (plan.settled for plan in self._plans()):
            at = settled.storey.squaring.point(point)
            shapes = [face.shape for face in settled.faces if face.shape.contains(at)]
            painter.drawPath((storey_to_file(settled.storey) * self._view()).map(path_of(shapes)))

    def _painted_backdrop(self) -> QPixmap:
        palette = theme.palette()
        backdrop = QPixmap(self.size() * self.devicePixelRatio())
        backdrop.setDevicePixelRatio(self.devicePixelRatio())
        backdrop.fill(QColor(palette.floor))
        with QPainter(backdrop) as painter:
            painter.setPen(QColor(theme.colours().border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for plan in self._plans():
                paint_faces(painter, plan, self._view())
            painter.setTransform(self._view())
            painter.strokePath(self._tracing.path, QPen(QColor(palette.muted), 0))
            if self._building:
                for plan in self._plans():
                    paint_parts(painter, plan, self._building, self._view())
                self._number_plans(painter, self._building)
        return backdrop

    def _number_plans(self, painter: QPainter, building: ImportedBuilding) -> None:
        """Caption the plans as the list does, where the drawing has several."""
        plans = [plan for plan in building.candidates if plan.storey.view is self.drawing]
        painter.resetTransform()
        painter.setPen(QColor(theme.palette().text))
        for plan in plans if len(plans) > 1 else ():
            box = path_of([plan.storey.shell.envelope]).boundingRect()
            corner = (storey_to_file(plan.storey) * self._view()).mapRect(box).topLeft()
            painter.drawText(corner - QPointF(0, 4), f"Plan {plan.number}")
