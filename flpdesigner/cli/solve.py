"""flpdesigner solve"""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from flpdesigner import solvers
from flpdesigner.cli import options
from flpdesigner.cli.console import Status, figure, notice, report_failure, say, say_table
from flpdesigner.cli.figures import figure_keys, say_headline
from flpdesigner.cli.interrupts import stop_requests
from flpdesigner.cli.moves import ChangeAisles, Straighten, say_moves, with_move_options
from flpdesigner.cli.outcome import save_or_rescue, say_conflict, say_remarks
from flpdesigner.cli.progress import SolveProgress
from flpdesigner.io.bundled import SUFFIX
from flpdesigner.io.figures.floors import floor_name, on_own_floor
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.model import Aisles, InputError, Layout, Project, Rect
from flpdesigner.model.baseline import Comparison, against_baseline
from flpdesigner.model.candidates import with_findings
from flpdesigner.model.edits import entrance_flows, switch_mode
from flpdesigner.model.errors import require_number
from flpdesigner.model.floor import with_rows
from flpdesigner.model.parts import Metric
from flpdesigner.model.shape_limits import with_default_limits
from flpdesigner.solvers import Conflict, Result, Settings
from flpdesigner.solvers.methods import BLOCK_METHODS, DEFAULT_TIME_LIMIT, ROW_METHODS
from flpdesigner.solvers.settings import CircleModel, SecondStage
from flpdesigner.solvers.squaring import can_square_up

JSON_KEYS = ("status", "cost", "bound", "seconds", "method", "seed")
STAND_IN = (
    "This layout was found before the fast solvers were compiled. Another run may do better; "
    "'flpdesigner prepare' waits until they are ready."
)

_METHODS = f"For blocks: {', '.join(BLOCK_METHODS)}. For rows: {', '.join(ROW_METHODS)}."


def solve(
    file: options.File,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="OUT", help="Write the solved project here.")
    ] = None,
    method: Annotated[str, Option(metavar="M", help=_METHODS)] = "auto",
    time: options.Time = None,
    iterations: options.Iterations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    rows: Annotated[int | None, Option(metavar="N", help="Lay out in N rows.")] = None,
    metric: Annotated[Metric | None, Option(help="Measure distance this way.")] = None,
    from_layout: Annotated[
        bool, Option("--from-layout", help="Start from the stored layout.")
    ] = False,
    as_json: options.Json = False,
    circle_model: Annotated[
        CircleModel, Option(help="The first stage's model.")
    ] = Settings.circle_model,
    alpha: Annotated[
        float | None, Option(metavar="X", help="The circles' alpha; sampled by default.")
    ] = None,
    dispersion: Annotated[
        float | None, Option(metavar="X", help="The circles' K; sampled by default.")
    ] = None,
    phi: Annotated[float | None, Option(metavar="X", help="The circles' phi, a length.")] = None,
    second_stage: Annotated[SecondStage | None, Option(help="The second stage's solver.")] = None,
    milp_solver: Annotated[
        str, Option(metavar="NAME", help="An installed Pyomo solver, for the row models.")
    ] = Settings.milp_solver,
    aisles: Annotated[
        float | None, Option(metavar="WIDTH", help="Lay aisles this wide, and travel along them.")
    ] = None,
    max_moves: Annotated[
        int | None, Option(metavar="N", help="Move at most N departments from the baseline.")
    ] = None,
    move_budget: Annotated[
        float | None, Option(metavar="X", help="Spend at most X on their move costs.")
    ] = None,
    max_aspect: Annotated[
        float | None, Option(metavar="N", help="The largest aspect of areas without a shape limit.")
    ] = None,
    squared: Annotated[
        bool | None,
        Option("--square-up/--no-square-up", help="Leave no gaps between departments."),
    ] = None,
    change_aisles: ChangeAisles = False,
    straighten: Straighten = False,
) -> None:
    """Search for the cheapest valid layout.

    Ctrl-C stops the search and keeps the best layout so far.
    """
    options.require_one_limit(time, iterations)
    if rows is not None and aisles is not None:
        raise InputError("row mode lays no aisles; give either --rows or --aisles, not both")
    settings = Settings(
        circle_model=circle_model,
        alpha=alpha,
        dispersion=dispersion,
        phi=phi,
        second_stage=second_stage,
        milp_solver=milp_solver,
    )
    project = _as_asked(options.read_file(file), rows, metric)
    if aisles is not None:
        project = _with_aisles(project, aisles)
    if max_aspect is not None:
        require_number("--max-aspect", max_aspect, 1)
        project = with_default_limits(project, max_aspect)
    project = with_move_options(project, max_moves, move_budget, change_aisles, straighten)
    if squared is not None:
        project = replace(project, square_up=squared)
    if squared and not can_square_up(project):
        raise InputError(
            "squaring up needs an open hall, and departments that are given by area, "
            "without aisles, clearance or a limit on moves"
        )
    if from_layout and not project.layout:
        raise InputError(f"{file} has no layout to start from; leave out --from-layout")
    if output:
        options.require_project_path(output)

    notice(_describe(project, file))
    progress = SolveProgress(time or (None if iterations else DEFAULT_TIME_LIMIT))
    status = Status.DONE
    # Requests to stop are heard until the file is written, so that none cuts the saving short.
    with stop_requests() as cancel:
        try:
            with progress.shown():
                result = solvers.solve(
                    project,
                    method=method,
                    time_limit=time,
                    iterations=iterations,
                    seed=seed,
                    threads=threads,
                    start=project.layout if from_layout else None,
                    settings=settings,
                    progress=progress,
                    cancel=cancel,
                )
        except InputError:
            raise
        except KeyboardInterrupt:
            result = _best_so_far(progress, method, seed, "Stopped")
        except Exception as error:
            report_failure(f"The method {method}", error)
            result = _best_so_far(progress, method, seed, "The method failed")
            status = Status.INTERNAL_ERROR
        if cancel.is_set() and result.layout:
            notice("Stopped early; this is the best layout so far.")
        _deliver(project, result, output, as_json)
    raise Exit(status or (Status.DONE if result.layout else Status.NO_VALID_LAYOUT))


def _as_asked(project: Project, rows: int | None, metric: Metric | None) -> Project:
    if rows is not None and not project.rows:
        notice(
            "Switching to rows. The floor, occupied regions, pins and rules of the block layout "
            "stay in the project but do not apply to rows."
        )
        if project.aisles:
            notice("Row mode lays no aisles: distances run from centre to centre.")
        if entrance_flows(project):
            notice("Rows have no entrances: the flows there are parked too, and cost nothing.")
        project = switch_mode(project)
    if rows is not None and project.rows and rows != project.rows.count:
        project = with_rows(project, replace(project.rows, count=rows))
    return replace(project, metric=metric or project.metric)


def _with_aisles(project: Project, width: float) -> Project:
    if project.rows:
        raise InputError(
            "--aisles is for block layouts; this project is in row mode, which lays none"
        )
    settings = replace(project.aisles, width=width) if project.aisles else Aisles(width)
    return replace(project, aisles=settings)


def _describe(project: Project, file: str) -> str:
    size = f"departments {len(project.departments)}, flows {len(project.resulting_flows)}"
    mode = f", rows {project.rows.count}" if project.rows else ""
    distance = "distance along aisles" if project.aisles else f"{project.metric} distance"
    return f"{project.name or file}: {size}{mode}, {distance}"


def _best_so_far(progress: SolveProgress, method: str, seed: int, why: str) -> Result:
    best = progress.best
    return Result(
        status="feasible" if best else "no_layout",
        layout=best.layout if best else None,
        cost=best.cost if best else None,
        bound=None,
        seconds=progress.elapsed,
        iterations=0,
        method=method,
        seed=seed,
        conflict=None if best else Conflict(f"{why} before a valid layout was found."),
    )


def _deliver(project: Project, result: Result, output: Path | None, as_json: bool) -> None:
    say_conflict(result.conflict)
    if result.stand_in:
        notice(STAND_IN)
    say_remarks(project, result.layout)
    if result.layout and output:
        save_or_rescue(with_findings(project, [result.layout, *result.alternatives]), output)
    if as_json:
        keys = (*JSON_KEYS, "stand_in") if result.stand_in else JSON_KEYS
        outcome = {key: getattr(result, key) for key in keys}
        say(json.dumps(outcome | figure_keys(project, result.layout)))
    elif result.layout:
        if not output:
            _say_layout(project, result.layout)
        say_moves(project, result.layout)
        comparison = against_baseline(project, result.layout)
        say(_summary(result, comparison))
        if comparison.at_least or headline_of(project).basis != "cost":
            say_headline(comparison)
        notice(f"Wrote {output}" if output else f"Nothing was saved; -o NAME{SUFFIX} does that.")


def _say_layout(project: Project, layout: Layout) -> None:
    """With floors, places are on each one's own floor."""

    def cells(placed: Rect) -> list[str]:
        rect, floor = on_own_floor(project, placed), floor_name(project, placed.centre)
        sizes = (f"{round(v, 9) + 0:.6g}" for v in (rect.x, rect.y, rect.width, rect.height))
        return [*filter(None, [floor]), *sizes]

    sides = [*["floor"] * bool(project.floors), "x", "y", "width", "height"]
    turns, words = any(rect.turn for rect in layout.values()), range(1 + bool(project.floors))
    lines = ([name, *cells(rect), *[str(rect.turn)] * turns] for name, rect in layout.items())
    say_table(["department", *sides, *["turn"] * turns], lines, words)
    if aisles := project.aisles_of(layout):
        say_table(["aisle along", *sides], ([a.along, *cells(a.rect)] for a in aisles), words)


def _summary(result: Result, comparison: Comparison) -> str:
    parts = [f"cost {figure(result.cost)}"]
    if result.status == "feasible" and result.cost and result.bound:
        parts.append(f"bound {figure(result.bound)}, gap {1 - result.bound / result.cost:.2%}")
    today = comparison.fair
    bare = headline_of(comparison.now.project).basis == "cost"
    if bare and today and today.cost and not comparison.at_least:
        parts.append(f"{comparison.now.cost / today.cost - 1:+.1%} on the baseline")
    how = f"{result.method}, seed {result.seed}, {result.seconds:.1f} s"
    how += ", by the stand-in" if result.stand_in else ""
    return f"{result.status}: {', '.join(parts)} ({how})"
