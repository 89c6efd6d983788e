"""Relax one seeded sample of the circles."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist, squareform

from flpdesigner.model import Circle, Circles, Project
from flpdesigner.solvers.blocks.circles.descent import Interrupted, Objective, descend, never
from flpdesigner.solvers.blocks.circles.energies import MODELS, Pairs
from flpdesigner.solvers.blocks.circles.overlap import Overlap, ways_out
from flpdesigner.solvers.blocks.circles.tuning import TUNING
from flpdesigner.solvers.blocks.problem import WIDTH, Boxes, Floats, Problem
from flpdesigner.solvers.settings import Settings

Centres = Floats  # [axis, item]


def relax(
    problem: Problem,
    rng: np.random.Generator,
    settings: Settings,
    *,
    start: Centres | None = None,
    held: NDArray[np.bool_] | None = None,
    on_iterate: Callable[[Centres], None] | None = None,
    interrupted: Interrupted = never,
) -> Centres:
    """Minimise the circles' energy, and return the centres of all items.

    The centres of all items. Those that are `held` stay at `start`, fixed ones at their pins.
    An item whose `start` is NaN starts on the ring, as all do without one.
    """
    alpha = rng.uniform(*TUNING.alpha_range)
    dispersion = math.exp(rng.uniform(*np.log(TUNING.dispersion_range)))
    ring = _ring(problem, rng)
    centres = ring if start is None else np.where(np.isnan(start), ring, start)
    low, high = _bounds(problem, centres, held)
    centres = np.clip(centres, low, high)
    if on_iterate:
        on_iterate(centres)

    system = _System(problem, settings)
    pull = 1.0
    for softness in TUNING.calibration_softness:
        objective = system.objective(pull, TUNING.neutral_alpha, 1, softness)
        centres = descend(
            objective, centres, low, high, TUNING.calibration_steps, interrupted, on_iterate
        )
        if interrupted():
            return centres
        pull *= np.clip(
            _spread(problem, centres) ** 2, 1 / TUNING.largest_correction, TUNING.largest_correction
        )
    alpha, dispersion = settings.alpha or alpha, settings.dispersion or dispersion
    objective = system.objective(pull, alpha, dispersion, TUNING.final_softness)
    steps = (
        TUNING.final_steps if len(problem.area) <= TUNING.large_plant else TUNING.calibration_steps
    )
    return descend(objective, centres, low, high, steps, interrupted, on_iterate)


def to_circles(project: Project, problem: Problem, centres: Centres) -> Circles:
    """Each department as a circle of its own area, in floor coordinates."""
    table = np.vstack([centres, _radii(problem)])[:, : problem.n] * problem.unit
    return {name: Circle(*row) for name, row in zip(project.names, table.T.tolist(), strict=True)}


def as_boxes(problem: Problem, centres: Centres) -> Boxes:
    """The items around these centres, each as nearly square as it may be."""
    side = np.sqrt(problem.area)
    widths = np.clip(side[:, None], problem.min_width, problem.max_width)
    width = widths[:, int(problem.floor[0] >= problem.floor[1])]  # Along the floor's long side.
    return np.vstack([centres, width, problem.area / width])


class _System:
    """What all rounds of one sample share. Pair arrays are in the order of scipy's `pdist`."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        n, count = problem.n, len(problem.area)
        self._model = MODELS[settings.circle_model]
        self._balance = TUNING.attraction / max(n - 1, 1)
        first, second = np.triu_indices(count, 1)
        radii = _radii(problem)
        if settings.circle_model == "improved":
            radii[:n] *= _radius_factors(problem, settings.phi)
        self._touch = (radii[first] + radii[second]) ** 2
        share = np.append(np.ones(n), np.minimum(problem.area[n:], 1))
        self._share = share[first] * share[second]
        weight = np.pad(problem.weight, (0, count - n))
        self._flow = weight[first, second] * TUNING.attraction / _expected_reach(problem)

        flows = problem.entrance_flows
        self._entrance_flows = flows._replace(
            weight=flows.weight * TUNING.attraction / _expected_reach(problem)
        )

        problem = problem._replace(machines=problem.machines[:0])  # Circles would stick on columns.
        self._sizes = as_boxes(problem, problem.pins[:WIDTH])[WIDTH:]
        watched = problem.fixed[:, None] | problem.fixed | (problem.gap > problem.clearance)
        constrained = watched.any() or problem.locked.any() or len(problem.choices.rule)
        self._overlap = Overlap(problem, ways_out(problem), watched) if constrained else None

    def objective(self, pull: float, alpha: float, dispersion: float, softness: float) -> Objective:
        touch = self._touch + softness
        pairs = Pairs(pull * self._flow, touch, self._share, alpha, dispersion, self._balance)
        energy, (department, point, weight) = self._model(pairs), self._entrance_flows

        def evaluate(centres: Centres) -> tuple[float, Floats]:
            total, slopes = energy(pdist(centres.T, "sqeuclidean") + softness)
            slopes = squareform(slopes, checks=False)
            gradient = 2 * (centres * slopes.sum(axis=1) - centres @ slopes)
            if len(weight):
                offsets = centres[:, department] - point
                total += pull * (weight * offsets**2).sum()
                np.add.at(gradient.T, department, 2 * pull * (weight * offsets).T)
            if self._overlap:
                penalty, push = self._overlap(np.vstack([centres, self._sizes]), TUNING.rule_ease)
                return total + TUNING.rule_weight * penalty, gradient + TUNING.rule_weight * push[
                    :WIDTH
                ]
            return total, gradient

        return evaluate


def _radii(problem: Problem) -> Floats:
    return np.sqrt(problem.area / math.pi)


def _radius_factors(problem: Problem, phi: float | None) -> Floats:
    """Section 3.1.2's log2(1 + a/φ²), scaled to keep the total area in place of a larger floor."""
    area = problem.area[: problem.n]
    side = phi / problem.unit if phi else TUNING.phi_per_smallest_side * math.sqrt(area.min())
    factors = np.log1p(area / side**2)
    return factors / np.sqrt(np.average(factors**2, weights=area))


def _expected_reach(problem: Problem) -> float:
    """A guess at a flow's squared length: the more partners share a place, the further they lie."""
    totals, squares = problem.weight.sum(axis=1), (problem.weight**2).sum(axis=1)
    partners = totals[squares > 0] ** 2 / squares[squares > 0]
    return 1 + (partners * totals[squares > 0]).sum() / (2 * problem.n) / 4


def _spread(problem: Problem, centres: Centres) -> float:
    """The circles' variance over that of departments laid evenly on the floor they need."""
    area = problem.area[: problem.n]
    fill = min(1, problem.area.sum() / problem.floor.prod())
    even = (problem.floor**2).sum() / 12 * math.sqrt(fill)
    offsets = centres[:, : problem.n] - np.average(centres[:, : problem.n], 1, area)[:, None]
    return float(np.average((offsets**2).sum(axis=0) + area / 6, weights=area) / even)


def _ring(problem: Problem, rng: np.random.Generator) -> Centres:
    """The papers' start at angles 2π(i − 1)/N, in a random order and inside the walls."""
    centres = problem.pins[:WIDTH].copy()
    free = rng.permutation(np.flatnonzero(~problem.fixed))
    angles = 2 * math.pi * (np.arange(len(free)) + rng.random()) / max(len(free), 1)
    half = problem.floor[:, None] / 2
    reach = np.maximum(half - _radii(problem)[free], 0)
    centres[:, free] = half + reach * np.array([np.cos(angles), np.sin(angles)])
    return centres


def _bounds(
    problem: Problem, start: Centres, held: NDArray[np.bool_] | None
) -> tuple[Centres, Centres]:
    """The centres' bounds: circles stay on the floor, and touch the walls that rules name."""
    floor = problem.floor[:, None]
    margin = np.minimum(_radii(problem), floor / 2)
    bounds = np.array([margin, floor - margin])
    at_low, at_high = problem.on_wall.T
    bounds = np.where(at_low, margin, np.where(at_high, floor - margin, bounds))
    if held is not None:
        bounds = np.where(held, start, bounds)
    low, high = np.where(problem.fixed, problem.pins[:WIDTH], bounds)
    return low, high
