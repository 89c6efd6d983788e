"""Zones that cannot hold what must lie within them."""

from functools import cache

from flpdesigner.model import Rect, Rule
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.site import MARGIN, SiteFacts, common, widths_within
from flpdesigner.solvers.blocks.conflicts.sizes import described
from flpdesigner.solvers.blocks.conflicts.spaces import free_area, free_spaces
from flpdesigner.solvers.results import Conflict


def crowded_zone(site: SiteFacts) -> Conflict | None:
    zones: dict[str, dict[str, Rule]] = {}
    for rule in site.rules:
        if rule.zone and rule.a not in site.pins:
            zones.setdefault(rule.zone, {})[rule.a] = rule
    return next(filter(None, (_crowded(site, *item) for item in zones.items())), None)


def _crowded(site: SiteFacts, name: str, rules: dict[str, Rule]) -> Conflict | None:
    project, whole = site.project, site.project.zone_rects[name]
    zone = common(whole, Rect(0, 0, *site.floor), site.slack)
    if zone is None:
        message = f"The zone {name} is not on the floor, so it cannot hold {wording.listed(rules)}."
        return Conflict(message, tuple(rules), tuple(rules.values()))
    departments = [project.department(each) for each in rules]
    what = f"{'floor' if any(floor.name == name for floor in project.floors) else 'zone'} {name}"

    @cache
    def room_for(machine: bool) -> tuple[list[Rect], list[tuple[float, float]]]:
        near = site.obstacles + site.columns * machine
        obstacles = [rect for rect in near if common(rect, zone, site.slack)]
        sizes = free_spaces(zone, obstacles, site.slack)
        # Sizes are compared with a share of the space's, which is less than the floor's slack.
        return obstacles, [(w + site.slack, h + site.slack) for w, h in sizes]

    for department in departments:
        obstacles, spaces = room_for(not department.area)
        if not any(widths_within(department, *space) for space in spaces):
            beside = ", beside what already stands there" if obstacles else ""
            return Conflict(
                f"{described(project, department)} does not fit the {what} of "
                f"{wording.size(project, zone.width, zone.height)}{beside}.",
                (department.name,),
                (rules[department.name],),
            )
    pinned = (common(pin, zone, site.slack) for pin in site.pins.values())
    free = free_area(project, zone) - sum(part.area for part in pinned if part)
    needed = sum(department.block_area for department in departments)
    if needed <= free + MARGIN * max(site.floor) ** 2:
        return None
    return Conflict(
        f"The {what} has {wording.area(project, free)} free, but "
        f"{wording.area(project, needed)} are needed in it for {wording.listed(rules)}.",
        tuple(rules),
        tuple(rules.values()),
    )
