"""Lines storeys up, lays them side by side on the sheet, and joins their shafts."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import affinity

from flpdesigner.io.building.rectangles.cover import box_of
from flpdesigner.io.building.rectangles.floor_plan import FloorPlan, Placing
from flpdesigner.io.building.settling.marks import SettledStorey
from flpdesigner.io.building.shapes import groups, near, polygons, segments
from flpdesigner.io.building.storey import Shaft
from flpdesigner.io.building.words import shaft_named
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded
from flpdesigner.model import Lift, Stop
from flpdesigner.model.geometry import Point

# In metres.
_SAME_COLUMN = 0.1
_LANDING = 1.0  # How far from its shaft a stop may lie.
_FEWEST_COLUMNS, _MOST_COLUMNS = 2, 300
_BETWEEN_FLOORS = 0.17  # Of a floor's length: room for both their underlays.


def placings(
    storeys: Sequence[SettledStorey], align: Sequence[Point], scales: Sequence[float]
) -> tuple[list[Placing], list[Caveat]]:
    """Windows of one size on all storeys, whose lower left corners lie above each other."""
    if align and len(align) != len(storeys):
        raise ChoiceNeeded(f"{len(storeys)} floors need a point each, not {len(align)}", "align")
    shifts, notices = [np.zeros(2)], []
    for number, upper in enumerate(storeys[1:], 1):
        lower = storeys[number - 1]
        if align:
            below, above = (
                storeys[k].storey.squaring.from_file(np.array(align[k]))
                for k in (number - 1, number)
            )
            shift = above - below
        else:
            shift, how = _shift(lower, upper)
            text = f"floor {number + 1} is lined up with the one below by {how}"
            notices += [Caveat(text, "align")] if how else []
        shifts.append(shifts[-1] + shift)
    bounds = np.array([s.floor.bounds for s in storeys]) - np.tile(shifts, 2)
    window = np.r_[bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)]
    size = (window[2:] - window[:2]) * scales[0]
    unit = 10.0 ** math.floor(math.log10(size.max() / 10))  # So that floors start at round figures.
    pitch = math.ceil((size[0] + _BETWEEN_FLOORS * size.max()) / unit) * unit
    return [
        Placing(tuple((window + np.tile(shift, 2)).tolist()), scale, number * pitch)
        for number, (shift, scale) in enumerate(zip(shifts, scales, strict=True))
    ], notices


def _shift(lower: SettledStorey, upper: SettledStorey) -> tuple[np.ndarray, str]:
    """What to add to a point of the lower storey to get the one above it, and how that is known."""
    below, above = lower.storey, upper.storey
    as_drawn = above.squaring.from_file(below.squaring.to_file(np.zeros(2)))
    if above.elevation is not None and above.view.file == below.view.file:
        return as_drawn, ""
    shared = affinity.translate(lower.floor, *as_drawn).intersection(upper.floor).area
    guess, how = (
        np.subtract(upper.floor.bounds[:2], lower.floor.bounds[:2]),
        "its lower left corner",
    )
    if shared > 0.9 * min(lower.floor.area, upper.floor.area):
        guess, how = as_drawn, "its coordinates"
    first, second = _column_centres(lower), _column_centres(upper)
    if min(len(first), len(second)) < _FEWEST_COLUMNS:
        return guess, how
    from scipy.spatial import KDTree

    # Each pair of columns votes for a shift. On a grid several tie, and the nearest wins.
    shifts = (second[:, None] - first).reshape(-1, 2)
    votes = KDTree(shifts).query_ball_point(shifts, _SAME_COLUMN, return_length=True)
    if votes.max() < max(_FEWEST_COLUMNS, min(len(first), len(second)) / 2):
        return guess, how
    best = shifts[votes == votes.max()]
    return best[np.hypot(*(best - guess).T).argmin()], "its columns"


def _column_centres(settled: SettledStorey) -> np.ndarray:
    """The centres of what runs through all storeys: columns and shafts."""
    storey = settled.storey
    shapes = [s for part in storey.obstructions if part.kind == "column" for s in part.shapes]
    shapes = [shaft.shape for shaft in storey.shafts] + near(shapes, storey.shell, 0)
    return shapely.get_coordinates(shapely.centroid(shapely.envelope(shapes[:_MOST_COLUMNS])))


def lifts_between(plans: Sequence[FloorPlan]) -> Iterator[Lift]:
    """A lift for each set of shafts that lie above each other, not yet named apart."""
    shafts: dict[int, tuple[FloorPlan, Any, str]] = {}
    stacked = []
    for plan in plans:
        rooms = [(face.shape, shaft_named(face.name)) for face in plan.settled.faces]
        for shape, name in [Shaft(s, n) for s, n in rooms if n] + plan.settled.storey.shafts:
            on_sheet = plan.on_sheet(shape)
            stacked.append(affinity.translate(on_sheet, -plan.placing.x))
            shafts[id(stacked[-1])] = plan, on_sheet, name
    for group in groups(stacked, 0):
        members = [shafts[id(shape)] for shape in group]
        stops = [
            stop
            for plan in plans
            if (own := [shape for at, shape, _ in members if at is plan])
            if (stop := _stop(plan, shapely.union_all(own)))
        ]
        if len(stops) > 1:
            yield Lift(members[0][2], tuple(stops))


def _stop(plan: FloorPlan, shaft: Any) -> Stop | None:
    """A point in the corridor at the shaft, or else amid the longest edge of room beside it."""
    reach, digits = _LANDING * plan.placing.scale, plan.placing.digits
    doors = shapely.MultiPolygon([box_of(doorway.rect) for doorway in plan.doorways])
    hair = reach / 100
    for way in sorted(near(plan.corridors, shaft, hair), key=lambda c: -(c & shaft).area):
        if way.dwithin(doors, hair) or not near(plan.rooms, shaft, reach):
            spot = shapely.shortest_line(way, shaft.centroid).coords[0]
            return Stop(round(spot[0], digits), round(spot[1], digits))
    around = shaft.buffer(reach, join_style="mitre")
    rooms = [room.simplify(0) for room in near(plan.rooms, around, 0)]
    rooms = near(rooms, doors, hair) or rooms
    edges = [
        (edge & shaft.buffer(hair + edge.distance(shaft), join_style="mitre"), room)
        for room in rooms
        for edge in near(shapely.linestrings(segments(polygons(room))), around, 0)
        if edge.distance(doors) > hair or doors.is_empty or edge.length > 2 * reach
    ]
    edges = [(edge, room) for edge, room in edges if edge.length > hair]
    if not edges:
        return None

    def merit(edge: Any, room: Any) -> float:
        landing = edge.centroid.buffer(2 * reach).intersection(room).area
        return float(landing / (1 + 10 * edge.distance(shaft) / reach))

    spot = max(edges, key=lambda item: merit(*item))[0].centroid
    return Stop(round(spot.x, digits), round(spot.y, digits))
