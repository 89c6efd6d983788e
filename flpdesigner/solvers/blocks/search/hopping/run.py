"""One run of basin hopping: it cools, and its springs stiffen until next to nothing overlaps."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Problem
from flpdesigner.solvers.blocks.search.hopping.basins import AT_REST, Hopper
from flpdesigner.solvers.blocks.search.hopping.energy import Softness
from flpdesigner.solvers.blocks.search.hopping.windows import (
    WindowHopper,
    evaluation_work,
    is_large,
)
from flpdesigner.solvers.pace import Pace, cooled

HOT, COLD = 0.9, 0.1  # In units of the problem's ruggedness.
# The stiffness is steered so that the springs hold a set share of the energy. That needs no
# knowledge of the plant: dense flows or a tight floor call for stiffer springs by themselves.
FIRST_STRAIN, LAST_STRAIN = 0.18, 0.001
SOFTEST, STIFFEST = 10.0, 1e6
FASTEST_SOFTENING, FASTEST_STIFFENING = 0.7, 2.2  # Per fortieth of the run.
JAM_HEAT = 0.03  # Strain that will not go adds heat, so that a tight packing does not freeze.
SMOOTHING = 0.45  # Times the root of the strain, which is about how deep rectangles overlap.


def anneal_hopping(
    problem: Problem,
    ruggedness: float,
    boxes: Boxes,
    start: float,
    pace: Pace,
    rng: np.random.Generator,
) -> Boxes:
    """Boxes that nearly fit. The later the `start`, from 0 to 1, the more is kept of `boxes`."""
    hopper = (WindowHopper if start and is_large(problem) else Hopper)(problem, boxes, rng)
    stiffness = _stiffness_at(hopper, start, ruggedness) if start else SOFTEST
    jam = 0.0
    for progress, length, evaluations in pace.stages(evaluation_work(problem), start):
        temperature = cooled(progress, HOT * ruggedness, COLD * ruggedness, JAM_HEAT * jam)
        level, strain = hopper.hop(_softness(stiffness, progress), temperature, evaluations)
        if level <= AT_REST:
            break
        jam = max(strain / level - _wanted_strain(progress), 0)
        hopper.blame(min(1, jam / _wanted_strain(progress)), length)
        change = math.sqrt(strain / level / _wanted_strain(progress))
        change = min(max(change, FASTEST_SOFTENING), FASTEST_STIFFENING)
        stiffness = min(max(stiffness * change**length, 1), STIFFEST)
    return hopper.boxes


def _wanted_strain(progress: float) -> float:
    return FIRST_STRAIN * (LAST_STRAIN / FIRST_STRAIN) ** progress


def _softness(stiffness: float, progress: float) -> Softness:
    return Softness(stiffness, SMOOTHING * math.sqrt(_wanted_strain(progress)))


def _stiffness_at(hopper: Hopper, progress: float, ruggedness: float) -> float:
    """Approached from the stiff side, so that the picture does not collapse on the way."""
    stiffness = 100 * SOFTEST
    while stiffness > SOFTEST:
        level, strain = hopper.hop(_softness(stiffness, progress), ruggedness * COLD, 0)
        if strain >= level * _wanted_strain(progress):
            break
        stiffness /= 2
    return stiffness
