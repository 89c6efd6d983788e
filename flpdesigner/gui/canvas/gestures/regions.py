"""Moving and resizing occupied regions."""

from flpdesigner.gui.canvas import edits, shapes
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Gesture, Pointer, handle_cursor
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.snapping import Snap
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.model import Rect


class MoveRegion(Gesture):
    cursor = Cursor.SizeAllCursor
    text = "Move an occupied region"

    def __init__(self, space: Workspace, start: Pointer, index: int) -> None:
        super().__init__(space, start)
        self._index, self.region = index, space.project.occupied[index]

    def click(self) -> None:
        self.space.select_region(self._index)

    def begin(self) -> None:
        self.click()
        self.snapper = self.space.snapper(self.space.placed.values(), without_region=self._index)

    def wanted(self, pointer: Pointer) -> tuple[Rect, Snap]:
        snap = self.snapped_offset(self.snapper, self.region.rect, pointer)
        return self.region.rect.moved(snap.dx, snap.dy), snap

    def move(self, pointer: Pointer) -> None:
        project = self.space.project
        rect, snap = self.wanted(pointer)
        rect = shapes.in_rows(shapes.tidy(rect), project.rows)
        size = style.format_size(rect.width, rect.height, project.unit)
        caption = f"{size} at x {style.format_number(rect.x)}, y {style.format_number(rect.y)}"
        region = edits.region_at(rect, self.region.name)
        self.feedback = Feedback(region=region, snap=snap, caption=caption)

    def finish(self) -> None:
        project = edits.replace_region(self.space.project, self._index, self.feedback.region)
        self.document.edit(self.text, project)


class ResizeRegion(MoveRegion):
    text = "Resize an occupied region"

    def __init__(self, space: Workspace, start: Pointer, index: int, handle: shapes.Handle) -> None:
        super().__init__(space, start, index)
        self._handle = handle
        self.cursor = handle_cursor(handle)

    def wanted(self, pointer: Pointer) -> tuple[Rect, Snap]:
        point, snap = self.snapped_point(self.snapper, pointer)
        rect = self.region.rect
        least = min(self.space.viewport.grid_step, rect.width, rect.height)
        size = shapes.stretched(rect, self._handle, point, least)
        return shapes.anchored(rect, self._handle, *size), snap
