"""Where an aisle can run within one space, and the shortest aisles that join its stops."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from flpdesigner.model.graphs import two_way_graph_of
from flpdesigner.solvers.aisles.arrays import HIGH, TOUCHING, WAY, Floats, Ints, Plan

NO_AISLES = np.zeros((WAY + 1, 0))
IN_THE_OPEN = 0.2  # An aisle away from walls counts as so much longer: it cuts the floor in two.
BEND = 2.0  # What a corner counts as, in widths of the aisle.


class Terminal(NamedTuple):
    """A stop or an entrance, as an aisle must meet it."""

    point: Floats
    need: float
    edges: int  # A bit for each edge of the aisle that may touch it.


class Router:
    """Centre lines on the grid that the obstacles and terminals span (a Hanan grid).

    A node is a crossing of the grid together with the axis along which it is passed.
    """

    def __init__(
        self,
        box: Floats,
        obstacles: Floats,
        width: float,
        terminals: Sequence[Terminal],
        aisles: Plan = NO_AISLES,
    ) -> None:
        """`aisles` are those that are there already."""
        self._aisles, self._trees = aisles, dict[tuple[int, ...], Plan]()
        self._width, self._terminals, half = width, terminals, width / 2
        grown = obstacles + half * np.array([-1, -1, 1, 1])
        self._lines = [self._lines_along(axis, box, grown) for axis in range(2)]
        # Crossings have even places here, and the steps between them odd ones.
        fine = [np.interp(np.arange(2 * len(v) - 1) / 2, np.arange(len(v)), v) for v in self._lines]
        self._free = np.full(
            [len(v) for v in fine], min(box[HIGH:] - box[:HIGH]) > width - TOUCHING
        )
        starts = [fine[k].searchsorted(grown[:, k] + TOUCHING / 2) for k in range(2)]
        ends = [fine[k].searchsorted(grown[:, k + HIGH] - TOUCHING / 2) for k in range(2)]
        for west, south, east, north in zip(*starts, *ends, strict=True):
            self._free[west:east, south:north] = False
        self._crossings = len(self._lines[0]) * len(self._lines[1])
        self._landings = [self._landing_nodes(terminal) for terminal in terminals]

    def lands(self, terminal: int) -> bool:
        """Whether an aisle fits against the terminal."""
        return bool(len(self._landings[terminal]))

    def lengths(self) -> Floats:
        """[terminal, terminal]: about how long an aisle between the two is, or infinity."""
        table = np.full((len(self._terminals),) * 2, np.inf)
        landed = [k for k in range(len(table)) if self.lands(k)]
        for place, k in enumerate(landed[:-1]):
            reach = dijkstra(self._graph, indices=self._landings[k], min_only=True)
            for m in landed[place + 1 :]:
                table[k, m] = table[m, k] = reach[self._landings[m]].min() + self._width
        return table

    def tree(self, terminals: Sequence[int]) -> Plan:
        """Aisles that join those of the terminals that can be."""
        key = tuple(sorted(k for k in terminals if self.lands(k)))
        if key not in self._trees:
            self._trees[key] = self._grown(list(key))
        return self._trees[key]

    def _grown(self, waiting: list[int]) -> Plan:
        if not waiting:
            return NO_AISLES
        first, aisles = self._landings[waiting.pop(0)].tolist(), []
        reached: list[int] = []
        while waiting and (path := self._shortest(reached or first, waiting)):
            reached += path
            aisles += self._aisles_along(path)
            waiting = [k for k in waiting if not np.isin(self._landings[k], reached).any()]
        return self._at_least_one(aisles, (reached or first)[0])

    def branch(self) -> Plan:
        """Aisles from those that are there to the nearest terminal that they do not yet meet."""
        on_lines = np.zeros([len(v) for v in self._lines], bool)
        for aisle in self._aisles.T:
            low, high = aisle[:HIGH] + self._width / 2, aisle[HIGH:WAY] - self._width / 2
            across = 1 - int(aisle[WAY])
            low[across] = high[across] = (low[across] + high[across]) / 2
            spans = zip(self._lines, low - TOUCHING, high + TOUCHING, strict=True)
            on_lines |= np.outer(*((a <= lines) & (lines <= b) for lines, a, b in spans))
        reached = np.flatnonzero(np.tile((on_lines & self._free[::2, ::2]).ravel(), 2)).tolist()
        waiting = [
            k
            for k, nodes in enumerate(self._landings)
            if len(nodes) and not np.isin(nodes, reached).any()
        ]
        if waiting and not self._aisles.size:
            return self.tree(waiting[:1])
        path = self._shortest(reached, waiting) if waiting and reached else []
        return np.reshape(self._aisles_along(path), (-1, WAY + 1)).T

    def _shortest(self, starts: list[int], terminals: list[int]) -> list[int]:
        """The nodes from the nearest of the terminals back to a start; none without a way."""
        reach, before, _ = dijkstra(
            self._graph, indices=starts, min_only=True, return_predecessors=True
        )
        ends = np.concatenate([self._landings[k] for k in terminals])
        path = [int(ends[reach[ends].argmin()])]
        while before[path[-1]] >= 0:
            path.append(int(before[path[-1]]))
        return path if np.isfinite(reach[path[0]]) else []

    def _at_least_one(self, aisles: list[Floats], node: int) -> Plan:
        return np.transpose(aisles or [self._aisle(self._point(node), self._point(node), 0)])

    def _lines_along(self, axis: int, box: Floats, grown: Floats) -> Floats:
        half, lines = self._width / 2, [grown[:, axis::HIGH].ravel(), box[axis::HIGH]]
        lines += [self._aisles[axis] + half, self._aisles[axis + HIGH] - half]
        lines.append((self._aisles[axis] + self._aisles[axis + HIGH]) / 2)
        for point, need, _ in self._terminals:
            play = half - need / 2
            lines.append(point[axis] + np.array([-half, -play, 0, play, half]))
        ordered = np.sort(np.concatenate(lines).clip(box[axis] + half, box[axis + HIGH] - half))
        return ordered[np.diff(ordered, prepend=-np.inf) > TOUCHING / 4]

    def _landing_nodes(self, terminal: Terminal) -> Ints:
        half, met = self._width / 2, np.zeros([len(v) for v in self._lines], bool)
        offsets = [lines - at for lines, at in zip(self._lines, terminal.point, strict=True)]
        for edge in range(WAY):
            if terminal.edges >> edge & 1:
                near = [np.abs(v) <= half - terminal.need / 2 + TOUCHING for v in offsets]
                away = half if edge < HIGH else -half
                near[edge % 2] = np.abs(offsets[edge % 2] - away) <= TOUCHING
                met |= np.outer(*near)
        crossings = np.flatnonzero(met & self._free[::2, ::2])
        return np.r_[crossings, crossings + self._crossings]

    @cached_property
    def _graph(self) -> Any:
        xs, ys = self._lines
        numbers = np.arange(self._crossings).reshape(len(xs), len(ys))
        upright = numbers + self._crossings
        free = np.pad(self._free, 1)
        level = 1 + IN_THE_OPEN * (free[2:-1:2, :-2:2] & free[2:-1:2, 2::2])
        standing = 1 + IN_THE_OPEN * (free[:-2:2, 2:-1:2] & free[2::2, 2:-1:2])
        steps: list[tuple[Ints, Ints, Any, NDArray[np.bool_]]] = [
            (numbers[:-1], numbers[1:], np.diff(xs)[:, None] * level, self._free[1::2, ::2]),
            (upright[:, :-1], upright[:, 1:], np.diff(ys) * standing, self._free[::2, 1::2]),
            (numbers, upright, BEND * self._width, self._free[::2, ::2]),
        ]
        edges = np.vstack([np.column_stack([a[free], b[free]]) for a, b, _, free in steps])
        lengths = [np.broadcast_to(length, free.shape)[free] for _, _, length, free in steps]
        return two_way_graph_of(2 * self._crossings, edges, np.concatenate(lengths))

    def _point(self, node: int) -> Floats:
        i, j = divmod(node % self._crossings, len(self._lines[1]))
        return np.array([self._lines[0][i], self._lines[1][j]])

    def _aisles_along(self, path: list[int]) -> list[Floats]:
        aisles = []
        for axis, run in groupby(path, lambda node: node // self._crossings):
            nodes = list(run)
            for start, end in pairwise(sorted({nodes[0], nodes[-1]})):
                aisles.append(self._aisle(self._point(start), self._point(end), axis))
        return aisles

    def _aisle(self, start: Floats, end: Floats, axis: int) -> Floats:
        return np.r_[start - self._width / 2, end + self._width / 2, axis]
