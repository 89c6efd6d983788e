"""What a layout costs and wastes, and where its spare floor lies."""

from functools import cached_property

import shapely

from flpdesigner.model import Layout, Project, check
from flpdesigner.model.building.obstacles import boxes_of
from flpdesigner.model.floor_use import union_of, usable_part
from flpdesigner.solvers.growing.reserves import Reserve, ReserveFinder


class Appraisal:
    """A layout with its cost, its waste, and the reserves of its spare floor.

    `width` is that of an aisle, or without aisles that of the narrowest department.
    """

    def __init__(self, project: Project, layout: Layout, width: float) -> None:
        self.project, self.layout, self.width = project, layout, width
        self.report = check(project, layout)
        self._aisles = [aisle.rect for aisle in project.aisles_of(layout)]
        aisles = union_of(self._aisles)
        self._spare = project.building.free_floor - union_of(layout.values()) - aisles
        # Without aisles, it is enough for spare floor to be wide.
        self._usable = usable_part(self._spare, aisles if project.aisles else self._spare, width)
        self.waste = self._spare.area - self._usable.area

    @cached_property
    def _finder(self) -> ReserveFinder:
        aisles = boxes_of(self._aisles) if self.project.aisles else None
        return ReserveFinder(aisles, self.width, self.project.slack)

    @cached_property
    def reserves(self) -> list[Reserve]:
        return self._finder.reserves(self._usable)

    @cached_property
    def openings(self) -> list[list[Reserve]]:
        """The ways to make pockets of waste usable, the largest pocket first."""
        _, departments = self.reserves, boxes_of(self.layout.values())  # Openings may join those.
        wasted = self._spare - shapely.buffer(self._usable, self.project.slack, join_style="mitre")
        found = self._finder.openings(wasted, departments)
        return sorted(found, key=lambda opening: -opening[-1].area)
