"""Random numbers inside kernels. The state belongs to the run, so threads cannot disturb it."""

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.compiled.kernel import inlined

Dice = NDArray[np.int64]  # One word of state.

# Knuth's linear congruential generator for 64 bits; only the high bits are used.
_MULTIPLIER = 6364136223846793005
_INCREMENT = 1442695040888963407


def new_dice(rng: np.random.Generator) -> Dice:
    return rng.integers(2**63, size=1)


@inlined
def _roll(dice: Dice) -> int:
    """32 random bits."""
    dice[0] = np.uint64(dice[0]) * np.uint64(_MULTIPLIER) + np.uint64(_INCREMENT)
    return (dice[0] >> 32) & 0xFFFFFFFF


@inlined
def uniform(dice: Dice) -> float:
    """Strictly between 0 and 1."""
    return (_roll(dice) + 0.5) / 2.0**32


@inlined
def below(dice: Dice, count: int) -> int:
    return (_roll(dice) * count) >> 32
