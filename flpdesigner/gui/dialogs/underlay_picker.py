"""A picture on which the planner sets two points, and sees where the floor then lies."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView

from flpdesigner.gui.widgets import theme
from flpdesigner.io.drawing import style

_GRIP_RADIUS = 9
_ZOOM_PER_NOTCH = 1.25
_LARGEST_ZOOM = 32
_ARROWS: dict[int, QPointF] = {
    Qt.Key.Key_Left: QPointF(-1, 0),
    Qt.Key.Key_Right: QPointF(1, 0),
    Qt.Key.Key_Up: QPointF(0, -1),
    Qt.Key.Key_Down: QPointF(0, 1),
}


class PointPicker(QGraphicsView):
    """Clicks set point 1 and point 2 in turn; either can be dragged, or moved by the arrow keys."""

    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The picture. Arrows move a point, Space takes the other")
        self.setScene(QGraphicsScene(self))
        self.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setBackgroundBrush(QColor(theme.palette().paper))
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self.points = [QPointF(), QPointF()]  # In the picture's pixels, y down.
        self._active = self._next = 0
        self._floor: QRectF | None = None
        self._zoomed = False

    def show_image(self, image: QImage, first: QPointF, second: QPointF) -> None:
        self.scene().clear()
        item = self.scene().addPixmap(QPixmap.fromImage(image))
        item.setTransformationMode(Qt.TransformationMode.SmoothTransformation)
        margin = max(image.width(), image.height()) / 25
        self.setSceneRect(QRectF(image.rect()).adjusted(-margin, -margin, margin, margin))
        self.points, self._active, self._next = [first, second], 0, 0
        self._fit()

    def show_floor(self, floor: QRectF | None) -> None:
        self._floor = floor
        self.viewport().update()

    def _fit(self) -> None:
        self._zoomed = False
        self.fitInView(self.sceneRect(), Qt.AspectRatioMode.KeepAspectRatio)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._zoomed:
            self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor = _ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120)
        if self.transform().m11() * factor <= _LARGEST_ZOOM:
            self._zoomed = True
            self.scale(factor, factor)
        if self.viewport().rect().contains(self.mapFromScene(self.sceneRect()).boundingRect()):
            self._fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            away = [QLineF(self.mapFromScene(p), event.position()).length() for p in self.points]
            grabbed = min(away) <= _GRIP_RADIUS
            self._active = away.index(min(away)) if grabbed else self._next
            self._next = 1 - self._active
            self._move_to(self.mapToScene(event.position().toPoint()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)  # Keeps the zoom anchored at the pointer.
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._move_to(self.mapToScene(event.position().toPoint()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            step = 20 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._move_to(self.points[self._active] + _ARROWS[event.key()] * step)
        elif event.key() == Qt.Key.Key_Space:
            self._active = 1 - self._active
            self.viewport().update()
        else:
            event.ignore()

    def _move_to(self, point: QPointF) -> None:
        self.points[self._active] = point
        self.moved.emit()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        if not self.scene().items():
            return
        palette = style.LIGHT  # A scanned plan is light in either theme.
        to_screen = self.viewportTransform()
        painter.resetTransform()
        if self._floor:
            painter.setPen(QPen(QColor(palette.accent), 2))
            painter.drawRect(to_screen.mapRect(self._floor))
        first, second = (to_screen.map(point) for point in self.points)
        painter.setPen(QPen(QColor(palette.error), 1.5, Qt.PenStyle.DashLine))
        painter.drawLine(first, second)
        for number, point in enumerate((first, second)):
            painter.setPen(QPen(QColor(palette.error), 3 if number == self._active else 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(point, _GRIP_RADIUS, _GRIP_RADIUS)
            tag = QRectF(point.x() + _GRIP_RADIUS, point.y() - 3 * _GRIP_RADIUS, 16, 18)
            painter.fillRect(tag, QColor(palette.error))
            painter.setPen(QColor(palette.floor))
            painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, str(number + 1))
