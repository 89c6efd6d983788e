"""Edits of the floor and its rows, and the balance of what it must hold."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from flpdesigner.model.edits import suggest_facility
from flpdesigner.model.errors import InputError
from flpdesigner.model.floor_use import union_of
from flpdesigner.model.geometry import Layout, Rect, bounding_rect
from flpdesigner.model.parts import Department, Facility, Region, Rows
from flpdesigner.model.project import Project
from flpdesigner.model.remodelling.sheet import with_parts_shifted, with_rects_mapped


class Balance(NamedTuple):
    """Areas in block mode; in row mode, lengths summed over all rows."""

    needed: float
    occupied: float
    floor: float | None  # None in a hall of any length.


def floor_balance(project: Project) -> Balance:
    floor, rows = project.facility, project.rows
    if rows is None:
        needed = math.fsum(d.block_area for d in project.departments)
        whole = math.fsum(each.rect.area for each in project.building.floors)
        free = math.fsum(space.area for space in project.building.spaces)
        return Balance(needed, max(whole - free, 0) if project.building.solids else 0, whole)
    needed = math.fsum(d.row_length(rows.pitch) for d in project.departments)
    if floor is None:
        return Balance(needed, 0, None)
    hall = Facility(floor.width, rows.count * rows.pitch)
    covered = _covered((_over_whole_rows(r.rect, rows.pitch) for r in project.occupied), hall)
    return Balance(needed, covered / rows.pitch, floor.width * rows.count)


def _covered(rects: Iterable[Rect], floor: Facility) -> float:
    return float((union_of(rects) & union_of([Rect(0, 0, floor.width, floor.height)])).area)


def _over_whole_rows(rect: Rect, pitch: float) -> Rect:
    """A region that reaches into a row blocks its whole depth."""
    first = math.floor(round(rect.y / pitch, 6))
    count = max(1, math.ceil(round(rect.top / pitch, 6)) - first)
    return Rect(rect.x, first * pitch, rect.width, count * pitch)


def _require_one_hall(project: Project) -> None:
    if project.floors:
        raise InputError("the building has floors; give each its size in the Building panel")


def with_suggested_floor(project: Project) -> Project:
    """A comfortable floor for the departments that still holds every pin and occupied region."""
    _require_one_hall(project)
    regions = [obstacle.rect for obstacle in project.building.obstacles]
    obstacles = [Department("occupied", area=rect.area) for rect in regions]
    # An aisle serves the departments on both of its sides.
    gap = max(project.clearance, project.aisles.width / 2 if project.aisles else 0)
    floor = suggest_facility([*project.departments, *obstacles], gap)
    drawn = (aisle.rect for aisle in project.aisles_of(None))
    held = [Rect(0, 0, floor.width, floor.height), *regions, *drawn, *project.pins.values()]
    held += [zone.rect for zone in project.zones]
    old, gates = project.facility or floor, project.entrances
    # A gate in the east or north wall goes with its wall; any other must stay on the floor.
    width = max([*(rect.right for rect in held), *(e.x for e in gates if e.x < old.width)])
    height = max([*(rect.top for rect in held), *(e.y for e in gates if e.y < old.height)])
    entrances = (
        replace(e, x=e.x if e.x < old.width else width, y=e.y if e.y < old.height else height)
        for e in gates
    )
    return replace(project, facility=Facility(width, height), entrances=tuple(entrances))


def shrink_to_layout(project: Project) -> Project:
    """Draw the walls in to the layout. Occupied regions are cut to the new floor, or removed."""
    if not project.layout:
        raise InputError("there is no layout to shrink the building to")
    _require_one_hall(project)
    ways = [aisle.rect for aisle in project.aisles_of(project.layout)]
    ways += (
        [*project.building.corridors, *(d.rect for d in project.doorways)] if project.aisles else []
    )
    strips = (
        strip
        for name, rect in project.layout.items()
        if name in project.index and (service := project.department(name).service)
        for strip in service.strips(rect)
    )
    box = bounding_rect([*project.layout.values(), *ways, *strips])
    if rows := project.rows:
        box = Rect(box.x, 0, box.width, rows.count * rows.pitch)
    occupied = tuple(part for region in project.occupied if (part := _part_within(region, box)))
    doorways = tuple(
        each for each in project.doorways if box.contains(each.rect, project.building.slack)
    )
    entrances = tuple(
        replace(e, x=min(max(e.x, box.x), box.right), y=min(max(e.y, box.y), box.top))
        for e in project.entrances
    )
    moved = with_parts_shifted(
        replace(project, occupied=occupied, doorways=doorways, entrances=entrances),
        lambda _: (-box.x, -box.y),
        facility=Facility(box.width, box.height),
    )
    if project.rows:  # Entrances and the CAD drawing belong to the block plan.
        return replace(moved, entrances=project.entrances)
    return replace(moved, drawing=project.drawing and project.drawing.with_origin_at(box.x, box.y))


def _part_within(region: Region, box: Rect) -> Region | None:
    x, y = max(region.x, box.x), max(region.y, box.y)
    width, height = min(region.rect.right, box.right) - x, min(region.rect.top, box.top) - y
    # A region that only touches the layout leaves a sliver of rounding error.
    if min(width, height) < 1e-6 * max(box.width, box.height):
        return None
    return replace(region, x=x, y=y, width=width, height=height)


def with_rows(project: Project, rows: Rows) -> Project:
    """Change the number of rows or their pitch. Whatever lies in a row stays in it."""
    assert project.rows is not None
    scale = rows.pitch / project.rows.pitch
    for name, pin in project.pins.items():
        if (row := round(pin.y / project.rows.pitch) + 1) > rows.count:
            raise InputError(f"{name} is pinned in row {row}; unpin it first")
    project = with_rects_mapped(
        project, lambda r: Rect(r.x, r.y * scale, r.width, r.height * scale)
    )
    # A length that comes from an area changes with the pitch.
    project = with_fitted_pins(replace(project, rows=rows))
    length = project.facility.width if project.facility else None
    return with_hall_length(project, length)


def with_fitted_pins(project: Project) -> Project:
    pins = {d.name: fitted_place(project, d, d.fixed) for d in project.departments if d.fixed}
    return project.with_pins(pins)


def with_hall_length(project: Project, length: float | None) -> Project:
    assert project.rows is not None
    depth = project.rows.count * project.rows.pitch
    return replace(project, facility=None if length is None else Facility(length, depth))


def present_place(
    project: Project, department: Department, shown: Layout | None = None
) -> Rect | None:
    return department.fixed or (shown or project.layout or Layout()).get(department.name)


def fitted_place(project: Project, department: Department, place: Rect) -> Rect:
    """`place` made to suit the department's size and limits, and kept on the floor."""
    if department.area and department.area < place.area <= (department.max_area or 0) * 1.000001:
        department = replace(
            department, area=place.area, max_area=None
        )  # It stays as it has grown.
    width, height = nearest_size(project, department, place.width / place.height)
    if all(map(_same_size, (width, height), (place.width, place.height))):
        return department.facing(place)
    x, y = place.x, place.y
    if project.facility:
        floor = project.building.floor_at(place.centre)
        own = place.moved(-floor.x, -floor.y)
        x = floor.x + _start_within(own.x, own.right, width, floor.width)
        y = y if project.rows else floor.y + _start_within(own.y, own.top, height, floor.height)
    return department.facing(Rect(x, y, width, height, place.turn))


def allowed_widths(department: Department) -> list[tuple[float, float]]:
    """The widths that its own limits allow, narrowest first."""
    if department.area is None:
        width, height = department.width or 0, department.height or 0
        return [
            (side, side) for side in (sorted((width, height)) if department.rotatable else [width])
        ]
    area = department.area
    longest_short_side = math.sqrt(area / (department.min_aspect or 1))
    shortest = max(department.min_side or 0, math.sqrt(area / (department.max_aspect or math.inf)))
    shortest = min(shortest, longest_short_side)
    longest = area / shortest if shortest else math.inf
    return [(shortest, longest_short_side), (area / longest_short_side, longest)]


def nearest_size(project: Project, department: Department, ratio: float) -> tuple[float, float]:
    """The allowed width and height that come nearest to a ratio of width over height."""
    if rows := project.rows:
        return department.row_length(rows.pitch), rows.pitch
    if department.area is None:
        width, height = department.width or 0, department.height or 0
        crosswise = (ratio - 1) * (width - height) < 0
        return (height, width) if crosswise and department.rotatable else (width, height)
    longest = department.max_aspect or math.inf
    if square := (department.min_side or 0) ** 2:
        longest = min(longest, department.area / square)
    aspect = max(min(max(ratio, 1 / ratio), longest), department.min_aspect or 1)
    long, short = math.sqrt(department.area * aspect), math.sqrt(department.area / aspect)
    return (long, short) if ratio >= 1 else (short, long)


def _same_size(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-7)


def _start_within(start: float, end: float, size: float, room: float) -> float:
    """Keep to the far wall if the place was against it; otherwise keep the near edge."""
    if start > 0 and _same_size(end, room):
        start = room - size
    return max(0, min(start, room - size))
