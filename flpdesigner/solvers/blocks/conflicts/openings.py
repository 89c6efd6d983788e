"""Why rooms are out of reach, and the doorway or lift that would open them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import shapely

from flpdesigner.model import Doorway, InputError, Layout, Project, Vehicle
from flpdesigner.model.building.reach import RoomShape
from flpdesigner.model.floor_use import union_of
from flpdesigner.model.reach import reach_of, unreached_rooms
from flpdesigner.model.remodelling.doorways import doorway_in, usual_opening, with_doorway
from flpdesigner.model.remodelling.lifts import landings_of, with_floors_served
from flpdesigner.model.remodelling.spans import Span
from flpdesigner.model.remodelling.walls import Wall, walls_of
from flpdesigner.solvers import wording
from flpdesigner.solvers.results import Remedy

ROOMS_NAMED = 3
MOST_TRIALS = 3  # Of each kind of remedy. Each derives a building anew.

Cause = tuple[str, Remedy | None]


def empty_rooms_notice(project: Project, layout: Layout) -> str | None:
    if not (rooms := unreached_rooms(project)):
        return None
    centres = shapely.multipoints([rect.centre for rect in layout.values()])
    if not (rooms := [room for room in rooms if not room.shape.intersects(centres)]):
        return None
    area = wording.area(project, wording.rounded_down(sum(room.shape.area for room in rooms)))
    width = project.aisles.width if project.aisles else 0
    return f"{area} of floor is left empty. {' '.join(_reasons(project, rooms, width))}"


def unreached_cause(project: Project, rooms: Sequence[RoomShape], width: float) -> Cause:
    """What keeps trips out of the rooms, and a change that opens the largest one that it can."""
    smallest = min(department.block_area for department in project.departments)
    rooms = [room for room in rooms if room.shape.area >= smallest] or rooms
    rooms = sorted(rooms, key=lambda room: -room.shape.area)
    remedies = (
        *islice(_further_stops(project, rooms), MOST_TRIALS),
        *islice(_new_doorways(project, rooms), MOST_TRIALS),
    )
    groups = _groups(project)
    remedy = next((remedy for remedy in remedies if _groups(remedy.project) < groups), None)
    return " ".join(_reasons(project, rooms, width)), remedy


def _groups(project: Project) -> int:
    return len(set(reach_of(project).room_groups))


def _reasons(project: Project, rooms: Sequence[RoomShape], width: float) -> Iterator[str]:
    building, reach = project.building, reach_of(project)
    main = reach.main_group
    stops = list(zip(building.stops, reach.stop_groups, strict=True))
    entered = {stop.floor for stop, group in stops if group == main}
    entered |= {room.floor for room in reach.rooms_of(main)}
    if floors := sorted({room.floor for room in rooms} - entered):
        served = {building.floor_number(s.point) for lift in project.lifts for s in lift.stops}
        verb = "can be reached that stops" if served.issuperset(floors) else "stops"
        names = wording.listed(building.floors[number].name for number in floors)
        yield f"No lift {verb} on {names}; add a lift or stairs."
    rooms = [room for room in rooms if room.floor in entered]
    if shut := [room for room in rooms if reach.room_groups[room.space] != main]:
        yield f"No doorway leads to {_named(project, shut)}; cut one into a wall."
    if width and (narrow := [room for room in rooms if room not in shut]):
        yield (
            f"The way to {_named(project, narrow)} is narrower than an aisle of "
            f"{wording.length(project, width)}; put a doorway there, or choose narrower aisles."
        )


def _named(project: Project, rooms: Sequence[RoomShape]) -> str:
    words = []
    for room in sorted(rooms, key=lambda room: -room.shape.area)[:ROOMS_NAMED]:
        floor, (x, y) = project.building.floors[room.floor], room.middle
        place = ", ".join(wording.number(float(f"{n:.3g}")) for n in (x - floor.x, y - floor.y))
        words.append(f"the room at {place}" + f" on {floor.name}" * bool(project.floors))
    more = len(rooms) - len(words)
    return wording.listed(words + [f"{more} more"] * bool(more))


def _further_stops(project: Project, rooms: Sequence[RoomShape]) -> Iterator[Remedy]:
    for floor in dict.fromkeys(project.building.floors[room.floor] for room in rooms):
        for number, lift in enumerate(project.lifts):
            names = [each.name for each in landings_of(project, lift)]
            if floor.name not in names:
                with suppress(InputError):  # The floor is too small for the shaft.
                    changed = with_floors_served(project, number, [*names, floor.name])
                    yield Remedy(f"Let {lift.name} stop on {floor.name}", changed)


def _new_doorways(project: Project, rooms: Sequence[RoomShape]) -> Iterator[Remedy]:
    if not project.aisles:
        return
    reach, walls = reach_of(project), list(walls_of(project).values())
    reached = shapely.union_all([room.shape for room in reach.rooms_of(reach.main_group)])
    tree = shapely.STRtree([union_of([wall.rect]) for wall in walls])
    for room in rooms:
        near = [walls[k] for k in sorted(tree.query(room.shape, "dwithin", project.slack))]
        for other in (union_of(project.building.corridors), reached):
            for wall in near:
                if doorway := _doorway_between(project, wall, room.shape, other):
                    text = f"Cut a doorway into {_named(project, [room])}"
                    yield Remedy(text, with_doorway(project, doorway))


def _doorway_between(
    project: Project, wall: Wall, room: shapely.Geometry, other: shapely.Geometry
) -> Doorway | None:
    """A doorway in the middle of the longest stretch of wall between the room and `other`."""
    step, width = 4 * project.slack, usual_opening(project)

    def stretches(shape: shapely.Geometry, line: float) -> list[Span]:
        ends = [(line, at) if wall.axis else (at, line) for at in wall.along]
        parts = shapely.get_parts(shape & shapely.LineString(ends))
        return [Span(*part.bounds[wall.axis :: 2]) for part in parts if part.length]

    sides = wall.across.low - step, wall.across.high + step
    shared = [
        Span(max(a.low, b.low), min(a.high, b.high))
        for near, far in (sides, sides[::-1])
        for a in stretches(room, near)
        for b in stretches(other, far)
    ]
    best = max(shared, key=lambda span: span.length, default=None)
    if best is None or best.length < width:
        return None
    middle = (best.low + best.high) / 2
    return doorway_in(project, wall, Span(middle - width / 2, middle + width / 2))


def closed_cause(project: Project, name: str, mends: Callable[[Project], bool]) -> Cause:
    """Which lifts or doorways stop the vehicle: the first whose opening `mends` it, or all."""
    vehicle = next(vehicle for vehicle in project.vehicles if vehicle.name == name)
    causes = list(_closures(project, vehicle))
    for cause, remedy in causes:
        if mends(remedy.project):
            return cause, remedy
    return " ".join(dict.fromkeys(cause for cause, _ in causes)), causes[0][1] if causes else None


def _closures(project: Project, vehicle: Vehicle) -> Iterator[tuple[str, Remedy]]:
    name, words = vehicle.name, project.building.words_for
    # Stairs, which are the dearest to climb, are the last to be opened.
    lifts = sorted((x for x in project.lifts if name in x.closed_to), key=lambda x: x.vertical)
    shut = [doorway for doorway in project.doorways if name in doorway.closed_to and project.aisles]
    for key, parts in (("lifts", lifts), ("doorways", shut)):
        labels = {part: words(part) if isinstance(part, Doorway) else part.name for part in parts}
        cause = f"{name} may not use {wording.listed(labels.values())}."
        for opened in [[part] for part in parts[:MOST_TRIALS]] + [parts] * (len(parts) > 1):
            changed = [
                replace(part, closed_to=tuple(n for n in part.closed_to if n != name))
                if part in opened
                else part
                for part in getattr(project, key)
            ]
            text = f"Open {wording.listed(labels[part] for part in opened)} to {name}"
            yield cause, Remedy(text, replace(project, **{key: changed}))  # type: ignore[arg-type]
    narrow = [d for d in project.doorways if not replace(d, closed_to=()).admits(vehicle)]
    widths = sorted({doorway.clear_width for doorway in narrow if project.aisles}, reverse=True)
    for width in dict.fromkeys(widths[:MOST_TRIALS] + widths[-1:]):
        which = words(narrow[0]) + " is" if len(narrow) == 1 else f"{len(narrow)} doorways are"
        cause = (
            f"{name} is {wording.length(project, vehicle.width or 0)} wide, but {which} at most "
            f"{wording.length(project, widths[0])} wide; widen a doorway, or use another vehicle."
        )
        vehicles = [replace(v, width=width) if v == vehicle else v for v in project.vehicles]
        text = f"Make {name} {wording.length(project, width)} wide"
        yield cause, Remedy(text, replace(project, vehicles=tuple(vehicles)))
