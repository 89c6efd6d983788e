"""Basin hopping at one temperature: jump, descend, and keep the result by Metropolis's rule."""

import math

import numpy as np

from flpdesigner.solvers.blocks.problem import Boxes, Floats, Problem, load_of
from flpdesigner.solvers.blocks.search.hopping.descent import Descent, descend, new_descent
from flpdesigner.solvers.blocks.search.hopping.energy import (
    Softness,
    boxes_of,
    new_springs,
    set_half_sizes,
    state_of,
)
from flpdesigner.solvers.blocks.search.hopping.moves import Chooser, jump, new_chooser
from flpdesigner.solvers.blocks.search.hopping.springs import STRETCH, Springs
from flpdesigner.solvers.blocks.search.hopping.tuning import TUNING
from flpdesigner.solvers.blocks.shaping.program import NO_ANCHORS, Anchors
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import new_stream, uniform

AT_REST = 1e-9  # No flows and no overlap: nothing is left to gain.


class Hopper:
    """A picture of soft rectangles that hops from basin to basin."""

    def __init__(
        self,
        problem: Problem,
        boxes: Boxes,
        rng: np.random.Generator,
        anchors: Anchors = NO_ANCHORS,
    ) -> None:
        self._problem, self._springs = problem, new_springs(problem, anchors)
        self._choose = new_chooser(problem, new_stream(rng))
        self._work = new_descent(len(problem.area))
        self._states = np.array([state_of(problem, self._springs, boxes)] * 2)
        self._load = np.pad(load_of(problem), (0, len(problem.area) - problem.n))
        self._load[: len(anchors.strength)] += anchors.strength
        self._first_firmness = self._springs.firmness.copy()
        self._reshapes = (problem.max_width > problem.min_width).any(axis=1)

    @property
    def boxes(self) -> Boxes:
        return boxes_of(self._problem, self._states[0])

    def hop(self, soft: Softness, temperature: float, evaluations: int) -> tuple[float, float]:
        """Descend, then hop.

        Returns the energy and the springs' part of it. `temperature` is relative to the energy.
        With no evaluations to spend, it only descends to the bottom of the present basin.
        """
        # The inverse of a guess at the Hessian's diagonal: a few contacts, and the flows' corners.
        contacts = soft.stiffness * self._springs.firmness
        mobility = self._work.mobility.reshape(3, -1)
        mobility[:STRETCH] = ~self._problem.fixed / (4 * contacts + self._load / soft.smoothing / 2)
        mobility[STRETCH] = self._reshapes / (3 * contacts)
        parts = self._problem, self._springs, soft, self._work, self._choose, self._states
        return _hop(*parts, temperature, evaluations)

    def blame(self, jam: float, length: float) -> None:
        """Stiffen the springs of the items that are squeezed most, and let the others recover.

        That moves an overlap which will not go to where it can. `jam` is from 0 to 1.
        """
        firmness = self._springs.firmness
        squeeze = (self._springs.push**2).sum(axis=0) / firmness**2 * ~self._problem.fixed
        guilt = jam * squeeze / (squeeze.max() + AT_REST**2)
        firmness *= (self._first_firmness / firmness) ** (1 - TUNING.remembered**length)
        firmness *= TUNING.blame ** (guilt * length)


@leaf_kernel
def _hop(
    problem: Problem,
    springs: Springs,
    soft: Softness,
    work: Descent,
    choose: Chooser,
    states: Floats,
    temperature: float,
    evaluations: int,
) -> tuple[float, float]:
    current, trial = states[0], states[1]
    precision = (
        TUNING.precision * temperature * problem.n
    )  # The energy is about one per department.
    level, strain, used = descend(problem, springs, soft, work, current, np.inf, precision)
    while used < evaluations and level > AT_REST:
        _copy(trial, current)
        set_half_sizes(problem, springs, trial)
        jump(problem, springs, choose, trial)
        heat = temperature * level
        goal = level - heat * math.log(uniform(choose.stream))
        reached, its_strain, spent = descend(
            problem, springs, soft, work, trial, goal, TUNING.precision * heat
        )
        used += spent
        if reached < goal:
            level, strain = reached, its_strain
            _copy(current, trial)
    if evaluations:  # Leaves the forces of the present state in the springs, for `blame`.
        descend(problem, springs, soft, work, current, np.inf, np.inf)
    return level, strain


@inlined
def _copy(target: Floats, source: Floats) -> None:
    for part in range(3):
        for i in range(source.shape[1]):
            target[part, i] = source[part, i]
