"""What the searches for blocks and for aisles share in planning their jobs."""

import math
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from flpdesigner.solvers.alternatives import Entry, Item, Shortlist

SAME_FAMILY = 0.06  # Layouts whose distances differ by less than this share compete for one place.
DEFAULT_RUGGEDNESS = 0.02  # Where all random layouts cost the same.

Start = TypeVar("Start")
Kept = TypeVar("Kept")


class Lengthening(NamedTuple):
    """How jobs get longer. Short ones come first, so that there is soon a layout to show."""

    growth: float  # Each job is at most this share of all the work before it,
    budget_share: float  # and this share of the whole budget.


class JobPlanner(Generic[Start, Kept]):
    """The books of a search: its jobs so far, suggested starts, and pools of results to reheat.

    Each pool keeps the best of each family, so that reheating does not dwell on one.
    """

    def __init__(self, seed: int, budget: float, pool_size: int) -> None:
        self.rng = np.random.default_rng(seed)
        self.budget, self.jobs, self.work_planned = budget, 0, 0.0
        self.starts: list[Start] = []
        self.valid = Shortlist[Kept](pool_size, SAME_FAMILY)
        self.near_misses = Shortlist[Kept](pool_size, SAME_FAMILY)
        self._seed = seed

    def suggest(self, start: Start) -> None:
        """Have one of the next jobs begin at this layout, valid or not."""
        self.starts.append(start)

    def next_length(self, lengthening: Lengthening, longest: float) -> float:
        """The work for a job from a fresh start."""
        growth, budget_share = lengthening
        return min(growth * self.work_planned, budget_share * self.budget, longest)

    def book(self, work: float) -> tuple[int, int]:
        """Count one more job. Returns its seed."""
        self.jobs, self.work_planned = self.jobs + 1, self.work_planned + work
        return self._seed, self.jobs

    def pick(self, entries: Sequence[Entry[Item]], greed: float) -> Item:
        """A random one of a pool's entries. The higher `greed`, the likelier the best."""
        return entries[int(len(entries) * self.rng.random() ** greed)].item


def ruggedness_from(random_costs: Sequence[float], departments: int) -> float:
    """About how much one move changes the cost, relatively. Temperatures are multiples of it.

    The costs of random layouts spread by the root of the number of such changes.
    """
    spread = float(np.std(random_costs) / np.mean(random_costs)) if any(random_costs) else 0
    return spread / math.sqrt(departments) if spread > 1e-6 else DEFAULT_RUGGEDNESS
