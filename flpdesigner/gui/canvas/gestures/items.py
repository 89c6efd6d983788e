"""Moving and resizing what is not a department, such as regions, walls and aisles."""

from collections.abc import Iterable
from dataclasses import replace

from flpdesigner.gui.canvas import item_commands, shapes, start_placement
from flpdesigner.gui.canvas.gestures.gesture import (
    Cursor,
    Gesture,
    Modifier,
    Pointer,
    handle_cursor,
)
from flpdesigner.gui.canvas.gestures.moving import cost_change
from flpdesigner.gui.canvas.items import AisleItem, DoorItem, Item, WallItem
from flpdesigner.gui.canvas.painting.marks import Feedback
from flpdesigner.gui.canvas.snapping import Snap, Snapper
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.io.figures.headline import headline_value
from flpdesigner.model import Project, Rect
from flpdesigner.model.remodelling.floors import own_place


class MoveItem(Gesture):
    """A press on an item: a click selects it, and a drag moves it."""

    cursor = Cursor.SizeAllCursor
    verb = "Move"

    def __init__(self, space: Workspace, start: Pointer, item: Item) -> None:
        super().__init__(space, start)
        self.item, self.rect = item, item.rect(space.shown)

    def click(self) -> None:
        self.space.select_item(self.item)

    def begin(self) -> None:
        space, item = self.space, self.item
        self._placement = start_placement.for_item(space, item)
        space.select_item(item)
        self._cost_before = headline_value(space.project, space.placed)
        staying = space.project.pins if self._placement.live else space.placed
        self.snapper = space.snapper(staying.values(), item)
        if item.is_point:
            self.snapper = point_snapper(space, item.machine if isinstance(item, DoorItem) else "")
        elif isinstance(item, AisleItem):
            self.snapper = aisle_snapper(space, item, staying.values())

    def wanted(self, pointer: Pointer) -> tuple[Rect, Snap]:
        if isinstance(
            self.item, AisleItem | WallItem
        ):  # Or an unsteady hand would pull it off its ends.
            pointer = pointer._replace(modifiers=pointer.modifiers | Modifier.ShiftModifier)
        snap = self.snapped_offset(self.snapper, self.rect, pointer)
        return self.rect.moved(snap.dx, snap.dy), snap

    def move(self, pointer: Pointer) -> None:
        self._wanted, snap = self.wanted(pointer)
        if self._wanted != self.feedback.outline:
            self.feedback = replace(self.feedback, outline=self._wanted, snap=snap)
            self.space.runner.move(self._placement, self._wanted, self._show_outcome)

    def finish(self) -> None:
        self.space.runner.release(f"{self.verb} {self.item.noun}", self._placement, self._wanted)

    def cancel(self) -> None:
        self.space.runner.abandon()
        self.space.show_trial(None)

    def _show_outcome(self) -> None:
        if not (project := self._placement.project):
            return
        item, rect = self.item, self._wanted
        rect = (
            rect
            if isinstance(item, AisleItem) or item not in item.all(project)
            else item.rect(project)
        )
        caption, tone = place_words(rect, project, sized=not item.is_point), "text"
        if (
            project.layout
            and project.resulting_flows
            and (item.is_point or isinstance(item, AisleItem))
        ):
            cost, tone = cost_change(project, project.layout, self._cost_before)
            caption = f"{cost}  ·  {caption}"
        self.feedback = Feedback(outline=rect, snap=self.feedback.snap, caption=caption, tone=tone)
        self.space.show_trial(project, checked=self._placement.settle is not None)


class MoveOrFreeAisle(MoveItem):
    """A press on the pin: a click frees the aisle, and a drag is an ordinary move."""

    cursor = Cursor.PointingHandCursor

    def click(self) -> None:
        super().click()
        item_commands.toggle_fixed(self.space)


class ResizeItem(MoveItem):
    verb = "Resize"

    def __init__(self, space: Workspace, start: Pointer, item: Item, handle: shapes.Handle) -> None:
        super().__init__(space, start, item)
        self._handle = handle
        self.cursor = handle_cursor(handle)

    def wanted(self, pointer: Pointer) -> tuple[Rect, Snap]:
        point, snap = self.snapped_point(replace(self.snapper, middles=((), ())), pointer)
        least = min(self.space.viewport.grid_step, self.rect.width, self.rect.height)
        size = shapes.stretched(self.rect, self._handle, point, least)
        return shapes.anchored(self.rect, self._handle, *size), snap


def point_snapper(space: Workspace, machine: str = "") -> Snapper:
    """Snaps a gate or door to the aisles' centre lines, and to the middle of a machine's side."""
    aisles = space.project.aisles_of(space.placed)
    xs, ys = ([aisle.line for aisle in aisles if aisle.axis == axis] for axis in (1, 0))
    if machine:
        x, y = space.placed[machine].centre
        xs, ys = [*xs, x], [*ys, y]
    return Snapper(middles=(xs, ys), floors=space.floor_rects)


def aisle_snapper(space: Workspace, item: AisleItem, neighbours: Iterable[Rect]) -> Snapper:
    """Snaps an aisle in line with another aisle or with a gate. Aisles keep no clearance."""
    project, axis = space.shown, item.aisle.axis
    lines = [entrance.point[1 - axis] for entrance in project.entrances]
    lines += [
        a.line for a in project.aisles_of(project.layout) if a.axis == axis and a != item.aisle
    ]
    middles = (lines, []) if axis else ([], lines)
    return replace(space.snapper(neighbours, item), middles=middles, aisles=(), clearance=0)


def place_words(rect: Rect, project: Project, *, sized: bool = True) -> str:
    size = f"{style.format_size(rect.width, rect.height, project.unit)} at " * sized
    corner = own_place(project, (rect.x, rect.y), rect.centre)
    x, y = (style.format_number(round(value, 6)) for value in corner)
    return f"{size}x {x}, y {y}"
