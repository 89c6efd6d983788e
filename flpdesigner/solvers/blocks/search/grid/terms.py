"""Flows and rules as prices that depend only on the offset between two centres."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HORIZONTAL,
    WIDTH,
    Boxes,
    Floats,
    Problem,
    X,
    Y,
)
from flpdesigner.solvers.blocks.rule_arrays import WALL

# The axis, the sign of the offset along it, and what that may be at most.
Limit = tuple[int, int, float]


class Term(NamedTuple):
    """By how far a rule is missed, given [axis, place]: the centre of `item` less that of `other`.

    The centre of WALL is the origin.
    """

    item: int
    other: int
    shortfall: Callable[[Floats], Floats]


def distance(problem: Problem, offsets: Floats) -> Floats:
    dx, dy = np.abs(offsets)
    if problem.metric == EUCLIDEAN:
        return np.hypot(dx, dy)
    return dx if problem.metric == HORIZONTAL else dx + dy


def rule_terms(problem: Problem, boxes: Boxes) -> Iterator[Term]:
    """The rules as terms, for items of the sizes that `boxes` have."""
    half = np.pad(boxes[WIDTH:] / 2, ((0, 0), (0, 1)))  # The last column is WALL's.
    for axis, i, j in np.argwhere(problem.locked).tolist():
        yield _term(i, j, [[(axis, 1, -half[axis, i] - half[axis, j])]])
    for i, j in np.argwhere(np.triu(problem.gap > problem.clearance)).tolist():
        least = half[:, i] + half[:, j] + problem.gap[i, j]
        yield _term(i, j, [[(axis, sign, -least[axis])] for axis in (X, Y) for sign in (-1, 1)])
    for i, axis, end in np.argwhere(problem.on_wall).tolist():
        yield _term(i, WALL, [[(axis, 1 - 2 * end, half[axis, i] - end * problem.floor[axis])]])

    choices = problem.choices
    terms, most = choices.terms.tolist(), choices.most.tolist()
    for rule in range(len(choices.rule)):
        first = choices.first_limit[choices.first_option[rule] : choices.first_option[rule + 1] + 1]
        other, item = sorted(terms[first[0]][1:3])
        options: list[list[Limit]] = []
        for start, stop in pairwise(first):
            options.append([])
            for (axis, i, j, edges), bound in zip(terms[start:stop], most[start:stop], strict=True):
                reach = edges * (half[axis, i] + half[axis, j])
                options[-1].append((axis, 1 if i == item else -1, bound - reach))
        yield _term(item, other, options)


def _term(item: int, other: int, options: list[list[Limit]]) -> Term:
    return Term(item, other, partial(_shortfall, options))


def _shortfall(options: list[list[Limit]], offsets: Floats) -> Floats:
    missed = [
        sum((sign * offsets[axis] - most).clip(0) for axis, sign, most in limits)
        for limits in options
    ]
    return np.min(missed, axis=0)
