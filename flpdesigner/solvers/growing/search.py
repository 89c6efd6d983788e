"""The search for less waste: a linear program proposes each step, and the true figures decide."""

import random
from collections.abc import Iterator, Sequence

from flpdesigner.model import Layout, Project
from flpdesigner.solvers.growing.appraisal import Appraisal
from flpdesigner.solvers.growing.step import StepBounds, proposal
from flpdesigner.solvers.growing.tuning import TUNING
from flpdesigner.solvers.stopping import StopRule


class Growth:
    """A hill climb from a valid layout to one with less waste: spare floor that nobody can use.

    `price` is the share of the floor that one share of the cost is worth. The result costs no more
    than `most_cost`, unless the start does.
    """

    def __init__(
        self, project: Project, layout: Layout, stop: StopRule, most_cost: float, price: float
    ) -> None:
        shortest = min(min(rect.width, rect.height) for rect in layout.values())
        self._best = Appraisal(
            project, layout, project.aisles.width if project.aisles else shortest
        )
        cost, self._floor = self._best.report.cost, project.building.free_floor.area
        self._most_cost = max(cost, most_cost)
        self._price = price * self._floor / cost if cost else 0  # In area per unit of cost.
        self._stop, self._steps, self._idle = stop, 0, 0

    def run(self) -> Layout:
        self._best = self._settled(self._best, TUNING.lengths)
        for step in self._trials():
            found = self._take(self._best, step)
            if found and self._gain(found, self._best) > -TUNING.promising:
                found = self._settled(found, TUNING.lengths[1:])
                if self._is_better(found, self._best):
                    self._best, self._idle = found, 0
        return self._best.layout

    def _trials(self) -> Iterator[StepBounds]:
        """Each opening of the best layout, the largest pocket first, and then random steps."""
        rng, tried = random.Random(0), set[tuple[int, ...]]()
        while self._idle < TUNING.patience and not self._stop.reached(self._steps):
            best, openings = self._best, self._best.openings
            # An opening that has hardly moved is not new.
            keys = [tuple(round(n / best.width) for r in o for n in r.corners) for o in openings]
            if new := [k for k, key in enumerate(keys) if key not in tried]:
                tried.add(keys[new[0]])
                yield StepBounds(TUNING.opening_length, openings[new[0]])
                if self._best is best:
                    yield StepBounds(
                        TUNING.opening_length, openings[new[0]], range(len(best.reserves))
                    )
                continue
            if not (openings or best.reserves):
                return
            self._idle += 1
            yielding = {k for k in range(len(best.reserves)) if rng.random() < TUNING.yield_share}
            if openings and rng.random() < TUNING.retry_share:
                (opening,) = rng.choices(openings, [each[-1].area for each in openings])
                yield StepBounds(TUNING.opening_length, opening, yielding)
            else:
                yield StepBounds(2 * rng.choice(TUNING.lengths), (), yielding)

    def _gain(self, new: Appraisal, old: Appraisal) -> float:
        """The waste saved, less the price of the extra cost, as a share of the floor."""
        extra_cost = new.report.cost - old.report.cost
        return (old.waste - new.waste - self._price * extra_cost) / self._floor

    def _is_better(self, new: Appraisal, old: Appraisal) -> bool:
        affordable = new.report.cost <= max(self._most_cost, old.report.cost)
        return affordable and new.waste <= old.waste and self._gain(new, old) > TUNING.least_gain

    def _settled(self, current: Appraisal, lengths: Sequence[float]) -> Appraisal:
        """The result of repeating a step of each length for as long as it helps."""
        for length in lengths:
            while found := self._take(current, StepBounds(length)):
                if self._is_better(found, current):
                    current = found
                elif found.report.cost > self._most_cost >= current.report.cost and self._price:
                    self._price *= TUNING.price_rise
                    if self._gain(found, current) < 0:
                        break
                else:
                    break
        return current

    def _take(self, current: Appraisal, step: StepBounds) -> Appraisal | None:
        """The result of one step. None if it is invalid, or puts another door on a column."""
        if self._stop.reached(self._steps):
            return None
        self._steps += 1
        if (layout := proposal(current, step, self._price, self._stop.remaining)) is None:
            return None
        found = Appraisal(current.project, layout, current.width)
        warned = len(found.report.warnings) > len(current.report.warnings)
        return found if found.report.valid and not warned else None
