"""Decides what `auto` tries next, from the instance and from what has worked so far."""

import math

import numpy as np

from flpdesigner.solvers.alternatives import Shortlist
from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Problem, cost_of, fill_of
from flpdesigner.solvers.blocks.search.jobs import Job, random_boxes, solve_work
from flpdesigner.solvers.blocks.search.slicing.annealing import TINY_COST
from flpdesigner.solvers.blocks.search.slicing.run import FULL_FLOOR
from flpdesigner.solvers.blocks.shaping.shaper import Shaped

POOL_SIZE = 10
SAME_FAMILY = 0.06  # Layouts whose distances differ by less than this share compete for one place.
MISS_PRICE = 2.0  # The share of its cost that a layout is likely to lose per unit of overflow.
MISS_SHARE = 0.5

FIRST_WORK = 0.03  # Short jobs come first, so that there is something good to show at once.
GROWTH = 0.3  # Each job is at most this share of all the work before it,
BUDGET_SHARE = 0.11  # and this share of the whole budget.
# Beyond this work, times departments to the fourth, several runs do better than a longer one.
LONGEST = {"slicing": 4e-6, "hopping": 2.2e-6}
SMALL_PLANT_WORK = 0.25  # Shorter jobs are largely Python, which threads cannot share.

LARGE = 80  # From so many departments up slicing starts as the favourite, as on a full floor.
BRIMFUL = 0.99
FAVOURITE_SHARE = 0.88
FAIR_TRIAL = 12  # Fresh results before the favourite may change; the first few are mostly luck.
FRESH_SHARE = 0.4  # The other jobs reheat a layout from the pool.
REHEAT_FROM = (0.1, 0.7)  # Where on the cooling schedule they start.
REHEAT_WORK = 0.4
DEFAULT_RUGGEDNESS = 0.02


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
        self._favourite = "slicing" if plain and (full or problem.n >= LARGE) else "hopping"
        self._favourite_share = 0.5 if full and not plain else FAVOURITE_SHARE

    def suggest(self, boxes: Boxes) -> None:
        """Have one of the next jobs start from this picture."""
        self._starts.append(boxes)

    def next_job(self, most_work: float = math.inf) -> Job:
        rng = self._rng
        boxes, start = None, 0.0
        if self._starts:
            boxes, start = self._starts.pop(), float(np.mean(REHEAT_FROM))
        elif rng.random() > FRESH_SHARE and (boxes := self._parent()) is not None:
            start = rng.uniform(*REHEAT_FROM)
        search = self._next_search(reheat=start > 0)
        work = min(GROWTH * self.work_planned, BUDGET_SHARE * self._budget)
        work = min(work, max(LONGEST[search] * self._problem.n**4, SMALL_PLANT_WORK))
        work = max(work * (REHEAT_WORK if start else 1), FIRST_WORK, 3 * solve_work(self._problem))
        work = min(work, most_work)
        self.work_planned += work
        self._jobs += 1
        to_beat = self.fitting.best_score
        return Job(search, (self._seed, self._jobs), work, self._ruggedness, to_beat, boxes, start)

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
        return entries[int(len(entries) * self._rng.random() ** 2)].item.boxes if entries else None
