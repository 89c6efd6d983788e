"""Starts the right kind of placement when the planner takes hold of departments or an item."""

from collections.abc import Mapping

from flpdesigner.gui.canvas.items import AisleItem, Item
from flpdesigner.gui.canvas.placements import (
    AislePlacement,
    DepartmentPlacement,
    ItemPlacement,
    LiveAislePlacement,
    LivePlacement,
    TurnedPlacement,
    waits_for_kernels,
)
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Layout, Project, Rect
from flpdesigner.solvers.kernel_groups import prepare_kernels

NOT_COMPILED = "The solver is still being prepared, so the others stay where they are."


def for_departments(
    space: Workspace, rects: Mapping[str, Rect], *, by_key: bool = False
) -> DepartmentPlacement:
    """Take hold of departments. Those still waiting start at the given rectangles."""
    space.runner.abandon(unless_placing=by_key and tuple(rects))
    project = take_hold(space)
    placed = Layout({**rects, **space.placed}, space.placed.network)
    if not _makes_room(space, project):
        return DepartmentPlacement(placed, rects)
    turn_matters = project.aisles or any(project.department(name).has_front for name in rects)
    kind = TurnedPlacement if by_key and turn_matters and not project.rows else LivePlacement
    placement = kind(project, placed, rects)
    placement.slow |= _needs_aisles_found(space)
    return placement


def for_item(space: Workspace, item: Item, *, by_key: bool = False) -> ItemPlacement:
    """Take hold of an item. Departments make room only for an aisle."""
    space.runner.abandon(unless_placing=by_key and item)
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
    """Move departments and drop them at once, as a key or a menu does."""
    space.runner.place(text, for_departments(space, wanted, by_key=True), wanted, step)
    space.redrawn.emit()


def place_item(space: Workspace, text: str, item: Item, wanted: Rect, step: object = None) -> None:
    """Move an item and drop it at once."""
    space.runner.place(text, for_item(space, item, by_key=True), wanted, step)
    space.redrawn.emit()


def _makes_room(space: Workspace, project: Project) -> bool:
    """Whether a solver moves the others aside."""
    if "move_only" in space.options:
        return False
    if compiling := waits_for_kernels(project) and prepare_kernels(project):
        space.document.message.emit(NOT_COMPILED)
    return not compiling


def _needs_aisles_found(space: Workspace) -> bool:
    """Whether a solver must first find aisles or rooms, too slowly for the window's thread."""
    report = space.document.report
    return waits_for_kernels(space.project) and not (report and report.valid)
