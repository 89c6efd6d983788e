"""One annealing run of freely moving departments and aisles."""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.aisles.arrays import Anchors, Floats, Ints, Plan, Site, no_anchors
from flpdesigner.solvers.aisles.free.annealing import (
    BEST,
    FAULTS,
    NO_FAULT,
    PRICE,
    TRAVEL,
    Stage,
    Tally,
    anneal,
)
from flpdesigner.solvers.aisles.free.energy import new_state
from flpdesigner.solvers.aisles.network.state import new_network
from flpdesigner.solvers.aisles.tuning import (
    AISLE_PRICE,
    MENDING,
    SETTING_FROM,
    Schedule,
    searching,
)
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.pace import Pace

STIFFNESS_SPREAD = 0.4  # Of the logarithm of the faults' weight, from run to run.
SPARSE = 6  # With more flows to a department than so many, all press towards the middle.
TINY_COST = 1e-3

# The faults that will not go get dearer, which moves them to where there is room.
DEARER, STIFFEST = 1.7, 200.0
UNYIELDING = 3.0  # What is fixed, and the junctions, begin stiffer: those faults seldom go later.
FOCUS = 0.3  # So many more moves go to the departments at fault.

MENDED = 2e-4  # Faults, for each department, that the exact finish nearly always removes.


class Outcome(NamedTuple):
    """What an annealing run ended with."""

    last: Plan
    faults: float  # Of the last.
    valid: Plan | None  # The best plan without faults that was met.
    pull: float  # The weight that travel had at the end.


class Annealer:
    """Simulated annealing of one plan, a stage at a time. Only `movable` departments are picked."""

    def __init__(
        self,
        site: Site,
        plan: Plan,
        rng: np.random.Generator,
        anchors: Anchors | None = None,
        movable: Ints | None = None,
    ) -> None:
        self._site, self._anchors = site, anchors or no_anchors(site)
        self._state, self._network = new_state(site, plan), new_network(site)
        self._stream = new_stream(rng)
        movable = np.flatnonzero(~site.pinned[: site.n]) if movable is None else movable
        self._movable = movable
        self._least_stiffness = np.where(site.pinned, UNYIELDING, 1.0)
        self._state.stiffness[:] = self._least_stiffness
        totals = np.array([0, 0, 0, math.inf])
        self._tally = Tally(totals, plan.copy(), np.zeros(len(site.pinned)), movable)
        self.rest()
        self.forget_best()

    @property
    def travel(self) -> float:
        return float(self._tally.totals[TRAVEL])

    @property
    def price(self) -> float:
        return float(self._tally.totals[PRICE])

    @property
    def faults(self) -> float:
        return float(self._tally.totals[FAULTS])

    @property
    def strain(self) -> Floats:
        """[item]: its faults when the last stage began."""
        return self._tally.strain

    @property
    def stranded(self) -> bool:
        """Whether a flow finds no way that is open to its vehicle."""
        return bool((self._state.lengths[0] >= self._site.stranded).any())

    @property
    def best(self) -> float:
        """The least energy of a plan without faults."""
        return float(self._tally.totals[BEST])

    @property
    def outcome(self) -> Outcome:
        found = math.isfinite(self.best)
        best = self._tally.best if found else None
        return Outcome(self._state.accepted, self.faults, best, self._pull)

    def advance(self, schedule: Schedule, progress: float, moves: int, length: float = 1) -> None:
        """Run one stage at this point of the schedule. `length` scales how much it stiffens."""
        temperature = schedule.temperature(progress)
        stage = Stage(
            moves=moves,
            temperature=temperature,
            pull=schedule.pull,
            stiffness=schedule.stiffness(progress),
            aisle_price=schedule.aisle_price,
            aisle_share=schedule.aisle_share,
            likely_gain=schedule.gain + schedule.gain_by_heat * temperature,
        )
        self._anneal(Stage(moves, *map(float, stage[1:])))  # An int would be compiled anew.
        if schedule.stiffening is not None:
            self._stiffen(schedule.stiffening * length)

    def _anneal(self, stage: Stage) -> None:
        if self._site.first_slot == self._site.first_region:
            stage = stage._replace(aisle_share=0.0, moves=stage.moves * bool(len(self._movable)))
        self._pull = stage.pull
        parts = self._site, self._state, self._network, self._anchors, self._tally, self._stream
        anneal(*parts, stage)

    def rest(self, aisle_price: float = 0.0) -> None:
        """Count the travel, the faults and the price afresh, without a move."""
        self._anneal(Stage(moves=0, temperature=1.0, aisle_price=aisle_price))

    def forget_best(self) -> None:
        self._tally.totals[BEST] = math.inf

    def _stiffen(self, length: float) -> None:
        """Raise the stiffness of the items that are at fault, and let the others' fall back."""
        strain, stiffness = self._tally.strain, self._state.stiffness
        share = np.sqrt(strain / max(strain.max(), NO_FAULT)) * (strain > NO_FAULT)
        stiffness *= DEARER ** (length * (1.5 * share - 0.5))
        stiffness.clip(self._least_stiffness, STIFFEST, out=stiffness)
        faulty = self._movable[strain[self._movable] > NO_FAULT]
        extra = np.repeat(faulty, int(FOCUS * len(self._movable) / max(len(faulty), 1)))
        self._tally = self._tally._replace(movable=np.concatenate([self._movable, extra]))


def move_work(site: Site) -> float:
    """About how long one move takes on the nominal core."""
    return 0.5e-6 + 0.012e-6 * len(site.pinned) + 0.0025e-6 * len(site.flows) + 3e-11 * site.n**2


def anneal_freely(
    site: Site,
    ruggedness: float,
    plan: Plan,
    start: float,
    pace: Pace,
    rng: np.random.Generator,
    anchors: Anchors | None = None,
) -> Outcome:
    """Anneal travel and faults. From `start` 0 the departments' places are lost, not the aisles."""
    annealer, pull = Annealer(site, plan, rng, anchors), 0.0
    # Anchors would otherwise pay for any tangle of aisles that spares a department a step.
    price = AISLE_PRICE + (anchors.strength.max() / 4 if anchors else 0)
    pressure = max(len(site.flows) / max(site.n, 1) / SPARSE, 1)
    scale = pressure * math.exp(STIFFNESS_SPREAD * rng.normal() + start)
    schedule = searching(scale)._replace(aisle_price=price)
    for progress, length, moves in pace.stages(move_work(site), start):
        if progress < SETTING_FROM or not pull:  # The best is kept only on one scale.
            pull = 1 / (ruggedness * (annealer.travel + TINY_COST))
            annealer.forget_best()
        annealer.advance(schedule._replace(pull=pull), progress, moves, length)
    return annealer.outcome


def mend(
    site: Site, plan: Plan, pace: Pace, rng: np.random.Generator, anchors: Anchors | None = None
) -> Plan:
    """Anneal the faults alone. On a tight floor, travel would only get in the way."""
    annealer = Annealer(site, plan, rng, anchors)
    for progress, length, moves in pace.stages(move_work(site)):
        annealer.advance(MENDING, progress, moves, length)
        if annealer.faults < MENDED * site.n:
            break
    return annealer.outcome.last
