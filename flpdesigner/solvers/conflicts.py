"""Contradictions and remedies that are the same for blocks and rows."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from flpdesigner.model import InputError, Project, Rule
from flpdesigner.model.validity import violations
from flpdesigner.solvers import wording
from flpdesigner.solvers.results import Conflict, Remedy

LOCK_KINDS = ("left_of", "below")  # [axis]

Locks = dict[str, dict[str, Rule]]  # [b][a]: the rule that puts a before b.


def remove_rules(project: Project, rules: Collection[Rule]) -> Remedy:
    quoted = wording.listed(f"“{rule}”" for rule in rules)
    text = f"Remove the rule {quoted}" if len(rules) == 1 else f"Remove the rules {quoted}"
    return Remedy(text, replace(project, rules=without(project.rules, rules)))


def unpin(project: Project, name: str) -> Remedy:
    return Remedy(f"Unpin {name}", project.with_pins({name: None}))


def advice_for(project: Project) -> str:
    """What to try after a search has failed. It names only what the project has."""
    departments = project.departments
    present = {
        "shape limits": any(d.max_aspect or d.min_aspect or d.min_side for d in departments),
        "service strips": any(department.service for department in departments),
        "the clearance": project.clearance,
        "pins": project.pins,
        "rules": project.rules,
        "the aisle width": project.aisles,
    }
    *others, last = [what for what, has in present.items() if has] or [""]
    room = "remove a wall" if project.doorways else "enlarge the floor"
    if not last:
        return f"Allow more time, or {room}."
    return (
        f"Allow more time, {room}, or relax {' or '.join(filter(None, [', '.join(others), last]))}."
    )


def without(rules: Iterable[Rule], removed: Collection[Rule]) -> tuple[Rule, ...]:
    firsts = {rule.a for rule in removed}  # Comparing names first is much quicker.
    return tuple(rule for rule in rules if rule.a not in firsts or rule not in removed)


def bad_pin(project: Project) -> Conflict | None:
    if not (pins := project.pins):
        return None
    # The pins alone lack the aisles that a solver would lay to them.
    found = (v for v in violations(project, pins) if v.kind not in ("missing", "unreached"))
    fault = next((v for v in found if v.departments), None)
    if fault is None:
        return None
    names = fault.departments
    where = "Where it is pinned" if len(names) == 1 else "Where they are pinned"
    if rule := fault.rule:
        breaks = f"{rule.a} breaks" if len(names) == 1 else f"{rule.a} and {rule.b} break"
        message = f"{where}, {breaks} the rule “{rule}”."
        return Conflict(message, names, (rule,), remove_rules(project, [rule]))
    message = fault.message
    if fault.kind == "service":  # The others open with a name.
        message = message[0].lower() + message[1:]
    return Conflict(f"{where}, {message}.", names, remedy=unpin(project, names[-1]))


def cycle(rules: Sequence[Rule]) -> Conflict | None:
    for axis in range(2):
        locks = locks_along(rules, axis)
        try:
            TopologicalSorter(locks).prepare()
        except CycleError as error:
            rules = _shortest_cycle(locks, error.args[1][0])
            return Conflict(
                f"These rules form a cycle, so they cannot all hold: {wording.listed(rules)}.",
                tuple(rule.a for rule in rules),
                tuple(rules),
            )
    return None


def locks_along(rules: Iterable[Rule], axis: int) -> Locks:
    locks: Locks = defaultdict(dict)
    for rule in rules:
        if rule.kind == LOCK_KINDS[axis] and rule.b is not None:
            locks[rule.b][rule.a] = rule
    return dict(locks)


def _shortest_cycle(locks: Locks, name: str) -> list[Rule]:
    """The shortest cycle through a department, by a breadth-first search backwards."""
    onward: dict[str, list[Rule]] = {}
    queue = deque([name])
    while name not in onward:
        later = queue.popleft()
        for earlier, rule in locks.get(later, {}).items():
            if earlier not in onward:
                onward[earlier] = [rule, *([] if later == name else onward[later])]
                queue.append(earlier)
    return onward[name]


def refuse_service_strips(project: Project, who: str, advice: str) -> None:
    if machines := [department.name for department in project.departments if department.service]:
        named = wording.listed(machines)
        raise InputError(f"{who} cannot keep the service strips of {named} free; {advice}")
