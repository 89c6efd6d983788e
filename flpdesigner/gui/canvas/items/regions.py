"""Occupied regions, columns among them."""

from dataclasses import dataclass, replace
from typing import Any, Self

from flpdesigner.gui.canvas import shapes
from flpdesigner.gui.canvas.items.item import Item, spliced
from flpdesigner.io.drawing import style
from flpdesigner.model import Project, Rect


@dataclass(frozen=True)
class RegionItem(Item):
    noun = "an occupied region"
    menu = "rotate | is_column is_outside | rename delete"

    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(index) for index in range(len(project.occupied))]

    def rect(self, project: Project) -> Rect:
        return project.occupied[self.index].rect

    def changed(self, project: Project, **values: Any) -> Project:
        region = replace(project.occupied[self.index], **values)
        return replace(project, occupied=spliced(project.occupied, self.index, region))

    def moved(self, project: Project, rect: Rect) -> Project:
        rect = shapes.in_rows(shapes.tidy(rect), project.rows)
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
