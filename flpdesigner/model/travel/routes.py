"""The aisles' centre lines as a graph, and the shortest trips on it."""

import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from flpdesigner.model.geometry import Aisle, Layout, Point, Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.doors import AisleEdges, PlacedDoor

SOURCES_AT_ONCE = 64  # Bounds the memory that distances to every node take.


class Waypoint(NamedTuple):
    """A point on one aisle's centre line."""

    aisle: int
    place: float  # Along that aisle.


class Trip(NamedTuple):
    leaving: PlacedDoor
    waypoints: list[Waypoint]  # Every door and junction on the way.
    arriving: PlacedDoor

    @property
    def stops(self) -> list[Waypoint]:
        return self.waypoints


class Routes:
    """The graph's first nodes are each place's start and end, which no trip can pass through."""

    def __init__(self, project: Project, layout: Mapping[str, Rect]) -> None:
        assert project.aisles is not None
        self.aisles = project.aisles_of(layout)
        self._slack = project.slack
        edges = AisleEdges(self.aisles, project.aisles.width, self._slack)
        served = [d for d in project.departments if d.doors != () and d.name in layout]
        self.doors = [edges.of_entrance(entrance) for entrance in project.entrances]
        self.doors += [way for d in served for way in edges.of_department(d, layout[d.name])]
        self.doorways = self.doors
        self._centres = {
            **project.entrance_points,
            **{d.name: layout[d.name].centre for d in served},
        }
        self._numbers = {name: number for number, name in enumerate(self._centres)}
        self._nodes: dict[Waypoint, int] = {}
        self._lengths: dict[tuple[int, int], float] = {}
        self._door_of: dict[tuple[int, int], PlacedDoor] = {}
        self._predecessors: dict[int, list[int]] = {}
        self._add_doors()
        self._add_centre_lines()

    def carries(self, flow: Flow) -> bool:
        """Whether the flow must go along the aisles."""
        return not flow.direct and flow.source in self._numbers and flow.target in self._numbers

    def distance(self, source: str, target: str) -> float:
        """Infinite where there is no route."""
        if source == target:
            return 0.0
        return self._distances[self._numbers[source]][self._numbers[target]]

    def trip(self, source: str, target: str) -> Trip | None:
        if source == target or math.isinf(self.distance(source, target)):
            return None
        start, nodes = self._numbers[source], [len(self._numbers) + self._numbers[target]]
        if start not in self._predecessors:
            found = _csgraph().dijkstra(self._graph, indices=start, return_predecessors=True)
            self._predecessors[start] = found[1].tolist()
        while nodes[-1] != start:
            nodes.append(self._predecessors[start][nodes[-1]])
        return Trip(
            self._door_of[start, nodes[-2]],
            [self._waypoints[node] for node in nodes[-2:0:-1]],
            self._door_of[nodes[1], nodes[0]],
        )

    def points(self, source: str, target: str) -> tuple[Point, ...]:
        """The corners of the route from centre to centre; none where there is no route."""
        if not (trip := self.trip(source, target)):
            return ()
        middle = [self.point_of(waypoint) for waypoint in trip.waypoints]
        way_in = self._way_to(trip.arriving, middle[-1])[::-1]
        return _corners([*self._way_to(trip.leaving, middle[0]), *middle, *way_in], self._slack)

    def point_of(self, waypoint: Waypoint) -> Point:
        return self.aisles[waypoint.aisle].point_at(waypoint.place)

    @cached_property
    def pieces(self) -> list[list[Aisle]]:
        """The aisles in groups that hang together, the largest first."""
        first = 2 * len(self._numbers)
        labels = _csgraph().connected_components(self._graph[first:, first:], directed=False)[1]
        groups: dict[int, list[Aisle]] = {}
        for number, aisle in enumerate(self.aisles):
            node = self._nodes[Waypoint(number, aisle.ends[0])]
            groups.setdefault(labels[node - first], []).append(aisle)
        return sorted(groups.values(), key=len, reverse=True)

    def _way_to(self, way: PlacedDoor, end: Point) -> list[Point]:
        """From the centre, square through the door, to the aisle's centre line."""
        centre, door = self._centres[way.name], way.point
        upright = way.side in ("south", "north")
        return [centre, (door[0], centre[1]) if upright else (centre[0], door[1]), door, end]

    def _node(self, waypoint: Waypoint) -> int:
        return self._nodes.setdefault(waypoint, 2 * len(self._numbers) + len(self._nodes))

    def _add_doors(self) -> None:
        for way in self.doors:
            start, centre = self._numbers[way.name], self._centres[way.name]
            inside = abs(way.point[0] - centre[0]) + abs(way.point[1] - centre[1])
            for number in way.aisles:
                aisle = self.aisles[number]
                node = self._node(Waypoint(number, way.point[aisle.axis]))
                length = inside + abs(way.point[1 - aisle.axis] - aisle.line)
                steps = {"out": (start, node), "in": (node, len(self._numbers) + start)}
                for use, step in steps.items():
                    if way.use in (use, "both") and length < self._lengths.get(step, math.inf):
                        self._lengths[step], self._door_of[step] = length, way

    def _add_centre_lines(self) -> None:
        links = [(*joint, 0.0) for joint in joints(self.aisles, self._slack)]
        waypoints = {*self._nodes, *(waypoint for link in links for waypoint in link[:2])}
        waypoints |= {Waypoint(k, end) for k, aisle in enumerate(self.aisles) for end in aisle.ends}
        links += [(a, b, b.place - a.place) for a, b in pairwise(sorted(waypoints)) if a[0] == b[0]]
        for a, b, length in links:
            i, j = self._node(a), self._node(b)
            self._lengths[i, j] = self._lengths[j, i] = length

    @cached_property
    def _waypoints(self) -> dict[int, Waypoint]:
        return {node: waypoint for waypoint, node in self._nodes.items()}

    @cached_property
    def _graph(self) -> Any:
        from scipy.sparse import csr_array

        size = 2 * len(self._numbers) + len(self._nodes)
        ends = np.array(list(self._lengths), dtype=np.int32).reshape(-1, 2).T
        # A stored zero is an edge of no length.
        return csr_array((list(self._lengths.values()), tuple(ends)), (size, size), dtype=float)

    @cached_property
    def _distances(self) -> list[list[float]]:
        count, rows = len(self._numbers), []
        for first in range(0, count, SOURCES_AT_ONCE):
            sources = np.arange(first, min(first + SOURCES_AT_ONCE, count))
            rows += _csgraph().dijkstra(self._graph, indices=sources)[:, count : 2 * count].tolist()
        return rows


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
    """As far as routes go. A drag's solver and its picture differ in their pins."""
    doors_a, doors_b = ([(d.name, d.doors) for d in each.departments] for each in (a, b))
    return (a.aisles, a.entrances, a.facility, doors_a) == (
        b.aisles,
        b.entrances,
        b.facility,
        doors_b,
    )


def joints(aisles: Sequence[Aisle], slack: float) -> Iterator[tuple[Waypoint, Waypoint]]:
    """Where two aisles each cross the whole width of the other, or meet on one centre line."""
    spans = [(aisle.axis, aisle.line, aisle.breadth / 2, *aisle.ends) for aisle in aisles]
    for i, j in combinations(range(len(spans)), 2):
        (axis, line, half, start, end), (axis_j, line_j, half_j, start_j, end_j) = (
            spans[i],
            spans[j],
        )
        if axis != axis_j:
            room = min(line_j - start, end - line_j) - half_j
            if min(room, min(line - start_j, end_j - line) - half) >= -slack:
                yield Waypoint(i, line_j), Waypoint(j, line)
        elif abs(line - line_j) <= slack and max(start, start_j) <= min(end, end_j) + slack:
            for place in (max(start, start_j), min(end, end_j)):
                yield Waypoint(i, place), Waypoint(j, place)


def _corners(points: list[Point], slack: float) -> tuple[Point, ...]:
    kept = points[:1]
    for point in points[1:]:
        if math.dist(point, kept[-1]) <= slack:
            continue
        if len(kept) > 1:
            detour = math.dist(kept[-2], kept[-1]) + math.dist(kept[-1], point)
            if detour <= math.dist(kept[-2], point) * (1 + 1e-12):
                kept.pop()
        kept.append(point)
    return tuple(kept)


def _csgraph() -> Any:
    from scipy.sparse import csgraph  # Slow to import, and only aisles need it.

    return csgraph
