"""Moves the selection with the arrow keys. A run of presses is one undo step."""

from PySide6.QtCore import QPointF, Qt

from flpdesigner.gui.canvas import commands, shapes, start_placement
from flpdesigner.gui.canvas.items import AisleItem, Item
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
        self._item: Item | None = None

    def nudge(self, direction: tuple[int, int], modifiers: Qt.KeyboardModifier) -> None:
        """Move the selection by a grid step, or the view if nothing is selected."""
        space, rows = self._space, self._space.project.rows
        size = LARGE_STEP if modifiers & Qt.KeyboardModifier.ShiftModifier else 1.0
        size *= SMALL_STEP if modifiers & Qt.KeyboardModifier.ControlModifier else 1
        length = size * space.viewport.grid_step
        by = direction[0] * length, direction[1] * (rows.pitch if rows else length)
        if item := space.selected_item:
            self._nudge_item(item, by, resizing=bool(modifiers & Qt.KeyboardModifier.AltModifier))
        elif not space.selected:
            space.camera.pan(QPointF(-direction[0], direction[1]) * (size * PAN_PIXELS))
            space.redrawn.emit()
        elif circles := space.circles:
            commands.move_circles(space, {name: circles[name] for name in space.selected}, by)
            space.document.circles_wanted.emit()
        else:
            self._nudge_departments(direction, by)

    def _nudge_item(self, item: Item, by: Point, *, resizing: bool) -> None:
        """Move an item, or resize it by its right or top edge."""
        space, aim = self._space, self._space.runner.aim
        # An aisle is another value after each move.
        same = item == self._item or {type(item), type(self._item)} == {AisleItem}
        if not (space.runner.continues(self._step) and same):
            self._step = object()
        self._item, self._aim = item, {}
        rect = aim if isinstance(aim, Rect) else item.rect(space.shown)
        width, height = rect.width + by[0], rect.height + by[1]
        if not resizing:
            start_placement.place_item(
                space, f"Nudge {item.noun}", item, rect.moved(*by), self._step
            )
        elif min(width, height) > 1 / space.viewport.scale and not item.is_point:
            resized = Rect(rect.x, rect.y, width, height)
            start_placement.place_item(space, f"Resize {item.noun}", item, resized, self._step)

    def _nudge_departments(self, direction: tuple[int, int], by: Point) -> None:
        space, selected = self._space, self._space.selected
        if not (space.runner.continues(self._step) and selected.keys() == self._aim.keys()):
            self._step, self._aim = object(), selected
        # On a full floor one step may be too short to reach another valid place, so presses in
        # one direction add up until the department gets there.
        start = self._aim if direction == self._direction else selected
        self._direction = direction
        self._aim = {
            name: shapes.in_rows(shapes.tidy(rect.moved(*by)), space.project.rows)
            for name, rect in start.items()
        }
        start_placement.place(space, f"Nudge {describe(selected)}", self._aim, self._step)
