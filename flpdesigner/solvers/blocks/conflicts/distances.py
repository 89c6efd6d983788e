"""Pairs of departments that cannot get as far from each other, or as close, as they must."""

import heapq
import itertools
from dataclasses import replace

from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.remedies import change_rule, enlarge_floor
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.conflicts import remove_rules, unpin
from flpdesigner.solvers.lowering import WALLS
from flpdesigner.solvers.results import Conflict, Remedy

LARGEST_DEPARTMENTS = 8  # If any two cannot share the floor, they are nearly always among these.


def gap_too_large(site: SiteFacts) -> Conflict | None:
    project = site.project
    for rule in () if site.floors[1:] else site.apart_rules:  # Two floors keep any two apart.
        if not rule.gap or rule.b is None:
            continue
        room = _widest_gap(site, rule.a, rule.b)
        if room >= rule.gap - site.slack or room < project.clearance - site.slack:
            continue  # Without room even for the clearance, the rule is not to blame.
        if room > 2 * site.slack:
            gap = wording.rounded_down(room)
            text = f"Keep {rule.a} and {rule.b} only {wording.length(project, gap)} apart"
            remedy = change_rule(project, text, rule, replace(rule, gap=gap))
        else:
            remedy = remove_rules(project, [rule])
        return Conflict(
            f"{rule.a} and {rule.b} cannot be {wording.length(project, rule.gap)} apart: the floor "
            f"leaves at most {wording.length(project, max(room, 0))} between them.",
            rule.names,
            (rule,),
            remedy,
        )
    return None


def too_close(site: SiteFacts) -> Conflict | None:
    project, clearance = site.project, site.project.clearance
    for rule in site.rules:
        if (
            rule.kind == "near"
            and rule.b in site.widths
            and (rule.gap or 0) < clearance - site.slack
        ):
            least = wording.length(project, clearance)
            text = f"Allow {least} between {rule.a} and {rule.b}"
            return Conflict(
                f"The rule “{rule}” cannot hold, since the clearance keeps them {least} apart.",
                rule.names,
                (rule,),
                change_rule(project, text, rule, replace(rule, gap=clearance)),
            )
    return None


def touch_too_long(site: SiteFacts) -> Conflict | None:
    project = site.project
    for rule in site.rules:
        if not rule.length:
            continue
        shared = max(min(site.most(name, axis) for name in rule.names) for axis in range(2))
        if rule.length > shared + site.slack:
            length = wording.rounded_down(shared)
            text = f"Let {rule.a} and {rule.b} share only {wording.length(project, length)}"
            return Conflict(
                f"{rule.a} and {rule.b} cannot touch over {wording.length(project, rule.length)}: "
                f"their sides have at most {wording.length(project, shared)} in common.",
                rule.names,
                (rule,),
                change_rule(project, text, rule, replace(rule, length=length)),
            )
    return None


def no_room_for_both(site: SiteFacts) -> Conflict | None:
    if site.floors[1:]:
        return None
    project, clearance = site.project, site.project.clearance
    largest = heapq.nlargest(LARGEST_DEPARTMENTS, project.departments, key=lambda d: d.block_area)
    ruled = (rule.names for rule in site.apart_rules if rule.gap)
    for a, b in [*itertools.combinations((d.name for d in largest), 2), *ruled]:
        if _widest_gap(site, a, b) < clearance - site.slack:
            apart = f" with the clearance of {wording.length(project, clearance)}"
            return Conflict(
                f"{a} and {b} fit neither side by side nor one above the other"
                f"{apart if clearance else ''}.",
                (a, b),
                remedy=_make_room(site, a, b),
            )
    return None


def _widest_gap(site: SiteFacts, a: str, b: str) -> float:
    return max(site.room_between(a, b, axis) for axis in range(2))


def _make_room(site: SiteFacts, a: str, b: str) -> Remedy | None:
    if pinned := [name for name in (a, b) if name in site.pins]:
        return unpin(site.project, pinned[0])
    width, height = (site.least(a, k) + site.least(b, k) + site.project.clearance for k in range(2))
    if width > site.floor[0] and height > site.floor[1]:
        return enlarge_floor(site, [(width, 0), (0, height)])
    walls = WALLS[0] if width <= site.floor[0] else WALLS[1]
    rules = [
        rule for (name, wall), rule in site.wall_rules.items() if name in (a, b) and wall in walls
    ]
    return remove_rules(site.project, rules[-1:]) if rules else None
