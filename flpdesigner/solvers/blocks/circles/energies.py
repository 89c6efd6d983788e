"""The five circle models, which differ only in the energy of a pair.

Equation numbers are those of Jankovits, Luo, Anjos and Vannelli (2007). A model takes the pairs'
constants and returns a function from their squared distances D to the total energy and each
pair's slope dE/dD. Terms that do not depend on D are left out.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flpdesigner.solvers.blocks.circles.tuning import TUNING
from flpdesigner.solvers.blocks.problem import Floats
from flpdesigner.solvers.settings import CircleModel

Energy = Callable[[Floats], tuple[float, Floats]]

EPSILON = 0.1  # The paper's ε, which gives pairs without a flow a finite target distance.


class Pairs(NamedTuple):
    """What the energy of each pair of circles depends on, apart from its distance."""

    flow: Floats  # c
    touch: Floats  # (r_i + r_j)²
    share: Floats  # How much the pair counts: 1, or less for a small occupied region.
    alpha: float
    dispersion: float  # K as the planner gives it: 1 is balanced.
    balance: float  # The coefficient of the logarithm that alone would balance the flows.


def attractor_repeller(pairs: Pairs) -> Energy:
    """Model (1): c·D + t/D, with t = α(r_i + r_j)²."""
    return _attract_and_repel(pairs, 0, 0)


def convex_attractor_repeller(pairs: Pairs) -> Energy:
    """Model (2): the same, but flat inside the generalised target distance T."""
    target = np.sqrt(pairs.alpha * pairs.touch / (pairs.flow + EPSILON))
    return _attract_and_repel(pairs, target, target)


def modified_attractor_repeller(pairs: Pairs) -> Energy:
    """Model (3): model (2) − K·ln D, so that circles do not pile up on the flat part."""
    return _dispersed(pairs, convex_attractor_repeller(pairs), 1)


def improved(pairs: Pairs) -> Energy:
    """Model (7): c·D + α·t/D − K·ln D, where coming nearer than τ earns nothing.

    As printed, the repeller is flat inside τ too, and circles then gather in heaps. Here it keeps
    acting, so that α penalises overlap as the paper's section 3.1.3 says it does.
    """
    tau = np.maximum(pairs.touch, np.sqrt(pairs.touch / (pairs.flow + EPSILON)))
    return _dispersed(pairs, _attract_and_repel(pairs, tau, 0), TUNING.improved_dispersion)


def spring_embedding(pairs: Pairs) -> Energy:
    """Model (4): c·D + K·max(0, r_i + r_j − √D)."""
    reach = np.sqrt(pairs.touch)
    stiffness = TUNING.spring_stiffness * pairs.dispersion * pairs.share

    def energy(squared: Floats) -> tuple[float, Floats]:
        distance = np.sqrt(squared)
        depth, slope = eased_ramp(reach - distance, TUNING.spring_ease)
        total = (pairs.flow * squared + stiffness * depth).sum()
        return total, pairs.flow - stiffness * slope / (2 * distance)

    return energy


MODELS: dict[CircleModel, Callable[[Pairs], Energy]] = {
    "improved": improved,
    "ar": attractor_repeller,
    "coar": convex_attractor_repeller,
    "modcoar": modified_attractor_repeller,
    "spring": spring_embedding,
}


def eased_ramp(value: Floats, ease: float) -> tuple[Floats, Floats]:
    """max(0, value) with its corner rounded over about `ease`, and its slope."""
    positive = np.maximum(value, 0)
    fraction = positive / (positive + ease)
    return positive * fraction, fraction * (2 - fraction)


def _attract_and_repel(pairs: Pairs, pull_from: Floats | int, push_from: Floats | int) -> Energy:
    """The attractor and the repeller term.

    Each term is flat below its threshold, without the jump that would stall a line search.
    """
    target = pairs.alpha * pairs.touch * pairs.share

    def energy(squared: Floats) -> tuple[float, Floats]:
        repulsion = target / np.maximum(squared, push_from)
        total = np.vdot(pairs.flow, np.maximum(squared, pull_from)) + repulsion.sum()
        pull = pairs.flow * (squared > pull_from)
        return total, pull - repulsion / squared * (squared > push_from)

    return energy


def _dispersed(pairs: Pairs, inner: Energy, scale: float) -> Energy:
    strength = scale * pairs.dispersion * pairs.balance * pairs.share

    def energy(squared: Floats) -> tuple[float, Floats]:
        total, slope = inner(squared)
        return total - np.vdot(strength, np.log(squared)), slope - strength / squared

    return energy
