"""Making room during a drag, by annealing briefly with everything anchored where it was before.

Dragging back therefore restores it. One trial goes on from the last picture, and one starts again
from the first.
"""

import math
import time
from collections.abc import Sequence

import numpy as np

from flpdesigner.solvers.aisles.arrays import (
    NOWHERE,
    WAY,
    Anchors,
    Floats,
    Ints,
    Plan,
    Site,
    centres_of,
)
from flpdesigner.solvers.aisles.exact import finish
from flpdesigner.solvers.aisles.free.annealing import NO_FAULT
from flpdesigner.solvers.aisles.free.run import Annealer, move_work
from flpdesigner.solvers.aisles.tidying import tidied
from flpdesigner.solvers.aisles.tuning import DRAG, FOLLOWING, RETRYING, SETTLING, evenly
from flpdesigner.solvers.kernel_groups import loader_of


class Yielding:
    """Finds valid plans as near to the anchors as a short search gets. `last` is the one shown."""

    def __init__(self, site: Site, origin: Plan) -> None:
        loader_of("aisles").loaded.wait()
        self.site, self.origin, self.last = site, origin, origin
        self.strength = np.where(origin[0] == NOWHERE, 0, DRAG.aisle_hold)
        self.strength[: site.n] = 1.0
        self._rng = np.random.default_rng(0)

    def lead(self, items: Ints, places: Plan, efforts: Sequence[float]) -> Plan | None:
        """Follow these departments to new places, from the last plan and from the first."""
        home, onward = self.origin.copy(), self.last.copy()
        home[:, items] = onward[:, items] = places
        around = np.hstack([centres_of(home, items), centres_of(self.origin, items)])
        return self.follow(home, [onward, home], around, efforts)

    def insisted(self, items: Ints, places: Plan) -> Plan | None:
        """A plan with these departments nearer to their places, if the last leaves them far off.

        One trial has them change places with those that they cover.
        """
        if np.abs(self.last[:WAY, items] - places[:WAY]).max() <= DRAG.near_enough:
            return None
        home, free = self.origin.copy(), np.flatnonzero(~self.site.pinned[: self.site.n])
        home[:, items], others = places, np.setdiff1d(free, items)
        swapped, here, there = home.copy(), centres_of(home, items), centres_of(self.origin, items)
        for k in range(len(items) * bool(len(others))):
            away = np.abs(centres_of(home, others) - here[:, k, None]).sum(axis=0)
            swapped[:WAY, others[away.argmin()]] += np.tile(there[:, k] - here[:, k], 2)
        plan = self.follow(home, [swapped, home], np.hstack([here, there]), (DRAG.insisting,))
        return None if plan is self.last else plan

    def follow(
        self, home: Plan, starts: list[Plan], around: Floats, efforts: Sequence[float]
    ) -> Plan | None:
        """The valid plan nearest to `home`, by a trial from each start, or else the last plan.

        The trials are repeated with each of the `efforts`, until one plan is valid.
        """
        anchors, movable = Anchors(home, self.strength), self._near(around)
        at_rest = self._at_rest(self.last, anchors)
        best = self.last if at_rest.faults <= NO_FAULT else None
        least = math.inf if best is None else at_rest.price
        # What the aisles cost as they were is no reason to stay.
        base = self._at_rest(home, anchors).price

        def clearly_below(price: float) -> bool:
            return price - base < DRAG.steadiness * (least - base)

        for effort in efforts:
            nearly = []
            for k, start in enumerate(starts):
                if start is best:
                    continue
                annealer = self._trial(start, anchors, movable, effort)
                outcome = annealer.outcome
                better = annealer.best < least and (k == 0 or clearly_below(annealer.best))
                if outcome.valid is not None and better:
                    best, least = outcome.valid, annealer.best
                elif outcome.valid is None and annealer.faults < DRAG.mendable:
                    nearly.append((annealer.price, k, outcome.last))
            if nearly and clearly_below(min(nearly)[0]):
                mended = finish(self.site, min(nearly)[2], anchors, pull=0)
                best = best if mended is None else mended
            if best is not None:
                break
        return best

    def _at_rest(self, plan: Plan, anchors: Anchors) -> Annealer:
        annealer = Annealer(self.site, plan, self._rng, anchors)
        annealer.rest(FOLLOWING.aisle_price)
        return annealer

    def _trial(self, start: Plan, anchors: Anchors, movable: Ints, effort: float) -> Annealer:
        annealer = Annealer(self.site, start, self._rng, anchors, movable)
        work = effort * DRAG.trial_work / DRAG.trial_stages
        moves = math.ceil(work / min(move_work(self.site), 2e-6))
        for progress in evenly(DRAG.trial_stages):
            annealer.advance(FOLLOWING, progress, moves)
        return annealer

    def _near(self, points: Floats) -> Ints:
        """The departments to pick from: every free one once, and those near the points often."""
        free = np.flatnonzero(~self.site.pinned[: self.site.n])
        centres = centres_of(self.origin, free)
        distances = np.abs(centres[:, None] - points[..., None]).sum(axis=0)
        nearest = free[np.argsort(distances)[:, : DRAG.nearest]].ravel()
        dragged = free[self.strength[free] > 1]
        return np.concatenate([free, *[nearest] * (1 + len(free) // 15), *[dragged] * 12])

    def retried(self, home: Plan, around: Floats) -> Plan:
        """The last plan, or a way to make room that harms the flows less, by a few longer runs."""
        anchors, movable = Anchors(home, self.strength), self._near(around)
        deadline, plans = time.perf_counter() + DRAG.retry_seconds, [self.last]
        moves = math.ceil(DRAG.retry_work / DRAG.stages / move_work(self.site))
        for _ in range(DRAG.retries):
            if time.perf_counter() > deadline:
                break
            annealer = Annealer(self.site, home, self._rng, anchors, movable)
            for progress in evenly(DRAG.stages):
                annealer.advance(RETRYING, progress, moves)
            mended = finish(self.site, annealer.outcome.last, anchors, pull=0)
            plans += [plan for plan in (annealer.outcome.valid, mended) if plan is not None]

        def harm(plan: Plan) -> tuple[bool, float]:
            at_rest = self._at_rest(plan, anchors)
            return at_rest.faults > NO_FAULT, at_rest.price + RETRYING.pull * at_rest.travel

        return min(plans, key=harm)

    def settled(self, held: Ints) -> Plan | None:
        """The last plan, briefly optimised for travel against the anchors. `held` items stay."""
        pinned = self.site.pinned.copy()
        pinned[held] = True
        site, anchors = self.site._replace(pinned=pinned), Anchors(self.last, self.strength)
        annealer = Annealer(site, self.last, self._rng, anchors)
        deadline = time.perf_counter() + DRAG.settle_seconds
        moves = math.ceil(DRAG.settle_work / DRAG.stages / move_work(site))
        for step in range(DRAG.stages):
            if time.perf_counter() < deadline:
                annealer.advance(SETTLING, step / DRAG.stages, moves)
        plan = self.last if annealer.outcome.valid is None else annealer.outcome.valid
        weak = self.strength / SETTLING.pull
        weak[site.n :] = 0  # So that aisles which nothing needs any more may go.
        finished = tidied(site, plan, Anchors(plan, weak))
        return finished and finished.plan
