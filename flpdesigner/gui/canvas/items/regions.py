"""Occupied regions, columns and corridors among them. Walls and shafts are items of their own."""

from dataclasses import dataclass, replace
from typing import Any, Self

from flpdesigner.gui.canvas import shapes
from flpdesigner.gui.canvas.items.item import Item, spliced
from flpdesigner.io.drawing import style
from flpdesigner.model import Project, Rect
from flpdesigner.model.remodelling.corridors import with_corridor_moved
from flpdesigner.model.remodelling.lifts import shafts_of
from flpdesigner.model.remodelling.walls import walls_of


@dataclass(frozen=True)
class RegionItem(Item):
    noun = "an occupied region"
    menu = "rotate | is_column is_outside | rename delete"

    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        others = {k for wall in walls_of(project).values() for k in wall.pieces}
        others.update(shafts_of(project).values())
        return [cls(index) for index in range(len(project.occupied)) if index not in others]

    def rect(self, project: Project) -> Rect:
        return project.building.obstacles[self.index].rect

    def changed(self, project: Project, **values: Any) -> Project:
        region = replace(project.occupied[self.index], **values)
        return replace(project, occupied=spliced(project.occupied, self.index, region))

    def moved(self, project: Project, rect: Rect) -> Project:
        rect = shapes.in_rows(shapes.tidy(rect), project.rows)
        if project.occupied[self.index].is_corridor and not project.rows:
            return with_corridor_moved(project, self.index, rect)
        return self.changed(project, x=rect.x, y=rect.y, width=rect.width, height=rect.height)

    def removed(self, project: Project) -> Project:
        return replace(project, occupied=spliced(project.occupied, self.index))

    def words(self, project: Project) -> str:
        region = project.occupied[self.index]
        size = style.format_size(region.width, region.height, project.unit)
        return f"{region.name}\n{(region.kind or 'occupied').capitalize()}, {size}".strip()

    def name(self, project: Project) -> str:
        return project.occupied[self.index].name

    def renamed(self, project: Project, name: str) -> Project:
        return self.changed(project, name=name)
