"""A group of kernels that compiles in a moment, and counts how often it does."""

import os
from pathlib import Path

from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel


@inlined
def _times(factor, number):
    return factor * number


@leaf_kernel
def _plus(a, b):
    return a + b


@leaf_kernel
def fivefold(number):
    return _plus(_times(2, number), _times(3, number))


def warm_up():
    assert fivefold(2) == 10
    if fivefold.stats.cache_misses:
        with Path(os.environ["FLPDESIGNER_CACHE_HOME"], "compilers").open("a") as log:
            print(os.getpid(), file=log)
