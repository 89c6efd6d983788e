"""Every command of the canvas, in one table."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from flpdesigner.gui.canvas import (
    building_commands,
    commands,
    item_commands,
    questions,
)
from flpdesigner.gui.canvas.building_actions import BUILDING_COMMANDS
from flpdesigner.gui.canvas.building_menus import building_menus
from flpdesigner.gui.canvas.command import Command, in_blocks, option, tool
from flpdesigner.gui.canvas.items import AisleItem, RegionItem
from flpdesigner.gui.canvas.pair_menus import subject_menus
from flpdesigner.gui.canvas.workspace import BUILDING_TOOLS, Workspace
from flpdesigner.gui.widgets import theme
from flpdesigner.model.parts import RegionKind
from flpdesigner.model.transport import DoorUse

ZOOM_STEP = 1.4
_KEY_TOOLS = (*item_commands.KEY_TOOLS, *BUILDING_TOOLS)


def _any_selected(space: Workspace) -> bool:
    return bool(space.document.selection) or space.item is not None


def _region_kind(kind: RegionKind, text: str, keys: str, tip: str) -> Command:
    def is_region(space: Workspace) -> bool:
        return isinstance(space.item, RegionItem) and in_blocks(space)

    toggle = partial(item_commands.toggle_kind, kind=kind)
    return Command(
        text, keys, "", tip, toggle, is_region, lambda s: item_commands.region_kind(s) == kind
    )


def _door_use(use: DoorUse, text: str, keys: str, tip: str) -> Command:
    current, choose = item_commands.door_use, partial(item_commands.toggle_use, use=use)
    return Command(text, keys, "", tip, choose, current, lambda s: current(s) == use)


def _put_on_floor(space: Workspace) -> None:
    if space.tool in BUILDING_TOOLS:
        building_commands.add_by_key(space)
    elif space.tool in item_commands.KEY_TOOLS:
        item_commands.add_by_key(space)
    else:
        commands.place_waiting(space)


def _has_name(space: Workspace) -> object:
    item = space.selected_item
    return item.name(space.project) is not None if item else space.document.selection


def _all_pinned(space: Workspace) -> object:
    if isinstance(space.item, AisleItem):
        return space.item.is_fixed(space.project)
    return space.selected and space.pinned.issuperset(space.selected)


def _can_rotate(space: Workspace) -> object:
    item = space.item
    return (
        item.turns and not item.is_point and in_blocks(space) if item else commands.rotatable(space)
    )


# fmt: off
COMMANDS: dict[str, Command] = {
    "select": tool("select", "Select", "V", "cursor-default-outline",
                   "Drag a department to pin it"),
    "pan": tool("pan", "Pan", "H", "hand-back-right-outline",
                "Or hold Space and drag"),
    "department": tool("department", "Draw Department", "D", "shape-rectangle-plus",
                       "Drag from corner to corner"),
    "region": tool("region", "Draw Occupied Region", "O", "texture-box",
                   "Drag over floor to keep free"),
    "zone": tool("zone", "Draw Zone", "Z", "selection",
                 "Drag over floor that departments can be kept within"),
    "column": tool("column", "Place Column", "K", "pillar",
                   "Click where a column stands")._replace(enabled=in_blocks),
    "aisle": tool("aisle", "Draw Aisle", "A", "road",
                  "Drag along the aisle, or from corner to corner",
                  )._replace(enabled=in_blocks),
    "entrance": tool("entrance", "Place Entrance", "E", "location-enter",
                     "Click a wall or the edge of a region",
                     )._replace(enabled=in_blocks),
    "door": tool("door", "Add Door", "Shift+D", "door",
                 "Click a machine's edge")._replace(enabled=in_blocks),
    "flow": tool("flow", "Draw Flow", "F", "ray-start-arrow",
                 "Drag between departments or entrances"),
    "route": tool("route", "Click Out a Route", "", "map-marker-path",
                  "Click each place that the selected product goes to next",
                  )._replace(enabled=lambda s: len(s.document.selected_products) == 1),
    **BUILDING_COMMANDS,

    "move_only": option("move_only", "Move Only", "M", "cursor-move",
                        "The others stay where they are"),
    "snap": option("snap", "Snap", "Shift+G", "magnet",
                   "Snap to walls, edges and the grid. Hold Ctrl or Alt to drag freely"),
    "grid": option("grid", "Grid", "G", "grid", "Show the grid"),
    "flows": option("flows", "Main Flows", "L", "vector-polyline", "Show the heaviest flows"),
    "all_flows": option("all_flows", "All Flows", "Shift+L", "graph-outline", "Show every flow"),
    "moves": option("moves", "Move Arrows", "Shift+M", "arrow-top-right",
                    "Show where departments stand today, and where they go"),
    "legend": option("legend", "Legend", "Y", "map-legend", "Explain the marks on the floor"),
    "underlay": option("underlay", "Underlay", "U", "layers-outline",
                       "Show the drawing or image under the floor",
                       )._replace(enabled=lambda s: s.project.underlay),
    "circles": option("circles", "Circles", "C", "chart-bubble",
                      "Lay the first stage's circles over the rectangles",
                      )._replace(enabled=in_blocks),
    "delaunay": option("delaunay", "Delaunay Triangulation", "Shift+C", "vector-triangle",
                       "Join the departments that are neighbours",
                       )._replace(enabled=in_blocks),
    "voronoi": option("voronoi", "Voronoi Diagram", "Shift+V", "hexagon-multiple-outline",
                      "Outline the floor that is nearest to each centre",
                      )._replace(enabled=in_blocks),

    "zoom_in": Command("Zoom In", "Ctrl++; Ctrl+=", "magnify-plus-outline",
                       "The wheel zooms at the pointer", lambda s: s.camera.zoom(ZOOM_STEP)),
    "zoom_out": Command("Zoom Out", "Ctrl+-", "magnify-minus-outline",
                        "The wheel zooms at the pointer", lambda s: s.camera.zoom(1 / ZOOM_STEP)),
    "fit": Command("Fit", "Ctrl+0", "fit-to-screen-outline",
                   "Show the whole floor", lambda s: s.camera.fit()),

    "select_all": Command("Select All", "Ctrl+A", "select-all", "Select every department",
                          lambda s: s.document.select(s.project.names)),
    "next": Command("Select Next", "N", "", "Step through everything on the floor",
                    lambda s: commands.select_next(s, 1)),
    "previous": Command("Select Previous", "B", "", "Step back through them",
                        lambda s: commands.select_next(s, -1)),
    "add_next": Command("Add Next to Selection", "Shift+N", "", "Select one more department",
                        lambda s: commands.select_next(s, 1, adding=True)),
    "rename": Command("Rename", "F2", "rename-box-outline", "Or double-click it",
                      questions.ask_name, _has_name),
    "delete": Command("Delete", "Del; Backspace", "trash-can-outline",
                      "Its flows and rules go with it", commands.delete, _any_selected),

    "pin": Command("Pin", "P", "pin-outline", "Fix the selection where it is, or free it",
                   commands.toggle_pins, lambda s: s.selected or isinstance(s.item, AisleItem),
                   _all_pinned),
    "unpin_all": Command("Unpin All", "Shift+P", "pin-off-outline", "Free every department",
                         lambda s: commands.unpin(s, s.pinned), lambda s: s.pinned),
    "rotate": Command("Rotate", "R", "rotate-left", "Turn the selection by a quarter",
                      commands.rotate, _can_rotate),
    "swap": Command("Swap", "S", "swap-horizontal", "Exchange two selected departments",
                    lambda s: commands.swap(s, *s.selected),
                    lambda s: len(s.selected) == 2 and not s.circles),
    "wider": Command("Make Wider", "W", "arrow-left-right", "Reshape at the same area",
                     lambda s: commands.reshape(s, 1), commands.reshapable),
    "taller": Command("Make Taller", "T", "arrow-up-down", "Reshape at the same area",
                      lambda s: commands.reshape(s, -1), commands.reshapable),
    "place": Command("Put on the Floor", "Return; Enter", "tray-arrow-up",
                     "Put down the departments that are not placed, or what the tool adds",
                     _put_on_floor, lambda s: s.waiting or s.tool in _KEY_TOOLS),
    "unplace": Command("Take off the Floor", "Shift+Del", "tray-arrow-down",
                       "Keep the department, but without a rectangle",
                       commands.unplace, lambda s: s.selected and not s.circles),

    "is_column": _region_kind("column", "Region Is a Column", "Shift+K",
                              "A department with an area may enclose it"),
    "is_outside": _region_kind("outside", "Region Is Outside", "Shift+O",
                               "It lies beyond the outer wall"),
    "door_in": _door_use("in", "In Only", "I", "Flows arrive through this door, and none leave"),
    "door_out": _door_use("out", "Out Only", "Shift+I",
                          "Flows leave through this door, and none arrive"),
}
# fmt: on

# These make sense wherever the focus is. The other keys belong to tables and fields too.
WINDOW_WIDE = ("zoom_in", "zoom_out", "fit")


class Actions(QObject):
    """The commands as actions, kept enabled and ticked to match the workspace."""

    def __init__(self, space: Workspace, surface: QWidget) -> None:
        super().__init__(surface)
        self._space = space
        self._actions = {key: self._action(key, command) for key, command in COMMANDS.items()}
        self._menus = subject_menus(space, surface)
        self._named_menus = building_menus(space, surface)
        surface.addActions(list(self._actions.values()))
        document = space.document
        for signal in (document.changed, document.selection_changed, document.circles_changed):
            signal.connect(self._refresh)
        document.selected_products_changed.connect(self._refresh)
        space.changed.connect(self._refresh)
        self._refresh()

    def __getitem__(self, key: str) -> QAction:
        return self._actions[key]

    def listed(self, keys: str, owner: QWidget) -> list[QAction]:
        """The actions for keys such as "pin rotate | pairs": | is a line, pairs the submenus."""
        actions = []
        for key in keys.split():
            if key == "pairs":
                actions += [menu.menuAction() for menu in self._menus]
            elif key in self._named_menus:
                actions.append(self._named_menus[key].menuAction())
            elif key == "|":
                actions.append(QAction(owner))
                actions[-1].setSeparator(True)
            else:
                actions.append(self[key])
        return actions

    def _action(self, key: str, command: Command) -> QAction:
        action = QAction(command.text, self, checkable=command.checked is not None)
        if command.icon:
            action.setIcon(theme.icon(f"mdi6.{command.icon}"))
        action.setIconVisibleInMenu(command.checked is None)  # An icon would hide the tick.
        action.setShortcuts(QKeySequence.listFromString(command.keys))
        if key not in WINDOW_WIDE:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{command.text}{shortcut and f' ({shortcut})'}\n{command.tip}")
        action.setStatusTip(command.tip)
        action.setData(key)
        action.triggered.connect(self._run)
        return action

    def _run(self) -> None:
        action = self.sender()
        assert isinstance(action, QAction)
        COMMANDS[action.data()].run(self._space)
        self._space.changed.emit()

    def _refresh(self) -> None:
        for key, command in COMMANDS.items():
            self[key].setEnabled(bool(command.enabled(self._space)))
            if command.checked:
                self[key].setChecked(bool(command.checked(self._space)))
        for menu in (*self._menus, *self._named_menus.values()):
            menu.menuAction().setEnabled(menu.available())
