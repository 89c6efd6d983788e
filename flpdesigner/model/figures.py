"""What a layout means in practice: routes, traffic, floor, and each vehicle's hours and money."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import shapely

from flpdesigner.model.cost import FlowCost, flow_costs
from flpdesigner.model.geometry import TOLERANCE, Layout, Point, Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.transport import SECONDS_AN_HOUR, Vehicle
from flpdesigner.model.travel.paths import Path
from flpdesigner.model.travel.routes import routes_of
from flpdesigner.model.travel.traffic import Passage, Stretch, passages, paths, stretches


class Effort(NamedTuple):
    """In one period. Hours and money include the handling."""

    trips: float
    distance: float
    hours: float
    money: float


class FloorSplit(NamedTuple):
    """Areas that add up to the floor inside the outer walls."""

    departments: float
    aisles: float
    occupied: float
    spare: float


@dataclass(frozen=True)
class Figures:
    """Each is worked out when first asked for. A flow with no route counts as a direct one."""

    project: Project
    layout: Layout

    @cached_property
    def flows(self) -> list[FlowCost]:
        return flow_costs(self.project, self.layout)

    @cached_property
    def cost(self) -> float:
        return math.fsum(item.cost for item in self.flows)

    @cached_property
    def no_route(self) -> list[Flow]:
        return [item.flow for item in self.flows if item.no_route]

    @cached_property
    def routed(self) -> list[FlowCost]:
        """The flows that should go along aisles."""
        return [item for item in self.flows if self.project.is_routed(item.flow)]

    @cached_property
    def unplaced(self) -> list[str]:
        return [name for name in self.project.names if name not in self.layout]

    def route(self, flow: Flow) -> tuple[Point, ...]:
        """Its corners from centre to centre; none unless it goes along aisles."""
        routes = routes_of(self.project, self.layout)
        return self.path(flow).points if routes and routes.carries(flow) else ()

    def path(self, flow: Flow) -> Path:
        """Its lines on each floor, and the doorways and lifts that it passes."""
        return next(paths(self.project, self.layout, [flow]))

    @cached_property
    def passages(self) -> list[Passage]:
        return passages(self.project, self.layout)

    @cached_property
    def stretches(self) -> list[Stretch]:
        return stretches(self.project, self.layout)

    @cached_property
    def vehicles(self) -> dict[str, Effort]:
        """Of each vehicle that some flow uses."""
        loads: dict[str | None, list[FlowCost]] = {}
        for item in self.flows:
            loads.setdefault(item.flow.vehicle, []).append(item)
        return {v.name: _effort(v, loads[v.name]) for v in self.project.vehicles if v.name in loads}

    @cached_property
    def all_vehicles(self) -> Effort | None:
        columns = zip(*self.vehicles.values(), strict=True)
        return Effort(*map(math.fsum, columns)) if self.vehicles else None

    @property
    def travel(self) -> float | None:
        """How far the vehicles go; without any, the flows along aisles, if amounts are trips."""
        if self.all_vehicles:
            return self.all_vehicles.distance
        return _distance(self.routed) if self.routed else None

    @cached_property
    def floor(self) -> FloorSplit | None:
        """None in row mode. Where things overlap, the floor is counted once."""
        project, size = self.project, self.project.facility
        if project.rows or size is None:
            return None
        outside = _union(region.rect for region in project.occupied if region.kind == "outside")
        areas, rest = [], shapely.box(0, 0, size.width, size.height) - outside
        for rects in (
            self.layout.values(),
            [aisle.rect for aisle in project.aisles_of(self.layout)],
            [region.rect for region in project.occupied],
        ):
            shape = _union(rects)
            areas.append((rest & shape).area)
            rest -= shape
        noise = TOLERANCE * size.width * size.height
        return FloorSplit(*(area if area > noise else 0.0 for area in (*areas, rest.area)))


def _distance(items: Iterable[FlowCost]) -> float:
    return math.fsum(item.flow.amount * item.distance for item in items)


def _effort(vehicle: Vehicle, items: list[FlowCost]) -> Effort:
    trips, distance = math.fsum(item.flow.amount for item in items), _distance(items)
    hours = (distance / vehicle.speed + trips * vehicle.handling) / SECONDS_AN_HOUR
    return Effort(trips, distance, hours, hours * vehicle.cost_per_hour)


def _union(rects: Iterable[Rect]) -> shapely.Geometry:
    return shapely.union_all([shapely.box(r.x, r.y, r.right, r.top) for r in rects])
