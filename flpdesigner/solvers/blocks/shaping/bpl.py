"""The bilinear penalty layout model of Anjos and Vannelli; (6) in Jankovits et al. (2007).

At an optimum X and Y follow from the rectangles, and the height from the area, so the variables
are position and width alone. A position is the share of the way from wall to wall, times the
floor's length, which turns the walls and the wall rules into bounds.
"""

import numpy as np

from flpdesigner.solvers.blocks.circles.descent import Interrupted, Objective, descend
from flpdesigner.solvers.blocks.circles.overlap import Mask, Overlap, ways_out
from flpdesigner.solvers.blocks.problem import (
    EUCLIDEAN,
    HEIGHT,
    HORIZONTAL,
    TALL,
    WIDE,
    WIDTH,
    Boxes,
    Floats,
    Problem,
    Y,
)
from flpdesigner.solvers.blocks.shaping.tuning import TUNING


def settle(problem: Problem, boxes: Boxes, interrupted: Interrupted, first_round: int = 0) -> Boxes:
    """Boxes with exact areas that nearly fit. A later first round keeps more of the start."""
    room = ways_out(problem)
    for number, (penalty, ease) in list(enumerate(TUNING.bpl_rounds))[first_round:]:
        if interrupted():
            break
        overlap = Overlap(problem, room, _near_pairs(problem, boxes))
        low, high = _bounds(problem, boxes, may_turn=number < TUNING.bpl_turning_rounds)
        objective = penalised_cost(problem, overlap, penalty, ease)
        variables = descend(
            objective, _variables(problem, boxes), low, high, TUNING.bpl_steps, interrupted
        )
        boxes = _boxes(problem, variables)
    return boxes


def penalised_cost(problem: Problem, overlap: Overlap, penalty: float, ease: float) -> Objective:
    floor, count = problem.floor[:, None], len(problem.area)
    slots = problem.flow_ends.T[:, None] + count * np.arange(2)[:, None]  # [end, axis, flow]
    flows = problem.entrance_flows
    entrance_slots = flows.department + count * np.arange(2)[:, None]

    def evaluate(variables: Floats) -> tuple[float, Floats]:
        boxes = _boxes(problem, variables)
        source, target = boxes.take(slots)
        cost, pull = _flow_cost(problem, source - target, problem.flow_weight, ease)
        area, gradient = overlap(boxes, ease)
        gradient = penalty * gradient
        pulls = np.bincount(slots.ravel(), np.append(pull, -pull), 2 * count).reshape(2, -1)
        if len(flows.weight):
            offsets = boxes.take(entrance_slots) - flows.point
            outward, pull = _flow_cost(problem, offsets, flows.weight, ease)
            cost += outward
            pulls = pulls + np.bincount(entrance_slots.ravel(), pull.ravel(), 2 * count).reshape(
                2, -1
            )
        forces = pulls + gradient[:WIDTH]

        by_size = gradient[WIDTH:] + forces * (0.5 - variables[:WIDTH] / floor)
        by_width = by_size[0] - by_size[1] * boxes[HEIGHT] / boxes[WIDTH]
        return cost + penalty * area, np.vstack([forces * (1 - boxes[WIDTH:] / floor), by_width])

    return evaluate


def _flow_cost(
    problem: Problem, offsets: Floats, weight: Floats, ease: float
) -> tuple[float, Floats]:
    """The smoothed cost, and its slope in each flow's offset."""
    if problem.metric == HORIZONTAL:
        offsets[Y] = 0
    squares = offsets**2
    lengths = np.sqrt((squares.sum(axis=0) if problem.metric == EUCLIDEAN else squares) + ease**2)
    return (weight * lengths).sum(), weight * offsets / lengths


def _boxes(problem: Problem, variables: Floats) -> Boxes:
    boxes = np.empty_like(problem.pins)
    boxes[WIDTH], boxes[HEIGHT] = variables[WIDTH], problem.area / variables[WIDTH]
    sizes = boxes[WIDTH:]
    boxes[:WIDTH] = sizes / 2 + variables[:WIDTH] * (1 - sizes / problem.floor[:, None])
    return np.where(problem.fixed, problem.pins, boxes)


def _variables(problem: Problem, boxes: Boxes) -> Floats:
    play = np.maximum(1 - boxes[WIDTH:] / problem.floor[:, None], 1e-9)
    return np.vstack([(boxes[:WIDTH] - boxes[WIDTH:] / 2) / play, boxes[WIDTH]])


def _bounds(problem: Problem, boxes: Boxes, may_turn: bool) -> tuple[Floats, Floats]:
    items = np.arange(len(problem.area))
    orientation = np.where(boxes[WIDTH] > boxes[HEIGHT], WIDE, TALL)
    narrowest = problem.min_width[items, TALL if may_turn else orientation]
    widest = problem.max_width[items, WIDE if may_turn else orientation]
    floor, (at_low, at_high) = problem.floor[:, None], problem.on_wall.T
    low = floor * (at_high & ~at_low)
    high = floor * ~(at_low | problem.fixed)
    return np.vstack([np.minimum(low, high), narrowest]), np.vstack([high, widest])


def _near_pairs(problem: Problem, boxes: Boxes) -> Mask:
    centres, sizes = boxes[:WIDTH, :, None], boxes[WIDTH:, :, None]
    clear = np.abs(centres - centres.mT) - (sizes + sizes.mT) / 2
    return clear.max(axis=0) < problem.gap + TUNING.bpl_reach
