"""The first layouts of `auto`, by methods that need no compiled kernel."""

import numpy as np

from flpdesigner.solvers.blocks.problem import HEIGHT, WIDTH, Boxes, Floats, Problem, to_layout
from flpdesigner.solvers.blocks.shaping.tiling import tile
from flpdesigner.solvers.results import CirclesMoved
from flpdesigner.solvers.run import Run


def offer_tiling(run: Run, problem: Problem, centres: Floats) -> Boxes | None:
    """Cut the floor in the order of the centres. Without pins or rules that is a valid layout."""
    cells = tile(problem, centres)
    if cells is not None:
        run.offer(to_layout(run.project, problem, _shrunk_into(problem, cells)))
    return cells


def _shrunk_into(problem: Problem, cells: Boxes) -> Boxes:
    """Each department in the middle of its cell, as nearly in its proportions as it may be."""
    wanted = np.sqrt(problem.area * cells[WIDTH] / cells[HEIGHT])[:, None]
    widths = wanted.clip(problem.min_width, problem.max_width)
    width = widths[np.arange(len(widths)), np.abs(np.log(widths / wanted)).argmin(axis=1)]
    return np.vstack([cells[:WIDTH], width, problem.area / width])


def relaxed_circles(run: Run, problem: Problem, rng: np.random.Generator, shown: bool) -> Boxes:
    # scipy takes half a second to import, and the first layout should not wait for that.
    with run.stop.paused():
        from flpdesigner.solvers.blocks.circles.relaxation import as_boxes, relax, to_circles

    def show(centres: Floats) -> None:
        run.report(CirclesMoved(to_circles(run.project, problem, centres)))

    on_iterate = show if shown and run.progress else None
    centres = relax(
        problem, rng, run.settings, on_iterate=on_iterate, interrupted=run.stop.interrupted
    )
    return as_boxes(problem, centres)
