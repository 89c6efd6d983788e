"""The lines within corridors on which the shortest trips along x and y run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.model.building.obstacles import Boxes, snapped_boxes
from flpdesigner.model.errors import InputError

MAX_CROSSINGS = 200_000  # Ten floors with 300 doorways on their corridors make about 5,000.


class Tracks(NamedTuple):
    """A graph: its nodes' `points`, the two nodes of each edge, and the node at each given stop."""

    points: NDArray[np.float64]
    edges: NDArray[np.int64]
    nodes: NDArray[np.int64]  # −1 for a stop in no corridor.


def tracks_of(corridors: Boxes, stops: NDArray[np.float64], slack: float) -> Tracks:
    """Some shortest way keeps to the straight runs through the corners and the stops."""
    both = snapped_boxes(np.vstack([corridors, np.tile(stops, 2)]), slack)
    boxes, stops = both[: len(corridors)], both[len(corridors) :, :2]
    keys = np.vstack([stops, boxes[:, :2], boxes[:, 2:]])
    level, upright = _runs(boxes, keys, 0), _runs(boxes, keys, 1)
    # Each crossing as its level run and its upright run, which come sorted by their lines.
    crossings, count = [np.empty((0, 2), np.int64)], 0
    for number, (y, left, right) in enumerate(level.tolist()):
        first, last = upright[:, 0].searchsorted(left), upright[:, 0].searchsorted(right, "right")
        near = upright[first:last]
        met = first + np.flatnonzero((near[:, 1] <= y) & (y <= near[:, 2]))
        crossings.append(np.column_stack([np.full(len(met), number), met]))
        if (count := count + len(met)) > MAX_CROSSINGS:
            raise InputError(
                f"the ways in the corridors cross more often than the limit of {MAX_CROSSINGS:,}; "
                "draw the corridors with fewer rectangles, or with fewer doorways"
            )
    runs = np.vstack(crossings)
    points = np.column_stack([upright[runs[:, 1], 0], level[runs[:, 0], 0]])
    edges = []
    for run in runs.T:
        order = np.argsort(run, kind="stable")
        edges.append(np.column_stack([order[:-1], order[1:]])[np.diff(run[order]) == 0])
    numbers = {point: k for k, point in enumerate(map(tuple, points.tolist()))}
    nodes = np.array([numbers.get(tuple(stop), -1) for stop in stops.tolist()], np.int64)
    return Tracks(points, np.vstack(edges), nodes)


def _runs(boxes: Boxes, keys: NDArray[np.float64], axis: int) -> NDArray[np.float64]:
    """The longest segments along an axis that lie in the boxes and hold a key: line, start, end."""
    boxes, across = boxes[np.argsort(boxes[:, axis])], 1 - axis
    runs = [np.empty((0, 3))]
    for line in np.unique(keys[:, across]):
        met = boxes[(boxes[:, across] <= line) & (line <= boxes[:, across + 2])]
        if not len(met):
            continue
        reach = np.maximum.accumulate(met[:, axis + 2])
        breaks = met[1:, axis] > reach[:-1]
        starts, ends = met[np.append(True, breaks), axis], reach[np.append(breaks, True)]
        places = np.sort(keys[keys[:, across] == line, axis])
        held = places.searchsorted(starts) < places.searchsorted(ends, "right")
        runs.append(np.column_stack([np.full(len(starts), line), starts, ends])[held])
    return np.vstack(runs)
