"""A planner's hand: real mouse and key events, aimed in floor coordinates."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from flpdesigner.gui.canvas import tray

LEFT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
CTRL = Qt.KeyboardModifier.ControlModifier


class Hand:
    """A place is a point on the floor, a department's name, or a pixel of the surface."""

    def __init__(self, canvas):
        self.canvas, self.surface, self.space = canvas, canvas.surface, canvas.space
        self._at = QPoint()

    def pixel(self, place):
        if isinstance(place, QPointF):
            return place.toPoint()
        if place in self.space.waiting:
            return next(c.box.center() for c in tray.chips(self.space) if c.name == place).toPoint()
        point = self.space.shapes[place].centre if isinstance(place, str) else place
        return self.space.viewport.pixel(*point).toPoint()

    def press(self, place, modifiers=PLAIN, button=LEFT):
        self._mouse(QTest.MouseAction.MousePress, self.pixel(place), modifiers, button)

    def move(self, place, modifiers=PLAIN, steps=3):
        start, way = self._at, self.pixel(place) - self._at
        for step in range(1, steps + 1):
            at = start + way * (step / steps)
            self._mouse(QTest.MouseAction.MouseMove, at, modifiers, Qt.MouseButton.NoButton)

    def release(self, modifiers=PLAIN, button=LEFT):
        self._mouse(QTest.MouseAction.MouseRelease, self._at, modifiers, button)

    def click(self, place, modifiers=PLAIN):
        self.press(place, modifiers)
        self.release(modifiers)

    def double_click(self, place):
        self._mouse(QTest.MouseAction.MouseDClick, self.pixel(place), PLAIN, LEFT)

    def drag(self, start, end, modifiers=PLAIN, button=LEFT):
        self.press(start, button=button)
        self.move(end, modifiers)
        self.release(button=button)

    def wheel(self, place, notches):
        at = QPointF(self.pixel(place))
        turn, none = QPoint(0, 120 * notches), Qt.MouseButton.NoButton
        event = QWheelEvent(
            at, at, QPoint(), turn, none, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
        )
        QApplication.sendEvent(self.surface, event)

    def keys(self, *sequences):
        for sequence in sequences:
            QTest.keySequence(QApplication.focusWidget(), QKeySequence(sequence))

    def answer(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.keys("Return")

    def menu(self, place=None):
        """The context menu at a place, or that of the menu key."""
        reason = QContextMenuEvent.Reason.Mouse if place else QContextMenuEvent.Reason.Keyboard
        at = self.pixel(place) if place else QPoint()
        event = QContextMenuEvent(reason, at, self.surface.mapToGlobal(at))
        QApplication.sendEvent(self.surface, event)
        return QApplication.activePopupWidget()

    def choose(self, place, *path):
        menu = self.menu(place)
        for text in path:
            (action,) = (action for action in menu.actions() if action.text() == text)
            menu.setActiveAction(action)  # This opens a submenu.
            if action.menu():
                menu = QApplication.activePopupWidget()
            else:
                QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def colour(self, place):
        return self.surface.grab().toImage().pixelColor(self.pixel(place)).name()

    def _mouse(self, action, pixel, modifiers, button):
        self._at, window = pixel, self.surface.window()
        at = self.surface.mapTo(window, pixel)
        QTest.mouseEvent(action, window.windowHandle(), button, modifiers, at)


def corners(rect):
    return rect.x, rect.y, rect.width, rect.height
