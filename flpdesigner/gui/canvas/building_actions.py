"""The canvas's commands for walls, doorways, corridors, lifts and floors."""

from functools import partial

from flpdesigner.gui.canvas import floor_commands, questions
from flpdesigner.gui.canvas.command import Command, in_blocks, option, tool
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model.remodelling.keeping import Within


def _keep(within: Within, text: str, keys: str, icon: str) -> Command:
    tip = "Optimise may move it, but only within that. This takes the place of a pin"
    return Command(
        text,
        keys,
        icon,
        tip,
        partial(floor_commands.toggle_kept, within=within),
        partial(floor_commands.can_keep, within=within),
        partial(floor_commands.is_kept, within=within),
    )


def _send(direction: int, text: str, keys: str) -> Command:
    target = partial(floor_commands.next_for_selection, direction=direction)
    tip = "Move the selection to the same place there"
    return Command(text, keys, "", tip, lambda s: floor_commands.send(s, target(s)), target)


def _has_floors(space: Workspace) -> bool:
    return len(space.project.floors) > 1


def _has_measure(space: Workspace) -> object:
    item = space.selected_item
    return item and item.measure(space.project)


# fmt: off
BUILDING_COMMANDS: dict[str, Command] = {
    "wall": tool("wall", "Draw Wall or Room", "Shift+W", "wall",
                 "Drag along a wall, or across a room")._replace(enabled=in_blocks),
    "doorway": tool("doorway", "Cut Doorway", "J", "door-open",
                    "Click a wall, or drag along it for the width")._replace(enabled=in_blocks),
    "corridor": tool("corridor", "Mark Corridor", "Shift+A", "walk",
                     "Drag from corner to corner, or click between walls",
                     )._replace(enabled=in_blocks),
    "lift": tool("lift", "Place Lift", "Q", "elevator-passenger-outline",
                 "Click for a shaft, or drag to another building for a link",
                 )._replace(enabled=_has_floors),
    "stairs": tool("stairs", "Place Stairs", "Shift+Q", "stairs",
                   "Click, or drag from corner to corner")._replace(enabled=_has_floors),

    "add_floor": Command("Add Floor", "Ins", "layers-plus", "Put an empty floor on top",
                         floor_commands.add_floor, in_blocks),
    "copy_floor": Command("Copy Floor", "Shift+Ins", "content-copy",
                          "Put a floor with the same walls, corridors and lifts on top",
                          floor_commands.copy_floor, in_blocks),
    "rename_floor": Command("Rename Floor", "Shift+F2", "rename-box-outline",
                            "Or double-click its tab",
                            questions.ask_floor_name, lambda s: s.project.floors),
    "elevation": Command("Set Elevation", "Shift+E", "arrow-expand-vertical",
                         "Floors at one elevation are separate buildings",
                         questions.ask_elevation, lambda s: s.project.floors),
    "remove_floor": Command("Remove Floor", "Ctrl+Del", "layers-remove",
                            "All that lies on it goes too",
                            floor_commands.remove_floor, _has_floors),
    "all_floors": Command("All Floors", "Home", "", "Show the floors side by side",
                          lambda s: s.document.view_floor(None), _has_floors,
                          lambda s: _has_floors(s) and not s.document.floor_in_view),
    "floor_up": Command("Floor Above", "PgUp", "", "Show one floor at a time",
                        lambda s: floor_commands.view_next(s, 1), _has_floors),
    "floor_down": Command("Floor Below", "PgDown", "", "Show one floor at a time",
                          lambda s: floor_commands.view_next(s, -1), _has_floors),
    "send_up": _send(1, "Move Upstairs", "Shift+PgUp"),
    "send_down": _send(-1, "Move Downstairs", "Shift+PgDown"),
    "keep_floor": _keep("floor", "Keep on This Floor", "Shift+F", "layers-outline"),
    "keep_room": _keep("room", "Keep in This Room", "Shift+R", "floor-plan"),
    "measure": Command("Set Width", "Shift+T", "arrow-expand-horizontal",
                       "Type a doorway's width or a wall's thickness",
                       questions.ask_item_measure, _has_measure),
    "floor_below": option("floor_below", "Outline of the Floor Below", "Shift+U", "",
                          "Draw its walls faintly, and snap to them",
                          )._replace(enabled=_has_floors),
}
# fmt: on
