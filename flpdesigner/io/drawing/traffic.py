"""Traffic as bands along the aisles, wider where there are more trips."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flpdesigner.io.drawing.shapes import Box, Group
from flpdesigner.io.figures.numbers import format_number
from flpdesigner.model import Aisle, Flow, Layout, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.routes import routes_of
from flpdesigner.model.travel.traffic import stretches

THINNEST = 1.5  # Pixels.
WIDEST = 22.0
AISLE_SHARE = 0.55  # The busiest band leaves the edges of the narrowest aisle in sight.


class Band(NamedTuple):
    start: Point
    end: Point
    trips: float
    flows: Sequence[Flow]
    aisle: Aisle | None = None  # None for the step from a door to the centre line.

    @property
    def axis(self) -> int:
        return int(abs(self.end[1] - self.start[1]) > abs(self.end[0] - self.start[0]))


@dataclass(frozen=True)
class Bands:
    bands: Sequence[Band] = ()  # The quietest first.
    breadth: float = 1  # Of the narrowest aisle.

    def width(self, trips: float, zoom: float) -> float:
        """In pixels. It grows with the square root of the trips, as a flow line does."""
        widest = max(THINNEST, min(WIDEST, AISLE_SHARE * self.breadth * zoom))
        return THINNEST + (widest - THINNEST) * math.sqrt(trips / self.bands[-1].trips)

    def rect(self, band: Band, zoom: float) -> Rect:
        """Where it meets a band at a right angle, it runs on to fill the corner."""
        axis, half = band.axis, self.width(band.trips, zoom) / zoom / 2
        ends = sorted((band.start, band.end), key=lambda point: point[axis])
        crossing = (self._busiest.get((self._key(end), 1 - axis)) for end in ends)
        back, on = (self.width(trips, zoom) / zoom / 2 if trips else 0 for trips in crossing)
        first, last = ends[0][axis] - back, ends[1][axis] + on
        if band.aisle:
            first, last = max(first, band.aisle.ends[0]), min(last, band.aisle.ends[1])
        if axis:
            return Rect(band.start[0] - half, first, 2 * half, last - first)
        return Rect(first, band.start[1] - half, last - first, 2 * half)

    @cached_property
    def _busiest(self) -> dict[tuple[Point, int], float]:
        """The trips of the widest band that ends at each point, along each axis."""
        return {(self._key(end), b.axis): b.trips for b in self.bands for end in (b.start, b.end)}

    def _key(self, point: Point) -> Point:
        return round(point[0] / self.breadth, 3), round(point[1] / self.breadth, 3)

    def groups(self, colour: str, zoom: float) -> list[Group]:
        return [
            Group(trips_words(band.trips), [Box(self.rect(band, zoom), colour)])
            for band in self.bands
        ]


def trips_words(trips: float) -> str:
    return f"{format_number(trips)} trip{'s' * (trips != 1)}"


def find_bands(project: Project, layout: Layout) -> Bands:
    if not (routes := routes_of(project, layout)) or not routes.aisles:
        return Bands()
    found = stretches(project, layout)
    bands = [Band(s.start, s.end, s.trips, s.flows, s.aisle) for s in found]
    through: dict[tuple[Point, Point], list[Flow]] = defaultdict(list)
    for flow in project.flows:
        if flow.amount and routes.carries(flow) and (trip := routes.trip(flow.source, flow.target)):
            for doorway, stop in ((trip.leaving, trip.stops[0]), (trip.arriving, trip.stops[-1])):
                through[doorway.point, routes.point_of(stop)].append(flow)
    for (door, centre), flows in through.items():
        if math.dist(door, centre) > project.slack:
            bands.append(Band(door, centre, math.fsum(f.amount for f in flows), flows))
    return Bands(sorted(bands, key=lambda band: band.trips), min(a.breadth for a in routes.aisles))
