"""Whether the machines fit into the hall at all: bin packing, without flows or rules."""

from typing import NamedTuple

import numpy as np

from flpdesigner.model import Project
from flpdesigner.solvers.rows.hall import (
    SLACK_SHARE,
    blocked_stretches,
    free_stretches,
    machine_lengths,
    tolerance,
    usable_rows,
)

# Enough to decide a dozen machines, and few enough to ask after every edit.
MOST_RETREATS = 2000


class Packing(NamedTuple):
    """Where the machines fit, if they do, and whether the search could decide that."""

    places: dict[int, tuple[float, int]] | None  # Each free machine's centre and row.
    decided: bool  # If so, None for the places proves that the machines do not fit.


class Packer:
    """Packs a project's machines into halls of any length."""

    def __init__(self, project: Project) -> None:
        self._gap = project.clearance
        self._slack = SLACK_SHARE * tolerance(project)
        lengths = machine_lengths(project)
        free = [i for i, d in enumerate(project.departments) if d.fixed is None]
        self._machines = sorted(free, key=lambda i: -lengths[i])
        self._sizes = [float(lengths[i]) + self._gap for i in self._machines]
        self._blocked = [blocked_stretches(project, row) for row in range(usable_rows(project))]
        last_block = max((row[-1][1] for row in self._blocked if row), default=0)
        self.ample_length = last_block + sum(self._sizes)

    def pack(self, hall_length: float) -> Packing:
        bins = [
            (row, start, end)
            for row, blocked in enumerate(self._blocked)
            for start, end in free_stretches(blocked, min(hall_length, self.ample_length))
        ]
        room = [end - start + self._gap + self._slack for _, start, end in bins]
        chosen, decided = _fill(self._sizes, room)
        if chosen is None:
            return Packing(None, decided)
        places, cursor = {}, [start for _, start, _ in bins]
        for machine, size, k in zip(self._machines, self._sizes, chosen, strict=True):
            places[machine] = cursor[k] + (size - self._gap) / 2, bins[k][0]
            cursor[k] += size
        return Packing(places, True)


def _fill(sizes: list[float], capacities: list[float]) -> tuple[list[int] | None, bool]:
    """Find a bin for each size by backtracking. Also returns whether the search ran to its end."""
    room = np.array(capacities)
    to_come = np.cumsum(sizes[::-1])[::-1]
    chosen: list[int] = []
    untried: list[list[int]] = []
    retreats = 0
    while len(chosen) < len(sizes):
        item = len(chosen)
        if len(untried) == item:
            hopeless = room[room >= sizes[-1]].sum() < to_come[item]
            # Bins with equal room are interchangeable. The emptiest is tried first.
            distinct, bins = np.unique(room, return_index=True)
            untried.append([] if hopeless else bins[distinct >= sizes[item]].tolist())
        if untried[item]:
            chosen.append(untried[item].pop())
            room[chosen[-1]] -= sizes[item]
        elif not chosen or retreats == MOST_RETREATS:
            return None, not chosen
        else:
            retreats += 1
            untried.pop()
            room[chosen.pop()] += sizes[item - 1]
    return chosen, True
