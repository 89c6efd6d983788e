"""Taking hold of departments or an item: whether the others will make room, and how."""

from collections.abc import Mapping

from flpdesigner.gui.canvas.items import AisleItem, Item
from flpdesigner.gui.canvas.placing import (
    AislePlacement,
    ItemPlacement,
    LiveAislePlacement,
    LivePlacement,
    Placement,
    TurnedPlacement,
)
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.solvers.kernel_groups import prepare_kernels

NOT_COMPILED = "The solver for aisles is still being prepared, so the others stay where they are."


def start_placement(
    space: Workspace, rects: Mapping[str, Rect], *, by_key: bool = False
) -> Placement:
    """Take hold of departments. Those still waiting start at the given rectangles."""
    space.placer.abandon(unless_placing=by_key and tuple(rects))
    project = take_hold(space)
    placed = Layout({**rects, **space.placed}, space.placed.network)
    if not _makes_room(space, project):
        return Placement(placed, rects)
    kind = TurnedPlacement if by_key and project.aisles else LivePlacement
    placement = kind(project, placed, rects)
    placement.slow |= _needs_aisles_found(space)
    return placement


def start_item_placement(space: Workspace, item: Item, *, by_key: bool = False) -> ItemPlacement:
    space.placer.abandon(unless_placing=by_key and item)
    project = take_hold(space)
    if not isinstance(item, AisleItem):
        return ItemPlacement(project, item)
    project = item.with_aisles_on(project)
    if project.layout and project.names and not space.waiting and _makes_room(space, project):
        placement = LiveAislePlacement(project, item)
        placement.slow |= _needs_aisles_found(space)
        return placement
    # Move Only fixes no aisle, so one that is traced belongs to this layout alone.
    fixed = "move_only" not in space.options or item.must_be_fixed(project)
    return AislePlacement(project, item, fixed=fixed)


def take_hold(space: Workspace) -> Project:
    """End a search, and return the project to edit."""
    space.grabbed.emit()
    return space.project


def place(space: Workspace, text: str, wanted: Mapping[str, Rect], step: object = None) -> None:
    """A drag and a drop in one."""
    space.placer.place(text, start_placement(space, wanted, by_key=True), wanted, step)
    space.redrawn.emit()


def place_item(space: Workspace, text: str, item: Item, wanted: Rect, step: object = None) -> None:
    space.placer.place(text, start_item_placement(space, item, by_key=True), wanted, step)
    space.redrawn.emit()


def _makes_room(space: Workspace, project: Project) -> bool:
    """Unlike the others, the solver for aisles has no stand-in while it is being compiled."""
    if "move_only" in space.options:
        return False
    if compiling := project.aisles is not None and prepare_kernels(project):
        space.document.message.emit(NOT_COMPILED)
    return not compiling


def _needs_aisles_found(space: Workspace) -> bool:
    """That takes too long for the window's thread."""
    return bool(space.project.aisles) and not ((report := space.document.report) and report.valid)
