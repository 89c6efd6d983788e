"""Decides what `auto` tries next, from the instance and from what has worked so far."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Problem, cost_of, fill_of
from flpdesigner.solvers.blocks.search.hopping.windows import is_large
from flpdesigner.solvers.blocks.search.jobs import BlockJob, random_boxes, solve_work
from flpdesigner.solvers.blocks.search.slicing.annealing import TINY_COST
from flpdesigner.solvers.blocks.search.slicing.run import FULL_FLOOR, is_steered
from flpdesigner.solvers.blocks.shaping.shaper import Shaped
from flpdesigner.solvers.planning import JobPlanner, Lengthening, ruggedness_from


class Policy(NamedTuple):
    """How the budget is split between fresh starts and reheats, for one kind of plant."""

    lengthening: Lengthening
    fresh_share: float  # The other jobs reheat a layout from the pool,
    reheat_work: float  # with this share of the work.
    greed: int  # The higher, the likelier that layout is the best.
    worst_parent: float = math.inf  # It costs at most this many times as much as the best.


class Tuning(NamedTuple):
    """How `auto` chooses its jobs. Work is in seconds of the nominal core."""

    pool_size: int = 10
    usual: Policy = Policy(
        Lengthening(growth=0.3, budget_share=0.11), fresh_share=0.4, reheat_work=0.4, greed=2
    )
    # Bays give a reheat a new tree, which is most of what a fresh start would bring.
    with_bays: Policy = Policy(
        Lengthening(growth=0.15, budget_share=0.04), fresh_share=0.1, reheat_work=1, greed=3
    )
    # A few long runs that build on each other do best. None can mend a poor overall order.
    large_plant: Policy = Policy(
        Lengthening(growth=0.5, budget_share=0.2),
        fresh_share=0.33,
        reheat_work=1,
        greed=3,
        worst_parent=1.03,
    )

    first_work: float = 0.03
    # Beyond this work, times departments to the fourth, several runs do better than a longer one.
    longest: Mapping[str, float] = {"slicing": 4e-6, "hopping": 2.2e-6}
    small_plant_work: float = 0.25  # Shorter jobs are largely Python, which threads cannot share.

    brimful: float = 0.99  # The share of the floor from which there is no room to hop.
    favourite_share: float = 0.88  # Of the jobs go to the search that has done best.
    fair_trial: int = 12  # Fresh results before the favourite may change; the first are luck.

    reheat_from: tuple[float, float] = (0.1, 0.7)  # Where on the cooling schedule reheats start.
    # Hops can improve on any slicing layout, the more so where there is room.
    hopping_reheats: float = 0.7
    hopping_reheats_when_full: float = 0.15
    miss_share: float = 0.5  # Of the reheats take a near miss, if one is cheaper than the best.
    miss_price: float = 2.0  # The share of its cost that it is likely to lose per unit of overflow.

    bays_share: float = 0.5  # Of the reheats on a packed floor are cut into bays first,
    bays_from: float = 0.35  # and start here.
    most_in_bays: int = 80  # With more departments, a reheat cannot make up for the new cuts.


TUNING = Tuning()


def ruggedness_of(problem: Problem, rng: np.random.Generator) -> float:
    """The instance's ruggedness, from the costs of random layouts."""
    boxes, costs = random_boxes(problem, rng), []
    for _ in range(100):
        boxes[:, : problem.n] = boxes[:, rng.permutation(problem.n)]
        costs.append(cost_of(problem, boxes))
    return ruggedness_from(costs, problem.n)


class BlockPlanner(JobPlanner[Boxes, Shaped]):
    """Chooses each job's search, start and length, and learns from the results."""

    def __init__(self, problem: Problem, seed: int, budget: float) -> None:
        super().__init__(seed, budget, TUNING.pool_size)
        self._problem = problem
        self._ruggedness = ruggedness_of(problem, self.rng)
        self._fresh_results = 0
        self._records: dict[str, float] = {}
        # Cells seldom meet rules that pull departments together, however full the floor is.
        full = fill_of(problem) > (TUNING.brimful if len(problem.choices.rule) else FULL_FLOOR)
        self._hopping_reheats = TUNING.hopping_reheats_when_full if full else TUNING.hopping_reheats
        plain = not (problem.fixed.any() or problem.gap.any() or len(problem.machines))
        plain = plain and not len(problem.choices.rule)
        self._favourite = "slicing" if plain and full else "hopping"
        self._favourite_share = 0.5 if full and not plain else TUNING.favourite_share
        packed = fill_of(problem) > TUNING.brimful and is_steered(problem)
        if packed:  # Hops would only make overlaps that never go.
            self._hopping_reheats, self._favourite_share = 0, 1
        self._bays = packed and problem.n <= TUNING.most_in_bays
        without_bays = TUNING.large_plant if is_large(problem) else TUNING.usual
        self._policy = TUNING.with_bays if self._bays else without_bays

    def next_job(self, most_work: float = math.inf) -> BlockJob:
        rng, policy = self.rng, self._policy
        boxes, start = None, 0.0
        if self.starts:
            boxes, start = self.starts.pop(), float(np.mean(TUNING.reheat_from))
        elif rng.random() > policy.fresh_share and (boxes := self._parent()) is not None:
            start = rng.uniform(*TUNING.reheat_from)
        search = self._next_search(reheat=start > 0)
        bays = self._bays and search == "slicing" and start > 0 and rng.random() < TUNING.bays_share
        start = TUNING.bays_from if bays else start
        longest = max(TUNING.longest[search] * self._problem.n**4, TUNING.small_plant_work)
        work = self.next_length(policy.lengthening, longest) * (policy.reheat_work if start else 1)
        work = min(max(work, TUNING.first_work, 3 * solve_work(self._problem)), most_work)
        seed, to_beat = self.book(work), self.valid.best_score
        return BlockJob(search, seed, work, self._ruggedness, to_beat, boxes, start, bays)

    def _next_search(self, reheat: bool) -> str:
        if len(self._problem.area) < 2:
            return "hopping"
        other = "slicing" if self._favourite == "hopping" else "hopping"
        if self.jobs < 2:
            return (self._favourite, other)[self.jobs]
        if reheat and self.rng.random() < self._hopping_reheats:
            return "hopping"
        return self._favourite if self.rng.random() < self._favourite_share else other

    def learn(self, job: BlockJob, shaped: Shaped) -> None:
        """Keep a result, and favour the search that has done best from fresh starts."""
        self.admit(shaped)
        if not job.start:
            record = self._records.get(job.search, math.inf)
            self._records[job.search] = min(record, self._score(shaped))
            self._fresh_results += 1
            if len(self._records) > 1 and self._fresh_results >= TUNING.fair_trial:
                self._favourite = min(self._records, key=self._records.__getitem__)

    def _score(self, shaped: Shaped) -> float:
        """The cost, or what it is likely to be after a repair."""
        if shaped.fits:
            return shaped.cost
        return (shaped.cost + TINY_COST) * (
            1 + self._ruggedness + TUNING.miss_price * shaped.overflow
        )

    def admit(self, shaped: Shaped) -> None:
        score = self._score(shaped)
        pool = self.valid if shaped.fits else self.near_misses
        if pool.wants(score):
            pool.add(shaped, score, shaped.boxes[:WIDTH, : self._problem.n].T)

    def _parent(self) -> Boxes | None:
        """Pick a layout to reheat. A cheap near miss is often one repair from the best."""
        misses = [e for e in self.near_misses.entries if e.score < self.valid.best_score]
        entries = self.valid.entries
        if misses and (not entries or self.rng.random() < TUNING.miss_share):
            entries = misses
        if not entries:
            return None
        worst = (entries[0].score + TINY_COST) * self._policy.worst_parent
        entries = [entry for entry in entries if entry.score <= worst]
        return self.pick(entries, self._policy.greed).boxes
