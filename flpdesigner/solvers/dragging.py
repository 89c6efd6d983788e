"""Live re-layout while the planner drags departments."""

from collections.abc import Collection, Mapping
from typing import Protocol

from flpdesigner.model import Layout, Project, Rect


class Drag(Protocol):
    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        """A valid layout with the dragged departments as near to `wanted` as there is room."""

    def settle(self) -> Layout | None:
        """The last layout, with the others briefly optimised around the dragged departments."""


def start_drag(project: Project, layout: Layout, names: Collection[str]) -> Drag:
    """The pins of `names` are ignored, and `layout` may be stale."""
    # Imported here because numba must not delay the window's start.
    if project.rows:
        from flpdesigner.solvers.rows.dragging import RowDrag

        return RowDrag(project, layout, names)
    from flpdesigner.solvers.blocks.dragging import BlockDrag

    return BlockDrag(project, layout, names)
