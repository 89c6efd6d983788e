"""A quick layout from centres: halve the floor again and again, in proportion to the areas.

It needs no compiled kernel, and its arrangement nearly always fits, even on a full floor.
"""

import numpy as np

from flpdesigner.solvers.problem import WIDTH, Boxes, Floats, Ints, Problem, X, Y

# From this many departments down, every cut is tried and the best shapes win.
SEARCHED_GROUP = 4


def bisect(problem: Problem, centres: Floats) -> Boxes:
    """Cells that tile the floor, in the order of `centres` ([axis, department]).

    Fixed items are returned at their pins, and the cells ignore them: shape the result next.
    """
    boxes = problem.pins.copy()
    group = np.arange(problem.n)
    _, cells = _split(problem, centres, group, np.zeros(2), problem.floor.copy())
    for i, corner, size in cells:
        if not problem.fixed[i]:
            boxes[:WIDTH, i], boxes[WIDTH:, i] = corner + size / 2, size
    return boxes


def _split(
    problem: Problem, centres: Floats, group: Ints, corner: Floats, size: Floats
) -> tuple[float, list[tuple[int, Floats, Floats]]]:
    """How badly the shapes fit their cells, and the cells."""
    if len(group) == 1:
        return _misfit(problem, int(group[0]), size), [(int(group[0]), corner, size)]
    trials = []
    for axis in range(2) if len(group) <= SEARCHED_GROUP else [int(size.argmax())]:
        order = group[np.argsort(centres[axis, group], kind="stable")]
        shares = np.cumsum(problem.area[order])[:-1] / problem.area[order].sum()
        cuts = np.argsort(np.abs(shares - 0.5), kind="stable")
        for cut in cuts if len(group) <= SEARCHED_GROUP else cuts[:1]:
            low_size, high_size, high_corner = size.copy(), size.copy(), corner.copy()
            low_size[axis] *= shares[cut]
            high_size[axis] -= low_size[axis]
            high_corner[axis] += low_size[axis]
            low = _split(problem, centres, order[: cut + 1], corner, low_size)
            high = _split(problem, centres, order[cut + 1 :], high_corner, high_size)
            trials.append((low[0] + high[0], low[1] + high[1]))
            if trials[-1][0] == 0:
                return trials[-1]
    return min(trials, key=lambda trial: trial[0])


def _misfit(problem: Problem, i: int, size: Floats) -> float:
    too_narrow = problem.min_width[i] / size[X]
    too_low = problem.area[i] / problem.max_width[i] / size[Y]
    return max(float(np.maximum(too_narrow, too_low).min()) - 1, 0)
