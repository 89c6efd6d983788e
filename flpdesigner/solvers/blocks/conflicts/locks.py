"""Locked relations that form a chain longer than the room there is for it."""

import itertools
from graphlib import TopologicalSorter

from flpdesigner.model import Rule
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts, span
from flpdesigner.solvers.conflicts import Locks, locks_along
from flpdesigner.solvers.lowering import WALLS
from flpdesigner.solvers.results import Conflict

ARRANGED = ("side by side", "one above another")  # [axis]


def long_chain(site: SiteFacts) -> Conflict | None:
    """Find a chain of locks that is longer than its room.

    Pack each axis towards its low end, every department as short as it can be.
    """
    gaps = {frozenset(rule.names): rule for rule in site.apart_rules}
    for axis in range(2):
        locks = locks_along(site.rules, axis)
        ends: dict[str, float] = {}
        pushed_by: dict[str, str] = {}
        for name in TopologicalSorter(locks).static_order():
            ends[name] = site.earliest_end[axis][name] - site.slack
            if not locks.get(name):
                continue
            start, before = max(
                (ends[other] + _forced_gap(site, gaps, other, name, axis), other)
                for other in locks[name]
            )
            if start > site.latest_start[axis][name] + site.slack:
                chain = [before, name]
                while chain[0] in pushed_by:
                    chain.insert(0, pushed_by[chain[0]])
                return _chain_conflict(site, locks, gaps, chain, axis)
            if (end := start + site.least(name, axis) - site.slack) > ends[name]:
                ends[name], pushed_by[name] = end, before
    return None


def _forced_gap(
    site: SiteFacts, gaps: dict[frozenset[str], Rule], a: str, b: str, axis: int
) -> float:
    """The gap that the two must keep along this axis.

    A gap may be kept along either axis, so it counts only if the other has no room for it.
    """
    if site.floors[1:]:  # No gap is kept between floors.
        return 0
    rule = gaps.get(frozenset((a, b))) if gaps else None
    gap = max(site.project.clearance, rule.gap or 0 if rule else 0)
    return gap if gap and site.room_between(a, b, 1 - axis) < gap - site.slack else 0


def _chain_conflict(
    site: SiteFacts, locks: Locks, gaps: dict[frozenset[str], Rule], chain: list[str], axis: int
) -> Conflict:
    project, first, last = site.project, chain[0], chain[-1]
    links = list(itertools.pairwise(chain))
    rules = [locks[b][a] for a, b in links]
    low_wall, high_wall = WALLS[axis]
    at_wall = site.wall_rules.get((last, low_wall)) or site.wall_rules.get((first, high_wall))
    if at_wall:
        lock = rules[-1] if at_wall.wall == low_wall else rules[0]
        message = (
            f"The rules “{lock}” and “{at_wall}” cannot both hold: nothing lies beyond a wall."
        )
        return Conflict(message, lock.names, (lock, at_wall))

    first_pin, last_pin = site.pins.get(first), site.pins.get(last)
    low = span(first_pin, axis)[1] if first_pin else 0
    high = span(last_pin, axis)[0] if last_pin else site.floor[axis]
    movable = [name for name in chain if name not in site.pins]
    needed = sum(site.least(name, axis) for name in movable)
    needed += sum(_forced_gap(site, gaps, a, b, axis) for a, b in links)
    start = f"the pinned {first}" if first_pin else f"the {low_wall} wall"
    end = f"the pinned {last}" if last_pin else f"the {high_wall} wall"
    return Conflict(
        f"The rules put {wording.listed(chain)} {ARRANGED[axis]}. That chain is too long: it needs "
        f"at least {wording.length(project, needed)} between {start} and {end}, where there is "
        f"room for {wording.length(project, max(high - low, 0))}.",
        tuple(chain),
        tuple(rules),
    )
