"""The aisles' centre lines and the building's ways as one graph, and the shortest trips on it."""

import math
from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import graphs
from flpdesigner.model.building.obstacles import boxes_of, near_pairs
from flpdesigner.model.building.ways import BuildingStop
from flpdesigner.model.geometry import Aisle, Layout, Point, Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.distances import place_distances
from flpdesigner.model.travel.doors import DoorFinder, PlacedDoor
from flpdesigner.model.travel.paths import Path, path_along


class Waypoint(NamedTuple):
    """A point on one aisle's centre line."""

    aisle: int
    place: float  # Along that aisle.


class Trip(NamedTuple):
    leaving: PlacedDoor
    steps: list[Waypoint | BuildingStop | Point]  # Every door, junction and stop on the way.
    arriving: PlacedDoor


class Piece(NamedTuple):
    """A part of the network that hangs together, and the places that have a door on it."""

    aisles: list[Aisle]
    places: set[str]


class Routes:
    """The shortest trips of one layout, for each vehicle.

    The graph's nodes are each place's start, each place's end (so that no trip can pass through a
    place), the nodes of the building's ways, and the waypoints.
    """

    def __init__(self, project: Project, layout: Mapping[str, Rect]) -> None:
        self.aisles = project.aisles_of(layout)
        self._building, self._slack = project.building, project.slack
        served = (d.name for d in project.departments if d.doors != () and d.name in layout)
        rects = {name: layout[name] for name in served}
        self._finder = DoorFinder(project, self.aisles)
        self.doors = [*self._finder.of_entrances(), *self._finder.of_departments(rects)]
        self._centres = dict(project.entrance_points) | {n: r.centre for n, r in rects.items()}
        self.numbers = {name: number for number, name in enumerate(self._centres)}
        self._first_stop = 2 * len(self.numbers)
        self._first_waypoint = self._first_stop + len(self._building.ways().points)
        self._nodes: dict[Waypoint, int] = {}
        self._lengths: dict[tuple[int, int], float] = {}
        self._door_of: dict[tuple[int, int], PlacedDoor] = {}
        self._graphs: dict[int, Any] = {}  # These three are by the vehicles' class of access.
        self._tables: dict[int, NDArray[np.float64]] = {}
        self._predecessors: dict[tuple[int, int], list[int]] = {}
        self._add_doors()
        self._add_landings(len(project.entrances))
        self._add_centre_lines()

    def carries(self, flow: Flow) -> bool:
        """Whether the flow must go along the aisles."""
        return not flow.direct and flow.source in self.numbers and flow.target in self.numbers

    def distance(self, source: str, target: str, vehicle: str | None = None) -> float:
        """Infinite where there is no route."""
        table = self.distances(self._building.access[vehicle])
        return float(table[self.numbers[source], self.numbers[target]])

    def distances(self, access: int = 0) -> NDArray[np.float64]:
        """From each place to each, by their `numbers`, for one class of vehicles."""
        if access not in self._tables:
            own, ways = self._own_edges(access), self._building.ways(access)
            self._tables[access] = place_distances(len(self.numbers), self._size, *own, ways)
        return self._tables[access]

    def trip(self, source: str, target: str, vehicle: str | None = None) -> Trip | None:
        if source == target or math.isinf(self.distance(source, target, vehicle)):
            return None
        access, start = key = self._building.access[vehicle], self.numbers[source]
        if key not in self._predecessors:
            self._predecessors[key] = graphs.predecessors(self._graph(access), start)
        nodes = graphs.path_to(self._predecessors[key], len(self.numbers) + self.numbers[target])
        steps = [self._steps[node - self._first_stop] for node in nodes[1:-1]]
        return Trip(self._door_of[start, nodes[1]], steps, self._door_of[nodes[-2], nodes[-1]])

    def path(
        self, source: str, target: str, vehicle: str | None = None, doors_only: bool = False
    ) -> Path:
        """The route from centre to centre, or from door to door; empty where there is none."""
        if not (trip := self.trip(source, target, vehicle)):
            return Path()
        way_out, way_in = (self._way_to(door, doors_only) for door in (trip.leaving, trip.arriving))
        middle = (self.point_of(s) if isinstance(s, Waypoint) else s for s in trip.steps)
        return path_along([*way_out, *middle, *way_in[::-1]], self._slack)

    def points(self, source: str, target: str, vehicle: str | None = None) -> tuple[Point, ...]:
        """The corners of the route from centre to centre, on all its floors."""
        return self.path(source, target, vehicle).points

    def point_of(self, waypoint: Waypoint) -> Point:
        return self.aisles[waypoint.aisle].point_at(waypoint.place)

    @cached_property
    def pieces(self) -> list[Piece]:
        """The parts of the network that hold an aisle or a door, the main one first."""
        edges = self._edges(0)[0]
        labels = graphs.components(self._size, edges[edges.min(axis=1) >= self._first_stop])
        pieces: dict[int, Piece] = {}
        sizes: Counter[int] = Counter()
        for number, aisle in enumerate(self.aisles):
            label = labels[self._nodes[Waypoint(number, aisle.ends[0])]]
            pieces.setdefault(label, Piece([], set())).aisles.append(aisle)
            sizes[label] += 1
        for step, door in self._door_of.items():
            label = labels[max(step)]
            pieces.setdefault(label, Piece([], set())).places.add(door.name)
            sizes[label] += door.stop is not None
        # A piece that serves every place is the main one, unless another holds an aisle.
        whole = [k for k, piece in pieces.items() if len(piece.places) == len(self.numbers)]
        with_aisles = [k for k, piece in pieces.items() if piece.aisles]
        sizes.update({k: len(self.doors) * 2 for k in whole if with_aisles in ([], [k])})
        return [pieces[label] for label, _ in sizes.most_common()]

    def _way_to(self, door: PlacedDoor, doors_only: bool) -> list[Point]:
        """From the centre, square through the door."""
        centre, point = self._centres[door.name], door.point
        bend = (point[0], centre[1]) if door.side in ("south", "north") else (centre[0], point[1])
        return [point] if doors_only else [centre, bend, point]

    def _node(self, waypoint: Waypoint) -> int:
        return self._nodes.setdefault(waypoint, self._size)

    @property
    def _size(self) -> int:
        return self._first_waypoint + len(self._nodes)

    def _onto_aisle(self, point: Point, number: int) -> tuple[int, float]:
        """The node before a point on an aisle's edge, and how far that is."""
        aisle = self.aisles[number]
        node = self._node(Waypoint(number, point[aisle.axis]))
        return node, abs(point[1 - aisle.axis] - aisle.line)

    def _add_doors(self) -> None:
        for door in self.doors:
            start, centre = self.numbers[door.name], self._centres[door.name]
            inside = abs(door.point[0] - centre[0]) + abs(door.point[1] - centre[1])
            exits = [self._onto_aisle(door.point, number) for number in door.aisles]
            exits += [] if door.stop is None else [(self._first_stop + door.stop, 0.0)]
            for node, outside in exits:
                length = inside + outside
                steps = {"out": (start, node), "in": (node, len(self.numbers) + start)}
                for use, step in steps.items():
                    if door.use in (use, "both") and length < self._lengths.get(step, math.inf):
                        self._lengths[step], self._door_of[step] = length, door

    def _add_landings(self, entrances: int) -> None:
        """Join doorways and lifts to the aisles before them. No trip passes through an entrance."""
        stops = self._building.stops[entrances:] if self.aisles else ()
        found = self._finder.aisles_at([s.point for s in stops], [s.need for s in stops])
        for i, (stop, aisles) in enumerate(zip(stops, found, strict=True), entrances):
            for number in aisles:
                self._join(self._first_stop + i, *self._onto_aisle(stop.point, number))

    def _add_centre_lines(self) -> None:
        links = [(*joint, 0.0) for joint in joints(self.aisles, self._slack)]
        waypoints = {*self._nodes, *(waypoint for link in links for waypoint in link[:2])}
        waypoints |= {Waypoint(k, end) for k, aisle in enumerate(self.aisles) for end in aisle.ends}
        links += [(a, b, b.place - a.place) for a, b in pairwise(sorted(waypoints)) if a[0] == b[0]]
        for a, b, length in links:
            self._join(self._node(a), self._node(b), length)

    def _join(self, i: int, j: int, length: float) -> None:
        self._lengths[i, j] = self._lengths[j, i] = length

    @cached_property
    def _steps(self) -> list[Waypoint | BuildingStop | Point]:
        """What each node is, from the first stop on."""
        stops = self._building.stops
        bends = [(x, y) for x, y in self._building.ways().points[len(stops) :].tolist()]
        return [*stops, *bends, *self._nodes]

    def _own_edges(self, access: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Those of the doors, landings and aisles that are open, and their lengths."""
        ways, first = self._building.ways(access), self._first_stop
        edges = np.array(list(self._lengths), np.int64).reshape(-1, 2)
        is_open = np.ones(self._size, bool)
        is_open[first : first + len(ways.is_open)] = ways.is_open
        kept = is_open[edges].all(axis=1)
        return edges[kept], np.array(list(self._lengths.values()), float)[kept]

    def _edges(self, access: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        ways, (edges, lengths) = self._building.ways(access), self._own_edges(access)
        links = self._first_stop + ways.edges
        return np.vstack([edges, links, links[:, ::-1]]), np.r_[lengths, ways.lengths, ways.lengths]

    def _graph(self, access: int) -> Any:
        if access not in self._graphs:
            self._graphs[access] = graphs.graph_of(self._size, *self._edges(access))
        return self._graphs[access]


_recent: deque[tuple[Project, Layout, Routes]] = deque(maxlen=12)  # A list of alternatives.


def routes_of(project: Project, layout: Mapping[str, Rect]) -> Routes | None:
    """None without aisles. Cost, checker and drawing all ask, so the last few answers are kept."""
    if project.aisles is None:
        return None
    for known_project, known_layout, routes in tuple(_recent):
        if known_layout is layout and (known_project is project or _alike(known_project, project)):
            return routes
    routes = Routes(project, layout)
    if isinstance(layout, Layout):
        _recent.append((project, layout, routes))
    return routes


def _alike(a: Project, b: Project) -> bool:
    """Whether their routes are the same. A drag's solver and its picture differ in their pins."""
    doors_a, doors_b = ([(d.name, d.doors) for d in each.departments] for each in (a, b))
    return (a.aisles, a.building.parts, doors_a) == (b.aisles, b.building.parts, doors_b)


def joints(aisles: Sequence[Aisle], slack: float) -> Iterator[tuple[Waypoint, Waypoint]]:
    """Where two aisles each cross the whole width of the other, or meet on one centre line."""
    spans = [(aisle.axis, aisle.line, aisle.breadth / 2, *aisle.ends) for aisle in aisles]
    boxes = boxes_of(aisle.rect for aisle in aisles)
    for i, j in near_pairs(boxes, boxes, slack):
        if i >= j:
            continue
        axis, line, half, start, end = spans[i]
        axis_j, line_j, half_j, start_j, end_j = spans[j]
        if axis != axis_j:
            room = min(line_j - start, end - line_j) - half_j
            if min(room, min(line - start_j, end_j - line) - half) >= -slack:
                yield Waypoint(i, line_j), Waypoint(j, line)
        elif abs(line - line_j) <= slack and max(start, start_j) <= min(end, end_j) + slack:
            for place in (max(start, start_j), min(end, end_j)):
                yield Waypoint(i, place), Waypoint(j, place)
