"""Entrances, which lie on walls and occupied regions, and the listed doors of machines."""

import math
from dataclasses import dataclass, replace
from typing import Self

from flpdesigner.gui.canvas.items.item import REACH_PIXELS, Item, point_rect, spliced
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.io.drawing import style
from flpdesigner.io.drawing.aisles import DOOR_WORDS, nearest_boundary
from flpdesigner.model import Door, Entrance, InputError, Layout, Project, Rect
from flpdesigner.model.edits import remove_departments, rename_departments, with_doors
from flpdesigner.model.geometry import Point
from flpdesigner.model.transport import SIDES, DoorUse


@dataclass(frozen=True)
class EntranceItem(Item):
    noun = "an entrance"
    is_point = True

    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(index) for index in range(len(project.entrances))]

    def rect(self, project: Project) -> Rect:
        return point_rect(project.entrances[self.index].point)

    def moved(self, project: Project, rect: Rect) -> Project:
        return self.placed(project, self.name(project), (rect.x, rect.y))

    def placed(self, project: Project, name: str, near: Point) -> Project:
        floor = style.floor_rect(project, project.layout)
        x, y = (round(value, 9) + 0.0 for value in nearest_boundary(project, floor, near).point)
        entrances = spliced(project.entrances, self.index, Entrance(name, x, y))
        return replace(project, entrances=entrances)

    def removed(self, project: Project) -> Project:
        return remove_departments(project, [self.name(project)])

    def words(self, project: Project) -> str:
        return f"{self.name(project)}\nEntrance"

    def name(self, project: Project) -> str:
        return project.entrances[self.index].name

    def renamed(self, project: Project, name: str) -> Project:
        old = self.name(project)
        if name != old and name in {*project.names, *project.entrance_points}:
            raise InputError(f"there is already a department or an entrance called {name!r}")
        return rename_departments(project, {old: name})


@dataclass(frozen=True)
class DoorItem(Item):
    noun = "a door"
    menu = "door_in door_out | delete"
    is_point = True

    machine: str
    index: int

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        layout = project.layout or Layout()
        machines = () if project.rows else (d for d in project.departments if d.doors)
        placed = (d for d in machines if d.fixed or d.name in layout)
        return [cls(d.name, index) for d in placed for index in range(len(d.doors or ()))]

    def door(self, project: Project) -> Door:
        return (project.department(self.machine).doors or ())[self.index]

    def rect(self, project: Project) -> Rect:
        return point_rect(self.door(project).point_on(self._body(project)))

    def is_at(self, project: Project, point: Point, viewport: Viewport) -> bool:
        """Whether the point is near it. On a small machine that leaves the middle to drag it by."""
        body = self._body(project)
        reach = min(REACH_PIXELS / viewport.scale, min(body.width, body.height) / 3)
        return math.dist(self.door(project).point_on(body), point) <= reach

    def moved(self, project: Project, rect: Rect) -> Project:
        return self.placed(project, self.door(project).use, (rect.x, rect.y))

    def placed(self, project: Project, use: DoorUse, near: Point) -> Project:
        """The project with the door on the nearest side. An area becomes a fixed size."""
        # A machine that lies crosswise gets its turn with its first door.
        body = self._body(self._with(project, Door("south")))
        return self._with(project, replace(nearest_door(body, near), use=use))

    def used(self, project: Project, use: DoorUse) -> Project:
        return self._with(project, replace(self.door(project), use=use))

    def removed(self, project: Project) -> Project:
        """The project without the door. With none left, the machine has one on every aisle."""
        return self._with(project)

    def words(self, project: Project) -> str:
        return f"{DOOR_WORDS[self.door(project).use].capitalize()} of {self.machine}"

    def _body(self, project: Project) -> Rect:
        return (project.layout or Layout()).get(self.machine) or project.pins[self.machine]

    def _with(self, project: Project, *door: Door) -> Project:
        old, body = project.department(self.machine), self._body(project)
        if old.area:
            old = replace(old, area=None, max_area=None, width=body.width, height=body.height)
            old = replace(old, max_aspect=None, min_aspect=None, min_side=None)
        departments = spliced(project.departments, project.index[self.machine], old)
        layout = project.layout and project.layout.with_rects({self.machine: body})
        doors = spliced(old.doors or (), self.index, *door) or None
        return with_doors(
            replace(project, departments=departments, layout=layout), self.machine, doors
        )


def nearest_door(body: Rect, near: Point) -> Door:
    doors = []
    for side in SIDES:
        start, end = (Door(side, at).point_on(body) for at in (0, 1))
        axis = int(start[0] == end[0])
        at = (near[axis] - start[axis]) / (end[axis] - start[axis])
        doors.append(Door(side, round(min(max(at, 0), 1), 9) + 0.0))
    return min(doors, key=lambda door: math.dist(door.point_on(body), near))
