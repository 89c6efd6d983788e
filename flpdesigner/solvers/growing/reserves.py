"""Reserves: rectangles of spare floor that stay usable, or are to be made so."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from flpdesigner.model.building.obstacles import Boxes, snapped_boxes
from flpdesigner.model.building.spaces import rectangles_of

Corners = tuple[float, ...]  # Left, bottom, right, top.
MOST_IN_A_PIECE = 8
POCKETS_IN_A_PIECE = 3
# In aisle widths: the least edge that a reserve shares, and the least pocket that is worth opening.
LEAST_BORDER = 0.85
LEAST_POCKET_SIDE, LEAST_POCKET_AREA = 0.3, 0.5


class Reserve(NamedTuple):
    """A rectangle at least an aisle wide, which borders its `parent` over that width.

    The parent is an aisle or an earlier reserve, by its place in the list of both. Without aisles
    there may be none.
    """

    corners: Corners
    parent: int | None

    @property
    def area(self) -> float:
        return _area(self.corners)


class ReserveFinder:
    """Cuts spare floor into reserves. `ways` are the aisles, and the reserves found so far."""

    def __init__(self, aisles: Boxes | None, width: float, slack: float) -> None:
        self.ways: list[Corners] = [] if aisles is None else list(map(tuple, aisles.tolist()))
        self._free_standing, self._width, self._slack = aisles is None, width, slack

    def reserves(self, usable: shapely.Geometry) -> list[Reserve]:
        """The largest rectangles first, as long as one borders an aisle or a reserve."""
        found = []
        for piece in shapely.get_parts(usable):
            for _ in range(MOST_IN_A_PIECE):
                if (reserve := next(self._joined(piece), None)) is None:
                    break
                found.append(reserve)
                self.ways.append(reserve.corners)
                piece = piece - shapely.box(*reserve.corners)
        return found

    def openings(self, wasted: shapely.Geometry, departments: Boxes) -> Iterator[list[Reserve]]:
        """Each way to make a pocket of waste usable: reserves that are yet too small for it.

        A pocket at an aisle only needs widening. One behind a department also needs a channel
        along one of that department's sides, which starts with hardly any width.
        """
        side, area = LEAST_POCKET_SIDE * self._width, LEAST_POCKET_AREA * self._width**2
        for piece in (piece for piece in shapely.get_parts(wasted) if piece.area > area):
            for pocket in self._largest(piece)[:POCKETS_IN_A_PIECE]:
                if min(_sizes(pocket)) < side or _area(pocket) < area:
                    continue
                if (parent := self._parent(pocket, self._slack)) is not None:
                    yield [Reserve(pocket, parent)]
                for channel in dict.fromkeys(self._channels(pocket, departments)):
                    yield [channel, Reserve(pocket, len(self.ways))]

    def _joined(self, piece: shapely.Geometry) -> Iterator[Reserve]:
        for box in self._largest(piece):
            parent = self._parent(box, LEAST_BORDER * self._width)
            if max(_sizes(box)) > 0.99 * self._width and (
                parent is not None or self._free_standing
            ):
                yield Reserve(box, parent)

    def _channels(self, pocket: Corners, departments: Boxes) -> Iterator[Reserve]:
        for box in departments.tolist():
            if (axis := self._contact(pocket, box, self._slack)) is None:
                continue
            for line in box[1 - axis :: 2]:
                if not pocket[1 - axis] - self._slack <= line <= pocket[3 - axis] + self._slack:
                    continue
                channel = list(box)
                # A hair of width settles on which side it meets the corners of its neighbours.
                channel[1 - axis :: 2] = line - 5 * self._slack, line + 5 * self._slack
                if (parent := self._parent(channel, -self._slack, axis)) is not None:
                    yield Reserve(tuple(channel), parent)

    def _parent(self, box: Sequence[float], shared: float, axis: int | None = None) -> int | None:
        touched = ((k, self._contact(box, way, shared)) for k, way in enumerate(self.ways))
        return next((k for k, at in touched if at is not None and axis in (at, None)), None)

    def _contact(self, a: Sequence[float], b: Sequence[float], shared: float) -> int | None:
        """The axis along which one follows the other, if they share so long an edge."""
        for k in range(2):
            meet = min(abs(a[k] - b[k + 2]), abs(b[k] - a[k + 2])) <= 2 * self._slack
            if meet and min(a[3 - k], b[3 - k]) - max(a[1 - k], b[1 - k]) >= shared:
                return k
        return None

    def _largest(self, shape: shapely.Geometry) -> list[Corners]:
        """Rectangles in the shape that cannot be made larger, the largest first."""
        shape = shapely.transform(shape, self._snapped)
        if not (slabs := rectangles_of(shape)).size:
            return []
        xs, ys = np.unique(slabs[:, ::2]), np.unique(slabs[:, 1::2])
        cells = np.column_stack([(xs, ys)[k % 2].searchsorted(slabs[:, k]) for k in range(4)])
        free = np.zeros((len(xs) - 1, len(ys) - 1), bool)
        for left, bottom, right, top in cells.tolist():
            free[left:right, bottom:top] = True
        found = {(xs[a], ys[b], xs[c], ys[d]) for a, b, c, d in _stretched_runs(free)}
        found |= {(xs[b], ys[a], xs[d], ys[c]) for a, b, c, d in _stretched_runs(free.T)}
        return sorted((tuple(map(float, box)) for box in found), key=lambda b: (-_area(b), b))

    def _snapped(self, points: Boxes) -> Boxes:
        return snapped_boxes(np.tile(points, 2), self._slack)[:, :2]


def _stretched_runs(free: NDArray[np.bool_]) -> Iterator[tuple[int, int, int, int]]:
    """Each run of free cells along the second axis, stretched along the first as far as it goes."""
    rows, places = np.nonzero(np.diff(free, axis=1, prepend=False, append=False))
    for row, start, end in zip(rows[::2], places[::2], places[1::2], strict=True):
        blocked = np.flatnonzero(~free[:, start:end].all(axis=1))
        first = blocked[blocked < row].max(initial=-1) + 1
        yield first, start, blocked[blocked > row].min(initial=len(free)), end


def _sizes(box: Corners) -> tuple[float, float]:
    return box[2] - box[0], box[3] - box[1]


def _area(box: Corners) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
