"""Drawing new departments, occupied regions, zones and flows."""

import math

from flpdesigner.gui.canvas import edits, item_commands, questions, shapes
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Gesture, Pointer
from flpdesigner.gui.canvas.items import EntranceItem
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.io.drawing import style
from flpdesigner.model import InputError, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling.defaults import unused_name

SMALLEST_PIXELS = 3  # Less than this is a slip of the hand.


class DrawRectangle(Gesture):
    """A drag from corner to corner. Subclasses say what it adds."""

    cursor = Cursor.CrossCursor

    def add(self, rect: Rect) -> None:
        raise NotImplementedError

    def click(self) -> None:
        self.document.message.emit("Drag from one corner to the other.")

    def begin(self) -> None:
        self._snapper = self.space.snapper(self.space.placed.values())

    def move(self, pointer: Pointer) -> None:
        project = self.space.project
        (left, bottom), _ = self.snapped_point(self._snapper, self.start)
        (right, top), snap = self.snapped_point(self._snapper, pointer)
        if rows := project.rows:
            low, high = sorted(math.floor(p.point[1] / rows.pitch) for p in (self.start, pointer))
            bottom, top = low * rows.pitch, (high + 1) * rows.pitch
        least = SMALLEST_PIXELS / self.space.viewport.y_scale
        self.feedback = Feedback(snap=snap)
        if rect := shapes.spanned((left, bottom), (right, top), least):
            rect = shapes.in_rows(rect, rows)
            size = style.format_size(rect.width, rect.height, project.unit)
            caption = f"{size}  ·  {style.format_area(rect.area, project.unit)}"
            self.feedback = Feedback(band=rect, snap=snap, caption=caption)

    def finish(self) -> None:
        try:
            if self.feedback.band:
                self.add(self.feedback.band)
        except InputError as error:  # The project is at one of its limits.
            self.document.message.emit(str(error))


class DrawDepartment(DrawRectangle):
    def add(self, rect: Rect) -> None:
        project, step = self.space.project, object()
        if project.rows:
            rect = Rect(rect.x, rect.y, rect.width, project.rows.pitch)
        name = unused_name("Machine" if project.rows else "Department", project.index)
        layout = self.space.placed.with_rects({name: rect})
        project = edits.add_department(project, name, rect).with_layout(layout)
        self.document.edit("Draw a department", project, merge_key=step)
        self.document.select([name])
        questions.ask_department_name(self.space, name, step)


class DrawRegion(DrawRectangle):
    def add(self, rect: Rect) -> None:
        item_commands.add_region(self.space, rect)


class DrawZone(DrawRectangle):
    def add(self, rect: Rect) -> None:
        item_commands.add_zone(self.space, rect)


class DrawFlow(Gesture):
    cursor = Cursor.CrossCursor

    def click(self) -> None:
        self.document.message.emit("Drag from one department or entrance to another.")

    def begin(self) -> None:
        self._source = self._end_at(self.start.point)

    def move(self, pointer: Pointer) -> None:
        source, centres = self._source, self.space.centres
        if source is None or source not in centres:
            return
        target = self._end_at(pointer.point)
        if target is None or target == source:
            self.feedback = Feedback(arrow=(centres[source], pointer.point), lit=(source,))
        else:
            self.feedback = Feedback(arrow=(centres[source], centres[target]), lit=(source, target))

    def _end_at(self, point: Point) -> str | None:
        if isinstance(thing := self.space.thing_at(point), EntranceItem):
            return thing.name(self.space.project)
        return self.space.department_at(point)

    def finish(self) -> None:
        if len(self.feedback.lit) == 2:
            questions.ask_flow(self.space, *self.feedback.lit)
        else:
            self.click()
