"""Live re-layout while the planner drags departments."""

from collections.abc import Collection, Mapping
from typing import Protocol

from flpdesigner.model import Aisle, Layout, Project, Rect
from flpdesigner.model.moves import is_limited, without_limits
from flpdesigner.solvers.kernel_groups import needs_building_search
from flpdesigner.solvers.moves.dragging import SparingAisleDrag, SparingDrag


class Drag(Protocol):
    """One drag of departments, in which the others make room."""

    def move(self, wanted: Mapping[str, Rect]) -> Layout | None:
        """A valid layout with the dragged departments as near to `wanted` as there is room."""

    def settle(self) -> Layout | None:
        """The last layout, with the others briefly optimised around the dragged departments."""


class AisleDrag(Protocol):
    """One drag of an aisle. Both calls give the project with it fixed, and a valid layout."""

    def move(self, wanted: Aisle) -> Project | None: ...

    def settle(self) -> Project | None: ...


def start_aisle_drag(project: Project, layout: Layout, aisle: Aisle) -> AisleDrag:
    """Take hold of an aisle, which may be the layout's own, a fixed one, or newly drawn."""
    from flpdesigner.solvers.aisles import dragging
    from flpdesigner.solvers.buildings.dragging import BuildingAisleDrag

    kind = BuildingAisleDrag if needs_building_search(project) else dragging.AisleDrag
    drag: AisleDrag = kind(without_limits(project), layout, aisle)
    return SparingAisleDrag(drag.move, project) if is_limited(project) else drag


def start_drag(project: Project, layout: Layout, names: Collection[str]) -> Drag:
    """Take hold of departments. Their pins are ignored, and `layout` may be stale."""
    if is_limited(project) and project.baseline:
        return SparingDrag(start_drag, project, layout, names)
    # Imported here because numba must not delay the window's start.
    if project.rows:
        from flpdesigner.solvers.rows.dragging import RowDrag

        return RowDrag(project, layout, names)
    if needs_building_search(project):
        from flpdesigner.solvers.buildings.dragging import BuildingDrag

        return BuildingDrag(project, layout, names)
    if project.aisles:
        from flpdesigner.solvers.aisles.dragging import DepartmentDrag

        return DepartmentDrag(project, layout, names)
    from flpdesigner.solvers.blocks.dragging import BlockDrag

    return BlockDrag(project, layout, names)
