"""The trips on each stretch of aisle."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from flpdesigner.model.geometry import Aisle, Point, Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.routes import Waypoint, routes_of


class Stretch(NamedTuple):
    """A piece of an aisle's centre line that the same flows use from end to end."""

    aisle: Aisle
    start: Point
    end: Point
    trips: float  # The flows' amounts, in both directions.
    flows: tuple[Flow, ...]


def stretches(project: Project, layout: Mapping[str, Rect]) -> list[Stretch]:
    """Those with any traffic, aisle by aisle from the lower or left end."""
    if not (routes := routes_of(project, layout)):
        return []
    users: dict[tuple[Waypoint, Waypoint], list[Flow]] = defaultdict(list)
    for flow in project.resulting_flows:
        trip = routes.trip(flow.source, flow.target) if routes.carries(flow) else None
        for a, b in pairwise(trip.waypoints if trip and flow.amount else ()):
            if a.aisle == b.aisle and abs(a.place - b.place) > project.slack:
                users[(a, b) if a < b else (b, a)].append(flow)
    found: list[Stretch] = []
    for (a, b), flows in sorted(users.items(), key=lambda item: item[0]):
        aisle, start = routes.aisles[a.aisle], routes.point_of(a)
        goes_on = found and found[-1].aisle is aisle and found[-1].flows == tuple(flows)
        if goes_on and math.dist(found[-1].end, start) <= 2 * project.slack:
            start = found.pop().start
        trips = math.fsum(flow.amount for flow in flows)
        found.append(Stretch(aisle, start, routes.point_of(b), trips, tuple(flows)))
    return found
