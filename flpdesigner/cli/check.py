"""flpdesigner check"""

import json

from typer import Exit

from flpdesigner import model
from flpdesigner.cli import options
from flpdesigner.cli.console import Status, figure, say
from flpdesigner.cli.figures import figure_keys, say_headline, say_tables
from flpdesigner.cli.moves import say_moves
from flpdesigner.model.baseline import against_baseline
from flpdesigner.solvers import find_conflict
from flpdesigner.solvers.remarks import remarks_on


def check(file: options.File, as_json: options.Json = False) -> None:
    """Print the cost of the stored layout, and what it violates.

    With aisles, vehicles, floors or products it also prints their figures.
    """
    project = options.read_file(file)
    if project.layout:
        report = model.check(project)
        cost, faults = report.cost, [violation.message for violation in report.violations]
        remarks = remarks_on(project, project.layout if report.valid else None)
        warnings = [each.message for each in remarks if each.is_fault and each.topic != "door"]
        warnings += [warning.message for warning in report.warnings]
    else:
        cost, faults, warnings = None, ["the project has no layout yet; solve it first"], []
    conflict = find_conflict(project) if faults else None
    if conflict:
        faults.append(f"no layout can be valid: {conflict.message}")

    if as_json:
        verdict = {"valid": not faults, "cost": cost, "violations": faults}
        verdict |= {"warnings": warnings} if warnings else {}
        say(json.dumps(verdict | figure_keys(project, project.layout)))
    elif project.layout:
        say(f"{'invalid' if faults else 'valid'}: cost {figure(cost)}")
        for fault in faults:
            say(f"  {fault}")
        for warning in warnings:
            say(f"  warning: {warning}")
        comparison = against_baseline(project, project.layout)
        say_headline(comparison)
        say_moves(project, project.layout)
        say_tables(comparison)
    else:
        say("\n".join(faults))
    raise Exit(Status.NO_VALID_LAYOUT if faults else Status.DONE)
