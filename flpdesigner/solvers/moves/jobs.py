"""The unit of work: choose departments, anneal them among the others, and finish exactly."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from flpdesigner.solvers.aisles.arrays import Anchors, Floats, Plan, Site
from flpdesigner.solvers.aisles.free.run import TINY_COST, Annealer, move_work
from flpdesigner.solvers.aisles.tidying import Finished, measure, tidied
from flpdesigner.solvers.aisles.tuning import evenly, moving_few
from flpdesigner.solvers.moves.choosing import varied, within
from flpdesigner.solvers.moves.exchanges import best_exchanges
from flpdesigner.solvers.moves.plant import Chosen, Limit, Plant
from flpdesigner.solvers.stopping import Stopped

STAGES, LONGEST_STAGE = 14, 0.01
# Each run draws its first temperature and stiffness from these: plants differ in what they need.
HOT, SOFT = (0.08, 1.5), (3.0, 60.0)
REACH = 1e-3  # A department that goes so far has moved.
LEAST_PRICE = 0.005  # Of any move, so that none is made for nothing.
STEERING = 0.5  # How fast the price of a move follows their number.
MENDABLE = 0.08  # Faults that the exact finish may be able to mend.
WORTH_FINISHING = 1.005  # Times the travel to beat.
UNFINISHED = 1.0001  # The annealer lets edges overlap by a hair, which must not pass for a gain.
FINISH_PULL, FINISH_HOLD = 200.0, 0.1  # Travel decides; looks and staying put only break ties.


@dataclass(frozen=True)
class MoveJob:
    """One job to run: its kind, seed and length, the limit that it aims at, and its start."""

    kind: Literal["exchange", "vary", "price"]
    seed: tuple[int, int]
    work: float
    limit: Limit
    plan: Plan
    known: tuple[tuple[float, Limit], ...] = ()  # The travel and effort of the results so far.


def run_job(plant: Plant, job: MoveJob, halted: Callable[[], bool]) -> list[Finished]:
    """Run a job. Its plans are valid, though not surely within the limit.

    Raises `Stopped` when halted.
    """
    if job.kind == "exchange":
        return list(best_exchanges(plant, job.limit, job.work, halted))
    rng, work, plan = np.random.default_rng(job.seed), job.work, job.plan
    if job.kind == "price":
        plan = _priced(plant, job, rng, halted)
        shifts = plant.shifts(plan)
        furthest = np.argsort(-shifts)[: (shifts > REACH).sum()]
        chosen, work = within(plant, job.limit, furthest.tolist(), rng), work / 4
    else:
        chosen, plan = varied(plant, job.limit, plan, rng)
    site, plan = plant.holding(chosen, plan)
    if site.pinned.all():
        return []
    anchors = _anchors(plant, np.where(plant.counted, LEAST_PRICE, 0.0))
    annealer = Annealer(site, plan, rng, anchors)
    hot = HOT[0] if job.kind == "price" else _between(HOT, rng)
    for _ in _stages(plant, annealer, site, work, hot, rng):
        if halted():
            raise Stopped
    return _finished(plant, site, annealer, job)


def _between(ends: tuple[float, float], rng: np.random.Generator) -> float:
    return ends[0] * (ends[1] / ends[0]) ** rng.random()


def _anchors(plant: Plant, prices: Floats) -> Anchors:
    strength = np.zeros(len(plant.site.pinned))
    strength[: plant.site.n] = prices / REACH
    return Anchors(plant.home, strength, REACH)


def _stages(
    plant: Plant, annealer: Annealer, site: Site, work: float, hot: float, rng: np.random.Generator
) -> Iterator[None]:
    """Anneal from this temperature, pausing after each stage."""
    count = max(STAGES, math.ceil(work / LONGEST_STAGE))
    moves = math.ceil(work / count / move_work(site))
    pull = 1 / (plant.ruggedness * (annealer.travel + TINY_COST))
    schedule = moving_few(hot, _between(SOFT, rng), pull)
    for progress in evenly(count):
        annealer.advance(schedule, progress, moves)
        yield


def _priced(
    plant: Plant, job: MoveJob, rng: np.random.Generator, halted: Callable[[], bool]
) -> Plan:
    """Anneal all departments, at a price for moving that is steered until few enough do."""
    limit, payable = job.limit, plant.counted & ~plant.away
    affordable: Chosen = plant.away | (plant.prices <= limit.budget)
    site, plan = plant.holding(affordable, job.plan)
    shares = np.maximum(1 / max(limit.most, 1), plant.prices / max(limit.budget, 1e-12)) * payable
    shares = shares.clip(0, 1)
    relative = shares / (shares.mean() or 1)
    price, anchors = _between((0.1, 1.5), rng), _anchors(plant, relative)
    annealer = Annealer(site, plan, rng, anchors)
    room = max(1 - plant.effort(plant.away).most / max(limit.most, 1), 0.1)

    def charge(price: float) -> None:
        anchors.strength[: site.n] = (price * relative + LEAST_PRICE * plant.counted) / REACH

    charge(price)
    for _ in _stages(plant, annealer, site, job.work * 3 / 4, _between(HOT, rng), rng):
        if halted():
            raise Stopped
        load = shares @ (plant.shifts(annealer.outcome.last) > REACH) / room
        price *= min(max(load, 0.5), 3) ** STEERING
        charge(price)
    return annealer.outcome.last


def _finished(plant: Plant, site: Site, annealer: Annealer, job: MoveJob) -> list[Finished]:
    """The run's valid result, finished exactly only if it may win, because that is slow."""
    outcome, found = annealer.outcome, []
    if outcome.valid is not None:
        found.append(Finished(outcome.valid, measure(site, outcome.valid)[0] * UNFINISHED))
    nearly = [Finished(outcome.last, annealer.travel)] * (outcome.faults < MENDABLE)
    hold = np.zeros(len(site.pinned))
    hold[: site.n] = FINISH_HOLD * plant.counted
    for plan, travel in sorted(found + nearly, key=lambda each: each.travel):
        effort = plant.effort(plant.moved(plan))
        room = effort if job.limit.budget < math.inf else Limit(effort.most)
        to_beat = min((known for known, takes in job.known if room.covers(takes)), default=math.inf)
        if travel < to_beat * WORTH_FINISHING and (
            exact := tidied(site, plan, Anchors(plant.home, hold), FINISH_PULL)
        ):
            return [exact]
    return found
