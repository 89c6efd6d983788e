"""Placing lifts and stairs. A shaft is a region that has its lift's name and a stop on its edge."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from flpdesigner.model.building.building import Building
from flpdesigner.model.building.parts import Floor, Lift, Stop
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Point, Rect, gap
from flpdesigner.model.parts import Region
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.corridors import clear_of
from flpdesigner.model.remodelling.defaults import unused_name, usual_size
from flpdesigner.model.remodelling.spans import placed_at, pushed_into, remainder, rounded
from flpdesigner.model.remodelling.walls import is_wall

STAIRS_VERTICAL = 3  # A flight with its landing is about three times as long as it is high.
_OUTWARDS = ((0, -1), (1, 0), (0, 1), (-1, 0))


class Landing(NamedTuple):
    """A lift on one floor."""

    stop: Point
    shaft: Rect | None


def shaft_of(project: Project, lift: Lift, stop: Stop) -> Region | None:
    place = shafts_of(project).get((project.lifts.index(lift), lift.stops.index(stop)))
    return None if place is None else project.occupied[place]


def shafts_of(project: Project) -> dict[tuple[int, int], int]:
    """The place of each shaft among the regions, by the places of its lift and its stop."""
    return _shafts(project.building, _reach(project))


def _reach(project: Project) -> float:
    """How far a stop may be from its shaft, since a wall may stand between them."""
    return 3 * usual_size(project, "wall")


@lru_cache(maxsize=4)
def _shafts(building: Building, reach: float) -> dict[tuple[int, int], int]:
    numbers = {lift.name: k for k, lift in enumerate(building.parts.lifts)}
    return {
        (numbers[region.name], index): place
        for place, region in enumerate(building.parts.occupied)
        if region.name in numbers and not region.kind
        for index, stop in enumerate(building.parts.lifts[numbers[region.name]].stops)
        if region.rect.holds(stop.point, reach)
        and building.floor_at(stop.point) == building.floor_at(region.rect.centre)
    }


def landings_of(project: Project, lift: Lift) -> dict[Floor, Landing]:
    shafts = ((stop.point, shaft_of(project, lift, stop)) for stop in lift.stops)
    return {project.building.floor_at(at): Landing(at, r.rect if r else None) for at, r in shafts}


def door_points(project: Project, shaft: Rect) -> list[Point]:
    """Where the shaft can open: first on corridors, then on aisles, then towards the middle."""
    building, slack, step = project.building, project.slack, 10 * project.slack
    floor, points = building.floor_at(shaft.centre).rect, []
    walls = [r.rect for r in project.occupied if is_wall(r, project.unit)]
    blocked = [r.rect for r in project.occupied if not r.is_corridor and r.rect != shaft]
    for dx, dy in _OUTWARDS:
        x, y = shaft.centre[0] + dx * shaft.width / 2, shaft.centre[1] + dy * shaft.height / 2
        for wall in walls:  # The door goes through a wall that the shaft stands against.
            if wall.holds((x + dx * step, y + dy * step)) and (wall.width < wall.height) == bool(
                dx
            ):
                x, y = (x, wall.right, wall.x)[dx], (y, wall.top, wall.y)[dy]
        beyond = x + dx * step, y + dy * step
        if floor.holds(beyond) and not any(rect.holds(beyond) for rect in blocked):
            points.append((rounded(x), rounded(y)))
    ways = building.corridors, [aisle.rect for aisle in project.aisles_of(None)]

    def rank(point: Point) -> tuple[list[bool], float]:
        off = [not any(rect.holds(point, slack) for rect in rects) for rects in ways]
        return off, math.dist(point, floor.centre)

    return sorted(points, key=rank) or [(shaft.centre[0], shaft.y)]


def with_lift(project: Project, shaft: Rect, *, stairs: bool = False) -> Project:
    """The project with a lift on every floor that its shaft fits. Stairs take no vehicle."""
    source = project.building.floor_at(shaft.centre)
    landing = Landing(shaft.centre, pushed_into(shaft, source.rect))
    landings = (_above(landing, source, floor) for floor in project.floors)
    served = [each for each in landings if each and _is_indoors(project, each)]
    if len(served) < 2:
        raise InputError("no other floor lies above or below this place")
    lift = _new_lift(project, "Stairs" if stairs else "Lift", served)
    if stairs:
        closed_to = tuple(vehicle.name for vehicle in project.vehicles)
        lift = replace(lift, vertical=STAIRS_VERTICAL, closed_to=closed_to)
    else:
        lift = replace(lift, boarding=usual_size(project, "boarding"))
    return _with_landings(project, len(project.lifts), lift, [], served)


def with_link(project: Project, start: Point, end: Point) -> Project:
    """The project with a way between two floors, such as that across a yard. It has no shaft."""
    lift = _new_lift(project, "Link", [Landing(start, None), Landing(end, None)])
    length = float(f"{math.dist(start, end):.2g}")
    return replace(project, lifts=(*project.lifts, replace(lift, boarding=length)))


def with_lift_changed(project: Project, number: int, lift: Lift | None) -> Project:
    """Its shafts follow a change of name, and go with it if it is None."""
    old = project.lifts[number]
    if lift and lift.name != old.name and any(lift.name == each.name for each in project.lifts):
        raise InputError(f"there is already a lift called {lift.name!r}")
    shafts = [shaft_of(project, old, stop) for stop in old.stops]
    occupied = (
        replace(region, name=lift.name) if lift and region in shafts else region
        for region in project.occupied
        if lift or region not in shafts
    )
    lifts = (*project.lifts[:number], *([lift] if lift else []), *project.lifts[number + 1 :])
    return replace(project, occupied=tuple(occupied), lifts=lifts)


def with_floors_served(project: Project, number: int, names: Collection[str]) -> Project:
    """The project with the lift's stops and shafts on these floors only."""
    lift = project.lifts[number]
    old = landings_of(project, lift)
    source, landings = next(iter(old)), []
    for floor in (floor for floor in project.floors if floor.name in names):
        landing = old.get(floor) or _above(old[source], source, floor)
        if landing is None:
            raise InputError(f"{floor.name} does not reach as far as {lift.name}")
        landings.append(landing)
    if len(landings) < 2:
        raise InputError(f"{lift.name} needs stops on at least two floors")
    return _with_landings(project, number, lift, old.values(), landings, keep=old.values())


def with_shaft_moved(project: Project, number: int, floor: Floor, rect: Rect) -> Project:
    """The project with the shaft at the rectangle, on this floor and on the lift's others."""
    lift = project.lifts[number]
    old, moved = landings_of(project, lift), Landing(rect.centre, pushed_into(rect, floor.rect))
    new = [_above(moved, floor, other) if each.shaft else each for other, each in old.items()]
    if None in new:
        return project
    kept = [landing for landing in old.values() if landing.shaft is None]
    return _with_landings(project, number, lift, old.values(), [n for n in new if n], keep=kept)


def with_lift_shifted(project: Project, number: int, by: Point) -> Project:
    """The project with all the lift's stops and shafts moved alike."""
    lift, new = project.lifts[number], []
    old = landings_of(project, lift)
    for floor, landing in old.items():
        moved = _moved(landing, by, floor)
        if moved is None:
            raise InputError(f"{lift.name} would be off {floor.name}")
        new.append(moved)
    return _with_landings(project, number, lift, old.values(), new, keep=new)


def with_stop_moved(project: Project, number: int, index: int, near: Point) -> Project:
    """A stop goes to the nearest side of its shaft. Without one it goes anywhere on its floor."""
    lift = project.lifts[number]
    floor = project.building.floor_at(lift.stops[index].point).rect
    x, y = min(max(near[0], floor.x), floor.right), min(max(near[1], floor.y), floor.top)
    if shaft := shaft_of(project, lift, lift.stops[index]):
        x, y = min(door_points(project, shaft.rect), key=lambda point: math.dist(point, near))
    stops = (*lift.stops[:index], Stop(rounded(x), rounded(y)), *lift.stops[index + 1 :])
    return with_lift_changed(project, number, replace(lift, stops=stops))


def with_stops_cleared(project: Project) -> Project:
    """The project with each stop that a new wall has shut in moved to that wall's other face."""
    for (number, index), place in shafts_of(project).items():
        point, shaft = project.lifts[number].stops[index].point, project.occupied[place].rect
        spot = Rect.around(*point, 40 * project.slack, 40 * project.slack)
        walls = [r.rect for r in project.occupied if is_wall(r, project.unit)]
        if not remainder(spot, [shaft, *walls], project.slack):
            project = with_stop_moved(project, number, index, point)
    return project


def _new_lift(project: Project, stem: str, landings: Sequence[Landing]) -> Lift:
    taken = {part.name for part in project.lifts} | {part.name for part in project.occupied}
    return Lift(unused_name(stem, taken), tuple(Stop(*landing.stop) for landing in landings))


def _above(landing: Landing, source: Floor, target: Floor) -> Landing | None:
    """The same place on another floor, unless that floor is too small."""
    return _moved(landing, (target.x - source.x, target.y - source.y), target)


def _moved(landing: Landing, by: Point, target: Floor) -> Landing | None:
    dx, dy = by
    stop = rounded(landing.stop[0] + dx), rounded(landing.stop[1] + dy)
    shaft, slack = landing.shaft and landing.shaft.moved(dx, dy), 1e-9 * target.width
    fits = target.rect.contains(shaft, slack) if shaft else target.rect.holds(stop, slack)
    return Landing(stop, shaft) if fits else None


def _is_indoors(project: Project, landing: Landing) -> bool:
    outside = project.building.outside
    return not any(landing.shaft and gap(r, landing.shaft) < -project.slack for r in outside)


def _with_landings(
    project: Project,
    number: int,
    lift: Lift,
    old: Collection[Landing],
    new: Sequence[Landing],
    keep: Collection[Landing] = (),
) -> Project:
    """Each shaft opens where it is best reached, but those to `keep` keep their stops."""
    staying = set(old) & set(new) & set(keep)
    gone = {landing.shaft for landing in old if landing not in staying}
    like = Region(0, 0, 1, 1, lift.name)
    added = [placed_at(like, each.shaft) for each in new if each.shaft and each not in staying]
    kept = (r for r in project.occupied if r.name != lift.name or r.rect not in gone)
    project = clear_of(replace(project, occupied=(*kept, *added)), [r.rect for r in added])
    points = (
        door_points(project, placed_at(like, each.shaft).rect)[0]
        if each.shaft and each not in keep
        else each.stop
        for each in new
    )
    lift = replace(lift, stops=tuple(Stop(*point) for point in points))
    return replace(project, lifts=(*project.lifts[:number], lift, *project.lifts[number + 1 :]))
