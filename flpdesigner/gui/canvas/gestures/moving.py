"""Dragging departments and their handles, while the others make room."""

import math
from collections.abc import Mapping
from dataclasses import replace

from flpdesigner.gui.canvas import commands, shapes, start_placement
from flpdesigner.gui.canvas.gestures.gesture import Cursor, Pointer, handle_cursor
from flpdesigner.gui.canvas.gestures.selecting import Grab
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.placements import LivePlacement
from flpdesigner.gui.canvas.snapping import Snap
from flpdesigner.gui.canvas.workspace import Workspace, describe
from flpdesigner.io.drawing import style
from flpdesigner.io.figures.headline import headline_of, headline_value
from flpdesigner.model import Layout, Project, Rect, bounding_rect, flow_costs
from flpdesigner.model.remodelling.floors import own_place
from flpdesigner.model.remodelling.keeping import zone_left

GHOST_PIXELS = 2  # A ghost nearer than this to what is held is not drawn.


class Rearrange(Grab):
    """A drag of departments. Subclasses say where they are wanted; this shows and commits it."""

    verb = "Move"

    def __init__(self, space: Workspace, start: Pointer, name: str, rects: dict[str, Rect]) -> None:
        super().__init__(space, start, name)
        self.rects = rects

    def wanted(self, pointer: Pointer) -> tuple[Mapping[str, Rect], Snap]:
        raise NotImplementedError

    def words(self, rect: Rect) -> str:
        """The caption's words for the place where the grabbed department would land."""
        raise NotImplementedError

    def begin(self) -> None:
        super().begin()
        space = self.space
        self._placement = start_placement.for_departments(space, self.rects)
        placed = space.placed
        self._cost_before = (
            headline_value(space.styling.project, placed) if self.name in placed else 0
        )
        # An edge that is about to make room is nothing to line up with.
        staying = space.project.pins if isinstance(self._placement, LivePlacement) else placed
        self.snapper = space.snapper(r for name, r in staying.items() if name not in self.rects)

    def move(self, pointer: Pointer) -> None:
        held, snap = self.wanted(pointer)
        if held != self.feedback.held:
            self.feedback = replace(self.feedback, held=held, snap=snap)
            self.space.runner.move(self._placement, held, self._show_outcome)

    def finish(self) -> None:
        text = f"{self.verb} {describe(self.rects)}"
        self.space.runner.release(text, self._placement, self.feedback.held)

    def cancel(self) -> None:
        self.space.runner.abandon()
        self.document.set_preview(None)

    def _show_outcome(self) -> None:
        held = self.feedback.held
        if layout := self._placement.layout:
            ghosts = {name: layout[name] for name in held if self._apart(layout[name], held[name])}
            cost, tone = cost_change(self.space.styling.project, layout, self._cost_before)
            caption = f"{cost}  ·  {self.words(layout[self.name])}"
            if zone := zone_left(self.space.project, self.name, held[self.name]):
                caption += f"  ·  kept within {style.printable(zone)}"
            self.feedback = Feedback(
                held, ghosts, snap=self.feedback.snap, caption=caption, tone=tone
            )
            self.document.set_preview(layout)
        else:
            self.feedback = replace(self.feedback, caption="No valid place here", tone="error")
        self.space.redrawn.emit()

    def _apart(self, a: Rect, b: Rect) -> bool:
        gaps = a.x - b.x, a.y - b.y, a.right - b.right, a.top - b.top
        return max(map(abs, gaps)) * self.space.viewport.scale > GHOST_PIXELS


class Move(Rearrange):
    """Moves departments on the floor, or from the tray of those that are not placed."""

    def __init__(self, space: Workspace, start: Pointer, name: str) -> None:
        placed, selected = space.placed, space.selected
        if name in selected:
            rects = selected
        else:
            rects = {name: placed.get(name) or shapes.first_rect(space.project, name, start.point)}
        super().__init__(space, start, name, rects)
        self.verb = "Move" if name in placed else "Place"
        self.cursor = Cursor.SizeAllCursor

    def wanted(self, pointer: Pointer) -> tuple[Mapping[str, Rect], Snap]:
        project = self.space.project
        snap = self.snapped_offset(self.snapper, bounding_rect(self.rects.values()), pointer)
        rects = {
            name: shapes.in_rows(shapes.tidy(rect.moved(snap.dx, snap.dy)), project.rows)
            for name, rect in self.rects.items()
        }
        return rects, snap._replace(guide_y=None) if project.rows else snap

    def words(self, rect: Rect) -> str:
        project = self.space.project
        rows, unit = project.rows, project.unit
        corner = own_place(project, (rect.x, rect.y), rect.centre)
        # Rounded, because a solver leaves a department a hair's breadth from the wall.
        digits = 4 - math.floor(math.log10(rect.width))
        x, y = (style.format_length(round(value, digits), unit) for value in corner)
        if rows:
            return f"row {round(rect.y / rows.pitch) + 1}, x {x}"
        floor = style.printable(project.building.floor_at(rect.centre).name)
        return f"{floor}, " * bool(project.floors) + f"x {x}, y {y}"


class MoveOrUnpin(Move):
    """A press on the pin: a click takes the pin out, and a drag is an ordinary move."""

    def __init__(self, space: Workspace, start: Pointer, name: str) -> None:
        super().__init__(space, start, name)
        self.cursor = Cursor.PointingHandCursor

    def click(self) -> None:
        commands.unpin(self.space, [self.name])


class Reshape(Rearrange):
    """A drag of a handle, which changes the shape within its limits and keeps the area."""

    verb = "Reshape"

    def __init__(self, space: Workspace, start: Pointer, handle: shapes.Handle) -> None:
        (name,) = selected = space.selected
        super().__init__(space, start, name, selected)
        self._handle = handle
        self.cursor = handle_cursor(handle)

    def wanted(self, pointer: Pointer) -> tuple[Mapping[str, Rect], Snap]:
        project, rect, handle = self.space.project, self.rects[self.name], self._handle
        point, snap = self.snapped_point(self.snapper, pointer)
        width, height = shapes.stretched(rect, handle, point, 1 / self.space.viewport.scale)
        if not handle[1]:
            height = rect.area / width
        elif not handle[0]:
            width = rect.area / height
        size = shapes.pulled_size(project, project.department(self.name), width / height)
        reshaped = shapes.tidy(shapes.anchored(rect, handle, *size))
        return {self.name: reshaped}, snap

    def words(self, rect: Rect) -> str:
        return style.format_size(rect.width, rect.height, self.space.project.unit)


def cost_change(project: Project, layout: Layout, before: float) -> tuple[str, str]:
    """The cost with its change, and the name of the colour to show it in."""
    costs = flow_costs(project, layout)
    if lost := sum(item.no_route for item in costs):  # Or losing a route would look like a saving.
        return f"No route for {lost:,} flow{'s' * (lost > 1)}", "error"
    headline = headline_of(project)
    cost = headline.value(costs)
    words = "Cost " * (not headline.value_unit) + headline.text(cost)
    change = cost / before - 1 if before else 0
    if abs(change) < 0.0005:
        return words, "text"
    return f"{words} ({change:+.1%})".replace("(-", "(−"), "good" if change < 0 else "warning"
