"""Arrow keys. A run of presses on one selection is one undo step."""

from PySide6.QtCore import QPointF, Qt

from flpdesigner.gui.canvas import commands, edits, shapes
from flpdesigner.gui.canvas.workspace import Workspace, describe
from flpdesigner.model import Rect
from flpdesigner.model.geometry import Point

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Down: (0, -1),
    Qt.Key.Key_Up: (0, 1),
}
LARGE_STEP = 5  # Grid steps, with Shift.
SMALL_STEP = 0.1  # With Ctrl.
PAN_PIXELS = 40


class Nudger:
    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._step = object()
        self._direction = (0, 0)
        self._aim: dict[str, Rect] = {}

    def nudge(self, direction: tuple[int, int], modifiers: Qt.KeyboardModifier) -> None:
        """Move the selection by a grid step, or the view if nothing is selected."""
        space, rows = self._space, self._space.project.rows
        size = LARGE_STEP if modifiers & Qt.KeyboardModifier.ShiftModifier else 1.0
        size *= SMALL_STEP if modifiers & Qt.KeyboardModifier.ControlModifier else 1
        length = size * space.viewport.grid_step
        by = direction[0] * length, direction[1] * (rows.pitch if rows else length)
        if space.region is not None:
            self._nudge_region(space.region, by)
        elif not space.selected:
            space.camera.pan(QPointF(-direction[0], direction[1]) * (size * PAN_PIXELS))
            space.redrawn.emit()
        elif circles := space.circles:
            commands.move_circles(space, {name: circles[name] for name in space.selected}, by)
            space.document.circles_wanted.emit()
        else:
            self._nudge_departments(direction, by)

    def _nudge_region(self, index: int, by: Point) -> None:
        project = self._space.project
        region = project.occupied[index]
        rect = shapes.in_rows(shapes.tidy(region.rect.moved(*by)), project.rows)
        moved = edits.replace_region(project, index, edits.region_at(rect, region.name))
        self._space.document.edit("Nudge an occupied region", moved, merge_key=(self, index))

    def _nudge_departments(self, direction: tuple[int, int], by: Point) -> None:
        space, selected = self._space, self._space.selected
        if not (space.placer.continues(self._step) and selected.keys() == self._aim.keys()):
            self._step, self._aim = object(), selected
        # On a full floor one step may be too short to reach another valid place, so presses in
        # one direction add up until the department gets there.
        start = self._aim if direction == self._direction else selected
        self._direction = direction
        self._aim = {
            name: shapes.in_rows(shapes.tidy(rect.moved(*by)), space.project.rows)
            for name, rect in start.items()
        }
        space.place(f"Nudge {describe(selected)}", self._aim, self._step)
