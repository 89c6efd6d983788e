"""One run of basin hopping: it cools, and its springs stiffen until next to nothing overlaps."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Problem
from flpdesigner.solvers.blocks.search.hopping.basins import AT_REST, Hopper
from flpdesigner.solvers.blocks.search.hopping.energy import Softness
from flpdesigner.solvers.blocks.search.hopping.tuning import TUNING
from flpdesigner.solvers.blocks.search.hopping.windows import (
    WindowHopper,
    evaluation_work,
    is_large,
)
from flpdesigner.solvers.pace import Pace, cooled


def anneal_hopping(
    problem: Problem,
    ruggedness: float,
    boxes: Boxes,
    start: float,
    pace: Pace,
    rng: np.random.Generator,
) -> Boxes:
    """Anneal by basin hopping, and return boxes that nearly fit.

    The later the `start`, from 0 to 1, the more is kept of `boxes`.
    """
    hopper = (WindowHopper if start and is_large(problem) else Hopper)(problem, boxes, rng)
    stiffness = _stiffness_at(hopper, start, ruggedness) if start else TUNING.softest
    jam = 0.0
    for progress, length, evaluations in pace.stages(evaluation_work(problem), start):
        temperature = cooled(
            progress, TUNING.hot * ruggedness, TUNING.cold * ruggedness, TUNING.jam_heat * jam
        )
        level, strain = hopper.hop(_softness(stiffness, progress), temperature, evaluations)
        if level <= AT_REST:
            break
        jam = max(strain / level - _wanted_strain(progress), 0)
        hopper.blame(min(1, jam / _wanted_strain(progress)), length)
        change = math.sqrt(strain / level / _wanted_strain(progress))
        change = min(max(change, TUNING.fastest_softening), TUNING.fastest_stiffening)
        stiffness = min(max(stiffness * change**length, 1), TUNING.stiffest)
    return hopper.boxes


def _wanted_strain(progress: float) -> float:
    return TUNING.first_strain * (TUNING.last_strain / TUNING.first_strain) ** progress


def _softness(stiffness: float, progress: float) -> Softness:
    return Softness(stiffness, TUNING.smoothing * math.sqrt(_wanted_strain(progress)))


def _stiffness_at(hopper: Hopper, progress: float, ruggedness: float) -> float:
    """The springs' stiffness for a reheat.

    It is approached from the stiff side, so that the picture does not collapse on the way.
    """
    stiffness = 100 * TUNING.softest
    while stiffness > TUNING.softest:
        level, strain = hopper.hop(_softness(stiffness, progress), ruggedness * TUNING.cold, 0)
        if strain >= level * _wanted_strain(progress):
            break
        stiffness /= 2
    return stiffness
