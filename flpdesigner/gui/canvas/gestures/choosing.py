"""Which gesture a press at some place starts."""

from flpdesigner.gui.canvas import tray
from flpdesigner.gui.canvas.gestures.building import CutDoorway, DrawWall, MarkCorridor, PlaceLift
from flpdesigner.gui.canvas.gestures.circles import MoveCircle
from flpdesigner.gui.canvas.gestures.drawing import (
    AddStep,
    DrawDepartment,
    DrawFlow,
    DrawRegion,
    DrawZone,
)
from flpdesigner.gui.canvas.gestures.gesture import Gesture, Pointer
from flpdesigner.gui.canvas.gestures.items import MoveItem, MoveOrFreeAisle, ResizeItem
from flpdesigner.gui.canvas.gestures.moving import Move, MoveOrUnpin, Reshape
from flpdesigner.gui.canvas.gestures.selecting import Pan, SelectBand
from flpdesigner.gui.canvas.gestures.service import PullStrip
from flpdesigner.gui.canvas.gestures.transport import (
    DrawAisle,
    PlaceColumn,
    PlaceDoor,
    PlaceEntrance,
)
from flpdesigner.gui.canvas.handles import handles_of
from flpdesigner.gui.canvas.items import AisleItem, DoorItem, Item
from flpdesigner.gui.canvas.painting.circles import inner_square
from flpdesigner.gui.canvas.painting.plan import pin_box
from flpdesigner.gui.canvas.shapes import can_reshape
from flpdesigner.gui.canvas.workspace import Tool, Workspace
from flpdesigner.io.drawing.aisles import pin_place
from flpdesigner.io.drawing.floor import body_rect

HANDLE_REACH = 6  # Pixels.

_TOOLS: dict[Tool, type[Gesture]] = {
    "pan": Pan,
    "department": DrawDepartment,
    "region": DrawRegion,
    "zone": DrawZone,
    "column": PlaceColumn,
    "aisle": DrawAisle,
    "entrance": PlaceEntrance,
    "door": PlaceDoor,
    "flow": DrawFlow,
    "route": AddStep,
    "wall": DrawWall,
    "doorway": CutDoorway,
    "corridor": MarkCorridor,
    "lift": PlaceLift,
    "stairs": PlaceLift,
}


def gesture_at(space: Workspace, pointer: Pointer) -> Gesture:
    if waiting := tray.chip_at(space, pointer.pixel):
        return Move(space, pointer, waiting)
    if not space.camera.room.contains(pointer.pixel):
        return Gesture(space, pointer)
    if space.tool == "door" and isinstance(door := space.thing_at(pointer.point), DoorItem):
        return MoveItem(space, pointer, door)
    if space.tool in _TOOLS:
        return _TOOLS[space.tool](space, pointer)
    thing = space.thing_at(pointer.point)
    if isinstance(thing, Item) and thing.is_point:
        return MoveItem(space, pointer, thing)
    for handle, pixel in handles_of(space).items():
        off = pixel - pointer.pixel
        if max(abs(off.x()), abs(off.y())) <= HANDLE_REACH:
            if item := space.selected_item:
                return ResizeItem(space, pointer, item, handle)
            is_area = can_reshape(space.project, *space.selected)
            return (Reshape if is_area else PullStrip)(space, pointer, handle)
    for aisle in space.project.aisles.fixed if space.project.aisles and not space.circles else ():
        pin = pin_box(space.viewport.box(pin_place(aisle, 1 / space.viewport.scale)))
        if pin and pin.contains(pointer.pixel):
            return MoveOrFreeAisle(space, pointer, AisleItem(aisle))
    if thing is None:
        return SelectBand(space, pointer)
    if isinstance(thing, Item):
        return MoveItem(space, pointer, thing)
    return _on_department(space, pointer, thing)


def _on_department(space: Workspace, pointer: Pointer, name: str) -> Gesture:
    on_pin = _on_pin(space, name, pointer)
    if space.circles:
        return MoveCircle(space, pointer, name, on_pin=on_pin)
    return MoveOrUnpin(space, pointer, name) if on_pin else Move(space, pointer, name)


def _on_pin(space: Workspace, name: str, pointer: Pointer) -> bool:
    circles = space.circles
    rect = inner_square(circles[name]) if circles else body_rect(space.project, space.placed[name])
    pin = pin_box(space.viewport.box(rect))
    return name in space.pinned and pin is not None and pin.contains(pointer.pixel)
