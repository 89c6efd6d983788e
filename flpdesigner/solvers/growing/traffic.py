"""Keeps the doors and junctions of an arrangement open, and prices the trips through them."""

import math
from collections.abc import Iterator
from itertools import pairwise

from flpdesigner.model import Flow
from flpdesigner.model.building.ways import BuildingStop
from flpdesigner.model.geometry import Point
from flpdesigner.model.transport import SIDES
from flpdesigner.model.travel.direct import DirectTrips
from flpdesigner.model.travel.doors import DoorFinder, PlacedDoor
from flpdesigner.model.travel.faults import DOOR_DEPTH
from flpdesigner.model.travel.routes import Routes, Trip, Waypoint, joints, routes_of
from flpdesigner.solvers.growing.arrangement import Arrangement
from flpdesigner.solvers.growing.program import Box, Coordinate, Extent, fixed_box

Spot = tuple[Coordinate, Coordinate]


class Traffic:
    """The trips in the program, each on its present route, which the true cost can only beat."""

    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement, self._program = arrangement, arrangement.program
        self._project = project = arrangement.project
        self._width = project.aisles.width if project.aisles else 0
        self._doors: dict[PlacedDoor, Spot] = {}
        self._centres = {name: _fixed(point) for name, point in project.entrance_points.items()}
        self._centres |= {n: (x.middle, y.middle) for n, (x, y) in arrangement.departments.items()}

    def add(self, price: float) -> None:
        """Add the limits and prices to the program, in which a unit of cost is worth `price`."""
        project, layout = self._project, self._arrangement.layout
        routes, direct = routes_of(project, layout), DirectTrips(project, layout)
        for flow, weight in zip(project.resulting_flows, project.flow_table.weights, strict=True):
            if not (routes and routes.carries(flow)):
                self._price_direct(flow, direct, price * weight)
            elif trip := routes.trip(flow.source, flow.target, flow.vehicle):
                self._price_trip(routes, trip, price * weight)
        if routes:
            self._keep_network(routes)

    def _price_trip(self, routes: Routes, trip: Trip, price: float) -> None:
        start, end = (
            (self._centres[door.name], self._door(door)) for door in (trip.leaving, trip.arriving)
        )
        courses = [[spot[axis] for spot in start] for axis in range(2)]
        for step in trip.steps:
            if isinstance(step, Waypoint):
                across = 1 - routes.aisles[step.aisle].axis
                courses[across].append(self._arrangement.aisles[step.aisle][across].middle)
            else:
                for axis, value in enumerate(
                    step.point if isinstance(step, BuildingStop) else step
                ):
                    courses[axis].append(Coordinate(value))
        for axis, course in enumerate(courses):
            for a, b in pairwise([*course, end[1][axis], end[0][axis]]):
                self._program.pay_for_distance(a, b, price)

    def _price_direct(self, flow: Flow, direct: DirectTrips, price: float) -> None:
        start, end = self._centres[flow.source], self._centres[flow.target]
        runs, legs = direct.path(flow).runs, [(start, end)]
        if len(runs[0]) == 1 == len(runs[-1]) and len(runs) > 1:
            here, there = (self._project.building.floor_at(run[0]) for run in (runs[0], runs[-1]))
            legs = [(start, (end[0].plus(here.x - there.x), end[1].plus(here.y - there.y)))]
        elif len(runs) > 1:
            legs = [(start, _fixed(runs[0][-1])), (_fixed(runs[-1][0]), end)]
        for a, b in legs:
            steps = [abs(p.value - q.value) for p, q in zip(a, b, strict=True)]
            slopes = [step / (math.hypot(*steps) or 1) for step in steps]
            shares = {"rectilinear": [1.0, 1.0], "horizontal": [1.0, 0.0], "euclidean": slopes}
            for p, q, share in zip(a, b, shares[self._project.metric], strict=True):
                self._program.pay_for_distance(p, q, price * share)

    def _keep_network(self, routes: Routes) -> None:
        project, boxes = self._project, self._arrangement.aisles
        served = {door.name for door in self._doors}
        for door in routes.doors:
            listed = door.side is None or project.department(door.name).doors
            if listed or door.name not in served:
                served |= {door.name} if door.aisles else set()  # A doorway may lead nowhere.
                self._door(door)
        stops = project.building.stops[len(project.entrances) :]
        finder = DoorFinder(project, routes.aisles)
        found = finder.aisles_at([stop.point for stop in stops], [stop.need for stop in stops])
        for stop, aisles in zip(stops, found, strict=True):
            for number in aisles:
                self._keep_on_edge(_fixed(stop.point), boxes[number], stop.need)
        for i, j in {(a.aisle, b.aisle): 0 for a, b in joints(routes.aisles, project.slack)}:
            axis, crossing = routes.aisles[i].axis, routes.aisles[i].axis != routes.aisles[j].axis
            if crossing:
                self._keep_within(boxes[j][axis], boxes[i][axis])
                self._keep_within(boxes[i][1 - axis], boxes[j][1 - axis])
            else:
                self._program.keep_level(boxes[i][1 - axis].middle, boxes[j][1 - axis].middle)
                self._program.keep_before(boxes[i][axis].low, boxes[j][axis].high)
                self._program.keep_before(boxes[j][axis].low, boxes[i][axis].high)
        self._keep_doors_off_columns()

    def _door(self, door: PlacedDoor) -> Spot:
        """Where the door lies. From the first time that this is asked, it is kept open."""
        if door not in self._doors:
            self._doors[door] = self._kept_door(door)
        return self._doors[door]

    def _kept_door(self, door: PlacedDoor) -> Spot:
        spot, aisles = _fixed(door.point), [self._arrangement.aisles[k] for k in door.aisles]
        box = self._arrangement.departments.get(door.name)
        if box and door.stop is not None:
            self._keep_on_edge(spot, box, self._project.building.stops[door.stop].need)
        elif box and not self._project.department(door.name).doors:
            return self._sliding_door(door, box, aisles[0])
        elif box:
            spot = box[0].at(door.point[0]), box[1].at(door.point[1])
        for aisle in aisles:
            self._keep_on_edge(spot, aisle, self._width)
        return spot

    def _sliding_door(self, door: PlacedDoor, box: Box, aisle: Box) -> Spot:
        side = SIDES.index(door.side or "south")
        along, end = side % 2, side in (1, 2)
        wall = box[1 - along][end]
        self._program.keep_level(wall, aisle[1 - along][not end])
        if box[along].length < self._width:
            place = box[along].middle
            self._keep_within(box[along], aisle[along])
        else:
            place = self._program.coordinate(door.point[along])
            for extent in (box[along], aisle[along]):
                self._keep_within(_around(place, self._width), extent)
        return (wall, place) if along else (place, wall)

    def _keep_on_edge(self, spot: Spot, box: Box, need: float) -> None:
        edges = ((k, edge) for k in range(2) for edge in box[k])
        axis, edge = min(edges, key=lambda each: abs(each[1].value - spot[each[0]].value))
        self._program.keep_level(spot[axis], edge)
        side = box[1 - axis]
        self._keep_within(_around(spot[1 - axis], need), side)
        if side.length < need:  # Such a side must have the spot in its middle.
            self._program.keep_level(spot[1 - axis], side.middle)

    def _keep_within(self, inner: Extent, outer: Extent) -> None:
        self._program.keep_before(outer.low, inner.low)
        self._program.keep_before(inner.high, outer.high)

    def _keep_doors_off_columns(self) -> None:
        if columns := [fixed_box(rect) for rect in self._project.building.columns]:
            self._arrangement.keep_apart(list(self._openings()), columns)

    def _openings(self) -> Iterator[Box]:
        """The floor just inside each door that moves with its department's centre."""
        for door, spot in self._doors.items():
            if door.side and door.stop is None and self._project.department(door.name).area:
                along = SIDES.index(door.side) % 2
                middle = self._arrangement.departments[door.name][along].at(door.point[along])
                sides = (
                    _around(middle, self._width),
                    _around(spot[1 - along], 2 * DOOR_DEPTH * self._width),
                )
                yield (sides[1], sides[0]) if along else sides


def _fixed(point: Point) -> Spot:
    return Coordinate(point[0]), Coordinate(point[1])


def _around(middle: Coordinate, length: float) -> Extent:
    return Extent(middle.plus(-length / 2), middle.plus(length / 2))
