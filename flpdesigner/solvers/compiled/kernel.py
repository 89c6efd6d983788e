"""The decorators that turn hot loops into kernels: functions that numba compiles to machine code.

They use our own dispatchers, which compile faster and keep their code on disk. Those rest on
numba's internals, so with a numba that has changed them, plain `njit` takes over.
"""

import importlib
import sys
from collections.abc import Callable
from functools import cache
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable)

# Sums may be reordered, so that loops use SIMD; infinity and NaN keep their meaning.
FAST_MATH = {"reassoc", "contract", "nsz", "arcp"}
_OPTIONS: dict[str, Any] = {"fastmath": FAST_MATH, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile on first use and cache. The GIL is released, and division by zero does not raise."""
    return _dispatcher(function, counts_references=True)


def leaf_kernel(function: Function) -> Function:
    """Compile a kernel that neither creates nor returns arrays.

    It skips reference counting, which otherwise costs more than a short loop does whenever a
    named tuple of arrays is passed.
    """
    return _dispatcher(function, counts_references=False)


def inlined(function: Function) -> Function:
    """Compile into each kernel that calls it, under the rules of a leaf kernel.

    A call copies every array of a named tuple, which halves the speed of an annealing move.
    Inlining costs compile time instead, so it is for hot loops only.
    """
    if dispatchers := own_dispatchers():
        dispatchers.inline(function, **_OPTIONS)
    else:
        register_jitable(**_OPTIONS, forceinline=True)(function)
    return function


def interpreted(function: Function) -> Function:
    """The kernel as plain Python, with all that it calls: slow, but ready before any compiling."""
    kernel_object: Any = function
    return _plain_namespace(kernel_object.py_func.__module__)[kernel_object.__name__]


@cache
def own_dispatchers() -> ModuleType | None:
    """The module of our dispatchers, or None if this numba lacks what they are built on."""
    try:
        dispatchers = importlib.import_module("flpdesigner.solvers.compiled.dispatchers")
        dispatchers.check_numba()
    except (ImportError, AttributeError, TypeError):
        return None
    return dispatchers


def _dispatcher(function: Function, counts_references: bool) -> Function:
    if dispatchers := own_dispatchers():
        return cast(Function, dispatchers.Kernel(function, **_OPTIONS, _nrt=counts_references))
    return cast(Function, njit(**_OPTIONS, nogil=True)(function))


@cache
def _plain_namespace(module: str) -> dict[str, Any]:
    """A copy of the module's globals in which every kernel is its plain Python function."""
    namespace = dict(vars(sys.modules[module]))
    for name, value in namespace.items():
        if source := getattr(value, "py_func", None):
            own = source.__module__ == module
            namespace[name] = (
                FunctionType(source.__code__, namespace) if own else interpreted(value)
            )
    return namespace
