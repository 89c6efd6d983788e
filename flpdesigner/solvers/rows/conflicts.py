"""Reasons why a row project can have no layout, as far as they show without a search."""

import math
from dataclasses import replace
from itertools import pairwise

from flpdesigner.model import Facility, InputError, Project, Rule
from flpdesigner.model.edits import entrance_flows
from flpdesigner.solvers import wording
from flpdesigner.solvers.conflicts import bad_pin, cycle, refuse_service_strips, remove_rules
from flpdesigner.solvers.results import Conflict, Remedy
from flpdesigner.solvers.rows.hall import (
    bounds_of,
    hall_length,
    is_honoured,
    own_limits,
    row_pitch,
    rule_steps,
    tightened,
    tolerance,
    usable_rows,
)
from flpdesigner.solvers.rows.packing import Packer

LENGTH_DIGITS = 4  # Significant digits of the hall length that a message asks for.


def find_row_conflict(project: Project) -> Conflict | None:
    """A reason why no layout can exist. None does not promise that one does."""
    if not project.departments:
        return None
    tests = (_no_row, _missing_wall, bad_pin, _short_hall, _cycle, _long_chain, _crowded_wall)
    return next(filter(None, (test(project) for test in tests)), None)


def refuse_what_rows_lack(project: Project) -> None:
    refuse_service_strips(project, "row mode", "remove them, or use blocks")
    for rule in project.rules:
        if not is_honoured(project, rule):
            raise InputError(f"row mode cannot honour the rule “{rule}”; remove it, or use blocks")
    if flows := entrance_flows(project):
        named = wording.listed(f"from {flow.source} to {flow.target}" for flow in flows)
        raise InputError(
            f"row mode cannot shorten the flow{'s' * (len(flows) > 1)} {named}, since one end is "
            "an entrance; remove such flows, put a pinned machine in its place, or use blocks"
        )


def _no_row(project: Project) -> Conflict | None:
    if not (project.facility and project.rows) or usable_rows(project):
        return None
    depth = project.rows.count * project.rows.pitch
    deeper = replace(project, facility=Facility(project.facility.width, depth))
    return Conflict(
        f"The hall is {project.facility.height:g} deep, but one row takes {project.rows.pitch:g}.",
        remedy=Remedy(f"Make the hall {depth:g} deep", deeper),
    )


def _missing_wall(project: Project) -> Conflict | None:
    floor, top = project.facility, usable_rows(project) * row_pitch(project)
    for rule in project.rules:
        if rule.wall in ("east", "north") and floor is None:
            reason = f"a hall without a size has no {rule.wall} wall"
        elif rule.wall == "north" and floor and floor.height - top > tolerance(project):
            reason = f"the rows end at {top:g} and that wall is at {floor.height:g}"
        else:
            continue
        return _blame(project, f"{rule.a} cannot be on the {rule.wall} wall: {reason}.", [rule])
    return None


def _short_hall(project: Project) -> Conflict | None:
    if (floor := project.facility) is None:
        return None
    packer = Packer(project)
    places, decided = packer.pack(floor.width)
    if places is not None or not decided:
        return None
    needed, rows = _length_needed(packer, floor.width), usable_rows(project)
    longer = replace(project, facility=Facility(needed, floor.height))
    return Conflict(
        f"The machines do not fit the hall: in {rows} row{'s' * (rows > 1)} they need a length "
        f"of {needed:.12g}, and the hall has {floor.width:.12g}.",
        remedy=Remedy(f"Make the hall {needed:.12g} long", longer),
    )


def _length_needed(packer: Packer, too_short: float) -> float:
    """The shortest round length at which a packing is found."""
    enough = packer.ample_length
    while True:
        digits = LENGTH_DIGITS - 1 - math.floor(math.log10(enough))
        enough = round(math.ceil(enough * 10.0**digits - 1e-6) / 10.0**digits, digits)
        middle = round((too_short + enough) / 2, digits)
        if not too_short < middle < enough:
            return enough
        if packer.pack(middle).places is None:
            too_short = middle
        else:
            enough = middle


def _cycle(project: Project) -> Conflict | None:
    found = cycle(project.rules)
    return found and _blame(project, found.message, list(found.rules))


def _long_chain(project: Project) -> Conflict | None:
    own = own_limits(project)
    tight, slack = tightened(project, own), tolerance(project)
    for kind, least, most, allowance in (
        ("left_of", tight.low, own.high, slack),
        ("below", tight.lowest_row, own.highest_row, 0),
    ):
        last = int((least - most).argmax())
        if least[last] - most[last] <= allowance:
            continue
        chain = [last]
        for a, b, distance in reversed(rule_steps(project, kind)):
            if b == chain[0] and least[a] + distance >= least[b]:
                chain.insert(0, a)
        ends = {project.names[chain[0]], project.names[last]}
        axis = int(kind == "below")
        own_rules = (rule for rule in project.rules if rule.a in ends)
        rules = [r for r in own_rules if any(b.a.axis == axis for b in bounds_of(project, r))]
        rules += _rules_along(project, kind, chain)
        if not rules:
            continue
        excess = least[last] - most[last]
        lack = f"{excess:g} more in length" if kind == "left_of" else f"{excess} more of the rows"
        pinned = [name for name in project.pins if name in ends]
        where = f" with {' and '.join(pinned)} pinned" if pinned else ""
        message = f"These rules need {lack} than there is room for{where}: {_listed(rules)}."
        if kind == "left_of" and not pinned and all(rule.kind == kind for rule in rules):
            needed = hall_length(project) + excess
            message = f"These rules need a hall {needed:g} long: {_listed(rules)}."
        return _blame(project, message, rules)
    return None


def _crowded_wall(project: Project) -> Conflict | None:
    rows = usable_rows(project)
    for wall in ("west", "east"):
        rules = list(dict.fromkeys(rule for rule in project.rules if rule.wall == wall))
        if len(rules) > rows:
            message = f"Only one machine of each row can be on the {wall} wall: {_listed(rules)}."
            return _blame(project, message, rules)
    return None


def _rules_along(project: Project, kind: str, chain: list[int]) -> list[Rule]:
    by_names = {rule.names: rule for rule in project.rules if rule.kind == kind}
    return [by_names[project.names[a], project.names[b]] for a, b in pairwise(chain)]


def _listed(rules: list[Rule]) -> str:
    return "; ".join(map(str, rules))


def _blame(project: Project, message: str, rules: list[Rule]) -> Conflict:
    """A conflict among rules, which dropping the last of them mends."""
    names = tuple(dict.fromkeys(name for rule in rules for name in project.departments_in(rule)))
    return Conflict(message, names, tuple(rules), remove_rules(project, rules[-1:]))
