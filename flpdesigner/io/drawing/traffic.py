"""Traffic as bands along the aisles, wider where there are more trips."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.io.drawing.corridors import centred
from flpdesigner.io.drawing.shapes import Group, Lines, Pen
from flpdesigner.io.figures.numbers import format_number
from flpdesigner.model import Flow, Layout, Project
from flpdesigner.model.building.building import Building
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.routes import Routes, routes_of

THINNEST = 1.5  # Pixels.
WIDEST = 16.0
ARROW_WIDTH, ARROW_PITCH = 5.0, 50.0  # A narrower band has no room for arrows.
MOST_ARROWS = 40  # On one band, however far the view is zoomed in.
AISLE_SHARE = 0.4  # The busiest band leaves the edges of the narrowest aisle in sight.


class Band(NamedTuple):
    start: Point
    end: Point
    trips: float
    onwards: float  # The trips that go from `start` to `end`.
    all_flows: Sequence[Flow]
    own: NDArray[np.int64]  # The numbers of those that pass here.

    @property
    def flows(self) -> list[Flow]:
        return [self.all_flows[number] for number in self.own.tolist()]


@dataclass(frozen=True)
class Bands:
    bands: Sequence[Band] = ()  # The quietest first.
    breadth: float = 1  # Of the narrowest aisle.
    doors: frozenset[Point] = frozenset()  # Where trips start and end.
    riding: Mapping[Point, float] = field(default_factory=dict)  # Trips that board or leave a lift.

    def width(self, trips: float, zoom: float) -> float:
        """In pixels. It grows with the square root of the trips, as a flow line does."""
        widest = max(THINNEST, min(WIDEST, AISLE_SHARE * self.breadth * zoom))
        return THINNEST + (widest - THINNEST) * math.sqrt(trips / self.bands[-1].trips)

    def groups(
        self, colour: str, arrow_colour: str, zoom: float, shows: Callable[[Point], bool]
    ) -> list[Group]:
        """Round ends and arrows tell the bands from walls."""
        groups, arrows = [], []
        for band in (band for band in self.bands if shows(band.start)):
            width = self.width(band.trips, zoom)
            line = Lines([self._centre_line(band, width / zoom)], Pen(colour, width, rounded=True))
            groups.append(Group(trips_words(band.trips), [line]))
            arrows += _arrows(band, width, 1 / zoom, arrow_colour)
        return groups + [Group("Directions", arrows)] * bool(arrows)

    def _centre_line(self, band: Band, width: float) -> list[Point]:
        """It stops short of a door, so that its round end does not reach through."""
        start, end = complex(*band.start), complex(*band.end)
        step = (end - start) * min(0.49, width / 2 / abs(end - start))
        start, end = (
            start + step * (band.start in self.doors),
            end - step * (band.end in self.doors),
        )
        return [(start.real, start.imag), (end.real, end.imag)]


def arrow(at: Point, heading: Point, width: float, pixel: float, colour: str) -> Lines:
    """A chevron for a band that is `width` pixels wide."""
    (x, y), (dx, dy), half = at, heading, 0.3 * width * pixel
    corners = ((-0.5, 1), (0.5, 0), (-0.5, -1))
    path = [
        (x + half * (on * dx - aside * dy), y + half * (on * dy + aside * dx))
        for on, aside in corners
    ]
    return Lines([path], Pen(colour, 1.2))


def _arrows(band: Band, width: float, pixel: float, colour: str) -> list[Lines]:
    """They point the way that most of the trips go."""
    (x, y), length = band.start, math.dist(band.start, band.end)
    if width < ARROW_WIDTH or length < 2.5 * width * pixel:
        return []
    dx, dy = (band.end[0] - x) / length, (band.end[1] - y) / length
    count = max(1, min(MOST_ARROWS, int(length / pixel / ARROW_PITCH)))
    spots = ((k + 0.5) * length / count for k in range(count))
    ways = [1] * (band.onwards >= 0.4 * band.trips) + [-1] * (band.onwards <= 0.6 * band.trips)
    apart = 0.35 * width * pixel * (len(ways) - 1)
    return [
        arrow(
            (x + (at + way * apart) * dx, y + (at + way * apart) * dy),
            (way * dx, way * dy),
            width,
            pixel,
            colour,
        )
        for at in spots
        for way in ways
    ]


def trips_words(trips: float) -> str:
    return f"{format_number(trips, 3)} trip{'s' * (trips != 1)}"


def find_bands(project: Project, layout: Layout) -> Bands:
    """The routes laid over each other, from door to door."""
    if not (project.aisles and (routes := routes_of(project, layout))):
        return Bands()
    flows = [flow for flow in project.resulting_flows if flow.amount and routes.carries(flow)]
    ends = tuple((flow.source, flow.target, flow.vehicle) for flow in flows)
    overlay = _overlay(routes, project.building, ends)
    amounts = np.array([flow.amount for flow in flows], float)
    bands = (
        Band(start, end, float(amounts[both].sum()), float(amounts[onwards].sum()), flows, both)
        for start, end, both, onwards in overlay.stretches
    )
    riding = {point: float(amounts[trips].sum()) for point, trips in overlay.riders.items()}
    breadth = min((aisle.breadth for aisle in routes.aisles), default=project.aisles.width)
    return Bands(sorted(bands, key=lambda band: band.trips), breadth, overlay.doors, riding)


class _Stretch(NamedTuple):
    """A piece of a line, the numbers of the trips on it, and of those that go from its start."""

    start: Point
    end: Point
    trips: NDArray[np.int64]
    onwards: NDArray[np.int64]


class _Overlay(NamedTuple):
    stretches: list[_Stretch]
    doors: frozenset[Point]
    riders: dict[Point, list[int]]  # The trips that board or leave at each stop of a lift.


@lru_cache(maxsize=4)
def _overlay(
    routes: Routes, building: Building, trips: tuple[tuple[str, str, str | None], ...]
) -> _Overlay:
    """Which trips share which stretches. It is kept, since a changed amount changes no route."""
    legs, doors, riders = [], set[Point](), defaultdict[Point, list[int]](list)
    for number, trip in enumerate(trips):
        path = routes.path(*trip, doors_only=True)
        runs = (centred(run, building) for run in path.runs)
        legs += [(start, end, number) for run in runs for start, end in pairwise(run)]
        doors |= {path.runs[0][0], path.runs[-1][-1]} if path.runs else set()
        for before, after in pairwise(path.runs):
            riders[before[-1]].append(number)
            riders[after[0]].append(number)
    return _Overlay(list(_stretches(legs, building.slack)), frozenset(doors), riders)


def _stretches(legs: Iterable[tuple[Point, Point, int]], slack: float) -> Iterator[_Stretch]:
    """Legs along x or y, cut wherever one on the same line starts or ends."""
    lines: dict[tuple[int, int], list[tuple[Point, Point, int]]] = defaultdict(list)
    for start, end, trip in legs:
        if math.dist(start, end) > slack:
            axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
            lines[axis, round(start[1 - axis] / slack)].append((start, end, trip))
    for (axis, _), line in lines.items():
        points = {point[axis]: point for start, end, _ in line for point in (start, end)}
        first, last = np.array([(start[axis], end[axis]) for start, end, _ in line]).T
        trips = np.array([trip for _, _, trip in line], np.int64)
        for low, high in pairwise(sorted(points)):
            onwards = (first <= low) & (high <= last)
            both = onwards | (last <= low) & (high <= first)
            if high - low > slack and both.any():
                yield _Stretch(points[low], points[high], trips[both], trips[onwards])
