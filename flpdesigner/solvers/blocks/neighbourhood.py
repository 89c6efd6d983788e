"""Part of a large problem: the departments near some places, with the rest as obstacles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, EntranceFlows, Floats, Ints, Problem
from flpdesigner.solvers.blocks.rule_arrays import WALL, Choices

LARGEST = 64  # Departments. A convex solve of this size still fits between two frames.


class Neighbourhood(NamedTuple):
    """A part of a problem, and the place of each of its items in the whole."""

    problem: Problem
    order: Ints  # For each of its items, the item of the whole problem.

    def inside(self, boxes: Boxes) -> Boxes:
        return np.where(self.problem.fixed, self.problem.pins, boxes.take(self.order, axis=1))

    def outside(self, boxes: Boxes) -> Boxes:
        """The whole problem's boxes, from those of a part that leaves no item out."""
        return boxes.take(np.argsort(self.order), axis=1)


def neighbourhood(problem: Problem, boxes: Boxes, places: Floats) -> Neighbourhood:
    """The part of the problem near the `places`, [axis, place]; a small problem whole."""
    order = np.arange(len(problem.area))
    if problem.n <= LARGEST:
        return Neighbourhood(problem, order)
    distance = np.abs(boxes[:WIDTH, : problem.n, None] - places[:, None]).max(axis=0).min(axis=1)
    near = np.argsort(distance, kind="stable")[:LARGEST]
    return part_of(problem, boxes, near, np.ones(len(order), np.bool_))


def part_of(
    problem: Problem, boxes: Boxes, near: Ints, in_the_way: NDArray[np.bool_]
) -> Neighbourhood:
    """The `near` departments. Held at their boxes are the items that are in the way, and those
    with which they share a flow or a rule."""
    is_near = np.zeros(len(problem.area) + 1, np.bool_)  # Like `kept` and `place`, ends with WALL.
    is_near[near] = True
    flows = is_near[problem.flow_ends].any(axis=1)
    choices = _choices_of(problem.choices, is_near)
    kept = np.append(in_the_way, False)
    kept[problem.flow_ends[flows]] = kept[choices.terms[:, 1:3]] = True
    kept[:-1] |= problem.locked[:, near].any(axis=(0, 1)) | problem.locked[..., near].any(
        axis=(0, 2)
    )
    order = np.concatenate([near, np.flatnonzero((kept & ~is_near)[:-1])])
    place = np.full(len(is_near), WALL)
    place[order] = np.arange(len(order))

    held = pinned(problem, boxes, ~is_near[:-1])
    choices.terms[:, 1:3] = place[choices.terms[:, 1:3]]
    department, point, weight = problem.entrance_flows
    entering = np.flatnonzero(is_near[department])
    entering = entering[np.argsort(place[department[entering]], kind="stable")]
    part = held._replace(
        n=len(near),
        area=held.area[order],
        min_width=held.min_width[order],
        max_width=held.max_width[order],
        fixed=held.fixed[order],
        pins=held.pins.take(order, axis=1),
        gap=held.gap.take(order, axis=0).take(order, axis=1),
        locked=held.locked.take(order, axis=1).take(order, axis=2),
        on_wall=held.on_wall[order],
        weight=held.weight.take(near, axis=0).take(near, axis=1),
        flow_ends=place[held.flow_ends[flows]],
        flow_weight=held.flow_weight[flows],
        choices=choices,
        entrance_flows=EntranceFlows(
            place[department[entering]], point.take(entering, 1), weight[entering]
        ),
        machines=place[held.machines[is_near[held.machines]]],
    )
    return Neighbourhood(part, order)


def _choices_of(choices: Choices, chosen: NDArray[np.bool_]) -> Choices:
    """A copy with only the rules about a chosen item."""
    options, limits = np.diff(choices.first_option), np.diff(choices.first_limit)
    rule_of_limit = np.arange(len(options)).repeat(options).repeat(limits)
    kept = np.zeros(len(options), np.bool_)
    kept[rule_of_limit[chosen[choices.terms[:, 1:3]].any(axis=1)]] = True
    return Choices(
        rule=choices.rule[kept],
        first_option=np.append(0, options[kept].cumsum()),
        first_limit=np.append(0, limits[kept.repeat(options)].cumsum()),
        terms=choices.terms[kept[rule_of_limit]],
        most=choices.most[kept[rule_of_limit]],
    )


def pinned(problem: Problem, boxes: Boxes, chosen: NDArray[np.bool_]) -> Problem:
    """The problem with the chosen items fixed at their boxes."""
    widths = boxes[WIDTH, :, None]
    return problem._replace(
        fixed=problem.fixed | chosen,
        pins=np.where(chosen, boxes, problem.pins),
        min_width=np.where(chosen[:, None], widths, problem.min_width),
        max_width=np.where(chosen[:, None], widths, problem.max_width),
    )
