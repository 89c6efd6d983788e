"""Part of a large problem: the departments near some places, with the rest as obstacles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, EntranceFlows, Floats, Ints, Problem
from flpdesigner.solvers.blocks.rule_arrays import WALL

LARGEST = 64  # Departments. A convex solve of this size still fits between two frames.


class Neighbourhood(NamedTuple):
    problem: Problem
    order: Ints  # For each of its items, the item of the whole problem.

    def inside(self, boxes: Boxes) -> Boxes:
        return np.where(self.problem.fixed, self.problem.pins, boxes.take(self.order, axis=1))

    def outside(self, boxes: Boxes) -> Boxes:
        return boxes.take(np.argsort(self.order), axis=1)


def neighbourhood(problem: Problem, boxes: Boxes, places: Floats) -> Neighbourhood:
    """`places` is [axis, place]. A problem that is small enough is its own neighbourhood."""
    order = np.arange(len(problem.area))
    if problem.n <= LARGEST:
        return Neighbourhood(problem, order)
    distance = np.abs(boxes[:WIDTH, : problem.n, None] - places[:, None]).max(axis=0).min(axis=1)
    order[: problem.n] = np.argsort(distance, kind="stable")
    far = np.zeros(len(order), np.bool_)
    far[order[LARGEST:]] = True
    held, near = pinned(problem, boxes, far), order[:LARGEST]
    relevant = ~far[problem.flow_ends].all(axis=1)
    place = np.append(np.argsort(order), WALL)  # Indexed by WALL, it gives WALL.
    terms = problem.choices.terms.copy()
    terms[:, 1:3] = place[terms[:, 1:3]]
    department, point, weight = problem.entrance_flows
    kept = np.argsort(place[department], kind="stable")[: np.count_nonzero(~far[department])]
    part = held._replace(
        n=LARGEST,
        area=held.area[order],
        min_width=held.min_width[order],
        max_width=held.max_width[order],
        fixed=held.fixed[order],
        pins=held.pins.take(order, axis=1),
        gap=held.gap[np.ix_(order, order)],
        locked=held.locked[np.ix_(np.arange(2), order, order)],
        on_wall=held.on_wall[order],
        weight=held.weight[np.ix_(near, near)],
        flow_ends=place[held.flow_ends[relevant]],
        flow_weight=held.flow_weight[relevant],
        choices=held.choices._replace(terms=terms),
        entrance_flows=EntranceFlows(place[department[kept]], point.take(kept, 1), weight[kept]),
        machines=place[held.machines[~far[held.machines]]],
    )
    return Neighbourhood(part, order)


def pinned(problem: Problem, boxes: Boxes, chosen: NDArray[np.bool_]) -> Problem:
    """The problem with the chosen items fixed at their boxes."""
    widths = boxes[WIDTH, :, None]
    return problem._replace(
        fixed=problem.fixed | chosen,
        pins=np.where(chosen, boxes, problem.pins),
        min_width=np.where(chosen[:, None], widths, problem.min_width),
        max_width=np.where(chosen[:, None], widths, problem.max_width),
    )
