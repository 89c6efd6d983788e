"""The handles by which the selection is resized, or a machine is given service strips."""

from PySide6.QtCore import QPointF

from flpdesigner.gui.canvas.shapes import HANDLES, SIDE_HANDLES, Handle, can_reshape, handle_point
from flpdesigner.gui.canvas.workspace import Workspace
from flpdesigner.model import Rect
from flpdesigner.model.parts import Service

ROOM_FOR_HANDLES = 30  # Pixels. On a shorter side, handles would leave nothing to drag it by.
STRIP_GAP = 16  # Pixels beyond a service strip, which leaves the machine's doors in reach.


def handles_of(space: Workspace) -> dict[Handle, QPointF]:
    """The pixels of the handles on the selected item, or on the one selected department."""
    rect, selected, item = None, space.selected, space.selected_item
    if item:
        rect = None if item.is_point else item.rect(space.shown)
    elif len(selected) == 1 and not (space.circles or space.project.rows):
        (rect,) = selected.values()
    if rect is None or space.tool != "select" or not space.shows(rect.centre):
        return {}
    box = space.viewport.box(rect)
    if max(box.width(), box.height()) < ROOM_FOR_HANDLES:
        return {}
    roomy = min(box.width(), box.height()) >= ROOM_FOR_HANDLES
    if not (item or can_reshape(space.project, *selected)):
        return _strip_handles(space, next(iter(selected)), rect) if roomy else {}
    own = item.handles(space.shown) if item else ()
    handles = own or (handle for handle in HANDLES if roomy or all(handle))
    return {handle: space.viewport.pixel(*handle_point(rect, handle)) for handle in handles}


def _strip_handles(space: Workspace, name: str, rect: Rect) -> dict[Handle, QPointF]:
    depths = (space.project.department(name).service or Service()).depths(rect.turn)
    return {
        handle: space.viewport.pixel(*handle_point(rect, handle))
        + QPointF(handle[0], -handle[1]) * (depth * space.viewport.scale + STRIP_GAP)
        for handle, depth in zip(SIDE_HANDLES, depths, strict=True)
    }
