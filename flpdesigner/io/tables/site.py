"""The floor and the baseline of an imported plant."""

from collections.abc import Mapping
from dataclasses import replace

from flpdesigner.io.tables.options import Caveat, ImportOptions, some
from flpdesigner.model import Entrance, Facility, Layout, Project, Rect, bounding_rect, is_valid
from flpdesigner.model.edits import suggest_facility
from flpdesigner.model.floor import floor_balance
from flpdesigner.model.geometry import TOLERANCE


def has_site(project: Project) -> bool:
    """Whether the floor and the unit are the planner's own, and not those of an empty project."""
    untouched = project.facility == suggest_facility(())
    parts = project.departments or project.occupied or project.entrances or project.vehicles
    return bool(parts or project.underlay or project.aisles or project.zones or not untouched)


def with_site(
    project: Project,
    places: Mapping[str, Rect],
    options: ImportOptions,
    keeps_floor: bool,
    notices: list[Caveat],
) -> Project:
    """Give the project a floor, and a baseline if `places` has today's position of everything."""
    if options.facility:
        project = replace(project, facility=options.facility)
    elif not keeps_floor and project.rows is None:
        floor = _suggested_floor(project, places)
        size = f"{floor.width:g} × {floor.height:g} {project.unit or ''}".strip()
        notices.append(Caveat(f"No facility size is given; {size} is suggested", "facility"))
        project = replace(project, facility=floor)
    if project.facility and project.rows is None:
        needed, occupied, whole = floor_balance(project)
        if whole and needed + occupied > whole * (1 + 1e-9):
            text = f"The departments need an area of {needed:,.6g}, more than the floor has"
            is_drawn = project.underlay or project.occupied
            notices.append(Caveat(text, None if is_drawn else "facility"))
        if astray := [repr(e.name) for e in project.entrances if not _is_on(project.facility, e)]:
            text = f"These entrances lie outside the floor: {some(astray)}"
            notices.append(Caveat(text, "facility"))
    return _with_baseline(project, places, notices) if places else project


def _is_on(floor: Facility, entrance: Entrance) -> bool:
    slack = TOLERANCE * max(floor.width, floor.height)
    spans = (entrance.x, floor.width), (entrance.y, floor.height)
    return all(-slack <= at <= side + slack for at, side in spans)


def _suggested_floor(project: Project, places: Mapping[str, Rect]) -> Facility:
    roomy = suggest_facility(project.departments, project.clearance)
    if not places:
        return roomy
    today = bounding_rect(places.values())
    if min(today.right, today.top) > 0:
        tight = Facility(today.right, today.top)
        if is_valid(replace(project, facility=tight), places):
            return tight
    return Facility(max(roomy.width, today.right), max(roomy.height, today.top))


def _with_baseline(project: Project, places: Mapping[str, Rect], notices: list[Caveat]) -> Project:
    if unplaced := [name for name in project.names if name not in places]:
        names = some(map(repr, unplaced))
        notices.append(Caveat(f"There is no baseline, since no position is given for {names}"))
        return project
    today = Layout(places)
    if is_valid(project, today):
        notices.append(Caveat("Today's positions are the baseline and the first layout"))
        return replace(project, baseline=today, layout=today)
    notices.append(Caveat("Today's positions are the baseline, though they are not a valid layout"))
    return replace(project, baseline=today)
