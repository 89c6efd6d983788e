"""What the menus and keys do to the selection. Each is at most one undo step."""

from collections.abc import Collection
from dataclasses import replace

from flpdesigner.gui.canvas import edits, item_commands, shapes, start_placement
from flpdesigner.gui.canvas.items import Item, items_of
from flpdesigner.gui.canvas.workspace import Workspace, describe
from flpdesigner.model import Circles, Layout, Rect, Rule
from flpdesigner.model.edits import remove_departments
from flpdesigner.model.geometry import Point, only

RESHAPING_STEP = 1.25  # Of the ratio of width to height.


def select_next(space: Workspace, direction: int, *, adding: bool = False) -> None:
    """Step through the departments and then the items."""
    project, selection = space.shown, space.document.selection
    things: list[str | Item] = [*project.names, *(() if adding else items_of(project))]
    if not things:
        return
    current = space.selected_item or (selection[-1] if selection else None)
    place = things.index(current) if current in things else min(-direction, 0)
    thing = things[(place + direction) % len(things)]
    if isinstance(thing, Item):
        space.select_item(thing)
        space.reveal(thing.rect(project))
        return
    space.document.select([*(other for other in selection if adding and other != thing), thing])
    if rect := space.shapes.get(thing):
        space.reveal(rect)


def delete(space: Workspace) -> None:
    space.runner.wait_for_drop()
    if names := space.document.selection:
        space.document.edit(f"Delete {describe(names)}", remove_departments(space.project, names))
    else:
        item_commands.delete(space)


def toggle_pins(space: Workspace) -> None:
    """Pin the selection, or unpin it if all of it is pinned."""
    space.runner.wait_for_drop()
    if space.item:
        item_commands.toggle_fixed(space)
        return
    if not space.circles:
        space.grabbed.emit()  # Pin in the layout that a search has reached, not the one before.
    selected, document = space.selected, space.document
    if space.pinned.issuperset(selected):
        unpin(space, selected)
    elif space.circles:
        document.pin_circles(document.pinned_circles.union(selected))
    else:
        pins = {name: rect for name, rect in selected.items() if name not in space.pinned}
        document.edit(f"Pin {describe(pins)}", space.project.with_pins(pins))


def unpin(space: Workspace, names: Collection[str]) -> None:
    document, circles = space.document, space.circles
    project = space.project.with_pins(dict.fromkeys(names))
    if project != space.project:
        # One that has only its pin stays in the picture, unless there is no picture yet.
        layout = project.layout and Layout(
            {**space.project.pins, **project.layout}, project.layout.network
        )
        document.edit(f"Unpin {describe(names)}", project.with_layout(layout))
    if circles:
        document.pin_circles(document.pinned_circles.difference(names))
        document.circles_wanted.emit()


def move_circles(space: Workspace, held: Circles, by: Point) -> None:
    """Move circles within the floor, and pin them. Those of fixed departments stay."""
    document, floor, fixed = space.document, space.floor, space.project.pins
    if not (circles := space.circles):
        return
    moved = {}
    for name, circle in held.items():
        if name in fixed:
            document.message.emit(f"{name} is fixed on the floor. Unpin it to move its circle.")
            continue
        x, y = shapes.point_within((circle.x + by[0], circle.y + by[1]), floor)
        moved[name] = replace(circle, x=x, y=y)
    if not document.pinned_circles.issuperset(moved):
        document.pin_circles(document.pinned_circles.union(moved))
    document.set_circles({**circles, **moved})


def rotatable(space: Workspace) -> dict[str, Rect]:
    selected = {} if space.circles else space.aimed
    return {name: r for name, r in selected.items() if shapes.can_rotate(space.project, name)}


def rotate(space: Workspace) -> None:
    """Turn the selected item, or each selected department, by a quarter about its centre."""
    department = space.project.department
    if rects := {name: department(name).turned(rect) for name, rect in rotatable(space).items()}:
        start_placement.place(space, f"Rotate {describe(rects)}", rects)
    else:
        item_commands.rotate(space)


def reshapable(space: Workspace) -> dict[str, Rect]:
    return {n: r for n, r in rotatable(space).items() if shapes.can_reshape(space.project, n)}


def reshape(space: Workspace, direction: int) -> None:
    """Make the selection one step wider (1) or taller (-1) at the same area."""
    project, wanted = space.project, {}
    for name, rect in reshapable(space).items():
        ratio = rect.width / rect.height * RESHAPING_STEP**direction
        department = project.department(name)
        size = shapes.pulled_size(project, department, ratio)
        if department.min_aspect and abs(size[0] / rect.width - 1) < 1e-6:
            # Shapes near a square are not allowed, so step across them.
            size = shapes.pulled_size(
                project, department, max(ratio**direction, 1.001) ** direction
            )
        wanted[name] = Rect.around(*rect.centre, *size)
    start_placement.place(space, f"Reshape {describe(wanted)}", wanted)


def swap(space: Workspace, a: str, b: str) -> None:
    """Exchange two departments' centres, each in as much of the other's shape as it may take."""
    project, placed = space.project, space.placed

    def instead(name: str, rect: Rect) -> Rect:
        size = shapes.pulled_size(project, project.department(name), rect.width / rect.height)
        there = replace(Rect.around(*rect.centre, *size), turn=placed[name].turn)
        return project.department(name).facing(shapes.tidy(there))

    start_placement.place(
        space, f"Swap {a} and {b}", {a: instead(a, placed[b]), b: instead(b, placed[a])}
    )


def place_waiting(space: Workspace) -> None:
    """Put the selected departments from the tray, or else all of them, where the floor is free."""
    project, waiting, layout = space.project, space.waiting, space.placed
    names = [name for name in waiting if name in space.document.selection] or waiting
    floors = space.floor_rects
    if project.facility is None:  # Rows without a hall can grow.
        floors = [replace(floors[0], width=2 * floors[0].width)]
    regions = [obstacle.rect for obstacle in project.building.obstacles]
    regions += [aisle.rect for aisle in project.aisles_of(layout)]
    for name in sorted(names, key=lambda name: -project.department(name).block_area):
        rect = shapes.first_rect(project, name, floors[0].centre)
        taken = [*regions, *layout.values()]
        spots = (shapes.free_spot(rect, floor, taken, project) for floor in floors)
        spot = next(filter(None, spots), None)
        if spot or len(names) == 1:  # A single one may overlap; the arrow keys take it from there.
            layout = layout.with_rects({name: shapes.in_rows(spot or rect, project.rows)})
    space.document.edit("Put departments on the floor", project.with_layout(layout))
    if left := [name for name in names if name not in layout]:
        space.document.message.emit(f"No free spot was found for {describe(left)}.")


def unplace(space: Workspace) -> None:
    """Send the selection back to the tray."""
    space.runner.wait_for_drop()
    space.grabbed.emit()
    names = space.selected
    layout = only((name for name in space.placed if name not in names), space.placed)
    project = space.project.with_pins(dict.fromkeys(names)).with_layout(layout)
    space.document.edit(f"Take {describe(names)} off the floor", project)


def toggle_rule(space: Workspace, rule: Rule) -> None:
    project = space.project
    if rule in project.rules:
        space.document.edit(f"Remove the rule {rule}", edits.remove_rule(project, rule))
    else:
        space.document.edit(f"Keep {rule}", edits.add_rule(project, rule))
