"""Pins that are wrong by themselves, whatever the other departments do."""

from flpdesigner.model import Project
from flpdesigner.model.validity import violations
from flpdesigner.solvers.blocks.conflicts.remedies import remove_rules, unpin
from flpdesigner.solvers.results import Conflict


def bad_pin(project: Project) -> Conflict | None:
    if not (pins := project.pins):
        return None
    fault = next((v for v in violations(project, pins) if v.kind != "missing"), None)
    if fault is None:
        return None
    names = fault.departments
    where = "Where it is pinned" if len(names) == 1 else "Where they are pinned"
    if rule := fault.rule:
        breaks = f"{rule.a} breaks" if len(names) == 1 else f"{rule.a} and {rule.b} break"
        message = f"{where}, {breaks} the rule “{rule}”."
        return Conflict(message, names, (rule,), remove_rules(project, [rule]))
    return Conflict(f"{where}, {fault.message}.", names, remedy=unpin(project, names[-1]))
