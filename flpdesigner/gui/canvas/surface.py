"""The floor's widget, which turns mouse and key events into gestures."""

from operator import attrgetter

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import (
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from flpdesigner.gui.canvas import questions
from flpdesigner.gui.canvas.display import Display
from flpdesigner.gui.canvas.gestures.choosing import gesture_at
from flpdesigner.gui.canvas.gestures.gesture import Gesture, Pointer
from flpdesigner.gui.canvas.gestures.selecting import Pan
from flpdesigner.gui.canvas.nudging import ARROWS, Nudger
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.tooltips import tooltip_at
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.gui.widgets import plain_text
from flpdesigner.model import Project

DRAG_PIXELS = 4  # A shorter way is a click.
ZOOM_PER_NOTCH = 1.2
NOTCH = 120  # Qt's eighths of a degree.

Button = Qt.MouseButton


class Surface(Display):
    """Takes the input of the floor: a press picks a `Gesture`, which ends in a click or a drag."""

    def __init__(self, space: Workspace, parent: QWidget) -> None:
        super().__init__(space, parent)
        self._gesture: Gesture | None = None
        self._button = Button.NoButton
        self._dragging = False
        self._pixel = QPointF()
        self._hovering = Feedback()
        self._space_held = False
        self._nudger = Nudger(space)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Floor")
        space.document.changed.connect(self._cancel_if_outdated)
        space.document.opened.connect(self.cancel_gesture)
        space.document.floor_in_view_changed.connect(self.cancel_gesture)
        space.changed.connect(self._show_cursor)

    def feedback(self) -> tuple[Feedback, QPointF] | None:
        return (self._gesture.feedback, self._pixel) if self._gesture else None

    def hovering(self) -> tuple[Feedback, QPointF]:
        return self._hovering, self._pixel

    def leaveEvent(self, event: QEvent) -> None:
        self._hovering = Feedback()
        self.update()

    def cancel_gesture(self) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture and self._dragging:
            gesture.cancel()
        self.refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture or event.button() not in (Button.LeftButton, Button.MiddleButton):
            return
        self._button, self._dragging, self._pixel = event.button(), False, event.position()
        pointer = self._pointer(event.modifiers())
        self.space.point_at(pointer.point)
        panning = self._space_held or self._button == Button.MiddleButton
        self._gesture = Pan(self.space, pointer) if panning else gesture_at(self.space, pointer)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pixel, gesture = event.position(), self._gesture
        if gesture is None:
            self._show_cursor()
            return
        if not self._dragging:
            if (self._pixel - gesture.start.pixel).manhattanLength() < DRAG_PIXELS:
                return
            self._gesture = None  # So that a gesture that fails to begin is not carried on.
            gesture.begin()
            self._gesture, self._dragging = gesture, True
        gesture.move(self._pointer(event.modifiers()))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._gesture is None or event.button() != self._button:
            return
        gesture, self._gesture = self._gesture, None
        if self._dragging:
            gesture.finish()
        else:
            gesture.click()
        self.refresh()
        self._show_cursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Rename the selection. With another tool or a modifier it is just one more press."""
        space, point = self.space, self.space.viewport.point(event.position())
        plain = event.button() == Button.LeftButton and not event.modifiers()
        thing = space.thing_at(point)
        on_selected = thing is not None and thing in (space.item, *space.document.selection[-1:])
        if plain and space.tool == "select" and on_selected:
            questions.ask_name(space)
        else:
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms at the pointer. Two fingers on a touchpad pan, and with Ctrl they zoom."""
        camera, angle, modifiers = self.space.camera, event.angleDelta(), event.modifiers()
        touchpad = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if touchpad and not modifiers & Qt.KeyboardModifier.ControlModifier:
            camera.pan(QPointF(event.pixelDelta()))
        elif modifiers & Qt.KeyboardModifier.ShiftModifier or not angle.y():
            camera.pan(QPointF((angle.x() or angle.y()) / 2, 0))
        else:
            camera.zoom(ZOOM_PER_NOTCH ** (angle.y() / NOTCH), event.position())
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape:
            event.setAccepted(self._back_out())
        elif key == Qt.Key.Key_Space:
            self._hold_space(True)
        elif key in ARROWS and self._gesture is None:
            self._nudger.nudge(ARROWS[key], event.modifiers())
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """Cancel the gesture, since its release may never arrive."""
        self._space_held = False
        self.cancel_gesture()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = tooltip_at(self.space, self.faults, QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), plain_text.tooltip(text), self)
            return True
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.space.camera.zoom(1 + event.value(), event.position())
            self.update()
            return True
        if event.type() == QEvent.Type.ShortcutOverride and self._gesture:
            event.accept()  # No command runs in the middle of a gesture.
            return True
        return super().event(event)

    def _back_out(self) -> bool:
        """Cancel one thing for Esc: a gesture, a tool or the selection. False if there is none."""
        space = self.space
        if self._gesture:
            self.cancel_gesture()
        elif space.tool != "select":
            space.use("select")
        elif space.document.preview is None and (
            space.document.selection
            or space.item
            or space.document.selected_flow
            or space.document.selected_products
        ):
            space.select_item(None)
        else:
            return False
        return True

    def _pointer(self, modifiers: Qt.KeyboardModifier) -> Pointer:
        return Pointer(self._pixel, self.space.viewport.point(self._pixel), modifiers)

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        self._show_cursor()

    def _show_cursor(self) -> None:
        if self._gesture is None:
            hovered = gesture_at(self.space, self._pointer(Qt.KeyboardModifier.NoModifier))
            self.setCursor(Pan.cursor if self._space_held else hovered.cursor)
            if self.underMouse():
                hovered.hover()
            if hovered.feedback != self._hovering:
                self._hovering = hovered.feedback
                self.update()

    def _cancel_if_outdated(self, before: Project) -> None:
        """Cancel the gesture for an edit, but not for the layout of a search that it stopped."""
        keys = "departments", "flows", "rules", "zones", "rows", "clearance", "aisles"
        task = attrgetter("building.parts", *keys)
        if self._gesture and task(before) != task(self.space.project):
            self.cancel_gesture()
