"""The legend: which marks a plan has, and a sample of each. Screen and paper share it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NamedTuple

from flpdesigner.io.drawing import aisles, building, moves, site, traffic
from flpdesigner.io.drawing.palette import Palette
from flpdesigner.io.drawing.shapes import Box, Lines, Pen, Shape
from flpdesigner.io.drawing.zones import zone_pen
from flpdesigner.model import Project, Rect
from flpdesigner.model.geometry import Point
from flpdesigner.model.move_curve import counts_moves
from flpdesigner.model.reach import unreached_rooms

# Each mark is named by the words that stand beside its sample.
Mark = Literal[
    "aisle", "fixed aisle", "traffic", "flow", "door", "in door", "out door", "entrance",
    "wall", "column", "occupied", "zone", "move", "corridor", "doorway", "lift or stairs",
    "service strip", "no way in",
]  # fmt: skip

# In pixels.
SAMPLE_WIDTH, SAMPLE_HEIGHT = 20.0, 10.0
TEXT_INDENT = SAMPLE_WIDTH + 5
GAP = 14.0
LINE_PITCH = 18.0


class Entry(NamedTuple):
    mark: Mark
    start: float  # Pixels from the legend's left.
    line: int


def marks_of(project: Project, layout: Mapping[str, Rect]) -> list[Mark]:
    settings, flows = project.aisles, project.resulting_flows
    doors = [] if project.rows else [d.doors for d in project.departments]
    uses = {door.use for listed in doors for door in listed or ()}
    layers = {layer for layer, _ in site.regions(project)}
    aisles_used = project.aisles_of(layout) or not project.doorways  # Rooms may need none.
    present: dict[Mark, object] = {
        "aisle": project.rows or (settings and settings.allowed and aisles_used),
        "fixed aisle": settings and settings.fixed,
        "corridor": "corridors" in layers,
        "traffic": any(map(project.is_routed, flows)),
        "flow": not all(map(project.is_routed, flows)),
        "door": "both" in uses or (settings and None in doors and aisles_used),
        "in door": "in" in uses,
        "out door": "out" in uses,
        "entrance": project.entrances,
        "doorway": project.doorways,
        "lift or stairs": project.lifts,
        "service strip": not project.rows and any(d.service for d in project.departments),
        "wall": "inner_walls" in layers,
        "column": "columns" in layers,
        "occupied": "occupied" in layers,
        "no way in": not project.rows and unreached_rooms(project),
        "zone": project.zones,
        "move": counts_moves(project, layout),
    }
    return [mark for mark, there in present.items() if there]


def arranged(marks: Iterable[Mark], width: float, measure: Callable[[str], float]) -> list[Entry]:
    """The marks in lines no wider than `width`. `measure` gives a text's width in pixels."""
    entries, x, line = [], 0.0, 0
    for mark in marks:
        needed = TEXT_INDENT + measure(mark)
        if x and x + needed > width:
            x, line = 0, line + 1
        entries.append(Entry(mark, x, line))
        x += needed + GAP
    return entries


def sample(mark: Mark, left: Point, pixel: float, palette: Palette) -> list[Shape]:
    """The mark in small, with the middle of its left side at `left`."""
    middle = left[0] + SAMPLE_WIDTH * pixel / 2, left[1]

    def rect(width: float = SAMPLE_WIDTH, height: float = SAMPLE_HEIGHT) -> Rect:
        return Rect.around(*middle, width * pixel, height * pixel)

    ends = [(rect(14).x, left[1]), (rect(14).right, left[1])]
    match mark:
        case "aisle" | "fixed aisle":
            fill = palette.aisle if mark == "aisle" else palette.fixed_aisle
            return [Box(rect(), fill, aisles.edge_pen(palette))]
        case "traffic":
            arrow = traffic.arrow(middle, (1, 0), 8, pixel, palette.floor)
            return [Lines([ends], Pen(palette.traffic, 8, rounded=True)), arrow]
        case "flow":
            return [Lines([ends], Pen(palette.flow, 3, 0.6))]
        case "door" | "in door" | "out door":
            use = next(use for use, words in aisles.DOOR_WORDS.items() if words == mark)
            size, colour = aisles.DOOR_SIZE * pixel, aisles.door_colour(use, palette)
            return [aisles.door_mark(middle, "south", use, size, colour, colour)]
        case "entrance":
            return [aisles.entrance_bar(middle, "south", pixel, palette)]
        case "corridor":
            return [Box(rect(), palette.corridor, Pen(palette.hatch, 0.5))]
        case "doorway":
            return [
                site.solid(rect(height=3), palette.wall),
                building.doorway_box(rect(10, 4), palette),
            ]
        case "lift or stairs":
            return building.lift_badge(middle, pixel, palette)
        case "service strip":
            return [building.service_strip(rect(), palette)]
        case "no way in":
            return [building.unreached_box(rect(), palette)]
        case "wall":
            return [site.solid(rect(height=3), palette.wall)]
        case "column":
            return [site.solid(rect(6, 6), palette.wall)]
        case "occupied":
            return [site.hatched(rect(), palette)]
        case "zone":
            return [Lines([site.ring(rect())], zone_pen(palette))]
        case "move":
            path = [(rect().x, left[1]), (rect().right, left[1])]
            return moves.arrow([path], 7 * pixel, palette.move, pixel)
