"""Why a project with aisles can have no layout, and what to relax."""

import math
from collections.abc import Iterator
from dataclasses import replace

import shapely

from flpdesigner.model import Aisle, Aisles, Department, InputError, Layout, Project, Rect
from flpdesigner.model.floor import allowed_widths, floor_balance
from flpdesigner.model.floor_use import union_of
from flpdesigner.model.geometry import Point
from flpdesigner.model.reach import reach_of
from flpdesigner.model.travel.faults import aisle_violations, obstructions, one_way_machines
from flpdesigner.model.travel.routes import joints, routes_of
from flpdesigner.model.validity import violations
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts import find_block_conflict
from flpdesigner.solvers.blocks.conflicts.access import cut_off
from flpdesigner.solvers.blocks.conflicts.remedies import change_department, enlarge_floor
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.conflicts import advice_for, unpin
from flpdesigner.solvers.results import Conflict, Remedy

# The search routes every trip after each change of an aisle, in time cubic in the junctions.
MOST_DEPARTMENTS = 300
MOST_JUNCTIONS = 300
# A network that serves departments of side s from both sides takes about width / s of their area.
USUAL_AISLES = 0.7
USUAL_FILL = (
    0.9  # Of the floor, by departments and aisles together, in a layout that is easy to find.
)
MORE_ROOM = "Enlarge the floor, or choose narrower aisles."


def require_within_limits(project: Project) -> None:
    """Raise `InputError` for a project that is too large for the search with aisles."""
    junctions = sum(1 for _ in joints(_settings(project).fixed, project.slack))
    for what, count, limit in (
        ("departments", len(project.departments), MOST_DEPARTMENTS),
        ("junctions between drawn aisles", junctions, MOST_JUNCTIONS),
    ):
        if count > limit:
            raise InputError(
                f"the project has {count:,} {what}; with aisles the search takes at most {limit:,}"
            )


def find_aisle_conflict(project: Project) -> Conflict | None:
    """A cause that rules out every layout with aisles, if one shows without a search."""
    return (
        _obstructed_aisle(project)
        or find_block_conflict(project)
        or _one_way_machine(project)
        or _blocked_door(project)
        or cut_off(SiteFacts.of(project))
        or _drawn_aisles_fall_short(project)
        or _no_floor_for_aisles(project)
    )


def _settings(project: Project) -> Aisles:
    assert project.aisles is not None
    return project.aisles


def _with_aisles(project: Project, text: str, **changes: object) -> Remedy:
    return Remedy(text, replace(project, aisles=replace(_settings(project), **changes)))  # type: ignore[arg-type]


def _remove_aisle(project: Project, aisle: Aisle) -> Remedy:
    others = tuple(each for each in _settings(project).fixed if each != aisle)
    return _with_aisles(project, f"Remove the drawn {aisle}", fixed=others)


def _obstructed_aisle(project: Project) -> Conflict | None:
    fault = next(obstructions(project, _settings(project).fixed, project.pins), None)
    if fault is None:
        return None
    if names := fault.departments:
        message = f"Where it is pinned, {fault.message}, which you drew."
        return Conflict(message, names, remedy=unpin(project, names[0]))
    message = f"{fault.message}. You drew that aisle, so move it or remove it."
    return Conflict(message, remedy=_remove_aisle(project, fault.aisles[0]))


def _one_way_machine(project: Project) -> Conflict | None:
    if (fault := next(one_way_machines(project), None)) is None:
        return None
    machine = project.department(fault.departments[0])
    doors = tuple(replace(door, use="both") for door in machine.doors or ())
    text = f"Use the doors of {machine.name} both ways"
    remedy = change_department(project, text, replace(machine, doors=doors))
    return Conflict(f"{fault.message}.", fault.departments, remedy=remedy)


def _box(rect: Rect) -> shapely.Polygon:
    return shapely.box(rect.x, rect.y, rect.right, rect.top)


def _mouths(project: Project, point: Point) -> list[shapely.Polygon]:
    """The squares on its four sides, one of which an aisle that reaches the point must cover.

    An aisle that leads to a doorway or a lift may be of any shortness.
    """
    width, margin, (x, y) = _settings(project).width, 8 * project.slack, point
    depth = 2 * margin if project.doorways or project.lifts else width
    sizes = depth - margin, width - margin
    return [
        _box(Rect.around(x + dx * depth / 2, y + dy * depth / 2, *(sizes if dx else sizes[::-1])))
        for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1))
    ]


def _blocked_door(project: Project) -> Conflict | None:
    """An entrance, or a listed door of a pinned machine, with no room for an aisle before it."""
    routes, building = routes_of(project, project.pins), project.building
    assert routes is not None
    if all(door.is_reached for door in routes.doors):
        return None
    hall, width = union_of(floor.rect for floor in building.floors), _settings(project).width
    obstacles = [*project.pins.items(), *((each.part, each.rect) for each in building.obstacles)]
    tree = shapely.STRtree([_box(rect) for _, rect in obstacles])
    for way in routes.doors:
        if way.is_reached:
            continue
        mouths = [mouth for mouth in _mouths(project, way.point) if hall.contains(mouth)]
        blockers = [[obstacles[k][0] for k in tree.query(mouth)] for mouth in mouths]
        if not all(blockers):
            continue
        what = f"the {way.side} door of {way.name}" if way.side else f"the entrance {way.name}"
        lead = f"No aisle {wording.length(project, width)} wide can reach {what}"
        # Of the pins that would have to go, the door's own machine comes last.
        pins = [b for each in blockers if all(isinstance(b, str) for b in each) for b in each]
        pin = min(map(str, pins), key=way.name.__eq__, default=way.name if way.side else None)
        if pin and pin != way.name:
            return Conflict(
                f"{lead}: {pin} is pinned in the way.", (pin,), remedy=unpin(project, pin)
            )
        others = [b for each in blockers for b in each if b != way.name]
        why = "it is off the floor or too near a wall"
        if others:
            first = others[0]
            why = f"{first if isinstance(first, str) else building.words_for(first)} is in the way"
        if pin:
            return Conflict(f"{lead}: {why}.", (pin,), remedy=unpin(project, pin))
        return Conflict(f"{lead}: {why}. Move the entrance, or choose narrower aisles.")
    return None


def _served(project: Project) -> Iterator[Department]:
    return (department for department in project.departments if department.doors != ())


def _frontage(project: Project) -> float:
    """The least length of aisle edge that all departments together need.

    Each stop of a doorway or lift can serve one department instead.
    """
    width = _settings(project).width
    spans = ((d, allowed_widths(d)) for d in _served(project))
    needs = [min(width, each[0][0], d.block_area / each[-1][1]) for d, each in spans]
    return sum(sorted(needs, reverse=True)[_free_stops(project) :])


def _free_stops(project: Project) -> int:
    """How many stops of doorways and lifts open onto free floor."""
    return int((project.building.stop_spaces[len(project.entrances) :] >= 0).sum())


def _drawn_aisles_fall_short(project: Project) -> Conflict | None:
    settings = _settings(project)
    if settings.allowed:
        return None
    fault = next(aisle_violations(project, project.pins), None)
    edges = sum(2 * (aisle.width + aisle.height) for aisle in settings.fixed)
    if fault is None and edges >= _frontage(project):
        return None
    short = "The drawn aisles are too short for every department to have a door on one"
    if not edges:
        short = "No aisle is drawn"
        if stops := _free_stops(project):
            short = f"The doorways and lifts can serve only {stops} departments"
    message = fault.message if fault else short
    remedy = _with_aisles(project, "Let the search lay aisles", automatic=True, most=None)
    names = fault.departments if fault else ()
    return Conflict(f"{message}, and the search may lay no others.", names, remedy=remedy)


def _no_floor_for_aisles(project: Project) -> Conflict | None:
    """The conflict if the departments leave less floor than their aisles need.

    They can line both sides of an aisle, and its two ends.
    """
    settings, (needed, occupied, floor) = _settings(project), floor_balance(project)
    drawn = shapely.union_all([_box(aisle.rect) for aisle in settings.fixed])
    lacking = _frontage(project) - drawn.length - 2 * settings.width
    if _free_stops(project):  # Behind each, a very short aisle may serve several.
        lacking = 0
    least = drawn.area + settings.width * max(lacking, 0) / 2
    spare = (floor or 0) - occupied - needed
    if least <= spare + 4 * project.slack * math.sqrt(floor or 0):
        return None
    return Conflict(
        "Too little floor is left for the aisles: the departments leave "
        f"{wording.area(project, max(spare, 0))}, and aisles "
        f"{wording.length(project, settings.width)} wide that reach them all take at least "
        f"{wording.area(project, least)}. {MORE_ROOM}",
        remedy=_roomier(project),
    )


def _usual_need(project: Project) -> float:
    settings, (needed, occupied, _) = _settings(project), floor_balance(project)
    sides = sum(sorted(math.sqrt(d.block_area) for d in _served(project))[_free_stops(project) :])
    drawn = sum(aisle.rect.area for aisle in settings.fixed)
    rims = project.clearance * sum(math.sqrt(d.block_area) for d in project.departments)
    return (
        needed + rims + max(USUAL_AISLES * settings.width * sides, drawn)
    ) / USUAL_FILL + occupied


def _roomier(project: Project) -> Remedy | None:
    """A remedy that enlarges the floor. A wall with an entrance on it stays where it is."""
    site, area = SiteFacts.of(project), _usual_need(project)
    (width, height), points = site.floor, project.entrance_points.values()
    east, north = (any(p[k] >= site.floor[k] - project.slack for p in points) for k in range(2))
    growth = area / (width * height)
    if growth <= 1 or (east and north):
        return None
    along_x = 1 if east else growth if north else math.sqrt(growth)
    # On a small floor one more aisle is a large share, which no average allows for.
    extra = _settings(project).width / 2
    size = width * along_x + extra * (not east), height * growth / along_x + extra * (not north)
    return enlarge_floor(site, [size])


def explain_failure(project: Project, nearest: Layout | None) -> Conflict:
    """After a search that found nothing: what was wrong with its best try, and the likely cure."""
    settings, (needed, occupied, floor) = _settings(project), floor_balance(project)
    message = "No valid layout with aisles was found in the time given."
    names: tuple[str, ...] = ()
    faults = list(violations(project, nearest)) if nearest else []
    if fault := min(faults, key=lambda each: each.kind != "unreached", default=None):
        message += f" In the nearest one: {fault.message}."
        names = fault.departments
    if _usual_need(project) > (floor or 0):
        return Conflict(
            f"{message} The departments take {needed / ((floor or 0) - occupied):.0%} of the free "
            f"floor, which leaves little for the aisles. {MORE_ROOM}",
            names,
            remedy=_roomier(project),
        )
    if settings.most is not None or not settings.automatic:
        more = _with_aisles(project, "Allow any number of aisles", automatic=True, most=None)
        return Conflict(f"{message} Allow more aisles, or more time.", names, remedy=more)
    pin = next((name for name in names if name in project.pins), None)
    reach, served = reach_of(project), sum(1 for _ in _served(project))
    if project.doorways and 1 < (rooms := len(reach.rooms_of(reach.main_group))) < served:
        message += (
            f" {served} departments share {rooms} rooms, and each needs a doorway of its own or an "
            "aisle in its room."
        )
    remedy = unpin(project, pin) if pin else None
    return Conflict(f"{message} {advice_for(project)}", names, remedy=remedy)
