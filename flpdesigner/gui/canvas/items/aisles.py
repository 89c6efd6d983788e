"""Aisles: the planner's fixed ones, and the layout's own."""

import math
from dataclasses import dataclass, replace
from typing import Self

from flpdesigner.gui.canvas.items.item import Item
from flpdesigner.gui.canvas.items.joining import (
    aisle_at,
    joined,
    joined_to_all,
    stretched_to_follow,
)
from flpdesigner.gui.canvas.shapes import tidy
from flpdesigner.io.drawing import style
from flpdesigner.model import Aisle, Aisles, InputError, Layout, Project, Rect
from flpdesigner.model.baseline import keeping_baseline
from flpdesigner.model.geometry import network_of


@dataclass(frozen=True)
class AisleItem(Item):
    noun = "an aisle"
    menu = "pin rotate | delete"

    aisle: Aisle

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(aisle) for aisle in project.aisles_of(project.layout)]

    def rect(self, project: Project) -> Rect:
        return self.aisle.rect

    def is_fixed(self, project: Project) -> bool:
        return project.aisles is not None and self.aisle in project.aisles.fixed

    def must_be_fixed(self, project: Project) -> bool:
        """Whether it is fixed already, or layouts may have no aisles of their own."""
        return self.is_fixed(project) or not (project.aisles and project.aisles.automatic)

    def with_aisles_on(self, project: Project) -> Project:
        return project if project.aisles else replace(project, aisles=Aisles(self.aisle.breadth))

    def moved(self, project: Project, rect: Rect) -> Project:
        return self.replaced(project, rect, fixed=self.is_fixed(project))[0]

    def replaced(self, project: Project, rect: Rect, *, fixed: bool) -> tuple[Project, Aisle]:
        """The project with the aisle at the rectangle, joined to those it meets; and that aisle."""
        old, slack, others = self.aisle, project.slack, project.aisles_of(project.layout)
        new = aisle_at(tidy(rect), old.along, project.building.floor_at(rect.centre).rect)
        followed = [stretched_to_follow(o, old, new, slack) if old in others else o for o in others]
        new = joined_to_all(new, followed, slack)
        changes = {o: joined(f, new, slack) for o, f in zip(others, followed, strict=True)}
        return self._changed(project, changes, new, fixed), new

    def removed(self, project: Project) -> Project:
        return keeping_baseline(project, self._changed(project, {}, None, False))

    def toggled(self, project: Project) -> Project:
        """The project with the aisle fixed, or else freed for the solver to move."""
        aisles, fixed = project.aisles, self.is_fixed(project)
        assert aisles is not None
        if fixed and not aisles.allowed:
            raise InputError("the solver may lay no aisles, so this one stays fixed; see Site")
        if fixed and self.aisle.breadth < aisles.width - project.slack:
            raise InputError("this aisle is narrower than the solver's may be, so it stays fixed")
        return keeping_baseline(project, self._changed(project, {}, self.aisle, not fixed))

    def words(self, project: Project) -> str:
        (start, end), unit = self.aisle.ends, project.unit
        width, length = (style.format_length(n, unit) for n in (self.aisle.breadth, end - start))
        size = f"{width} wide, {length} long"
        if self.is_fixed(project):
            return f"Fixed aisle, {size}\nClick the pin, or press P, to free it."
        return f"Aisle, {size}"

    def after(self, before: Project, now: Project) -> Item | None:
        """The aisle to keep selected after an edit: the nearest new fixed one, or the only new."""
        if self in (items := self.all(now)):
            return self
        known = before.aisles_of(before.layout)
        new = [i for i in items if i.aisle.along == self.aisle.along and i.aisle not in known]
        new = [item for item in new if len(new) == 1 or item.is_fixed(now)]
        centre = self.aisle.rect.centre
        return min(new, key=lambda item: math.dist(item.aisle.rect.centre, centre), default=None)

    def _changed(
        self, project: Project, changes: dict[Aisle, Aisle], new: Aisle | None, fixed: bool
    ) -> Project:
        assert project.aisles is not None
        planners, own = (
            [changes.get(aisle, aisle) for aisle in aisles if aisle != self.aisle]
            for aisles in (project.aisles.fixed, network_of(project.layout))
        )
        (planners if fixed else own).extend([new] if new else [])
        aisles = replace(project.aisles, fixed=tuple(planners))
        return replace(project, aisles=aisles, layout=Layout(project.layout or {}, own))
