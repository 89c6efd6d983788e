"""The best few layouts that are truly different from each other."""

from collections.abc import Hashable
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Item = TypeVar("Item")


class Entry(NamedTuple, Generic[Item]):
    """One item of a shortlist, with what tells it from the others."""

    score: float
    item: Item
    distances: NDArray[np.float32]
    family: Hashable


class Shortlist(Generic[Item]):
    """The best few items whose layouts differ.

    Two layouts differ if the distances between their departments do, on average by the share
    `least_difference`. Distances do not change when a layout is mirrored, turned or shifted.
    """

    def __init__(self, size: int, least_difference: float) -> None:
        self._size, self._least_difference = size, least_difference
        self.entries: list[Entry[Item]] = []  # The lowest score first.

    @property
    def best(self) -> Item | None:
        return self.entries[0].item if self.entries else None

    @property
    def best_score(self) -> float:
        return self.entries[0].score if self.entries else np.inf

    def wants(self, score: float) -> bool:
        return len(self.entries) < self._size or score < self.entries[-1].score

    def add(self, item: Item, score: float, centres: ArrayLike, family: Hashable = None) -> None:
        """Add an item; of those that look alike, only the best stays. `centres` is [name, axis].

        Layouts of different families never look alike.
        """
        points = np.asarray(centres) @ np.array([1, 1j])
        distances = np.abs(points[:, None] - points).astype(np.float32)
        limit = self._least_difference * distances.sum()
        kept = []
        for entry in self.entries:
            if entry.family != family or np.abs(distances - entry.distances).sum() > limit:
                kept.append(entry)
            elif entry.score <= score:
                return
        kept.append(Entry(score, item, distances, family))
        self.entries = sorted(kept, key=lambda entry: entry.score)[: self._size]
