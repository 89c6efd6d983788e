"""The trips on each stretch of aisle, and through each doorway and lift."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from flpdesigner.model.building.parts import Doorway, Lift
from flpdesigner.model.geometry import Aisle, Point, Rect
from flpdesigner.model.parts import Flow
from flpdesigner.model.project import Project
from flpdesigner.model.travel.direct import DirectTrips
from flpdesigner.model.travel.paths import Path
from flpdesigner.model.travel.routes import Waypoint, routes_of


class Stretch(NamedTuple):
    """A piece of an aisle's centre line that the same flows use from end to end."""

    aisle: Aisle
    start: Point
    end: Point
    trips: float  # The flows' amounts, in both directions.
    flows: tuple[Flow, ...]


class Passage(NamedTuple):
    """A doorway or a lift, with the flows that pass through it."""

    part: Doorway | Lift
    trips: float  # The flows' amounts, in both directions.
    flows: tuple[Flow, ...]


def paths(project: Project, layout: Mapping[str, Rect], flows: Iterable[Flow]) -> Iterator[Path]:
    """The way of each flow from centre to centre: along aisles, or straight and by lift."""
    routes, direct = routes_of(project, layout), None
    for flow in flows:
        if routes and routes.carries(flow):
            yield routes.path(flow.source, flow.target, flow.vehicle)
        else:
            direct = direct or DirectTrips(project, layout)
            yield direct.path(flow)


def passages(project: Project, layout: Mapping[str, Rect]) -> list[Passage]:
    """Every lift, then with aisles every doorway, in the project's order, used or not."""
    parts: list[Doorway | Lift] = [*project.lifts, *(project.doorways if project.aisles else ())]
    users: dict[Doorway | Lift, list[Flow]] = {part: [] for part in parts}
    flows = [flow for flow in project.resulting_flows if flow.amount] if parts else []
    for flow, path in zip(flows, paths(project, layout, flows), strict=True):
        for part in path.through:
            users[part].append(flow)
    return [Passage(part, _trips(flows), tuple(flows)) for part, flows in users.items()]


def stretches(project: Project, layout: Mapping[str, Rect]) -> list[Stretch]:
    """Those with any traffic, aisle by aisle from the lower or left end."""
    if not (routes := routes_of(project, layout)):
        return []
    users: dict[tuple[Waypoint, Waypoint], list[Flow]] = defaultdict(list)
    slack = project.slack
    for flow in project.resulting_flows:
        carried = flow.amount and routes.carries(flow)
        trip = routes.trip(flow.source, flow.target, flow.vehicle) if carried else None
        for a, b in pairwise(trip.steps if trip else ()):
            if not (isinstance(a, Waypoint) and isinstance(b, Waypoint)):
                continue
            if a.aisle == b.aisle and abs(a.place - b.place) > slack:
                users[(a, b) if a < b else (b, a)].append(flow)
    found: list[Stretch] = []
    for (a, b), flows in sorted(users.items(), key=lambda item: item[0]):
        aisle, start = routes.aisles[a.aisle], routes.point_of(a)
        goes_on = found and found[-1].aisle is aisle and found[-1].flows == tuple(flows)
        if goes_on and math.dist(found[-1].end, start) <= 2 * slack:
            start = found.pop().start
        found.append(Stretch(aisle, start, routes.point_of(b), _trips(flows), tuple(flows)))
    return found


def _trips(flows: Iterable[Flow]) -> float:
    return math.fsum(flow.amount for flow in flows)
