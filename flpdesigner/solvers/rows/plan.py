"""A row layout as arrays, and its way from and to rectangles."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from flpdesigner.model import Layout, Project, Rect
from flpdesigner.solvers.rows.hall import Floats, Hall, Ints


class RowPlan(NamedTuple):
    """Each machine's centre and row, their order from west to east, and scratch space."""

    x: Floats
    row: Ints
    order: Ints  # All the machines, by x.
    # A machine's flow to those before it in the order, less its flow to those after it.
    # The horizontal cost is the sum of pull × x.
    pull: Floats
    frontier: Floats  # Working space: how far each row is filled.


def make_plan(hall: Hall, x: ArrayLike, row: ArrayLike) -> RowPlan:
    centres = np.array(x, dtype=float)
    order = np.argsort(centres, kind="stable")
    rank = np.argsort(order)
    a, b = hall.pairs.T
    signed = hall.weight[a, b] * np.sign(rank[a] - rank[b])
    pull = np.bincount(a, signed, len(order)) - np.bincount(b, signed, len(order))
    return RowPlan(centres, np.array(row, np.int64), order, pull.astype(float), np.zeros(hall.rows))


def plan_within_limits(hall: Hall, x: ArrayLike, row: ArrayLike) -> RowPlan:
    low, high, lowest_row, highest_row = hall.limits
    return make_plan(hall, np.clip(x, low, high), np.clip(row, lowest_row, highest_row))


def plan_of(project: Project, hall: Hall, layout: Mapping[str, Rect]) -> RowPlan:
    """The plan nearest to a layout, which may be stale. New machines join at the right end."""
    end = max((rect.right for rect in layout.values()), default=0)
    rects = [layout.get(name) for name in project.names]
    x = [rect.centre[0] if rect else end for rect in rects]
    row = [round(r.y / hall.pitch) if r else i % hall.rows for i, r in enumerate(rects)]
    return plan_within_limits(hall, x, np.clip(np.array(row, float), 0, hall.rows))


def layout_of(project: Project, hall: Hall, plan: RowPlan) -> Layout:
    # Twelve digits are far finer than the checker's tolerance, and turn 2.9999999999999996 into 3.
    digits = 12 - math.ceil(math.log10(hall.length.sum()))
    lefts = (plan.x - hall.length / 2).tolist()
    places = zip(project.departments, lefts, plan.row.tolist(), hall.length.tolist(), strict=True)
    return Layout(
        (d.name, d.fixed or Rect(round(x, digits) + 0.0, row * hall.pitch, length, hall.pitch))
        for d, x, row, length in places
    )


def at_west_end(hall: Hall, plan: RowPlan) -> RowPlan:
    """The plan moved to start at x = 0, if nothing ties it to a place."""
    if hall.anchored:
        return plan
    return plan._replace(x=plan.x - (plan.x - hall.length / 2).min())
