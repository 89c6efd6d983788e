"""What the tools, menus and keys do to regions, zones, aisles, entrances and doors."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from flpdesigner.gui.canvas import questions, shapes, start_placement
from flpdesigner.gui.canvas.items import (
    AisleItem,
    DoorItem,
    EntranceItem,
    Item,
    RegionItem,
    ZoneItem,
)
from flpdesigner.gui.canvas.items.joining import aisle_at
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.gui.widgets import plain_text
from flpdesigner.io.drawing import style
from flpdesigner.model import Aisle, Door, InputError, Project, Rect, Region
from flpdesigner.model.aisle_widths import usual_width
from flpdesigner.model.geometry import MAX_AISLES, Point
from flpdesigner.model.parts import RegionKind
from flpdesigner.model.remodelling.defaults import unused_name
from flpdesigner.model.transport import SIDES, DoorUse

KEY_TOOLS = ("aisle", "entrance", "column", "door")  # Enter adds one without the mouse.
COLUMN_SHARE = 1 / 6  # A first column's side, of the usual aisle width.


def edit(
    space: Workspace, text: str, change: Callable[[Project], Project], step: object = None
) -> bool:
    """Make one undo step, and return whether that worked. If not, the status bar says why."""
    space.runner.abandon()
    try:
        space.document.edit(text, change(start_placement.take_hold(space)), merge_key=step)
    except InputError as error:
        space.document.message.emit(plain_text.capitalised(error))
        return False
    return True


def add_region(space: Workspace, rect: Rect) -> None:
    name = unused_name("Occupied", {region.name for region in space.project.occupied})
    region = Region(rect.x, rect.y, rect.width, rect.height, name)
    item, text = RegionItem(len(space.project.occupied)), "Draw an occupied region"
    _add_named(space, text, item, lambda p: replace(p, occupied=(*p.occupied, region)))


def add_zone(space: Workspace, rect: Rect) -> None:
    name = unused_name("Zone", space.project.zone_rects)
    item = ZoneItem(len(space.project.zones))
    _add_named(space, "Draw a zone", item, lambda p: item.placed(p, name, rect))


def column_at(space: Workspace, centre: Point) -> Rect:
    """The rectangle for a new column, as large as the last one."""
    side = float(f"{COLUMN_SHARE * usual_width(replace(space.project, aisles=None)):.2g}")
    sizes = [(r.width, r.height) for r in space.project.building.columns]
    return shapes.tidy(Rect.around(*centre, *(sizes[-1] if sizes else (side, side))))


def add_column(space: Workspace, rect: Rect) -> None:
    column = Region(rect.x, rect.y, rect.width, rect.height, kind="column")
    if edit(space, "Place a column", lambda p: replace(p, occupied=(*p.occupied, column))):
        space.select_item(RegionItem(len(space.project.occupied) - 1))


def add_aisle(space: Workspace, aisle: Aisle) -> None:
    if len(space.project.aisles_of(space.placed)) >= MAX_AISLES:
        space.document.message.emit(f"No more than {MAX_AISLES} aisles can be drawn.")
        return
    if space.project.aisles is None:
        width = style.format_length(aisle.breadth, space.project.unit)
        space.document.message.emit(f"Aisles are now on, {width} wide. Change that under Site.")
    item = AisleItem(aisle)
    placement = start_placement.for_item(space, item)
    space.select_item(item)
    space.runner.place("Draw an aisle", placement, aisle.rect)


def add_entrance(space: Workspace, near: Point) -> None:
    project = space.project
    name = unused_name("Entrance", {*project.names, *project.entrance_points})
    item = EntranceItem(len(project.entrances))
    _add_named(space, "Place an entrance", item, lambda p: item.placed(p, name, near))


def add_door(space: Workspace, name: str, near: Point) -> None:
    department = space.project.department(name)
    item = DoorItem(name, len(department.doors or ()))
    if edit(space, f"Add a door to {name}", lambda p: item.placed(p, "both", near)):
        space.select_item(item)
        kept = f"{name} now has a fixed size. " * bool(department.area)
        space.document.message.emit(f"{kept}Right-click the door to make it in or out only.")


def add_by_key(space: Workspace) -> None:
    """Add what the tool in hand draws, in the middle. The arrow keys take it from there."""
    floor, width = space.current_floor.rect, usual_width(space.project)
    if space.tool == "aisle":
        y = floor.centre[1] - width / 2
        add_aisle(space, Aisle(floor.x, y, floor.width, width, "x"))
    elif space.tool == "entrance":
        add_entrance(space, (floor.x, floor.centre[1]))
    elif space.tool == "column":
        add_column(space, column_at(space, floor.centre))
    elif space.tool == "door" and space.selected:
        name, rect = next(reversed(space.selected.items()))
        count = len(space.project.department(name).doors or ())
        add_door(space, name, Door(SIDES[count % 4]).point_on(rect))
    elif space.tool == "door":
        space.document.message.emit("Select a machine first.")


def delete(space: Workspace) -> None:
    if item := space.selected_item:
        space.select_item(None)
        edit(space, f"Delete {item.noun}", item.removed)


def rotate(space: Workspace) -> None:
    item = space.selected_item
    if isinstance(item, AisleItem):
        along: Literal["x", "y"] = "x" if item.aisle.axis else "y"
        floor = space.floor_at(item.aisle.rect.centre)
        turned = AisleItem(aisle_at(item.aisle.rect.turned(), along, floor))
        fixed = item.is_fixed(space.project) or "move_only" not in space.options
        space.select_item(turned)
        edit(
            space,
            "Rotate an aisle",
            lambda p: turned.replaced(item.removed(p), turned.aisle.rect, fixed=fixed)[0],
        )
    elif item:
        start_placement.place_item(
            space, f"Rotate {item.noun}", item, item.rect(space.shown).turned()
        )


def toggle_fixed(space: Workspace) -> None:
    if isinstance(item := space.selected_item, AisleItem):
        verb = "Free" if item.is_fixed(space.project) else "Fix"
        edit(space, f"{verb} an aisle", item.toggled)


def region_kind(space: Workspace) -> RegionKind | None:
    item = space.selected_item
    return space.project.occupied[item.index].kind if isinstance(item, RegionItem) else None


def toggle_kind(space: Workspace, kind: RegionKind) -> None:
    if isinstance(item := space.selected_item, RegionItem):
        new = None if region_kind(space) == kind else kind
        edit(space, "Change an occupied region", lambda p: item.changed(p, kind=new))


def door_use(space: Workspace) -> DoorUse | None:
    item = space.selected_item
    return item.door(space.project).use if isinstance(item, DoorItem) else None


def toggle_use(space: Workspace, use: DoorUse) -> None:
    if isinstance(item := space.selected_item, DoorItem):
        new: DoorUse = "both" if door_use(space) == use else use
        edit(space, "Change a door", lambda p: item.used(p, new))


def _add_named(
    space: Workspace, text: str, item: Item, change: Callable[[Project], Project]
) -> None:
    """Add an item and ask for its name, as one undo step."""
    if edit(space, text, change, step := object()):
        space.select_item(item)
        questions.ask_item_name(space, item, step)
