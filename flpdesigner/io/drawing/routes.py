"""The routes of chosen flows, which the canvas shows for a selection."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from flpdesigner.io.drawing.corridors import centred
from flpdesigner.io.drawing.labels import Label, elide, printable
from flpdesigner.io.drawing.palette import LIGHT, swatch
from flpdesigner.io.drawing.shapes import Lines, Pen, Shape, Text
from flpdesigner.model import Flow, Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.travel.routes import routes_of

ROUTE_WIDTH = 2.5
MOST_ROUTES = 40  # More would only fill every aisle.
RIDE_TEXT_SIZE, RIDE_TEXT_AWAY = 10.5, 18.0  # Pixels.
LONGEST_RIDE_TEXT = 36  # Characters.

Runs = Sequence[Sequence[Point]]  # One line for each floor that a trip crosses.


class Route(NamedTuple):
    runs: Runs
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
    trips = list(dict.fromkeys((f.source, f.target, f.vehicle) for f in heaviest))[:MOST_ROUTES]
    return [
        Route(
            [centred(run, project.building) for run in path.runs],
            routes.distance(*trip),
            trip[0] not in names,
        )
        for trip in trips
        if len((path := routes.path(*trip)).points) > 1
    ]


def rides(
    trips: Iterable[Runs],
    project: Project,
    shows: Callable[[Point], bool],
    colour: str,
    pixel: float,
) -> Iterator[Shape]:
    """Where trips change floor: a dashed line between the stops, and at each the other floor."""
    floor_at, said = project.building.floor_at, dict[Point, dict[str, list[str]]]()
    changes = dict.fromkeys((a[-1], b[0]) for runs in trips for a, b in pairwise(runs))
    for start, end in changes:
        if shows(start) and shows(end) and (start < end or (end, start) not in changes):
            yield Lines([_arch(start, end)], Pen(colour, 1.2, 0.8, dashed=True))
        for here, word, there in ((start, "to", end), (end, "from", start)):
            if shows(here):
                said.setdefault(here, {}).setdefault(word, []).append(floor_at(there).name)
    for (x, y), parts in said.items():
        floor = floor_at((x, y)).rect
        right, up = (
            1 if at < middle else -1 for at, middle in zip((x, y), floor.centre, strict=True)
        )
        for number, (word, names) in enumerate(parts.items(), 1):
            text = elide(
                printable(f"{word} {', '.join(dict.fromkeys(names))}"), LONGEST_RIDE_TEXT, len
            )
            shift = right * 0.3 * RIDE_TEXT_SIZE * len(text)
            at = x + shift * pixel, y + up * number * RIDE_TEXT_AWAY * pixel
            yield tag(at, text, colour)


def tag(at: Point, text: str, colour: str) -> Text:
    """A few words on a patch in the colour of the line that they belong to."""
    return Text(at, Label((text,), RIDE_TEXT_SIZE), swatch(colour, LIGHT).text, backing=colour)


def _arch(start: Point, end: Point) -> list[Point]:
    """Bent, so that it is not taken for a way across the floors between."""
    a, b = sorted((start, end))
    first, chord = complex(*a), complex(*b) - complex(*a)
    points = (first + chord * (t + 0.4j * t * (1 - t)) for t in (k / 20 for k in range(21)))
    return [(z.real, z.imag) for z in points]
