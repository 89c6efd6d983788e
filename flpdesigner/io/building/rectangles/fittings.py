"""What a floor plan holds besides its walls: entrances, zones, machines and departments."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Polygon, affinity

from flpdesigner.io.building.rectangles.cover import box_of, cover, largest_within
from flpdesigner.io.building.rectangles.floor_plan import FloorPlan, Line
from flpdesigner.io.building.settling.entrances import on_edge_of, outer_doors
from flpdesigner.io.building.shapes import grown, polygons
from flpdesigner.io.building.storey import DrawnMachine
from flpdesigner.model import Department, Entrance, Rect, Region
from flpdesigner.model.parts import MAX_SYMBOL_POINTS

# In metres.
_CLEAR_DEPTHS = (1.2, 0.8, 0.4)  # Before an outer door: the first for which there is room.
_BEHIND_STEPS = 2.0  # A door that is further from free floor leads into something solid.
_FROM_A_DOORWAY = 0.05
_SMALLEST_ZONE = 1  # Square metres.
_USUAL_ASPECT = 3


class OfferedEntrance(NamedTuple):
    """An outer door. Unless it is taken as an entrance, the floor before it is kept `clear`."""

    entrance: Entrance
    width: float
    clear: Region | None = None


class Standing(NamedTuple):
    """A department, and where it stands today."""

    department: Department
    rect: Rect


def offered_entrances(plan: FloorPlan, taken: Sequence[Rect]) -> Iterator[OfferedEntrance]:
    """The outer doors, not yet numbered. Nothing that is `taken` is kept clear."""
    placing = plan.placing
    if plan.free.is_empty:
        return
    margin = _FROM_A_DOORWAY * placing.scale
    busy = [grown(box_of(d.rect), margin) for d in plan.doorways] + [*map(box_of, taken)]
    rooms = shapely.union_all([Polygon(), *plan.rooms]).difference(shapely.union_all(busy))
    for door in outer_doors(plan.settled):
        middle = shapely.transform(door.middle, placing.moved)
        if not plan.free.dwithin(middle, _BEHIND_STEPS * placing.scale):
            continue
        spot = on_edge_of(plan.free, middle)
        x, y = (round(value, placing.digits) + 0.0 for value in spot)
        width = door.width * placing.scale
        clear = _clear_before(plan, rooms, np.array([x, y]), width)
        yield OfferedEntrance(Entrance("Entrance", x, y), float(f"{width:.3g}"), clear)


def _clear_before(plan: FloorPlan, rooms: Any, door: np.ndarray, width: float) -> Region | None:
    """The strip of room before a door, as a corridor, on which nothing may stand."""
    hair = plan.placing.scale / 100
    steps = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
    clearance = [plan.free.boundary.distance(shapely.Point(door + hair * s)) for s in steps]
    is_free = shapely.contains_xy(plan.free, *(door + hair * steps).T)
    inwards = steps[np.argmax(is_free * np.array(clearance))]
    side = abs(inwards[::-1]) * width / 2
    for depth in _CLEAR_DEPTHS:
        far = door + inwards * depth * plan.placing.scale
        strip = shapely.multipoints([door - side, far + side]).envelope
        rect = largest_within(strip.intersection(rooms))
        if rect and rect.area > strip.area / 2 and rect.holds(tuple(door), hair):
            rect = plan.placing.rect(box_of(rect).bounds)
            return Region(rect.x, rect.y, rect.width, rect.height, "Exit", "corridor")
    return None


def named_rooms(plan: FloorPlan) -> Iterator[tuple[str, Rect]]:
    """Each named room with its largest rectangle that is free of all but columns."""
    posts = [box_of(region.rect) for region in plan.occupied if region.is_column]
    free = shapely.union_all([*plan.rooms, *posts])
    for face in plan.settled.faces:
        if face.use == "room" and face.name:
            shape = plan.on_sheet(face.shape)
            rect = _largest_in(shape, free)
            if rect and rect.area >= _SMALLEST_ZONE * plan.placing.scale**2:
                yield face.name, plan.placing.rect(box_of(rect).bounds)


def _largest_in(shape: Any, free: Any) -> Rect | None:
    step = np.sqrt(shapely.area(shape)) / 20
    beyond = polygons(shapely.envelope(shape).difference(shape))
    steps = [box_of(rect) for part in beyond for rect in cover(part, step)]
    return largest_within(
        shapely.intersection(free, shapely.envelope(shape)) - shapely.union_all(steps)
    )


def room_as_department(name: str, rect: Rect) -> Standing:
    aspect = max(rect.width / rect.height, rect.height / rect.width)
    limit = max(_USUAL_ASPECT, float(np.ceil(aspect)))
    return Standing(Department(name, float(f"{rect.area:.10g}"), max_aspect=limit), rect)


def standing_machine(plan: FloorPlan, drawn: DrawnMachine) -> Standing:
    """The machine in the box around its lines. One that stands askew keeps that in its symbol."""
    lines = shapely.transform(shapely.multilinestrings(drawn.lines), plan.placing.moved)
    turn = round(drawn.angle / 90) % 4 * 90
    rect = replace(plan.placing.rect(lines.bounds), turn=turn)
    width, height = (rect.height, rect.width) if turn % 180 else (rect.width, rect.height)
    symbol = _symbol(affinity.rotate(lines, -turn))
    return Standing(Department(drawn.name, width=width, height=height, symbol=symbol), rect)


def _symbol(lines: shapely.MultiLineString) -> tuple[Line, ...]:
    """The lines from 0 to 1 along each side; the longest, if there are too many."""
    low, high = np.reshape(lines.bounds, (2, 2))
    unit = shapely.transform(lines, lambda points: ((points - low) / (high - low)).round(4))
    parts = shapely.get_parts(shapely.line_merge(unit).simplify(0.002))
    parts = parts[np.argsort(-shapely.length(parts), kind="stable")]
    kept = parts[np.cumsum(shapely.get_num_points(parts)) <= MAX_SYMBOL_POINTS]
    return tuple(tuple((x + 0.0, y + 0.0) for x, y in line.coords) for line in kept)


def numbered(names: Sequence[str], taken: Collection[str] = ()) -> list[str]:
    """The names made unique: those that occur more than once, or are taken, get a number."""
    counts, used, last = Counter(names), {*taken, *names}, Counter[str]()
    unique = []
    for name in names:
        new = name
        if counts[name] > 1 or name in taken:
            while new in used:
                last[name] += 1
                new = f"{name} {last[name]}"
            used.add(new)
        unique.append(new)
    return unique
