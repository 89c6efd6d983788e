"""Decides what `auto` tries next, from the instance and from what has worked so far."""

import math

import numpy as np

from flpdesigner.solvers.alternatives import Shortlist
from flpdesigner.solvers.problem import WIDTH, Boxes, Problem, cost_of, fill_of
from flpdesigner.solvers.search.jobs import Job, random_boxes, solve_work
from flpdesigner.solvers.search.slicing.annealing import TINY_COST
from flpdesigner.solvers.search.slicing.run import FULL_FLOOR
from flpdesigner.solvers.shaping.shaper import Shaped

POOL_SIZE = 10
SAME_FAMILY = 0.06  # Layouts whose distances differ by less than this share compete for one place.
MISS_PRICE = 2.0  # The share of its cost that a layout is likely to lose per unit of overflow.
MISS_SHARE = 0.5

FIRST_WORK = 0.03  # Short jobs come first, so that there is something good to show at once.
WORK_SHARE = 0.07  # Each job is about this share of all the work before it.
# Beyond this work, times departments cubed, several runs do better than a longer one.
LONGEST = {"slicing": 1.2e-4, "hopping": 6e-5}

LARGE = 80  # From so many departments up slicing starts as the favourite, as on a full floor.
FAVOURITE_SHARE = 0.88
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
    def __init__(self, problem: Problem, seed: int) -> None:
        self.work_planned = 0.0
        self._problem, self._seed, self._jobs = problem, seed, 0
        self._rng = np.random.default_rng(seed)
        self._ruggedness = ruggedness_of(problem, self._rng)
        # Each pool keeps the best of each family, so that reheating does not dwell on one.
        self.fitting = Shortlist[Shaped](POOL_SIZE, SAME_FAMILY)
        self.near_misses = Shortlist[Shaped](POOL_SIZE, SAME_FAMILY)
        self._starts: list[Boxes] = []
        self._records: dict[str, tuple[float, float]] = {}
        full = fill_of(problem) > FULL_FLOOR
        plain = not (problem.fixed.any() or problem.gap.any())
        self._favourite = "slicing" if plain and (full or problem.n >= LARGE) else "hopping"

    def suggest(self, boxes: Boxes) -> None:
        """Have one of the next jobs start from this picture."""
        self._starts.append(boxes)

    def next_job(self, most_work: float = math.inf) -> Job:
        rng, search = self._rng, self._next_search()
        boxes, start = None, 0.0
        if self._starts:
            boxes, start = self._starts.pop(), float(np.mean(REHEAT_FROM))
        elif rng.random() > FRESH_SHARE and (boxes := self._parent()) is not None:
            start = rng.uniform(*REHEAT_FROM)
        work = min(WORK_SHARE * self.work_planned, LONGEST[search] * self._problem.n**3)
        work = max(work * (REHEAT_WORK if start else 1), FIRST_WORK, 3 * solve_work(self._problem))
        work = min(work, most_work)
        self.work_planned += work
        self._jobs += 1
        to_beat = self.fitting.best_score
        return Job(search, (self._seed, self._jobs), work, self._ruggedness, to_beat, boxes, start)

    def _next_search(self) -> str:
        if len(self._problem.area) < 2:
            return "hopping"
        other = "slicing" if self._favourite == "hopping" else "hopping"
        if self._jobs < 2:
            return (self._favourite, other)[self._jobs]
        return self._favourite if self._rng.random() < FAVOURITE_SHARE else other

    def learn(self, job: Job, candidate: Shaped) -> None:
        """The search with the best result of its own, from a fresh start, is the favourite."""
        self.admit(candidate)
        if not job.start:
            self._records[job.search] = min(
                self._records.get(job.search, (math.inf, 0)), candidate.rank
            )
            if len(self._records) > 1 and min(self._records.values())[0] == 0:
                self._favourite = min(self._records, key=self._records.__getitem__)

    def admit(self, shaped: Shaped) -> None:
        score = shaped.cost
        if not shaped.fits:
            score = (shaped.cost + TINY_COST) * (
                1 + self._ruggedness + MISS_PRICE * shaped.overflow
            )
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
