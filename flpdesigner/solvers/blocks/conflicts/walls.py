"""Wall rules that cannot all hold."""

import itertools

from flpdesigner.model import Rect
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts, Span, span
from flpdesigner.solvers.lowering import WALLS
from flpdesigner.solvers.results import Conflict


def opposite_walls(site: SiteFacts) -> Conflict | None:
    for (name, wall), rule in site.wall_rules.items():
        for axis, (low, high) in enumerate(WALLS):
            if wall != low or (name, high) not in site.wall_rules or name in site.pins:
                continue
            across = min((floor.width, floor.height)[axis] for floor in site.floors)
            longest = site.most(name, axis)
            if longest < across - site.slack:
                return Conflict(
                    f"{name} cannot touch both the {low} and the {high} wall: they are "
                    f"{wording.length(site.project, across)} apart, and it can reach only "
                    f"{wording.length(site.project, longest)}.",
                    (name,),
                    (rule, site.wall_rules[name, high]),
                )
    return None


def taken_corner(site: SiteFacts) -> Conflict | None:
    for ends in itertools.product(range(2), repeat=2):
        walls = WALLS[0][ends[0]], WALLS[1][ends[1]]
        names = [
            name
            for name, wall in site.wall_rules
            if wall == walls[0] and (name, walls[1]) in site.wall_rules and name not in site.pins
        ]
        free = sum(
            any(
                low - site.slack <= span(floor, 1)[ends[1]] <= high + site.slack
                for low, high in stretches
            )
            for floor in (site.floors if names else ())
            for stretches in [_free_stretches(site, floor, 0, ends[0])]
        )
        names = names[: len(site.floors) + 1]
        if len(names) > free:
            fault = "cannot " + ("be", "both be", "all be")[min(len(names), 3) - 1]
            return Conflict(
                f"{wording.listed(names)} {fault} in the {walls[1]}-{walls[0]} corner"
                f"{'' if free else ', which is taken'}.",
                tuple(names),
                tuple(site.wall_rules[name, wall] for name in names for wall in walls),
            )
    return None


def crowded_wall(site: SiteFacts) -> Conflict | None:
    project, clearance = site.project, site.project.clearance
    for axis, end in itertools.product(range(2), repeat=2):
        wall = WALLS[axis][end]
        names = [name for name, at in site.wall_rules if at == wall and name not in site.pins]
        if not names:
            continue
        stretches = (s for floor in site.floors for s in _free_stretches(site, floor, axis, end))
        free = [high - low for low, high in stretches]
        sides = {name: site.least(name, 1 - axis) for name in names}
        widest = max(names, key=sides.__getitem__)
        needed = sum(sides.values()) + clearance * max(len(names) - len(free), 0)
        if sides[widest] > max(free, default=0) + site.slack:
            names, needed, room = [widest], sides[widest], max(free, default=0)
            demand, supply = "needs", "its longest free stretch is"
        elif needed > sum(free) + site.slack * (len(names) + 1):
            room, demand, supply = sum(free), "together need", "its free length is"
        else:
            continue
        return Conflict(
            f"{wording.listed(names)} {demand} at least {wording.length(project, needed)} of the "
            f"{wall} wall, but {supply} {wording.length(project, room)}.",
            tuple(names),
            tuple(site.wall_rules[name, wall] for name in names),
        )
    return None


def _free_stretches(site: SiteFacts, floor: Rect, axis: int, end: int) -> list[Span]:
    """The parts of a floor's wall that no obstacle stands against."""
    just_inside = span(floor, axis)[end] + (-site.slack if end else site.slack)
    along, (reached, length) = 1 - axis, span(floor, 1 - axis)
    taken = sorted(
        span(rect, along)
        for rect in site.obstacles
        if span(rect, axis)[0] < just_inside < span(rect, axis)[1]
    )
    stretches = []
    for low, high in [*taken, (length, length)]:
        if min(low, length) > reached:
            stretches.append((reached, min(low, length)))
        reached = max(reached, high)
    return stretches
