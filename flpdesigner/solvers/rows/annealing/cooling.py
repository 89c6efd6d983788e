"""One run of the annealer, from warm to cold."""

import math
import time
from collections.abc import Callable
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.kernel_groups import kernels_loaded
from flpdesigner.solvers.rows.annealing import metropolis
from flpdesigner.solvers.rows.annealing.metropolis import Annealing, Prices
from flpdesigner.solvers.rows.annealing.moves import DRAWS_PER_MOVE
from flpdesigner.solvers.rows.annealing.tuning import TUNING
from flpdesigner.solvers.rows.hall import Hall
from flpdesigner.solvers.rows.plan import RowPlan, make_plan

# Array elements visited between two looks at the clock: about 10 ms either way.
COMPILED_STAGE_WORK, PLAIN_STAGE_WORK = 500_000, 1000


class Schedule(NamedTuple):
    """The length and first temperature of one annealing run."""

    moves: int
    heat: float = TUNING.hot
    seconds: float = math.inf  # The run cools faster if that is needed to end in time.
    straying: float = 0  # The price of leaving the start, as a share of a typical machine's pull.


def cool(
    hall: Hall,
    start: RowPlan,
    schedule: Schedule,
    random: np.random.Generator,
    halted: Callable[[], bool] = lambda: False,
) -> RowPlan | None:
    """Anneal once, compiled if the kernels are loaded. Returns the best valid plan met."""
    anneal, work = metropolis.anneal, PLAIN_STAGE_WORK
    if kernels_loaded("rows"):
        from flpdesigner.solvers.rows.annealing.kernels import compiled_anneal

        anneal, work = compiled_anneal, COMPILED_STAGE_WORK
    stage = max(2, min(schedule.moves // TUNING.least_stages, work // _work_per_move(hall)))
    pull = float(np.linalg.norm(hall.weight, axis=1).mean()) or 1.0
    unit = pull * float(hall.length.mean() + hall.clearance + hall.rise)
    state = new_annealing(hall, start)
    began, best, fault_price, done = time.perf_counter(), math.inf, TUNING.first_fault_price, 0
    while not halted():
        elapsed = time.perf_counter() - began
        if done >= schedule.moves or elapsed >= schedule.seconds:
            break
        progress = max(done / schedule.moves, elapsed / schedule.seconds)
        temperature = unit * schedule.heat * (TUNING.cold / TUNING.hot) ** progress
        prices = Prices(temperature, pull * fault_price, pull * schedule.straying)
        best, valid_steps = anneal(
            hall, state, prices, random.random((stage, DRAWS_PER_MOVE)), best
        )
        step = TUNING.fault_price_step
        fault_price *= step if 2 * valid_steps < stage else 1 / step
        fault_price = min(max(fault_price, TUNING.least_fault_price), TUNING.most_fault_price)
        done += stage
    return state.best if best < math.inf else None


def new_annealing(hall: Hall, start: RowPlan) -> Annealing:
    plan = make_plan(hall, start.x, start.row)
    return Annealing(*(deepcopy(plan) for _ in Annealing._fields))


def _work_per_move(hall: Hall) -> int:
    rules = len(hall.links.other) + len(hall.below)
    blocks = len(hall.length) * len(hall.blocked.start) // hall.rows
    flows = len(hall.pairs) if hall.rise else 0
    return len(hall.length) + hall.rows + (rules + blocks + flows) // 4
