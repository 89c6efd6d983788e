"""The way that one trip takes, as lines on each floor and the doorways and lifts passed."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from flpdesigner.model.building.parts import Doorway, Lift
from flpdesigner.model.building.ways import BuildingStop
from flpdesigner.model.geometry import Point
from flpdesigner.model.transport import Entrance


class Path(NamedTuple):
    """One polyline for each floor that a trip crosses, with a ride between each two."""

    runs: tuple[tuple[Point, ...], ...] = ()
    through: tuple[Doorway | Lift, ...] = ()  # In the order in which they are passed.

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(point for run in self.runs for point in run)


def path_along(places: Iterable[Point | BuildingStop], slack: float) -> Path:
    """Two stops of one doorway or lift that follow each other are a passage through it."""
    runs: list[list[Point]] = [[]]
    through: list[Doorway | Lift] = []
    before: BuildingStop | None = None
    for place in places:
        stop = place if isinstance(place, BuildingStop) else None
        if stop and before and stop.part == before.part and not isinstance(stop.part, Entrance):
            rides = stop.floor != before.floor
            if rides and through[-1:] == [stop.part]:  # It stays in the lift, past a floor.
                runs[-1] = []
            else:
                through.append(stop.part)
                runs += [[]] if rides else []
        runs[-1].append(place.point if isinstance(place, BuildingStop) else place)
        before = stop
    return Path(tuple(corners(run, slack) for run in runs), tuple(through))


def corners(points: list[Point], slack: float) -> tuple[Point, ...]:
    """The polyline without the points at which it goes straight on."""
    kept = points[:1]
    for point in points[1:]:
        if math.dist(point, kept[-1]) <= slack:
            continue
        if len(kept) > 1:
            detour = math.dist(kept[-2], kept[-1]) + math.dist(kept[-1], point)
            if detour <= math.dist(kept[-2], point) * (1 + 1e-12):
                kept.pop()
        kept.append(point)
    return tuple(kept)
