"""flpdesigner check"""

import json

from typer import Exit

from flpdesigner import model
from flpdesigner.cli import options
from flpdesigner.cli.console import Status, figure, say
from flpdesigner.solvers import find_conflict


def check(file: options.File, as_json: options.Json = False) -> None:
    """Print the cost of the stored layout, and what it violates."""
    project = options.read_file(file)
    if project.layout:
        report = model.check(project)
        cost, faults = report.cost, [violation.message for violation in report.violations]
    else:
        cost, faults = None, ["the project has no layout yet; solve it first"]
    conflict = find_conflict(project) if faults else None
    if conflict:
        faults.append(f"no layout can be valid: {conflict.message}")

    if as_json:
        say(json.dumps({"valid": not faults, "cost": cost, "violations": faults}))
    elif project.layout:
        say(f"{'invalid' if faults else 'valid'}: cost {figure(cost)}")
        for fault in faults:
            say(f"  {fault}")
    else:
        say("\n".join(faults))
    raise Exit(Status.NO_VALID_LAYOUT if faults else Status.DONE)
