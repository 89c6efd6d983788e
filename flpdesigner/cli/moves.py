"""flpdesigner moves, and the options on moves that `solve` shares."""

import json
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from flpdesigner.cli import options
from flpdesigner.cli.console import Status, notice, say, say_report_table
from flpdesigner.cli.interrupts import stop_requests
from flpdesigner.cli.outcome import save_or_rescue, say_conflict
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.io.figures import moves as worth
from flpdesigner.model import Layout, Project
from flpdesigner.model.errors import require_number
from flpdesigner.model.move_curve import Against, MovePoint, point_shown, rising, with_point_shown
from flpdesigner.model.moves import with_limits
from flpdesigner.solvers.move_curve import MoveCurve, worth_moving
from flpdesigner.solvers.moves.today import TOO_FAR, require_movable

ChangeAisles = Annotated[
    bool, Option("--change-aisles", help="With few moves, the baseline's own aisles may change.")
]
Straighten = Annotated[
    bool, Option("--straighten", help="First make a roughly traced baseline valid.")
]


def moves(
    file: options.File,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Write the project with its curve here."),
    ] = None,
    against: Annotated[
        Against, Option(help="List the saving by the number of moves, or by their cost.")
    ] = "number",
    show: Annotated[
        float | None,
        Option(metavar="N", help="Make the best point within this number, or cost, the layout."),
    ] = None,
    change_aisles: ChangeAisles = False,
    straighten: Straighten = False,
    time: Annotated[
        float | None, Option(metavar="S", help="Seconds to search; 10 to 50 by default, by size.")
    ] = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """What is worth moving? The saving on the baseline for every number of moves.

    Ctrl-C stops the search and keeps the curve so far.
    """
    options.require_one_limit(time, iterations)
    require_number("--show", show, 0)
    project = with_move_options(options.read_file(file), None, None, change_aisles, straighten)
    if output:
        options.require_project_path(output)
    with stop_requests() as cancel:
        curve = worth_moving(
            project,
            time_limit=time,
            iterations=iterations,
            seed=seed,
            threads=threads,
            progress=_Progress(),
            cancel=cancel,
        )
        say_conflict(curve.conflict)
        _deliver(curve, against, show, output, as_json)
    raise Exit(Status.DONE if curve.points else Status.NO_VALID_LAYOUT)


def with_move_options(
    project: Project, most: int | None, budget: float | None, change_aisles: bool, straighten: bool
) -> Project:
    given = {"most": most, "budget": budget, "change_aisles": change_aisles or None}
    if changes := {key: value for key, value in given.items() if value is not None}:
        project = with_limits(project, **changes)
    if not straighten:
        return project
    from flpdesigner.solvers.moves import straightening

    require_movable(project)
    remedy = straightening.straighten(project)
    notice(f"Done: {remedy.text}." if remedy else TOO_FAR)
    return remedy.project if remedy else project


def say_moves(project: Project, layout: Layout) -> None:
    if point := point_shown(project, layout):
        say(worth.point_text(point))
        say_report_table(worth.move_list(project, point))


def _deliver(
    curve: MoveCurve, against: Against, show: float | None, output: Path | None, as_json: bool
) -> None:
    project, points = curve.project, rising(curve.points, against)
    chosen = [point for point in points if show is not None and point.effort(against) <= show]
    if chosen:
        project = with_point_shown(project, chosen[-1])
    elif points and show is not None:
        notice(f"No point lies within --show {show:g}, so the layout is as it was.")
    if points and output:
        save_or_rescue(project, output)
    if as_json:
        say(json.dumps({"points": list(map(worth.point_data, points))}))
    elif points:
        say_report_table(worth.curve_table(project, points, against))
        if note := worth.reference_note(project):
            say(note)
        for point in chosen[-1:]:
            say("")
            say_moves(project, point.layout)
        notice(f"Wrote {output}" if output else f"Nothing was saved; -o NAME{SUFFIX} does that.")


class _Progress:
    """Says each notice, and each point that gains enough to see."""

    def __init__(self) -> None:
        self._notices = 0
        self._said: dict[int, MovePoint] = {}

    def __call__(self, curve: MoveCurve) -> None:
        for text in curve.notices[self._notices :]:
            notice(text)
        self._notices = len(curve.notices)
        for point in rising(curve.points, "number"):
            before = self._said.get(len(point.moved))
            if before is None or point.cost < 0.98 * before.cost:
                self._said[len(point.moved)] = point
                notice(worth.point_text(point))
