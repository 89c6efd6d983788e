"""`auto` under a limit on moves."""

import math
from collections.abc import Callable
from dataclasses import replace

from flpdesigner.model import Layout, Project
from flpdesigner.model.geometry import only
from flpdesigner.solvers.aisles.conflicts import require_within_limits
from flpdesigner.solvers.job_loop import run_jobs
from flpdesigner.solvers.moves import today
from flpdesigner.solvers.moves.plant import Limit, Plant
from flpdesigner.solvers.moves.search import MoveSearch
from flpdesigner.solvers.moves.straightening import straighten
from flpdesigner.solvers.results import Conflict
from flpdesigner.solvers.run import SHORTLIST_SIZE, Run
from flpdesigner.solvers.waiting import wait_for_kernels


def search_few_moves(run: Run) -> None:
    """Search for the cheapest layout within the project's limits on moves, and offer it."""
    project, moves = run.project, run.project.moves
    assert moves is not None
    limit = Limit(*(math.inf if each is None else each for each in (moves.most, moves.budget)))
    if search := begin_search(run, limit, run.offer):
        run_jobs(run, search)
        ranked = search.best_within(limit)[:SHORTLIST_SIZE]
        for entry in ranked:  # As alternatives. One that ties might win by a needless move.
            if entry.travel > ranked[0].travel * (1 + 1e-6):
                run.offer(search.plant.layout_of(entry.plan))
    if not (run.best or run.stop.cancel.is_set()):
        run.conflict = explain_failure(project)


def begin_search(
    run: Run, limit: Limit | None, found: Callable[[Layout], object]
) -> MoveSearch | None:
    """A search that starts from the baseline and the stored layouts.

    None if there is nothing to search for, or the run is cancelled.
    """
    project, needs = run.project, today.needs_of(run.project)
    if project.aisles:
        require_within_limits(today.with_aisles_held(project))
    if not wait_for_kernels(run, "aisles") or today.hopeless(project, needs):
        return None
    for text in today.notices(project, needs):
        run.notice(text)
    plant = Plant(project, needs)
    search = MoveSearch(run, plant, limit, found)
    search.suggest(plant.today.with_rects(only(needs.repinned, project.pins)))
    for layout in (run.start, *(each.layout for each in project.alternatives if each.on_curve)):
        if layout and today.keeps_aisles(project, layout):
            search.suggest(layout)
    return search


def explain_failure(project: Project) -> Conflict:
    """Why no layout was found. For a roughly traced baseline, the remedy is to straighten it."""
    needs = today.needs_of(project)
    conflict = today.hopeless(project, needs) or today.nothing_found(project, needs)
    remedy = straighten(project) if needs.faults else None
    return replace(conflict, remedy=remedy or conflict.remedy)
