"""What the tools, menus and keys do to walls, doorways, corridors and lifts."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flpdesigner.gui.canvas import questions
from flpdesigner.gui.canvas.item_commands import add_aisle, edit
from flpdesigner.gui.canvas.items import (
    AisleItem,
    DoorwayItem,
    LiftItem,
    RegionItem,
    ShaftItem,
    StopItem,
    WallItem,
)
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.io.drawing import style
from flpdesigner.model import Aisle, Aisles, Project, Rect
from flpdesigner.model.aisle_widths import usual_width
from flpdesigner.model.building.parts import Doorway
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling import corridors, doorways, lifts, walls
from flpdesigner.model.remodelling.defaults import usual_size
from flpdesigner.model.remodelling.spans import Span, long_axis, rect_of, span

Stroke = tuple[int, Span, float]  # The axis of a wall, its ends, and the line that it follows.
STAIRS_ASPECT = 1.6


def add_walls(space: Workspace, strokes: Sequence[Stroke]) -> None:
    def drawn(project: Project) -> Project:
        for stroke in strokes:
            project = walls.with_stroke(project, *stroke)
        return lifts.with_stops_cleared(project)

    space.select_item(None)
    edit(space, "Draw a room" if strokes[1:] else "Draw a wall", drawn)


def add_doorway(space: Workspace, doorway: Doorway) -> None:
    width, item = doorway.clear_width, DoorwayItem(len(space.project.doorways))
    if _add_way(space, "Cut a doorway", width, lambda p: doorways.with_doorway(p, doorway)):
        space.select_item(item)


def add_corridor(space: Workspace, rects: Sequence[Rect]) -> None:
    project, floor = space.project, space.floor_at(rects[0].centre)
    in_use = any(floor.holds(rect.centre) for rect in space.placed.values())
    if in_use and len(rects) == 1 and corridors.is_open(project, rects[0]):
        add_aisle(space, _aisle_on(rects[0]))
        space.document.message.emit("Departments border this way, so it has become an aisle.")
        return
    width, item = min(rects[0].width, rects[0].height), RegionItem(len(project.occupied))
    if _add_way(space, "Mark a corridor", width, lambda p: corridors.with_corridor(p, rects)):
        space.select_item(item)


def make_corridors_aisles(space: Workspace) -> None:
    """Turn the corridors that nothing can enter into fixed aisles, which departments border."""

    def changed(project: Project) -> Project:
        shut = corridors.unentered_corridors(project)
        project = replace(project, occupied=tuple(r for r in project.occupied if r not in shut))
        for item in (AisleItem(_aisle_on(region.rect)) for region in shut):
            project, _ = item.replaced(item.with_aisles_on(project), item.aisle.rect, fixed=True)
        return project

    edit(space, "Turn corridors into aisles", changed)


def _aisle_on(rect: Rect) -> Aisle:
    return Aisle(rect.x, rect.y, rect.width, rect.height, "y" if long_axis(rect) else "x")


def _add_way(
    space: Workspace, text: str, width: float, change: Callable[[Project], Project]
) -> bool:
    """Trips take doorways and corridors only with aisles on, so the first one turns them on."""
    project = space.project
    width = min(max(width, usual_size(project, "passage")), usual_width(project))
    aisles = project.aisles or Aisles(float(f"{width:.2g}"))
    done = edit(space, text, lambda p: replace(change(p), aisles=aisles))
    if done and not project.aisles:
        wide = style.format_length(aisles.width, project.unit)
        space.document.message.emit(
            f"Aisles are now on, {wide} wide, so that trips use it. Change that under Site."
        )
    return done


def shaft_at(space: Workspace, centre: Point) -> Rect:
    side = usual_size(space.project, "shaft")
    return Rect.around(*centre, side, side * (STAIRS_ASPECT if space.tool == "stairs" else 1))


def add_lift(space: Workspace, shaft: Rect) -> None:
    stairs, number, step = space.tool == "stairs", len(space.project.lifts), object()
    text = "Place stairs" if stairs else "Place a lift"
    if edit(space, text, lambda p: lifts.with_lift(p, shaft, stairs=stairs), step):
        floors = [floor.rect for floor in LiftItem(number, 0).floors(space.project)]
        here = space.floor_at(shaft.centre)
        space.select_item(item := ShaftItem(number, floors.index(here) if here in floors else 0))
        questions.ask_lift(space, item, step)


def add_link(space: Workspace, start: Point, end: Point) -> None:
    item, step = StopItem(len(space.project.lifts), 0), object()
    if edit(space, "Draw a link", lambda p: lifts.with_link(p, start, end), step):
        space.select_item(item)
        questions.ask_item_name(space, item, step)


def add_by_key(space: Workspace) -> None:
    """Add what the tool in hand draws, in the middle. The arrow keys take it from there."""
    project, floor, item = space.project, space.current_floor.rect, space.selected_item
    (x, y), half = floor.centre, usual_size(project, "passage") / 2
    if space.tool == "wall":
        # The second runs the other way, since it would fall on the first.
        axis = int(doorways.wall_near(project, (floor.x, y), 0) is not None)
        add_walls(space, [(axis, span(floor, axis), x if axis else y)])
        wall = doorways.wall_near(space.project, (x, floor.y) if axis else (floor.x, y), half)
        space.select_item(WallItem(wall.pieces[0]) if wall else None)
    elif space.tool == "corridor":
        rect = rect_of(0, span(floor, 0), Span(y - half, y + half))
        if rects := corridors.corridor_within(project, rect):
            add_corridor(space, rects)
    elif space.tool != "doorway":
        add_lift(space, shaft_at(space, floor.centre))
    elif isinstance(item, WallItem):
        wall, half = item.wall(project), doorways.usual_opening(project) / 2
        wanted = Span(wall.along.middle - half, wall.along.middle + half)
        if doorway := doorways.doorway_in(project, wall, wanted):
            add_doorway(space, doorway)
    else:
        space.document.message.emit("Select a wall first.")


def toggle_stop(space: Workspace, floor: str) -> None:
    if isinstance(item := space.selected_item, LiftItem):
        served = {each.name for each in item.floors(space.project)} ^ {floor}
        text = f"Change the stops of {item.name(space.project)}"
        edit(space, text, lambda p: lifts.with_floors_served(p, item.index, served))


def toggle_closed(space: Workspace, vehicle: str) -> None:
    if isinstance(item := space.selected_item, LiftItem | DoorwayItem):
        barred = set(item.closed_to(space.project)) ^ {vehicle}
        names = tuple(each.name for each in space.project.vehicles if each.name in barred)
        text = f"{'Close' if vehicle in barred else 'Open'} {item.noun} to {vehicle}"
        edit(space, text, lambda p: item.closed(p, names))
