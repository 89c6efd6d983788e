"""Squared depths for the rules that have options, and for machines that stand on columns."""

import numpy as np

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Problem


def choice_penalty(problem: Problem, boxes: Boxes) -> tuple[float, Boxes]:
    """The squared depth of each rule's nearest option, and its gradient."""
    _, first_option, first_limit, terms, most = problem.choices
    axis, i, j, edges = terms.T
    padded = np.pad(boxes, ((0, 0), (0, 1)))  # The last column stands for WALL.
    reach = edges * (padded[axis + 2, i] + padded[axis + 2, j]) / 2
    excess = np.maximum(padded[axis, i] - padded[axis, j] + reach - most, 0)
    squares = np.add.reduceat(excess**2, first_limit[:-1])
    rule = np.repeat(np.arange(len(first_option) - 1), np.diff(first_option))
    chosen = np.zeros(len(squares))
    chosen[np.lexsort((squares, rule))[first_option[:-1]]] = 1
    force = 2 * excess * np.repeat(chosen, np.diff(first_limit))
    gradient = np.zeros_like(padded)
    for item, sign in ((i, 1), (j, -1)):
        np.add.at(gradient, (axis, item), sign * force)
        np.add.at(gradient, (axis + 2, item), edges * force / 2)
    return float(squares @ chosen), gradient[:, :-1]


def column_penalty(problem: Problem, boxes: Boxes) -> tuple[float, Boxes]:
    """The penalty of machines on columns, along the axis on which each overlaps least."""
    machines, columns = boxes[:, problem.machines, None], problem.columns[:, None]
    offset = machines[:WIDTH] - columns[:WIDTH]
    depth = np.maximum((machines[WIDTH:] + columns[WIDTH:]) / 2 - np.abs(offset), 0)
    sideways = depth[0] <= depth[1]
    depth *= np.array([sideways, ~sideways])
    gradient = np.zeros_like(boxes)
    gradient[:, problem.machines] = np.vstack([-2 * np.copysign(depth, offset), depth]).sum(axis=2)
    return float((depth**2).sum()), gradient
