"""What a layout means in practice: routes, traffic, floor, and each vehicle's hours and money."""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flpdesigner.model.cost import FlowCost, flow_costs
from flpdesigner.model.floor_use import FloorSplit, floor_split, union_of, wasted_floor
from flpdesigner.model.geometry import TOLERANCE, Layout, Point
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
        """Of all floors together. None in row mode."""
        columns = zip(*self.by_floor.values(), strict=True)
        return FloorSplit(*map(math.fsum, columns)) if self.by_floor else None

    @cached_property
    def by_floor(self) -> dict[str, FloorSplit]:
        """A plain hall has one floor, and rows have none."""
        if (first := self._first_alike) is not self:
            return first.by_floor
        floors = () if self.project.rows else self.project.building.floors
        return {floor.name: floor_split(self.project, self.layout, floor) for floor in floors}

    @cached_property
    def waste_by_floor(self) -> dict[str, float]:
        """The part of each floor's spare area that cannot be used later. Empty without aisles."""
        if self.project.aisles is None:
            return {}
        if (first := self._first_alike) is not self:
            return first.waste_by_floor
        wasted = wasted_floor(self.project, self.layout)
        areas = ((f, (wasted & union_of([f.rect])).area) for f in self.project.building.floors)
        return {f.name: area if area > TOLERANCE * f.rect.area else 0.0 for f, area in areas}

    @property
    def _first_alike(self) -> "Figures":
        """Recent figures with the same areas. They are slow, and most edits leave them alone."""
        site = self.project.building, self.project.aisles, self.project.rows
        for other in tuple(_recent):
            if other.layout is self.layout and site == (
                other.project.building,
                other.project.aisles,
                other.project.rows,
            ):
                return other
        _recent.append(self)
        return self

    @property
    def waste(self) -> float | None:
        return math.fsum(self.waste_by_floor.values()) if self.waste_by_floor else None

    @property
    def waste_share(self) -> float | None:
        """Of the floor that obstacles leave free."""
        return self.waste and self.waste / self.project.building.free_floor.area


_recent: deque[Figures] = deque(maxlen=2)


def _distance(items: Iterable[FlowCost]) -> float:
    return math.fsum(item.flow.amount * item.distance for item in items)


def _effort(vehicle: Vehicle, items: list[FlowCost]) -> Effort:
    trips, distance = math.fsum(item.flow.amount for item in items), _distance(items)
    hours = (distance / vehicle.speed + trips * vehicle.handling) / SECONDS_AN_HOUR
    return Effort(trips, distance, hours, hours * vehicle.cost_per_hour)
