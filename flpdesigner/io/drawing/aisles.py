"""Aisles, doors and entrances as shapes. Their marks keep their size in pixels."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import shapely

from flpdesigner.io.drawing.labels import Label, elide, printable
from flpdesigner.io.drawing.palette import Palette
from flpdesigner.io.drawing.shapes import Box, Group, Layers, Lines, Pen, Pin, Polygon, Text
from flpdesigner.model import Aisle, Entrance, Project, Rect
from flpdesigner.model.building.building import Building
from flpdesigner.model.geometry import TOLERANCE, Point
from flpdesigner.model.transport import SIDES, DoorUse, Side

# In pixels.
DOOR_SIZE = 6.0
ENTRANCE_LENGTH, ENTRANCE_DEPTH = 22.0, 6.0
ENTRANCE_NAME_SIZE = 10.5
ENTRANCE_ROOM = 20.0  # What a name beside a wall takes.
PIN_ROOM = 29.0  # Enough for the canvas's button.

LONGEST_ENTRANCE_NAME = 32  # Characters.
DOOR_WORDS: dict[DoorUse, str] = {"in": "in door", "out": "out door", "both": "door"}
OUTWARDS: dict[Side, Point] = {"south": (0, -1), "east": (1, 0), "north": (0, 1), "west": (-1, 0)}
# The corners of a door's mark, along the wall and outwards from it.
_DOOR_CORNERS: dict[DoorUse, Sequence[Point]] = {
    "in": ((-1, 0.5), (1, 0.5), (0, -1.1)),
    "out": ((-1, -0.5), (1, -0.5), (0, 1.1)),
    "both": ((-0.8, 0), (0, 0.9), (0.8, 0), (0, -0.9)),
}


class Boundary(NamedTuple):
    """An edge of the floor or of an occupied region, where an entrance can be."""

    point: Point
    side: Side  # On which side of the point the wall or the region lies.
    outer: bool


@lru_cache(maxsize=2)  # Most frames of a drag have the aisles of the last.
def aisle_layers(aisles: tuple[Aisle, ...], fixed: int, palette: Palette, pixel: float) -> Layers:
    """The first `fixed` are the planner's. One outline goes round them all, so they join."""
    groups = []
    for number, aisle in enumerate(aisles):
        fill = palette.fixed_aisle if number < fixed else palette.aisle
        name = f"Fixed aisle {number + 1}" if number < fixed else f"Aisle {number + 1 - fixed}"
        groups.append(Group(name, [Box(aisle.rect, fill, Pen(fill, 0.5))]))
    groups = groups[fixed:] + groups[:fixed]
    dashes = Pen(palette.hatch, 0.8, 0.8, dashed=True)
    centre_lines = [[aisle.point_at(end) for end in aisle.ends] for aisle in aisles]
    if aisles:
        groups.append(Group("Centre lines", [Lines(centre_lines, dashes)]))
    edges = [Lines(outline(aisle.rect for aisle in aisles), edge_pen(palette))]
    pins = [Pin(pin_place(aisle, pixel), palette.text) for aisle in aisles[:fixed]]
    return {"aisles": groups, "aisle_edges": [Group("", [*edges, *pins])] if aisles else []}


def edge_pen(palette: Palette) -> Pen:
    return Pen(palette.marking, 1.5)


def pin_place(aisle: Aisle, pixel: float) -> Rect:
    """Where a fixed aisle has its pin: a quarter along, since the ends are junctions or gates."""
    start, end = aisle.ends
    side = PIN_ROOM * pixel
    return Rect.around(*aisle.point_at(start + (end - start) / 4), side, side)


def outline(rects: Iterable[Rect], without: Iterable[Rect] = ()) -> list[list[Point]]:
    """Closed lines round what the rectangles cover. A hair's gap between two does not show."""

    def union(parts: Iterable[Rect]) -> shapely.Geometry:
        corners = [(r.x, r.y, r.right, r.top) for r in parts]
        hair = TOLERANCE * max((abs(value) for box in corners for value in box), default=0)
        boxes = [shapely.box(a - hair, b - hair, c + hair, d + hair) for a, b, c, d in corners]
        return shapely.union_all(boxes).buffer(-hair, join_style="mitre")

    area = union(rects)
    if without := list(without):
        hair = TOLERANCE * area.length
        area = area.difference(union(without)).buffer(-hair, join_style="mitre")
        area = area.buffer(hair, join_style="mitre")
    return [list(ring.coords) for ring in shapely.get_rings(shapely.get_parts(area.simplify(0)))]


def door_mark(
    point: Point, side: Side, use: DoorUse, size: float, colour: str, rim: str
) -> Polygon:
    """A triangle that points the way through the door, or a diamond for both ways."""
    (x, y), (dx, dy) = point, OUTWARDS[side]
    corners = [
        (x + size * (out * dx - along * dy), y + size * (out * dy + along * dx))
        for along, out in _DOOR_CORNERS[use]
    ]
    return Polygon(corners, colour, Pen(rim, 0.8))


def door_colour(use: DoorUse, palette: Palette) -> str:
    return {"in": palette.good, "out": palette.highlight, "both": palette.muted}[use]


def nearest_boundary(project: Project, sheet: Rect, point: Point) -> Boundary:
    """On the point's own floor."""
    floor = project.building.floor_at(point).rect if project.floors else sheet
    return _nearest_boundary(project.building, floor, point)


@lru_cache(maxsize=1024)  # Each frame asks again for every entrance and lift.
def _nearest_boundary(building: Building, floor: Rect, point: Point) -> Boundary:
    """Not where a region stands against a wall or against another region."""
    solids = [r for r in building.parts.occupied if not (r.is_column or r.is_corridor)]
    rects, step = [r.rect for r in solids], 10 * TOLERANCE * max(floor.width, floor.height)
    edges = list(_edges(floor, point, True, 0))
    edges += (edge for r in solids for edge in _edges(r.rect, point, r.is_outside, 2))
    for edge in sorted(edges, key=lambda edge: math.dist(edge.point, point)):
        (x, y), (dx, dy) = edge.point, OUTWARDS[edge.side]
        before = x - dx * step, y - dy * step
        if floor.holds(before) and not any(rect.holds(before) for rect in rects):
            return edge
    return Boundary(point, "south", True)


def _edges(rect: Rect, point: Point, outer: bool, turns: int) -> Iterator[Boundary]:
    """The nearest point on each edge. Seen from outside a rectangle, its sides are turned twice."""
    x, y = min(max(point[0], rect.x), rect.right), min(max(point[1], rect.y), rect.top)
    for number, place in enumerate([(x, rect.y), (rect.right, y), (x, rect.top), (rect.x, y)]):
        yield Boundary(place, SIDES[(number + turns) % 4], outer)


def entrance_bar(point: Point, side: Side, pixel: float, palette: Palette) -> Box:
    along, across = ENTRANCE_LENGTH * pixel, ENTRANCE_DEPTH * pixel
    size = (across, along) if OUTWARDS[side][0] else (along, across)
    return Box(Rect.around(*point, *size), palette.good, Pen(palette.floor, 1))


def entrance_group(
    entrance: Entrance, project: Project, floor: Rect, palette: Palette, pixel: float
) -> Group:
    edge = nearest_boundary(project, floor, entrance.point)._replace(point=entrance.point)
    bar = entrance_bar(entrance.point, edge.side, pixel, palette)
    return Group(
        entrance.name,
        [bar, name_at_wall(entrance.name, edge, 0.6 * ENTRANCE_ROOM * pixel, palette)],
    )


def name_at_wall(name: str, edge: Boundary, away: float, palette: Palette) -> Text:
    """The name lies along the wall: beyond an outer wall, and otherwise on the open floor."""
    (x, y), (dx, dy), away = edge.point, OUTWARDS[edge.side], away if edge.outer else -away
    name = elide(printable(name), LONGEST_ENTRANCE_NAME, len)
    label = Label((name,), ENTRANCE_NAME_SIZE, turned=bool(dx))
    backing = None if edge.outer else palette.floor
    return Text((x + dx * away, y + dy * away), label, palette.text, backing=backing)
