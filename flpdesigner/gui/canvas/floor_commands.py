"""What the menus and keys do to floors, and to departments on their way between them."""

from collections.abc import Callable
from dataclasses import replace

from flpdesigner.gui.canvas import start_placement
from flpdesigner.gui.canvas.item_commands import edit
from flpdesigner.gui.canvas.workspace import Workspace, describe
from flpdesigner.model import Project
from flpdesigner.model.building.parts import Floor
from flpdesigner.model.remodelling import floors, keeping
from flpdesigner.model.remodelling.spans import pushed_into


def add_floor(space: Workspace) -> None:
    _add(space, "Add a floor", floors.with_floor_added)


def copy_floor(space: Workspace) -> None:
    name = space.current_floor.name
    _add(space, "Copy a floor", lambda project: floors.with_floor_copied(project, name))


def _add(space: Workspace, text: str, change: Callable[[Project], Project]) -> None:
    space.select_item(None)
    if edit(space, text, change):
        _turn_to(space, space.project.floors[-1])


def remove_floor(space: Workspace) -> None:
    floor, before = space.current_floor, space.project
    space.select_item(None)
    if edit(space, f"Remove {floor.name}", lambda p: floors.with_floor_changed(p, floor, None)):
        space.document.message.emit(floors.removal_words(before, space.project))


def floor_beside(space: Workspace, floor: Floor, direction: int) -> Floor | None:
    """The next floor up (1) or down (−1)."""
    ordered = sorted(space.project.floors, key=lambda each: each.elevation)
    place = ordered.index(floor) + direction if floor in ordered else -1
    return ordered[place] if 0 <= place < len(ordered) else None


def view_next(space: Workspace, direction: int) -> None:
    """From all floors side by side, the view first goes to the current one."""
    floor = space.current_floor
    beside = floor_beside(space, floor, direction) if space.document.floor_in_view else None
    space.document.view_floor((beside or floor).name)


def next_for_selection(space: Workspace, direction: int) -> Floor | None:
    if space.circles or not space.selected:
        return None
    *_, rect = space.selected.values()
    return floor_beside(space, space.project.building.floor_at(rect.centre), direction)


def send(space: Workspace, floor: Floor | None) -> None:
    """Move the selection to the same place on another floor, as a drag would."""
    if floor is None:
        return
    building, wanted = space.project.building, {}
    for name, rect in space.selected.items():
        there = rect.moved(*floors.offset(building.floor_at(rect.centre), floor))
        corner = pushed_into(there, floor.rect)
        wanted[name] = replace(there, x=corner.x, y=corner.y)
        if zone := keeping.zone_left(space.project, name, wanted[name]):
            space.document.message.emit(f"{name} is kept within {zone}. Remove that rule first.")
            return
    start_placement.place(space, f"Move {describe(wanted)} to {floor.name}", wanted)
    for wait in (space.runner.wait_for_drop, space.runner.finish):  # Settling tries harder.
        wait()
        if not (left := [n for n in wanted if not floor.rect.holds(space.placed[n].centre)]):
            _turn_to(space, floor)
            return
    space.document.message.emit(f"No room was found for {describe(left)} on {floor.name}.")


def _turn_to(space: Workspace, floor: Floor) -> None:
    space.point_at(floor.rect.centre)
    if space.document.floor_in_view:
        space.document.view_floor(floor.name)


def can_keep(space: Workspace, within: keeping.Within) -> bool:
    project = space.project
    if project.rows or space.circles or not space.selected:
        return False
    if within == "floor":
        return bool(project.floors)
    return len(project.building.spaces) > len(project.building.floors)


def is_kept(space: Workspace, within: keeping.Within) -> bool:
    places = space.selected.items() if can_keep(space, within) else ()
    return bool(places) and all(keeping.keeping_rule(space.project, *p, within) for p in places)


def toggle_kept(space: Workspace, within: keeping.Within) -> None:
    space.runner.wait_for_drop()
    space.grabbed.emit()  # Keep it where a search has put it, and not where it was before.
    rects, where = space.selected, "on its floor" if within == "floor" else "in its room"
    if is_kept(space, within):
        text, change = f"Stop keeping {describe(rects)} {where}", keeping.without_kept
    else:
        text, change = f"Keep {describe(rects)} {where}", keeping.with_kept
    edit(space, text, lambda p: change(p.with_layout(space.placed), rects, within))
