"""Lifts and stairs: the shaft on each floor, and the stop where it opens."""

from dataclasses import dataclass, replace
from typing import Self

from flpdesigner.gui.canvas.items.item import Item, point_rect
from flpdesigner.model import Project, Rect
from flpdesigner.model.building.parts import Floor, Lift
from flpdesigner.model.remodelling import lifts


@dataclass(frozen=True)
class LiftItem(Item):
    """A lift on one of its floors. All but moving a stop changes it on every floor."""

    noun = "a lift"
    menu = "rotate | stops_on closed_to | rename delete"

    index: int
    stop: int

    def lift(self, project: Project) -> Lift:
        return project.lifts[self.index]

    def floors(self, project: Project) -> list[Floor]:
        return [project.building.floor_at(stop.point) for stop in self.lift(project).stops]

    def removed(self, project: Project) -> Project:
        return lifts.with_lift_changed(project, self.index, None)

    def words(self, project: Project) -> str:
        lift = self.lift(project)
        lines = [lift.name, f"Stops on {', '.join(floor.name for floor in self.floors(project))}"]
        return "\n".join(lines + [f"Closed to {', '.join(lift.closed_to)}"] * bool(lift.closed_to))

    def name(self, project: Project) -> str:
        return self.lift(project).name

    def renamed(self, project: Project, name: str) -> Project:
        return lifts.with_lift_changed(project, self.index, replace(self.lift(project), name=name))

    def closed_to(self, project: Project) -> tuple[str, ...]:
        return self.lift(project).closed_to

    def closed(self, project: Project, vehicles: tuple[str, ...]) -> Project:
        lift = replace(self.lift(project), closed_to=vehicles)
        return lifts.with_lift_changed(project, self.index, lift)


class ShaftItem(LiftItem):
    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(*place) for place in lifts.shafts_of(project)]

    def rect(self, project: Project) -> Rect:
        return project.occupied[lifts.shafts_of(project)[self.index, self.stop]].rect

    def moved(self, project: Project, rect: Rect) -> Project:
        return lifts.with_shaft_moved(project, self.index, self.floors(project)[self.stop], rect)


class StopItem(LiftItem):
    is_point = True

    @classmethod
    def all(cls, project: Project) -> list[Self]:
        return [cls(k, n) for k, lift in enumerate(project.lifts) for n in range(len(lift.stops))]

    def rect(self, project: Project) -> Rect:
        return point_rect(self.lift(project).stops[self.stop].point)

    def moved(self, project: Project, rect: Rect) -> Project:
        return lifts.with_stop_moved(project, self.index, self.stop, (rect.x, rect.y))
