"""The bilinear penalty X·Y of Anjos and Vannelli, extended to rules and fixed items.

X and Y are how far a pair must move to come apart along each axis. A way out that a rule forbids,
or that leads into a wall, does not count; where an axis has no way out, its factor is 1.
"""

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.circles.energies import eased_ramp
from flpdesigner.solvers.blocks.circles.rule_penalty import choice_penalty, column_penalty
from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Problem, X, Y

Mask = NDArray[np.bool_]


def ways_out(problem: Problem) -> Mask:
    """[axis, i, j]: whether walls and fixed items leave room for i before j along the axis."""
    least = np.array([problem.min_width.min(axis=1), problem.area / problem.max_width.max(axis=1)])
    floor, pins = problem.floor[:, None], problem.pins
    earliest_end = np.where(problem.fixed, pins[:WIDTH] + pins[WIDTH:] / 2, least)
    latest_start = np.where(problem.fixed, pins[:WIDTH] - pins[WIDTH:] / 2, floor - least)
    earliest_end = np.where(problem.on_wall[:, :, 1].T, floor, earliest_end)
    latest_start = np.where(problem.on_wall[:, :, 0].T, 0, latest_start)
    rounding = 1e-7 * problem.floor.max()
    return earliest_end[:, :, None] + problem.gap <= latest_start[:, None, :] + rounding


class Overlap:
    """The penalty of the rules and columns, and of the pairs that `watched` marks."""

    def __init__(self, problem: Problem, room: Mask, watched: Mask) -> None:
        """Set up the penalty. `room` is what `ways_out` gives."""
        self._problem = problem
        parts = {choice_penalty: problem.choices.rule, column_penalty: problem.machines}
        self._further = [penalty for penalty, subjects in parts.items() if len(subjects)]
        locked = problem.locked.any(axis=0) & (problem.gap == 0)  # A gap may be kept either way.
        settled = locked | locked.T | (problem.fixed[:, None] & problem.fixed)
        first, second = np.nonzero(np.triu(watched & ~settled, 1))
        open_ways = np.array([room[:, first, second], room[:, second, first]])

        axis, before, after = np.nonzero(problem.locked)
        locked_ways = np.zeros((2, 2, len(axis)), dtype=bool)
        locked_ways[0, axis, np.arange(len(axis))] = True

        self._first, self._second = np.append(first, before), np.append(second, after)
        ways = np.concatenate([open_ways, locked_ways], axis=2)  # [order, axis, pair]
        ways |= ~ways.any(axis=(0, 1))
        self._shut = ~ways.any(axis=0)
        self._forward_only, self._both = ways[0], ways.all(axis=0)
        self._gap = np.pad(problem.gap[first, second], (0, len(axis)))
        # Where each entry of a [row of boxes, pair] array belongs in the flattened gradient.
        rows = len(problem.area) * np.arange(4)[:, None]
        self._slots = np.array([rows + self._first, rows + self._second])

    def __call__(self, boxes: Boxes, ease: float) -> tuple[float, Boxes]:
        """The penalty with its corners rounded over `ease`, and its gradient."""
        first, second = boxes.take(self._slots)
        offset = second[:WIDTH] - first[:WIDTH]
        direction = np.where(np.where(self._both, offset >= 0, self._forward_only), 1.0, -1.0)
        needed = (first[WIDTH:] + second[WIDTH:]) / 2 + self._gap
        depth, slope = eased_ramp(needed - direction * offset, ease)
        depth[self._shut], slope[self._shut] = 1, 0

        slope *= depth[::-1]
        push, squeeze = direction * slope, slope / 2
        parts = np.concatenate([push, squeeze, -push, squeeze])
        gradient = np.bincount(self._slots.ravel(), parts.ravel(), boxes.size).astype(float)
        total, gradient = (depth[X] * depth[Y]).sum(), gradient.reshape(boxes.shape)
        for penalty in self._further:
            value, slopes = penalty(self._problem, boxes)
            total, gradient = total + value, gradient + slopes
        return total, gradient
