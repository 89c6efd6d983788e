"""The unit of work of `auto`: one seeded run of one search, finished by the convex solve."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from flpdesigner.solvers.blocks.problem import EUCLIDEAN, Boxes, Problem
from flpdesigner.solvers.blocks.search.grid.run import anneal_grid
from flpdesigner.solvers.blocks.search.hopping.run import anneal_hopping
from flpdesigner.solvers.blocks.search.hopping.windows import is_large
from flpdesigner.solvers.blocks.search.slicing.bays import in_bays
from flpdesigner.solvers.blocks.search.slicing.run import anneal_slicing
from flpdesigner.solvers.blocks.shaping.shaper import Shaped, Shaper
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.pace import Pace

Search = Callable[[Problem, float, Boxes, float, Pace, np.random.Generator], Boxes]
SEARCHES: dict[str, Search] = {"slicing": anneal_slicing, "hopping": anneal_hopping}

SWITCHING_SHARE = 0.2  # Of a job's work, for the local search on relative positions.
GRID_SHARE = 0.3  # Of a fresh job on a large plant, for finding its overall order.
AFTER_GRID = {"slicing": 0.3, "hopping": 0.25}  # Where on the cooling schedule it goes on.
PROMISING = 1.0  # Only a result within this many ruggednesses of the best gets that search.


@dataclass(frozen=True)
class BlockJob:
    """One seeded run of one search, from a fresh start or as a reheat of `boxes`."""

    search: str
    seed: tuple[int, int]
    work: float  # In seconds of a nominal core.
    ruggedness: float
    to_beat: float  # The best cost when the job was planned.
    boxes: Boxes | None = None  # Where to start; by default anywhere.
    start: float = 0  # How far along the cooling schedule, from 0 to 1.
    bays: bool = False  # Whether to cut the start into bays first.


def solve_work(problem: Problem) -> float:
    """About how long one convex solve takes on the nominal core."""
    if problem.metric == EUCLIDEAN:
        return 2e-3 + 2e-4 * len(problem.flow_weight) + 1e-7 * problem.n**3
    return 3e-4 + 2.5e-8 * problem.n**3


def random_boxes(problem: Problem, rng: np.random.Generator) -> Boxes:
    """Boxes anywhere on the floor, tall or wide by chance."""
    count = len(problem.area)
    width = np.sqrt(problem.area) * rng.uniform(0.9, 1.1, count)
    centres = rng.random((2, count)) * problem.floor[:, None]
    boxes = np.vstack([centres, width, problem.area / width])
    return np.where(problem.fixed, problem.pins, boxes)


def run_job(job: BlockJob, shaper: Shaper, seconds: float = math.inf) -> Shaped:
    """Carry out a job, in `seconds` at most. Raises `Stopped` when halted."""
    problem, rng = shaper.problem, np.random.default_rng(job.seed)
    boxes = random_boxes(problem, rng) if job.boxes is None else job.boxes
    finishing = min(seconds / 2, 4 * solve_work(problem) + SWITCHING_SHARE * seconds / 4)
    pace = Pace(job.work, seconds - finishing if math.isfinite(seconds) else seconds, shaper.halted)
    start = job.start
    if job.boxes is None and is_large(problem):
        boxes = anneal_grid(problem, boxes, _share_of(pace, GRID_SHARE), rng)
        start, pace = AFTER_GRID[job.search], _share_of(pace, 1 - GRID_SHARE)
    if job.bays:
        boxes = in_bays(problem, boxes, rng)
    shaped = shaper.shape(SEARCHES[job.search](problem, job.ruggedness, boxes, start, pace, rng))
    if shaped.cost < job.to_beat * (1 + PROMISING * job.ruggedness):
        work = min(SWITCHING_SHARE * job.work, finishing / 2)
        shaped = improve(shaper, shaped, 1 + int(work / solve_work(problem)))
    return shaped


def _share_of(pace: Pace, share: float) -> Pace:
    return replace(pace, work=share * pace.work, seconds=share * pace.seconds)
