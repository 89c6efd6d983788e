"""The marks of a building with rooms or storeys: floors' names, doorways and lifts."""

import math
from collections.abc import Iterable

from flpdesigner.io.drawing.aisles import (
    ENTRANCE_NAME_SIZE,
    ENTRANCE_ROOM,
    LONGEST_ENTRANCE_NAME,
    Boundary,
    name_at_wall,
    nearest_boundary,
)
from flpdesigner.io.drawing.labels import elide, fit_label, printable
from flpdesigner.io.drawing.name_places import rough_width
from flpdesigner.io.drawing.palette import Palette, Swatch
from flpdesigner.io.drawing.shapes import Box, Group, Name, Pen, Polygon, Shape, line_of_text
from flpdesigner.io.drawing.traffic import trips_words
from flpdesigner.model import Doorway, Floor, Lift, Project, Rect
from flpdesigner.model.building.obstacles import rect_of
from flpdesigner.model.building.reach import RoomShape
from flpdesigner.model.building.spaces import rectangles_of
from flpdesigner.model.geometry import Point

# In pixels.
FLOOR_NAME_SIZE = 13.0
FLOOR_NAME_ROOM = 22.0
LIFT_SIZE = 13.0
THINNEST_DOORWAY = 3.0

NO_WAY_IN = "No way in"
LONGEST_LIFT_NAME = 18  # Characters.


def rim(project: Project) -> float:
    """The pixels around the floors that their names take, and those of entrances and lifts."""
    return side_rim(project) + FLOOR_NAME_ROOM * bool(project.floors)


def side_rim(project: Project) -> float:
    return ENTRANCE_ROOM * bool(project.entrances or project.lifts)


def floor_name(floor: Floor, project: Project, palette: Palette, pixel: float) -> Group:
    """Above its upper left corner, and above any entrance or lift that has its name there."""
    name = elide(printable(floor.name), floor.width / pixel / FLOOR_NAME_SIZE, rough_width)
    reach = (FLOOR_NAME_SIZE * rough_width(name) + 3 * ENTRANCE_ROOM) * pixel
    corner = Rect(floor.x - pixel, floor.rect.top - pixel, reach, 2 * pixel)
    raised = ENTRANCE_ROOM * any(map(corner.holds, _named_points(project)))
    at = floor.x, floor.rect.top + (raised + FLOOR_NAME_ROOM / 2) * pixel
    return Group(floor.name, [line_of_text(at, name, FLOOR_NAME_SIZE, palette.text, bold=True)])


def _named_points(project: Project) -> Iterable[Point]:
    yield from project.entrance_points.values()
    yield from (stop.point for lift in project.lifts for stop in lift.stops)


def doorway_group(doorway: Doorway, palette: Palette, least_depth: float) -> Group:
    rect = doorway.rect
    if doorway.along == "x":
        rect = Rect.around(*rect.centre, max(rect.width, least_depth), rect.height)
    else:
        rect = Rect.around(*rect.centre, rect.width, max(rect.height, least_depth))
    return Group(doorway.name or "Doorway", [doorway_box(rect, palette)])


def doorway_box(rect: Rect, palette: Palette) -> Box:
    return Box(rect, palette.floor, Pen(palette.doorway, 1))


def lift_group(
    lift: Lift, stop: Point, trips: float | None, project: Project, palette: Palette, pixel: float
) -> Group:
    """One stop. Where there is room, it has the trips, and the name unless a shaft shows that."""
    floor = project.building.floor_at(stop).rect
    edge = nearest_boundary(project, floor, stop)._replace(point=stop)
    named = not edge.outer and any(r.name.startswith(lift.name) for r in project.occupied)
    words = [elide(lift.name, LONGEST_LIFT_NAME, len)] * (not named)
    words += [trips_words(trips)] if trips else []
    shapes = lift_badge(stop, pixel, palette)
    for text in (", ".join(words), *words[:1]):
        if text and (place := _place_along(edge, text, project, floor, pixel)):
            shapes.append(name_at_wall(text, place, 0.75 * ENTRANCE_ROOM * pixel, palette))
            break
    return Group(lift.name, shapes)


def _place_along(
    edge: Boundary, text: str, project: Project, floor: Rect, pixel: float
) -> Boundary | None:
    """Slid along the wall, off the corner and past the names of entrances. None without room."""
    along, point = int(edge.side in ("west", "east")), list(edge.point)
    middle, half_wall = floor.centre[along], (floor.width, floor.height)[along] / 2
    letter = 0.85 * ENTRANCE_NAME_SIZE * pixel  # The rough width is that of a wide font.
    if (play := half_wall - letter * rough_width(text) / 2) < 0.4 * half_wall:
        return None
    point[along] = min(max(point[along], middle - play), middle + play)
    for name, other in project.entrance_points.items():
        clear = letter * rough_width(f"{text}  {name[:LONGEST_ENTRANCE_NAME]}") / 2
        on_this_wall = abs(other[1 - along] - point[1 - along]) < pixel
        if on_this_wall and abs(other[along] - point[along]) < clear:
            point[along] = other[along] + math.copysign(clear, middle - other[along])
    return (
        edge._replace(point=(point[0], point[1]))
        if abs(point[along] - middle) <= play + pixel
        else None
    )


def lift_badge(point: Point, pixel: float, palette: Palette) -> list[Shape]:
    """A square with an arrowhead up and one down."""
    (x, y), size = point, LIFT_SIZE * pixel
    shapes: list[Shape] = [Box(Rect.around(x, y, size, size), palette.lift, Pen(palette.floor, 1))]
    for up in (size, -size):
        corners = (
            (x - 0.25 * size, y + 0.08 * up),
            (x + 0.25 * size, y + 0.08 * up),
            (x, y + 0.36 * up),
        )
        shapes.append(Polygon(corners, palette.floor, Pen(palette.floor, 0.3)))
    return shapes


def unreached_group(room: RoomShape, palette: Palette, zoom: float) -> Group:
    """Hatched in red, with words in its largest part if they fit."""
    parts = [rect_of(box) for box in rectangles_of(room.shape)]
    swatch = Swatch(palette.floor, palette.error, palette.error)
    largest = max(parts, key=lambda part: part.area)
    label = fit_label(NO_WAY_IN, largest.width * zoom - 4, largest.height * zoom - 4, rough_width)
    name = Name(largest, NO_WAY_IN if label and not label.shortened else "", swatch)
    return Group(NO_WAY_IN, [*(unreached_box(part, palette) for part in parts), name])


def unreached_box(rect: Rect, palette: Palette) -> Box:
    return Box(rect, hatch=Pen(palette.error, 0.6, 0.45))


def service_strip(rect: Rect, palette: Palette) -> Box:
    """Hatched and unfilled, since aisles and other strips may lie under it."""
    return Box(rect, None, Pen(palette.good, 0.8), Pen(palette.good, 0.5, 0.6))
