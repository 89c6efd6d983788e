"""Simulated annealing at one temperature: the inner loop of the row search."""

import math
from typing import NamedTuple

from flpdesigner.solvers.rows.annealing.moves import ACCEPT, random_move
from flpdesigner.solvers.rows.hall import Floats, Hall
from flpdesigner.solvers.rows.plan import RowPlan
from flpdesigner.solvers.rows.pushing import make_room, plan_cost


class Annealing(NamedTuple):
    """The plans that one annealing run works on."""

    current: RowPlan
    trial: RowPlan
    best: RowPlan  # The cheapest valid plan so far.
    home: RowPlan  # Where the annealing began.


class Prices(NamedTuple):
    """The temperature, and the prices of a fault and of leaving the start."""

    temperature: float
    fault: float  # For each unit of length by which limits and rules are broken.
    straying: float  # For each unit of length that a machine is from home.


def anneal(
    hall: Hall, state: Annealing, prices: Prices, draws: Floats, best: float
) -> tuple[float, int]:
    """A move for each row of draws. Returns the best energy, and the steps spent on valid plans."""
    current, trial = state.current, state.trial
    energy, fault, valid_steps = math.inf, math.inf, 0
    for step in range(len(draws)):
        copy_plan(current, trial)
        # The first step only prices the current plan, since the prices may have changed.
        side = random_move(hall, trial, draws[step]) if step else 1
        new_fault = make_room(hall, trial, side)
        new_energy = plan_cost(hall, trial) + prices.fault * new_fault
        if prices.straying:
            new_energy += prices.straying * distance_from(hall, trial, state.home)
        if new_fault == 0 and new_energy < best:
            best = new_energy
            copy_plan(trial, state.best)
        if new_energy <= energy - prices.temperature * math.log(1 - draws[step, ACCEPT]):
            energy, fault = new_energy, new_fault
            copy_plan(trial, current)
        valid_steps += fault == 0
    return best, valid_steps


def copy_plan(source: RowPlan, target: RowPlan) -> None:
    for i in range(len(source.x)):
        target.x[i] = source.x[i]
        target.pull[i] = source.pull[i]
    for i in range(len(source.x)):
        target.row[i] = source.row[i]
        target.order[i] = source.order[i]


def distance_from(hall: Hall, plan: RowPlan, home: RowPlan) -> float:
    total = 0.0
    for i in range(len(plan.x)):
        total += abs(plan.x[i] - home.x[i]) + hall.length[i] * (plan.row[i] != home.row[i])
    return total
