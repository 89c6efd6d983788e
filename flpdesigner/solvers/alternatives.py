"""The best few layouts that are truly different from each other."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model import Layout, Project

SHORTLIST_SIZE = 6
# Two layouts differ if their distances between departments differ by this share on average.
# Distances do not change when a layout is mirrored, turned or shifted.
LEAST_DIFFERENCE = 0.1


class Entry(NamedTuple):
    cost: float
    layout: Layout
    distances: NDArray[np.float32]


class Shortlist:
    def __init__(self, project: Project) -> None:
        self._names = project.names
        self.entries: list[Entry] = []

    def wants(self, cost: float) -> bool:
        return len(self.entries) < SHORTLIST_SIZE or cost < self.entries[-1].cost

    def add(self, layout: Layout, cost: float) -> None:
        """Of layouts that look alike, only the cheapest stays."""
        centres = np.array([complex(*layout[name].centre) for name in self._names])
        new = Entry(cost, layout, np.abs(centres[:, None] - centres).astype(np.float32))
        alike = [_look_alike(new, entry) for entry in self.entries]
        pairs = list(zip(self.entries, alike, strict=True))
        if not any(same and entry.cost <= cost for entry, same in pairs):
            others = [entry for entry, same in pairs if not same]
            self.entries = sorted([*others, new], key=lambda entry: entry.cost)[:SHORTLIST_SIZE]


def _look_alike(a: Entry, b: Entry) -> bool:
    return bool(np.abs(a.distances - b.distances).sum() <= LEAST_DIFFERENCE * a.distances.sum())
