"""Departments that are too large for the floor, alone or together."""

import math
from dataclasses import replace

import shapely

from flpdesigner.model import Department, Project, Rect
from flpdesigner.model.floor import allowed_widths
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.remedies import change_department, enlarge_floor
from flpdesigner.solvers.blocks.conflicts.site import MARGIN, SiteFacts, widths_within
from flpdesigner.solvers.blocks.conflicts.spaces import free_sizes
from flpdesigner.solvers.results import Conflict, Remedy

# A floor that is exactly full seldom has a layout, so an enlarged one leaves this much more.
SPARE_FLOOR = 0.05


def contradictory_limits(site: SiteFacts) -> Conflict | None:
    project = site.project
    for department in project.departments:
        if department.area is None or not department.min_side:
            continue
        name, aspect = department.name, department.min_aspect or 1
        area = department.max_area or department.area
        possible = math.sqrt(area / aspect)
        if department.min_side > possible * (1 + MARGIN):
            shape = f" and an aspect of at least {aspect:g}" if aspect > 1 else ""
            side = wording.rounded_down(possible)
            text = f"Lower the least side of {name} to {wording.length(project, side)}"
            return Conflict(
                f"{name} cannot have sides of at least "
                f"{wording.length(project, department.min_side)}: with an area of "
                f"{wording.area(project, area)}{shape}, its shorter side is at most "
                f"{wording.length(project, possible)}.",
                (name,),
                remedy=change_department(project, text, replace(department, min_side=side)),
            )
    return None


def too_much_area(site: SiteFacts) -> Conflict | None:
    project, (width, height) = site.project, site.floor
    clearance = project.clearance
    shapes: list[list[shapely.Polygon]] = [[] for _ in site.floors]
    for space in project.building.spaces:
        shapes[space.floor].append(space.shape)
    floors = [shapely.MultiPolygon(each) for each in shapes]
    free = sum(floor.area for floor in floors)
    needed = sum(d.block_area for d in project.departments)
    # With a rim of half the clearance, departments may touch, and reach that far beyond the floor.
    rimmed = sum(_rimmed_area(d, clearance) for d in project.departments)
    rimmed_free = free
    if clearance:
        rimmed_free = sum(floor.buffer(clearance / 2, join_style="mitre").area for floor in floors)
    forgiven = MARGIN * width * height
    if needed <= free + forgiven and rimmed <= rimmed_free + forgiven:
        return None

    missing = max(needed - free, rimmed - rimmed_free)
    subject = "The departments need an area of " + wording.area(project, needed)
    if needed <= free + forgiven:
        subject += (
            f", and at least {wording.area(project, free + missing)} with the clearance of "
            f"{wording.length(project, clearance)} between them"
        )
    whole = sum(floor.area for floor in site.floors)
    where = " outside the occupied regions" if free < whole - forgiven else ""
    has = "the floors have" if floors[1:] else "the floor has"
    advice = " Add a floor, or enlarge one." if project.floors else ""
    extra = missing + SPARE_FLOOR * rimmed
    even = math.sqrt(1 + extra / (width * height))
    sizes = [(width + extra / height, height), (width, height + extra / width)]
    return Conflict(
        f"{subject}, but {has} only {wording.area(project, free)}{where}.{advice}",
        # One wall moves for a small shortage; for a large one the floor keeps its proportions.
        remedy=enlarge_floor(site, sizes if even < 1.2 else [(width * even, height * even)]),
    )


def larger_than_floor(site: SiteFacts) -> Conflict | None:
    for department in site.project.departments:
        if not site.widths[department.name]:
            if site.project.floors:
                sizes = free_sizes(site.project.building.spaces, [], site.slack)
                return _fits_no_room(site, department, sizes, False)
            return Conflict(
                f"{described(site.project, department)} does not fit the floor of "
                f"{wording.size(site.project, *site.floor)}.",
                (department.name,),
                remedy=_loosen(site.project, department, [site.floor])
                or enlarge_floor(site, _nearest_shapes(site, department)),
            )
    return None


def no_free_space(site: SiteFacts) -> Conflict | None:
    project, spaces = site.project, site.project.building.spaces
    if len(site.pins) == len(site.widths) or not (site.obstacles or site.columns or project.floors):
        return None
    for columns in ([], site.columns) if site.columns else ([],):
        obstacles = site.obstacles + columns
        sizes = free_sizes(spaces, site.pin_rims + columns, site.slack)
        for department in project.departments:
            if department.fixed or (columns and department.area) or fits(department, sizes):
                continue
            if sizes and (project.floors or project.doorways):
                return _fits_no_room(site, department, sizes, bool(columns))
            kinds = {
                "occupied regions": len(site.obstacles) > len(site.pins),
                "columns": columns,
                "pinned departments": site.pins,
            }
            return Conflict(
                f"{described(project, department)} fits in none of the spaces that the "
                f"{wording.listed(kind for kind, present in kinds.items() if present)} leave.",
                (department.name,),
                remedy=_loosen(project, department, sizes)
                or enlarge_floor(site, _annexes(site, department.name, obstacles)),
            )
    return None


def _fits_no_room(
    site: SiteFacts, department: Department, sizes: list[tuple[float, float]], columns: bool
) -> Conflict:
    project, largest = site.project, max(sizes, key=math.prod)
    width, height = (wording.rounded_down(side) for side in largest)
    beside = wording.listed(["columns"] * columns + ["pinned departments"] * bool(site.pins))
    return Conflict(
        f"{described(project, department)} fits in no room. The largest free rectangle"
        f"{beside and f' beside the {beside}'} is {wording.size(project, width, height)}; remove a "
        "wall, or make the department smaller.",
        (department.name,),
        remedy=_loosen(project, department, sizes),
    )


def _rimmed_area(department: Department, clearance: float) -> float:
    """The department's area with its clearance, in its most compact shape."""
    width = allowed_widths(department)[0][1]
    return (width + clearance) * (department.block_area / width + clearance)


def described(project: Project, department: Department) -> str:
    if department.area is None:
        size = wording.size(project, department.width or 0, department.height or 0)
        return f"{department.name} ({size}{'' if department.rotatable else ', not to be turned'})"
    return f"{department.name} ({wording.area(project, department.area)}, within its shape limits)"


def fits(department: Department, spaces: list[tuple[float, float]]) -> bool:
    return any(widths_within(department, *space) for space in spaces)


def _loosen(
    project: Project, department: Department, spaces: list[tuple[float, float]]
) -> Remedy | None:
    """A change to the department's own limits with which it fits one of the spaces."""
    name = department.name
    changes = {f"Let {name} be turned": replace(department, rotatable=True)}
    if department.area and spaces:
        side = max(min(space) for space in spaces)
        aspect = wording.rounded_up(max(department.area / side**2, department.min_aspect or 1))
        side = wording.rounded_down(side)
        changes |= {
            f"Allow {name} an aspect of {aspect:g}": replace(department, max_aspect=aspect),
            f"Lower the least side of {name} to {wording.length(project, side)}": replace(
                department, min_side=side
            ),
            f"Remove the least aspect of {name}": replace(department, min_aspect=None),
        }
    mended = (item for item in changes.items() if fits(item[1], spaces))
    return next((change_department(project, *item) for item in mended), None)


def _nearest_shapes(site: SiteFacts, department: Department) -> list[tuple[float, float]]:
    widths = [min(max(site.floor[0], low), high) for low, high in allowed_widths(department)]
    return [(width, department.block_area / width) for width in widths]


def _annexes(site: SiteFacts, name: str, obstacles: list[Rect]) -> list[tuple[float, float]]:
    """Floors with a strip for the department beyond all obstacles, to the east or the north."""
    right, top = max(r.right for r in obstacles), max(r.top for r in obstacles)
    return [(right + site.least(name, 0), 0), (0, top + site.least(name, 1))]
