"""The base class of gestures, with snapping."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt

from flpdesigner.gui.canvas.painting.marks import NO_SNAP, Feedback
from flpdesigner.gui.canvas.shapes import Handle, point_within
from flpdesigner.gui.canvas.snapping import Snap, Snapper
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling.spans import pushed_into

Modifier = Qt.KeyboardModifier
Cursor = Qt.CursorShape


class Pointer(NamedTuple):
    """The mouse's place, in pixels and on the floor, and the keys held."""

    pixel: QPointF
    point: Point
    modifiers: Qt.KeyboardModifier

    @property
    def adds(self) -> bool:
        """Whether a click adds to the selection."""
        return bool(self.modifiers & (Modifier.ShiftModifier | Modifier.ControlModifier))


class Gesture:
    """One use of the mouse, from press to release.

    A press and release in place is `click`. Otherwise: `begin`, `move` at least once, and then
    `finish` or `cancel`. Making one changes nothing, so one is also made to learn the cursor.
    """

    cursor = Cursor.ArrowCursor

    def __init__(self, space: Workspace, start: Pointer) -> None:
        self.space, self.document, self.start = space, space.document, start
        self.feedback = Feedback()

    def hover(self) -> None:
        """Set the feedback that shows before any press."""

    def click(self) -> None:
        pass

    def begin(self) -> None:
        pass

    def move(self, pointer: Pointer) -> None:
        pass

    def finish(self) -> None:
        pass

    def cancel(self) -> None:
        pass

    def offset(self, pointer: Pointer) -> Point:
        """How far the pointer has come; with Shift, along one axis only."""
        dx, dy = pointer.point[0] - self.start.point[0], pointer.point[1] - self.start.point[1]
        if pointer.modifiers & Modifier.ShiftModifier:
            pixels = pointer.pixel - self.start.pixel
            return (dx, 0) if abs(pixels.x()) >= abs(pixels.y()) else (0, dy)
        return dx, dy

    def snapped_offset(self, snapper: Snapper, rect: Rect, pointer: Pointer) -> Snap:
        """The whole move of a rectangle that follows the pointer."""
        dx, dy = self.offset(pointer)
        snap = self.snapped_rect(snapper, rect.moved(dx, dy), pointer)
        dx, dy = dx and dx + snap.dx, dy and dy + snap.dy
        if self.document.floor_in_view:  # Or it would stray onto a floor that is not shown.
            kept = pushed_into(rect.moved(dx, dy), self.space.floor)
            dx, dy = kept.x - rect.x, kept.y - rect.y
        return snap._replace(dx=dx, dy=dy)

    def snapped_rect(self, snapper: Snapper, rect: Rect, pointer: Pointer) -> Snap:
        return snapper.rect(rect, self.space.viewport) if self._snaps(pointer) else NO_SNAP

    def snapped_point(self, snapper: Snapper, pointer: Pointer) -> tuple[Point, Snap]:
        snap = snapper.point(pointer.point, self.space.viewport)
        snap = snap if self._snaps(pointer) else NO_SNAP
        point = pointer.point[0] + snap.dx, pointer.point[1] + snap.dy
        return point_within(point, self.space.floor) if self.document.floor_in_view else point, snap

    def _snaps(self, pointer: Pointer) -> bool:
        # Either key, because many window managers keep Alt with a drag for themselves.
        free = pointer.modifiers & (Modifier.AltModifier | Modifier.ControlModifier)
        return "snap" in self.space.options and not free


def handle_cursor(handle: Handle) -> Qt.CursorShape:
    if all(handle):
        return Cursor.SizeBDiagCursor if handle[0] == handle[1] else Cursor.SizeFDiagCursor
    return Cursor.SizeHorCursor if handle[0] else Cursor.SizeVerCursor
