"""flpdesigner scenarios: will a layout hold when demand changes?"""

import json
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from flpdesigner.cli import options
from flpdesigner.cli.console import Status, notice, say, say_report_table
from flpdesigner.cli.interrupts import stop_requests
from flpdesigner.cli.outcome import save_or_rescue, say_conflict
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.io.figures.robustness import robustness_table, scenario_values, verdict
from flpdesigner.model import Project
from flpdesigner.model.candidates import with_shown
from flpdesigner.model.errors import require_choice
from flpdesigner.solvers.robustness import MIX, Robustness, will_it_hold


def scenarios(
    file: options.File,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Write the project with the layouts here."),
    ] = None,
    show: Annotated[
        str | None,
        Option(metavar="NAME", help="Make the best in this scenario, or 'mix', the layout."),
    ] = None,
    time: Annotated[
        float | None, Option(metavar="S", help="Seconds for each search; 10 by default.")
    ] = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Will it hold? Search a layout for each scenario and for their mix, and price each in all.

    Ctrl-C stops the searches and keeps the layouts so far.
    """
    options.require_one_limit(time, iterations)
    project = options.read_file(file)
    targets = {"mix": MIX, **{each.name: each.name for each in project.scenarios}}
    if show is not None:
        require_choice("--show", show, targets)
    if output:
        options.require_project_path(output)
    with stop_requests() as cancel:
        study = will_it_hold(
            project,
            time_limit=time,
            iterations=iterations,
            seed=seed,
            threads=threads,
            progress=_Progress(),
            cancel=cancel,
        )
        say_conflict(study.conflict)
        project = study.project
        if show is not None and targets[show] in study.layouts:
            project = with_shown(project, study.layouts[targets[show]])
        elif show is not None and study.layouts:
            notice(f"The search for {show} did not run, so the layout is as it was.")
        _deliver(study, project, output, as_json)
    raise Exit(Status.DONE if study.layouts else Status.NO_VALID_LAYOUT)


def _deliver(study: Robustness, project: Project, output: Path | None, as_json: bool) -> None:
    if study.layouts and output:
        save_or_rescue(project, output)
    if as_json:
        layouts = [
            {
                "best_in": target,
                "costs": {name: cost for name, cost in costs.items() if name is not MIX},
                "cost": costs[MIX],
            }
            for target, costs in study.costs.items()
        ]
        say(json.dumps({"layouts": layouts}))
    elif study.layouts:
        values = scenario_values(project)
        say_report_table(robustness_table(project, values))
        if words := verdict(project, values):
            say(words)
        notice(f"Wrote {output}" if output else f"Nothing was saved; -o NAME{SUFFIX} does that.")


class _Progress:
    """Says each notice, and each search that has ended."""

    def __init__(self) -> None:
        self._notices = self._searches = 0

    def __call__(self, study: Robustness) -> None:
        for text in study.notices[self._notices :]:
            notice(text)
        for target in list(study.layouts)[self._searches :]:
            count = f"{len(study.layouts)} of {len(study.project.scenarios) + 1}"
            notice(f"Searched {count}: {target or 'the mix'}")
        self._notices, self._searches = len(study.notices), len(study.layouts)
