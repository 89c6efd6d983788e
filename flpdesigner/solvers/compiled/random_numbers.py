"""Random numbers inside kernels. The state belongs to the run, so threads cannot disturb it."""

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.compiled.kernel import inlined

RandomStream = NDArray[np.int64]  # One word of state.

# Knuth's linear congruential generator for 64 bits; only the high bits are used.
_MULTIPLIER = 6364136223846793005
_INCREMENT = 1442695040888963407


def new_stream(rng: np.random.Generator) -> RandomStream:
    return rng.integers(2**63, size=1)


@inlined
def _next_bits(stream: RandomStream) -> int:
    """32 random bits."""
    stream[0] = np.uint64(stream[0]) * np.uint64(_MULTIPLIER) + np.uint64(_INCREMENT)
    return (stream[0] >> 32) & 0xFFFFFFFF


@inlined
def uniform(stream: RandomStream) -> float:
    """Strictly between 0 and 1."""
    return (_next_bits(stream) + 0.5) / 2.0**32


@inlined
def below(stream: RandomStream, count: int) -> int:
    return (_next_bits(stream) * count) >> 32
