"""Decides what `auto` tries next, from the instance and from what has worked so far."""

import math
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.alternatives import Shortlist
from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Problem, cost_of, fill_of
from flpdesigner.solvers.blocks.search.hopping.windows import is_large
from flpdesigner.solvers.blocks.search.jobs import Job, random_boxes, solve_work
from flpdesigner.solvers.blocks.search.slicing.annealing import TINY_COST
from flpdesigner.solvers.blocks.search.slicing.run import FULL_FLOOR, is_steered
from flpdesigner.solvers.blocks.shaping.shaper import Shaped

POOL_SIZE = 10
SAME_FAMILY = 0.06  # Layouts whose distances differ by less than this share compete for one place.
MISS_PRICE = 2.0  # The share of its cost that a layout is likely to lose per unit of overflow.
MISS_SHARE = 0.5

FIRST_WORK = 0.03  # Short jobs come first, so that there is something good to show at once.
# Beyond this work, times departments to the fourth, several runs do better than a longer one.
LONGEST = {"slicing": 4e-6, "hopping": 2.2e-6}
SMALL_PLANT_WORK = 0.25  # Shorter jobs are largely Python, which threads cannot share.

BRIMFUL = 0.99
FAVOURITE_SHARE = 0.88
FAIR_TRIAL = 12  # Fresh results before the favourite may change; the first few are mostly luck.
REHEAT_FROM = (0.1, 0.7)  # Where on the cooling schedule they start.
BAYS_SHARE = 0.5  # Of the reheats.
BAYS_FROM = 0.35
MOST_IN_BAYS = 80  # Departments. With more, a reheat is too short to make up for the new cuts.
DEFAULT_RUGGEDNESS = 0.02


class Policy(NamedTuple):
    growth: float  # Each job is at most this share of all the work before it,
    budget_share: float  # and this share of the whole budget.
    fresh_share: float  # The other jobs reheat a layout from the pool,
    reheat_work: float  # with this share of the work.
    greed: int  # The higher, the likelier that layout is the best.
    worst_parent: float = math.inf  # It costs at most this many times as much as the best.


USUAL = Policy(growth=0.3, budget_share=0.11, fresh_share=0.4, reheat_work=0.4, greed=2)
# Bays give a reheat a new tree, which is most of what a fresh start would bring.
WITH_BAYS = Policy(growth=0.15, budget_share=0.04, fresh_share=0.1, reheat_work=1, greed=3)
# A few long runs that build on each other do best. None can mend a poor overall order.
LARGE_PLANT = Policy(
    growth=0.5, budget_share=0.2, fresh_share=0.33, reheat_work=1, greed=3, worst_parent=1.03
)


def ruggedness_of(problem: Problem, rng: np.random.Generator) -> float:
    """About how much one move changes the cost, relatively. Temperatures are multiples of it.

    The costs of random layouts spread by the root of the number of such changes.
    """
    boxes, costs = random_boxes(problem, rng), []
    for _ in range(100):
        boxes[:, : problem.n] = boxes[:, rng.permutation(problem.n)]
        costs.append(cost_of(problem, boxes))
    spread = float(np.std(costs) / np.mean(costs)) if any(costs) else 0
    return spread / math.sqrt(problem.n) if spread > 1e-6 else DEFAULT_RUGGEDNESS


class Planner:
    def __init__(self, problem: Problem, seed: int, budget: float) -> None:
        """`budget` is the work that all jobs together may expect."""
        self._budget = budget
        self.work_planned = 0.0
        self._problem, self._seed, self._jobs = problem, seed, 0
        self._rng = np.random.default_rng(seed)
        self._ruggedness = ruggedness_of(problem, self._rng)
        # Each pool keeps the best of each family, so that reheating does not dwell on one.
        self.fitting = Shortlist[Shaped](POOL_SIZE, SAME_FAMILY)
        self.near_misses = Shortlist[Shaped](POOL_SIZE, SAME_FAMILY)
        self._starts: list[Boxes] = []
        self._fresh_results = 0
        self._records: dict[str, float] = {}
        # Cells seldom meet rules that pull departments together, however full the floor is.
        full = fill_of(problem) > (BRIMFUL if len(problem.choices.rule) else FULL_FLOOR)
        # Hops can improve on any slicing layout, the more so where there is room.
        self._hopping_reheats = 0.15 if full else 0.7
        plain = not (problem.fixed.any() or problem.gap.any() or len(problem.machines))
        plain = plain and not len(problem.choices.rule)
        self._favourite = "slicing" if plain and full else "hopping"
        self._favourite_share = 0.5 if full and not plain else FAVOURITE_SHARE
        packed = fill_of(problem) > BRIMFUL and is_steered(problem)
        if packed:  # Hops would only make overlaps that never go.
            self._hopping_reheats, self._favourite_share = 0, 1
        self._bays = packed and problem.n <= MOST_IN_BAYS
        self._policy = WITH_BAYS if self._bays else LARGE_PLANT if is_large(problem) else USUAL

    def suggest(self, boxes: Boxes) -> None:
        """Have one of the next jobs start from this picture."""
        self._starts.append(boxes)

    def next_job(self, most_work: float = math.inf) -> Job:
        rng, policy = self._rng, self._policy
        boxes, start = None, 0.0
        if self._starts:
            boxes, start = self._starts.pop(), float(np.mean(REHEAT_FROM))
        elif rng.random() > policy.fresh_share and (boxes := self._parent()) is not None:
            start = rng.uniform(*REHEAT_FROM)
        search = self._next_search(reheat=start > 0)
        bays = self._bays and search == "slicing" and start > 0 and rng.random() < BAYS_SHARE
        start = BAYS_FROM if bays else start
        work = min(policy.growth * self.work_planned, policy.budget_share * self._budget)
        work = min(work, max(LONGEST[search] * self._problem.n**4, SMALL_PLANT_WORK))
        work *= policy.reheat_work if start else 1
        work = max(work, FIRST_WORK, 3 * solve_work(self._problem))
        work = min(work, most_work)
        self.work_planned += work
        self._jobs += 1
        seed, to_beat = (self._seed, self._jobs), self.fitting.best_score
        return Job(search, seed, work, self._ruggedness, to_beat, boxes, start, bays)

    def _next_search(self, reheat: bool) -> str:
        if len(self._problem.area) < 2:
            return "hopping"
        other = "slicing" if self._favourite == "hopping" else "hopping"
        if self._jobs < 2:
            return (self._favourite, other)[self._jobs]
        if reheat and self._rng.random() < self._hopping_reheats:
            return "hopping"
        return self._favourite if self._rng.random() < self._favourite_share else other

    def learn(self, job: Job, shaped: Shaped) -> None:
        """The search with the best result of its own, from a fresh start, is the favourite."""
        self.admit(shaped)
        if not job.start:
            record = self._records.get(job.search, math.inf)
            self._records[job.search] = min(record, self._score(shaped))
            self._fresh_results += 1
            if len(self._records) > 1 and self._fresh_results >= FAIR_TRIAL:
                self._favourite = min(self._records, key=self._records.__getitem__)

    def _score(self, shaped: Shaped) -> float:
        """The cost, or what it is likely to be after a repair."""
        if shaped.fits:
            return shaped.cost
        return (shaped.cost + TINY_COST) * (1 + self._ruggedness + MISS_PRICE * shaped.overflow)

    def admit(self, shaped: Shaped) -> None:
        score = self._score(shaped)
        pool = self.fitting if shaped.fits else self.near_misses
        if pool.wants(score):
            pool.add(shaped, score, shaped.boxes[:WIDTH, : self._problem.n].T)

    def _parent(self) -> Boxes | None:
        """From the head of a pool. A near miss that is cheap is often one repair from the best."""
        misses = [e for e in self.near_misses.entries if e.score < self.fitting.best_score]
        entries = self.fitting.entries
        if misses and (not entries or self._rng.random() < MISS_SHARE):
            entries = misses
        if not entries:
            return None
        worst = (entries[0].score + TINY_COST) * self._policy.worst_parent
        entries = [entry for entry in entries if entry.score <= worst]
        return entries[int(len(entries) * self._rng.random() ** self._policy.greed)].item.boxes
