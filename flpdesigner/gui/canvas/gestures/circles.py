"""Dragging a circle of the first stage, which pins it."""

from flpdesigner.gui.canvas import commands
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Pointer
from flpdesigner.gui.canvas.gestures.selecting import Grab
from flpdesigner.gui.canvas.workspace import Workspace


class MoveCircle(Grab):
    def __init__(self, space: Workspace, start: Pointer, name: str, *, on_pin: bool) -> None:
        super().__init__(space, start, name)
        self._on_pin = on_pin
        self._circles = space.circles or {}
        self._pinned = self.document.pinned_circles
        self.cursor = Cursor.PointingHandCursor if on_pin else Cursor.SizeAllCursor

    def click(self) -> None:
        if self._on_pin:
            commands.unpin(self.space, [self.name])
        else:
            super().click()

    def begin(self) -> None:
        super().begin()
        self._held = {name: self._circles[name] for name in self.document.selection}

    def move(self, pointer: Pointer) -> None:
        commands.move_circles(self.space, self._held, self.offset(pointer))

    def finish(self) -> None:
        if self.space.circles:
            self.document.circles_wanted.emit()

    def cancel(self) -> None:
        if circles := self.space.circles:
            self.document.set_circles({**circles, **self._held})
        self.document.pin_circles(self._pinned if circles else ())
