"""Drawing new departments, occupied regions, zones, flows and routes."""

import math

from flpdesigner.gui.canvas import edits, item_commands, questions, shapes
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Gesture, Pointer
from flpdesigner.gui.canvas.items import EntranceItem
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.model import InputError, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.product_edits import with_step_added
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
        project, step = self.space.project, object()  # Drawing and naming are one undo step.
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
        self._source = _place_at(self.space, self.start.point)

    def move(self, pointer: Pointer) -> None:
        source, centres = self._source, self.space.centres
        if source is None or source not in centres:
            return
        target = _place_at(self.space, pointer.point)
        if target is None or target == source:
            self.feedback = Feedback(arrow=(centres[source], pointer.point), lit=(source,))
        else:
            self.feedback = Feedback(arrow=(centres[source], centres[target]), lit=(source, target))

    def finish(self) -> None:
        if len(self.feedback.lit) == 2:
            questions.ask_flow(self.space, *self.feedback.lit)
        else:
            self.click()


class AddStep(Gesture):
    """A click on a department or an entrance, to which the selected product goes next."""

    cursor = Cursor.CrossCursor

    def hover(self) -> None:
        place, last = _place_at(self.space, self.start.point), self._last_place()
        centres = self.space.centres
        end = centres[place] if place else self.start.point
        arrow = (centres[last], end) if last in centres and last != place else None
        self.feedback = Feedback(arrow=arrow, lit=(place,) if place else ())

    def click(self) -> None:
        document, place = self.document, _place_at(self.space, self.start.point)
        if place is None:
            document.message.emit("Click a department or an entrance. Esc ends the route.")
        elif place != self._last_place():  # So that a double click adds one step.
            (product,) = document.selected_products
            document.edit("Add Step", with_step_added(document.project, product, place))

    def finish(self) -> None:
        self.click()

    def _last_place(self) -> str | None:
        chosen = self.document.selected_products
        places = next((p.places for p in self.space.project.products if p.name in chosen), ())
        return places[-1] if places else None


def _place_at(space: Workspace, point: Point) -> str | None:
    if isinstance(thing := space.thing_at(point), EntranceItem):
        return thing.name(space.project)
    return space.department_at(point)
