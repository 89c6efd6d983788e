"""Walls and the doorways in them."""

from dataclasses import dataclass, replace
from typing import Self

from flpdesigner.gui.canvas.items.item import Item, Measure, spliced
from flpdesigner.gui.canvas.shapes import Handle
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.model import InputError, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.remodelling import doorways, walls
from flpdesigner.model.remodelling.spans import Span, distance_to, rect_of, span

GRIP_PIXELS = 7  # However thin a wall is drawn, it can be taken over this breadth.


def _is_gripped(rect: Rect, point: Point, viewport: Viewport) -> bool:
    margin = (GRIP_PIXELS / viewport.scale - min(rect.width, rect.height)) / 2
    return distance_to(rect, point) <= max(margin, 0)


def _ends(axis: int) -> tuple[Handle, ...]:
    return ((0, -1), (0, 1)) if axis else ((-1, 0), (1, 0))


def _resized(rect: Rect, axis: int, length: float) -> Rect:
    middle = rect.centre[axis]
    return rect_of(axis, Span(middle - length / 2, middle + length / 2), span(rect, 1 - axis))


@dataclass(frozen=True)
class WallItem(Item):
    noun = "a wall"
    menu = "measure | rename delete"
    turns = False

    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(index) for index in walls.walls_of(project)]

    def wall(self, project: Project) -> walls.Wall:
        return walls.walls_of(project)[self.index]

    def rect(self, project: Project) -> Rect:
        return self.wall(project).rect

    def is_at(self, project: Project, point: Point, viewport: Viewport) -> bool:
        return _is_gripped(self.rect(project), point, viewport)

    def handles(self, project: Project) -> tuple[Handle, ...]:
        return _ends(self.wall(project).axis)

    def moved(self, project: Project, rect: Rect) -> Project:
        return walls.with_wall_moved(project, self.wall(project), rect)

    def removed(self, project: Project) -> Project:
        return walls.without_wall(project, self.wall(project))

    def measure(self, project: Project) -> Measure:
        return Measure("Thickness", self.wall(project).across.length)

    def measured(self, project: Project, length: float) -> Project:
        wall = self.wall(project)
        return self.moved(project, _resized(wall.rect, 1 - wall.axis, length))

    def words(self, project: Project) -> str:
        wall, unit = self.wall(project), project.unit
        long, thick = (style.format_length(s.length, unit) for s in (wall.along, wall.across))
        return f"{self.name(project) or 'Wall'}\n{long} long, {thick} thick"

    def name(self, project: Project) -> str:
        return project.occupied[self.index].name

    def renamed(self, project: Project, name: str) -> Project:
        pieces = self.wall(project).pieces
        if not walls.is_wall(replace(project.occupied[self.index], name=name), project.unit):
            raise InputError("keep the word “wall” in its name, as in “Fire wall”")
        regions = (
            replace(r, name=name) if k in pieces else r for k, r in enumerate(project.occupied)
        )
        return replace(project, occupied=tuple(regions))


@dataclass(frozen=True)
class DoorwayItem(Item):
    noun = "a doorway"
    menu = "measure closed_to | rename delete"
    turns = False

    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(index) for index in range(len(project.doorways))]

    def rect(self, project: Project) -> Rect:
        return project.doorways[self.index].rect

    def is_at(self, project: Project, point: Point, viewport: Viewport) -> bool:
        return _is_gripped(self.rect(project), point, viewport)

    def is_in_front(self, project: Project, point: Point, viewport: Viewport) -> bool:
        return True

    def handles(self, project: Project) -> tuple[Handle, ...]:
        return _ends(self._axis(project))

    def moved(self, project: Project, rect: Rect) -> Project:
        return doorways.with_doorway_moved(project, self.index, rect)

    def removed(self, project: Project) -> Project:
        return doorways.without_doorway(project, self.index)

    def measure(self, project: Project) -> Measure:
        return Measure("Width", project.doorways[self.index].clear_width)

    def measured(self, project: Project, length: float) -> Project:
        moved = self.moved(project, _resized(self.rect(project), self._axis(project), length))
        if (width := self.measure(moved).length) < length - project.slack:
            raise InputError(f"there is room for {style.format_length(width, project.unit)} only")
        return moved

    def closed_to(self, project: Project) -> tuple[str, ...]:
        return project.doorways[self.index].closed_to

    def closed(self, project: Project, vehicles: tuple[str, ...]) -> Project:
        doorway = replace(project.doorways[self.index], closed_to=vehicles)
        return replace(project, doorways=spliced(project.doorways, self.index, doorway))

    def words(self, project: Project) -> str:
        doorway = project.doorways[self.index]
        lines = [
            doorway.name,
            f"Doorway, {style.format_length(doorway.clear_width, project.unit)} wide",
        ]
        if barred := [vehicle.name for vehicle in project.vehicles if not doorway.admits(vehicle)]:
            lines.append(f"Closed to {', '.join(barred)}")
        return "\n".join(lines).strip()

    def name(self, project: Project) -> str:
        return project.doorways[self.index].name

    def renamed(self, project: Project, name: str) -> Project:
        doorway = replace(project.doorways[self.index], name=name)
        return replace(project, doorways=spliced(project.doorways, self.index, doorway))

    def _axis(self, project: Project) -> int:
        """The axis of its wall."""
        return int(project.doorways[self.index].along == "x")
