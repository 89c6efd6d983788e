"""Making room during a drag, by annealing briefly with everything anchored where it was before.

Dragging back therefore restores it. One trial goes on from the last picture, and one starts again
from the first.
"""

import math
import time

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    NOWHERE,
    Anchors,
    Floats,
    Ints,
    Plan,
    Site,
    centres_of,
)
from flpdesigner.solvers.aisles.exact import finish
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT, Stage
from flpdesigner.solvers.aisles.free.run import Annealer, move_work
from flpdesigner.solvers.aisles.tidying import tidied
from flpdesigner.solvers.kernel_groups import loader_of

# The energy of moving a department by its own size is 1.
PULL, AISLE_HOLD, AISLE_PRICE = 7.0, 1.5, 1.5
STEADINESS = 0.9  # Another arrangement must do this much better, or the picture would flicker.
# Temperature and stiffness of each stage of a trial.
SCHEDULE = ((0.25, 6.0), (0.15, 15.0), (0.08, 40.0), (0.02, 120.0), (1e-6, 400.0))
TRIAL_WORK = 0.003
NEAREST = 12  # Departments around each end of the drag, which get most of the moves.
RESCUES = (10, 50)  # Times the work, while there is no valid picture at all.
MENDABLE = 0.5  # Faults that the exact finish may be able to mend.
SETTLE_PULL, SETTLE_WORK, SETTLE_SECONDS = 1.5, 0.15, 0.4
RETRIES, RETRY_WORK, RETRY_SECONDS = 4, 0.05, 0.25  # The work is of each, the seconds of all.
STAGES = 20


class Yielding:
    """Plans that are valid, and as near to the anchors as a short search gets."""

    def __init__(self, site: Site, origin: Plan) -> None:
        loader_of("aisles").loaded.wait()
        self.site, self.origin, self.last = site, origin, origin
        self.strength = np.where(origin[0] == NOWHERE, 0, AISLE_HOLD)
        self.strength[: site.n] = 1.0
        self._rng = np.random.default_rng(0)

    def follow(self, home: Plan, starts: list[Plan], around: Floats, rescue: bool) -> Plan | None:
        anchors, movable = Anchors(home, self.strength), self._near(around)
        at_rest = self._at_rest(self.last, anchors)
        best = self.last if at_rest.faults <= NO_FAULT else None
        least = math.inf if best is None else at_rest.price
        # What the aisles cost as they were is no reason to stay.
        base = self._at_rest(home, anchors).price

        def clearly_below(price: float) -> bool:
            return price - base < STEADINESS * (least - base)

        for effort in (1, *RESCUES[: 2 * rescue]):
            nearly = []
            for k, start in enumerate(starts):
                if start is best:
                    continue
                annealer = self._trial(start, anchors, movable, effort)
                outcome = annealer.outcome
                better = annealer.best < least and (k == 0 or clearly_below(annealer.best))
                if outcome.valid is not None and better:
                    best, least = outcome.valid, annealer.best
                elif outcome.valid is None and annealer.faults < MENDABLE:
                    nearly.append((annealer.price, k, outcome.last))
            if nearly and clearly_below(min(nearly)[0]):
                mended = finish(self.site, min(nearly)[2], anchors, pull=0)
                best = best if mended is None else mended
            if best is not None:
                break
        return best

    def _at_rest(self, plan: Plan, anchors: Anchors) -> Annealer:
        annealer = Annealer(self.site, plan, self._rng, anchors)
        annealer.rest(AISLE_PRICE)
        return annealer

    def _trial(self, start: Plan, anchors: Anchors, movable: Ints, effort: float) -> Annealer:
        annealer = Annealer(self.site, start, self._rng, anchors, movable)
        moves = math.ceil(effort * TRIAL_WORK / len(SCHEDULE) / min(move_work(self.site), 2e-6))
        for temperature, stiffness in SCHEDULE:
            annealer.anneal(Stage(moves, temperature, 0.0, stiffness, AISLE_PRICE, 0.06, 0.0))
            annealer.stiffen(0)
        return annealer

    def _near(self, points: Floats) -> Ints:
        """Every free department once, and those near the points several times."""
        free = np.flatnonzero(~self.site.pinned[: self.site.n])
        centres = centres_of(self.origin, free)
        distances = np.abs(centres[:, None] - points[..., None]).sum(axis=0)
        nearest = free[np.argsort(distances)[:, :NEAREST]].ravel()
        dragged = free[self.strength[free] > 1]
        return np.concatenate([free, *[nearest] * (1 + len(free) // 15), *[dragged] * 12])

    def retried(self, home: Plan, around: Floats) -> Plan:
        """The last plan, or a better way to make room. A move's trials are blind to the flows."""
        anchors, movable = Anchors(home, self.strength), self._near(around)
        deadline, plans = time.perf_counter() + RETRY_SECONDS, [self.last]
        moves = math.ceil(RETRY_WORK / STAGES / move_work(self.site))
        for _ in range(RETRIES):
            if time.perf_counter() > deadline:
                break
            annealer = Annealer(self.site, home, self._rng, anchors, movable)
            for progress in np.linspace(0, 1, STAGES).tolist():
                heat, stiffness = 0.4 * (1.02 - progress), 8 * 20 ** (progress**2)
                annealer.anneal(Stage(moves, heat, SETTLE_PULL, stiffness, AISLE_PRICE, 0.1, 1.0))
                annealer.stiffen(0.5)
            mended = finish(self.site, annealer.outcome.last, anchors, pull=0)
            plans += [plan for plan in (annealer.outcome.valid, mended) if plan is not None]

        def harm(plan: Plan) -> tuple[bool, float]:
            at_rest = self._at_rest(plan, anchors)
            return at_rest.faults > NO_FAULT, at_rest.price + SETTLE_PULL * at_rest.travel

        return min(plans, key=harm)

    def settled(self, held: Ints) -> Plan | None:
        """The flows pull against the anchors, with the `held` items staying."""
        pinned = self.site.pinned.copy()
        pinned[held] = True
        site, anchors = self.site._replace(pinned=pinned), Anchors(self.last, self.strength)
        annealer = Annealer(site, self.last, self._rng, anchors)
        deadline = time.perf_counter() + SETTLE_SECONDS
        moves = math.ceil(SETTLE_WORK / STAGES / move_work(site))
        for step in range(STAGES):
            if time.perf_counter() < deadline:
                temperature = 0.1 * (1 - step / STAGES) ** 2
                annealer.anneal(Stage(moves, temperature, SETTLE_PULL, 100.0, 0.5, 0.1, 1.0))
        plan = self.last if annealer.outcome.valid is None else annealer.outcome.valid
        weak = self.strength / SETTLE_PULL
        weak[site.n :] = 0  # So that aisles which nothing needs any more may go.
        finished = tidied(site, plan, Anchors(plan, weak))
        return finished and finished.plan
