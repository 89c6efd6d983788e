"""One floor of a building as a plain hall, for the methods that know only one rectangle."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from flpdesigner.model import (
    Circle,
    Circles,
    Entrance,
    Facility,
    Flow,
    InputError,
    Layout,
    Project,
    Rect,
    Region,
    Rule,
    Zone,
)
from flpdesigner.model.building.parts import Floor
from flpdesigner.model.geometry import Point
from flpdesigner.model.parts import METRICS
from flpdesigner.model.project import MAX_ENTRANCES
from flpdesigner.solvers.results import Conflict

GRID_CELLS = (1000, 32, 12, 6, 2)  # Along a side: ever coarser, until the stand-ins are few enough.


@dataclass(frozen=True)
class OneFloor:
    """The departments of a `floor` as a `project` without aisles, in the floor's own coordinates.

    A flow to another floor ends at an entrance that stands for it: at the lift that it takes.
    """

    floor: Floor
    project: Project

    def own_rects(self, layout: Mapping[str, Rect]) -> Layout:
        """This floor's part of a layout on the sheet."""
        names = (name for name in self.project.names if name in layout)
        return Layout((n, layout[n].moved(-self.floor.x, -self.floor.y)) for n in names)

    def sheet_rects(self, layout: Mapping[str, Rect]) -> dict[str, Rect]:
        return {name: rect.moved(self.floor.x, self.floor.y) for name, rect in layout.items()}

    def own_circles(self, circles: Circles) -> Circles:
        own = {name: circles[name] for name in self.project.names if name in circles}
        return _shifted(own, -self.floor.x, -self.floor.y)

    def sheet_circles(self, circles: Circles) -> Circles:
        return _shifted(circles, self.floor.x, self.floor.y)

    def conflict_in_building(self, conflict: Conflict) -> Conflict:
        """The conflict with the floor's name, and without a remedy, which would edit the hall."""
        return Conflict(f"On {self.floor.name}: {conflict.message}", conflict.departments)


def floors_of(project: Project, layout: Mapping[str, Rect]) -> dict[str, Floor]:
    """Each department's floor, if its pin, a `within` rule, the layout or a lone floor tells it."""
    building = project.building
    if len(building.floors) == 1:
        return dict.fromkeys(project.names, building.floors[0])
    zones = {rule.a: project.zone_rects[rule.zone] for rule in project.rules if rule.zone}
    places = {**layout, **zones, **project.pins}
    return {n: building.floor_at(places[n].centre) for n in project.names if n in places}


def one_floor(project: Project, name: str, layout: Mapping[str, Rect] | None = None) -> OneFloor:
    """The floor of that name, with the departments that are on it or on no floor yet.

    The others stay where `layout` has them, which by default is the project's own.
    """
    floor = next((each for each in project.building.floors if each.name == name), None)
    if floor is None:
        raise InputError(f"the project has no floor called {name!r}")
    cutter = _Cutter(replace(project, aisles=None), floor, layout or project.layout or {})
    return OneFloor(floor, cutter.hall())


def _shifted(circles: Circles, dx: float, dy: float) -> Circles:
    return {name: Circle(c.x + dx, c.y + dy, c.radius) for name, c in circles.items()}


class _Cutter:
    """Cuts one floor out of a project without aisles."""

    def __init__(self, project: Project, floor: Floor, layout: Mapping[str, Rect]) -> None:
        self._project, self._floor, self._building = project, floor, project.building
        floors = floors_of(project, layout)
        self._floors = {name: floors.get(name, floor) for name in project.names}
        self._floors |= {e.name: self._building.floor_at(e.point) for e in project.entrances}
        self._rects = {
            name: rect
            for name, rect in {**layout, **project.pins}.items()
            if self._building.floor_at(rect.centre) == self._floors.get(name)
        }

    def hall(self) -> Project:
        project, floor = self._project, self._floor
        gates = [
            Entrance(gate.name, gate.x - floor.x, gate.y - floor.y)
            for gate in project.entrances
            if self._is_here(gate.name)
        ]
        flows, stand_ins = self._flows(MAX_ENTRANCES - len(gates))
        rules = list(self._rules())
        return Project(
            name=floor.name,
            unit=project.unit,
            metric=project.metric,
            clearance=project.clearance,
            facility=Facility(floor.width, floor.height),
            departments=tuple(
                replace(d, fixed=self._own(d.fixed)) if d.fixed else d
                for d in project.departments
                if self._is_here(d.name)
            ),
            flows=tuple(flows),
            occupied=tuple(self._regions()),
            rules=tuple(rule for rule, _ in rules),
            zones=tuple({zone.name: zone for _, zone in rules if zone}.values()),
            entrances=(*gates, *stand_ins),
            vehicles=project.vehicles,
        )

    def _is_here(self, name: str) -> bool:
        return self._floors[name] == self._floor

    def _own(self, rect: Rect) -> Rect:
        return rect.moved(-self._floor.x, -self._floor.y)

    def _regions(self) -> Iterator[Region]:
        for obstacle in self._building.obstacles:
            if self._building.floor_at(obstacle.rect.centre) == self._floor:
                own, part = self._own(obstacle.rect), obstacle.part
                kind = part.kind if isinstance(part, Region) else None
                name = part.name if isinstance(part, Region) else part.name or "a doorway"
                yield Region(own.x, own.y, own.width, own.height, name, kind)

    def _rules(self) -> Iterator[tuple[Rule, Zone | None]]:
        for rule in self._project.rules:
            here = [name for name in rule.names if self._is_here(name)]
            if len(here) < len(rule.names):
                if here and (rect := self._place_allowed(rule, here[0])):
                    yield from self._within(here[0], f"the place that “{rule}” leaves", rect)
            elif rule.zone:
                yield from self._within(rule.a, rule.zone, self._project.zone_rects[rule.zone])
            else:
                yield rule, None

    def _within(self, name: str, zone: str, rect: Rect) -> Iterator[tuple[Rule, Zone]]:
        if not rect.contains(self._floor.rect, self._building.slack):
            own = self._own(rect)
            yield Rule("within", name, zone=zone), Zone(zone, own.x, own.y, own.width, own.height)

    def _place_allowed(self, rule: Rule, name: str) -> Rect | None:
        """Where a rule with another floor lets the department stand; None for anywhere."""
        if rule.kind == "apart":
            return None
        if rule.kind in ("left_of", "below"):
            other = rule.other if name == rule.a else rule.a
            axis, box = int(rule.kind == "below"), _box(self._floor.rect)
            # One that is not placed yet may take the far end of its floor.
            rect, (low, high) = self._rects.get(other), _box(self._floors[other].rect)[:, axis]
            start, end = _box(rect)[:, axis] if rect else (high, low)
            box[int(name == rule.a), axis] = start if name == rule.a else end
            if (box[1] - box[0]).min() > self._building.slack:
                return Rect(*box[0].tolist(), *(box[1] - box[0]).tolist())
        places = " and ".join(f"{each} is on {self._floors[each].name}" for each in rule.names)
        raise InputError(
            f"the rule “{rule}” cannot hold while {places}; move one of them, or use Optimise "
            "with the method auto, which chooses the floors"
        )

    def _flows(self, most_stand_ins: int) -> tuple[list[Flow], list[Entrance]]:
        flows, leaving = [], []
        for flow in self._project.resulting_flows:
            ends = flow.source, flow.target
            if all(map(self._is_here, ends)):
                flows.append(Flow(*ends, flow.amount, flow.unit_cost, vehicle=flow.vehicle))
            elif any(map(self._is_here, ends)):
                near, far = ends if self._is_here(flow.source) else ends[::-1]
                if near in self._project.index and (exit_ := self._exit(flow, near, far)):
                    leaving.append((near, flow, exit_))
        size = np.array([self._floor.width, self._floor.height])
        points = exact = np.array([exit_ for *_, exit_ in leaving]).reshape(-1, 2).clip(0, size)
        for cells in GRID_CELLS:
            if len(np.unique(points, axis=0)) > most_stand_ins:
                points = (exact / size * cells).round() / cells * size
        stand_ins: dict[Point, Entrance] = {}
        for (near, flow, _), (x, y) in zip(leaving, points.tolist(), strict=True):
            # The line break keeps the name apart from those that planners type.
            gate = stand_ins.setdefault((x, y), Entrance(f"Way out\n{len(stand_ins)}", x, y))
            flows.append(Flow(near, gate.name, flow.amount, flow.unit_cost, vehicle=flow.vehicle))
        return flows, list(stand_ins.values())

    def _centre(self, name: str) -> Point:
        rect = self._rects.get(name, self._floors[name].rect)
        return self._project.entrance_points.get(name, rect.centre)

    def _exit(self, flow: Flow, near: str, far: str) -> Point | None:
        """Where the flow leaves this floor, in its own coordinates; None if it finds no way."""
        building, floor, other = self._building, self._floor, self._floors[far]
        start, end = self._centre(near), self._centre(far)
        if flow.direct or not self._project.lifts:
            return end[0] - other.x, end[1] - other.y
        measure, points = METRICS[self._project.metric], building.stop_points
        lift_stops = np.array([not isinstance(stop.part, Entrance) for stop in building.stops])
        ours, theirs = (
            np.flatnonzero(lift_stops & (building.stop_floors == building.floors.index(each)))
            for each in (floor, other)
        )
        lengths = building.ways(building.access[flow.vehicle]).distances[np.ix_(ours, theirs)]
        lengths += np.array([measure(*(points[k] - start)) for k in ours])[:, None]
        lengths += np.array([measure(*(points[k] - end)) for k in theirs])
        if not np.isfinite(lengths).any():
            return None
        x, y = points[ours[lengths.min(axis=1).argmin()]].tolist()
        return x - floor.x, y - floor.y


def _box(rect: Rect) -> np.ndarray:
    return np.array([[rect.x, rect.y], [rect.right, rect.top]])
