"""The window's steps, Circles and Rectangles, with or without aisles."""

import threading
from dataclasses import replace

from flpdesigner.model import InputError, Project, RelativePositions
from flpdesigner.model.moves import is_limited
from flpdesigner.solvers.blocks import steps
from flpdesigner.solvers.blocks.steps import relax_circles
from flpdesigner.solvers.cores import usable_cores
from flpdesigner.solvers.methods import find_conflict
from flpdesigner.solvers.results import Progress, Result
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.settings import Settings
from flpdesigner.solvers.stopping import StopRule

__all__ = ["relax_circles", "shape_rectangles"]

FITTING_ITERATIONS = 60  # For each department; fitting seldom needs a fifth of them.


def shape_rectangles(
    project: Project,
    relations: RelativePositions,
    *,
    settings: Settings | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """With aisles, the rectangles for the relations come first, and aisles are fitted into them."""
    if is_limited(project):
        raise InputError("shaping the rectangles moves them all; use Optimise, or remove the limit")
    if not project.aisles:
        return steps.shape_rectangles(
            project, relations, settings=settings, progress=progress, cancel=cancel
        )
    from flpdesigner.solvers.aisles.auto import search_with_aisles

    stop = StopRule(iterations=FITTING_ITERATIONS * len(project.departments), cancel=cancel)
    run = Run(project, stop, threads=usable_cores(), progress=progress)
    run.conflict = find_conflict(project)
    if run.conflict is None:
        plain = replace(project, aisles=None)
        shaped = steps.shape_rectangles(plain, relations, settings=settings, cancel=cancel)
        run.start = shaped.layout or relations.sketch
        search_with_aisles(run, keep_arrangement=True)
    if run.best:
        steps.notice_changes(run, relations, run.best, "to make room for the aisles")
    return run.result("auto")
