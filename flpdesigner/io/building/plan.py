"""Plans the import of a building: chooses among the readers' storeys, and assembles the floors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from flpdesigner.io.building.files import BuildingFile
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.rectangles.cover import box_of
from flpdesigner.io.building.rectangles.fittings import (
    OfferedEntrance,
    Standing,
    named_rooms,
    numbered,
    offered_entrances,
    room_as_department,
    standing_machine,
)
from flpdesigner.io.building.rectangles.floor_plan import MAX_UNDERLAY_POINTS, FloorPlan, Line
from flpdesigner.io.building.rectangles.stacking import lifts_between, placings
from flpdesigner.io.building.remarks import floor_remarks, plan_remarks, standing_remarks, too_full
from flpdesigner.io.building.settling.marks import settle
from flpdesigner.io.building.storey import FileSurvey, Progress, unwatched
from flpdesigner.io.building.surveying import OfferedPlan, chosen_plans, surveys_of
from flpdesigner.io.building.units import METRES, planning_unit
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded, some
from flpdesigner.model import (
    Doorway,
    Entrance,
    Facility,
    Floor,
    Layout,
    Lift,
    Project,
    Rect,
    Region,
    Underlay,
    Zone,
)
from flpdesigner.model.drawing_place import DrawingPlace
from flpdesigner.model.parts import Unit
from flpdesigner.model.project import MAX_ENTRANCES, MAX_ZONES

_STOREY_HEIGHT = 4  # Metres, where neither the file nor the planner gives one.


class ImportedBuilding(NamedTuple):
    """What an import would put into the project. One plan by itself has no `floors`."""

    unit: Unit
    facility: Facility
    occupied: tuple[Region, ...]
    doorways: tuple[Doorway, ...]
    zones: tuple[Zone, ...]
    floors: tuple[Floor, ...]
    lifts: tuple[Lift, ...]
    standing: tuple[Standing, ...]
    entrances: tuple[OfferedEntrance, ...]
    lines: tuple[Line, ...]
    place: DrawingPlace  # Of the first floor.
    notices: list[Caveat]
    doubt: Caveat | None  # Among the notices too. It should be put to the planner as a question.
    surveys: list[FileSurvey]
    candidates: list[OfferedPlan]
    plans: dict[int, FloorPlan]  # By the candidates' numbers, the lowest floor first.


def plan_building(
    files: BuildingFile | Sequence[BuildingFile],
    options: BuildingOptions,
    unit: Unit | None = None,
    progress: Progress = unwatched,
) -> ImportedBuilding:
    """The building in `unit`; by default in metres or feet, whichever the first file is nearer."""
    files = files if isinstance(files, Sequence) else [files]
    try:
        return _planned(surveys_of(files, options, unit, progress), options, unit, progress)
    except shapely.errors.GEOSException as error:
        names = some(file.file for file in files)
        text = f"{names}: its lines are too tangled to join ({error}); choose fewer layers"
        raise ChoiceNeeded(text, "layer") from None


def _planned(
    surveys: list[FileSurvey], options: BuildingOptions, unit: Unit | None, progress: Progress
) -> ImportedBuilding:
    unit = unit or planning_unit(surveys[0].unit)
    candidates, chosen, notices, doubts = chosen_plans(surveys, options)
    settled = []
    for done, candidate in enumerate(chosen):
        progress("Finding doorways and corridors", done / len(chosen))
        marks = [mark for mark in options.marks if candidate.holds(mark)]
        settled.append(settle(candidate.storey, options, marks))
    scales = [c.survey.metres / c.storey.squaring.metres / METRES[unit] for c in chosen]
    places, lined_up = placings(settled, options.align, scales)
    plans = []
    for done, (storey, place) in enumerate(zip(settled, places, strict=True)):
        progress("DxfDrawing the rectangles", done / len(chosen))
        plans.append(FloorPlan(storey, place))
    floors = list(_floors(chosen, plans, options, unit))
    budget = MAX_UNDERLAY_POINTS // len(plans)
    lines = [line for plan in plans if options.underlay for line in plan.underlay(budget)]
    rooms = [room for plan in plans for room in named_rooms(plan)]
    standing = _standing(plans, rooms, options)
    taken = [rect for _, rect in standing]
    offered = [door for plan in plans for door in offered_entrances(plan, taken)]
    names = numbered([name for name, _ in rooms], [floor.name for floor in floors])
    zones = [Zone(n, r.x, r.y, r.width, r.height) for n, (_, r) in zip(names, rooms, strict=True)]
    lifts = list(lifts_between(plans)) if len(plans) > 1 else []
    lifts = [
        replace(x, name=n) for x, n in zip(lifts, numbered([x.name for x in lifts]), strict=True)
    ]

    for candidate, plan, floor in zip(chosen, plans, floors, strict=True):
        where = candidate.survey.file + (f", {floor.name}" if len(plans) > 1 else "")
        doubts += [_at(where, doubt) for doubt in too_full(plan, options)]
        notices += [_at(where, n) for n in (*plan.notices, *plan_remarks(plan, options))]
    notices += lined_up + list(floor_remarks(floors, lifts))
    notices += standing_remarks(plans, standing, options)
    return ImportedBuilding(
        unit,
        Facility(round(plans[-1].rect.right, places[0].digits), plans[0].rect.height),
        tuple(region for plan in plans for region in plan.occupied),
        tuple(doorway for plan in plans for doorway in plan.doorways),
        tuple(zones[:MAX_ZONES]),
        tuple(floors) if len(floors) > 1 else (),
        tuple(lifts),
        tuple(standing),
        tuple(
            door._replace(entrance=replace(door.entrance, name=f"Entrance {number}"))
            for number, door in enumerate(offered[:MAX_ENTRANCES], 1)
        ),
        tuple(lines),
        _place(chosen[0].survey, plans[0], unit),
        list(dict.fromkeys(doubts[:1] + notices)),
        next(iter(doubts), None),
        surveys,
        candidates,
        {candidate.number: plan for candidate, plan in zip(chosen, plans, strict=True)},
    )


def _at(where: str, notice: Caveat) -> Caveat:
    return notice._replace(text=f"{where}: {notice.text}")


def _place(survey: FileSurvey, plan: FloorPlan, unit: Unit) -> DrawingPlace:
    squaring = plan.settled.storey.squaring
    origin = squaring.to_file(np.array(plan.placing.window[:2]))
    scale, x, y = (float(f"{n:.13g}") for n in (METRES[unit] / survey.metres, *origin))
    return DrawingPlace(survey.unit, scale, x, y, squaring.angle)


def _floors(
    chosen: list[OfferedPlan], plans: list[FloorPlan], options: BuildingOptions, unit: Unit
) -> Iterator[Floor]:
    height = options.storey_height or round(_STOREY_HEIGHT / METRES[unit], 1)
    given = [c.storey.elevation for c in chosen if c.storey.elevation is not None]
    if len(given) == len(chosen) and not options.storey_height:
        elevations = [round((elevation - given[0]) / METRES[unit], 3) for elevation in given]
    else:
        elevations = [number * height for number in range(len(chosen))]
    names = numbered([c.storey.name or f"Floor {n}" for n, c in enumerate(chosen, 1)])
    for candidate, plan, name, elevation in zip(chosen, plans, names, elevations, strict=True):
        rect, place = plan.rect, _place(candidate.survey, plan, unit)
        yield Floor(name, rect.x, rect.y, rect.width, rect.height, elevation, place)


def _standing(
    plans: list[FloorPlan], rooms: list[tuple[str, Rect]], options: BuildingOptions
) -> list[Standing]:
    found = [
        standing_machine(plan, machine)
        for plan in plans
        for machine in plan.settled.storey.machines
        if options.machines
    ]
    machines = shapely.STRtree([box_of(rect) for _, rect in found])
    for name, rect in rooms if options.spaces else ():
        if not len(machines.query(box_of(rect).buffer(-1e-6 * rect.width), "intersects")):
            found.append(room_as_department(name, rect))
    names = numbered([department.name for department, _ in found])
    return [Standing(replace(d, name=n), rect) for (d, rect), n in zip(found, names, strict=True)]


def with_building(
    project: Project, building: ImportedBuilding, entrances: tuple[OfferedEntrance, ...] = ()
) -> Project:
    """The project with this building in place of its own, and with these entrances added."""
    underlay = project.underlay
    if building.lines:
        underlay = replace(underlay or Underlay(), lines=building.lines)
    elif underlay:
        underlay = replace(underlay, lines=()) if underlay.image else None
    is_plain = building.place == DrawingPlace(building.unit)  # Then the older format will do.
    exits = [door.clear for door in building.entrances if door.clear and door not in entrances]
    floors = {floor.name for floor in building.floors}
    zones = {zone.name: zone for zone in (*project.zones, *building.zones)}
    kept = {*zones, *floors}
    project = replace(
        project,
        unit=building.unit,
        facility=building.facility,
        occupied=(*building.occupied, *exits),
        doorways=building.doorways,
        floors=building.floors,
        lifts=building.lifts,
        zones=tuple(zone for name, zone in zones.items() if name not in floors),
        rules=tuple(rule for rule in project.rules if rule.zone is None or rule.zone in kept),
        underlay=underlay,
        entrances=_with_entrances(project, [offered.entrance for offered in entrances]),
        drawing=None if is_plain else building.place,
    )
    return _with_standing(project, building.standing) if building.standing else project


def _with_standing(project: Project, standing: Sequence[Standing]) -> Project:
    """Add the departments as today's plant. One of the same name takes the drawn size."""
    departments = {department.name: department for department in project.departments}
    for drawn, _ in standing:
        if known := departments.get(drawn.name):
            drawn = replace(drawn, colour=known.colour, move_cost=known.move_cost)
            if known.width and drawn.width:
                drawn = replace(drawn, doors=known.doors, service=known.service)
        departments[drawn.name] = drawn
    today = Layout((department.name, rect) for department, rect in standing)
    return replace(project, departments=tuple(departments.values()), layout=today, baseline=today)


def _with_entrances(project: Project, added: list[Entrance]) -> tuple[Entrance, ...]:
    """The project's own entrances, which flows may name, and then the added ones."""
    entrances = list(project.entrances)
    for entrance in added:
        if entrance.point not in project.entrance_points.values():
            taken = {*project.names, *(known.name for known in entrances)}
            names = (f"Entrance {number}" for number in range(1, len(taken) + 2))
            name = next(name for name in (entrance.name, *names) if name not in taken)
            entrances.append(replace(entrance, name=name))
    return tuple(entrances)
