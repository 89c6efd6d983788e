"""Adding, copying, changing and removing floors. They lay themselves out on the sheet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from flpdesigner.model.building.building import Building
from flpdesigner.model.building.obstacles import Blocks
from flpdesigner.model.building.parts import Floor, Stop
from flpdesigner.model.errors import InputError
from flpdesigner.model.geometry import Point, Rect, bounding_rect, gap
from flpdesigner.model.parts import Facility
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.defaults import unused_name, usual_size
from flpdesigner.model.remodelling.lifts import shaft_of
from flpdesigner.model.remodelling.sheet import shifted, with_parts_shifted
from flpdesigner.model.remodelling.spans import rounded

GROUND = "Ground floor"
GAP_SHARE = 0.2  # Of a floor's shorter side. The names of floors and entrances go there.
VIEW_ASPECT = 1.4  # Of a window or a page, which the sheet should fill.


def floor_named(project: Project, name: str | None) -> Floor | None:
    return next((floor for floor in project.floors if floor.name == name), None)


def floor_below(project: Project, floor: Floor) -> Floor | None:
    lower = (other for other in project.floors if other.elevation < floor.elevation)
    return max(lower, key=lambda other: other.elevation, default=None)


def offset(source: Floor, target: Floor) -> Point:
    """From a place on one floor to the place above or below it on another."""
    return target.x - source.x, target.y - source.y


def beneath(project: Project, floor: Floor) -> tuple[Rect, ...]:
    """The outline, walls, columns and shafts of the floor below, at their places on this one."""
    lower = floor_below(project, floor)
    return _raised(project.building, lower, floor) if lower else ()


@lru_cache(maxsize=16)  # A tool snaps to them at each move of the pointer.
def _raised(building: Building, lower: Floor, floor: Floor) -> tuple[Rect, ...]:
    outline, solids = lower.rect, (each.rect for each in building.blocking(Blocks.SERVICE))
    rects = [outline, *(rect for rect in solids if outline.holds(rect.centre))]
    return tuple(rect.moved(*offset(lower, floor)) for rect in rects)


def own_place(project: Project, point: Point, near: Point | None = None) -> Point:
    """A point as measured from the corner of its floor, or of the floor that `near` lies on."""
    floor = project.building.floor_at(near or point)
    return rounded(point[0] - floor.x), rounded(point[1] - floor.y)


def hall_as_floor(project: Project) -> Project:
    """The project with its floors listed. A plain hall becomes the ground floor."""
    if project.floors:
        return project
    name = GROUND if GROUND not in project.zone_rects else unused_name(GROUND, project.zone_rects)
    floor = replace(project.building.floors[0], name=name, drawing=project.drawing)
    return replace(project, floors=(floor,))


def next_floor(project: Project, like: Floor | None = None) -> Floor:
    """A floor to put on top, as large as `like` or the top one. It has no place on the sheet."""
    project = hall_as_floor(project)
    top = max(project.floors, key=lambda floor: floor.elevation)
    under, like = floor_below(project, top), like or top
    storey = top.elevation - under.elevation if under else usual_size(project, "storey")
    stem, _, number = top.name.rpartition(" ")
    if stem and number.isdecimal():  # After "Level 1" comes "Level 2".
        name = unused_name(stem, project.zone_rects, first=int(number))
    else:
        name = unused_name("Floor", project.zone_rects, first=len(project.floors))
    return Floor(name, 0, 0, like.width, like.height, rounded(top.elevation + storey))


def with_floor_added(project: Project) -> Project:
    project = hall_as_floor(project)
    return with_floors(project, [*project.floors, next_floor(project)])


def with_floor_copied(project: Project, name: str | None = None) -> Project:
    """A new top floor with the building's parts of another. Lifts that stop there go on to it."""
    project = hall_as_floor(project)
    source = floor_named(project, name) or project.floors[0]
    project = with_floors(project, [*project.floors, next_floor(project, source)])
    building, by = project.building, offset(source, project.floors[-1])

    def copy(point: Point) -> Point | None:
        return by if building.floor_at(point) == source else None

    lifts = []
    for lift in project.lifts:
        stops = [stop for stop in lift.stops if copy(stop.point) and shaft_of(project, lift, stop)]
        new = (Stop(rounded(stop.x + by[0]), rounded(stop.y + by[1])) for stop in stops)
        lifts.append(replace(lift, stops=(*lift.stops, *new)))
    aisles = project.aisles
    return replace(
        project,
        occupied=project.occupied + shifted(project.occupied, copy),
        doorways=project.doorways + shifted(project.doorways, copy),
        aisles=aisles and replace(aisles, fixed=aisles.fixed + shifted(aisles.fixed, copy)),
        lifts=tuple(lifts),
    )


def with_floor_changed(project: Project, old: Floor, new: Floor | None) -> Project:
    """None removes the floor."""
    floors = [each for floor in project.floors if (each := new if floor == old else floor)]
    return with_floors(project, floors, {old.name: new.name} if new else {})


def with_floors(
    project: Project, floors: Sequence[Floor], renamed: Mapping[str, str] | None = None
) -> Project:
    """The project with these floors, whose `x` and `y` are chosen here.

    All that lies on a floor moves with it, and goes when it goes. If removing floors leaves only
    one, that is a plain hall again.
    """
    if not floors:
        raise InputError("the last floor cannot be removed")
    _check_names(project, floors)
    names = {floor.name: (renamed or {}).get(floor.name, floor.name) for floor in project.floors}
    before = {names[floor.name]: floor for floor in project.floors}
    after = _laid_out(floors, before)
    _check_stops(project, {before[name]: new for name, new in after.items() if name in before})
    is_hall = len(after) == 1 < len(before)
    kept = {old: new for old, new in names.items() if new in after and not is_hall}
    rules = [
        replace(rule, zone=kept[rule.zone]) if rule.zone in kept else rule
        for rule in project.rules
        if rule.zone in kept or rule.zone not in names
    ]
    building = project.building

    def shift(point: Point) -> Point | None:
        floor = building.floor_at(point)
        return offset(floor, after[names[floor.name]]) if names[floor.name] in after else None

    sheet, first = bounding_rect(floor.rect for floor in after.values()), floors[0]
    own_rules = tuple(rule for rule in project.rules if rule.zone not in names)
    moved = with_parts_shifted(
        _with_gates_following(replace(project, rules=own_rules), before, after),
        shift,
        facility=Facility(rounded(sheet.right), rounded(sheet.top)),
        floors=() if is_hall else tuple(after.values()),
    )
    known = {None, *moved.zone_rects}
    rules = [r for r in rules if r.zone in known and set(r.names) <= set(moved.places)]
    return replace(moved, rules=tuple(rules), drawing=first.drawing if is_hall else moved.drawing)


def removal_words(before: Project, after: Project) -> str:
    """What went with the floors that were removed, besides their walls."""
    gates = [entrance.name for entrance in before.entrances if entrance.name not in after.places]
    words = f"The entrances there went too, with their flows: {', '.join(gates)}. " * bool(gates)
    if len(after.layout or ()) < len(before.layout or ()):
        words += "The departments that stood there are no longer placed. "
    return f"{words}Undo brings the floor back."


def _check_names(project: Project, floors: Sequence[Floor]) -> None:
    taken = {zone.name: "zone" for zone in project.zones}
    for floor in floors:
        if floor.name in taken:
            raise InputError(f"there is already a {taken[floor.name]} called {floor.name!r}")
        taken[floor.name] = "floor"


def _check_stops(project: Project, changes: Mapping[Floor, Floor]) -> None:
    for lift in project.lifts:
        for stop in lift.stops:
            old = project.building.floor_at(stop.point)
            new = changes.get(old, old)
            if not Rect(old.x, old.y, new.width, new.height).holds(stop.point, project.slack):
                raise InputError(f"{lift.name} would be off {new.name}; move it first")


def _with_gates_following(
    project: Project, before: Mapping[str, Floor], after: Mapping[str, Floor]
) -> Project:
    """Entrances stay on a floor that shrinks. Those of one that grows stay where they are."""
    sizes = {before[name]: floor for name, floor in after.items() if name in before}
    entrances = []
    for entrance in project.entrances:
        old = project.building.floor_at(entrance.point)
        new = sizes.get(old, old)
        x, y = min(entrance.x, old.x + new.width), min(entrance.y, old.y + new.height)
        entrances.append(replace(entrance, x=x, y=y))
    return replace(project, entrances=tuple(entrances))


def _laid_out(floors: Sequence[Floor], before: Mapping[str, Floor]) -> dict[str, Floor]:
    """Floors keep their places, unless one has grown into another or has gone."""
    stay = [
        replace(floor, x=before[floor.name].x, y=before[floor.name].y)
        for floor in floors
        if floor.name in before
    ]
    if len(stay) < len(before) or any(
        gap(a.rect, b.rect) < min(gap(before[a.name].rect, before[b.name].rect), _gap(a) / 2)
        for i, a in enumerate(stay)
        for b in stay[:i]
    ):
        stay = []
    placed = {floor.name: floor for floor in stay}
    for floor in floors:
        if floor.name not in placed:
            x, y = _free_corner(floor, [other.rect for other in placed.values()])
            placed[floor.name] = replace(floor, x=x, y=y)
    return {floor.name: placed[floor.name] for floor in floors}


def _gap(floor: Floor) -> float:
    return float(f"{GAP_SHARE * min(floor.width, floor.height):.1g}")


def _free_corner(floor: Floor, taken: Sequence[Rect]) -> Point:
    """Beside or above another floor, wherever the sheet can then be shown largest."""
    clear = _gap(floor)
    corners = [(math.ceil(r.right / clear + 1 - 1e-9) * clear, r.y) for r in taken]
    corners += [(r.x, math.ceil(r.top / clear + 1 - 1e-9) * clear) for r in taken]
    rects = (Rect(rounded(x), rounded(y), floor.width, floor.height) for x, y in corners)
    free = [rect for rect in rects if all(gap(rect, other) > clear / 2 for other in taken)]

    def extent(rect: Rect) -> tuple[float, float]:
        sheet = bounding_rect([rect, *taken])
        return max(sheet.width, VIEW_ASPECT * sheet.height), sheet.area

    best = min(free, key=extent, default=None)
    return (best.x, best.y) if best else (0, 0)
