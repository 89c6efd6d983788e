"""The changes that mend conflicts."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from flpdesigner.model import Department, Facility, Project, Rule
from flpdesigner.model.errors import LARGEST_NUMBER
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.site import SiteFacts
from flpdesigner.solvers.conflicts import remove_rules, without
from flpdesigner.solvers.results import Conflict, Remedy

Check = Callable[[SiteFacts], Conflict | None]

# Trying a remedy repeats a check, whose work grows with the rules and departments. This much work
# takes a few tens of milliseconds.
TRIAL_WORK = 20_000
MOST_TRIALS = 30


def change_department(project: Project, text: str, changed: Department) -> Remedy:
    departments = tuple(changed if d.name == changed.name else d for d in project.departments)
    return Remedy(text, replace(project, departments=departments))


def change_rule(project: Project, text: str, old: Rule, new: Rule) -> Remedy:
    rules = tuple(new if rule == old else rule for rule in project.rules)
    return Remedy(text, replace(project, rules=rules))


def enlarge_floor(site: SiteFacts, sizes: Iterable[tuple[float, float]]) -> Remedy | None:
    """Grow the floor to hold whichever of these sizes adds the least area. Listed floors stay."""
    if site.project.floors:
        return None
    floors = (
        [now if needed <= now else wording.rounded_up(needed) for needed, now in pair]
        for pair in (zip(size, site.floor, strict=True) for size in sizes)
    )
    width, height = min(floors, key=lambda floor: floor[0] * floor[1])
    if max(width, height) > LARGEST_NUMBER:
        return None
    text = f"Enlarge the floor to {wording.size(site.project, width, height)}"
    return Remedy(text, replace(site.project, facility=Facility(width, height)))


def with_fewer_rules(site: SiteFacts, check: Check) -> Conflict | None:
    """The check's conflict, with the fewest rules to remove that a short search finds."""
    conflict = check(site)
    if conflict is None:
        return None
    trials = min(MOST_TRIALS, TRIAL_WORK // (len(site.rules) + len(site.widths)))
    age = {rule: i for i, rule in enumerate(site.rules)}

    def remaining(removed: list[Rule]) -> Conflict | None:
        return check(replace(site, rules=without(site.rules, removed)))

    # The newest rule is what the planner has just asked for, so older ones are offered first.
    *older, newest = sorted(conflict.rules, key=age.__getitem__)
    removed = next(([rule] for rule in older[:trials] if not remaining([rule])), [newest])
    while len(removed) < trials and (further := remaining(removed)):
        removed.append(max(further.rules, key=age.__getitem__))
    return replace(conflict, remedy=remove_rules(site.project, removed))
