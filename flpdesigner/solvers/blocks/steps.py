"""The two stages one at a time, for a planner who wants to see and edit what lies between."""

import contextlib
import threading
from collections.abc import Collection

import numpy as np

from flpdesigner.model import (
    Circles,
    InputError,
    Layout,
    Project,
    Relation,
    RelativePositions,
    is_valid,
)
from flpdesigner.solvers.blocks.circles.relaxation import Centres, relax, to_circles
from flpdesigner.solvers.blocks.conflicts import find_block_conflict
from flpdesigner.solvers.blocks.problem import to_boxes, to_layout, to_problem
from flpdesigner.solvers.blocks.shaping import bpl
from flpdesigner.solvers.blocks.shaping.arrangement import with_matrix
from flpdesigner.solvers.blocks.shaping.repair import overflowing_chain, repair_thoroughly
from flpdesigner.solvers.blocks.shaping.stoppable import shaper_for
from flpdesigner.solvers.results import CirclesMoved, Progress, Result
from flpdesigner.solvers.run import Run
from flpdesigner.solvers.settings import Settings
from flpdesigner.solvers.stopping import Stopped, StopRule


def relax_circles(
    project: Project,
    *,
    settings: Settings | None = None,
    seed: int = 0,
    start: Circles | None = None,
    pinned: Collection[str] = (),
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Circles:
    """Relax one sample, reporting each iterate. `pinned` circles stay where `start` has them."""
    _require_blocks(project)
    problem = to_problem(project)
    centres = np.full((2, len(problem.area)), np.nan)
    held = np.zeros(len(problem.area), dtype=bool)
    for name, circle in (start or {}).items():
        if (i := project.index.get(name)) is not None:
            centres[:, i] = circle.x / problem.unit, circle.y / problem.unit
            held[i] = name in pinned

    def report(iterate: Centres) -> None:
        if progress:
            progress(CirclesMoved(to_circles(project, problem, iterate)))

    relaxed = relax(
        problem,
        np.random.default_rng(seed),
        settings or Settings(),
        start=centres,
        held=held,
        on_iterate=report,
        interrupted=StopRule(cancel=cancel).interrupted,
    )
    return to_circles(project, problem, relaxed)


def shape_rectangles(
    project: Project,
    relations: RelativePositions,
    *,
    settings: Settings | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """The cheapest rectangles that keep the relations; unlocked ones change if they must."""
    _require_blocks(project)
    if relations.names != project.names:
        raise InputError("the relative positions are for other departments; run the circles again")
    run = Run(project, StopRule(cancel=cancel), settings=settings or Settings(), progress=progress)
    run.conflict = find_block_conflict(project)
    if run.conflict is None:
        with contextlib.suppress(Stopped):
            _shape(run, relations.with_rules(project.rules))
    return run.result(run.settings.second_stage or "sdp")


def _shape(run: Run, relations: RelativePositions) -> None:
    project, stage = run.project, run.settings.second_stage or "sdp"
    shaper = shaper_for(run, stage)
    problem = shaper.problem
    boxes = to_boxes(project, problem, relations.sketch)
    if stage == "bpl":
        shaped = shaper.shape(bpl.settle(problem, boxes, run.stop.interrupted))
    else:
        shaped = shaper.shape(boxes, with_matrix(shaper.read(boxes), relations))
        if shaped.fits and not is_valid(project, to_layout(project, problem, shaped.boxes)):
            # Relations that form cycles can seem to imply each other, and all be dropped.
            shaped = shaper.shape(shaped.boxes)
    shaped = repair_thoroughly(shaper, shaped, np.random.default_rng(run.seed))
    if not shaped.fits:
        lead = "These relative positions do not fit, and changing unlocked ones did not help"
        run.conflict = overflowing_chain(project, problem, shaped, lead)
        return
    layout = to_layout(
        project, problem, (shaper.by_sdp(shaped) if stage == "sdp" else shaped).boxes
    )
    why = "by BPL, which moves departments freely" if stage == "bpl" else "to make them fit"
    notice_changes(run, relations, layout, why)
    run.offer(layout)


def notice_changes(run: Run, relations: RelativePositions, layout: Layout, why: str) -> None:
    edges = np.array([(r.x, r.y, r.right, r.top) for r in map(layout.get, relations.names) if r])
    gaps = edges[None, :, :2] - edges[:, None, 2:]  # [first, second, axis]
    wanted = relations.codes[..., None] == np.array([Relation.LEFT_OF, Relation.BELOW])
    if changed := int((wanted & (gaps < -run.project.slack)).sum()):
        count = "1 unlocked relation was" if changed == 1 else f"{changed} unlocked relations were"
        run.notice(f"{count} changed {why}.")


def _require_blocks(project: Project) -> None:
    if project.rows:
        raise InputError("circles and relative positions are for block layouts, not rows")
    if not project.departments:
        raise InputError("the project has no departments yet")
