"""The routes of chosen flows, which the canvas shows for a selection."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from flpdesigner.io.drawing.shapes import Group, Layers, Lines, Pen
from flpdesigner.model import Flow, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.routes import routes_of

ROUTE_WIDTH = 2.5
MOST_ROUTES = 40  # More would only fill every aisle.


class Route(NamedTuple):
    points: Sequence[Point]
    length: float
    inwards: bool  # Whether it ends in the selection.


def find_routes(
    project: Project, layout: Mapping[str, Rect], flows: Iterable[Flow], names: Collection[str]
) -> list[Route]:
    """Of the flows that start or end at one of the names, the heaviest first."""
    if not (names and (routes := routes_of(project, layout))):
        return []
    own = (f for f in flows if (f.source in names or f.target in names) and routes.carries(f))
    heaviest = sorted((flow for flow in own if flow.amount), key=project.weight, reverse=True)
    ends = list(dict.fromkeys((flow.source, flow.target) for flow in heaviest))[:MOST_ROUTES]
    return [
        Route(points, routes.distance(source, target), source not in names)
        for source, target in ends
        if len(points := routes.points(source, target)) > 1
    ]


def route_layers(routes: Iterable[Route], colour: str) -> Layers:
    return {"flows": [Group("", [Lines([r.points for r in routes], Pen(colour, ROUTE_WIDTH))])]}
