"""Zones as items."""

from dataclasses import dataclass, replace
from typing import Self

from flpdesigner.gui.canvas import shapes
from flpdesigner.gui.canvas.items.item import Item, spliced
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.zones import name_tag
from flpdesigner.model import InputError, Project, Rect, Zone
from flpdesigner.model.edits import with_zones
from flpdesigner.model.geometry import Point


@dataclass(frozen=True)
class ZoneItem(Item):
    noun = "a zone"
    menu = "rotate | rename delete"

    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(index) for index in range(len(project.zones))]

    def rect(self, project: Project) -> Rect:
        return project.zones[self.index].rect

    def moved(self, project: Project, rect: Rect) -> Project:
        return self.placed(project, self.name(project), rect)

    def placed(self, project: Project, name: str, rect: Rect) -> Project:
        rect = shapes.in_rows(shapes.tidy(rect), project.rows)
        zone = Zone(name, rect.x, rect.y, rect.width, rect.height)
        return replace(project, zones=spliced(project.zones, self.index, zone))

    def removed(self, project: Project) -> Project:
        return with_zones(project, spliced(project.zones, self.index))

    def words(self, project: Project) -> str:
        zone = project.zones[self.index]
        size = style.format_size(zone.width, zone.height, project.unit)
        return f"{zone.name}\nZone, {size}\nRight-click a department to keep it within."

    def name(self, project: Project) -> str:
        return project.zones[self.index].name

    def renamed(self, project: Project, name: str) -> Project:
        old = project.zones[self.index]
        if name != old.name and name in project.zone_rects:
            raise InputError(f"there is already a zone or a floor called {name!r}")
        zones = spliced(project.zones, self.index, replace(old, name=name))
        return with_zones(project, zones, {old.name: name})

    def is_in_front(self, project: Project, point: Point, viewport: Viewport) -> bool:
        """Whether the point is on its name, by which it is taken where departments fill it."""
        stretch = viewport.y_scale / viewport.scale
        return name_tag(project.zones[self.index], viewport.scale, stretch).holds(point)
