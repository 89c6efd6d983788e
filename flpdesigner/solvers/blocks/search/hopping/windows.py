"""Hops in one window of a large plant at a time, where they cost what they do in a small one."""

import numpy as np

from flpdesigner.solvers.blocks.neighbourhood import Neighbourhood, part_of
from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Floats, Problem
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.search.hopping.basins import AT_REST, Hopper
from flpdesigner.solvers.blocks.search.hopping.energy import Softness
from flpdesigner.solvers.blocks.search.hopping.tuning import TUNING


def is_large(problem: Problem) -> bool:
    return int(np.count_nonzero(~problem.fixed)) >= TUNING.large_plant


def evaluation_work(problem: Problem) -> float:
    """How long the energy and its gradient take on the nominal core."""
    terms = len(problem.flow_weight) + len(problem.entrance_flows.weight)
    terms += len(problem.choices.most)
    return 0.06e-6 * (len(problem.area) + len(problem.machines)) + 0.004e-6 * terms


class WindowHopper(Hopper):
    """A hopper that works in one window at a time.

    After the hops in a window the whole plant descends, which makes room where it is wanted.
    """

    def __init__(self, problem: Problem, boxes: Boxes, rng: np.random.Generator) -> None:
        super().__init__(problem, boxes, rng)
        self._rng, self._level = rng, 0.0

    def hop(self, soft: Softness, temperature: float, evaluations: int) -> tuple[float, float]:
        if evaluations and self._level:
            self._hop_in_window(soft, temperature * self._level, evaluations)
        self._level, strain = super().hop(soft, temperature, 0)
        return self._level, strain

    def _hop_in_window(self, soft: Softness, heat: float, evaluations: int) -> None:
        problem, boxes = self._problem, self.boxes
        # Items that are blamed for an overlap get more visits.
        chances = self._springs.firmness / self._first_firmness * ~problem.fixed
        middle = boxes[:WIDTH, self._rng.choice(len(chances), p=chances / chances.sum())]
        window, corner = window_at(problem, boxes, middle + self._rng.uniform(-0.5, 0.5, 2))
        boxes[:WIDTH] -= corner[:, None]
        inner = Hopper(window.problem, window.inside(boxes), self._rng)
        inner._springs.firmness[:] = self._springs.firmness[window.order]
        inner._load[:] = self._load[window.order]
        n = window.problem.n
        level, _ = inner.hop(soft, heat / n, 0)
        if level > AT_REST:
            evaluations *= round(evaluation_work(problem) / evaluation_work(window.problem))
            inner.hop(soft, heat / level, evaluations)
        inner._states[0, :WIDTH] += corner[:, None]
        self._states[0][:, window.order[:n]] = inner._states[0, :, :n]


def window_at(problem: Problem, boxes: Boxes, middle: Floats) -> tuple[Neighbourhood, Floats]:
    """The nearest free departments on a floor just around them, and that floor's corner.

    Its walls keep them from the places of the items that are left out.
    """
    movable = np.flatnonzero(~problem.fixed)
    away = np.abs(boxes[:WIDTH, movable] - middle[:, None]).max(axis=0)
    free = movable[np.argsort(away, kind="stable")[: TUNING.window]]
    low, high = boxes[:WIDTH] - boxes[WIDTH:] / 2, boxes[:WIDTH] + boxes[WIDTH:] / 2
    at_low, at_high = np.transpose(problem.on_wall[free].any(axis=0))
    start = np.where(at_low, 0, (low[:, free].min(axis=1) - TUNING.window_margin).clip(0))
    end = np.minimum(
        np.where(at_high, np.inf, high[:, free].max(axis=1) + TUNING.window_margin), problem.floor
    )
    clear = np.maximum(low - end[:, None], start[:, None] - high).max(axis=0)
    part = part_of(problem, boxes, free, clear < problem.gap[free].max(axis=0))
    return part._replace(problem=_cropped(part.problem, start, end)), start


def _cropped(problem: Problem, start: Floats, end: Floats) -> Problem:
    shift = np.append(start, [0, 0])[:, None]
    choices, flows, columns = problem.choices, problem.entrance_flows, problem.columns
    axis, i, j, _ = choices.terms.T
    most = choices.most + start[axis] * (i == WALL) - start[axis] * (j == WALL)
    reach = (end - start)[:, None] / 2 + columns[WIDTH:] / 2
    inside = (np.abs(columns[:WIDTH] - (start + end)[:, None] / 2) < reach).all(axis=0)
    return problem._replace(
        floor=end - start,
        pins=problem.pins - shift * problem.fixed,
        choices=choices._replace(most=most),
        entrance_flows=flows._replace(point=flows.point - shift[:WIDTH]),
        columns=np.ascontiguousarray(columns[:, inside] - shift),
    )
