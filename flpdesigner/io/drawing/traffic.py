"""Traffic as bands along the aisles, wider where there are more trips."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from flpdesigner.io.drawing.corridors import centred
from flpdesigner.io.drawing.shapes import Group, Lines, Pen
from flpdesigner.io.figures.numbers import format_number
from flpdesigner.model import Flow, Layout, Project
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.routes import routes_of

THINNEST = 1.5  # Pixels.
WIDEST = 16.0
ARROW_WIDTH, ARROW_PITCH = 5.0, 50.0  # A narrower band has no room for arrows.
MOST_ARROWS = 40  # On one band, however far the view is zoomed in.
AISLE_SHARE = 0.4  # The busiest band leaves the edges of the narrowest aisle in sight.


class Band(NamedTuple):
    start: Point
    end: Point
    trips: float
    flows: Sequence[Flow]
    onwards: float  # The trips that go from `start` to `end`.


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
    legs, doors, riding = [], set[Point](), defaultdict[Point, float](float)
    for flow in project.resulting_flows:
        if flow.amount and routes.carries(flow):
            path = routes.path(flow.source, flow.target, flow.vehicle, doors_only=True)
            runs = (centred(run, project.building) for run in path.runs)
            legs += [(start, end, flow) for run in runs for start, end in pairwise(run)]
            doors |= {*path.points[:1], *path.points[-1:]}
            for before, after in pairwise(path.runs):
                riding[before[-1]] += flow.amount
                riding[after[0]] += flow.amount
    bands = sorted(_overlaid(legs, project.slack), key=lambda band: band.trips)
    breadth = min((aisle.breadth for aisle in routes.aisles), default=project.aisles.width)
    return Bands(bands, breadth, frozenset(doors), dict(riding))


def _overlaid(legs: Iterable[tuple[Point, Point, Flow]], slack: float) -> Iterator[Band]:
    """Legs along x or y, cut wherever one on the same line starts or ends."""
    lines: dict[tuple[int, int], list[tuple[Point, Point, Flow]]] = defaultdict(list)
    for start, end, flow in legs:
        if math.dist(start, end) > slack:
            axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
            lines[axis, round(start[1 - axis] / slack)].append((start, end, flow))
    for (axis, _), line in lines.items():
        points = {point[axis]: point for start, end, _ in line for point in (start, end)}
        cuts = sorted(points)
        place = {cut: index for index, cut in enumerate(cuts)}
        flows: list[list[Flow]] = [[] for _ in cuts]
        onwards = [0.0] * len(cuts)
        for start, end, flow in line:
            first, last = place[start[axis]], place[end[axis]]
            for index in range(min(first, last), max(first, last)):
                flows[index].append(flow)
                onwards[index] += flow.amount * (first < last)
        for index, (low, high) in enumerate(pairwise(cuts)):
            if flows[index] and high - low > slack:
                trips = math.fsum(flow.amount for flow in flows[index])
                yield Band(points[low], points[high], trips, flows[index], onwards[index])
