"""The processor that shipped kernels are compiled for, and whether this one can run them.

x86-64-v3 is the level with AVX2 and FMA: Intel's Core since 2013, and AMD's since 2015.
"""

from typing import NamedTuple

SHIPPED_NAME = "x86-64-v3"
SHIPPED_FEATURES = (
    "+avx,+avx2,+bmi,+bmi2,+cx16,+f16c,+fma,+lzcnt,+movbe,+popcnt,+sahf,"
    "+sse3,+sse4.1,+sse4.2,+ssse3,+xsave"
)
# The environment in which numba compiles for it.
SHIPPING_ENVIRONMENT = {"NUMBA_CPU_NAME": SHIPPED_NAME, "NUMBA_CPU_FEATURES": SHIPPED_FEATURES}


class Processor(NamedTuple):
    """A target of the compiler, in LLVM's words."""

    triple: str  # The architecture and the operating system.
    name: str
    features: str  # As "+avx,-avx512f". LLVM counts AVX only if the operating system allows it.


def shipped_processor(host: Processor) -> Processor | None:
    """The target of the shipped kernels, or None if the host lacks one of its instructions."""
    if set(SHIPPED_FEATURES.split(",")) <= set(host.features.split(",")):
        return Processor(host.triple, SHIPPED_NAME, SHIPPED_FEATURES)
    return None
