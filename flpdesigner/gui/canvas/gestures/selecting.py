"""Gestures that change no part of the project: panning and selecting."""

from flpdesigner.gui.canvas.gestures.gesture import Cursor, Gesture, Pointer
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.shapes import overlap, spanned
from flpdesigner.gui.canvas.workspace import Workspace


class Pan(Gesture):
    cursor = Cursor.OpenHandCursor

    def move(self, pointer: Pointer) -> None:
        self.space.camera.pan(pointer.pixel - self.start.pixel)
        self.start = pointer


class SelectBand(Gesture):
    """A drag from empty floor selects what it touches; a click there selects nothing."""

    def click(self) -> None:
        if not self.start.adds:
            self.space.select_item(None)

    def move(self, pointer: Pointer) -> None:
        band = spanned(self.start.point, pointer.point, 0.5 / self.space.viewport.y_scale)
        shapes = self.space.on_show(self.space.shapes)
        lit = (name for name, rect in shapes.items() if band and overlap(rect, band))
        self.feedback = Feedback(band=band, lit=tuple(lit))

    def finish(self) -> None:
        self.click()
        self.document.select(self.document.selection + self.feedback.lit)


class Grab(Gesture):
    """A press on a department: a click selects it, and a drag takes the selection along."""

    def __init__(self, space: Workspace, start: Pointer, name: str) -> None:
        super().__init__(space, start)
        self.name = name

    def click(self) -> None:
        selection = self.document.selection if self.start.adds else ()
        others = tuple(name for name in selection if name != self.name)
        self.document.select(others if self.name in selection else (*others, self.name))

    def begin(self) -> None:
        if self.name not in self.document.selection:
            self.document.select([self.name])
