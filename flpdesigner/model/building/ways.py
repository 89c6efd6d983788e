"""The building's own ways: its stops, and the doorways, lifts and corridors between them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import graphs
from flpdesigner.model.building.corridors import Tracks
from flpdesigner.model.building.parts import Doorway, Floor, Lift
from flpdesigner.model.geometry import Point
from flpdesigner.model.transport import Entrance


class BuildingStop(NamedTuple):
    """A point where trips join the building's ways: an entrance, a lift's stop, a doorway's face.

    It joins an aisle or a department on whose edge it lies, half of `need` from the corners.
    An entrance joins no department.
    """

    point: Point
    need: float
    floor: int
    part: Entrance | Lift | Doorway


class Ways:
    """The graph that is open to one class of vehicles. Its first nodes are the building's stops."""

    def __init__(
        self,
        stops: Sequence[BuildingStop],
        is_open: NDArray[np.bool_],
        points: NDArray[np.float64],
        edges: NDArray[np.int64],
        lengths: NDArray[np.float64],
    ) -> None:
        self.stops, self.is_open, self.points = stops, is_open, points
        closed = np.zeros(len(points), bool)
        closed[: len(stops)] = ~is_open
        kept = ~closed[edges].any(axis=1)
        self.edges, self.lengths = edges[kept], lengths[kept]  # Each is passed both ways.
        self._rows: dict[int, NDArray[np.float64]] = {}
        self._predecessors: dict[int, list[int]] = {}

    @cached_property
    def graph(self) -> Any:
        return graphs.two_way_graph_of(len(self.points), self.edges, self.lengths)

    @cached_property
    def distances(self) -> NDArray[np.float64]:
        """Between all stops. It is infinite without a way, and from a closed stop to itself."""
        numbers = np.arange(len(self.stops))
        table = self.between(numbers, numbers)
        table[~self.is_open] = np.inf
        return table

    def between(
        self, sources: NDArray[np.int64], targets: NDArray[np.int64]
    ) -> NDArray[np.float64]:
        """The distances from some stops to others. Each source is searched from only once."""
        if new := [stop for stop in dict.fromkeys(sources.tolist()) if stop not in self._rows]:
            found = graphs.distances(self.graph, np.array(new), np.arange(len(self.stops)))
            self._rows.update(zip(new, found, strict=True))
        rows = [self._rows[stop][targets] for stop in sources.tolist()]
        return np.array(rows, float).reshape(len(sources), len(targets))

    def predecessors(self, stop: int) -> list[int]:
        """The node before each one on its shortest way from the stop."""
        if stop not in self._predecessors:
            self._predecessors[stop] = graphs.predecessors(self.graph, stop)
        return self._predecessors[stop]


Link = tuple[int, int, float]  # Two stops, and the length of the way between them.


def passages(stops: Sequence[BuildingStop], floors: Sequence[Floor]) -> Iterator[Link]:
    """The way through each doorway, each ride in a lift, and the step between stops on one spot."""
    by_part: dict[Lift | Doorway, list[int]] = {}
    for number, stop in enumerate(stops):
        if not isinstance(stop.part, Entrance):
            by_part.setdefault(stop.part, []).append(number)
    on_spot: dict[Point, list[int]] = {}
    for numbers in by_part.values():
        for number in numbers:
            on_spot.setdefault(stops[number].point, []).append(number)
        for i, j in combinations(numbers, 2):
            a, b = stops[i], stops[j]
            if isinstance(a.part, Lift):
                yield i, j, a.part.ride(floors[a.floor], floors[b.floor])
            else:
                yield i, j, abs(a.point[0] - b.point[0]) + abs(a.point[1] - b.point[1])
    for numbers in on_spot.values():
        yield from ((i, j, 0.0) for i, j in combinations(numbers, 2))


def corridor_links(tracks: Tracks) -> NDArray[np.float64]:
    """The tracks as links, with their nodes numbered after the stops."""
    count, (starts, ends) = len(tracks.nodes), tracks.edges.T
    lengths = np.abs(tracks.points[starts] - tracks.points[ends]).sum(axis=1)
    joined = np.flatnonzero(tracks.nodes >= 0)
    joints = np.column_stack([joined, count + tracks.nodes[joined], np.zeros(len(joined))])
    return np.vstack([np.column_stack([count + tracks.edges, lengths]), joints])
